"""Large linear and mixed-integer programmes, built from arrays."""

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
from ortools.linear_solver import linear_solver_pb2
from ortools.math_opt import model_pb2

from planning.arrays import Floats, Indices


@dataclass(frozen=True)
class Outcome:
    values: Floats | None  # None if nothing feasible was found
    cost: float
    bound: float  # plus infinity proves that nothing is feasible
    is_proved: bool  # that the cost is the least, or that nothing is feasible
    duals: Floats | None = None  # what the cost gains as each row's limit rises


class LinearProgramme:
    """Minimise a cost. `planning.glop` and `planning.scip` solve it.

    MathOpt's own modelling calls take microseconds for each term; these take whole arrays.
    """

    def __init__(self) -> None:
        self.offset = 0.0  # added to the cost
        self._variables = [np.zeros((4, 0))]  # cost, lowest, highest, whole
        self._rows = [np.zeros((2, 0))]  # lowest, highest
        self._terms = [np.zeros((3, 0))]  # row, variable, factor
        self.variable_count = self.row_count = 0

    def variables(
        self,
        costs: npt.ArrayLike,
        lowest: npt.ArrayLike = 0.0,
        highest: npt.ArrayLike = np.inf,
        whole: npt.ArrayLike = False,
    ) -> Indices:
        """Here and below, the arguments are broadcast together."""
        added, shape = _stacked(costs, lowest, highest, whole)
        self._variables.append(added)
        self.variable_count += added.shape[1]
        return np.arange(self.variable_count - added.shape[1], self.variable_count).reshape(shape)

    def rows(self, lowest: npt.ArrayLike = -np.inf, highest: npt.ArrayLike = np.inf) -> Indices:
        added, shape = _stacked(lowest, highest)
        self._rows.append(added)
        self.row_count += added.shape[1]
        return np.arange(self.row_count - added.shape[1], self.row_count).reshape(shape)

    def add_terms(
        self, rows: npt.ArrayLike, variables: npt.ArrayLike, factors: npt.ArrayLike
    ) -> None:
        """Terms of one variable in one row add up."""
        self._terms.append(_stacked(rows, variables, factors)[0])

    def set_costs(self, variables: npt.ArrayLike, costs: npt.ArrayLike) -> None:
        _joined(self._variables)[0, np.asarray(variables, np.int64)] = costs

    def set_bounds(
        self, variables: npt.ArrayLike, lowest: npt.ArrayLike, highest: npt.ArrayLike
    ) -> None:
        all_variables, chosen = _joined(self._variables), np.asarray(variables, np.int64)
        all_variables[1, chosen], all_variables[2, chosen] = lowest, highest

    def proto(self) -> model_pb2.ModelProto:
        """For MathOpt, with whole numbers left free."""
        proto = model_pb2.ModelProto()
        costs, lowest, highest, _whole = _joined(self._variables)
        proto.variables.ids.extend(range(self.variable_count))
        proto.variables.lower_bounds.extend(lowest.tolist())
        proto.variables.upper_bounds.extend(highest.tolist())
        proto.variables.integers.extend([False] * self.variable_count)
        proto.objective.offset = self.offset
        proto.objective.linear_coefficients.ids.extend(np.flatnonzero(costs).tolist())
        proto.objective.linear_coefficients.values.extend(costs[costs != 0].tolist())
        lowest, highest = _joined(self._rows)
        proto.linear_constraints.ids.extend(range(self.row_count))
        proto.linear_constraints.lower_bounds.extend(lowest.tolist())
        proto.linear_constraints.upper_bounds.extend(highest.tolist())
        rows, variables, factors = self._matrix()
        proto.linear_constraint_matrix.row_ids.extend(rows.tolist())
        proto.linear_constraint_matrix.column_ids.extend(variables.tolist())
        proto.linear_constraint_matrix.coefficients.extend(factors.tolist())
        return proto

    def legacy_proto(self) -> linear_solver_pb2.MPModelProto:
        """For OR-Tools' older interface."""
        proto = linear_solver_pb2.MPModelProto(objective_offset=self.offset)
        for cost, lowest, highest, whole in _joined(self._variables).T.tolist():
            proto.variable.add(
                objective_coefficient=cost,
                lower_bound=lowest,
                upper_bound=highest,
                is_integer=bool(whole),
            )
        rows, variables, factors = self._matrix()
        starts = np.searchsorted(rows, np.arange(self.row_count + 1)).tolist()
        for row, (lowest, highest) in enumerate(_joined(self._rows).T.tolist()):
            terms = slice(starts[row], starts[row + 1])
            proto.constraint.add(
                lower_bound=lowest,
                upper_bound=highest,
                var_index=variables[terms].tolist(),
                coefficient=factors[terms].tolist(),
            )
        return proto

    def _matrix(self) -> tuple[Indices, Indices, Floats]:
        """Row by row, with no repeats and no zeros, as MathOpt demands."""
        rows, variables, factors = _joined(self._terms)
        width = max(1, self.variable_count)
        places = rows.astype(np.int64) * width + variables.astype(np.int64)
        distinct, which = np.unique(places, return_inverse=True)
        sums = np.bincount(which, factors, len(distinct)).astype(np.float64)
        kept = sums != 0
        return distinct[kept] // width, distinct[kept] % width, sums[kept]


def _stacked(*arrays: npt.ArrayLike) -> tuple[Floats, tuple[int, ...]]:
    parts = np.broadcast_arrays(*(np.asarray(array, np.float64) for array in arrays))
    return np.stack([part.ravel() for part in parts]), parts[0].shape


def _joined(blocks: list[Floats]) -> Floats:
    if len(blocks) > 1:
        blocks[:] = [np.concatenate(blocks, axis=1)]
    return blocks[0]
