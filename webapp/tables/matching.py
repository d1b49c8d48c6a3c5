"""Matches the rows of a file with the stored ones, by their keys."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from webapp.plants.columns import Row
from webapp.tables.edits import Edit, Fault, Place, row_name
from webapp.tables.integrity import loosely
from webapp.tables.reading.cells import CellError, read_cell
from webapp.tables.reading.layout import MOST_NOTES, Layout
from webapp.tables.reading.lines import Line
from webapp.tables.reading.styles import Style
from webapp.tables.schema import Key, Table


class Matcher:
    def __init__(self, table: Table, layout: Layout, rows: dict[int, Row], style: Style) -> None:
        """`rows` are the stored ones, by id."""
        self.edits: list[Edit] = []
        self.faults: list[Fault] = []
        self.notes: list[Fault] = []
        self._table, self._layout, self._style = table, layout, style
        self._stored = {table.key_of(row): (row_id, row) for row_id, row in rows.items()}
        self._defaults = table.defaults()
        self._seen: dict[Key, Place] = {}

    def match(self, lines: list[Line], replace: bool) -> None:
        if self._layout.missing and not self._layout.needed:
            self.faults += self._missing_columns(lines)
        for line in lines:
            self._match(line)
        self.notes += islice(self._near_twins(), MOST_NOTES)
        sheet = self._layout.sheet
        is_replaced = replace and (self._seen or not sheet.is_from_blank_workbook)
        dropped = self._stored.keys() if is_replaced else self._emptied()
        for key, (row_id, row) in self._stored.items() if self._layout.has_keys else []:
            if key in dropped and key not in self._seen:
                self.edits.append(Edit(self._table, row, None, row_id, Place(sheet.label)))

    def _missing_columns(self, lines: list[Line]) -> list[Fault]:
        """A file that only changes stored rows may do without them."""
        if not (lines and self._stored):
            return self._layout.demand_missing()
        for line in filter(self._has_key, lines):
            row = {**self._defaults, **line.values}
            if self._table.key_of(row) not in self._stored:
                text = _("“%(key)s” in row %(row)d is new, and needs it.")
                name = row_name(self._table, row, self._style.formats)
                return self._layout.demand_missing(text % {"key": name, "row": line.place.row})
        return []

    def _match(self, line: Line) -> None:
        table, place = self._table, line.place
        row = {**self._defaults, **line.values}
        key = table.key_of(row)
        if key in self._seen and self._has_key(line):
            text = _("“%(key)s” is also in row %(row)d.")
            text %= {"key": row_name(table, row, self._style.formats), "row": self._seen[key].row}
            self.faults.append(Fault(text, place, table.name, table.key[0]))
            return
        self._seen[key] = place
        row_id, before = self._stored.get(key, (None, None))
        after = {**before, **line.values} if before else row
        if line.is_whole and not self._layout.faults:
            for column, text in table.model.row_faults(after):
                self.faults.append(Fault(text, place, table.name, column))
        self.edits.append(Edit(table, before, after, row_id, place))

    def _has_key(self, line: Line) -> bool:
        table = self._table
        return all(name in line.values or not table.columns[name].required for name in table.key)

    def _emptied(self) -> set[Key]:
        """A blank cell of a grid takes its row away."""
        keys, table = set(), self._table
        for _place, record in self._layout.emptied if self._stored else []:
            with suppress(CellError):
                cells = [(table.columns[name], record[name]) for name in table.key]
                keys.add(tuple(read_cell(*cell, self._style) for cell in cells))
        return keys

    def _near_twins(self) -> Iterator[Fault]:
        first: dict[Key, Key] = {}
        for key in dict.fromkeys([*self._stored, *self._seen]):
            twin = first.setdefault(tuple(loosely(str(part)) for part in key), key)
            if twin != key and key in self._seen:
                names = {"key": " · ".join(map(str, key)), "twin": " · ".join(map(str, twin))}
                if names["key"].casefold() == names["twin"].casefold():
                    text = _("“%(key)s” and “%(twin)s” differ only in case, and count as two.")
                else:
                    text = _("“%(key)s” and “%(twin)s” differ only in zeros, and count as two.")
                yield Fault(text % names, self._seen[key], self._table.name, self._table.key[0])
