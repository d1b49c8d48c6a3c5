"""The currencies that a sheet states. None is converted, so any but the plant's is pointed out."""

from collections.abc import Iterable, Iterator
from itertools import islice

from django.utils.translation import gettext as _

from webapp.tables.edits import Fault, Place
from webapp.tables.reading import numbers, units
from webapp.tables.reading.currencies import may_be_same
from webapp.tables.reading.layout import MOST_NOTES, Layout, Record
from webapp.tables.reading.names import setting_names
from webapp.tables.schema import SETTINGS, all_settings


def currency_notes(layout: Layout, ours: str | None) -> Iterator[Fault]:
    for name, records in _sums_of_money(layout):
        first: dict[str, Place] = {}
        for currency, place in _stated(layout, name, records):
            if currency:
                first.setdefault(currency, place)
        for text, place in islice(_remarks(first, ours), MOST_NOTES):
            yield Fault(text, place, layout.table, name)


def _sums_of_money(layout: Layout) -> Iterator[tuple[str, list[Record]]]:
    """Each column that holds some, with the rows in which it does."""
    if layout.table != SETTINGS:
        yield from ((n, layout.records) for n, c in layout.columns.items() if c.is_money)
        return
    money = {name for name, column in all_settings().items() if column.is_money}
    for place, cells in layout.records:
        if setting_names().meaning(str(cells.get("setting", ""))) in money:
            yield "value", [(place, cells)]


def _stated(layout: Layout, name: str, records: Iterable[Record]) -> Iterator[tuple[str, Place]]:
    """By the heading, in a cell's text, or by a cell's format."""
    sheet, formatted = layout.sheet, dict[int, str]()
    for heading in layout.headings:
        if heading.column == name:
            formatted = sheet.currencies.get(heading.position, {})
            if units.is_currency(heading.unit):
                yield heading.unit, Place(sheet.label, layout.header_row)
    for place, cells in records:
        cell = cells.get(name, "")
        if not isinstance(cell, str):
            yield formatted.get(place.row or 0, ""), place
        elif cell and not (cell[0].isdigit() and cell[-1].isdigit()):
            yield numbers.currency_of(cell), place


def _remarks(first: dict[str, Place], ours: str | None) -> Iterator[tuple[str, Place]]:
    foreign = [theirs for theirs in first if ours and not may_be_same(theirs, ours)]
    for theirs in foreign:
        text = _("It is in %(theirs)s, but the plant's currency is %(ours)s. It is not converted.")
        yield text % {"theirs": theirs, "ours": ours}, first[theirs]
    stated = [] if foreign else list(first)
    for number, theirs in enumerate(stated):
        if not all(may_be_same(theirs, earlier) for earlier in stated[:number]):
            text = _("It has several currencies (%s). None is converted.")
            yield text % ", ".join(stated), first[theirs]
            return
