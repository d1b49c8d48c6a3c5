"""Large linear programmes, built from arrays and solved with GLOP."""

from datetime import timedelta

import numpy as np
import numpy.typing as npt
from ortools.math_opt import model_pb2
from ortools.math_opt.python import mathopt
from ortools.util.python.solve_interrupter import SolveInterrupter

Indices = npt.NDArray[np.int64]


class LinearProgramme:
    """Minimise a cost over variables that are zero or more.

    MathOpt's own modelling calls take microseconds for each term; these take whole arrays.
    """

    def __init__(self) -> None:
        self._costs: list[float] = []
        self._lowest: list[float] = []
        self._highest: list[float] = []
        self._terms: list[npt.NDArray[np.float64]] = []

    def variables(self, costs: npt.ArrayLike) -> Indices:
        first = len(self._costs)
        self._costs += np.ravel(costs).tolist()
        return np.arange(first, len(self._costs)).reshape(np.shape(costs))

    def rows(self, lowest: npt.ArrayLike = -np.inf, highest: npt.ArrayLike = np.inf) -> Indices:
        lows, highs = np.broadcast_arrays(lowest, highest)
        first = len(self._lowest)
        self._lowest += lows.ravel().tolist()
        self._highest += highs.ravel().tolist()
        return np.arange(first, len(self._lowest)).reshape(lows.shape)

    def add_terms(self, rows: Indices, variables: Indices, factors: npt.ArrayLike) -> None:
        """The three are broadcast together. A variable may stand in a row only once."""
        terms = np.broadcast_arrays(rows, variables, np.asarray(factors, np.float64))
        self._terms.append(np.stack([part.ravel() for part in terms]))

    def minimum(self, seconds: float | None, interrupter: SolveInterrupter) -> float | None:
        """The least cost, or None if it was not proved in time."""
        time_limit = None if seconds is None else timedelta(seconds=seconds)
        nothing = mathopt.SparseVectorFilter(filtered_items=())
        result = mathopt.solve(
            mathopt.Model.from_model_proto(self._proto()),
            mathopt.SolverType.GLOP,
            params=mathopt.SolveParameters(time_limit=time_limit),
            model_params=mathopt.ModelSolveParameters(
                variable_values_filter=nothing,
                dual_values_filter=nothing,
                reduced_costs_filter=nothing,
            ),
            interrupter=interrupter,
        )
        if result.termination.reason != mathopt.TerminationReason.OPTIMAL:
            return None
        return float(result.objective_value())

    def _proto(self) -> model_pb2.ModelProto:
        proto = model_pb2.ModelProto()
        count = len(self._costs)
        proto.variables.ids.extend(range(count))
        proto.variables.lower_bounds.extend([0.0] * count)
        proto.variables.upper_bounds.extend([np.inf] * count)
        proto.variables.integers.extend([False] * count)
        proto.objective.linear_coefficients.ids.extend(range(count))
        proto.objective.linear_coefficients.values.extend(self._costs)
        proto.linear_constraints.ids.extend(range(len(self._lowest)))
        proto.linear_constraints.lower_bounds.extend(self._lowest)
        proto.linear_constraints.upper_bounds.extend(self._highest)
        terms = np.concatenate(self._terms, axis=1)
        rows, variables, factors = terms[:, np.lexsort((terms[1], terms[0]))]
        matrix = proto.linear_constraint_matrix
        matrix.row_ids.extend(rows.astype(np.int64).tolist())
        matrix.column_ids.extend(variables.astype(np.int64).tolist())
        matrix.coefficients.extend(factors.tolist())
        return proto
