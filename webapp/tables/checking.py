"""A table's own rules for rows that are typed or imported, where they need the rest of the plant.

The table names a module, since that may lie in a higher layer. The module has
`check(edits, amended) -> Findings`, which is given the table's new and changed rows.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import Any

from webapp.plants.columns import Row
from webapp.tables.edits import Edit, Fault
from webapp.tables.schema import Table
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored


@dataclass
class Findings:
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)


class Amended:
    """The plant's rows as they would be after some edits."""

    def __init__(self, edits: Sequence[Edit], stored: Stored) -> None:
        self.stored, self._edits = stored, edits
        self.rows = cache(self._rows)

    def _rows(self, table: Table) -> list[Row]:
        own = [edit for edit in self._edits if edit.table is table]
        edited = {edit.row_id for edit in own}
        kept = [row for row_id, row in self.stored.rows(table).items() if row_id not in edited]
        return [*kept, *(edit.after for edit in own if edit.after)]

    def counts(self, table: Table, column: str) -> Counter[Any]:
        return Counter(row[column] for row in self.rows(table))

    def snapshot(self, tables: Iterable[Table]) -> Snapshot:
        snapshot = Snapshot({}, {})
        for table in tables:
            if table.is_settings:
                snapshot.settings.update(next(iter(self.rows(table)), table.defaults()))
            else:
                snapshot.tables[table.name] = self.rows(table)
        return snapshot


def own_checks(edits: Sequence[Edit], stored: Stored) -> Findings:
    by_module: dict[str, list[Edit]] = {}
    for edit in edits:
        if (module := edit.table.model.about.checks) and edit.after not in (None, edit.before):
            by_module.setdefault(module, []).append(edit)
    amended, findings = Amended(edits, stored), Findings()
    for module, own in by_module.items():
        found: Findings = import_module(module).check(own, amended)
        findings.faults += found.faults
        findings.notes += found.notes
    return findings
