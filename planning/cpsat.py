"""Runs CP-SAT under a solve's clock and stop button."""

import math
from dataclasses import dataclass

from ortools.sat.python import cp_model

from planning.limits import Watch, interrupting
from planning.worktime import DAY

# CP-SAT's own measure of work, which stands in for seconds when a solve must repeat exactly.
REPEATABLE_EFFORT = 2.0
LARGEST_TERM = 2**52


def money_scale(worst_cost: float) -> float:
    """Whole units for a unit of money: a millionth of a day's rate a second, if the sums allow."""
    return DAY * 10.0 ** min(6, math.floor(math.log10(LARGEST_TERM / DAY / (1 + worst_cost))))


def whole_units(money: float, scale: float) -> int:
    """Rounded down, so that a model never overstates a cost."""
    return math.floor(money * scale * (1 + 1e-13))


@dataclass(frozen=True)
class Attempt:
    solver: cp_model.CpSolver
    found: bool
    proved: bool


def attempt(model: cp_model.CpModel, watch: Watch, seconds: float, gap: float = 0.0) -> Attempt:
    solver = cp_model.CpSolver()
    solver.parameters.random_seed = watch.limits.seed % 2**31
    solver.parameters.absolute_gap_limit = gap
    solver.parameters.catch_sigint_signal = False
    if watch.repeatable:
        solver.parameters.num_workers = 1
        solver.parameters.max_deterministic_time = REPEATABLE_EFFORT
    else:
        solver.parameters.num_workers = 2
        solver.parameters.max_time_in_seconds = max(0.0, min(seconds, watch.remaining))

    with interrupting(lambda: watch.expired, solver.stop_search):
        status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        raise ValueError(model.validate())
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Attempt(solver, found, proved=status == cp_model.OPTIMAL)
