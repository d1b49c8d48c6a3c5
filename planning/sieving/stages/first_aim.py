"""The least cost or the least shortage. For the goal `days`: any plan with no shortage."""

import math
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

from planning.arrays import Flags
from planning.limits import CHAINS, Stage, Watch
from planning.sieving import exact
from planning.sieving.floors import opening_floor
from planning.sieving.model import is_linear
from planning.sieving.problem import Goal, Mode
from planning.sieving.search.improve import LONG_STEPS, QUICK_STEPS, Effort
from planning.sieving.search.prices import SURELY_SHORT, price_bound
from planning.sieving.stages.bench import Bench, meets
from planning.sieving.stages.whole_days import plan_whole_days
from planning.sieving.stages.windows import replan_windows

PRICE_ROUNDS = 3000
LONG_WARMTH = 2.5  # a long cooling can afford to melt the choice of the largest runs
MILD_WARMTH = 0.1
# With setups on split days, mild coolings from the best plan gain more than further long ones.
# Each has its steps, its warmth, and the most that it takes of the time that is left.
ROUND_WITH_SETUPS = (
    (LONG_STEPS, 1.0, 0.6),
    (QUICK_STEPS, 0.25, 0.3),
    (QUICK_STEPS, MILD_WARMTH, 0.4),
    (QUICK_STEPS, 0.25, 0.6),
    (QUICK_STEPS, 0.05, 1.0),
)
# Many proofs in whole days end within these seconds, and sooner with the processor to themselves.
HEAD_START, HEAD_START_SHARE = 4, 0.4


def meet_first_aim(bench: Bench, watch: Watch) -> float:
    """Returns a bound on it."""
    stage = _FirstAim(bench)
    stage.run(watch)
    return stage.floor


class _FirstAim:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._mill, self._aim = bench, bench.mill, bench.first_aim
        self._floors = [0.0]  # two threads add to it
        # With these, a relaxation of the whole horizon sees almost no shortage.
        is_split = bench.problem.mode != Mode.WHOLE_DAYS
        self._has_split_setups = is_split and not is_linear(self._mill, [self._aim])

    @property
    def floor(self) -> float:
        return max(self._floors)

    def run(self, watch: Watch) -> None:
        if not self._is_settled() and self._has_split_setups:
            self._bench.offer_polished(plan_whole_days(self._bench.problem, Stage(watch, 0.06)))
            self._cool(QUICK_STEPS, Stage(watch, 0.06), warmth=MILD_WARMTH)
        if not self._is_settled():
            self._cool(QUICK_STEPS, Stage(watch, 0.12))
        if not self._is_settled() and self._has_telling_opening():
            self._floors.append(opening_floor(self._bench.problem, Stage(watch, 0.12)))
        if not self._is_settled() and self._bench.is_provable:
            self._prove(Stage(watch, 0.97))
        elif not self._is_settled():
            self._price(watch)
        if not self._is_settled():
            self._search_on(Stage(watch, 0.95), CHAINS)

    def _is_settled(self) -> bool:
        best = self._bench.best
        if self._bench.goal == Goal.DAYS:
            return self.floor > SURELY_SHORT or not best.shortage
        return meets(best.objective, self.floor)

    def _has_telling_opening(self) -> bool:
        goal = self._bench.goal
        is_telling = goal == Goal.DAYS or (goal == Goal.SHORTAGE and self._has_split_setups)
        return is_telling and not exact.is_small(self._mill)

    def _search_on(self, watch: Watch, chains: int) -> None:
        if not self._has_split_setups:
            warmth = LONG_WARMTH if self._bench.problem.mode == Mode.WHOLE_DAYS else 1.0
            self._cool(LONG_STEPS, watch, math.inf, chains, warmth)
            return
        # A small plant has soon shown its best, and its proof can use the processor.
        has_end = watch.repeatable or exact.is_small(self._mill)
        for steps, warmth, share in 2 * ROUND_WITH_SETUPS if has_end else cycle(ROUND_WITH_SETUPS):
            if watch.expired or self._is_settled():
                return
            self._cool(steps, Stage(watch, share), 1, chains, warmth)

    def _cool(
        self, steps: int, watch: Watch, coolings: float = 1, chains: int = CHAINS, warmth: float = 1
    ) -> None:
        bench, start = self._bench, self._bench.best.plan
        allowed = bench.candidates_with(start)
        effort = Effort(steps * allowed.sum(), coolings, chains, warmth, self.floor + 1e-7)
        plan = bench.search.improve(self._aim, allowed, start, effort, watch, bench.offer)
        bench.offer_polished(plan)

    def _price(self, watch: Watch) -> None:
        allowed = self._bench.candidates
        priced = price_bound(self._mill, self._aim, allowed, PRICE_ROUNDS, Stage(watch, 0.12))
        self._floors.append(priced.bound)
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
            if bench.problem.mode == Mode.WHOLE_DAYS and bench.goal != Goal.DAYS:
                beside.wait(min(HEAD_START, HEAD_START_SHARE * beside.remaining))
            priced = price_bound(mill, aim, bench.candidates, PRICE_ROUNDS // 5, Stage(beside, 0.1))
            self._floors.append(priced.bound)
            if not self._is_settled():
                self._search_on(beside, chains=1)
            if self._is_settled():
                stage.end()

        with ThreadPoolExecutor(1) as thread:
            searching = None if stage.repeatable else thread.submit(search)
            try:
                self._ask_scip(stage)
            finally:
                beside.end()
            if searching:
                searching.result()

    def _ask_scip(self, watch: Watch) -> None:
        bench, mill, start = self._bench, self._mill, self._bench.best.plan
        proof = watch
        if self._has_split_setups:
            proof = Stage(watch, 0.8 if exact.is_small(mill) else 0.2)
        if bench.goal == Goal.DAYS:
            found = exact.find_on_time(mill, bench.candidates, proof)
        else:
            found = exact.minimise(mill, bench.candidates, self._aim, [], proof, start)
        bench.offer_polished(found.plan)
        self._floors.append(found.bound)
        if self._has_split_setups and not self._is_settled():
            replan_windows(bench, watch, self._is_settled)
