import itertools
import random
from dataclasses import replace

import pytest

from planning.result import NoPlanError
from planning.staffing.check import check
from planning.staffing.problem import Costs, Decision, Month, Problem
from planning.staffing.solve import following_demand, level_staff, solve

COSTS = Costs(wage=10, overtime_wage=15, holding=4, shortage=100)


def plant(demands, costs=COSTS, **more):
    months = tuple(Month(f"M{number}", demand) for number, demand in enumerate(demands, start=1))
    return Problem(months, costs, **{"hours_per_person": 1, **more})


def column(problem, name):
    plan, is_proved = solve(problem)
    assert is_proved
    return pytest.approx([getattr(month, name) for month in plan.months])


def test_with_no_cost_of_hiring_labour_equals_the_work():
    problem = plant([100, 200, 50], labour_per_hour=1.25)
    assert column(problem, "regular") == [125, 250, 62.5]


def test_hiring_costs_make_overtime_the_cheaper_way_over_a_peak():
    costs = replace(COSTS, holding=6, hiring=4, layoff=4)  # 10 + 4 + 4 against 15
    problem = plant([100, 200, 100], costs, opening_people=100)
    assert column(problem, "people") == [100, 100, 100]
    assert column(problem, "overtime") == [0, 100, 0]


def test_the_checker_costs_a_plan_and_finds_broken_limits():
    costs = replace(COSTS, hiring=7, layoff=9)
    problem = plant([10, 30], costs, opening_people=12, opening_stock=2, hours_per_person=2)
    plan = (Decision(material=12, people=5), Decision(material=20, people=11))
    # 32 regular hours, 2 of overtime, 4 in stock, 6 short, 7 laid off and 6 hired.
    assert check(problem, plan).cost == 320 + 30 + 16 + 600 + 63 + 42
    limited = (Month("A", 10, most_overtime=1), Month("B", 30, most_people=10, most_material=19))
    broken = check(replace(problem, months=limited, must_clear=True), plan).violations
    assert [violation.rule for violation in broken] == [
        "overtime",
        "people",
        "material",
        "clearing",
    ]


def test_work_that_is_cheaper_to_owe_is_made_only_if_the_backlog_must_clear():
    problem = plant([100], replace(COSTS, shortage=1))
    assert column(problem, "material") == [0]
    assert column(replace(problem, must_clear=True), "material") == [100]


def test_with_no_costs_at_all_it_follows_demand():
    problem = plant([100, 200, 0], Costs(), opening_stock=-10)
    assert column(problem, "material") == [110, 200, 0]
    assert column(problem, "people") == [110, 200, 0]


def test_limits_that_cannot_clear_the_backlog_are_named():
    months = (Month("Jan", 100, most_material=60), Month("Feb", 100, 50, most_overtime=30))
    with pytest.raises(NoPlanError) as error:
        solve(replace(plant([], labour_per_hour=2, must_clear=True), months=months))
    assert "200 production hours are needed, and the limits allow 100" in str(error.value).replace(
        ".0", ""
    )
    assert "Material sets the limit in: Jan. People and overtime set the limit in: Feb." in str(
        error.value
    )


def test_the_simple_policies_use_the_opening_stock():
    problem = plant([10, 30, 20], opening_stock=15)
    assert [decision.material for decision in following_demand(problem)] == [0, 25, 20]
    assert [decision.people for decision in level_staff(problem)] == [15, 15, 15]


@pytest.mark.parametrize("seed", range(12))
def test_no_plan_in_whole_hours_is_cheaper(seed):
    draw = random.Random(seed)
    months = tuple(
        Month("", draw.randint(0, 3), *(draw.choice([1, 2, 9]) for _ in range(3))) for _ in range(2)
    )
    problem = Problem(
        months,
        Costs(*(draw.randint(0, 9) for _ in range(6))),
        hours_per_person=1,
        opening_people=draw.choice([None, 0, 3]),
        opening_stock=draw.randint(-1, 2),
    )
    decisions = [Decision(*pair) for pair in itertools.product(range(6), repeat=2)]
    plans = (check(problem, plan) for plan in itertools.product(decisions, repeat=2))
    cheapest = min(plan.cost for plan in plans if not plan.violations)
    assert solve(problem)[0].cost <= cheapest + 1e-9


@pytest.mark.parametrize("demand", [0, 1e-300, 1e-40, 1e-9])
def test_people_with_next_to_no_work_are_laid_off(demand):
    months = (Month("1", demand), Month("2", demand))
    problem = Problem(months, Costs(20, 30, layoff=100), opening_people=50, must_clear=True)
    plan, is_proved = solve(problem)
    assert (plan.cost, is_proved) == (pytest.approx(50 * 100), True)


def test_a_plan_that_rounding_takes_past_a_limit_is_refused_with_advice(monkeypatch):
    months = (Month("May", 10), Month("June", 10, most_overtime=1))
    rounded = (Decision(material=10, people=10), Decision(material=10, people=8))
    monkeypatch.setattr("planning.staffing.solve._Model.plan", lambda *_: rounded)
    with pytest.raises(NoPlanError, match=r"wrong unit\. In June, overtime is outside its limits"):
        solve(Problem(months, COSTS, hours_per_person=1))
