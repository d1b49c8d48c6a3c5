"""From a plant's rows to a plant to simulate."""

from collections import defaultdict
from dataclasses import replace
from datetime import timedelta

from planning.result import Message, NoPlanError, message, naming
from planning.sequencing.problem import Rule
from planning.simulation.problem import (
    DAYS,
    DT,
    HOURS,
    HOURS_A_DAY,
    HOURS_A_MONTH,
    STEPS_A_DAY,
    Arrivals,
    Order,
    Problem,
    Shock,
    ShockKind,
)
from webapp.plants.columns import Row, optional
from webapp.staffing.problem import costs_of, notes_on
from webapp.tables.snapshot import Snapshot

WORKING_HOUR = timedelta(days=365) / HOURS  # a year on the calendar is a year of working hours


def simulation_problem(snapshot: Snapshot) -> tuple[Problem, list[Message]]:
    """With notes on what was assumed."""
    settings, people = snapshot.settings, snapshot.settings["simulate_people"]
    problem = Problem(
        load=float(settings["simulate_daily_hours"]) / HOURS_A_DAY,
        arrivals=Arrivals(settings["simulate_arrivals"]),
        order_hours=float(settings["simulate_order_hours"]),
        lead_hours=float(settings["simulate_lead_days"]) * HOURS_A_DAY,
        paperwork_hours=float(settings["simulate_paperwork_hours"]),
        opening_people=optional(people),
        productivity=float(settings["simulate_productivity_pct"]) / 100,
        sequencing_steps=round(settings["simulate_sequence_hours"] / DT),
        staffing_steps=settings["simulate_staffing_days"] * STEPS_A_DAY,
        if_late=Rule(settings["sequence_if_late"]),
        costs=costs_of(settings),
        shocks=tuple(map(_shock, snapshot.tables["shocks"])),
    )
    notes = notes_on(problem.costs)
    if problem.arrivals == Arrivals.ORDER_BOOK:
        problem, more = _with_order_book(problem, snapshot)
        notes += more
    return problem, notes


def _shock(row: Row) -> Shock:
    first = row["day"] - 1
    days = min(row["days"] or DAYS, DAYS - first)
    return Shock(ShockKind(row["kind"]), first, days, float(row["size_pct"]) / 100)


def _with_order_book(problem: Problem, snapshot: Snapshot) -> tuple[Problem, list[Message]]:
    """An order arrives at its release, or else the time promised before it is due."""
    start, rows, book = snapshot.settings["start"], snapshot.tables["orders"], []
    unit_hours = _hours_a_unit(snapshot.tables["routings"])
    for row in rows:
        due = (row["due"] - start) / WORKING_HOUR
        arrives = due - problem.lead_hours
        if row["release"]:
            arrives = (row["release"] - start) / WORKING_HOUR
        hours = unit_hours[row["product"]] * float(row["quantity"]) or problem.order_hours
        if arrives < HOURS:
            book.append(Order(row["code"], arrives, hours, due))
    if not book:
        text = (
            "The order book has no order that arrives within a year of the start. "
            "Add some under Orders, or let the orders come at random."
        )
        raise NoPlanError(message(text))

    unrouted = sorted({row["product"] for row in rows if not unit_hours[row["product"]]})
    text = "An order has the usual size where its product has no routing: %(names)s."
    notes = naming(text, unrouted)
    if later := len(rows) - len(book):
        notes.append(message("Orders that arrive after the year are left out: %(n)s.", n=later))
    span = min(HOURS, max(HOURS_A_MONTH, *(order.arrives for order in book)))
    return replace(problem, book=tuple(book), load=sum(o.hours for o in book) / span), notes


def _hours_a_unit(routings: list[Row]) -> dict[str, float]:
    """On all centres of each product's first route."""
    first_routes: dict[str, str] = {}
    hours: dict[str, float] = defaultdict(float)
    for row in routings:
        if first_routes.setdefault(row["product"], row["route"]) == row["route"]:
            hours[row["product"]] += float(row["hours_per_unit"])
    return hours
