"""The chains at work on one goal: a schedule of coolings, then the line search."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from planning.arrays import Floats
from planning.dice import new_dice
from planning.jit import Records
from planning.limits import Budget, Watch
from planning.weaving.search.anneal import COST
from planning.weaving.search.chain import Chain
from planning.weaving.search.cooling import Cooling, Heat, first_temperature
from planning.weaving.search.pack import Packing
from planning.weaving.search.resequence import LineSearch, long_lines

IsLeast = Callable[[int, float], bool]  # whether a goal is proved to be at its best at a measure

ROUND_SECONDS = 0.04
ENOUGH_STEPS_PER_JOB_PAIR, ENOUGH_WITH_NO_SETUPS = 400, 150
PATIENCE = 3
HEAT_OF_A_MOVE = 0.25
COLD_STAGE, CONTEST_INTERVAL = 0.6, 0.04
# Shares of the goal's effort.
QUICK_COOLING_SHARE = 0.06
POLISH_FROM = 0.9
LINE_SHARE = 0.85


@dataclass
class Pursuit:
    _goal: int
    _packing: Packing
    _chains: list[Chain]
    _threads: Executor
    _watch: Watch
    _is_least: IsLeast
    _on_cost: Callable[[float], None]
    _round_steps: int = 5000

    @property
    def _leader(self) -> Chain:
        return min(self._chains, key=lambda chain: chain.best)

    def _is_over(self, budget: Budget) -> bool:
        return budget.used >= 1 or self._is_least(self._goal, self._leader.best[self._goal])

    def _restart_all(self, sequence: Records) -> None:
        for chain in self._chains:
            chain.restart(sequence)

    def in_depth(self, share: float) -> float:
        """Spend a share of the solve's effort, or less with a proof. Returns the part spent."""
        looms = self._leader.best_sequence()["loom"]
        # The more looms there are, the more is gained by moving runs between them instead.
        for_lines = LINE_SHARE * len(long_lines(self._packing, looms)) / len(np.unique(looms)) ** 2
        annealing = Budget(self._watch, share * (1 - for_lines))
        self._anneal(annealing, patience=math.inf)
        used = annealing.used * (1 - for_lines)
        lines = Budget(self._watch, share * for_lines)
        self._resequence(lines)
        return used + lines.used * for_lines

    def until_it_stalls(self, share: float) -> float:
        budget = Budget(self._watch, share)
        self._anneal(budget, PATIENCE)
        return budget.used

    def _anneal(self, budget: Budget, patience: float) -> None:
        """It gives up after `patience` coolings in a row that gain nothing."""
        if self._is_over(budget):
            return
        self._restart_all(self._leader.best_sequence())
        hottest = self._gauge(budget)
        if self._goal == COST and self._packing.move_cost:
            # A plan that has melted does not find its way back to what it was.
            hottest = min(hottest, HEAT_OF_A_MOVE * self._packing.move_cost)
        cooling = Cooling(self._goal, hottest, self._leader.has_crews)
        # A small problem gains more from many short coolings than from one long.
        jobs = len(self._packing.jobs)
        per_pair = (
            ENOUGH_STEPS_PER_JOB_PAIR if self._leader.changes_matter else ENOUGH_WITH_NO_SETUPS
        )
        enough = per_pair * jobs * (jobs if math.isinf(patience) else min(jobs, 10))
        # A quick first cooling leaves a good plan for someone who presses Stop early.
        self._cool(budget, cooling, budget.used + QUICK_COOLING_SHARE, enough)
        last_took, fruitless = 0.0, 0
        while not self._is_over(budget) and budget.used + last_took < POLISH_FROM:
            opened, before = budget.used, self._leader.best[: self._goal + 1]
            self._cool(budget, cooling, 1.0, enough)
            last_took = budget.used - opened
            fruitless = fruitless + 1 if self._leader.best[: self._goal + 1] == before else 0
            if fruitless >= patience:
                return
        self._cool(budget, replace(cooling, first_stage=COLD_STAGE), 1.0, math.inf)

    def _gauge(self, budget: Budget) -> float:
        """Take the easy gains, and find the first temperature."""
        wanted, done = 100 * self._leader.run_count, 0
        while True:
            worsenings = self._round(budget, Heat(self._goal))
            done += len(worsenings)
            if done >= wanted or budget.used >= QUICK_COOLING_SHARE / 2:
                per_run = self._leader.best[self._goal] / self._leader.run_count
                return first_temperature(worsenings, per_run)

    def _cool(self, budget: Budget, cooling: Cooling, until: float, enough: float) -> None:
        """One cooling from the best plan, over `enough` steps or until so much budget is used."""
        if self._is_over(budget):
            return
        self._restart_all(self._leader.best_sequence())
        opened, done, next_contest = budget.used, 0, COLD_STAGE
        while not self._is_over(budget):
            progress = max((budget.used - opened) / max(until - opened, 1e-9), done / enough)
            if progress >= 1:
                return
            expected_steps = done / progress if done else math.inf
            heat = cooling.heat(progress, min(expected_steps, 1e12) / len(self._packing.jobs))
            done += len(self._round(budget, heat, enough))
            # Once it is cold, the chain that has fallen behind will not catch up.
            if self._goal == COST and cooling.stage(progress) > next_contest:
                next_contest = cooling.stage(progress) + CONTEST_INTERVAL
                self._restart_all(min(self._chains, key=lambda chain: chain.energy).sequence())

    def _round(self, budget: Budget, heat: Heat, enough: float = math.inf) -> Floats:
        """Both chains take the same steps at one heat. A cooling needs a hundred rounds or more."""
        count = int(max(50, min(self._round_steps, budget.steps / 100, enough / 100)))
        opened = self._watch.elapsed
        worsenings, *_ = self._threads.map(lambda chain: chain.advance(count, heat), self._chains)
        budget.spend(count)
        if not self._watch.repeatable:
            pace = count / max(self._watch.elapsed - opened, 1e-4)
            self._round_steps = int(pace * min(ROUND_SECONDS, self._watch.limits.seconds / 400))
        self._on_cost(self._leader.best[COST])
        return worsenings

    def _resequence(self, budget: Budget) -> None:
        if self._is_over(budget):
            return
        runs, seed = self._leader.best_runs(), self._watch.limits.seed
        chains = len(self._chains)
        looms = long_lines(self._packing, runs["loom"])
        searches = [
            LineSearch(self._packing, runs, loom, self._goal != COST, new_dice(seed, chains + n))
            for n, loom in enumerate(looms * chains if len(looms) == 1 else looms)
        ]
        while searches and not self._is_over(budget):
            budget.spend(sum(self._threads.map(LineSearch.advance, searches)) // chains)
            for line in searches:
                self._leader.restart(line.applied_to(self._leader.best_sequence()))
            self._on_cost(self._leader.best[COST])
