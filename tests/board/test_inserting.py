"""An offer keeps its word about the other orders."""

import random
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest

from tests.board.plants import PLANTS, START, solved
from tests.effort import cases
from webapp.board.promising import Promiser, Stage
from webapp.tables.schema import all_tables


@pytest.mark.parametrize("seed", range(cases(12)))
@pytest.mark.parametrize(("planner", "products"), [("weave", "BC"), ("knit", "PQRS")])
def test_each_offer_is_a_valid_plan_that_upsets_no_more_than_it_says(planner, products, seed):
    dice = random.Random(seed)
    plan = solved(planner, PLANTS[planner](dice))
    stage = Stage(plan, replace(plan.snapshot, basis=plan.lasting_basis), frozen=0)
    order = {
        "code": "new",
        "product": dice.choice(products),
        "quantity": Decimal(dice.randint(2, 30)),
    }
    wish = START + timedelta(hours=dice.randint(8, 50))
    offers = list(Promiser([stage], all_tables()["orders"].defaults() | order).offers(wish))
    assert planner == "knit" or offers[0].kind == "quiet"
    for offer in offers:
        [amended] = offer.plans
        assert amended.shop.verdict(amended.bars).violations == ()
        after = amended.shop.deliveries(amended.bars)
        assert plan.timeline.moment(after["new"].arrives) == offer.arrives <= offer.order["due"]
        assert offer.kind != "wished" or offer.arrives <= wish
        for code, before in plan.shop.deliveries(stage.bars).items():
            if before.arrives is not None and offer.kind in ("quiet", "harmless"):
                allowed = max(before.arrives, before.claim.due * (offer.kind == "harmless"))
                assert after[code].arrives <= allowed
