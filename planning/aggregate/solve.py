"""The aggregate plan for the plant's ranking, with its comparison."""

from dataclasses import dataclass

from planning.aggregate import clash
from planning.aggregate.check import CheckedPlan
from planning.aggregate.compare import Comparison, compare
from planning.aggregate.problem import Problem, Ranking
from planning.aggregate.search import OverloadError, Search
from planning.limits import Watch
from planning.ranked import UnfinishedError
from planning.result import NoPlanError, Status, message


@dataclass(frozen=True)
class Solution:
    status: Status
    checked: CheckedPlan
    proved: Ranking
    comparison: Comparison | None  # only beside a plan that is proved


def solve(problem: Problem, watch: Watch, comparing_seconds: float = 0.0) -> Solution:
    def ended() -> bool:
        return watch.expired

    if reasons := clash.without_routes(problem):
        raise NoPlanError(*reasons)
    try:
        search = Search(problem, ended)
    except OverloadError as error:
        raise NoPlanError(*clash.without_hours(problem, error.plan, ended)) from error
    except UnfinishedError as error:
        text = (
            "It ended before it found a plan that clears the periods within the limits on "
            "subcontracting. There may be one: give it more time."
        )
        raise NoPlanError(message(text)) from error

    solution = search.solve(problem.full_ranking, ended, tidy=True)
    is_best = solution.proved[: len(problem.ranking)] == problem.ranking
    comparison = None
    if solution.proved == problem.full_ranking:
        # Each plan compared takes about as long as this one did; a start that cannot end is waste.
        until = watch.elapsed + comparing_seconds if 2 * watch.elapsed < comparing_seconds else 0
        comparison = compare(
            problem, search, solution.checked.misses, lambda: ended() or watch.elapsed >= until
        )
    status = Status.OPTIMAL if is_best else Status.FEASIBLE
    return Solution(status, solution.checked, solution.proved, comparison)
