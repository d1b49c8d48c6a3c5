"""Mixes small enough to work out in the head."""

from dataclasses import replace

import pytest

from planning.mix.check import check
from planning.mix.costing import full_costs, price_for_margin
from planning.mix.problem import PeriodCosts
from planning.mix.sensitivity import sensitivity
from planning.mix.solve import ideal_plan, solve
from planning.result import NoPlanError
from tests.planning.mix.mills import looms, mill, product, vessels

WIDE = looms("wide", 100)


def quantities(problem):
    return solve(problem).mix.plan.quantities


def test_the_selling_cost_changes_the_choice_unless_the_goal_is_gross():
    dear, cheap = product("dear", 100, unit_cost=88), product("cheap", 10)
    problem = mill([dear, cheap], WIDE, selling_share=0.1)
    assert quantities(problem) == pytest.approx({"dear": 0, "cheap": 100})
    assert quantities(replace(problem, is_gross=True)) == pytest.approx({"dear": 100, "cheap": 0})


def test_equal_loom_groups_with_room_are_used_alike():
    problem = mill([product("A", 5, most=60)], WIDE, looms("narrow", 50))
    problem = replace(problem, panels={("wide", "cloth"): 1, ("narrow", "cloth"): 1})
    assert list(solve(problem).mix.used.values()) == pytest.approx([40, 20])


@pytest.mark.parametrize(
    ("odd_one", "metres", "reason"),
    [
        (product("odd", None, least=3), 3, "Fabric odd has no price"),
        (product("odd", 9, picks=0, least=3), 3, "Fabric odd earns money, needs no machine"),
        (product("odd", 9, fabric_group="x", least=3), 0, "Fabric odd is left out: no loom fits"),
    ],
)
def test_an_odd_fabric_is_named_and_the_rest_is_planned(odd_one, metres, reason):
    solution = solve(mill([product("A", 5, most=10), odd_one], WIDE))
    assert solution.mix.plan.quantities == pytest.approx({"A": 10, "odd": metres})
    assert [reason in str(message) for message in solution.messages] == [True]
    assert ideal_plan(solution.problem).plan.quantities["A"] == pytest.approx(100)


def test_a_minimum_above_its_maximum_is_named():
    with pytest.raises(NoPlanError, match="least to make of A, 5 m, is above its most to sell"):
        solve(mill([product("A", 5, least=5, most=4)], WIDE))


def test_minimums_that_do_not_fit_say_what_is_short_and_the_least_cut():
    slow, fast = product("slow", 9, picks=4, least=20), product("fast", 1, least=40)
    with pytest.raises(NoPlanError) as error:
        solve(mill([slow, fast], WIDE, vessels(5)))
    assert [str(reason) for reason in error.value.reasons[1:]] == [
        "Looms “wide” are short by 20 picks, or 0.4 looms.",
        "They would fit if every machine worked 12.0 hours in the period.",
        "The least cut that makes them fit is 5.0 m in all:",
        "Lower the least of slow from 20 m to 15.0 m.",
    ]


def test_no_fabrics_and_no_machines_is_an_empty_plan():
    solution = solve(mill([], costs=PeriodCosts(admin=7)))
    assert (solution.mix.net_profit, sensitivity(solution).products) == (-7, {})


def test_full_cost_and_a_department_with_no_load():
    made, unmade = (
        product("made", 10, picks=2, unit_cost=1),
        product("unmade", 4, picks=5, dyeing={"HT": 1}),
    )
    problem = mill(
        [made, unmade], WIDE, vessels(9), selling_share=0.1, costs=PeriodCosts(80, 150, 50)
    )
    costing = full_costs(problem, solve(problem).mix)
    # Weaving carries 150 + 60 on 100 picks; dyeing's 50 + 20 has no load to go on.
    assert costing.metres["made"].full == pytest.approx(1 + 4.2 + 1)
    assert costing.metres["made"].margin == pytest.approx(0.38)
    assert (costing.metres["unmade"].weaving, costing.unallocated) == pytest.approx((10.5, 70))


def test_the_price_for_a_margin_pays_its_own_selling_cost():
    assert price_for_margin(70, selling_share=0.1, margin=0.2) == pytest.approx(100)
    assert price_for_margin(70, selling_share=0.1, margin=0.9) is None


@pytest.mark.parametrize(
    ("changes", "rules"),
    [
        ({"quantities": {"A": 1}}, ["market"]),
        ({"quantities": {"A": 60}}, ["fit", "capacity"]),
        ({"picks": {("wide", "cloth"): 101}}, ["capacity"]),
    ],
)
def test_a_damaged_plan_fails_the_checker(changes, rules):
    problem = mill([product("A", 5, picks=2, least=2, dyeing={"HT": 1})], WIDE, vessels(55))
    damaged = replace(solve(problem).mix.plan, **changes)
    assert [violation.rule for violation in check(problem, damaged).violations] == rules


def test_a_plan_that_is_not_the_best_is_not_proved():
    problem = mill([product("A", 5)], WIDE)
    checked = check(problem, replace(solve(problem).mix.plan, quantities={"A": 90}))
    assert (checked.objective, checked.bound) == pytest.approx((450, 500))


@pytest.mark.parametrize(
    ("most", "picks", "dyeing"), [(999_999_999, 3000, 3), (1e12, 3, 1), (1e12, 7, 1)]
)
def test_a_market_limit_that_stands_for_none_still_has_its_worths(most, picks, dyeing):
    """The looms set the metres, and an hour more on every machine keeps it so until `most`."""
    fabric = product("A", 5, picks=picks, most=most, dyeing={"HT": dyeing})
    an_hour = sensitivity(solve(mill([fabric], WIDE, vessels(100)))).an_hour.more
    metres_an_hour = WIDE.per_hour / picks
    assert an_hour.gain == pytest.approx(5 * metres_an_hour)
    assert an_hour.reach == pytest.approx((most - WIDE.capacity / picks) / metres_an_hour)
