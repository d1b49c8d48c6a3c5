"""Each rule, broken by hand on a plan that is otherwise right."""

from dataclasses import replace

import pytest

from planning.weaving.check import check
from planning.weaving.problem import Fabric, Run
from planning.worktime import HOUR, Calendar
from tests.planning.weaving.mills import FABRICS, loom, mill, order

LOOMS = (loom("L1", mounted="A"), loom("L2"))
ORDERS = (
    order("X", "A", metres=10, due=8, rate=3),
    order("Y", "B", metres=4, due=20, cutoff=12 * HOUR, cutoff_loss=100, transit=HOUR),
)
RULES = {"style_change": 2 * HOUR, "tie_in": HOUR, "style_change_cost": 7}


def run(order, loom, metres, *hours):
    return Run(order, loom, metres, *(round(hour * HOUR) for hour in hours))


PLAN = (run("X", "L1", 4, 0, 1, 5), run("X", "L2", 6, 4, 6, 12), run("Y", "L1", 4, 5, 7, 11))


def broken(plan=PLAN, orders=ORDERS, looms=LOOMS, **details):
    return [v.rule for v in check(mill(orders, looms, **{**RULES, **details}), plan).violations]


def test_a_right_plan_passes_and_is_costed():
    checked = check(mill(ORDERS, LOOMS, **RULES), PLAN)
    assert checked.violations == ()
    # X is 4 h late at 3; Y arrives at its cutoff to the second; two style changes at 7.
    assert checked.score == (4 * 3 + 2 * 7, pytest.approx(4 / 24, abs=1e-6), 2, 12 * HOUR)


def test_a_second_past_the_cutoff_loses_all_of_it():
    assert check(mill(ORDERS, LOOMS, **RULES, finishing=1), PLAN).score.cost > 126


@pytest.mark.parametrize(
    ("last_run", "rule"),
    [
        (run("Y", "L1", 4, 4, 7, 11), "overlap"),
        (run("Y", "L1", 4, 5, 6, 10), "setup"),
        (run("Y", "L1", 4, 5, 7, 10), "duration"),
        (run("Y", "L1", 4, 5, 7, 12), "duration"),
        (run("Y", "L1", 3, 5, 7, 10), "quantity"),
        (run("Y", "L9", 4, 5, 7, 11), "loom"),
        (run("Z", "L1", 4, 5, 7, 11), "order"),
    ],
)
def test_a_wrong_run(last_run, rule):
    assert broken((*PLAN[:2], last_run))[0] == rule


def test_two_runs_of_an_order_on_one_loom():
    plan = (*PLAN[:2], run("Y", "L1", 2, 5, 7, 9), run("Y", "L1", 2, 9, 10, 12))
    assert broken(plan) == ["repeat"]


@pytest.mark.parametrize(
    ("details", "rule"),
    [
        ({"setup_crews": 1}, "crews"),
        ({"min_run_metres": 5}, "min_run"),
        ({"beam_metres": 5}, "duration"),
        ({"changeovers": {("A", "B"): 3 * HOUR}}, "setup"),
        ({"orders": (replace(ORDERS[0], max_looms=1), ORDERS[1])}, "max_looms"),
        ({"orders": (ORDERS[0], replace(ORDERS[1], release=6 * HOUR))}, "release"),
        ({"looms": (LOOMS[0], loom("L2", free_from=5 * HOUR))}, "overlap"),
        ({"looms": (LOOMS[0], loom("L2", group="other"))}, "fit"),
        (
            {"looms": (LOOMS[0], loom("L2", calendar=Calendar(downtime=((30000, 30060),))))},
            "duration",
        ),
        ({"fabrics": {**FABRICS, "A": Fabric("cloth", 60, stock=1)}}, "quantity"),
    ],
)
def test_a_rule_that_the_plan_does_not_keep(details, rule):
    assert broken(**details)[0] == rule
