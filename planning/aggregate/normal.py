"""Solves the normal equations A Θ Aᵀ y = r of the aggregate model by their shape.

A product's rows touch only its own stock, so they are eliminated first, all products at once. That
leaves one dense system with a row for each centre and period, however many products there are.

A product's periods form a ladder of resistors: each period is earthed through what is made in it,
and joined to the next through its stock. Adding conductances in series and in parallel needs no
subtraction, which keeps the result accurate when Θ spans twenty orders of magnitude.
"""

from itertools import pairwise

import numpy as np

from planning.arrays import Floats, Indices

# Rows come to repeat each other as goals are settled. A share of each diagonal entry is added to
# it, which keeps the system solvable and its rounding small.
LEAK, LEAST_LEAK = 1e-14, 1e-12
BLOCK = 100


class NormalEquations:
    """Θ comes in three parts, each with periods across; rows are products', then centres'."""

    def __init__(
        self, product_of: Indices, hours: Floats, made: Floats, carried: Floats, slack: Floats
    ) -> None:
        products, periods = carried.shape
        earth = np.zeros((products, periods))
        np.add.at(earth, product_of, made)
        share = made / np.where(earth > 0, earth, 1)[product_of]
        # The hours of a product's average route, by period, product and centre.
        self._usual = np.zeros((periods, products, hours.shape[1]))
        for routes in _rounds(product_of):
            self._usual[:, product_of[routes]] += share[routes].T[:, :, None] * hours[routes]
        self._earth = earth
        leak = LEAK * (earth + carried + np.roll(carried, 1, axis=1)) + LEAST_LEAK
        self._inverse, beside = _ladders(earth + leak, carried)
        slack = slack + LEAK * ((hours**2).T @ made) + LEAST_LEAK

        centres = hours.shape[1]
        system = np.zeros((periods, centres, periods, centres))
        for period, usual in enumerate(self._usual):
            own = earth[:, period] * self._inverse[:, period, period]
            spread = hours - usual[product_of]
            system[period, :, period] = (
                spread.T @ (made[:, period, None] * spread)
                + usual.T @ ((own * (beside + leak)[:, period])[:, None] * usual)
                + np.diag(slack[:, period])
            )
            for earlier in range(period):
                link = earth[:, period] * self._inverse[:, period, earlier] * earth[:, earlier]
                if link.any():
                    system[period, :, earlier] = -(usual.T * link) @ self._usual[earlier]
        # Periods with no stock between them are systems of their own.
        ends = [*np.flatnonzero(~carried[:, :-1].any(axis=0)) + 1, periods]
        whole = system.reshape(periods * centres, -1)
        spans = [slice(a * centres, b * centres) for a, b in pairwise([0, *ends])]
        self._spans = [(span, _Cholesky(whole[span, span])) for span in spans]

    def __call__(self, totals: Floats) -> Floats:
        periods, _products, centres = self._usual.shape
        of_products = totals[: self._earth.size].reshape(-1, periods)
        of_centres = totals[self._earth.size :].reshape(centres, periods).T
        passed_on = (self._earth * self._through_ladders(of_products)).T[:, None]
        left = (of_centres - (passed_on @ self._usual)[:, 0]).ravel()
        worth = np.concatenate([factor.solve(left[span]) for span, factor in self._spans])
        worth = worth.reshape(periods, centres)
        passed_back = self._earth * (self._usual @ worth[:, :, None])[:, :, 0].T
        return np.append(self._through_ladders(of_products - passed_back), worth.T)

    def _through_ladders(self, totals: Floats) -> Floats:
        return (self._inverse @ totals[:, :, None])[:, :, 0]


def _rounds(product_of: Indices) -> list[Indices]:
    """Every product's first route, then every second one, and so on."""
    rounds, left = [], np.arange(len(product_of))
    while len(left):
        firsts = np.unique(product_of[left], return_index=True)[1]
        rounds.append(left[firsts])
        left = np.delete(left, firsts)
    return rounds


def _ladders(earth: Floats, links: Floats) -> tuple[Floats, Floats]:
    """Each ladder's inverse, and the conductance that each rung sees to its two sides."""
    products, periods = earth.shape
    before, after = np.zeros_like(earth), links.copy()
    passed = np.zeros_like(earth)  # the share of a rung's voltage that reaches the next
    for period in range(1, periods):
        behind, link = earth[:, period - 1] + before[:, period - 1], links[:, period - 1]
        before[:, period] = link * behind / (link + behind)
    for period in reversed(range(periods - 1)):
        ahead, link = earth[:, period + 1] + after[:, period + 1], links[:, period]
        passed[:, period] = link / (link + ahead)
        after[:, period] = passed[:, period] * ahead
    inverse = np.zeros((products, periods, periods))
    diagonal = 1 / (earth + before + after)
    for period in range(periods):
        row = inverse[:, period - 1, :period] * passed[:, period - 1, None]
        inverse[:, period, :period] = inverse[:, :period, period] = row
        inverse[:, period, period] = diagonal[:, period]
    return inverse, before + after


class _Cholesky:
    """Of a matrix given by its lower triangle. NumPy has no triangular solver of its own."""

    def __init__(self, matrix: Floats) -> None:
        diagonal = matrix.diagonal().copy()
        for padding in (1e-14, 1e-11, 1e-8):
            np.fill_diagonal(matrix, diagonal * (1 + padding))
            try:
                self._lower = np.linalg.cholesky(matrix)
                break
            except np.linalg.LinAlgError:
                continue
        else:
            raise ArithmeticError("the normal equations are singular")
        self._blocks = [slice(first, first + BLOCK) for first in range(0, len(matrix), BLOCK)]
        self._inverses = [np.linalg.inv(self._lower[block, block]) for block in self._blocks]

    def solve(self, totals: Floats) -> Floats:
        values, steps = totals.copy(), list(zip(self._blocks, self._inverses, strict=True))
        for block, inverse in steps:
            known = self._lower[block, : block.start] @ values[: block.start]
            values[block] = inverse @ (values[block] - known)
        for block, inverse in reversed(steps):
            values[block] = inverse.T @ values[block]
            values[: block.start] -= values[block] @ self._lower[block, : block.start]
        return values
