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
from webapp.tables.edits import Edit
from webapp.tables.models import Change, ChangeSet
from webapp.tables.schema import Table, all_tables, definers, row_tables, users
from webapp.tables.snapshot import freeze_row
from webapp.tables.stored import Stored

BATCH = 500
MOST_LISTED_SINGLY = 5


def rezoned(table: Table, row: Row, old: ZoneInfo, new: ZoneInfo) -> Row:
    """The row with its times at the same clock readings in another zone."""
    moved = {
        name: row[name].astimezone(old).replace(tzinfo=new).astimezone(UTC)
        for name, column in table.columns.items()
        if column.is_moment and row[name] is not None
    }
    return {**row, **moved}


def save(plant: Plant, edits: Sequence[Edit], user: User | None, source: str = "") -> list[int]:
    """Writes edits that have passed their checks; returns the ids of the rows added or changed."""
    edits = [edit for edit in edits if edit.before != edit.after]
    if not edits:
        return []
    change_set = ChangeSet.objects.create(plant=plant, user=user, source=source)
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

    for edit in list(_left_behind(plant, edits)):
        changes.append((edit.row_id or 0, edit))
        _delete(plant, edit.table, [edit])

    records = [_record(change_set, row_id, edit) for row_id, edit in changes]
    _fold(records)
    Change.objects.bulk_create(records, BATCH)
    plant.refresh_from_db()
    return written


def _record(change_set: ChangeSet, row_id: int, edit: Edit) -> Change:
    return Change(
        change_set=change_set,
        table=edit.table.name,
        row_id=row_id,
        before=edit.before and freeze_row(edit.before),
        after=edit.after and freeze_row(edit.after),
    )


def _fold(records: list[Change]) -> None:
    unlisted = Counter(record.table for record in records)
    many = {table for table, count in unlisted.items() if count > MOST_LISTED_SINGLY}
    for record in records:
        if record.table in many:
            record.stands_for = unlisted.pop(record.table, 0)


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
    for column in edit.table.columns.values():
        if not (column.defines and edit.before and edit.renames(column.name)):
            continue
        for table, using in users(column.defines):
            if not using.is_foreign_key:
                stored = Stored(plant)
                query = stored.query(table).filter(**{using.name: edit.before[column.name]})
                for row_id, row in stored.rows(table, query).items():
                    yield Edit(table, row, {**row, using.name: edit.row[column.name]}, row_id)


def _left_behind(plant: Plant, edits: Sequence[Edit]) -> Iterator[Edit]:
    """Once the edits are written: the rows that go with a name which no longer exists."""
    stored, shrunk = Stored(plant), {edit.table for edit in edits if not edit.after}
    for table in row_tables().values():
        tied = {
            name: set(stored.names(column.uses))
            for name, column in table.columns.items()
            if column.goes_with and shrunk.intersection(own for own, _by in definers(column.uses))
        }
        for row_id, row in stored.rows(table).items() if tied else []:
            if any(row[name] not in names for name, names in tied.items()):
                yield Edit(table, row, None, row_id)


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
    instances = []
    for edit in edits:
        fields = {name: value for name, value in edit.row.items() if name not in ids}
        for name, by_code in ids.items():
            fields[f"{name}_id"] = edit.row[name] and by_code[edit.row[name]]
        instances.append(table.model(pk=edit.row_id, plant=plant, **fields))
    table.model.objects.bulk_create(
        instances,
        BATCH,
        update_conflicts=True,
        unique_fields=["pk"],
        update_fields=list(table.columns),
    )
    return [instance.pk for instance in instances]


def _target(table: Table, column: str) -> Any:
    return table.model._meta.get_field(column).related_model


def _delete(plant: Plant, table: Table, edits: Sequence[Edit]) -> None:
    ids = (edit.row_id for edit in edits)
    while batch := list(islice(ids, BATCH)):
        Stored(plant).query(table).filter(pk__in=batch).delete()
