"""Dye houses small enough to work out in the head."""

import math
from dataclasses import replace

import pytest

from planning.dyeing import cutting
from planning.dyeing.capacity import daily_capacity
from planning.dyeing.check import check
from planning.dyeing.problem import Goal, Load, Lot, Machine, Recipe, Step
from planning.dyeing.routes import find_routes
from planning.dyeing.rules import by_johnson
from planning.result import NoPlanError
from planning.worktime import HOUR, Calendar, Shift
from tests.planning.dyeing.houses import house, planned, recipe
from tests.planning.hours import MONDAY

HT, JIGGER = Machine("HT1", "HT"), Machine("J1", "jigger")
DAYS = Calendar(MONDAY, tuple(Shift(day, 8 * 60, 16 * 60) for day in range(7)))
ONE_STEP = recipe("R", ("HT", 3))


def timetable(solution):
    loads = sorted(solution.plan.loads, key=lambda load: load.start)
    return [(load.lot, load.start / HOUR, load.end / HOUR) for load in loads]


def test_light_goes_before_dark_unless_the_vessel_holds_dark_and_dark_is_urgent():
    lots = [Lot("dark", depth=2, due=3 * HOUR, late_cost_per_day=240), Lot("light", depth=1)]
    problem = house(lots, [HT], ONE_STEP, cleaning={("HT", 2, 1): 2 * HOUR})
    assert timetable(planned(problem)) == [("light", 0, 3), ("dark", 3, 6)]
    assert timetable(planned(replace(problem, goal=Goal.LATENESS))) == [
        ("dark", 0, 3),
        ("light", 5, 8),
    ]


def test_a_vessel_that_is_busy_at_the_start_is_cleaned_of_its_last_shade():
    vessel = replace(HT, free_from=HOUR, last_depth=2)
    problem = house([Lot("L", depth=1)], [vessel], ONE_STEP, cleaning={("HT", 2, 1): 2 * HOUR})
    assert timetable(planned(problem)) == [("L", 3, 6)]


def test_a_step_never_spans_a_pause_but_cleaning_may():
    lots = [Lot(code, depth=1) for code in "ABC"]
    problem = house(lots, [replace(HT, calendar=DAYS)], ONE_STEP, cleaning={("HT", 1, 1): 2 * HOUR})
    assert [times for _lot, *times in timetable(planned(problem))] == [[8, 11], [13, 16], [34, 37]]


@pytest.mark.parametrize(
    ("changes", "hours"),
    [({}, 9), ({"fibre": "polyester"}, 30), ({"metres": 900}, 30), ({"depth": 5}, 30)],
)
def test_the_continuous_range_takes_only_long_blends_that_are_not_dark(changes, hours):
    thermosol = Recipe("T", (Step(1, "range", 8 * HOUR, 20),), frozenset({"blend"}), 1000, 4)
    lot = replace(Lot("L", "Blend", depth=2, metres=1200), **changes)
    problem = house([lot], [HT, Machine("R1", "range")], thermosol, recipe("P", ("HT", 30)))
    assert planned(problem).plan.score.objective == hours


@pytest.mark.parametrize(
    ("odd_one", "reason"),
    [
        (Lot("odd", kg=101, recipe="R"), "no machine of kind “HT” takes 101 kg"),
        (Lot("odd", recipe="long"), "takes 9.0 hours, and no machine of kind “HT” for it works so"),
        (Lot("odd", recipe="other"), "needs a machine of kind “range”"),
        (Lot("odd", recipe="empty"), "recipe empty has no steps"),
        (Lot("odd", depth=9), "no recipe suits"),
    ],
)
def test_an_impossible_lot_is_named_and_the_rest_is_planned(odd_one, reason):
    recipes = [ONE_STEP, recipe("long", ("HT", 9)), recipe("other", ("range", 1)), recipe("empty")]
    vessel = replace(HT, max_kg=100, calendar=DAYS)
    problem = house([Lot("L"), odd_one], [vessel], *(replace(r, max_depth=5) for r in recipes))
    solution = planned(problem)
    assert timetable(solution) == [("L", 8, 11)]
    assert reason in str(solution.work.unplanned["odd"])


def test_a_lot_that_would_reach_its_machine_too_late_is_named():
    retiring = replace(JIGGER, calendar=Calendar(downtime=((5 * HOUR, 10**10),)))
    lots = [Lot("L", recipe="R"), Lot("odd", recipe="two")]
    solution = planned(
        house(lots, [HT, retiring], ONE_STEP, recipe("two", ("HT", 6), ("jigger", 4)))
    )
    assert (timetable(solution), list(solution.work.unplanned)) == ([("L", 0, 3)], ["odd"])


def test_cutting_spreads_a_remainder_and_keeps_a_range_within_its_shift():
    assert len(cutting.lot_weights([(90, 100)], 1010)) == 11
    thermosol = Recipe("T", (Step(1, "range", 7 * HOUR, 20),), min_metres=1000)
    problem = house([], [Machine("R1", "range", calendar=DAYS)], thermosol)
    assert cutting.load_limits(problem, thermosol, 0.5) == [(500, pytest.approx(600, abs=1))]


@pytest.mark.parametrize(
    ("limits", "metres", "lengths"),
    [
        ([(20, 100)], 800, [333, 333, 134]),  # 100 kg are 333⅓ m
        ([(20, 100)], 700, [333, 300, 67]),  # 20 kg are 66⅔ m
        ([(20, 100)], 400.5, [333, 67.5]),
        ([(0, math.inf)], 800, [800]),
        ([(20, 100)], 1000, [1000 / 3] * 3),  # whole metres would take a fourth lot
        ([(100, 100)], 1000, [1000 / 3] * 3),
    ],
)
def test_lots_are_cut_at_whole_metres_unless_that_costs_a_lot(limits, metres, lengths):
    assert cutting.lot_lengths(limits, metres, 0.3) == pytest.approx(lengths)


def test_johnsons_order_with_its_ties():
    times = {"a": (2, 3), "b": (2, 5), "c": (1, 2), "d": (5, 4), "e": (4, 4), "f": (6, 1)}
    recipes = [
        recipe(code, ("HT", first), ("jigger", second)) for code, (first, second) in times.items()
    ]
    problem = house([Lot(code, recipe=code) for code in times], [HT, JIGGER], *recipes)
    assert [job.lot.code for job in by_johnson(find_routes(problem).jobs)] == list("cbaedf")


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"machines": (replace(HT, max_kg=40),)}, "load"),
        ({"machines": (replace(HT, kind="jigger"),)}, "kind"),
        ({"machines": (replace(HT, free_from=1),)}, "overlap"),
        ({"machines": (replace(HT, calendar=DAYS),)}, "pause"),
        ({"machines": (replace(HT, last_depth=1),), "cleaning": {("HT", 1, 1): 1}}, "cleaning"),
        ({"lots": (Lot("L", release=1),)}, "ready"),
        ({"recipes": {"R": replace(ONE_STEP, min_metres=1)}}, "recipe"),
    ],
)
def test_the_checker_names_the_rule_that_a_plan_breaks(changes, rule):
    problem = house([Lot("L", depth=1, kg=50)], [HT], ONE_STEP)
    plan = (Load("L", "R", 1, "HT1", 0, 3 * HOUR),)
    assert check(problem, plan).violations == ()
    assert [v.rule for v in check(replace(problem, **changes), plan).violations] == [rule]


def test_daily_capacity_counts_whole_loads_and_names_the_limit():
    problem = house([], [HT, JIGGER], recipe("A", ("HT", 5), ("jigger", 1)), recipe("B", ("HT", 7)))
    day = daily_capacity(problem, [(frozenset("B"), 2)])
    assert (day.loads, day.limiting, day.kinds["HT"].one_more_adds) == ({"A": 2, "B": 2}, ["HT"], 4)
    with pytest.raises(NoPlanError, match=r"A: from 3 to 2\. B: from 2 to 1\."):
        daily_capacity(problem, [(frozenset("A"), 3), (frozenset("B"), 2)])
