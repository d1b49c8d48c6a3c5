"""Finds the best plan for any ranking of the goals, and shares the work between rankings."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from planning.aggregate.check import TOLERANCE, CheckedPlan, check
from planning.aggregate.model import Model
from planning.aggregate.problem import Goal, Plan, Problem, Ranking
from planning.limits import Ended
from planning.ranked import Choice, UnfinishedError
from planning.result import precise

# The goals settled so far with their misses. In whatever order, they leave the same plans open.
Settled = frozenset[tuple[Goal, str]]


@dataclass(frozen=True)
class Solution:
    checked: CheckedPlan
    proved: Ranking  # the goals, from the top, whose misses are known to be the least


class OverloadError(Exception):
    """The clearing periods need hours beyond all limits; `plan` needs the fewest."""

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self.plan = plan


def chasing_plan(problem: Problem) -> Plan:
    """Everything by its first route, just when it is needed."""
    products = problem.products
    wanted = products.demand.cumsum(axis=1) + products.closing_stock * problem.periods.must_clear
    so_far = np.maximum.accumulate(wanted - products.opening_stock[:, None], axis=1).clip(0)
    made, firsts = np.unique(problem.routes.product, return_index=True)
    plan = np.zeros((len(problem.routes.codes), len(problem.periods.codes)))
    plan[firsts] = np.diff(so_far, axis=1, prepend=0)[made]
    return plan


class Search:
    """Raises `OverloadError`, or `UnfinishedError` if it is ended before it has any plan."""

    def __init__(self, problem: Problem, ended: Ended) -> None:
        self._problem, self._model = problem, Model(problem)
        self._costs = {goal: self._model.costs(goal) for goal in Goal}
        self._choices: dict[Settled, Choice] = {frozenset(): self._within_hours(ended)}
        self._least: dict[tuple[Settled, Goal], float] = {}

    def _within_hours(self, ended: Ended) -> Choice:
        model, start = self._model, check(self._problem, chasing_plan(self._problem))
        if start.violations and not self._problem.periods.must_clear.any():
            start = check(self._problem, np.zeros_like(start.plan))
        beyond = model.vector((model.beyond, model.hour))
        choice = model.starting_from(start).narrowed(beyond, ended)
        if check(self._problem, model.plan(choice)).violations:
            raise OverloadError(model.plan(choice))
        return choice

    def misses(self, ranking: Ranking, ended: Ended) -> dict[Goal, float]:
        """The least miss of each goal in turn. It stops short if it is ended."""
        return self._descend(ranking, ended)[1]

    def solve(self, ranking: Ranking, ended: Ended, tidy: bool = False) -> Solution:
        choice, least = self._descend(ranking, ended)
        if tidy and len(least) == len(ranking):
            with suppress(UnfinishedError):
                choice = choice.narrowed(self._model.tidiness(), ended)
        checked = precise(check(self._problem, self._model.plan(choice)))
        proved = takewhile(lambda goal: self.agree(goal, checked.misses[goal], least[goal]), least)
        return Solution(checked, tuple(proved))

    def agree(self, goal: Goal, miss: float, other: float) -> bool:
        noise = TOLERANCE * max(miss, other, self._costs[goal].max(initial=0) / 10)
        return bool(abs(miss - other) <= noise)

    def _descend(self, ranking: Ranking, ended: Ended) -> tuple[Choice, dict[Goal, float]]:
        settled: Settled = frozenset()
        misses = {}
        for goal in ranking:
            if (settled, goal) not in self._least:
                try:
                    self._settle(settled, goal, ended)
                except UnfinishedError:
                    break
            misses[goal] = self._least[settled, goal]
            settled = _with(settled, goal, misses[goal])
        return self._choices[settled], misses

    def _settle(self, settled: Settled, goal: Goal, ended: Ended) -> None:
        choice = self._choices[settled].narrowed(self._costs[goal], ended)
        miss = float(self._costs[goal] @ choice.values)
        self._least[settled, goal] = miss
        self._choices.setdefault(_with(settled, goal, miss), choice)


def _with(settled: Settled, goal: Goal, miss: float) -> Settled:
    return settled | {(goal, f"{miss:.10g}")}
