"""Small linear programmes that are solved again and again, with GLOP."""

import math
from collections.abc import Sequence

import numpy as np
from ortools.linear_solver import pywraplp

from planning.arrays import Floats

Range = tuple[Sequence[float] | Floats, Sequence[float] | Floats]

# Without presolve, GLOP starts from its last basis, and tells unbounded from infeasible.
# Its last test of precision is absolute, so rounding alone fails it beside a very wide bound.
PARAMETERS = (
    "use_preprocessing:false primal_feasibility_tolerance:1e-10 dual_feasibility_tolerance:1e-11 "
    "change_status_to_imprecise:false"
)


class Maximiser:
    """Maximises gains · x, with x and matrix × x each between bounds. Scale them to about 1."""

    def __init__(self, matrix: Floats, row_range: Range, bounds: Range) -> None:
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString(PARAMETERS)
        self._variables = [solver.NumVar(low, high, "") for low, high in zip(*bounds, strict=True)]
        self._rows = [solver.Constraint(low, high) for low, high in zip(*row_range, strict=True)]
        for row, column in zip(*np.nonzero(matrix), strict=True):
            self._rows[row].SetCoefficient(self._variables[column], matrix[row, column])

    def set_row(self, row: int, low: float, high: float) -> None:
        self._rows[row].SetBounds(low, high)

    def set_gains(self, gains: Floats) -> None:
        objective = self._solver.Objective()
        objective.Clear()
        objective.SetMaximization()
        for column in np.flatnonzero(gains):
            objective.SetCoefficient(self._variables[column], gains[column])

    def solve(self) -> float:
        """The maximum: minus infinity if nothing is feasible, plus infinity if it has no limit."""
        status = self._solver.Solve()
        if status == pywraplp.Solver.OPTIMAL:
            return float(self._solver.Objective().Value())
        if status == pywraplp.Solver.INFEASIBLE:
            return -math.inf
        if status == pywraplp.Solver.UNBOUNDED:
            return math.inf
        raise ArithmeticError(f"GLOP ended with status {status}")

    def maximise(self, gains: Floats) -> float:
        self.set_gains(gains)
        return self.solve()

    def values(self) -> Floats:
        return np.array([variable.solution_value() for variable in self._variables])

    def duals(self) -> Floats:
        return np.array([row.dual_value() for row in self._rows])
