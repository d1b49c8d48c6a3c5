import random
import threading
from dataclasses import replace

import numpy as np
import pytest

from planning.limits import Limits, Watch
from planning.result import NoPlanError
from planning.sequencing.problem import Rule
from planning.simulation.check import check, outcome_of
from planning.simulation.orders import orders_of
from planning.simulation.problem import Arrivals, Order, Problem, Shock, ShockKind
from planning.simulation.solve import solve
from planning.simulation.year import play
from planning.staffing.problem import Costs

COSTS = Costs(wage=20, overtime_wage=30, holding=2, shortage=50, hiring=500, layoff=500)
# 50 hours of work an hour: 62.5 people, a backlog of 1,200 and material for 8,000.
STEADY = Problem(50, Arrivals.STEADY, costs=COSTS, sequencing_steps=80)


def year_of(problem, seed=0, has_feedback=True):
    return play(problem, orders_of(problem, seed), has_feedback)


def shocked(kind, first_day, days, share):
    return replace(STEADY, shocks=(Shock(kind, first_day, days, share),))


def at_end_of_day(level, day):
    return level[16 * day]


def test_a_plant_in_balance_stays_there():
    year = year_of(STEADY)
    assert (year.backlog, year.material) == (pytest.approx(1200), pytest.approx(8000))
    assert [decision.people for decision in year.decisions] == pytest.approx([62.5] * 12)
    outcome = outcome_of(STEADY, year)
    assert (outcome.high_days, outcome.late_orders) == (0, 0)
    assert outcome.labour_cost == pytest.approx(62.5 * 1920 * 20)


def test_only_feedback_absorbs_a_step_in_demand():
    problem = shocked(ShockKind.DEMAND, 40, 200, 0.2)
    [trial] = solve(problem, Watch(Limits(600)), years=5).trials
    # 10 hours an hour too many, for 200 days less the 4 hours of paperwork.
    assert trial.without.peak == pytest.approx(1200 + 10 * 1596)
    assert (trial.without.peak_day, trial.without.settles_on) == (240, None)
    assert trial.with_feedback.backlog[-1] == pytest.approx(24 * 60, rel=0.01)
    assert trial.with_feedback.settles_on is not None


@pytest.mark.parametrize("costs", [COSTS, Costs(), Costs(wage=1, overtime_wage=2, layoff=1e6)])
def test_a_plant_whose_orders_stop_works_off_its_backlog(costs):
    problem = replace(shocked(ShockKind.DEMAND, 0, 240, -1.0), costs=costs)
    year = year_of(problem)
    assert (check(problem, year), year.backlog[-1]) == ((), pytest.approx(0, abs=1e-3))


def test_absent_people_do_no_work():
    year = year_of(shocked(ShockKind.ABSENT_STAFF, 10, 5, 0.4), has_feedback=False)
    assert at_end_of_day(year.backlog, 15) == pytest.approx(1200 + 0.4 * 50 * 40)


def test_late_material_stops_the_plant_once_the_stock_is_gone_and_then_all_comes():
    problem = shocked(ShockKind.LATE_MATERIAL, 0, 25, 1.0)
    year = year_of(problem, has_feedback=False)
    assert at_end_of_day(year.backlog, 25) == pytest.approx(1200 + 50 * 40)
    assert year.deliveries.sum() / 2 == pytest.approx(50 * 1920)
    assert outcome_of(problem, year).starved_hours == pytest.approx(40, abs=1)


def test_each_staffing_decision_holds_for_its_interval():
    year = year_of(replace(shocked(ShockKind.DEMAND, 0, 240, 0.1), staffing_steps=16 * 60))
    assert [decision.step for decision in year.decisions] == [0, 960, 1920, 2880]
    assert np.flatnonzero(np.diff(year.staff)).tolist()[0] == 959
    assert year.decisions[2].forecast == pytest.approx(55)


def test_the_daily_sequence_decides_who_is_served_and_marks_what_is_left():
    book = (Order("long", -9, 100, 8), Order("a", -9, 10, 30), Order("b", -9, 10, 31))
    problem = Problem(1, Arrivals.ORDER_BOOK, book, opening_people=5)

    def fates(rule):
        year = year_of(replace(problem, if_late=rule), has_feedback=False)
        return {fate.order.code: fate for fate in year.fates}

    by_due_date, fewest_late = fates(Rule.DUE_DATE), fates(Rule.FEWEST_LATE)
    assert [fate.is_late for fate in by_due_date.values()] == [True, True, True]
    assert [fate.is_late for fate in fewest_late.values()] == [True, False, False]
    assert [fate.rush_from for fate in fewest_late.values()] == [8, None, None]


def random_plant(seed):
    draw = random.Random(seed)
    shocks = [
        Shock(kind, draw.randrange(240), draw.randint(1, 60), draw.choice([0.2, 1.0]))
        for kind in draw.choices(list(ShockKind), k=4)
    ]
    load = 10 ** draw.uniform(-2, 5)
    return Problem(
        load,
        order_hours=load * draw.uniform(3, 30),
        paperwork_hours=draw.choice([0, 0.3, 20]),
        opening_people=draw.choice([None, 0, 3 * load]),
        productivity=draw.uniform(0.3, 1),
        sequencing_steps=draw.choice([6, 16, 80]),
        staffing_steps=draw.choice([112, 320, 960]),
        if_late=draw.choice(list(Rule)),
        costs=Costs(*(draw.choice([0, 5, 40]) for _ in range(6))),
        shocks=tuple(shocks),
    )


@pytest.mark.parametrize("seed", range(8))
def test_work_and_material_are_conserved(seed):
    problem = random_plant(seed)
    year = year_of(problem, seed, has_feedback=seed % 4 > 0)
    ordered = sum(
        order.hours
        for order in orders_of(problem, seed)
        if order.arrives + problem.paperwork_hours < 1920
    )
    left = year.backlog[-1] + year.in_process[-1]
    assert ordered + 3 * problem.load == pytest.approx(left + year.finished.sum() / 2)
    bought = 160 * problem.load + year.deliveries.sum() / 2
    assert bought == pytest.approx(year.material[-1] + ordered - year.backlog[-1])
    assert check(problem, year) == ()


def test_the_checker_notices_work_that_vanishes():
    year = year_of(STEADY, has_feedback=False)
    broken = check(STEADY, replace(year, rate=year.rate * 1.001))
    assert {violation.rule for violation in broken} == {
        "backlog",
        "in_process",
        "material",
        "staff",
    }


def test_a_seed_repeats_exactly_and_another_does_not():
    problem = random_plant(1)
    first, again, other = (year_of(problem, seed) for seed in (7, 7, 8))
    assert (first.fates, first.decisions) == (again.fates, again.decisions)
    assert first.backlog.tolist() == again.backlog.tolist() != other.backlog.tolist()


def test_random_orders_bring_the_stated_load():
    orders = orders_of(Problem(50, order_hours=5), seed=0)
    # The sum of 19,480 orders has a standard deviation of 0.9%.
    assert sum(order.hours for order in orders) == pytest.approx(50 * 1948, rel=0.04)


def test_it_says_why_it_has_no_year():
    stop = threading.Event()
    stop.set()
    with pytest.raises(NoPlanError, match="before the first year"):
        solve(STEADY, Watch(Limits(), stop=stop), 1)
    with pytest.raises(NoPlanError, match="raise the mean size of an order"):
        solve(Problem(50, order_hours=0.01), Watch(Limits()), 1)
