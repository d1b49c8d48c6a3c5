"""A bound for a mill of any size, from a price on each need and day.

Whatever the prices, so long as none is above what a missing unit costs, no plan costs less than
all needs at those prices, less the most that each day could earn at them. The prices are then
moved, up where those best days leave a need short and down where they do not.
"""

import math
from dataclasses import dataclass

import numpy as np

from planning.arrays import Flags, Floats, Indices
from planning.jit import kernel
from planning.limits import Watch
from planning.sieving.mill import Aim, Mill
from planning.sieving.problem import Mode

FIRST_STEP, LAST_STEP = 0.1, 0.0005  # as shares of the highest price
MEMORY, SCALE_MEMORY = 0.9, 0.99
SURELY_SHORT = 1e-4  # a bound on shortage above this is no rounding error


@dataclass(frozen=True)
class Priced:
    bound: float
    promising: Flags  # by process and day: what earned most at some of the later prices


@kernel
def _earn(
    processes: Indices, needs: Indices, yields: Floats, caps: Floats, prices: Floats, out: Floats
) -> None:
    """By process and day: what a day's run earns on that day and all later ones."""
    for index in range(len(processes)):
        earned, cap, price = out[processes[index]], caps[needs[index]], prices[needs[index]]
        for day in range(len(earned)):
            earned[day] += min(yields[index], cap[day]) * price[day]
    for process in range(len(out)):
        for day in range(out.shape[1] - 2, -1, -1):
            out[process, day] += out[process, day + 1]


class _Market:
    def __init__(self, mill: Mill, aim: Aim, allowed: Flags) -> None:
        mode, places = mill.problem.mode, np.flatnonzero(allowed.any(axis=1))
        self._needs, self._offset = mill.needs, aim.offset
        yields, self._costs = mill.yields[places], aim.running[places]
        # Where setups carry over they are left out, which only makes the bound lower.
        if mode == Mode.SPLIT_DAYS:
            left = 1 - mill.setup_shares[places, None]
            yields, self._costs = yields * left, self._costs * left + aim.setup[places, None]
        self._costs = np.where(allowed[places], self._costs, np.inf)
        self._may_idle = ~mill.is_fixed | (mode == Mode.SEQUENCED)
        # A whole day counts for no more than the need. A share of one cannot be capped so.
        self._caps = mill.needs + (0.0 if mode == Mode.WHOLE_DAYS else np.inf)
        self._processes, self._yielded = map(np.ascontiguousarray, np.nonzero(yields))
        self._yields = yields[self._processes, self._yielded]
        self._places, self._count = places, len(places)

    def clear(self, prices: Floats) -> tuple[float, Floats, tuple[Indices, Indices]]:
        """The bound at these prices, what the best days leave short, and their processes."""
        days = np.arange(prices.shape[1])
        earned = np.zeros((self._count + 1, len(days)))  # the last row is the idle day
        _earn(self._processes, self._yielded, self._yields, self._caps, prices, earned)
        earned[:-1] -= self._costs
        earned[-1, ~self._may_idle] = -np.inf
        chosen = earned.argmax(axis=0)
        bound = self._offset + (prices * self._needs).sum() - earned[chosen, days].sum()

        distinct, which = np.unique(chosen, return_inverse=True)
        runs_so_far = (which == np.arange(len(distinct))[:, None]).cumsum(axis=1)
        entries = np.flatnonzero(np.isin(self._processes, distinct, kind="table"))
        needs = self._yielded[entries]
        made = np.minimum(self._yields[entries, None], self._caps[needs])
        made *= runs_so_far[np.searchsorted(distinct, self._processes[entries])]
        cells = (needs[:, None] * len(days) + days).ravel()
        supply = np.bincount(cells, made.ravel(), prices.size).reshape(prices.shape)
        busy = np.flatnonzero(chosen < self._count)
        return float(bound), self._needs - supply, (self._places[chosen[busy]], busy)


def price_bound(
    mill: Mill, aim: Aim, allowed: Flags, rounds: int, watch: Watch, enough: float = math.inf
) -> Priced:
    """It ends early once the bound is above `enough`."""
    market, highest = _Market(mill, aim, allowed), aim.short * (mill.needs > 0)
    # Needs that nothing yields are short for certain; the others start free.
    prices = highest * (allowed.any(axis=1) @ mill.yields == 0)[:, None]
    drift, scale = np.zeros(prices.shape), np.zeros(prices.shape)
    best, opened, seconds = -math.inf, watch.elapsed, watch.remaining
    times_chosen = np.zeros(allowed.shape)
    for done in range(rounds):
        bound, short, chosen = market.clear(prices)
        best = max(best, bound - 1e-11 * float((prices * mill.needs).sum()))
        if best > enough or watch.expired:
            break
        stage = max(done / rounds, (watch.elapsed - opened) / seconds)
        times_chosen[chosen] += stage > 0.5
        drift += (1 - MEMORY) * (short - drift)
        scale += max(1 - SCALE_MEMORY, 1 / (done + 1)) * (short**2 - scale)
        step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** stage
        prices = np.clip(prices + step * highest * drift / (np.sqrt(scale) + 1e-12), 0, highest)
    return Priced(best, times_chosen > 0.002 * times_chosen.sum(axis=0))
