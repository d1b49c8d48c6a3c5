"""Sensitivity of a linear programme with few rows, as a property of the problem, not of a basis.

The programme is: maximise gains · x, with matrix × x = totals and x between bounds.

Where it is degenerate, many sets of row prices prove the same plan best. What a change earns is
the least that any of them promises. It holds for as long as some plan agrees with those prices,
and in such a plan only the columns that break even can move, which makes that a tiny programme.
"""

import math
from dataclasses import dataclass

import numpy as np

from planning.arrays import Flags, Floats
from planning.maximiser import Maximiser

TOLERANCE = 1e-9


@dataclass(frozen=True)
class Programme:
    """Scaled, so that its entries, gains and values are about 1 at most."""

    matrix: Floats
    totals: Floats
    gains: Floats
    lower: Floats
    upper: Floats

    def maximiser(self) -> Maximiser:
        solver = Maximiser(self.matrix, (self.totals, self.totals), (self.lower, self.upper))
        solver.set_gains(self.gains)
        return solver


@dataclass(frozen=True)
class Slope:
    """The objective changes by `gain` for each unit of a change, for up to `reach` units.

    With no reach, the change cannot be made at all.
    """

    gain: float
    reach: float

    def scaled(self, money: float, unit: float) -> "Slope":
        return Slope(self.gain * money / unit, self.reach * unit)


IMPOSSIBLE = Slope(0.0, 0.0)


class Ranging:
    def __init__(self, programme: Programme, best: Floats, prices: Floats) -> None:
        """`best` is a best plan, and `prices` are row prices that prove it."""
        self._programme, self._best, self._prices = programme, best, prices
        self._may_rise = best < programme.upper - TOLERANCE
        self._may_fall = best > programme.lower + TOLERANCE
        self._proofs = self._prices_proving(np.ones(len(best), bool))
        ranges = np.array([self._price_range(self._proofs, row) for row in np.eye(len(prices))])
        self._is_settled = np.diff(ranges.reshape(-1, 2)).ravel() <= TOLERANCE

    def of_totals(self, direction: Floats) -> Slope:
        prices = self._dearest(-direction)
        if prices is None:
            return IMPOSSIBLE
        return Slope(_snapped(float(direction @ prices)), self._reach(prices, direction))

    def of_upper_bound(self, column: int, sign: int) -> Slope:
        if math.isinf(self._programme.upper[column]):
            return Slope(0.0, math.inf)
        return self._of_bound(column, sign, is_upper=True)

    def of_lower_bound(self, column: int, sign: int) -> Slope:
        return self._of_bound(column, sign, is_upper=False)

    def gain_range(self, column: int) -> tuple[float, float]:
        """Between which gains of a column the plan stays best."""
        entries = self._programme.matrix[:, column]
        may_rise, may_fall = self._may_rise[column], self._may_fall[column]
        if may_rise and may_fall:
            others = np.arange(len(self._best)) != column
            return self._price_range(self._prices_proving(others), entries)
        low = -self._greatest(-entries) if may_fall else -math.inf
        return low, self._greatest(entries) if may_rise else math.inf

    def _prices_proving(self, columns: Flags) -> Maximiser:
        """Prices at which no column that may rise gains, and none that may fall loses."""
        programme = self._programme
        low = np.where(self._may_rise, programme.gains, -np.inf)[columns]
        high = np.where(self._may_fall, programme.gains, np.inf)[columns]
        free = np.full(len(self._prices), np.inf)
        return Maximiser(programme.matrix.T[columns], (low, high), (-free, free))

    @staticmethod
    def _price_range(proofs: Maximiser, entries: Floats) -> tuple[float, float]:
        return -proofs.maximise(-entries), proofs.maximise(entries)

    def _dearest(self, entries: Floats) -> Floats | None:
        """The proving prices at which these entries cost most; None if there is no limit."""
        if self._is_settled[entries != 0].all():
            return self._prices
        return self._proofs.values() if math.isfinite(self._proofs.maximise(entries)) else None

    def _greatest(self, entries: Floats) -> float:
        prices = self._dearest(entries)
        return math.inf if prices is None else float(entries @ prices)

    def _of_bound(self, column: int, sign: int, is_upper: bool) -> Slope:
        programme = self._programme
        entries, lower, upper = programme.matrix[:, column], programme.lower, programme.upper
        is_widening = (sign > 0) == is_upper
        room = math.inf if is_widening else upper[column] - lower[column]
        if room <= 0:
            return IMPOSSIBLE
        is_held = not (self._may_rise if is_upper else self._may_fall)[column]
        prices = self._dearest(sign * entries) if is_held else self._prices
        if prices is None:
            return Slope(0.0, math.inf) if is_widening else IMPOSSIBLE

        surplus = _snapped(programme.gains[column] - entries @ prices)
        presses = surplus > 0 if is_upper else surplus < 0
        if not presses and (is_widening or surplus != 0):
            return Slope(0.0, room)
        nothing = np.zeros(len(entries))
        if presses:
            reach = self._reach(prices, -sign * entries)
            return Slope(sign * surplus, min(reach, room))
        # It breaks even, so the bound closes in for free while equally good plans give way.
        return Slope(0.0, min(room, self._reach(prices, nothing, (column, sign))))

    def _reach(
        self, prices: Floats, direction: Floats, yielding: tuple[int, int] | None = None
    ) -> float:
        """How far the totals can move, or a `yielding` column get from the bound that nears it."""
        programme, best = self._programme, self._best
        free = np.flatnonzero(np.abs(programme.gains - prices @ programme.matrix) <= TOLERANCE)
        matrix = np.column_stack([programme.matrix[:, free], -direction])
        lower = np.append(np.minimum(0, (programme.lower - best)[free]), 0.0)
        upper = np.append(np.maximum(0, (programme.upper - best)[free]), np.inf)
        zeros = np.zeros(len(direction))
        moves = Maximiser(matrix, (zeros, zeros), (lower, upper))
        if yielding is None:
            return moves.maximise(np.eye(1, len(lower), len(free))[0])
        column, sign = yielding
        bound = programme.lower[column] if sign > 0 else programme.upper[column]
        return float(abs(best[column] - bound)) + moves.maximise(
            sign * np.append(free == column, 0.0)
        )


def _snapped(value: float) -> float:
    return 0.0 if abs(value) <= TOLERANCE else float(value)
