"""What follows from the published plans for today, though nobody has reported it."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from planning.board.carrying import carry_over
from planning.result import NoPlanError
from webapp.board.adapters import adapter_of
from webapp.board.plans import Plan, plan_of, publication_of, working_plan
from webapp.board.today import (
    frozen_seconds,
    is_live,
    snapshot_of,
    with_planned_quantities,
    with_reports_amended,
)
from webapp.plants.models import Plant
from webapp.runs.planners import Planner, all_planners
from webapp.tables.snapshot import Snapshot

MOST_ASSUMED = 0.99  # of a run: only a report finishes it


def brought_forward(plant: Plant, planner: Planner, today: Snapshot) -> Snapshot:
    """For planning on from now. Nothing of it is saved."""
    if publication := publication_of(plant, planner):
        plan = plan_of(publication.run)
        with plan.lock:
            today = with_planned_quantities(today, plan)
            if is_live(plant, plan) and not plan.shop.is_batch:
                today = _with_assumed_counts(today, plan)
    adapter = adapter_of(planner)
    if adapter.follows and (supply := publication_of(plant, all_planners()[adapter.follows])):
        with (before := plan_of(supply.run)).lock:
            before = as_it_stands(plant, before)
        today = adapter.supplied(today, before.bars, before.timeline)
    return today


def as_it_stands(plant: Plant, plan: Plan) -> Plan:
    """Carried over to now, once the floor has reported anything that bears on it."""
    stored = snapshot_of(plant, plan)
    today = brought_forward(plant, plan.run.planner, stored)
    is_held_up = _is_held_up_anew(plan, stored, today)
    is_stopped = today.tables["downtime"] != plan.snapshot.tables["downtime"]
    if is_held_up or is_stopped or plan.reported(today):
        carried = Plan(plan.run, today)
        with suppress(NoPlanError):
            waiting = plan.still_to_start(today)
            carried.bars = carry_over(carried.shop, waiting, frozen_seconds(plant)).bars
            return carried
    return plan


def supply_of(plant: Plant, plan: Plan) -> Plan | None:
    """The working plan of the department before this one, as it stands."""
    if not plan.adapter.follows:
        return None
    supply, publication = working_plan(plant, all_planners()[plan.adapter.follows])
    if supply and publication:
        with supply.lock:
            return as_it_stands(plant, supply)
    return supply


def _is_held_up_anew(plan: Plan, stored: Snapshot, today: Snapshot) -> bool:
    """A plan that was made for today's late supply has nothing to catch up with."""
    jobs = plan.adapter.jobs_table
    planned = plan.snapshot.by_code(jobs)
    pairs = zip(today.tables[jobs], stored.tables[jobs], strict=True)
    return any(job not in (as_stored, planned.get(job["code"])) for job, as_stored in pairs)


def _with_assumed_counts(today: Snapshot, plan: Plan) -> Snapshot:
    """A run that nobody has counted is taken to have kept its planned pace since it started."""
    bars, counts = {bar.id: bar for bar in plan.bars}, {}
    machines = today.by_code(plan.adapter.machines_table)
    uncounted = {
        number: report.row
        for number, report in plan.reported(today).items()
        if not report.is_over and report.row["done"] is None and report.row["started"]
    }
    first = min((row["started"] for row in uncounted.values()), default=today.settings["start"])
    since = replace(today, settings={**today.settings, "start": first}).timeline()
    for number, row in uncounted.items():
        worked = since.calendar(row["machine"], machines[row["machine"]]["calendar"]).worked
        seconds = worked(since.seconds(today.settings["start"])) - worked(
            since.seconds(row["started"])
        )
        made = min(plan.shop.made_in(bars[number], seconds), MOST_ASSUMED * float(row["quantity"]))
        counts[id(row)] = {"done": round(Decimal(max(0.0, made)), 3)}
    return with_reports_amended(today, counts)
