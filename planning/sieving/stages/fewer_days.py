"""Fewer days, at no cost in shortage."""

import math

import numpy as np

from planning.limits import Stage, Watch
from planning.sieving import exact
from planning.sieving.fitting import fitted
from planning.sieving.floors import days_to_make_all
from planning.sieving.problem import Goal
from planning.sieving.search.improve import LONG_STEPS, QUICK_STEPS, Effort
from planning.sieving.stages.bench import Bench

WARMTH = 0.3  # most of the plan must stay as good as it is


def use_fewer_days(bench: Bench, watch: Watch) -> int:
    """Returns a bound on them, among plans with no more shortage than the best."""
    stage = _FewerDays(bench)
    stage.run(watch)
    return stage.floor


class _FewerDays:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._mill, problem = bench, bench.mill, bench.problem
        last_fixed = max(problem.fixed, default=-1) + 1
        self.floor = last_fixed if bench.goal == Goal.DAYS else len(problem.fixed)

    def run(self, watch: Watch) -> None:
        if self._days > self.floor and self._is_all_made and not watch.expired:
            self.floor = max(self.floor, days_to_make_all(self._mill, Stage(watch, 0.15)))
        self._close_days(QUICK_STEPS // 4, Stage(watch, 0.25))
        if exact.is_provable(self._mill, self._bench.candidates, self._mill.days):
            self._prove(Stage(watch, 0.6))
        self._close_days(LONG_STEPS, watch)

    @property
    def _days(self) -> int:
        return int(self._bench.best.score[1])

    @property
    def _is_all_made(self) -> bool:
        """Whether any plan as good must make all that is due. With weights of 0 it need not."""
        return self._bench.goal == Goal.DAYS or (
            not self._shortage and all(order.weight for order in self._bench.problem.orders)
        )

    @property
    def _shortage(self) -> float:
        return self._bench.best.weighted_shortage

    def _close_days(self, steps: int, watch: Watch) -> None:
        """Closes the last day that may be closed, for as long as the search makes up for it."""
        bench = self._bench
        while (days := self._days) > self.floor and not watch.expired:
            is_open = bench.open_days()
            is_open[np.flatnonzero(is_open & ~self._mill.is_fixed)[-1]] = False
            kept = [runs if is_open[day] else () for day, runs in enumerate(bench.best.plan)]
            start = fitted(bench.problem, kept)
            allowed = bench.candidates_with(start) & is_open
            effort = Effort(steps * allowed.sum(), warmth=WARMTH, target=self._shortage + 1e-7)
            attempt = Stage(watch, 0.5)
            plan = bench.search.improve(bench.first_aim, allowed, start, effort, attempt)
            bench.offer_polished(plan)
            if self._days >= days:
                return

    def _prove(self, watch: Watch) -> None:
        bench, mill = self._bench, self._mill
        if self._days > self.floor:
            held, start = [(mill.shortage, self._shortage)], bench.best.plan
            found = exact.minimise(mill, bench.candidates, mill.days, held, watch, start)
            bench.offer_polished(found.plan)
            if math.isfinite(found.bound):
                self.floor = max(self.floor, math.ceil(found.bound - 1e-4))
