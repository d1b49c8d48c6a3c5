"""Plays several years, each with the same orders under feedback and without it."""

from dataclasses import dataclass

from planning.limits import Watch
from planning.result import BrokenPlanError, NoPlanError, message
from planning.simulation.check import Outcome, check, outcome_of
from planning.simulation.orders import expected_orders, orders_of
from planning.simulation.problem import Arrivals, Order, Problem, Year
from planning.simulation.year import play

MOST_ORDERS = 50_000


@dataclass(frozen=True)
class Trial:
    seed: int
    with_feedback: Outcome
    without: Outcome


@dataclass(frozen=True)
class Study:
    year: Year  # of the first seed, with feedback
    outcome: Outcome
    trials: tuple[Trial, ...]  # those that were played to the end, the first seed's first
    trials_wanted: int


def solve(problem: Problem, watch: Watch, years: int) -> Study:
    if (count := expected_orders(problem)) > MOST_ORDERS:
        text = (
            "The year would have about %(count)s orders, and at most %(most)s can be played. "
            "Under Settings, raise the mean size of an order or lower the work coming in."
        )
        raise NoPlanError(message(text, count=round(count), most=MOST_ORDERS))
    first_seed = watch.limits.seed
    orders = orders_of(problem, first_seed)
    year = _checked_year(problem, orders, True, watch)
    if year is None:
        raise NoPlanError(message("It ended before the first year was through. Give it more time."))

    outcome, trials = outcome_of(problem, year), []
    wanted = years if problem.arrivals == Arrivals.RANDOM else 1
    for seed in range(first_seed, first_seed + wanted):
        steered: Year | None = year
        if seed != first_seed:
            orders = orders_of(problem, seed)
            steered = _checked_year(problem, orders, True, watch)
        left_alone = _checked_year(problem, orders, False, watch)
        if steered is None or left_alone is None:
            break
        trials.append(Trial(seed, outcome_of(problem, steered), outcome_of(problem, left_alone)))
    return Study(year, outcome, tuple(trials), wanted)


def _checked_year(
    problem: Problem, orders: list[Order], has_feedback: bool, watch: Watch
) -> Year | None:
    year = play(problem, orders, has_feedback, lambda: watch.expired)
    if year and (violations := check(problem, year)):
        raise BrokenPlanError(violations)
    return year
