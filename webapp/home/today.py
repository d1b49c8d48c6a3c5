"""The top of a plant's home page: what is late or at risk, the next setups, and the load."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from planning.board.bars import Bar, Pin, lines_of
from planning.board.carrying import carry_over
from planning.board.shop import Shop
from planning.result import NoPlanError
from planning.worktime import DAY
from webapp.board.adapters import board_planners
from webapp.board.effects import duration
from webapp.board.plans import Plan, working_plan
from webapp.board.risks import delivery_rows, mishaps_of, urgency
from webapp.board.today import frozen_seconds, snapshot_of
from webapp.plants.columns import Kind, Row
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.tables.departments import all_departments
from webapp.tables.schema import all_tables
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored

MOST_ROWS = 7
WEEK = 7 * DAY


@dataclass(frozen=True)
class Outlook:
    """A plan as it stands or, once the floor reports against it, carried over to now."""

    plan: Plan
    is_published: bool
    snapshot: Snapshot
    shop: Shop
    bars: list[Bar]
    now: int


def _outlook(plant: Plant, plan: Plan, is_published: bool) -> Outlook:
    today = snapshot_of(plant, plan)
    has_news = plan.reported(today) or today.tables["downtime"] != plan.snapshot.tables["downtime"]
    if is_published and has_news:
        with suppress(NoPlanError):
            shop = plan.adapter.shop(today)
            bars = carry_over(shop, plan.still_to_start(today), frozen_seconds(plant)).bars
            return Outlook(plan, True, today, shop, bars, 0)
    now = plan.timeline.seconds(today.settings["start"])
    return Outlook(
        plan, is_published, plan.snapshot, plan.adapter.shop(plan.snapshot), plan.bars, now
    )


def today_at(plant: Plant) -> dict[str, Any]:
    plans = [working_plan(plant, planner) for planner in board_planners(plant)]
    outlooks = [_outlook(plant, plan, bool(publication)) for plan, publication in plans if plan]
    formats = Formats.of(plant)
    mishaps = mishaps_of(Stored(plant).settings(all_tables()["board_settings"])[1])
    # The last department that an order goes through knows when it arrives.
    orders = {
        row["order"]: row | {"run": own.plan.run.number}
        for own in outlooks
        for row in delivery_rows(own.shop, own.bars, own.snapshot.timeline(), mishaps)
    }
    worrying = sorted((row for row in orders.values() if row["state"] != "safe"), key=urgency)
    setups = sorted(
        (setup for own in outlooks for setup in _setups(own, formats)), key=lambda s: s["start"]
    )
    return {
        "departments": [_department(own, formats) for own in outlooks],
        "orders": [_order(row, formats) for row in worrying[:MOST_ROWS]],
        "late": sum(row["state"] == "late" for row in worrying),
        "at_risk": sum(row["state"] == "at_risk" for row in worrying),
        "setups": setups[:MOST_ROWS],
    }


def _order(row: Row, formats: Formats) -> Row:
    note = _("%d%% chance of being on time") % row["chance"]
    if row["state"] == "late":
        note = (
            _("by %s") % duration(row["late_days"] * DAY, formats)
            if row["arrives"]
            else _("not completed")
        )
    return row | {"due": formats.moment(row["due"], Kind.DEADLINE), "note": note}


def _setups(own: Outlook, formats: Formats) -> list[Row]:
    found = []
    for line in lines_of(own.bars).values():
        for before, bar in zip([None, *line], line, strict=False):
            if (
                bar.pin != Pin.STARTED
                and bar.start >= own.now
                and (seconds := own.shop.setup(before, bar))
            ):
                opens = (before.end if before else 0) if own.shop.is_batch else bar.setup_start
                found.append((opens, seconds, bar))
    found = sorted(found)[:MOST_ROWS]
    details = own.plan.adapter.details([bar for _opens, _seconds, bar in found], own.snapshot)
    moment = own.snapshot.timeline().moment
    return [
        {
            "start": moment(opens),
            "when": formats.moment(moment(opens)),
            "takes": duration(seconds, formats),
        }
        | {"machine": bar.machine, "job": bar.job, "detail": detail}
        for (opens, seconds, bar), (detail, _unit) in zip(found, details, strict=True)
    ]


def _department(own: Outlook, formats: Formats) -> Row:
    def worked(machine: str, start: float, end: float) -> int:
        station = own.shop.stations[machine]
        first, last = (
            station.calendar.worked(min(max(int(m), own.now), own.now + WEEK)) for m in (start, end)
        )
        return max(0, (last if station.closes is None else min(last, station.closes)) - first)

    busy = sum(worked(bar.machine, bar.setup_start, bar.end) for bar in own.bars)
    available = sum(
        worked(code, station.free_from, own.now + WEEK)
        for code, station in own.shop.stations.items()
    )
    end = max((bar.end for bar in own.bars), default=None)
    return {
        "label": all_departments()[own.plan.run.planner.department].label,
        "run": own.plan.run,
        "is_published": own.is_published,
        "is_carried": own.snapshot is not own.plan.snapshot,
        "load": round(100 * busy / (available or 1)),
        "until": "" if end is None else formats.moment(own.snapshot.timeline().moment(end)),
    }
