"""A search that is stopped before it begins still hands back a valid plan."""

import random
import threading
from dataclasses import replace

import pytest

from planning.limits import Limits
from tests.board.plants import PLANTS, opened, solved
from webapp.runs import solving
from webapp.runs.planners import all_planners


@pytest.mark.parametrize("has_older_plan", [False, True])
@pytest.mark.parametrize("planner", PLANTS)
def test_a_replan_that_is_stopped_at_once_gives_a_valid_plan(planner, has_older_plan):
    plan = solved(planner, PLANTS[planner](random.Random(0)))
    basis = plan.lasting_basis | {"bars": plan.bars if has_older_plan else []}
    snapshot, stop = replace(plan.snapshot, basis=basis), threading.Event()
    stop.set()
    report = solving.solve(all_planners()[planner], snapshot, Limits(), lambda _: None, stop)
    stopped = opened(planner, snapshot, report)
    assert stopped.bars
    assert stopped.shop.verdict(stopped.bars).violations == ()
