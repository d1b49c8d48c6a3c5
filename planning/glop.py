"""Runs GLOP on a `LinearProgramme`, under a solve's clock and stop button.

It talks to MathOpt in protocol buffers, since its Python model makes an object for each variable.
"""

import math
from datetime import timedelta
from typing import Any, TypeAlias

import numpy as np
from ortools.math_opt import callback_pb2, model_parameters_pb2, parameters_pb2, result_pb2
from ortools.math_opt.core.python import solver as core
from ortools.math_opt.solution_pb2 import SOLUTION_STATUS_FEASIBLE
from ortools.util.python.solve_interrupter import SolveInterrupter
from pybind11_abseil.status import StatusCode, StatusNotOk

from planning.arrays import Floats
from planning.limits import Ended, Watch, interrupting
from planning.linear import LinearProgramme, Outcome

Parameters: TypeAlias = parameters_pb2.SolveParametersProto

# On badly scaled figures GLOP can cycle for ever. A sound solve needs a small part of these.
SPARE_PIVOTS, PIVOTS_PER_ROW_OR_VARIABLE = 1000, 100


def solve_linear(
    programme: LinearProgramme,
    watch: Watch | None = None,
    seconds: float = math.inf,
    parameters: Parameters | None = None,
    ended: Ended = lambda: False,
) -> Outcome:
    """Whole numbers are left free. With no watch it runs to the end."""
    limited = _limited(parameters or Parameters(), watch, seconds)
    size = programme.row_count + programme.variable_count
    limited.iteration_limit = SPARE_PIVOTS + PIVOTS_PER_ROW_OR_VARIABLE * size
    try:
        result = _run(programme, limited, lambda: ended() or bool(watch and watch.expired))
    except StatusNotOk as error:
        # MathOpt raises this where the figures defeat GLOP. Any other status is a faulty model.
        if error.status.code() != StatusCode.INTERNAL:
            raise
        return Outcome(None, math.inf, -math.inf, is_proved=False)
    return _outcome(programme, result)


def _run(
    programme: LinearProgramme, parameters: Parameters, ended: Ended
) -> result_pb2.SolveResultProto:
    model_parameters = model_parameters_pb2.ModelSolveParametersProto()
    model_parameters.reduced_costs_filter.filter_by_ids = True
    interrupter = SolveInterrupter()
    with interrupting(ended, interrupter.interrupt):
        return core.solve(
            programme.proto(),
            parameters_pb2.SOLVER_TYPE_GLOP,
            parameters_pb2.SolverInitializerProto(),
            parameters,
            model_parameters,
            None,
            callback_pb2.CallbackRegistrationProto(),
            None,
            interrupter.pybind_interrupter,
        )


def _limited(given: Parameters, watch: Watch | None, seconds: float) -> Parameters:
    parameters = Parameters()
    parameters.CopyFrom(given)
    if watch:
        seconds = math.inf if watch.repeatable else min(seconds, watch.remaining)
    if math.isfinite(seconds):
        parameters.time_limit.FromTimedelta(timedelta(seconds=max(0.0, seconds)))
    return parameters


def _outcome(programme: LinearProgramme, result: result_pb2.SolveResultProto) -> Outcome:
    reason, bound = result.termination.reason, result.termination.objective_bounds.dual_bound
    if reason == result_pb2.TERMINATION_REASON_INFEASIBLE:
        return Outcome(None, math.inf, math.inf, is_proved=True)
    best = next(iter(result.solutions), None)
    if best is None or best.primal_solution.feasibility_status != SOLUTION_STATUS_FEASIBLE:
        return Outcome(None, math.inf, bound, is_proved=False)
    is_proved = reason == result_pb2.TERMINATION_REASON_OPTIMAL
    values = _dense(best.primal_solution.variable_values, programme.variable_count)
    duals = None
    if is_proved and best.HasField("dual_solution"):
        duals = _dense(best.dual_solution.dual_values, programme.row_count)
    return Outcome(values, best.primal_solution.objective_value, bound, is_proved, duals)


def _dense(vector: Any, count: int) -> Floats:
    values = np.zeros(count)
    values[np.array(vector.ids, np.int64)] = vector.values
    return values
