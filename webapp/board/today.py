"""The plant as it stands now, for carrying a plan over."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from planning.board.bars import Pin
from planning.worktime import HOUR
from webapp.board.plans import Plan, plan_of, publication_of
from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.runs.inputs import input_of
from webapp.runs.planners import Planner
from webapp.tables.edits import Edit
from webapp.tables.models import FROM_THE_FLOOR
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored

LIVE_PAST_THE_END = timedelta(days=30)


def real_now() -> datetime:
    return datetime.now(UTC).replace(second=0, microsecond=0)


def is_live(plant: Plant, plan: Plan) -> bool:
    """Else the plant is a study of some other time, whose clock stands at its latest report."""
    end = plan.timeline.moment(max((bar.end for bar in plan.bars), default=0))
    return plant.start is None or plant.start <= real_now() <= end + LIVE_PAST_THE_END


def snapshot_of(plant: Plant, plan: Plan, now: datetime | None = None) -> Snapshot:
    """Today's rows, with the options that the plan was made with."""
    snapshot = input_of(plan.run.planner, Stored(plant))
    if now is None:
        now = real_now() if is_live(plant, plan) else snapshot.settings["start"]
        now = max(now, plan.snapshot.settings["start"])
    settings = {**snapshot.settings, **plan.run.options, "start": now}
    return with_planned_quantities(
        replace(snapshot, settings=settings, basis=plan.lasting_basis), plan
    )


def frozen_seconds(plant: Plant) -> int:
    hours: Decimal = Stored(plant).settings_of("board_settings")["frozen_hours"]
    return round(hours * HOUR)


def with_planned_quantities(today: Snapshot, plan: Plan) -> Snapshot:
    """Fills the blanks of the reports with what only their plan knows."""
    then = plan.adapter.reports(plan.snapshot)
    made_before = {report.machine: report.made or 0 for report in then if not report.is_over}
    bars, blanks = {bar.id: bar for bar in plan.bars}, {}
    for number, report in plan.reported(today).items():
        bar, row = bars[number], report.row
        quantity = bar.quantity + (made_before.get(bar.machine, 0) if bar.pin == Pin.STARTED else 0)
        known = {"quantity": round(Decimal(quantity), 3), "variant": bar.variant or None}
        blanks[id(row)] = {name: value for name, value in known.items() if row[name] is None}
    return with_reports_amended(today, blanks)


def with_reports_amended(today: Snapshot, changes: dict[int, Row]) -> Snapshot:
    """`changes` is by the `id` of a row of progress."""
    rows = [row | changes.get(id(row), {}) for row in today.tables["progress"]]
    return replace(today, tables={**today.tables, "progress": rows})


def reports_today(plant: Plant, plan: Plan) -> Snapshot:
    """Only what `Plan.reported` reads, which is much less than a plant."""
    stored, names = Stored(plant), (plan.adapter.machines_table, plan.adapter.jobs_table)
    today = stored.snapshot([all_tables()["progress"]])
    for name in names:
        codes = stored.query(all_tables()[name]).values("code")
        today.tables[name] = list(codes) if today.tables["progress"] else []
    return today


def complete_reports(plant: Plant, planner: Planner) -> None:
    """Saves what only the published plan knows of the reports, before a new plan replaces it.

    The caller holds the plant's lock.
    """
    if publication := publication_of(plant, planner):
        plan, table = plan_of(publication.run), all_tables()["progress"]
        filled = with_planned_quantities(reports_today(plant, plan), plan).tables["progress"]
        pairs = zip(Stored(plant).rows(table).items(), filled, strict=True)
        edits = [Edit(table, row, full, row_id) for (row_id, row), full in pairs]
        save(plant, edits, None, FROM_THE_FLOOR)
