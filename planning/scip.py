"""Runs SCIP on a `LinearProgramme`, under a solve's clock and stop button.

It uses OR-Tools' older interface. With SCIP 10, MathOpt's interrupter prints an error and does
nothing.
"""

import math
import threading
from collections.abc import Mapping
from typing import Any

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from planning.arrays import Floats
from planning.limits import ABANDONED, Ended, Watch
from planning.linear import LinearProgramme, Outcome

# Stands in for seconds when a solve must repeat exactly.
REPEATABLE_NODES = 200
SCIP_INFINITY = 1e19
POLL_SECONDS, GRACE_POLLS = 0.05, 14


def solve_whole(
    programme: LinearProgramme,
    watch: Watch,
    seconds: float = math.inf,
    *,
    start: Floats | None = None,
    settings: Mapping[str, bool | float | str] | None = None,
    ended: Ended = lambda: False,
) -> Outcome:
    """`settings` go by SCIP's own names. In `start`, SCIP fills in any value that is NaN."""
    deadline = watch.elapsed + seconds
    model = programme.legacy_proto()
    if start is not None:
        known = np.flatnonzero(~np.isnan(start))
        model.solution_hint.var_index.extend(known.tolist())
        model.solution_hint.var_value.extend(start[known].tolist())
    solver = pywraplp.Solver.CreateSolver("SCIP")
    if problem := solver.LoadModelFromProto(model):
        raise ValueError(problem)

    chosen = {"misc/catchctrlc": False, "randomization/randomseedshift": watch.limits.seed % 2**31}
    if watch.repeatable:
        chosen["limits/totalnodes"] = REPEATABLE_NODES
    else:
        solver.SetTimeLimit(max(1, int(1000 * min(deadline - watch.elapsed, watch.remaining))))
    lines = [f"{name} = {value}" for name, value in {**chosen, **(settings or {})}.items()]
    if not solver.SetSolverSpecificParametersAsString("\n".join(lines)):
        raise ValueError(lines)
    to_the_end = pywraplp.MPSolverParameters()
    to_the_end.SetDoubleParam(to_the_end.RELATIVE_MIP_GAP, 0.0)
    status = _run(solver, to_the_end, lambda: watch.expired or ended())

    if status == solver.INFEASIBLE:
        return Outcome(None, math.inf, math.inf, is_proved=True)
    if status not in (solver.OPTIMAL, solver.FEASIBLE):
        return Outcome(None, math.inf, -math.inf, is_proved=False)
    response = linear_solver_pb2.MPSolutionResponse()
    solver.FillSolutionResponseProto(response)
    bound = response.best_objective_bound
    return Outcome(
        np.array(response.variable_value),
        response.objective_value,
        bound if bound > -SCIP_INFINITY else -math.inf,
        is_proved=status == solver.OPTIMAL,
    )


def _run(solver: Any, parameters: Any, ended: Ended) -> int | None:
    """SCIP hears of a stop only between relaxations, so in a long one it is left to end alone."""
    statuses: list[int] = []
    thread = threading.Thread(target=lambda: statuses.append(solver.Solve(parameters)), daemon=True)
    thread.start()
    polls_left = GRACE_POLLS
    while thread.is_alive() and polls_left:
        thread.join(POLL_SECONDS)
        if ended():
            solver.InterruptSolve()
            polls_left -= 1
    if not statuses:
        thread.name = ABANDONED
    return next(iter(statuses), None)
