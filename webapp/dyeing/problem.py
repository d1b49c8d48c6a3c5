"""From a plant's rows to a dye-house problem."""

import math
import re
from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal

from planning.dyeing.problem import Goal, Lot, Machine, Problem, Recipe, Step
from planning.worktime import HOUR
from webapp.dyeing.progress import after_progress
from webapp.plants.columns import CODE_LENGTH, Row, amount, optional
from webapp.tables.snapshot import Snapshot


def dyeing_problem(snapshot: Snapshot) -> Problem:
    tables, timeline = snapshot.tables, snapshot.timeline()
    depths = {shade["code"]: shade["depth"] for shade in tables["shades"]}
    steps: dict[str, list[Step]] = defaultdict(list)
    for row in sorted(tables["dye_steps"], key=lambda row: row["step"]):
        seconds, speed = round(row["hours"] * HOUR), optional(row["metres_per_min"])
        steps[row["recipe"]].append(Step(row["step"], row["machine_kind"], seconds, speed))
    machines = [
        Machine(
            code=row["code"],
            kind=row["kind"],
            min_kg=amount(row["min_kg"]),
            max_kg=amount(row["max_kg"]) or math.inf,
            free_from=max(0, timeline.seconds(row["free_from"])),
            last_depth=depths.get(row["last_shade"]),
            calendar=timeline.calendar(row["code"], row["calendar"]),
        )
        for row in tables["dye_machines"]
    ]
    lots = [
        Lot(
            code=row["code"],
            fibre=row["fibre"],
            depth=depths.get(row["shade"]),
            kg=optional(row["kg"]),
            metres=optional(row["metres"]),
            recipe=row["recipe"],
            release=max(0, timeline.seconds(row["release"])),
            due=row["due"] and timeline.seconds(row["due"]),
            late_cost_per_day=amount(row["late_cost_per_day"]),
        )
        for row in tables["dye_lots"]
        if row["state"] is None
    ]
    problem = Problem(
        machines=tuple(machines),
        recipes={row["code"]: _recipe(row, steps[row["code"]]) for row in tables["dye_recipes"]},
        lots=tuple(lots),
        cleaning={
            (row["machine_kind"], row["from_depth"], row["to_depth"]): round(row["hours"] * HOUR)
            for row in tables["cleaning"]
            if row["hours"]
        },
        goal=Goal(snapshot.settings["dye_goal"]),
    )
    return after_progress(problem, snapshot)


def names_in(text: str | None) -> frozenset[str]:
    """Names separated by |."""
    return frozenset(filter(None, map(str.strip, (text or "").split("|"))))


def _recipe(row: Row, steps: list[Step]) -> Recipe:
    fibres = frozenset(fibre.casefold() for fibre in names_in(row["fibres"]))
    return Recipe(
        row["code"], tuple(steps), fibres, amount(row["min_metres"]), row["max_depth"] or math.inf
    )


def orders_of_lots(snapshot: Snapshot) -> dict[str, dict[str, Decimal | None]]:
    """By lot: the metres of each of its orders."""
    orders: dict[str, dict[str, Decimal | None]] = defaultdict(dict)
    for lot in snapshot.tables["dye_lots"]:
        if lot["order"]:
            orders[lot["code"]][lot["order"]] = lot["metres"]
    for share in snapshot.tables["dye_lot_orders"]:
        orders[share["lot"]][share["order"]] = share["metres"]
    return orders


def stem_of(code: str) -> str:
    """What a lot's code shares with those of its re-dyeings."""
    return re.sub(r"-R\d+$", "", code)[: CODE_LENGTH - 6]


def never_redone(lots: Collection[Row]) -> list[str]:
    """The failed lots for which no other has been added."""
    redone = {stem_of(lot["code"]) for lot in lots if lot["state"] != "failed"}
    return [
        lot["code"]
        for lot in lots
        if lot["state"] == "failed" and stem_of(lot["code"]) not in redone
    ]


def least_loads(snapshot: Snapshot) -> list[tuple[frozenset[str], int]]:
    return [(names_in(row["recipes"]), row["loads"]) for row in snapshot.tables["dye_least_loads"]]
