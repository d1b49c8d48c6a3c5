from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from planning.glop import solve_linear
from planning.limits import Limits, Watch
from planning.result import Status
from planning.weaving.baseline import due_date_plan
from planning.weaving.check import check
from planning.weaving.demand import net_demand
from planning.weaving.proof.floor import find_floor
from planning.weaving.proof.relaxation import relax
from planning.weaving.search.build import load
from planning.weaving.search.improve import Search
from planning.worktime import HOUR
from tests.effort import cases
from tests.planning.weaving.brute_force import best_score
from tests.planning.weaving.mills import odd_mills, planned, tiny_mills


def in_hours(score):
    return (score.cost, round(score.late_days * 24, 3), score.style_changes, score.finish / HOUR)


def start_of(problem):
    return due_date_plan(problem, net_demand(problem).jobs)


def searched(problem, iterations):
    """The search alone, with no help from CP-SAT: the checked plan, and each cost it reported."""
    baseline, costs = start_of(problem), []
    search = Search(baseline.packing, Watch(Limits(iterations=iterations)), costs.append)
    mill = baseline.packing.new_mill()
    load(mill, search.improve(baseline.sequence, 1.0, lambda goal, measure: False))
    return check(problem, baseline.packing.plan(mill.runs)), costs


@settings(max_examples=cases(25))
@given(odd_mills())
def test_every_plan_passes_the_checker_between_its_bound_and_the_due_date_plan(problem):
    solution = planned(problem, iterations=5000)
    assert check(problem, solution.plan.runs).violations == ()
    assert check(problem, solution.due_date_plan.runs).violations == ()
    assert solution.bound <= solution.plan.score.cost <= solution.due_date_plan.score.cost


@settings(max_examples=cases(40))
@given(odd_mills())
def test_the_search_keeps_the_same_books_as_the_checker(problem):
    demand = net_demand(problem)
    assume(demand.jobs)
    checked, costs = searched(problem, 5000)
    found = checked.score.cost - demand.stocked_cost
    if problem.rules.setup_crews is None:
        assert found == pytest.approx(costs[-1], abs=1e-4)
    else:  # timing the plan afresh can close gaps in the crews' diary
        assert found <= costs[-1] + 1e-4


DAMAGE = {
    "lost": lambda run: [],
    "doubled": lambda run: [run, run],
    "more metres": lambda run: [replace(run, metres=run.metres + 0.01)],
    "cut short": lambda run: [replace(run, end=run.end - 2)],
    "before the plan": lambda run: [replace(run, setup_start=-1)],
    "on no loom": lambda run: [replace(run, loom="nowhere")],
}


@settings(max_examples=cases(30))
@given(odd_mills(), st.data())
def test_a_damaged_plan_fails_the_checker(problem, data):
    assume(net_demand(problem).jobs)
    runs, _costs = searched(problem, 500)
    victim = data.draw(st.sampled_from(runs.runs))
    others = [run for run in runs.runs if run != victim]
    for name, damage in DAMAGE.items():
        assert check(problem, (*others, *damage(victim))).violations, name


@settings(max_examples=cases(120))
@given(tiny_mills("none") | tiny_mills("halves"))
def test_tiny_problems_are_proved_and_equal_brute_force_on_every_goal(problem):
    # With no steps for the search, the answer is CP-SAT's own.
    solution = planned(problem, iterations=0)
    assert in_hours(solution.plan.score) == best_score(problem)
    assert solution.status == Status.OPTIMAL


@settings(max_examples=cases(60))
@given(tiny_mills("none") | tiny_mills("halves"))
def test_the_search_alone_finds_the_least_cost_of_tiny_problems(problem):
    assert searched(problem, 20_000)[0].score.cost == best_score(problem)[0]


@settings(max_examples=cases(40))
@given(tiny_mills("any"))
def test_free_splitting_does_at_least_as_well_as_whole_metres(problem):
    assert planned(problem).plan.score.cost <= best_score(problem)[0] + 1e-3


@settings(max_examples=cases(150))
@given(tiny_mills("none") | tiny_mills("halves") | tiny_mills("any"), st.sampled_from([2, 7, 60]))
def test_no_bound_is_above_brute_force(problem, periods):
    baseline = start_of(problem)
    floor = find_floor(baseline.packing)
    programme = relax(baseline.packing, floor, int(baseline.runs["end"].max()), periods)
    best = best_score(problem)[0]
    assert floor.cost <= best + 1e-6
    assert floor.cost - 1e-6 <= solve_linear(programme).cost <= best + 1e-6


@settings(max_examples=cases(5))
@given(odd_mills())
def test_a_seed_and_an_iteration_limit_repeat_exactly(problem):
    first, second = (planned(problem, iterations=8000, seed=7) for _ in range(2))
    assert (first.plan.runs, first.bound) == (second.plan.runs, second.bound)
