"""Plans the knitting: the step-by-step heuristic, then the search and SCIP side by side."""

import math
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from planning.knitting import investment
from planning.knitting.check import CheckedPlan, check
from planning.knitting.problem import Machine, Problem, Rate, Style
from planning.knitting.search.floor import Floor, Layout
from planning.knitting.search.population import STEPS_A_SECOND, Population
from planning.knitting.study import Study, checked_plan, replay, study
from planning.limits import CHAINS, Budget, Keep, Watch, forget
from planning.result import Status
from planning.worktime import HOUR

if TYPE_CHECKING:
    from planning.knitting.proof import Finding

# Shares of the time limit.
GREEDY_SHARE, PROOF_SHARE, INVESTMENT_SHARE = 0.25, 0.35, 0.06
ENOUGH_STEPS_PER_RATE_PAIR = 600  # after which a tiny mill has nothing left to find
FEWEST_OPTIONS, MOST_OPTIONS = 10, 80
QUICK_SHARE = 0.06  # for a first, short cooling, so that an early Stop finds a good plan


@dataclass(frozen=True)
class Solution:
    study: Study
    status: Status
    bound: float | None  # on the contribution of a plan that meets the minimums
    least_shortfall: float  # as far as it is proved
    by_steps: CheckedPlan  # the heuristic's plan
    one_more: dict[str, CheckedPlan]  # by scarce cylinder type that there was time to try


def solve(
    problem: Problem, watch: Watch, is_finished: bool = False, keep: Keep[Solution] = forget
) -> Solution:
    """With `is_finished`, the accepted steps are the plan, and it is only valued."""
    return _Solver(problem, watch, keep).solve(is_finished)


def warm_up() -> None:
    """Compile the search, or load it from the cache, before a solve's clock starts."""
    problem = Problem(
        (Machine("M", HOUR, "C"),), {"C": 1}, (Style("S"),), (Rate("M", "C", "S", 1, 1),)
    )
    floor = replay(problem)[0].floor
    floor.impose({})
    floor.anneal(floor.all_machines, 1, 1.0, floor.layout())


class _Solver:
    def __init__(self, problem: Problem, watch: Watch, keep: Keep[Solution]) -> None:
        self._problem, self._watch, self._keep = problem, watch, keep
        opened = watch.elapsed
        self._builder, self._blocked = replay(problem)
        self._kept = frozenset(self._builder.kept)
        self._packing = self._builder.floor.packing
        self._floors = [Floor(self._packing, watch.limits.seed, n) for n in range(CHAINS)]
        for floor in self._floors:
            floor.mill.rates["is_kept"] = self._builder.floor.mill.rates["is_kept"]
        self._floor = self._floors[0]
        self._best = self._builder.floor.layout()
        self._plan = self._by_steps = checked_plan(problem, self._builder.floor)
        self._announce()
        self._bound, self._least_shortfall = math.inf, 0.0
        self._proof: Future[Finding] | None = None
        self._examined: set[bool] = set()
        self._ended = threading.Event()
        watch.reserve(0.1 + 6 * (watch.elapsed - opened))  # for the reports

    def solve(self, is_finished: bool) -> Solution:
        if not is_finished:
            budget = Budget(self._watch, GREEDY_SHARE)
            for _option in self._builder.greedy(lambda: budget.used >= 1):
                self._offer(self._builder.floor.layout())
            self._builder.keep_only(self._kept)
        self._by_steps = self._plan
        with ThreadPoolExecutor(1) as self._background:
            try:
                self._examine()
                if not is_finished and len(self._floor.all_machines):
                    self._search()
                self._collect(waits=True, takes_plan=not is_finished)
            finally:
                self._ended.set()
        one_more = self._try_more_cylinders(adopts=not is_finished)
        self._builder.start_at(self._best)
        options = FEWEST_OPTIONS if self._watch.is_overdue else MOST_OPTIONS
        is_bounded = math.isfinite(self._bound) and not self._plan.shortfalls
        bound = self._plan.contribution if self._is_proved() else self._bound
        return Solution(
            study(self._builder, self._blocked, options),
            self._status(),
            bound if is_bounded else None,
            self._least_shortfall,
            self._by_steps,
            one_more,
        )

    def _status(self) -> Status:
        if self._plan.shortfalls:
            return Status.INFEASIBLE
        return Status.OPTIMAL if self._is_proved() else Status.FEASIBLE

    def _is_proved(self) -> bool:
        """To a cent, and to the second that each run lasts at least."""
        gains = abs(self._floor.mill.rates["gain"])
        slack = 0.01 + 1e-6 * abs(self._plan.contribution) + gains.max(initial=0) / HOUR
        return not self._plan.shortfalls and self._plan.contribution >= self._bound - slack

    def _announce(self) -> None:
        self._watch.found(self._plan.contribution, rank=self._plan.score)
        layout = self._best
        self._keep(lambda: self._unfinished(layout))

    def _unfinished(self, layout: Layout) -> Solution:
        builder, blocked = replay(self._problem)
        builder.start_at(layout)
        found = study(builder, blocked, FEWEST_OPTIONS)
        status = Status.INFEASIBLE if found.plan.shortfalls else Status.FEASIBLE
        return Solution(found, status, None, 0.0, self._by_steps, {})

    def _offer(self, layout: Layout) -> None:
        if layout.value > self._best.value + self._floor.mill.terms["tolerance"][0]:
            self._floor.restore(layout)
            self._best, self._plan = self._floor.layout(), checked_plan(self._problem, self._floor)
            self._announce()

    def _examine(self) -> None:
        """Once from a plan that falls short, and once from one that does not."""
        # OR-Tools takes a third of a second to import, for which the first plan need not wait.
        from planning.knitting.proof import examine

        is_short, watch = bool(self._plan.shortfalls), self._watch
        if self._proof is None and is_short not in self._examined and not watch.expired:
            self._examined.add(is_short)
            seconds = min(PROOF_SHARE * watch.limits.seconds, 0.8 * watch.remaining)

            def is_moot() -> bool:
                return self._ended.is_set() or is_short != bool(self._plan.shortfalls)

            self._proof = self._background.submit(
                examine, self._packing, self._kept, self._plan, watch, seconds, is_moot
            )

    def _collect(self, waits: bool, takes_plan: bool = True) -> None:
        self._examine()
        while self._proof and (waits or self._proof.done()):
            finding, self._proof = self._proof.result(), None
            if finding.is_about_shortfall:
                self._least_shortfall = max(0.0, finding.least)
            else:
                self._bound = -finding.least
            if takes_plan:
                self._time(finding)
            self._examine()

    def _time(self, finding: "Finding") -> None:
        floor = self._floor
        floor.restore(self._best)
        with floor.reaching_wide():
            gain = floor.impose(finding.lines)
        if gain > -math.inf:
            self._offer(floor.layout())

    def _search(self) -> None:
        watch = self._watch
        enough = ENOUGH_STEPS_PER_RATE_PAIR * len(self._packing.rates) ** 2

        def on_round(best: Layout) -> bool:
            self._offer(best)
            self._collect(waits=watch.repeatable)
            return not self._is_proved()

        def threads() -> int:
            return 1 if self._proof else CHAINS

        population = Population(self._floors, watch.limits.seed)
        for is_quick in (True, False):
            left = watch.share_left - INVESTMENT_SHARE
            share = min(QUICK_SHARE, left) if is_quick else left
            budget = Budget(watch, share, enough * (QUICK_SHARE if is_quick else 1))
            steps = self._steps_in(share * (1 if is_quick else CHAINS - PROOF_SHARE))
            steps = min(steps, budget.steps)
            self._offer(population.cool(self._best, budget, steps, threads, on_round))
        self._polish()

    def _steps_in(self, share: float) -> float:
        limits = self._watch.limits
        return share * (limits.iterations or STEPS_A_SECOND * limits.seconds)

    def _polish(self) -> None:
        floor = self._floor
        floor.restore(self._best)
        with floor.reaching_wide():
            floor.descend(floor.all_machines)
        self._offer(floor.layout())

    def _try_more_cylinders(self, adopts: bool) -> dict[str, CheckedPlan]:
        """A gain that does without the extra cylinder is not the cylinder's, but the plan's."""
        problem, floor, watch = self._problem, self._floor, self._watch
        types = list(investment.scarce_types(floor, self._plan))
        steps = self._steps_in(0.7 * INVESTMENT_SHARE) / max(1, len(types))
        plans: dict[str, CheckedPlan | None] = {}
        for code in types:
            if watch.expired:
                break
            floor.restore(investment.with_one_more(floor, self._best, code, steps))
            if not check(problem, floor.plan()).violations:
                plans[code] = None
                if adopts:
                    self._offer(floor.layout())
            else:
                larger = {**problem.cylinders, code: problem.cylinders[code] + 1}
                plans[code] = checked_plan(replace(problem, cylinders=larger), floor)
        return {code: plan or self._plan for code, plan in plans.items()}
