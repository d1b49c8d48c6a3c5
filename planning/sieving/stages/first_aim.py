"""The least cost or the least shortage. For the goal `days`: any plan with no shortage."""

import math
from concurrent.futures import ThreadPoolExecutor

from planning.arrays import Flags
from planning.limits import Watch
from planning.sieving import exact
from planning.sieving.model import is_linear
from planning.sieving.pacing import Stage
from planning.sieving.problem import Goal
from planning.sieving.search.improve import LONG_STEPS, QUICK_STEPS, Effort
from planning.sieving.search.prices import SURELY_SHORT, price_bound
from planning.sieving.stages.bench import Bench, meets

PRICE_ROUNDS = 3000


def meet_first_aim(bench: Bench, watch: Watch) -> float:
    """Returns a bound on it."""
    stage = _FirstAim(bench)
    stage.run(watch)
    return stage.floor


class _FirstAim:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._mill, self._aim = bench, bench.mill, bench.first_aim
        self.floor = 0.0

    def run(self, watch: Watch) -> None:
        if not self._is_settled():
            self._cool(QUICK_STEPS, 1, Stage(watch, 0.06))
        if not self._is_settled() and self._bench.is_provable:
            self._prove(Stage(watch, 0.97))
        elif not self._is_settled():
            self._price(watch)
        if not self._is_settled():
            self._cool(LONG_STEPS, math.inf, Stage(watch, 0.95))

    def _is_settled(self) -> bool:
        best = self._bench.best
        if self._bench.goal == Goal.DAYS:
            return self.floor > SURELY_SHORT or not best.shortage
        return meets(best.objective, self.floor)

    def _cool(self, steps: int, coolings: float, watch: Watch, chains: int = 2) -> None:
        bench, start = self._bench, self._bench.best.plan
        allowed = bench.candidates_with(start)
        effort = Effort(steps * allowed.sum(), coolings, chains, target=self.floor + 1e-7)
        plan = bench.search.improve(self._aim, allowed, start, effort, watch, bench.offer)
        bench.offer_polished(plan)

    def _price(self, watch: Watch) -> None:
        allowed = self._bench.candidates
        priced = price_bound(self._mill, self._aim, allowed, PRICE_ROUNDS, Stage(watch, 0.12))
        self.floor = max(self.floor, priced.bound)
        if is_linear(self._mill, [self._aim]) and not self._is_settled():
            self._share_among(priced.promising, Stage(watch, 0.5))

    def _share_among(self, promising: Flags, watch: Watch) -> None:
        """With no setups, the runs that the prices favour hold a plan at or near the best."""
        start = self._bench.best.plan
        found = exact.minimise(self._mill, promising, self._aim, [], watch, start)
        self._bench.offer_polished(found.plan)

    def _prove(self, stage: Stage) -> None:
        """The search goes on beside SCIP, which on a hard plant gives only the bound."""
        bench, mill, aim, beside = self._bench, self._mill, self._aim, Stage(stage, 0.98)

        def search() -> None:
            priced = price_bound(mill, aim, bench.candidates, PRICE_ROUNDS // 5, Stage(beside, 0.1))
            self.floor = max(self.floor, priced.bound)
            if not self._is_settled():
                self._cool(LONG_STEPS, math.inf, beside, chains=1)
            if self._is_settled():
                stage.end()

        with ThreadPoolExecutor(1) as thread:
            searching = None if stage.repeatable else thread.submit(search)
            try:
                found = self._ask_scip(stage)
            finally:
                beside.end()
            if searching:
                searching.result()
        bench.offer_polished(found.plan)
        self.floor = max(self.floor, found.bound)

    def _ask_scip(self, watch: Watch) -> exact.Finding:
        bench, start = self._bench, self._bench.best.plan
        if bench.goal == Goal.DAYS:
            return exact.find_on_time(self._mill, bench.candidates, watch)
        return exact.minimise(self._mill, bench.candidates, self._aim, [], watch, start)
