"""Each order's arrival and its chance of being on time, as rows."""

import math

import numpy as np

from planning.arrays import Floats
from planning.board.bars import jobs_of
from planning.board.risk import Mishaps, find_risks, replayed_ends
from planning.worktime import HOUR
from webapp.board.plans import Plan
from webapp.plants.columns import Row, amount

RISK_SETTINGS = ("risk_speed_pct", "risk_breakdown_hours", "risk_repair_hours", "risk_redye_pct")
AT_RISK_BELOW = 0.9


def mishaps_of(settings: Row) -> Mishaps:
    speed, breakdown, repair, redye = (amount(settings[name]) for name in RISK_SETTINGS)
    return Mishaps(
        speed / 100,
        max(breakdown, 0.01) * HOUR if breakdown else math.inf,
        repair * HOUR,
        redye / 100,
    )


def delivery_rows(plan: Plan, supply: Plan | None, mishaps: Mishaps) -> list[Row]:
    """The late ones first, then by their chance. The mishaps of `supply` count too."""

    def moment(seconds: int | None) -> object:
        return None if seconds is None else plan.timeline.moment(seconds)

    releases = _replayed_releases(plan, supply, mishaps) if supply else {}
    risks, rows = find_risks(plan.shop, plan.bars, mishaps, releases=releases), []
    for order, delivery in plan.shop.deliveries(plan.bars).items():
        risk, state = risks[order], "safe"
        if delivery.is_late:
            state = "late"
        elif delivery.ready is None:
            continue  # it is due after the period
        elif risk.chance < AT_RISK_BELOW:
            state = "at_risk"
        rows.append(
            {
                "order": order,
                "state": state,
                "due": moment(delivery.claim.due),
                "arrives": moment(delivery.arrives),
                "late_days": delivery.late_days or None,
                "chance": 100 * risk.chance,
                "likely": moment(risk.likely),
                "safe": moment(risk.safe),
            }
        )
    return sorted(rows, key=urgency)


def _replayed_releases(plan: Plan, supply: Plan, mishaps: Mishaps) -> dict[str, Floats]:
    """Of the jobs that the plan has not yet been given."""
    with supply.lock:
        ends = replayed_ends(supply.shop, supply.bars, mishaps)
    offset = plan.timeline.seconds(supply.timeline.moment(0))
    awaited = plan.adapter.awaited(plan.snapshot, supply.bars)
    return {
        job: offset + np.max([ends[bar.id] for bar in awaited[job]], axis=0)
        for job in jobs_of(plan.bars)
        if job in awaited and plan.shop.release(job)
    }


def urgency(row: Row) -> tuple[bool, float, float]:
    late_days = math.inf if row["arrives"] is None else row["late_days"] or 0
    return row["state"] != "late", -late_days, row["chance"]
