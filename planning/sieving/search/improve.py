"""Cools a few chains from one plan, again and again, and keeps the best that they reach."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import count

import numpy as np

from planning.arrays import Flags
from planning.limits import CHAINS, Budget, Watch
from planning.sieving.fitting import fitted
from planning.sieving.mill import Aim, Mill
from planning.sieving.problem import Mode, Plan
from planning.sieving.search.anneal import anneal
from planning.sieving.search.pack import Packing
from planning.sieving.search.state import State

# Steps of a cooling, for each process and day that it may choose.
QUICK_STEPS, LONG_STEPS = 200, 1500
MOST_STEPS_A_ROUND, FEWEST_ROUNDS = 15_000, 25
SECONDS_BETWEEN_REPORTS = 0.5
# The first and last heat, as shares of what a usual day's run is worth.
HOTTEST, COLDEST = 0.35, 0.015
HOTTEST_IN_SHARES, COLDEST_IN_SHARES = 0.35, 0.001


@dataclass(frozen=True)
class Effort:
    steps: float  # of one cooling, if the time allows
    coolings: float = 1
    chains: int = CHAINS
    warmth: float = 1.0  # less stays nearer to the starting plan
    target: float = -math.inf  # a value of the aim that ends the search
    worth: float | None = None  # scales the heat, in place of the aim's usual worth


class Search:
    def __init__(self, mill: Mill) -> None:
        self._mill, self._packing = mill, Packing(mill)
        self._streams = count()

    def usual_worth(self, aim: Aim) -> float:
        """What the aim loses when a usual run comes a day late, or needs one more setup."""
        mill = self._mill
        worths = np.minimum(mill.yields, mill.needs[:, -1]) @ aim.short.max(axis=1) + aim.setup
        return float(worths[worths > 0].mean()) if (worths > 0).any() else 1.0

    def improve(
        self,
        aim: Aim,
        allowed: Flags,
        start: Plan,
        effort: Effort,
        watch: Watch,
        on_plan: Callable[[Plan], object] = lambda _: None,
    ) -> Plan:
        """`start` must keep to `allowed`."""
        if not (allowed.any() and self._mill.needs.any()):
            return start
        states = [
            self._packing.new_state(aim, allowed, start, watch.limits.seed, next(self._streams))
            for _ in range(effort.chains)
        ]
        for state in states:
            state.tasks["target"] = effort.target - aim.offset
        is_whole = self._mill.problem.mode == Mode.WHOLE_DAYS
        hot, cold = (HOTTEST, COLDEST) if is_whole else (HOTTEST_IN_SHARES, COLDEST_IN_SHARES)
        worth = effort.worth or self.usual_worth(aim)
        heats = worth * max(hot * effort.warmth, cold), worth * cold
        reported, next_report = math.inf, SECONDS_BETWEEN_REPORTS + watch.elapsed

        def report() -> None:
            nonlocal reported, next_report
            if watch.elapsed > next_report and (energy := _energy(_best(states))) < reported:
                opened = watch.elapsed
                on_plan(self._plan(states))
                pause = max(SECONDS_BETWEEN_REPORTS, 30 * (watch.elapsed - opened))
                reported, next_report = energy, watch.elapsed + pause

        _cool(states, heats, effort, watch, (lambda: None) if watch.repeatable else report)
        return self._plan(states) if math.isfinite(_energy(_best(states))) else start

    def _plan(self, states: list[State]) -> Plan:
        return fitted(self._mill.problem, self._packing.best_runs(_best(states)))


def _energy(state: State) -> float:
    return float(state.tasks["best"][0])


def _best(states: list[State]) -> State:
    return min(states, key=_energy)


def _cool(
    states: list[State],
    heats: tuple[float, float],
    effort: Effort,
    watch: Watch,
    after_round: Callable[[], None],
) -> None:
    """Each cooling is paced by its steps or by the time that is left, whichever ends first."""
    budget, (hot, cold) = Budget(watch, 1.0, effort.steps * effort.coolings), heats
    steps = math.ceil(min(MOST_STEPS_A_ROUND, min(effort.steps, budget.steps) / FEWEST_ROUNDS))
    opened, done = 0.0, 0
    with ThreadPoolExecutor(len(states)) as threads:
        while (used := budget.used) < 1:
            if done >= effort.steps:
                opened, done = used, 0
            stage = max((used - opened) / (1 - opened), done / effort.steps)
            for state in states:
                state.tasks["steps"], state.tasks["heat"] = steps, hot * (cold / hot) ** stage
            list((threads.map if len(states) > 1 else map)(anneal, states))
            budget.spend(steps)
            done += steps
            if _energy(_best(states)) <= states[0].tasks["target"][0]:
                return
            after_round()
