from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planning.dyeing import cutting
from planning.dyeing.bound import find_floor
from planning.dyeing.check import check
from planning.dyeing.routes import find_routes
from planning.result import Status
from tests.effort import cases
from tests.planning.dyeing.houses import best_score, houses, planned

TINY = houses(1, 3, most_steps=2, most_machines=4) | houses(1, 2, most_steps=3, most_machines=3)


@settings(max_examples=cases(150))
@given(TINY)
def test_tiny_houses_are_proved_and_equal_brute_force(problem):
    solution, best = planned(problem, iterations=0), best_score(problem)
    score = solution.plan.score
    assert (score.objective, score.late_days * 24) == pytest.approx(best, abs=1e-4)
    assert solution.status == Status.OPTIMAL
    assert find_floor(problem, find_routes(problem).jobs, score.finish).objective <= best[0] + 1e-9


@settings(max_examples=cases(20))
@given(houses(37, 45, most_steps=4, most_machines=8), st.data())
def test_a_searched_plan_passes_the_checker_and_a_damaged_one_fails(problem, data):
    solution = planned(problem)
    loads = solution.plan.loads
    assert check(problem, loads).violations == ()
    assert solution.bound <= solution.plan.score.objective
    assert solution.plan.score <= min(solution.johnson.score, solution.by_due_date.score)
    assert planned(problem).plan.loads == loads, "a seed repeats exactly"

    victim = data.draw(st.sampled_from(loads))
    others = [load for load in loads if load != victim]
    earlier = replace(victim, start=victim.start - 1, end=victim.end - 1)
    for damage in ([], [victim, victim], [earlier], [replace(victim, end=victim.end - 1)]):
        assert check(problem, (*others, *damage)).violations


@settings(max_examples=cases(6))
@given(houses(10, 10, most_steps=3, most_machines=8))
def test_a_long_list_is_searched_stretch_by_stretch_into_a_checked_plan(problem):
    lots = [replace(lot, code=f"{lot.code}-{n}") for lot in problem.lots for n in range(24)]
    problem = replace(problem, lots=tuple(lots))
    solution = planned(problem, iterations=20_000)
    assert check(problem, solution.plan.loads).violations == ()
    assert solution.plan.score <= solution.by_due_date.score


@given(
    st.lists(st.tuples(st.integers(1, 9), st.integers(0, 4)), min_size=1, max_size=3),
    st.integers(1, 70),
)
def test_cloth_is_cut_into_the_fewest_lots_that_the_vessels_take(vessels, kg):
    limits = sorted({(low, low + more) for low, more in vessels})
    loads = {load for low, high in limits for load in range(low, high + 1)}
    totals, fewest = {0}, 0
    while totals and kg not in totals:
        totals, fewest = {t + load for t in totals for load in loads if t + load <= kg}, fewest + 1

    weights = cutting.lot_weights(limits, kg)
    if totals:
        assert (len(weights), sum(weights)) == (fewest, pytest.approx(kg))
        assert all(cutting.vessel_for(limits, weight) for weight in weights)
    else:
        assert weights is None
