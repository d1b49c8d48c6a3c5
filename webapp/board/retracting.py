"""Takes back a start or a finish, with all that the report changed besides."""

from django.db.models import QuerySet

from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.tables.edits import Edit
from webapp.tables.models import FROM_THE_FLOOR, Change
from webapp.tables.schema import Table, all_tables
from webapp.tables.snapshot import thaw_row
from webapp.tables.stored import Stored


def count_when_finished(row: Row) -> object:
    """What a finish with nothing typed says is made."""
    return row["done"] if row["quantity"] is None else max(row["quantity"], row["done"] or 0)


def unfinished(plant: Plant, row_id: int, row: Row) -> Edit:
    """A count that was typed stays. One that the finish only implied goes back."""
    table, after = all_tables()["progress"], row | {"finished": None}
    while_running = _reports_of(plant, row_id).exclude(before__has_key="finished")
    if finish := while_running.filter(before__isnull=False, after__has_key="finished").last():
        running = thaw_row(table.columns, finish.before)
        if row["done"] in (0, count_when_finished(running)):
            after["done"] = running["done"]
    return Edit(table, row, after, row_id)


def unstarted(plant: Plant, row_id: int, row: Row, machines: Table) -> list[Edit]:
    """The machine holds again what it held, unless someone has said otherwise since."""
    edits = [Edit(all_tables()["progress"], row, None, row_id)]
    start = _reports_of(plant, row_id).filter(before__isnull=True).last()
    for change in start.change_set.changes.filter(table=machines.name) if start else []:
        before, after = (thaw_row(machines.columns, own) for own in (change.before, change.after))
        if now := Stored(plant).row(machines, change.row_id):
            restored = {name: before[name] for name in now if now[name] == after[name]}
            edits.append(Edit(machines, now, now | restored, change.row_id))
    return edits


def _reports_of(plant: Plant, row_id: int) -> QuerySet[Change]:
    reports = Change.objects.filter(change_set__plant=plant, change_set__source=FROM_THE_FLOOR)
    return reports.filter(table="progress", row_id=row_id).order_by("pk")
