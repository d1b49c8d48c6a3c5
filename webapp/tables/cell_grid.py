"""Figures of many rows, edited at once as the cells of a grid."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from django.http import QueryDict
from django.utils.translation import gettext as _

from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.tables.edits import Edit, row_name
from webapp.tables.forms import typed_text, typing_style
from webapp.tables.integrity import Integrity
from webapp.tables.reading.cells import CellError, read_cell
from webapp.tables.reading.grids import stands_for_none
from webapp.tables.schema import Key, Table
from webapp.tables.stored import Stored


@dataclass
class GridCell:
    name: str
    label: str
    stored: str
    text: str
    error: str = ""


class CellGrid:
    """Only cells that were changed are saved, so two people can work on one grid.

    A row comes into being with its first figure, and if `deletes`, goes when all are blank.
    """

    def __init__(
        self,
        table: Table,
        stored: Stored,
        formats: Formats,
        keys: Iterable[Key],
        values: Sequence[str],
        deletes: bool = True,
    ) -> None:
        self._table, self._stored, self._formats, self._values = table, stored, formats, values
        self._keys, self._deletes = list(keys), deletes
        named = {
            f"{table.lookup(name)}__in": {key[place] for key in self._keys}
            for place, name in enumerate(table.key)
        }
        rows = stored.rows(table, stored.query(table).filter(**named))
        self._rows = {table.key_of(row): (row_id, row) for row_id, row in rows.items()}
        self.cells = {(key, name): self._cell(key, name) for key in self._keys for name in values}

    @property
    def faulty(self) -> list[GridCell]:
        return [cell for cell in self.cells.values() if cell.error]

    def read(self, data: QueryDict) -> list[Edit]:
        """What was typed. None of it may be saved if any cell is then faulty."""
        edits = []
        for key in self._keys:
            row_id, before = self._rows.get(key, (None, None))
            typed = self._typed(key, data)
            if typed:
                edits.append(Edit(self._table, before, self._row(key, before, typed), row_id))
        for fault in Integrity(edits, self._stored, self._formats).faults():
            self.cells[self._keys[0], self._values[0]].error = fault.text
        return edits

    def _cell(self, key: Key, name: str) -> GridCell:
        column = self._table.columns[name]
        label = row_name(self._table, dict(zip(self._table.key, key, strict=True)), self._formats)
        text = ""
        if key in self._rows:
            text = typed_text(column, self._rows[key][1][name], self._formats)
        field = "-".join([name, *(str(part).encode().hex() for part in key)])
        return GridCell(field, f"{label}, {column.label}", text, text)

    def _typed(self, key: Key, data: QueryDict) -> Row:
        typed: Row = {}
        for name in self._values:
            cell, column = self.cells[key, name], self._table.columns[name]
            text, opened = data.get(cell.name, "").strip(), data.get(f"was-{cell.name}", "")
            if text in (opened, cell.stored):
                continue
            cell.text = text
            if opened != cell.stored:
                problem = _("Someone has just changed this to “%s”. Save again to use yours.")
                cell.error = problem % cell.stored
                continue
            try:
                typed[name] = read_cell(
                    replace(column, required=False, default=None),
                    "" if stands_for_none(column, text) else text,
                    typing_style(self._formats),
                )
            except CellError as error:
                cell.error = str(error)
        return typed

    def _row(self, key: Key, before: Row | None, typed: Row) -> Row | None:
        table, columns = self._table, self._table.columns
        row = {**(before or table.defaults()), **dict(zip(table.key, key, strict=True)), **typed}
        is_blank = all(row[name] in (None, columns[name].default) for name in self._values)
        if is_blank and self._deletes:
            self._spare_unseen(key, row, next(iter(typed)))
            return None
        row |= {name: columns[name].default for name in typed if row[name] is None}
        faults = [
            (name, _("This must be filled in."))
            for name in self._values
            if columns[name].required and row[name] is None
        ]
        for name, text in faults or table.model.row_faults(row):
            cell = self.cells[key, name if name in self._values else self._values[0]]
            cell.error = cell.error or text
        return row

    def _spare_unseen(self, key: Key, row: Row, cleared: str) -> None:
        """A row that goes would take with it what the grid does not show."""
        unseen = [
            str(column.label)
            for name, column in self._table.columns.items()
            if name not in (*self._table.key, *self._values)
            and row[name] not in (None, column.default)
        ]
        if unseen:
            problem = _("Its row also holds %s. Type a figure, or delete the row in the list.")
            self.cells[key, cleared].error = problem % ", ".join(unseen)
