"""The upper level of control: people and material, from recent demand and the actual stock."""

import math
from collections.abc import Sequence
from dataclasses import replace

from planning.simulation.problem import (
    DT,
    HOURS_A_MONTH,
    USUAL_BACKLOG_HOURS,
    USUAL_MATERIAL_HOURS,
    Problem,
    Staffing,
)
from planning.staffing import problem as staffing
from planning.staffing import solve as staffing_solver

REMEMBERED_STEPS = round(3 * HOURS_A_MONTH / DT)
HOURS_AHEAD = 6 * HOURS_A_MONTH
MOST_PERIODS = 24


def opening_decision(problem: Problem) -> Staffing:
    people = problem.opening_people
    people = problem.load / problem.productivity if people is None else people
    return Staffing(0, problem.load, deliveries=problem.load, people=people, overtime=0.0)


def decide(
    problem: Problem, arrivals: Sequence[float], people: float, backlog: float, material: float
) -> Staffing:
    """`arrivals` are the rates so far. `material` includes deliveries that are held up."""
    recent = arrivals[-REMEMBERED_STEPS:]
    before_the_year = problem.load * (REMEMBERED_STEPS - len(recent))
    forecast = (sum(recent) + before_the_year) / REMEMBERED_STEPS

    # The programme's "month" is the time until the next decision.
    hours, costs = problem.staffing_steps * DT, problem.costs
    months = hours / HOURS_A_MONTH
    periods = min(MOST_PERIODS, max(2, math.ceil(HOURS_AHEAD / hours)))
    plan, _is_proved = staffing_solver.solve(
        staffing.Problem(
            months=(staffing.Month("", forecast * hours),) * periods,
            costs=replace(costs, holding=costs.holding * months, shortage=costs.shortage * months),
            labour_per_hour=1 / problem.productivity,
            hours_per_person=hours,
            opening_people=people,
            opening_stock=forecast * USUAL_BACKLOG_HOURS - backlog,
            must_clear=True,
        )
    )
    first = plan.months[0]
    ordered = max(0.0, first.material + forecast * USUAL_MATERIAL_HOURS - material)
    return Staffing(len(arrivals), forecast, ordered / hours, first.people, first.overtime / hours)
