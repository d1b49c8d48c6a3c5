"""Random tiny plants against brute force."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planning.result import Status
from planning.sieving import exact
from planning.sieving.check import check
from planning.sieving.clash import LateError
from planning.sieving.delivery import deliver
from planning.sieving.fitting import idle_plan
from planning.sieving.floors import opening_floor
from planning.sieving.mill import Mill
from planning.sieving.problem import Goal, Mode, Order
from planning.sieving.search.improve import Effort, Search
from planning.sieving.search.prices import price_bound
from tests.effort import cases
from tests.planning.sieving.brute_force import (
    best_in_shares,
    best_whole_days,
    least_weighted_shortage,
)
from tests.planning.sieving.mills import mills, solved, watch

IN_SHARES = [Mode.SPLIT_DAYS, Mode.SEQUENCED]


def least(problem):
    if problem.mode == Mode.WHOLE_DAYS:
        return best_whole_days(problem)[0]
    return best_in_shares(problem)


@pytest.mark.parametrize("goal", Goal)
@settings(max_examples=cases(30))
@given(data=st.data())
def test_whole_days_match_brute_force_in_every_tie_break(goal, data):
    problem = data.draw(mills(goal))
    if (best := best_whole_days(problem)) is None:
        with pytest.raises(LateError) as late:
            solved(problem)
        assert_is_a_least_clash(problem, late.value.clash)
    else:
        solution = solved(problem)
        assert solution.status == Status.OPTIMAL
        assert solution.plan.score[: len(best)] == pytest.approx(best)


def assert_is_a_least_clash(problem, clash):
    alone = replace(problem, orders=clash.orders, pins=clash.pins)
    assert best_whole_days(alone) is None
    assert any(clash.short.values())
    for spared in clash.orders:
        others = tuple(order for order in clash.orders if order != spared)
        assert best_whole_days(replace(alone, orders=others)) is not None


@pytest.mark.parametrize("mode", IN_SHARES)
@pytest.mark.parametrize("goal", Goal)
@settings(max_examples=cases(8))
@given(data=st.data())
def test_shares_match_the_best_of_every_order_of_runs(goal, mode, data):
    problem = data.draw(mills(goal, mode))
    if (best := best_in_shares(problem)) is None:
        with pytest.raises(LateError):
            solved(problem)
    else:
        solution = solved(problem)
        assert solution.status == Status.OPTIMAL
        assert solution.plan.objective == pytest.approx(best, abs=1e-6)


@pytest.mark.parametrize("mode", Mode)
@settings(max_examples=cases(15))
@given(data=st.data(), goal=st.sampled_from([Goal.SHORTAGE, Goal.COST]))
def test_scip_alone_reaches_the_best_and_no_bound_passes_it(mode, data, goal):
    problem = data.draw(mills(goal, mode))
    mill, best = Mill(problem), least(problem)
    is_cost = goal == Goal.COST
    aim, allowed = (mill.cost, mill.allowed) if is_cost else (mill.shortage, mill.worth_running)
    found = exact.minimise(mill, allowed, aim, [], watch())
    checked = check(problem, found.plan)
    assert checked.violations == ()
    assert (found.bound, checked.objective) == pytest.approx((best, best), abs=1e-4)
    assert price_bound(mill, aim, allowed, 100, watch()).bound <= best + 1e-6
    assert is_cost or opening_floor(problem, watch()) <= best + 1e-6


@settings(max_examples=cases(30))
@given(mills(Goal.COST))
def test_the_search_alone_finds_the_least_cost(problem):
    mill, start = Mill(problem), idle_plan(problem)
    effort = Effort(3000, worth=30)
    plan = Search(mill).improve(mill.cost, mill.allowed, start, effort, watch())
    assert check(problem, plan).objective == pytest.approx(least(problem))


@settings(max_examples=cases(200))
@given(
    st.lists(st.tuples(st.integers(1, 3), st.integers(0, 5), st.integers(0, 9)), max_size=4),
    st.lists(st.integers(0, 3), min_size=5, max_size=5),
)
def test_no_other_sharing_of_a_product_costs_less(owed, made):
    orders = [Order(str(number), "A", *order) for number, order in enumerate(owed)]
    supply = np.cumsum(made, dtype=float)
    deliveries = deliver(orders, [order.weight for order in orders], supply)
    weighted = sum(each.order.weight * each.shortage for each in deliveries)
    assert weighted == pytest.approx(least_weighted_shortage(tuple(owed), tuple(made)))
    assert (sum(each.order.quantity - each.missing for each in deliveries) <= supply).all()
