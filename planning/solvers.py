"""Runs GLOP and SCIP on a `LinearProgramme`, under a solve's clock and stop button.

It talks to MathOpt in protocol buffers, since its Python model makes an object for each variable.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, TypeAlias

import numpy as np
from ortools.math_opt import callback_pb2, model_parameters_pb2, parameters_pb2, result_pb2
from ortools.math_opt.core.python import solver as core
from ortools.math_opt.solution_pb2 import SOLUTION_STATUS_FEASIBLE
from ortools.util.python.solve_interrupter import SolveInterrupter

from planning.arrays import Floats
from planning.limits import Watch, interrupting
from planning.linear import LinearProgramme

Parameters: TypeAlias = parameters_pb2.SolveParametersProto
ScipSettings = Mapping[str, bool | int | float | str]  # by SCIP's own names
# Stands in for seconds when a solve must repeat exactly.
REPEATABLE_NODES = 2000


@dataclass(frozen=True)
class Outcome:
    values: Floats | None  # None if nothing feasible was found
    cost: float
    bound: float  # plus infinity proves that nothing is feasible
    is_proved: bool  # that the cost is the least, or that nothing is feasible
    duals: Floats | None = None  # what the cost gains as each row's limit rises


def solve_linear(
    programme: LinearProgramme,
    watch: Watch | None = None,
    seconds: float = math.inf,
    parameters: Parameters | None = None,
    ended: Callable[[], bool] = lambda: False,
) -> Outcome:
    """With GLOP, leaving whole numbers free. With no watch it runs to the end."""
    parameters = _limited(parameters or Parameters(), watch, seconds)
    model_parameters = model_parameters_pb2.ModelSolveParametersProto()
    model_parameters.reduced_costs_filter.filter_by_ids = True
    call = _Call(programme, parameters_pb2.SOLVER_TYPE_GLOP, parameters, model_parameters)
    return call.run(watch, ended)


def solve_whole(
    programme: LinearProgramme,
    watch: Watch | None,
    seconds: float = math.inf,
    *,
    start: Floats | None = None,
    on_found: Callable[[Floats], None] | None = None,
    settings: ScipSettings | None = None,
    parameters: Parameters | None = None,
    ended: Callable[[], bool] = lambda: False,
) -> Outcome:
    """With SCIP. In `start`, a value that is NaN is left for SCIP to fill in.

    Only its time limit ends it: `planning.scip` has the way that heeds Stop.
    """
    parameters = _limited(parameters or Parameters(), watch, seconds)
    if watch:
        parameters.random_seed = watch.limits.seed % 2**31
    if watch and watch.repeatable and not parameters.HasField("node_limit"):
        parameters.node_limit = REPEATABLE_NODES
    for name, value in {"misc/catchctrlc": False, **(settings or {})}.items():
        kind = {bool: "bool", int: "int", float: "real", str: "char"}[type(value)]
        getattr(parameters.gscip, f"{kind}_params")[name] = value
    parameters.solution_pool_size = 1
    model_parameters = model_parameters_pb2.ModelSolveParametersProto()
    if start is not None:
        hint, known = model_parameters.solution_hints.add(), ~np.isnan(start)
        hint.variable_values.ids.extend(np.flatnonzero(known).tolist())
        hint.variable_values.values.extend(start[known].tolist())
    call = _Call(programme, parameters_pb2.SOLVER_TYPE_GSCIP, parameters, model_parameters)
    return call.run(watch, ended, on_found)


def _limited(given: Parameters, watch: Watch | None, seconds: float) -> Parameters:
    parameters = Parameters()
    parameters.CopyFrom(given)
    if watch:
        seconds = math.inf if watch.repeatable else min(seconds, watch.remaining)
    if math.isfinite(seconds):
        parameters.time_limit.FromTimedelta(timedelta(seconds=max(0.0, seconds)))
    return parameters


@dataclass(frozen=True)
class _Call:
    programme: LinearProgramme
    solver: Any
    parameters: Parameters
    model_parameters: model_parameters_pb2.ModelSolveParametersProto

    def run(
        self,
        watch: Watch | None,
        ended: Callable[[], bool],
        on_found: Callable[[Floats], None] | None = None,
    ) -> Outcome:
        events, interrupter = callback_pb2.CallbackRegistrationProto(), SolveInterrupter()
        failures: list[Exception] = []

        def hand_over(event: callback_pb2.CallbackDataProto) -> callback_pb2.CallbackResultProto:
            assert on_found
            try:
                on_found(_dense(event.primal_solution_vector, self.programme.variable_count))
            except Exception as error:  # it must not unwind through SCIP
                failures.append(error)
                interrupter.interrupt()
            return callback_pb2.CallbackResultProto()

        if on_found:
            events.request_registration.append(callback_pb2.CALLBACK_EVENT_MIP_SOLUTION)
        with interrupting(lambda: ended() or bool(watch and watch.expired), interrupter.interrupt):
            result = core.solve(
                self.programme.proto(relaxed=self.solver == parameters_pb2.SOLVER_TYPE_GLOP),
                self.solver,
                parameters_pb2.SolverInitializerProto(),
                self.parameters,
                self.model_parameters,
                None,
                events,
                hand_over if on_found else None,
                interrupter.pybind_interrupter,
            )
        if failures:
            raise failures[0]
        return self._outcome(result)

    def _outcome(self, result: result_pb2.SolveResultProto) -> Outcome:
        reason, bound = result.termination.reason, result.termination.objective_bounds.dual_bound
        if reason == result_pb2.TERMINATION_REASON_INFEASIBLE:
            return Outcome(None, math.inf, math.inf, is_proved=True)
        best = next(iter(result.solutions), None)
        if best is None or best.primal_solution.feasibility_status != SOLUTION_STATUS_FEASIBLE:
            return Outcome(None, math.inf, bound, is_proved=False)
        is_proved = reason == result_pb2.TERMINATION_REASON_OPTIMAL
        values = _dense(best.primal_solution.variable_values, self.programme.variable_count)
        duals = None
        if is_proved and best.HasField("dual_solution"):
            duals = _dense(best.dual_solution.dual_values, self.programme.row_count)
        return Outcome(values, best.primal_solution.objective_value, bound, is_proved, duals)


def _dense(vector: Any, count: int) -> Floats:
    values = np.zeros(count)
    values[np.array(vector.ids, np.int64)] = vector.values
    return values
