"""The top of a plant's home page: what is late or at risk, the next setups, and the load."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from planning.board.bars import Bar, Pin, lines_of
from planning.result import listed
from planning.worktime import DAY
from webapp.board.adapters import board_planners
from webapp.board.effects import duration
from webapp.board.forward import as_it_stands, supply_of
from webapp.board.plans import Plan, working_plan
from webapp.board.risks import delivery_rows, mishaps_of, urgency
from webapp.board.today import snapshot_of
from webapp.plants.columns import Kind, Row
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.tables.departments import all_departments
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored

MOST_ROWS = 7
WEEK = 7 * DAY
WORTH_PREPARING = 1800  # seconds; tie-ins would crowd the style changes out


def today_at(plant: Plant) -> dict[str, Any]:
    formats = Formats.of(plant)
    mishaps = mishaps_of(Stored(plant).settings_of("board_settings"))
    orders, setups, departments = dict[str, Row](), list[Row](), []
    unplanned: list[str] = []
    for planner in board_planners(plant):
        stored, publication = working_plan(plant, planner)
        if stored is None:
            continue
        with stored.lock:
            plan = as_it_stands(plant, stored) if publication else stored
            today = snapshot_of(plant, stored)
            now = plan.timeline.seconds(today.settings["start"])
            unplanned += _new_orders(plan, today)
            for row in delivery_rows(plan, supply_of(plant, plan), mishaps):
                row |= {"run": plan.run.number, "now": plan.is_carried or None}
                row["is_published"] = bool(publication)
                orders[row["order"]] = _what_counts(orders.get(row["order"], row), row)
            setups += _setups(plan, now, formats)
            departments.append(_department(plan, now) | {"is_published": bool(publication)})
    worrying = sorted((row for row in orders.values() if row["state"] != "safe"), key=urgency)
    return {
        "departments": departments,
        "orders": [_order(row, formats) for row in worrying[:MOST_ROWS]],
        "late": sum(row["state"] == "late" for row in worrying),
        "at_risk": sum(row["state"] == "at_risk" for row in worrying),
        "unplanned": listed([code for code in dict.fromkeys(unplanned) if code not in orders]),
        "setups": sorted(setups, key=lambda setup: setup["start"])[:MOST_ROWS],
    }


def _new_orders(plan: Plan, today: Snapshot) -> list[str]:
    """Those that came after the plan. Carrying it over to today fits them in."""
    if plan.is_carried or not plan.run.is_out_of_date():
        return []
    known = {claim.order for claim in plan.shop.claims}
    return [claim.order for claim in plan.adapter.shop(today).claims if claim.order not in known]


def _what_counts(earlier: Row, later: Row) -> Row:
    """Of an order's rows in two departments.

    A loom plan only allows a usual time for dyeing. A published dye plan follows the published loom
    plan, mishaps and all, and so knows better.
    """
    if earlier["is_published"] and later["is_published"]:
        return later
    return min(earlier, later, key=urgency)


def _order(row: Row, formats: Formats) -> Row:
    note = _("%d%% chance of being on time") % row["chance"]
    if row["state"] == "late":
        note = (
            _("by %s") % duration(row["late_days"] * DAY, formats)
            if row["arrives"]
            else _("not completed")
        )
    return row | {"due": formats.moment(row["due"], Kind.DEADLINE), "note": note}


def _setups(plan: Plan, now: int, formats: Formats) -> list[Row]:
    waiting = sorted(_waiting_setups(plan, now))
    found = ([own for own in waiting if own[1] >= WORTH_PREPARING] or waiting)[:MOST_ROWS]
    details = plan.adapter.details([bar for _opens, _seconds, bar in found], plan.snapshot)
    moment = plan.timeline.moment
    return [
        {
            "start": moment(opens),
            "when": formats.moment(moment(opens)),
            "takes": duration(seconds, formats),
            "machine": bar.machine,
            "job": bar.job,
            "detail": detail,
        }
        for (opens, seconds, bar), (detail, _unit) in zip(found, details, strict=True)
    ]


def _waiting_setups(plan: Plan, now: int) -> Iterator[tuple[float, int, Bar]]:
    """When each can start, how long it takes, and the bar that it is for."""
    for machine, line in lines_of(plan.bars).items():
        calendar = plan.shop.stations[machine].calendar
        for before, bar in zip([None, *line], line, strict=False):
            is_waiting = bar.pin != Pin.STARTED and bar.start >= now
            if is_waiting and (seconds := plan.shop.setup(before, bar)):
                opens = bar.setup_start
                if plan.shop.is_batch:  # a vessel is cleaned as soon as it is empty
                    opens = calendar.resume(calendar.worked(before.end if before else 0))
                yield opens, seconds, bar


def _department(plan: Plan, now: int) -> Row:
    def worked(machine: str, start: float, end: float) -> int:
        station = plan.shop.stations[machine]
        first, last = (
            station.calendar.worked(min(max(int(m), now), now + WEEK)) for m in (start, end)
        )
        return max(0, (last if station.closes is None else min(last, station.closes)) - first)

    busy = sum(worked(bar.machine, bar.setup_start, bar.end) for bar in plan.bars)
    available = sum(
        worked(code, station.free_from, now + WEEK) for code, station in plan.shop.stations.items()
    )
    end = max((bar.end for bar in plan.bars), default=None)
    return {
        "label": all_departments()[plan.run.planner.department].label,
        "run": plan.run,
        "is_carried": plan.is_carried or None,
        "load": round(100 * busy / (available or 1)),
        "until": plan.show(end),
        "unreported": 0 if plan.is_carried else sum(bar.start < now for bar in plan.bars),
    }
