"""From a plant's rows to a sieve problem, and from a report back to its plan."""

from collections import defaultdict
from collections.abc import Iterable

from planning.sieving.problem import Goal, Mode, Order, Pin, Plan, Problem, Process, Product, Run
from webapp.plants.columns import Row, amount
from webapp.plants.formats import Formats
from webapp.runs.report import Report
from webapp.sieving.horizon import Horizon, day_name, day_of
from webapp.tables.snapshot import Snapshot


def sieving_problem(snapshot: Snapshot, horizon: Horizon) -> Problem:
    tables, settings = snapshot.tables, snapshot.settings
    yields = yields_by_process(tables["sieve_yields"])
    weights = {row["code"]: amount(row["weight"]) for row in tables["customers"]}
    usual_setup = settings["sieve_setup_share"]
    products = [
        Product(row["code"], *(amount(row[n]) for n in ("stock", "holding_cost", "backlog_cost")))
        for row in tables["products"]
    ]
    processes = [
        Process(
            code=row["code"],
            yields=yields[row["code"]],
            setup_share=amount(usual_setup if row["setup_share"] is None else row["setup_share"]),
            setup_cost=amount(row["setup_cost"]),
            day_cost=amount(row["day_cost"]),
        )
        for row in tables["sieve_processes"]
    ]

    def weight(order: Row) -> float:
        return weights.get(order["customer"], 1.0)

    orders = [
        Order(
            code=row["code"],
            product=row["product"],
            quantity=amount(row["quantity"]),
            due=horizon.place_of(horizon.leaves_by(row)),
            weight=weight(row),
        )
        for row in sorted(tables["orders"], key=lambda row: (horizon.leaves_by(row), -weight(row)))
    ]
    return Problem(
        days=tuple(map(day_name, horizon.dates)),
        products=tuple(products),
        processes=tuple(processes),
        orders=tuple(orders),
        goal=Goal(settings["sieve_goal"]),
        mode=Mode(settings["sieve_mode"]),
        most_changes=settings["sieve_changes_per_day"],
        mounted=settings["sieve_mounted_process"],
        pins=pins_of(tables["sieve_pins"], horizon, snapshot.formats),
    )


def yields_by_process(rows: Iterable[Row]) -> dict[str, dict[str, float]]:
    yields: dict[str, dict[str, float]] = defaultdict(dict)
    for row in rows:
        if row["per_day"]:
            yields[row["process"]][row["product"]] = amount(row["per_day"])
    return yields


def pins_of(rows: Iterable[Row], horizon: Horizon, formats: Formats) -> tuple[Pin, ...]:
    places = {day: place for place, day in enumerate(horizon.dates)}
    return tuple(
        Pin(places[day], row["process"], row["rule"] == "fix")
        for row in rows
        if (day := day_of(row["date"], formats)) in places
    )


def programme_of(report: Report) -> Plan:
    runs: dict[str, list[Run]] = {day: [] for day in report.drawing["dates"]}
    for row in report.tables["days"]:
        runs[row["date"]].append(Run(row["process"], row["share"]))
    return tuple(map(tuple, runs.values()))


def common_unit(products: Iterable[Row]) -> str:
    """Blank unless all share one, since their quantities are added up."""
    units = {row["unit"] for row in products}
    return str(units.pop() or "") if len(units) == 1 else ""
