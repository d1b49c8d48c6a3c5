import itertools
import threading
from dataclasses import replace
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from planning import ranked
from planning.aggregate.check import check, shares_met
from planning.aggregate.model import Model
from planning.aggregate.problem import Goal
from planning.aggregate.solve import solve
from planning.limits import Limits, Watch
from planning.result import NoPlanError
from tests.planning.ahead.firms import firm, plain_misses, random_firm
from webapp.plants.formats import Formats
from webapp.runs.report import worded


def solved(problem, comparing_seconds=0):
    return solve(problem, Watch(Limits(600)), comparing_seconds)


def ranked_misses(problem):
    try:
        result = solved(problem)
    except NoPlanError:
        return None
    assert result.status == "optimal"
    return {goal: result.checked.misses[goal] for goal in problem.ranking}


def same(misses):
    return misses and pytest.approx(misses, rel=1e-5, abs=1e-5)


def reasons(problem):
    with pytest.raises(NoPlanError) as error:
        solved(problem)
    return " ".join(worded(reason, Formats(ZoneInfo("UTC"))) for reason in error.value.reasons)


def peak(ranking, **more):
    """10 regular hours and 2 of overtime a period; 4 units are wanted, then 18, at an hour each."""
    return firm([[4, 18]], [[1]], [[10, 10]], ranking, overtime=2, **more)


@pytest.mark.parametrize(
    ("ranking", "made"),
    [
        (["demand", "stock"], [4, 18]),
        (["demand", "subcontract", "stock"], [10, 12]),
        (["demand", "overtime", "subcontract", "stock"], [10, 12]),
        (["stock", "subcontract", "demand"], [4, 12]),
        (["stock", "overtime", "demand"], [4, 10]),
        (["overtime", "demand"], [10, 10]),
    ],
)
def test_the_ranking_decides_how_a_peak_is_met(ranking, made):
    assert solved(peak(ranking)).checked.plan[0] == pytest.approx(made)


def test_the_checker_counts_each_miss_as_documented():
    problem = peak([], closing=1, idle_weight=5, overtime_weight=7, key=[[False, True]])
    checked = check(problem, np.array([[7.0, 13.0]]))
    # 3 in stock, of which 1 is wanted; then 2 short. 3 hours idle; then 3 over, 1 of them outside.
    expected = {"key_demand": 6, "demand": 0, "stock": 4, "idle": 15, "overtime": 21}
    assert checked.misses == expected | {"subcontract": 1}
    shares = shares_met(problem, checked)
    assert (shares["key_demand"], shares["idle"]) == pytest.approx((16 / 18, 17 / 20))


def test_the_checker_finds_each_broken_rule():
    problem = peak([], clears=[False, True], subcontract=1)
    broken = check(problem, np.array([[-1.0, 14.0]])).violations
    assert [violation.rule for violation in broken] == ["quantity", "clearing", "hours"]


def test_key_products_are_served_before_better_paying_ones():
    ranking = ["overtime", "key_demand", "demand"]
    problem = firm([[8], [8]], [[1], [1]], [[10]], ranking, key=[[1], [0]], margin=[1, 1000])
    assert solved(problem).checked.made[:, 0] == pytest.approx([8, 2])


def test_a_clearing_period_beats_every_goal():
    result = solved(peak(["overtime", "stock"], clears=[False, True], closing=[[0, 3]], stock=1))
    assert result.checked.plan[0] == pytest.approx([10, 14])


def test_closing_stock_is_built_where_no_goal_suffers():
    problem = firm([[4, 9]], [[1]], [[10, 10]], ["overtime", "demand"], closing=3, idle_weight=0)
    assert solved(problem).checked.stock[0] == pytest.approx([3, 3])


def test_a_period_that_cannot_clear_is_explained_both_ways():
    problem = firm([[4, 18]], [[2]], [[10, 10]], clears=[False, True], overtime=2, subcontract=1)
    text = reasons(problem)
    assert "need 18 hours more" in text  # 44 hours against 2 × 13
    assert "T2 ends 9 short of P1" in text


def test_a_product_with_no_route_waits_unless_a_period_must_clear():
    problem = firm([[5, 5], [5, 5]], [[1]], [[10, 10]], stock=[0, 7])
    assert solved(problem).checked.backlog.tolist() == [[0, 0], [0, 3]]
    cleared = replace(problem, periods=replace(problem.periods, must_clear=np.array([True, True])))
    assert "T2 must clear, but is 3 short of P2, which has no route" in reasons(cleared)


@pytest.mark.parametrize("seed", range(60))
def test_a_lower_goal_never_worsens_a_higher_one(seed):
    problem = random_firm(seed)
    misses = ranked_misses(problem)
    assert misses == same(plain_misses(problem))
    if misses:
        top = replace(problem, ranking=problem.ranking[:2])
        assert ranked_misses(top) == same({goal: misses[goal] for goal in top.ranking})


@pytest.mark.parametrize("seed", range(5))
def test_no_plan_in_whole_units_ranks_higher(seed):
    draw = np.random.default_rng(seed)
    problem = firm(
        draw.integers(0, 4, (2, 2)),
        draw.integers(1, 3, (2, 1)),
        draw.integers(2, 7, (1, 2)),
        draw.permutation(list(Goal)),
        key=[[1], [0]],
        overtime=1,
    )

    def standing(checked):
        return [round(checked.misses[goal], 6) for goal in problem.ranking]

    plans = (np.reshape(made, (2, 2)) * 1.0 for made in itertools.product(range(5), repeat=4))
    assert standing(solved(problem).checked) <= min(standing(check(problem, p)) for p in plans)


@pytest.mark.parametrize("seed", range(12))
def test_the_interior_point_method_agrees_with_the_textbook(seed, monkeypatch):
    problem = random_firm(seed, products=8, centres=4, periods=4)
    monkeypatch.setattr(ranked, "_by_simplex", lambda *_arguments: None)
    assert ranked_misses(problem) == same(plain_misses(problem))


@pytest.mark.parametrize("seed", range(12))
def test_the_units_in_which_things_are_counted_change_nothing(seed):
    problem = random_firm(seed)
    products, routes = problem.products, problem.routes
    units = 10.0 ** np.random.default_rng(seed).integers(-4, 8, len(products.codes))
    rescaled = replace(
        problem,
        products=replace(
            products,
            margin=products.margin / units,
            unit_cost=products.unit_cost / units,
            opening_stock=products.opening_stock * units,
            demand=products.demand * units[:, None],
            closing_stock=products.closing_stock * units[:, None],
        ),
        routes=replace(routes, hours=routes.hours / units[routes.product, None]),
    )
    assert ranked_misses(rescaled) == same(plain_misses(problem))


def test_the_comparison_holds_what_each_ranking_gives_alone():
    problem = peak(["demand", "stock", "idle", "overtime", "subcontract"])
    comparison = solved(problem, comparing_seconds=600).comparison
    alone = {
        tuple(round(misses[goal], 5) for goal in problem.ranking)
        for ranking in itertools.permutations(problem.ranking)
        for misses in [plain_misses(replace(problem, ranking=ranking))]
    }
    shown = [tuple(round(p.misses[g], 5) for g in problem.ranking) for p in comparison.plans]
    assert sorted(shown) == sorted(alone)
    assert sum(plan.rankings for plan in comparison.plans) == 120
    assert comparison.demands[10]["subcontract"] == pytest.approx(19.8 - 12)


def test_rounding_refuses_the_plants_own_plan_but_only_ends_a_comparison(monkeypatch):
    exact = Model.plan

    def spoiled_where_overtime_comes_first(model, choice):
        made = exact(model, choice)
        return -made if np.allclose(made, [[10, 10]]) else made

    monkeypatch.setattr(Model, "plan", spoiled_where_overtime_comes_first)
    assert "far too large or too small" in reasons(peak(["overtime", "demand"]))
    compared = solved(peak(["demand", "stock"]), comparing_seconds=600)
    assert compared.checked.plan[0] == pytest.approx([4, 18])


def test_a_stopped_solve_gives_a_checked_plan_and_claims_only_what_it_proved():
    stop = threading.Event()
    stop.set()
    result = solve(peak(["demand", "overtime"]), Watch(Limits(), stop=stop))
    assert (result.status, result.proved, result.comparison) == ("feasible", ("demand",), None)
    assert result.checked.plan[0] == pytest.approx([4, 18])
