"""Changes to rows, and the faults that can stand in their way."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.tables.schema import Table
from webapp.tables.snapshot import freeze_row


@dataclass(frozen=True)
class Place:
    """Where something stands in a user's files. Rows are numbered as Excel numbers them."""

    file: str = ""
    row: int | None = None
    column: str = ""  # in a grid, where a cell's heading is not a column of the table


@dataclass(frozen=True)
class Fault:
    text: str
    place: Place = Place()
    table: str = ""
    column: str = ""

    def __str__(self) -> str:
        parts = [self.place.file or self.table]
        if self.place.row:
            parts.append(_("row %d") % self.place.row)
        if column := self.place.column or self.column:
            parts.append(_("column %s") % column)
        where = ", ".join(part for part in parts if part)
        return f"{where}: {self.text}" if where else self.text


@dataclass(frozen=True)
class Edit:
    """With no `before` it adds a row; with no `after` it deletes one."""

    table: Table
    before: Row | None
    after: Row | None
    row_id: int | None = None
    place: Place = Place()

    @property
    def row(self) -> Row:
        return self.after or self.before or {}

    @property
    def is_update(self) -> bool:
        return self.before is not None and self.after is not None

    @property
    def changed_columns(self) -> list[str]:
        before, after = self.before or {}, self.after or {}
        return [name for name in self.table.columns if before.get(name) != after.get(name)]

    def renames(self, column: str) -> bool:
        """Whether it gives a row a new code, which everything that uses the row then follows."""
        return self.is_update and self.table.key == (column,) and column in self.changed_columns


def fingerprint(edits: Iterable[Edit]) -> str:
    """Tells whether what is confirmed is still what a preview showed."""
    digest = hashlib.sha256()
    for edit in edits:
        if edit.before != edit.after:
            rows = [row and freeze_row(row) for row in (edit.before, edit.after)]
            digest.update(repr((edit.table.name, rows)).encode())
    return digest.hexdigest()


def row_name(table: Table, row: Row, formats: Formats) -> str:
    parts = [formats.show(table.columns[name], row[name]) for name in table.key]
    return " · ".join(part for part in parts if part) or str(table.label)


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str


def differences(edit: Edit, formats: Formats) -> list[Difference]:
    """A row that is added or deleted is named by its key, which is not repeated here."""
    before, after = edit.before or {}, edit.after or {}
    names = [n for n in edit.changed_columns if edit.is_update or n not in edit.table.key]
    columns = [edit.table.columns[name] for name in names]
    return [
        Difference(
            formats.heading(column),
            formats.show(column, before.get(column.name)),
            formats.show(column, after.get(column.name)),
        )
        for column in columns
    ]
