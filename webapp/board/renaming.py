"""Follows the codes that were changed after a plan was made, as the plant's own tables do."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from django.db.models import F

from planning.board.bars import Bar
from webapp.board.adapters import adapter_of
from webapp.runs.models import Run
from webapp.tables.models import Change
from webapp.tables.schema import all_tables, users
from webapp.tables.snapshot import Snapshot


class Rename(NamedTuple):
    table: str
    old: str
    new: str


def _tables_by_field(run: Run) -> dict[str, str]:
    """The fields of a bar that hold codes."""
    own = adapter_of(run.planner)
    return {"machine": own.machines_table, "job": own.jobs_table, "variant": own.variants_table}


def renames_since(run: Run) -> tuple[Rename, ...]:
    changes = Change.objects.filter(
        change_set__plant_id=run.plant_id,
        pk__gt=run.last_change_id,
        table__in={*_tables_by_field(run).values(), "orders"},
        before__isnull=False,
        after__isnull=False,
    )
    found = changes.exclude(before__code=F("after__code")).order_by("pk")
    return tuple(
        Rename(change.table, change.before["code"], change.after["code"])
        for change in found
        if change.before and change.after
    )


def renamed(
    run: Run, snapshot: Snapshot, bars: list[Bar], renames: Iterable[Rename]
) -> tuple[Snapshot, list[Bar]]:
    fields = {table: field for field, table in _tables_by_field(run).items()}
    for rename in renames:
        if rename.new not in snapshot.by_code(rename.table):
            snapshot = _renamed_rows(snapshot, rename)
            if field := fields.get(rename.table):
                new: dict[str, Any] = {field: rename.new}
                bars = [b._replace(**new) if getattr(b, field) == rename.old else b for b in bars]
    return snapshot, bars


def _renamed_rows(snapshot: Snapshot, rename: Rename) -> Snapshot:
    table, tables = all_tables()[rename.table], dict(snapshot.tables)
    code = table.columns["code"]
    for holder, column in [(table, code), *users(code.defines)]:
        if holder.name in tables:
            tables[holder.name] = [
                row | {column.name: rename.new} if row[column.name] == rename.old else row
                for row in tables[holder.name]
            ]
    basis = dict(snapshot.basis)
    if rename.table == "orders" and "promised" in basis:
        basis["promised"] = [rename.new if own == rename.old else own for own in basis["promised"]]
    return replace(snapshot, tables=tables, basis=basis)
