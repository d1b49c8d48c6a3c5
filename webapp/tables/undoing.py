"""Works out how to take an import back, without losing what was done since."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.tables.edits import Edit, Fault, row_name
from webapp.tables.integrity import Integrity
from webapp.tables.models import FROM_THE_FLOOR, Change, ChangeSet
from webapp.tables.saving import rezoned
from webapp.tables.schema import Table, all_tables, settings_groups
from webapp.tables.snapshot import thaw_row
from webapp.tables.stored import Stored


@dataclass
class Undoing:
    """With any fault, none of the edits may be saved."""

    formats: Formats
    edits: list[Edit] = field(default_factory=list)
    kept: list[Edit] = field(default_factory=list)  # from what the import left to what is there now
    faults: list[Fault] = field(default_factory=list)


def undoing(plant: Plant, change_set: ChangeSet) -> Undoing:
    stored, zone = Stored(plant), ZoneInfo(plant.time_zone)
    result, zone_then = Undoing(Formats.of(plant)), _zone_after(plant, change_set)
    for table in all_tables().values():
        if made := list(_edits_made(change_set, table, zone_then, zone)):
            _take_back(made, stored.rows(table), _filled_since(change_set, table), result)

    for edit in result.edits:
        if edit.table.model is Plant:
            result.formats = Formats.from_settings(edit.row)
    result.edits = [_rezoned(edit, zone, result.formats.zone) for edit in result.edits]
    result.kept = [_rezoned(edit, zone, result.formats.zone) for edit in result.kept]
    for edit in result.edits:
        for column, text in edit.table.model.row_faults(edit.after) if edit.after else []:
            name = row_name(edit.table, edit.row, result.formats)
            text = _("%(row)s: %(fault)s") % {"row": name, "fault": text}
            result.faults.append(Fault(text, table=edit.table.name, column=column))
    result.faults += Integrity(result.edits, stored, result.formats, spares_all=True).faults()
    return result


def _zone_after(plant: Plant, change_set: ChangeSet) -> ZoneInfo:
    """A change of zone moves every time in the plant, but not those in its history."""
    later = Change.objects.filter(
        change_set__plant=plant, change_set__gt=change_set.pk, table=settings_groups()[0].name
    )
    before = later.order_by("pk").values_list("before", flat=True).first()
    return ZoneInfo(before["time_zone"] if before else plant.time_zone)


def _edits_made(
    change_set: ChangeSet, table: Table, zone_then: ZoneInfo, zone: ZoneInfo
) -> Iterator[Edit]:
    changes = change_set.changes.filter(table=table.name).order_by("pk")
    for row_id, *rows in changes.values_list("row_id", "before", "after"):
        before, after = (None if row is None else thaw_row(table.columns, row) for row in rows)
        yield _rezoned(Edit(table, before, after, row_id), zone_then, zone)


def _filled_since(change_set: ChangeSet, table: Table) -> dict[int, Row]:
    """By row: the blanks that were filled from a published plan, which is nobody's edit."""
    changes = Change.objects.filter(
        change_set__plant=change_set.plant_id,
        change_set__gt=change_set.pk,
        change_set__source=FROM_THE_FLOOR,
        change_set__user=None,
        table=table.name,
    )
    filled: dict[int, Row] = {}
    for row_id, was, became in changes.order_by("pk").values_list("row_id", "before", "after"):
        if was and became:
            before, after = thaw_row(table.columns, was), thaw_row(table.columns, became)
            cells = {n: after[n] for n in after if before[n] is None and after[n] is not None}
            filled.setdefault(row_id, {}).update(cells)
    return filled


def _as_people_left_it(now: Row, filled: Row) -> Row:
    return now | {name: None for name, value in filled.items() if now[name] == value}


def _take_back(
    made: list[Edit], rows: dict[int, Row], filled: dict[int, Row], result: Undoing
) -> None:
    table = made[0].table
    by_key = {table.key_of(row): row for row in rows.values()}
    for edit in made:
        now, its_filled = rows.get(edit.row_id or 0), filled.get(edit.row_id or 0, {})
        if edit.after is None:
            if twin := by_key.get(table.key_of(edit.row)):
                result.kept.append(Edit(table, None, twin))
            else:
                result.edits.append(Edit(table, None, edit.before, edit.row_id))
        elif now is None:
            result.kept += [Edit(table, edit.after, None)] if edit.before else []
        elif edit.before is None:
            if edit.after in (now, left := _as_people_left_it(now, its_filled)):
                result.edits.append(Edit(table, now, None, edit.row_id))
            else:
                result.kept.append(Edit(table, edit.after, left))
        else:
            _take_back_cells(edit, now, _as_people_left_it(now, its_filled), result)


def _take_back_cells(edit: Edit, now: Row, left: Row, result: Undoing) -> None:
    """Those that still hold what the import put there."""
    before, changed = edit.before or {}, edit.changed_columns
    restored = {name: before[name] for name in changed if edit.row[name] in (now[name], left[name])}
    if restored:
        result.edits.append(Edit(edit.table, now, {**now, **restored}, edit.row_id))
    if since := {name: edit.row[name] for name in changed if name not in restored}:
        result.kept.append(Edit(edit.table, {**now, **since}, now))


def _rezoned(edit: Edit, old: ZoneInfo, new: ZoneInfo) -> Edit:
    before, after = (
        row and rezoned(edit.table, row, old, new) for row in (edit.before, edit.after)
    )
    return Edit(edit.table, before, after, edit.row_id)
