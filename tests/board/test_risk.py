"""One order of 10 hours on one loom, or one lot, whose chances are known in closed form."""

import math
import random
from statistics import NormalDist

import pytest

from planning.board.risk import Mishaps, find_risks
from planning.worktime import HOUR
from tests import samples
from tests.board.plants import PLANTS, snapshot_from, solved
from tests.effort import cases
from tests.web.test_board_departments import TWO_STEPS


def chance(mishaps, due):
    orders = f"code,product,quantity,due\nO1,A,10,2027-03-01 {due}\n"
    plan = solved("weave", snapshot_from(samples.files(orders=orders)))
    return find_risks(plan.shop, plan.bars, mishaps)["O1"].chance


def sampled(value):
    """Three standard errors of 400 replays."""
    return pytest.approx(value, abs=3 * math.sqrt(value * (1 - value) / 400))


def test_varying_speed_follows_the_lognormal_law():
    sigma = math.sqrt(math.log(1 + 0.2**2))
    expected = NormalDist(-(sigma**2) / 2, sigma).cdf(math.log(11 / 10))
    assert chance(Mishaps(speed_spread=0.2), "13:00") == sampled(expected)


def test_with_no_slack_any_breakdown_makes_it_late():
    mishaps = Mishaps(breakdown_every=20 * HOUR, repair=HOUR)
    assert chance(mishaps, "12:00") == sampled(math.exp(-10 / 20))


def test_a_lot_that_is_dyed_again_is_late():
    plan = solved("dye", snapshot_from(samples.files(TWO_STEPS)))
    risk = find_risks(plan.shop, plan.bars, Mishaps(redye_share=0.3))["B1"]
    assert (risk.chance, risk.likely, risk.safe) == (sampled(0.7), 7 * HOUR, 14 * HOUR)


@pytest.mark.parametrize("seed", range(cases(5)))
@pytest.mark.parametrize("planner", PLANTS)
def test_with_no_mishaps_every_order_arrives_as_planned(planner, seed):
    plan = solved(planner, PLANTS[planner](random.Random(seed)))
    risks = find_risks(plan.shop, plan.bars, Mishaps())
    for order, delivery in plan.shop.deliveries(plan.bars).items():
        if delivery.arrives is None:
            assert risks[order].chance == 0
        else:
            assert risks[order].safe == pytest.approx(delivery.arrives, abs=3)
