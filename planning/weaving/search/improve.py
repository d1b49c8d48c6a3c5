"""The search as a whole: one goal after another, each with its share of the effort."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from planning.jit import Records
from planning.limits import CHAINS, Watch
from planning.weaving.search.anneal import COST, FINISH, LATE_DAYS, STYLE_CHANGES
from planning.weaving.search.chain import Chain
from planning.weaving.search.pack import Packing
from planning.weaving.search.pursuit import IsLeast, Pursuit

TIE_BREAK_SHARE = 0.015
# Effort that a proved goal leaves goes to the next, but not all: a proof should end a run early.
MOST_INHERITED = {COST: 0.0, LATE_DAYS: 1.0, STYLE_CHANGES: 0.3, FINISH: 0.05}


class Search:
    def __init__(self, packing: Packing, watch: Watch, on_cost: Callable[[float], None]) -> None:
        """`on_cost` hears each lower cost."""
        self._lowest = math.inf
        self._packing = packing
        self._watch = watch
        self._on_cost = on_cost
        self._chains = [Chain(packing, watch.limits.seed, stream) for stream in range(CHAINS)]

    def improve(self, sequence: Records, share: float, is_least: IsLeast) -> Records:
        for chain in self._chains:
            chain.restart(sequence)
        unspent = 0.0
        with ThreadPoolExecutor(CHAINS) as threads:
            for goal, own in self._goal_shares().items():
                pursuit = Pursuit(
                    goal, self._packing, self._chains, threads, self._watch, is_least, self._note
                )
                inherited = min(unspent, MOST_INHERITED[goal])
                effort = share * (own + inherited)
                if own > TIE_BREAK_SHARE:
                    used = pursuit.in_depth(effort)
                else:
                    used = pursuit.until_it_stalls(effort)
                unspent += own - used * (own + inherited)
        return self.best_sequence()

    def best_sequence(self) -> Records:
        return min(self._chains, key=lambda chain: chain.best).best_sequence()

    def _note(self, cost: float) -> None:
        if cost < self._lowest:
            self._lowest = cost
            self._on_cost(cost)

    def _goal_shares(self) -> dict[int, float]:
        """Most of the effort goes to the first goal on which plans differ."""
        orders = [job.order for job in self._packing.jobs]
        unpriced = sum(order.late_cost_per_day == 0 for order in orders) / len(orders)
        has_cost = (
            unpriced < 1
            or self._packing.problem.rules.style_change_cost > 0
            or any(order.cutoff_loss > 0 for order in orders)
        )
        spare = 1 - 3 * TIE_BREAK_SHARE
        for_late_days = spare * (unpriced / 2 if has_cost else 1)
        return {
            COST: spare - for_late_days,
            LATE_DAYS: TIE_BREAK_SHARE + for_late_days,
            STYLE_CHANGES: TIE_BREAK_SHARE,
            FINISH: TIE_BREAK_SHARE,
        }
