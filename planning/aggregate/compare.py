"""What other rankings of the goals, and more or less demand, would give."""

from dataclasses import dataclass, field
from itertools import permutations

from planning.aggregate.clash import without_routes
from planning.aggregate.problem import Goal, Problem, Ranking, turned_pairs
from planning.aggregate.search import OverloadError, Search
from planning.limits import Ended
from planning.ranked import UnfinishedError
from planning.result import NoPlanError

DEMAND_CHANGES_PCT = (-10, 10)
Misses = dict[Goal, float]


@dataclass
class Alternative:
    """A plan that differs from the others in some goal's miss."""

    ranking: Ranking  # of those that give it, the nearest to the plant's own
    misses: Misses
    rankings: int = 1


@dataclass
class Comparison:
    """It holds only what was worked out to the end."""

    plans: list[Alternative] = field(default_factory=list)  # the plant's own first
    demands: dict[int, Misses | None] = field(default_factory=dict)  # None where no plan clears


def goals_in_play(problem: Problem) -> Ranking:
    """Those that some plan could miss: with no key products, key demand is not one."""
    return tuple(goal for goal in problem.full_ranking if problem.weights(goal).any())


def nearest_first(ranking: Ranking) -> list[Ranking]:
    """Every ranking. Among those equally far from this one, changes low down come first."""
    return sorted(permutations(ranking), key=lambda other: turned_pairs(ranking, other))


def compare(problem: Problem, search: Search, misses: Misses, ended: Ended) -> Comparison:
    """`misses` are those of the plant's own ranking."""
    own, *others = nearest_first(goals_in_play(problem))
    comparison = Comparison([Alternative(own, misses)])
    try:
        for change in DEMAND_CHANGES_PCT:
            comparison.demands[change] = _with_demand(problem.with_demand(1 + change / 100), ended)
        for ranking in others:
            _add(comparison.plans, search, ranking, ended)
    except (UnfinishedError, NoPlanError):
        pass
    return comparison


def _with_demand(problem: Problem, ended: Ended) -> Misses | None:
    if ended():
        raise UnfinishedError
    if without_routes(problem):
        return None
    try:
        return _checked_misses(Search(problem, ended), problem.full_ranking, ended)
    except OverloadError:
        return None


def _add(plans: list[Alternative], search: Search, ranking: Ranking, ended: Ended) -> None:
    misses = search.misses(ranking, ended)
    if len(misses) < len(ranking):
        raise UnfinishedError
    for plan in plans:
        if all(search.agree(goal, misses[goal], plan.misses[goal]) for goal in ranking):
            plan.rankings += 1
            return
    plans.append(Alternative(ranking, _checked_misses(search, ranking, ended)))


def _checked_misses(search: Search, ranking: Ranking, ended: Ended) -> Misses:
    solution = search.solve(ranking, ended)
    if solution.proved != ranking:
        raise UnfinishedError
    return solution.checked.misses
