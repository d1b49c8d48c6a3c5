"""Finds which table a sheet holds, where its header is, and which column is which."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from webapp.plants.columns import MONEY, Column, Kind
from webapp.tables.edits import Fault, Place
from webapp.tables.integrity import did_you_mean
from webapp.tables.reading.sheets import Cell, Sheet
from webapp.tables.schema import SETTINGS, row_tables

HEADER_WITHIN_ROWS = 20
TOTALS = ("total", "totals", "grandtotal", "sum")
SETTINGS_COLUMNS = {
    "setting": Column(Kind.TEXT, gettext_lazy("Setting"), name="setting", required=True),
    "value": Column(Kind.TEXT, gettext_lazy("Value"), name="value", required=True),
}
GUIDE_COLUMN = "about"  # the blank workbook's explanations of settings
TIME_UNITS = {
    **dict.fromkeys(["min", "mins", "minute", "minutes"], "minutes"),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours"], "hours"),
    **dict.fromkeys(["d", "day", "days"], "days"),
    **dict.fromkeys(["week", "weeks"], "weeks"),
}

Record = tuple[Place, dict[str, Cell]]


def plain(name: object) -> str:
    """A name without its case, accents, punctuation or a unit in brackets."""
    text = re.sub(r"\(.*?\)|\[.*?\]", "", unicodedata.normalize("NFKD", str(name)))
    return "".join(letter for letter in text.casefold() if letter.isalnum())


def table_named(name: str) -> str | None:
    known = {plain(table.label): table.name for table in row_tables().values()}
    known |= {plain(table): table for table in [*row_tables(), SETTINGS]}
    return known.get(plain(name))


def column_names(columns: dict[str, Column]) -> dict[str, str]:
    """By the plain headings that stand for them."""
    labels = {plain(column.label): name for name, column in columns.items()}
    labels |= {plain(other): n for n, c in columns.items() for other, _times in c.multiples}
    return labels | {plain(name): name for name in columns}


@dataclass
class Layout:
    """A sheet read as one table."""

    sheet: Sheet
    table: str
    columns: dict[str, Column]
    has_keys: bool = False  # whether the columns that name its rows were found
    records: list[Record] = field(default_factory=list)
    emptied: list[Record] = field(default_factory=list)  # the keys of a grid's blank cells
    divisors: dict[str, int] = field(default_factory=dict)  # by column
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)

    def cells(self) -> Iterator[tuple[Column, Cell]]:
        for _place, record in self.records:
            yield from ((self.columns[name], cell) for name, cell in record.items())

    def fault(self, text: str, row: int | None, column: str = "") -> Fault:
        return Fault(text, Place(self.sheet.label, row), self.table, column)


def lay_out(sheet: Sheet, table: str) -> Layout:
    columns = SETTINGS_COLUMNS if table == SETTINGS else row_tables()[table].columns
    layout = Layout(sheet, table, columns)
    known = column_names(columns)
    if not any(sheet.rows):
        layout.faults.append(layout.fault(_("It is empty: even the header is missing."), None))
        return layout
    header_index = max(
        range(min(len(sheet.rows), HEADER_WITHIN_ROWS)),
        key=lambda index: len({known.get(plain(cell)) for cell in sheet.rows[index]} - {None}),
    )
    positions = _read_header(layout, header_index, known)
    key = () if table == SETTINGS else row_tables()[table].key
    layout.has_keys = all(name in positions for name in key if columns[name].required)
    layout.records = list(_records(layout, header_index, positions))
    return layout


def _read_header(layout: Layout, index: int, known: dict[str, str]) -> dict[str, int]:
    positions: dict[str, int] = {}
    unknown = []
    for position, cell in enumerate(layout.sheet.rows[index]):
        name = known.get(plain(cell))
        if name in positions:
            layout.faults.append(layout.fault(_("This column stands twice."), index + 1, name))
        elif name:
            positions[name] = position
            _note_multiple(layout, str(cell), index + 1, layout.columns[name])
            _check_unit(layout, str(cell), index + 1, layout.columns[name])
        elif cell != "" and plain(cell) != GUIDE_COLUMN:
            unknown.append(str(cell)[:60])
    absent = [name for name in layout.columns if name not in positions]
    for name in absent:
        if layout.columns[name].required:
            layout.faults.append(layout.fault(_("This column is missing."), index + 1, name))
    for heading in unknown:
        text = _("This column is not known, and is left out.") + did_you_mean(heading, absent)
        layout.notes.append(layout.fault(text, None, heading))
    return positions


def _note_multiple(layout: Layout, heading: str, row: int, column: Column) -> None:
    for other, times in column.multiples:
        if plain(other) == plain(heading):
            layout.divisors[column.name] = times
            text = _("It is headed “%(heading)s”, so its values are divided by %(times)d.")
            values = {"heading": heading, "times": times}
            layout.notes.append(layout.fault(text % values, row, column.name))


def _check_unit(layout: Layout, heading: str, row: int, column: Column) -> None:
    """Units are not converted, so a unit in a heading must not pass unseen unless it is ours."""
    bracketed = re.search(r"[(\[](.+?)[)\]]", heading)
    if not bracketed or not column.is_number:
        return
    theirs, ours = bracketed[1].strip(), str(column.unit)
    is_currency = ours == MONEY and re.fullmatch(r"[A-Z]{3}|\w{0,2}[$€£¥₹]", theirs)
    their_time = TIME_UNITS.get(theirs.casefold())
    if their_time and ours in TIME_UNITS and their_time != ours:
        text = _("It is headed “%(theirs)s”, but must be in %(ours)s. Convert its values.")
        layout.faults.append(
            layout.fault(text % {"theirs": theirs, "ours": ours}, row, column.name)
        )
    elif not is_currency and (their_time or theirs.casefold()) != ours.casefold():
        text = _("It is headed “%s”. Its values are taken as they stand, not converted.")
        layout.notes.append(layout.fault(text % theirs, row, column.name))


def _is_totals(layout: Layout, record: dict[str, Cell]) -> bool:
    """One word such as Total, and nothing else but numbers."""
    filled = {name: cell for name, cell in record.items() if cell != ""}
    words = [plain(cell) for name, cell in filled.items() if not layout.columns[name].is_number]
    return len(words) == 1 and words[0] in TOTALS and len(filled) > 1


def _records(layout: Layout, header_index: int, positions: dict[str, int]) -> Iterator[Record]:
    rows = layout.sheet.rows
    width = len(rows[header_index])
    last_number = max(number for number, cells in enumerate(rows, start=1) if cells)
    for number, cells in enumerate(rows[header_index + 1 :], start=header_index + 2):
        padded = [*cells, *[""] * (width - len(cells))]
        record = {name: padded[position] for name, position in positions.items()}
        if all(cell == "" for cell in record.values()):
            continue
        if number == last_number and _is_totals(layout, record):
            layout.notes.append(layout.fault(_("This row of totals is left out."), number))
            continue
        if len(cells) > width and layout.sheet.is_text:
            text = _("It has more cells than the header. Is there a separator inside a value?")
            layout.faults.append(layout.fault(text, number))
        yield Place(layout.sheet.label, number), record
