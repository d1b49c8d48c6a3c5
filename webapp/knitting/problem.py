"""From a plant's rows to a knitting problem."""

import math
from collections import defaultdict
from dataclasses import replace
from datetime import datetime, timedelta

from planning.knitting.problem import Change, Machine, Problem, Rate, Rules, Step, Style
from planning.result import Message, message, naming
from planning.worktime import HORIZON, HOUR
from webapp.knitting.models import USUAL_PERIOD_HOURS
from webapp.knitting.progress import after_progress, knitted_earlier
from webapp.orders.terms import ordered_by, transit_days
from webapp.plants.columns import Row, amount, limit
from webapp.tables.snapshot import Snapshot


def knitting_problem(snapshot: Snapshot) -> tuple[Problem, list[Message]]:
    """With notes on what was left out or assumed."""
    tables, settings = snapshot.tables, snapshot.settings
    products, machines = snapshot.by_code("products"), _machines(snapshot)
    styles, notes = _styles(snapshot), _notes(snapshot)
    if settings["knit_minimums"] == "orders":
        styles = _with_orders(styles, _end_of_whole_period(snapshot), snapshot, notes)
    choices = [] if settings["knit_mode"] == "automatic" else tables["knitting_choices"]
    problem = Problem(
        machines=machines,
        cylinders={row["code"]: row["count"] for row in tables["cylinders"]},
        styles=tuple(styles),
        rates=tuple(_rate(row, products[row["product"]]) for row in tables["knitting_rates"]),
        rules=_rules(settings),
        accepted=accepted_steps(choices),
        banned=frozenset(change_of(row) for row in choices if row["choice"] == "ban"),
    )
    return after_progress(problem, snapshot), notes


def period_end(machines: tuple[Machine, ...]) -> int:
    ends = (machine.calendar.finish(machine.seconds) for machine in machines)
    return max((end for end in ends if end <= HORIZON), default=0)


def _end_of_whole_period(snapshot: Snapshot) -> datetime:
    whole = replace(snapshot, settings={**snapshot.settings, "start": snapshot.period_start})
    return whole.timeline().moment(period_end(_machines(whole)))


def change_of(choice: Row) -> Change:
    return Change(choice["machine"], choice["cylinder"])


def accepted_steps(choices: list[Row]) -> tuple[Step, ...]:
    """Those with no number come last, one by one."""
    steps: dict[tuple[float, int], list[Change]] = defaultdict(list)
    for place, row in enumerate(choices):
        if row["choice"] == "accept":
            turn = (math.inf, place) if row["step"] is None else (row["step"], 0)
            steps[turn].append(change_of(row))
    return tuple(tuple(steps[turn]) for turn in sorted(steps))


def _machines(snapshot: Snapshot) -> tuple[Machine, ...]:
    timeline, period = snapshot.timeline(), snapshot.settings["knit_hours"]
    machines = []
    for row in snapshot.tables["knitting_machines"]:
        given = [hours for hours in (row["hours"], period) if hours is not None]
        seconds = round(min(given, default=USUAL_PERIOD_HOURS) * HOUR)
        calendar = timeline.calendar(row["code"], row["calendar"])
        machines.append(Machine(row["code"], seconds, row["mounted_cylinder"], calendar))
    return tuple(machines)


def _styles(snapshot: Snapshot) -> list[Style]:
    """Also a product with no rate, so that it is missed and not overlooked."""
    return [
        Style(
            row["code"],
            amount(row["min_quantity"]),
            limit(row["max_quantity"]),
        )
        for row in snapshot.tables["products"]
    ]


def _rate(row: Row, product: Row) -> Rate:
    usual = (product["price"] or 0) - (product["unit_cost"] or 0)
    margin = usual if row["margin"] is None else row["margin"]
    return Rate(
        row["machine"], row["cylinder"], row["product"], float(row["per_hour"]), float(margin)
    )


def _rules(settings: Row) -> Rules:
    rules = Rules(
        round(amount(settings["cylinder_change_hours"]) * HOUR),
        amount(settings["cylinder_change_cost"]),
    )
    if settings["knit_allowance_pct"]:
        return replace(rules, allowance=float(settings["knit_allowance_pct"] / 100))
    return replace(
        rules,
        needle_change=round(amount(settings["needle_change_hours"]) * HOUR),
        needle_change_cost=amount(settings["needle_change_cost"]),
    )


def _with_orders(
    styles: list[Style], end: datetime, snapshot: Snapshot, notes: list[Message]
) -> list[Style]:
    products, customers = snapshot.by_code("products"), snapshot.by_code("customers")
    leaving = [
        order | {"due": order["due"] - timedelta(float(transit_days(order, customers)))}
        for order in snapshot.tables["orders"]
    ]
    ordered = ordered_by(end, leaving)
    needed = {s.code: float(ordered[s.code]) - amount(products[s.code]["stock"]) for s in styles}
    text = "Open orders raise the least to make of: %(names)s."
    notes += naming(text, [s.code for s in styles if needed[s.code] > s.least])
    text = "Open orders are above the most to sell, which is raised to match, for: %(names)s."
    notes += naming(text, [s.code for s in styles if needed[s.code] > s.most])
    text = "What was knitted before this period counts only if it is entered as stock: %(names)s."
    notes += naming(text, [code for code in knitted_earlier(snapshot) if needed.get(code, 0) > 0])
    return [
        Style(s.code, max(s.least, needed[s.code]), max(s.most, needed[s.code])) for s in styles
    ]


def unpriced_rates(snapshot: Snapshot) -> list[Row]:
    products, rates = snapshot.by_code("products"), snapshot.tables["knitting_rates"]
    return [r for r in rates if r["margin"] is None and products[r["product"]]["price"] is None]


def _notes(snapshot: Snapshot) -> list[Message]:
    settings = snapshot.settings
    unpriced = dict.fromkeys(row["product"] for row in unpriced_rates(snapshot))
    text = "These styles have no price, so only their minimums are made: %(names)s."
    notes = naming(text, list(unpriced))
    if settings["knit_allowance_pct"] and (
        settings["needle_change_hours"] or settings["needle_change_cost"]
    ):
        text = "The allowance of %(share)s%% stands in for the time and cost of needle changes."
        notes.append(message(text, share=float(settings["knit_allowance_pct"])))
    return notes
