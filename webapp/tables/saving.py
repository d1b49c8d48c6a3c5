"""The one way in which rows are written, so that the history misses nothing.

Callers hold the plant's lock from before they read the rows that they edit.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC
from itertools import islice
from typing import Any
from zoneinfo import ZoneInfo

from webapp.accounts.models import User
from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.tables import bulk
from webapp.tables.edits import Edit
from webapp.tables.integrity import left_behind
from webapp.tables.models import Change, ChangeSet
from webapp.tables.schema import Table, all_tables, row_tables, users
from webapp.tables.snapshot import freeze_row
from webapp.tables.stored import Stored

BATCH = 500
MOST_LISTED_SINGLY = 5


def rezoned(table: Table, row: Row, old: ZoneInfo, new: ZoneInfo) -> Row:
    """The row with its times at the same clock readings in another zone."""
    if old is new:
        return row
    moved = {
        name: row[name].astimezone(old).replace(tzinfo=new).astimezone(UTC)
        for name, column in table.columns.items()
        if column.is_moment and row[name] is not None
    }
    return {**row, **moved}


def save(
    plant: Plant,
    edits: Sequence[Edit],
    user: User | None,
    source: str = "",
    is_import: bool = False,
) -> list[int]:
    """Writes edits that have passed their checks; returns the ids of the rows added or changed."""
    edits = [edit for edit in edits if edit.before != edit.after]
    if not edits:
        return []
    change_set = ChangeSet.objects.create(
        plant=plant, user=user, source=source, is_import=is_import
    )
    _follow_zone(plant, edits)
    edits += [following for edit in edits for following in _follow_renames(plant, edit)]

    changes: list[tuple[int, Edit]] = []
    for table in all_tables().values():
        kept = [edit for edit in edits if edit.table is table and edit.after]
        changes += zip(_write(plant, table, kept), kept, strict=True)
    written = [row_id for row_id, _edit in changes]
    for table in reversed(all_tables().values()):
        deleted = [edit for edit in edits if edit.table is table and not edit.after]
        _delete(plant, table, deleted)
        changes += [(edit.row_id or 0, edit) for edit in deleted]

    stored = Stored(plant)
    for edit in list(left_behind(edits, stored, stored.names)):
        changes.append((edit.row_id or 0, edit))
        _delete(plant, edit.table, [edit])

    bulk.insert(Change, list(_records(change_set, changes)))
    plant.refresh_from_db()
    return written


def _records(change_set: ChangeSet, changes: list[tuple[int, Edit]]) -> Iterator[dict[str, Any]]:
    unlisted = Counter(edit.table for _row_id, edit in changes)
    many = {table for table, count in unlisted.items() if count > MOST_LISTED_SINGLY}
    for row_id, edit in changes:
        yield {
            "change_set": change_set.pk,
            "table": edit.table.name,
            "row_id": row_id,
            "before": edit.before and freeze_row(edit.before),
            "after": edit.after and freeze_row(edit.after),
            "stands_for": unlisted.pop(edit.table, 0) if edit.table in many else 1,
        }


def _follow_zone(plant: Plant, edits: Sequence[Edit]) -> None:
    zones = [edit.row["time_zone"] for edit in edits if edit.table.model is Plant]
    if not zones or zones[0] == plant.time_zone:
        return
    old, new = ZoneInfo(plant.time_zone), ZoneInfo(zones[0])
    for table in row_tables().values():
        if any(column.is_moment for column in table.columns.values()):
            rows = Stored(plant).rows(table)
            moved = [
                Edit(table, row, rezoned(table, row, old, new), pk) for pk, row in rows.items()
            ]
            _write(plant, table, moved)


def _follow_renames(plant: Plant, edit: Edit) -> Iterator[Edit]:
    """Foreign keys follow a new code by themselves; names held as text are rewritten."""
    for column in edit.table.columns.values() if edit.is_update else []:
        if not (column.defines and edit.before and edit.renames(column.name)):
            continue
        for table, using in users(column.defines):
            if not using.is_foreign_key:
                stored = Stored(plant)
                query = stored.query(table).filter(**{using.name: edit.before[column.name]})
                for row_id, row in stored.rows(table, query).items():
                    yield Edit(table, row, {**row, using.name: edit.row[column.name]}, row_id)


def _write(plant: Plant, table: Table, edits: Sequence[Edit]) -> list[int]:
    if not edits:
        return []
    if table.model is Plant:
        Plant.objects.filter(pk=plant.pk).update(**edits[0].row)
        return [plant.pk]
    ids = {
        name: dict(_target(table, name).objects.filter(plant=plant).values_list("code", "pk"))
        for name, column in table.columns.items()
        if column.is_foreign_key
    }

    def fields(edit: Edit) -> dict[str, Any]:
        row = edit.row
        targets = {name: row[name] and by_code[row[name]] for name, by_code in ids.items()}
        return {**{name: row[name] for name in table.columns}, **targets, "plant": plant.pk}

    known = [{**fields(edit), "id": edit.row_id} for edit in edits if edit.row_id]
    new = [fields(edit) for edit in edits if not edit.row_id]
    bulk.insert(table.model, known, or_update=True)
    bulk.insert(table.model, new)
    # Under the plant's lock, its newest rows are these.
    newest = Stored(plant).query(table).reverse().values_list("pk", flat=True)
    new_ids = list(newest[: len(new)])
    return [edit.row_id or new_ids.pop() for edit in edits]


def _target(table: Table, column: str) -> Any:
    return table.model._meta.get_field(column).related_model


def _delete(plant: Plant, table: Table, edits: Sequence[Edit]) -> None:
    ids = (edit.row_id for edit in edits)
    while batch := list(islice(ids, BATCH)):
        Stored(plant).query(table).filter(pk__in=batch).delete()
