"""Bounds from a small part of a problem, for when the whole is too hard to prove."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planning.limits import Watch
from planning.linear import LinearProgramme
from planning.scip import solve_whole
from planning.sieving import exact
from planning.sieving.mill import Mill
from planning.sieving.problem import Goal, Mode, Problem


def first_days(problem: Problem, count: int) -> Problem:
    return replace(
        problem,
        days=problem.days[:count],
        orders=tuple(order for order in problem.orders if order.due < count),
        pins=tuple(pin for pin in problem.pins if pin.day < count),
    )


def openings(problem: Problem) -> Iterator[Problem]:
    """Longer and longer runs of first days, each ending on a due date, and short of the last."""
    dues = sorted({order.due for order in problem.orders if order.due < len(problem.days)})
    place = 0
    while place < len(dues) - 1:
        yield first_days(problem, dues[place] + 1)
        place += 1 + place // 3


def opening_floor(problem: Problem, watch: Watch) -> float:
    """A bound on shortage: the least that the first days alone must have.

    For the goal `days` it is infinite if they cannot be on time.
    """
    floor = 0.0
    for opening in openings(problem):
        mill = Mill(opening)
        aim, allowed = mill.shortage, mill.worth_running
        if watch.expired or floor == math.inf or not exact.is_provable(mill, allowed, aim):
            break
        if problem.goal == Goal.DAYS:
            floor = math.inf if exact.find_on_time(mill, allowed, watch).bound == math.inf else 0.0
        else:
            floor = max(floor, exact.minimise(mill, allowed, aim, [], watch).bound)
    return floor


def days_to_make_all(mill: Mill, watch: Watch) -> int:
    """No plan without shortage takes fewer, even with no due dates and no setups."""
    totals, is_whole = mill.needs[:, -1], mill.problem.mode == Mode.WHOLE_DAYS
    yields = mill.yields[mill.worth_running.any(axis=1)]
    if is_whole:
        yields = np.minimum(yields, totals)
    programme, (process, need) = LinearProgramme(), np.nonzero(yields)
    days = programme.variables(np.ones(len(yields)), whole=is_whole)
    programme.add_terms(programme.rows(lowest=totals)[need], days[process], yields[process, need])
    bound = solve_whole(programme, watch).bound
    return math.ceil(bound - 1e-4) if math.isfinite(bound) else 0
