"""The `aggregate` planner's entry, and its report."""

import math
from itertools import product as pairs

import numpy as np

from planning.aggregate import solve as planning
from planning.aggregate.check import CheckedPlan, shares_met
from planning.aggregate.compare import Comparison, Misses, goals_in_play
from planning.aggregate.problem import Goal, Problem
from planning.arrays import Floats
from planning.limits import Watch
from planning.result import Status, message
from webapp.aggregate.notes import notes_on
from webapp.aggregate.problem import aggregate_problem
from webapp.plants.columns import Row
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

COMPARING_SECONDS = {"quick": 5.0, "full": math.inf}
WRITING_SECONDS_A_ROW = 2e-5


def solve(snapshot: Snapshot, watch: Watch) -> Report:
    problem = aggregate_problem(snapshot)
    watch.reserve(WRITING_SECONDS_A_ROW * problem.products.demand.size)
    seconds = COMPARING_SECONDS[snapshot.settings["aggregate_compare"]]
    result = planning.solve(problem, watch, seconds)
    checked, messages = result.checked, notes_on(problem, snapshot)
    if result.status != Status.OPTIMAL:
        text = (
            "The plan keeps every rule, but is known to be the best only for the first "
            "%(proved)d of the %(count)d goals. If it ended early, give it more time."
        )
        messages.insert(0, message(text, proved=len(result.proved), count=len(problem.ranking)))
    missed = next((goal for goal in problem.ranking if checked.misses[goal]), None)
    objective = _tidy(checked.misses[missed]) if missed else 0.0
    return Report(
        planner="aggregate",
        status=result.status,
        objective=objective,
        bound=objective if result.status == Status.OPTIMAL else None,
        figures=_figures(problem, checked, result.comparison),
        tables={
            "production": _production(problem, checked),
            "goals": _goals(problem, result, snapshot),
            "loads": _loads(problem, checked),
            "stocks": _stocks(problem, checked),
            **_compared(result.comparison),
        },
        messages=messages,
        drawing={
            "periods": problem.periods.codes,
            "goals": goals_in_play(problem),
            "unranked": [
                {"goal": str(goal), "miss": _tidy(checked.misses[goal])}
                for goal in Goal
                if goal not in problem.ranking
            ],
        },
    )


def _tidy(value: float) -> float:
    """Without the last digits' rounding noise."""
    return float(f"{value:.11g}")


def _figures(problem: Problem, checked: CheckedPlan, comparison: Comparison | None) -> Row:
    products = problem.products
    totals = {
        "load_hours": checked.load.sum(),
        "idle_hours": checked.idle.sum(),
        "overtime_hours": (checked.above_regular - checked.subcontracted).sum(),
        "subcontracted_hours": checked.subcontracted.sum(),
        "peak_stock_cost": (products.unit_cost @ checked.stock).max(initial=0),
        "peak_backlog_margin": (products.margin @ checked.backlog).max(initial=0),
    }
    return {name: _tidy(total) for name, total in totals.items()} | {
        "rankings_compared": sum(plan.rankings for plan in comparison.plans) if comparison else 0,
        "rankings_possible": math.factorial(len(goals_in_play(problem))),
    }


def _production(problem: Problem, checked: CheckedPlan) -> list[Row]:
    routes = problem.routes
    return [
        {
            "product": problem.products.codes[routes.product[route]],
            "route": routes.codes[route],
            "period": problem.periods.codes[period],
            "quantity": _tidy(checked.plan[route, period]),
        }
        for route, period in np.argwhere(checked.plan).tolist()
    ]


def _goals(problem: Problem, result: planning.Solution, snapshot: Snapshot) -> list[Row]:
    priorities = {row["goal"]: row["priority"] for row in snapshot.tables["goals"]}
    shares = shares_met(problem, result.checked)
    return [
        {
            "priority": priorities.get(goal, place),
            "goal": str(goal),
            "miss": _tidy(result.checked.misses[goal]),
            "met_pct": _tidy(100 * shares[goal]),
        }
        for place, goal in enumerate(problem.ranking, start=1)
    ]


def _by_period(key: str, codes: tuple[str, ...], problem: Problem, **grids: Floats) -> list[Row]:
    columns = [map(_tidy, grid.ravel().tolist()) for grid in grids.values()]
    return [
        {key: code, "period": period, **dict(zip(grids, values, strict=True))}
        for (code, period), *values in zip(
            pairs(codes, problem.periods.codes), *columns, strict=True
        )
    ]


def _loads(problem: Problem, checked: CheckedPlan) -> list[Row]:
    return _by_period(
        "centre",
        problem.centres.codes,
        problem,
        regular_hours=problem.centres.regular,
        overtime_hours=problem.centres.overtime,
        load=checked.load,
        idle=checked.idle,
        overtime=checked.above_regular - checked.subcontracted,
        subcontracted=checked.subcontracted,
    )


def _stocks(problem: Problem, checked: CheckedPlan) -> list[Row]:
    return _by_period(
        "product",
        problem.products.codes,
        problem,
        demand=problem.products.demand,
        made=checked.made,
        stock=checked.stock,
        backlog=checked.backlog,
    )


def _compared(comparison: Comparison | None) -> dict[str, list[Row]]:
    def columns(misses: Misses | None) -> Row:
        return {str(goal): _tidy(misses[goal]) if misses else None for goal in Goal}

    if comparison is None or not comparison.plans[0].ranking:
        return {"rankings": [], "demands": []}
    demands = {0: comparison.plans[0].misses, **comparison.demands} if comparison.demands else {}
    return {
        "rankings": [
            {"ranking": "|".join(plan.ranking), "rankings": plan.rankings, **columns(plan.misses)}
            for plan in comparison.plans
        ],
        "demands": [{"change_pct": pct, **columns(demands[pct])} for pct in sorted(demands)],
    }
