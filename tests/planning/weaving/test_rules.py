"""The solver on problems small enough to work out in the head."""

import threading

import pytest

from planning.limits import Limits, Watch
from planning.result import NoPlanError, Status
from planning.weaving.problem import Fabric
from planning.weaving.setups import setup_plan
from planning.weaving.solve import solve
from planning.worktime import DAY, HOUR, Calendar, Shift
from tests.planning.hours import MONDAY
from tests.planning.weaving.mills import FABRICS, loom, mill, order, planned


def timetable(solution):
    runs = sorted(solution.plan.runs, key=lambda run: (run.start, run.loom))
    return [(run.order, run.start / HOUR, run.end / HOUR) for run in runs]


def looms(count, **details):
    return [loom(f"L{number}", **details) for number in range(count)]


def test_picks_count_efficiency_seconds_and_panels():
    # 900 m × 100 × 24 picks ÷ 0.8 ÷ 0.9 ÷ 2 = 1,500,000 picks: 125 h at 200 a minute.
    fabrics = {"A": Fabric("cloth", 24, efficiency=0.8, seconds_share=0.1)}
    problem = mill(
        [order("X", metres=900)], [loom(picks_per_min=200)], fabrics, panels={("loom", "cloth"): 2}
    )
    assert timetable(planned(problem)) == [("X", 0, 125)]


def test_a_split_order_ends_together_on_unequal_looms():
    pair = [loom("L1", mounted="A"), loom("L2", picks_per_min=200)]
    solution = planned(mill([order("X", metres=24)], pair, style_change=3 * HOUR))
    assert timetable(solution) == [("X", 0, 10), ("X", 3, 10)]
    assert solution.status == Status.OPTIMAL


@pytest.mark.parametrize(
    ("max_looms", "min_run", "end"), [(None, 0, 3), (2, 0, 6), (None, 4, 4), (None, 50, 12)]
)
def test_limits_on_splitting(max_looms, min_run, end):
    problem = mill([order("X", metres=12, max_looms=max_looms)], looms(4), min_run_metres=min_run)
    assert planned(problem).plan.score.finish == end * HOUR


def test_changeovers_decide_the_sequence():
    quick = {("A", "C"): HOUR, ("C", "B"): HOUR}
    orders = [order("X", "B", 1), order("Y", "C", 1)]
    problem = mill(orders, [loom(mounted="A")], changeovers=quick, style_change=9 * HOUR)
    assert timetable(planned(problem)) == [("Y", 1, 2), ("X", 3, 4)]


def test_work_pauses_outside_shifts_and_in_downtime():
    nights = tuple(Shift(day, 22 * 60, 6 * 60) for day in range(5))
    calendar = Calendar(MONDAY, nights, downtime=((48 * HOUR, 50 * HOUR),))
    # Monday 22-06: 2 h setup and 6 m. Tuesday 22-24: 2 m. Down until 02; 2 m more by 04.
    problem = mill([order("X")], [loom(calendar=calendar)], style_change=2 * HOUR)
    assert timetable(planned(problem)) == [("X", 24, 52)]


def test_a_loom_waits_for_a_dear_order_rather_than_block_it():
    orders = [
        order("cheap", metres=10, due=10),
        order("dear", metres=2, due=3, rate=50, release=HOUR),
    ]
    assert timetable(planned(mill(orders))) == [("dear", 1, 3), ("cheap", 3, 13)]


def test_a_loom_that_is_busy_at_the_start():
    assert timetable(planned(mill([order("X")], [loom(free_from=5 * HOUR)]))) == [("X", 5, 15)]


def test_one_crew_changes_one_loom_at_a_time_dearest_first():
    orders = [order(f"X{rate}", rate=rate, max_looms=1) for rate in (1, 2, 3)]
    problem = mill(orders, looms(3), style_change=2 * HOUR, setup_crews=1)
    assert timetable(planned(problem)) == [("X3", 2, 12), ("X2", 4, 14), ("X1", 6, 16)]


@pytest.mark.parametrize(("metres", "tie_ins"), [(8, [0]), (16, [0, 9]), (17, [0, 9, 18])])
def test_a_tie_in_follows_each_beam_of_warp(metres, tie_ins):
    # Two panels from a 4 m beam are 8 m of cloth, which take 8 h at this density.
    problem = mill(
        [order("X", metres=metres)],
        [loom(mounted="A")],
        {"A": Fabric("cloth", 120)},
        panels={("loom", "cloth"): 2},
        tie_in=HOUR,
        beam_metres=4,
    )
    plan = planned(problem).plan
    assert [task.start / HOUR for task in setup_plan(problem, plan)] == tie_ins
    assert plan.score.finish == (metres + len(tie_ins)) * HOUR


def test_stock_goes_to_the_most_urgent_order_and_needs_no_finishing():
    orders = [order("later", due=50), order("sooner", due=1, transit=3 * HOUR)]
    solution = planned(mill(orders, fabrics={"A": Fabric("cloth", 60, stock=14)}, finishing=DAY))
    assert timetable(solution) == [("later", 0, 6)]
    assert (solution.plan.score.cost, solution.status) == (2, Status.OPTIMAL)


def test_an_order_is_given_up_to_save_another_from_its_cutoff():
    orders = [
        order("urgent", due=10, rate=2),
        order("invoice", due=20, cutoff=12 * HOUR, cutoff_loss=21),
    ]
    assert timetable(planned(mill(orders))) == [("invoice", 0, 10), ("urgent", 10, 20)]


def test_with_no_prices_it_has_the_fewest_late_days():
    orders = [order(f"X{n}", metres=n, due=0, rate=0) for n in range(20, 0, -1)]
    assert [name for name, *_ in timetable(planned(mill(orders), 200_000))] == [
        f"X{n}" for n in range(1, 21)
    ]


def test_with_nothing_late_it_has_the_fewest_style_changes():
    orders = [order(f"X{n}", "ABC"[n % 3], due=900 + n) for n in range(21)]
    assert planned(mill(orders, style_change=HOUR), 200_000).plan.score[:3] == (0, 0, 3)


def test_five_looms_and_one_order_leave_looms_idle():
    solution = planned(mill([order("X", due=99)], looms(5), style_change=HOUR))
    assert len(solution.plan.runs) == 1


def test_no_orders_is_a_plan():
    solution = planned(mill([], looms(5)))
    assert (solution.plan.runs, solution.status) == ((), Status.OPTIMAL)


@pytest.mark.parametrize(
    ("odd_one", "reason"),
    [
        (order("odd", "W"), "no loom fits fabric W"),
        (order("odd", "unknown"), "no row under Fabrics"),
        (order("odd", metres=10**8), "within 10 years"),
    ],
)
def test_an_impossible_order_is_named_and_the_rest_is_planned(odd_one, reason):
    solution = planned(mill([order("X"), odd_one], fabrics={**FABRICS, "W": Fabric("wide", 60)}))
    assert timetable(solution) == [("X", 0, 10)]
    assert reason in str(solution.demand.unplanned["odd"])


def test_a_loom_that_is_down_for_good_is_left_alone():
    scrapped = loom("L0", calendar=Calendar(downtime=((0, 30_000 * DAY),)))
    assert timetable(planned(mill([order("X", rate=0)], [scrapped, loom()]))) == [("X", 0, 10)]


def test_more_work_than_the_horizon_holds_is_no_plan():
    with pytest.raises(NoPlanError, match="1 would be left, beginning with"):
        planned(mill([order("X", metres=60_000), order("Y", metres=60_000, due=1)]))


def test_an_order_too_large_for_its_looms_working_days_is_named():
    retiring = loom(calendar=Calendar(downtime=((50 * HOUR, 30_000 * DAY),)))
    solution = planned(mill([order("X"), order("odd", metres=51)], [retiring]))
    assert (timetable(solution), list(solution.demand.unplanned)) == ([("X", 0, 10)], ["odd"])


def test_a_loom_whose_days_are_numbered_is_kept_for_what_only_it_can_weave():
    retiring = loom("L0", calendar=Calendar(downtime=((15 * HOUR, 30_000 * DAY),)))
    problem = mill(
        [order("any", due=1, max_looms=1), order("wide", "W", due=2)],
        [retiring, loom("L1", "narrow", 50)],
        {**FABRICS, "W": Fabric("wide", 60)},
        panels={("loom", "cloth"): 1, ("loom", "wide"): 1, ("narrow", "cloth"): 1},
    )
    assert timetable(planned(problem)) == [("wide", 0, 10), ("any", 0, 20)]


def test_an_absurd_number_of_beams_names_the_setting():
    with pytest.raises(NoPlanError, match="beam_metres"):
        planned(mill([order("X", metres=60_000)], beam_metres=1))


def test_effort_that_cost_does_not_need_goes_to_style_changes():
    orders = [order(f"X{n}", "ABC"[n % 3], metres=5, due=900 + n) for n in range(90)]
    assert planned(mill(orders, looms(6), style_change=HOUR), 300_000).plan.score[:3] == (0, 0, 3)


def test_the_due_date_plan_goes_by_due_less_transit_then_value():
    orders = [
        order("third", due=5, value=1),
        order("second", due=5, value=2),
        order("first", due=7, transit=3 * HOUR),
    ]
    runs = sorted(planned(mill(orders)).due_date_plan.runs, key=lambda run: run.start)
    assert [run.order for run in runs] == ["first", "second", "third"]


def test_the_due_date_plan_keeps_its_best_run_length():
    # 96 m in runs of 12, 24, 48 or 96 h costs 12 + 80, 24 + 40, 48 + 20 or 96 + 10.
    solution = planned(mill([order("X", metres=96)], looms(8), style_change_cost=10))
    assert (solution.due_date_run_hours, solution.due_date_plan.score.cost) == (24, 64)


def test_a_stop_before_the_start_still_gives_a_plan():
    stop = threading.Event()
    stop.set()
    problem = mill([order(f"X{n}", "ABC"[n % 3]) for n in range(30)], looms(3))
    solution = solve(problem, Watch(Limits(seconds=3600), stop=stop))
    assert solution.plan.score == solution.due_date_plan.score
