"""Linear programmes with several costs, which are made least strictly one after another.

After each solve, every variable whose reduced cost is not zero is held where it is. What stays
free is exactly the set of best solutions, so no later cost can take anything from an earlier one,
and each programme is smaller than the last.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from planning import interior
from planning.arrays import Flags, Floats
from planning.equations import Equations, Factoriser
from planning.glop import solve_linear
from planning.limits import Ended

# A reduced cost is rounding noise below this share of its terms, or of the largest cost.
NOISE_IN_TERMS, NOISE_IN_COSTS = 1e-9, 1e-13
AT_BOUND = 1e-9
# With fewer free variables the simplex method is the quicker.
LARGE = 3000


Found = tuple[Floats, Flags] | None  # the best values, and which are held


class UnfinishedError(Exception):
    """The solve was ended, or could not reach its precision."""


@dataclass(frozen=True)
class Choice:
    """The solutions still in the running: those that agree with `values` where not `is_free`."""

    equations: Equations
    values: Floats  # one of them
    is_free: Flags
    factorise: Factoriser | None = None  # allows the interior-point method

    @classmethod
    def of(
        cls, equations: Equations, solution: Floats, factorise: Factoriser | None = None
    ) -> Self:
        return cls(equations, solution, equations.lowest < equations.highest, factorise)

    def narrowed(self, costs: Floats, ended: Ended = lambda: False) -> Self:
        """Those among them with the least cost."""
        costs, values = costs[self.is_free], self.values[self.is_free]
        left = self.equations.among(self.is_free, self.values)
        is_held = _pushed_to_bounds(left, values, costs)
        if (is_held != (costs != 0)).any():
            # Badly scaled figures can defeat either method, but seldom both.
            methods = [self._from_inside, _by_simplex]
            if len(costs) < LARGE:
                methods.reverse()
            tries = (method(left, costs, ended) for method in methods if not ended())
            if (found := next(filter(None, tries), None)) is None:
                raise UnfinishedError
            values, is_held = found
        all_values, is_free = self.values.copy(), self.is_free.copy()
        all_values[self.is_free], is_free[self.is_free] = values, ~is_held
        return replace(self, values=all_values, is_free=is_free)

    def _from_inside(self, left: Equations, costs: Floats, ended: Ended) -> Found:
        factorise = self.factorise
        if factorise is None:
            return None

        def factorise_free(weights: Floats) -> Callable[[Floats], Floats]:
            of_all = np.zeros(len(self.values))
            of_all[self.is_free] = weights
            return factorise(of_all)

        return interior.minimise(left, costs, factorise_free, ended)


def _by_simplex(equations: Equations, costs: Floats, ended: Ended) -> Found:
    costs = costs / np.abs(costs).max()
    outcome = solve_linear(equations.programme(costs), ended=ended)
    if outcome.values is None or outcome.duals is None:
        return None
    values = np.clip(outcome.values, equations.lowest, equations.highest)
    reduced = costs - equations.worths(outcome.duals)
    unsigned = replace(equations, factors=np.abs(equations.factors))
    size = np.abs(costs) + unsigned.worths(np.abs(outcome.duals))
    reduced[np.abs(reduced) <= NOISE_IN_TERMS * size + NOISE_IN_COSTS] = 0
    return values, _pushed_to_bounds(equations, values, reduced)


def _pushed_to_bounds(equations: Equations, values: Floats, costs: Floats) -> Flags:
    """Whether each variable has a cost, and stands at the bound towards which that pushes it."""
    at_lowest = values <= equations.lowest + AT_BOUND
    at_highest = values >= equations.highest - AT_BOUND
    return ((costs > 0) & at_lowest) | ((costs < 0) & at_highest)
