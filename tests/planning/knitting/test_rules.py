"""Mills small enough to solve in the head."""

import math
from dataclasses import replace

import pytest

from planning.knitting.check import check
from planning.knitting.model import Model
from planning.knitting.problem import Change, Run
from planning.knitting.shortfall import Lack, lacks
from planning.knitting.study import replay, study
from planning.limits import Limits, Watch
from planning.result import Status
from planning.scip import solve_whole
from planning.worktime import HOUR, Calendar
from tests.planning.knitting.mills import mill, solved

ANY = (0, math.inf)


def about(value):
    return pytest.approx(value, abs=0.02)


def one_machine(**more):
    """P earns 2 an hour on the mounted A. Q earns 10 an hour on B, but only 4 hours of it sell."""
    rates = [("M", "A", "P", 1, 2), ("M", "B", "Q", 2, 5)]
    styles = [("P", *ANY), ("Q", 0, 8)]
    setups = {"change": (3, 6), "needle": (1, 1)} | more
    return mill([("M", 20, "A")], {"A": 1, "B": 1}, styles, rates, **setups)


def test_every_run_has_a_needle_change_and_the_mounted_cylinder_is_free():
    solution = solved(one_machine())
    plan = solution.study.plan
    assert (solution.status, plan.contribution) == (Status.OPTIMAL, about(11 * 2 + 40 - 6 - 2))
    times = [(run.setup_start / HOUR, run.start / HOUR, run.end / HOUR) for run in plan.runs]
    assert times == [(0, 1, 12), (12, 16, 20)]


def test_an_allowance_keeps_its_share_of_the_hours_free():
    plan = solved(one_machine(needle=(0, 0), allowance=0.15)).study.plan
    assert (plan.contribution, plan.runs[-1].end) == (about(10 * 2 + 40 - 6), 17 * HOUR)


def test_the_worth_of_an_hour_a_limit_and_an_unused_rate():
    problem = one_machine()
    rates = (*problem.rates, replace(problem.rates[0], product="R", margin=2.05))
    styles = (*problem.styles, replace(problem.styles[1], code="R", most=3))
    worths = solved(replace(problem, rates=rates, styles=styles)).study.worths
    assert worths.hours == {"M": about(2)}
    assert worths.higher_most == {"P": 0, "Q": about(5 - 2 / 2), "R": 0}
    assert [(c.rate.product, c.reduced_margin) for c in worths.choices] == [("R", about(0.05))]


def test_a_minimum_that_loses_money_has_a_price():
    rates = [("M", "A", "P", 1, 2), ("M", "A", "Q", 2, -1)]
    study = solved(mill([("M", 10, "A")], {"A": 1}, [("P", *ANY), ("Q", 4, 9)], rates)).study
    assert study.plan.made == {"P": about(8), "Q": about(4)}
    assert study.worths.lower_least["Q"] == about(1 + 2 / 2)


def clashing():
    """Both short machines want the one X in their 5 hours. The long one stretches the period to 10.

    X has hours enough for both, and M1 can leave it for its own cylinder, but only one at a time.
    """
    machines = [("M1", 5, "A"), ("M2", 5, "B"), ("M3", 10, "C")]
    rates = [("M1", "X", "P", 1, 10), ("M2", "X", "Q", 1, 9), ("M1", "A", "R", 1, 1)]
    rates += [("M2", "B", "R", 1, 1), ("M3", "C", "R", 1, 1)]
    styles = [("P", 0, 3), ("Q", *ANY), ("R", *ANY)]
    return mill(machines, dict.fromkeys("ABCX", 1), styles, rates)


def test_the_hours_add_up_but_the_cylinders_clash():
    problem = clashing()
    by_hours = solve_whole(Model(problem, problem.rates, ()).programme, Watch(Limits()))
    assert -by_hours.cost == about(3 * 10 + 2 + 5 * 9 + 10)
    untimed = (
        Run("M1", "X", "P", 3, 0, 0, 3 * HOUR),
        Run("M1", "A", "R", 2, 3 * HOUR, 3 * HOUR, 5 * HOUR),
        Run("M2", "X", "Q", 5, 0, 0, 5 * HOUR),
    )
    [violation] = check(problem, untimed).violations
    assert str(violation.message) == "Cylinder X would be on M1, M2 at once. You own 1."

    solution = solved(problem)
    assert solution.study.plan.contribution == about(3 * 10 + 2 + 3 + 2 * 9 + 10)
    assert (solution.status, solution.bound) == (Status.FEASIBLE, about(87))
    assert solution.one_more["X"].contribution == about(87)


def test_a_handover_between_two_calendars_is_by_the_clock():
    """M2 is down for the first 3 hours, in which M1 has X. So nobody waits."""
    problem = clashing()
    late = replace(problem.machines[1], calendar=Calendar(downtime=((0, 3 * HOUR),)))
    machines = (problem.machines[0], late, problem.machines[2])
    assert solved(replace(problem, machines=machines)).study.plan.contribution == about(87)


def test_an_idle_machine_keeps_its_cylinder_until_it_changes():
    machines, styles = [("M1", 10, "X"), ("M2", 10, "B")], [("P", *ANY), ("Q", *ANY)]
    rates = [("M2", "X", "P", 1, 10)]
    assert solved(mill(machines, {"X": 1, "B": 1}, styles, rates)).study.plan.runs == ()
    swapping = mill(machines, {"X": 1, "B": 1}, styles, [*rates, ("M1", "B", "Q", 1, -1)], (1, 2))
    assert solved(swapping).study.plan.contribution == about(90 - 2 * 2)
    options = study(*replay(swapping), options=9).options
    assert {option.step[-1] for option in options} == {("M2", "X"), ("M1", "B")}
    assert [option.earns for option in options] == [about(86)] * 2


def test_the_solver_keeps_accepted_changes_and_bans():
    dear = one_machine(change=(3, 60))
    assert solved(dear).study.plan.contribution == about(19 * 2 - 1)
    kept = solved(replace(dear, accepted=((Change("M", "B"),),)))
    assert (kept.status, kept.study.plan.contribution) == (Status.OPTIMAL, about(22 + 40 - 62))
    banned = solved(one_machine(banned=frozenset([Change("M", "B")])))
    assert (banned.status, banned.study.plan.contribution) == (Status.OPTIMAL, about(37))


def test_the_closest_plan_says_what_each_style_lacks():
    styles = [("nowhere", 5, 9), ("unowned", 6, 9), ("held", 7, 9), ("much", 25, 30), ("P", *ANY)]
    rates = [("M1", "Z", "unowned", 1, 1), ("M1", "X", "held", 1, 1), ("M2", "X", "much", 2, 1)]
    rates.append(("M1", "A", "P", 1, 3))
    problem = mill([("M1", 10, "A"), ("M2", 10, "X")], {"A": 1, "X": 1, "Z": 0}, styles, rates)
    solution = solved(problem)
    plan = solution.study.plan
    assert (solution.status, solution.bound) == (Status.INFEASIBLE, None)
    assert plan.shortfalls == {"nowhere": 5, "unowned": 6, "held": 7, "much": about(5)}
    assert (solution.least_shortfall, plan.contribution) == (about(23), about(50))
    assert lacks(problem, plan) == {
        "nowhere": (Lack.MACHINE, []),
        "unowned": (Lack.CYLINDER, ["Z"]),
        "held": (Lack.CYLINDER, ["X"]),
        "much": (Lack.HOURS, ["M2"]),
    }
    assert solution.one_more["X"].score.shortfall == about(16)


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"product": "P"}, "rate"),
        ({"setup_start": 13 * HOUR}, "setup"),
        ({"setup_start": 11 * HOUR, "start": 15 * HOUR, "end": 19 * HOUR}, "overlap"),
        ({"quantity": 7}, "duration"),
        ({"setup_start": 13 * HOUR, "start": 17 * HOUR, "end": 21 * HOUR}, "hours"),
    ],
)
def test_the_checker_names_the_broken_rule(change, rule):
    first = Run("M", "A", "P", 11, 0, HOUR, 12 * HOUR)
    second = Run("M", "B", "Q", 8, 12 * HOUR, 16 * HOUR, 20 * HOUR)
    assert check(one_machine(), (first, second)).violations == ()
    broken = check(one_machine(), (first, replace(second, **change)))
    assert [violation.rule for violation in broken.violations] == [rule]


def test_the_checker_minds_the_most_to_sell_and_the_bans():
    run = Run("M", "B", "Q", 10, 0, 4 * HOUR, 9 * HOUR)
    checked = check(one_machine(banned=frozenset([Change("M", "B")])), (run,))
    assert [violation.rule for violation in checked.violations] == ["ban", "most"]


def test_a_mill_with_nothing_to_do_has_an_empty_plan():
    for problem in (mill([], {}, [], []), mill([("M", 0, None)], {"A": 1}, [("P", *ANY)], [])):
        solution = solved(problem)
        assert (solution.status, solution.study.plan.runs) == (Status.OPTIMAL, ())


def test_a_machine_that_hands_its_cylinder_over_lacks_it_and_not_hours():
    """The one Y makes 20 of B on M1, or 10 on M2. Either way the other machine has time."""
    rates = [("M1", "X", "A", 1, 1), ("M1", "Y", "B", 2, 1), ("M2", "Y", "B", 1, 1)]
    rates.append(("M2", "X", "A", 1, 1))
    machines, styles = [("M1", 10, "X"), ("M2", 10, "Y")], [("A", *ANY), ("B", 25, 30)]
    problem = mill(machines, {"X": 2, "Y": 1}, styles, rates)
    assert lacks(problem, solved(problem).study.plan) == {"B": (Lack.CYLINDER, ["Y"])}
    problem = replace(problem, banned=frozenset([Change("M1", "Y")]))
    assert lacks(problem, solved(problem).study.plan) == {"B": (Lack.BAN, ["M1"])}
