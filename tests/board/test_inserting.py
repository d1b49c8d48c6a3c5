"""An offer keeps its word about the other orders."""

import random
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest

from planning.board.bars import Pin
from planning.board.carrying import carry_over
from planning.board.yielding import with_turns_yielded
from planning.worktime import HOUR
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


@pytest.mark.parametrize("seed", range(cases(20)))
def test_lots_that_yield_their_turns_leave_a_valid_plan_that_is_no_worse(seed):
    dice = random.Random(seed)
    plan = solved("dye", PLANTS["dye"](dice))
    lots = plan.snapshot.tables["dye_lots"]
    late = {lot["code"] for lot in dice.sample(lots, 2)}
    release = plan.timeline.moment(dice.randint(5, 40) * HOUR)
    lots = [lot | {"release": release} if lot["code"] in late else lot for lot in lots]
    shop = plan.adapter.shop(
        replace(plan.snapshot, tables=plan.snapshot.tables | {"dye_lots": lots})
    )
    pinned = dice.choice(plan.bars)
    older = [bar._replace(pin=Pin.TIME) if bar is pinned else bar for bar in plan.bars]
    frozen = dice.choice([0, 8]) * HOUR
    waiting = carry_over(shop, older, frozen).bars
    yielded = with_turns_yielded(shop, waiting, late, frozen)
    assert shop.verdict(yielded).violations == ()
    assert shop.verdict(yielded).rank <= shop.verdict(waiting).rank
    assert [bar for bar in yielded if bar.pin] == [bar for bar in waiting if bar.pin]
