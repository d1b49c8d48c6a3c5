"""Verifies that a simulated year loses no work and no material, and says how it went."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from planning.arrays import Floats
from planning.result import Violation, message
from planning.simulation.problem import (
    DAYS_A_MONTH,
    DT,
    HOURS,
    STEPS,
    STEPS_A_DAY,
    USUAL_BACKLOG_HOURS,
    Problem,
    ShockKind,
    Year,
)

TOLERANCE = 1e-9
HIGH = 2  # times the usual backlog


@dataclass(frozen=True)
class Outcome:
    """Days count from 1, and their levels are those at their end."""

    backlog: Floats  # by day
    peak_day: int
    high_days: int  # on which the backlog is over `HIGH` times its usual size
    settles_on: int | None  # from this day it is never high, for a month or more
    orders: int  # those that were finished or fell due
    late_orders: int
    rush_orders: int
    mean_lead_hours: float | None
    starved_hours: float  # in which the material set the pace
    labour_cost: float

    @property
    def peak(self) -> float:
        return float(self.backlog.max())

    @property
    def on_time_share(self) -> float:
        return 1 - self.late_orders / (self.orders or 1)


def check(problem: Problem, year: Year) -> tuple[Violation, ...]:
    size = max(1.0, year.backlog.max(), year.material.max(), DT * year.arrivals.sum())

    def follows(level: Floats, gain: Floats, loss: Floats) -> bool:
        expected = level[0] + DT * np.cumsum(gain - loss)
        return bool(np.abs(level[1:] - expected).max() <= TOLERANCE * size and level.min() >= 0)

    released = sum(
        fate.order.hours
        for fate in year.fates
        if fate.order.arrives < HOURS - problem.paperwork_hours
    )
    rules = {
        "backlog": follows(year.backlog, year.arrivals, year.rate),
        "in_process": follows(year.in_process, year.rate, year.finished),
        "material": follows(year.material, year.deliveries, year.rate),
        "staff": (year.rate <= problem.productivity * year.staff * (1 + TOLERANCE)).all(),
        "arrivals": abs(released - year.backlog[0] - DT * year.arrivals.sum()) <= TOLERANCE * size,
        "orders": all(abs(h - year.backlog[s]) <= TOLERANCE * size for s, h in year.queued.items()),
        "times": all(
            fate.started is not None and fate.order.arrives <= fate.started < fate.finished
            for fate in year.fates
            if fate.finished is not None
        ),
    }
    return tuple(
        Violation(rule, message("The simulation does not add up: %(rule)s.", rule=rule))
        for rule, holds in rules.items()
        if not holds
    )


def at_day_ends(level: Floats) -> Floats:
    return level[STEPS_A_DAY::STEPS_A_DAY]


def usual_backlog(problem: Problem) -> Floats:
    """By day. It grows with demand; a fall in demand does not make the old backlog high."""
    demand = problem.factors(ShockKind.DEMAND)[::STEPS_A_DAY]
    return problem.load * USUAL_BACKLOG_HOURS * np.maximum(1.0, demand)


def outcome_of(problem: Problem, year: Year) -> Outcome:
    backlog = at_day_ends(year.backlog)
    high = np.flatnonzero(backlog > HIGH * usual_backlog(problem)) + 1
    calm_from = int(high.max(initial=0)) + 1
    judged = [fate for fate in year.fates if fate.finished is not None or fate.is_late]
    leads = [f.finished - f.order.arrives for f in year.fates if f.finished is not None]
    is_starved = (year.rate * DT >= year.material[:-1]) & (year.backlog[:-1] > 0)
    return Outcome(
        backlog=backlog,
        peak_day=int(backlog.round(6).argmax()) + 1,
        high_days=len(high),
        settles_on=calm_from if calm_from + DAYS_A_MONTH <= len(backlog) + 1 else None,
        orders=len(judged),
        late_orders=sum(fate.is_late for fate in judged),
        rush_orders=sum(fate.rush_from is not None for fate in year.fates),
        mean_lead_hours=sum(leads) / len(leads) if leads else None,
        starved_hours=DT * int(is_starved.sum()),
        labour_cost=_labour_cost(problem, year),
    )


def _labour_cost(problem: Problem, year: Year) -> float:
    """Absent people are paid."""
    costs, ends = problem.costs, [*(decision.step for decision in year.decisions[1:]), STEPS]
    wages = sum(
        DT * (end - made.step) * (costs.wage * made.people + costs.overtime_wage * made.overtime)
        for made, end in zip(year.decisions, ends, strict=True)
    )
    changes = [after.people - before.people for before, after in pairwise(year.decisions)]
    return wages + sum(max(costs.hiring * change, -costs.layoff * change) for change in changes)
