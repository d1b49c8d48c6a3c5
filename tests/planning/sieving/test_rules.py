"""Cases small enough to work out on paper."""

import threading
from dataclasses import replace

import pytest

from planning.limits import Limits, Watch
from planning.result import NoPlanError, Status
from planning.sieving import exact
from planning.sieving.adjust import adjusted
from planning.sieving.check import check
from planning.sieving.clash import LateError
from planning.sieving.mill import Mill
from planning.sieving.problem import Goal, Mode, Pin, Process, Product, Run
from planning.sieving.solve import solve
from planning.sieving.stages.whole_days import plan_whole_days
from planning.sieving.suggest import suggest
from tests.planning.sieving.mills import mill, shares, solved, watch

COARSE, FINE = Process("coarse", {"A": 100}), Process("fine", {"B": 100})
SLOW = [replace(process, setup_share=0.2) for process in (COARSE, FINE)]


def test_a_split_day_pays_each_setup_and_does_so_again_the_next_day():
    # Two setups leave 0.6 of day one, so 20 of its 80 are short. Day two has one: 80 of B.
    orders = [("A", 40, 0), ("B", 40, 0), ("B", 70, 1)]
    plan = solved(mill(2, SLOW, orders, mode=Mode.SPLIT_DAYS)).plan
    assert plan.objective == pytest.approx(20 + 10)
    assert [sum(run.share for run in runs) for runs in plan.plan] == pytest.approx([0.6, 0.8])


def test_a_sequenced_day_carries_its_last_setup_over():
    # Day one as above; day two needs no setup, and makes the 90 of B that are still wanted.
    orders = [("A", 40, 0), ("B", 40, 0), ("B", 70, 1)]
    plan = solved(mill(2, SLOW, orders, mode=Mode.SEQUENCED)).plan
    assert plan.objective == pytest.approx(20)
    assert shares(plan) == [[("coarse", 0.4), ("fine", 0.2)], [("fine", 0.9)]]
    assert plan.setups == ((True, True), (False,))


def test_the_limit_on_changes_counts_the_first_setup_unless_it_is_mounted():
    orders = [("A", 30, 0), ("B", 20, 0)]
    problem = mill(1, SLOW, orders, mode=Mode.SEQUENCED, most_changes=1)
    assert solved(problem).plan.objective == pytest.approx(20)
    assert solved(replace(problem, mounted="fine")).plan.objective == 0


def test_a_setup_can_end_a_day_so_that_the_next_runs_in_full():
    orders = [("A", 80, 0), ("B", 100, 1)]
    plan = solved(mill(2, SLOW, orders, mode=Mode.SEQUENCED, mounted="coarse")).plan
    assert shares(plan) == [[("coarse", 0.8), ("fine", 0.0)], [("fine", 1.0)]]


def test_whole_days_charge_a_setup_only_at_a_change_also_over_an_idle_day():
    process = Process("P", {"A": 10}, setup_share=0.5, setup_cost=7, day_cost=3)
    products = [Product("A", holding_cost=1, backlog_cost=5)]
    plan = solved(mill(3, [process], [("A", 10, 0), ("A", 10, 2)], products, goal=Goal.COST)).plan
    assert shares(plan) == [[("P", 1)], [], [("P", 1)]]
    assert plan.objective == 7 + 3 + 3


def test_stock_is_kept_back_for_a_heavier_customer():
    # Giving the stock to O1 would leave O2 a day late at 5; keeping it leaves O1 two days late.
    orders, pins = [("A", 100, 0, 1), ("A", 100, 1, 5)], (Pin(0, None), Pin(1, None))
    plan = solved(mill(3, [COARSE], orders, [Product("A", stock=100)], pins=pins)).plan
    assert plan.objective == 200
    assert [plan.deliveries[code].complete_on for code in ("O1", "O2")] == [2, 0]


@pytest.mark.parametrize("mode", Mode)
@pytest.mark.parametrize("goal", Goal)
def test_no_orders_or_no_processes_are_no_error(goal, mode):
    for processes, products in (([COARSE], ()), ([], ()), ([], [Product("A")])):
        solution = solved(mill(2, processes, [], products, goal=goal, mode=mode))
        assert (solution.status, solution.plan.plan) == (Status.OPTIMAL, ((), ()))
    unmade = mill(2, [], [("A", 5, 0)], [Product("A", backlog_cost=1)], goal=goal, mode=mode)
    if goal == Goal.DAYS:
        with pytest.raises(LateError):
            solved(unmade)
    else:
        assert (solved(unmade).status, solved(unmade).plan.objective) == (Status.OPTIMAL, 10)


def test_a_clash_names_only_the_orders_and_pins_that_cause_it():
    orders = [("A", 100, 0), ("A", 1, 3), ("B", 60, 1), ("C", 5, 2)]
    processes, pins = [COARSE, FINE, Process("dust", {"C": 9})], (Pin(1, "fine"), Pin(0, "dust"))
    with pytest.raises(LateError) as late:
        solved(mill(4, processes, orders, goal=Goal.DAYS, pins=pins))
    assert (late.value.clash.short, late.value.clash.pins) == ({"O1": 0, "O3": 60}, pins[:1])


def test_pins_that_contradict_are_named():
    pins = (Pin(1, "coarse", True), Pin(1, "fine", True))
    with pytest.raises(NoPlanError, match="Process coarse is fixed on day 2"):
        solved(mill(2, [COARSE, FINE], [], pins=pins))


@pytest.mark.parametrize(
    ("details", "runs", "rule"),
    [
        ({}, [("coarse", 0.5)], "whole day"),
        ({"mode": Mode.SPLIT_DAYS}, [("coarse", 0.4), ("fine", 0.3)], "day"),
        ({"mode": Mode.SPLIT_DAYS}, [("coarse", -0.1)], "share"),
        ({"mode": Mode.SEQUENCED, "most_changes": 1}, [("coarse", 0), ("fine", 0)], "changes"),
        ({"pins": (Pin(0, "fine"),)}, [("fine", 1)], "forbidden"),
        ({"pins": (Pin(0, None),)}, [("fine", 1)], "forbidden"),
        ({"pins": (Pin(0, "fine", True),)}, [("coarse", 1)], "forbidden"),
        ({"pins": (Pin(0, "fine", True),), "mode": Mode.SPLIT_DAYS}, [("fine", 0.7)], "fixed"),
    ],
)
def test_the_checker_catches_each_broken_rule(details, runs, rule):
    checked = check(mill(1, SLOW, [], **details), (tuple(Run(*run) for run in runs),))
    assert [violation.rule for violation in checked.violations] == [rule]


def test_a_forbidden_run_gets_the_best_stand_in_and_a_fixed_one_shifts_the_setups():
    processes = [*SLOW, Process("worn", {"A": 70}), Process("broken", {"A": 10})]
    problem = mill(2, processes, [("A", 100, 0)], pins=(Pin(0, "coarse"),))
    assert shares(adjusted(problem, ((Run("coarse"),), ()))) == [[("worn", 1)], []]

    problem = replace(problem, mode=Mode.SEQUENCED, pins=(Pin(0, "fine", True),))
    plan = adjusted(problem, ((Run("coarse", 0.8),), (Run("coarse", 1),)))
    assert (shares(plan), plan.violations) == ([[("fine", 0.8)], [("coarse", 0.8)]], ())


def test_a_blend_of_the_split_day_removes_the_shortage():
    best = solved(mill(1, [COARSE, FINE], [("A", 70, 0), ("B", 30, 0)])).plan
    suggestions = suggest(best, watch(50_000))
    [(blend, removes)] = suggestions.ranked
    assert (suggestions.shortage, removes, suggestions.shortage_with_all) == (30, 30, 0)
    assert blend.process.yields == {"A": 70, "B": 30}


def test_a_plant_too_large_for_the_whole_model_still_gets_its_proofs(monkeypatch):
    monkeypatch.setattr(exact, "MOST_PROVABLE_TERMS", -1)
    problem = mill(6, [COARSE, FINE], [("A", 200, 4), ("B", 100, 5)], goal=Goal.DAYS)
    solution = solve(problem, watch(50_000))
    assert (solution.status, solution.plan.objective) == (Status.OPTIMAL, 3)
    with pytest.raises(LateError) as late:
        solved(mill(2, [COARSE, FINE], [("A", 9, 0), ("A", 1, 1), ("B", 9, 0)], goal=Goal.DAYS))
    assert [order.code for order in late.value.clash.orders] == ["O1", "O3"]


@pytest.mark.parametrize("mode", Mode)
def test_a_solve_that_is_stopped_at_once_claims_nothing(mode):
    stop = threading.Event()
    stop.set()
    problem = mill(2, SLOW, [("A", 50, 0)], mode=mode)
    solution = solve(problem, Watch(Limits(), stop=stop))
    assert (solution.status, solution.plan.violations, solution.bound) == (Status.FEASIBLE, (), 0)
    with pytest.raises(LateError) as late:
        solve(replace(problem, goal=Goal.DAYS), Watch(Limits(), stop=stop))
    assert late.value.clash is None


@pytest.mark.parametrize("mode", [Mode.SPLIT_DAYS, Mode.SEQUENCED])
def test_replanning_some_days_keeps_the_setups_of_the_others(mode):
    problem = mill(2, SLOW, [("A", 50, 0), ("A", 50, 1)], mode=mode)
    arrays, start = Mill(problem), ((Run("fine", 0.8),), (Run("fine", 0.8),))
    free = arrays.allowed & [False, True]
    plan = exact.replan_days(arrays, start, free, arrays.shortage, watch())
    # Day one stays with the wrong process; day two makes 80 of the 100 that are due by then.
    assert check(problem, plan).objective == pytest.approx(50 + 20)


@pytest.mark.parametrize("mode", [Mode.SPLIT_DAYS, Mode.SEQUENCED])
def test_the_start_in_whole_days_allows_for_setups(mode):
    # After its setup the swift process makes only 60 a day, and the steady one all 80.
    swift = Process("swift", {"A": 120}, setup_share=0.5)
    problem = mill(1, [swift, SLOW[0]], [("A", 80, 0)], mode=mode, most_changes=1)
    start = check(problem, plan_whole_days(problem, watch()))
    assert (shares(start), start.shortage, start.violations) == ([[("coarse", 0.8)]], 0, ())


def test_figures_on_which_the_simplex_method_cycles_still_end_in_the_best_plan():
    """Only P makes B, 90 a day after its setup, and all of it goes to the heaviest order."""
    processes = [Process("P", {"A": 10, "B": 100}, 0.1), Process("Q", {"A": 1, "B": 0})]
    orders = [("B", 1, 1, 10), ("A", 100, 1, 0), ("B", 1e9, 1, 1000)]
    products = [Product("A", 1e6), Product("B", 10)]
    problem, stop = mill(3, processes, orders, products, mode=Mode.SPLIT_DAYS), threading.Event()
    give_up = threading.Timer(60, stop.set)
    give_up.start()
    plan = solve(problem, Watch(Limits(iterations=50), stop=stop)).plan
    give_up.cancel()
    assert not stop.is_set()
    assert plan.objective == pytest.approx(1000 * (2e9 - 190 - 280) + 2 * 10, rel=1e-9)
