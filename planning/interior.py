"""Mehrotra's interior-point method, for programmes whose owner can factorise them quickly.

It ends in the middle of the set of best solutions, so it tells which variables stand at a bound in
all of them.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planning.arrays import Flags, Floats
from planning.equations import Equations, Factoriser
from planning.limits import Ended

MOST_STEPS = 120
STEP_SHARE = 0.9995  # of the way to the nearest bound
DRAG = 1e-8  # keeps variables that no cost holds from running away
FEASIBLE = 1e-8
# Means of distance × price. The smaller, the smaller the costs that are told from none.
GOOD_ENOUGH, SHARP, STUCK = 1e-12, 1e-17, 1e-22
CORRECTIONS, MOST_REFINEMENTS = 2, 6


@dataclass(frozen=True)
class _Point:
    """Or a step. Each bound has its variable's distance from it, and a price."""

    distances: Floats  # from every lowest value, then from the finite highest ones
    prices: Floats
    duals: Floats

    def moved(self, step: "_Point", primal: float, dual: float) -> "_Point":
        return _Point(
            self.distances + primal * step.distances,
            self.prices + dual * step.prices,
            self.duals + dual * step.duals,
        )

    def room_for(self, step: "_Point") -> tuple[float, float]:
        """The shares of a step that keep the distances, and the prices, above zero."""
        primal = (-step.distances / self.distances).max()
        dual = (-step.prices / self.prices).max()
        return STEP_SHARE / max(primal, STEP_SHARE), STEP_SHARE / max(dual, STEP_SHARE)

    @property
    def products(self) -> Floats:
        return self.distances * self.prices


def minimise(
    equations: Equations, costs: Floats, factorise: Factoriser, ended: Ended
) -> tuple[Floats, Flags] | None:
    """The values, and which of them are held at a bound. None if it did not get there."""
    search = _Search(equations, costs / np.abs(costs[costs != 0]).mean(), factorise)
    found = None
    for _ in range(MOST_STEPS):
        if search.is_within(GOOD_ENOUGH):
            found = search.solution()
        elif found:  # rounding has taken over
            break
        if search.is_within(SHARP) or search.is_stuck or ended():
            break
        try:
            with np.errstate(over="raise", invalid="raise", divide="raise"):
                search.advance()
        except ArithmeticError:
            break
    return found


class _Search:
    def __init__(self, equations: Equations, costs: Floats, factorise: Factoriser) -> None:
        self._equations, self._costs, self._factorise = equations, costs, factorise
        self._count = len(costs)
        self._capped = np.flatnonzero(np.isfinite(equations.highest))
        self._widths = (equations.highest - equations.lowest)[self._capped]
        self._totals = equations.totals - equations.sums(equations.lowest)
        above = np.ones(self._count)
        above[self._capped] = self._widths / 2
        distances = np.r_[above, self._widths / 2]
        self._move_to(_Point(distances, 1 / distances, np.zeros(len(self._totals))))

    def _move_to(self, point: _Point) -> None:
        self._point = point
        self._row_gaps = self._totals - self._equations.sums(point.distances[: self._count])
        self._cost_gaps = (
            self._costs - self._equations.worths(point.duals) - self._folded(point.prices, -1)
        )

    def _folded(self, by_bound: Floats, sign: int) -> Floats:
        """By variable: the figure of its lowest bound, plus or minus that of its highest."""
        folded = by_bound[: self._count].copy()
        folded[self._capped] += sign * by_bound[self._count :]
        return folded

    def is_within(self, mean_product: float) -> bool:
        gap = max(np.abs(self._row_gaps).max(), np.abs(self._cost_gaps).max())
        return bool(gap <= FEASIBLE and self._point.products.mean() <= mean_product)

    @property
    def is_stuck(self) -> bool:
        return not STUCK < self._point.products.mean() < 1 / STUCK

    def solution(self) -> tuple[Floats, Flags]:
        point, given = self._point, self._equations
        is_tight = point.prices > point.distances
        is_lowest, highest = is_tight[: self._count], self._capped[is_tight[self._count :]]
        values = given.lowest + np.where(is_lowest, 0.0, point.distances[: self._count])
        values[highest] = given.highest[highest]
        is_held = is_lowest.copy()
        is_held[highest] = True
        return values, is_held

    def _closing_rows(
        self, moves: Floats, weights: Floats, solve: Callable[[Floats], Floats]
    ) -> tuple[Floats, Floats]:
        """Adds to the moves what closes the rows' gaps. `solve` is a little off, so it repeats."""
        duals, gaps = np.zeros_like(self._row_gaps), self._row_gaps - self._equations.sums(moves)
        enough = max(FEASIBLE, np.abs(self._row_gaps).max()) / 100
        for attempt in range(MOST_REFINEMENTS):
            more = solve(gaps)
            closer = moves + weights * self._equations.worths(more)
            left = self._row_gaps - self._equations.sums(closer)
            if attempt and np.abs(left).max() >= np.abs(gaps).max():
                break
            moves, duals, gaps = closer, duals + more, left
            if np.abs(gaps).max() <= enough:
                break
        return moves, duals

    def advance(self) -> None:
        point = self._point
        weights = 1 / (self._folded(point.prices / point.distances, 1) + DRAG)
        solve = self._factorise(weights)

        def step_for(change: Floats) -> _Point:
            """Newton's step that closes the gaps, and changes each product by so much."""
            pull = self._folded(change / point.distances, -1) - self._cost_gaps
            moves, duals = self._closing_rows(weights * pull, weights, solve)
            distances = np.r_[moves, -moves[self._capped]]
            return _Point(distances, (change - point.prices * distances) / point.distances, duals)

        bold, now = step_for(-point.products), point.products.mean()
        room = point.room_for(bold)
        aim = now * min(1.0, point.moved(bold, *room).products.mean() / now) ** 3
        # The bold step's error is worth correcting only as far as that step can be taken.
        change = aim - point.products - bold.products * min(1.0, 10 * min(room))
        step = step_for(change)
        # Gondzio's corrections: products that would stop a longer step are pulled into line.
        for _ in range(CORRECTIONS):
            room = point.room_for(step)
            if min(room) > 0.9:
                break
            further = point.moved(step, *(min(1.0, share + 0.25) for share in room)).products
            change = change + np.maximum(further.clip(aim / 10, aim * 10) - further, -10 * aim)
            corrected = step_for(change)
            if sum(point.room_for(corrected)) < sum(room) + 0.02:
                break
            step = corrected
        self._move_to(point.moved(step, *point.room_for(step)))
