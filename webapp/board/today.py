"""The plant as it stands now, for carrying a plan over."""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from planning.board.bars import Pin
from planning.board.carrying import carry_over
from planning.result import NoPlanError
from planning.worktime import HOUR
from webapp.board.plans import Plan, plan_of, publication_of
from webapp.board.reports import reports_in
from webapp.plants.models import Plant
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
    snapshot = Stored(plant).snapshot(plan.run.planner.input_tables).starting_now_if_unset()
    if now is None:
        now = real_now() if is_live(plant, plan) else snapshot.settings["start"]
        now = max(now, plan.snapshot.settings["start"])
    settings = {**snapshot.settings, **plan.run.options, "start": now}
    return replace(snapshot, settings=settings, basis=plan.lasting_basis)


def frozen_seconds(plant: Plant) -> int:
    hours: Decimal = Stored(plant).settings(all_tables()["board_settings"])[1]["frozen_hours"]
    return round(hours * HOUR)


def as_it_stands(plant: Plant, plan: Plan) -> Plan:
    """Carried over to now, once the floor has reported anything against it."""
    today = snapshot_of(plant, plan)
    if plan.reported(today) or today.tables["downtime"] != plan.snapshot.tables["downtime"]:
        carried = Plan(plan.run, today)
        with suppress(NoPlanError):
            waiting = plan.still_to_start(today)
            carried.bars = carry_over(carried.shop, waiting, frozen_seconds(plant)).bars
            return carried
    return plan


def complete_reports(plant: Plant, planner: Planner) -> None:
    """Writes into the reports what only the published plan knows, before a new plan replaces it.

    The caller holds the plant's lock.
    """
    publication, stored, table = (
        publication_of(plant, planner),
        Stored(plant),
        all_tables()["progress"],
    )
    if publication is None or not (rows := stored.rows(table)):
        return
    plan, ids = plan_of(publication.run), {id(row): row_id for row_id, row in rows.items()}
    machines = plan.adapter.machines_table
    today = stored.snapshot([all_tables()[machines]])
    today.tables["progress"] = list(rows.values())
    made_before = {
        r.machine: r.made or 0 for r in reports_in(plan.snapshot, machines) if not r.is_over
    }
    bars, edits = {bar.id: bar for bar in plan.bars}, []
    for number, report in plan.reported(today).items():
        bar, row = bars[number], report.row
        quantity = bar.quantity + (made_before.get(bar.machine, 0) if bar.pin == Pin.STARTED else 0)
        known = {"quantity": round(Decimal(quantity), 3), "variant": bar.variant or None}
        blanks = {name: value for name, value in known.items() if row[name] is None}
        edits.append(Edit(table, row, row | blanks, ids[id(row)]))
    save(plant, edits, None, FROM_THE_FLOOR)
