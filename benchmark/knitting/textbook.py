"""The textbook model, given straight to SCIP.

It counts only each type's cylinder hours, so its plans may have a cylinder in two places.
"""

from collections import defaultdict
from typing import Any

from ortools.linear_solver import pywraplp

from benchmark.command import Plant


def solve_textbook(plant: Plant, seconds: float) -> tuple[float | None, float | None]:
    """Its best contribution, and its bound."""
    rules = {row["setting"]: row["value"] for row in plant["settings"]}
    period, change, needle = (
        float(rules[name])
        for name in ("knit_hours", "cylinder_change_hours", "needle_change_hours")
    )
    machines = {row["code"]: row for row in plant["knitting_machines"]}
    products = {row["code"]: row for row in plant["products"]}
    solver = pywraplp.Solver.CreateSolver("SCIP")
    work: dict[tuple[str, str], list[Any]] = defaultdict(list)
    changes: dict[tuple[str, str], Any] = {}
    money = []
    for rate in plant["knitting_rates"]:
        machine, cylinder, product = rate["machine"], rate["cylinder"], products[rate["product"]]
        hours, is_run = solver.NumVar(0, period, ""), solver.BoolVar("")
        solver.Add(hours <= period * is_run)
        spent = [hours, needle * is_run]
        if cylinder != machines[machine]["mounted_cylinder"]:
            if (machine, cylinder) not in changes:
                changes[machine, cylinder] = solver.BoolVar("")
                spent.append(change * changes[machine, cylinder])
                money.append(-float(rules["cylinder_change_cost"]) * changes[machine, cylinder])
            solver.Add(is_run <= changes[machine, cylinder])
        work["machine", machine] += spent
        work["cylinder", cylinder] += spent
        made = float(rate["per_hour"]) * hours
        work["product", product["code"]].append(made)
        money.append((float(product["price"]) - float(product["unit_cost"])) * made)
        money.append(-float(rules["needle_change_cost"]) * is_run)
    for code, row in machines.items():
        solver.Add(solver.Sum(work["machine", code]) <= float(row["hours"]))
    for row in plant["cylinders"]:
        solver.Add(solver.Sum(work["cylinder", row["code"]]) <= int(row["count"]) * period)
    for code, row in products.items():
        solver.Add(solver.Sum(work["product", code]) >= float(row["min_quantity"]))
        solver.Add(solver.Sum(work["product", code]) <= float(row["max_quantity"]))
    solver.Maximize(solver.Sum(money))
    solver.SetTimeLimit(int(1000 * seconds))
    if solver.Solve() not in (solver.OPTIMAL, solver.FEASIBLE):
        return None, None
    return solver.Objective().Value(), solver.Objective().BestBound()
