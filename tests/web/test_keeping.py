"""The plans that each search hands over on its way, in case it crashes."""

import threading
from dataclasses import replace

import pytest

from planning.limits import Limits
from webapp.board.plans import plan_of
from webapp.home.new_plants import create_from_files
from webapp.runs import queueing
from webapp.runs.models import Origin
from webapp.runs.planners import all_planners
from webapp.runs.solving import solve
from webapp.settings import PACKAGE

CASES = [
    ("weave", "weaving/examples/sperb-orders", {"weave_mode": "looms"}),
    ("weave", "weaving/examples/sperb-orders", {"weave_mode": "pooled"}),
    ("dye", "dyeing/examples/sperb-dyehouse", {"dye_goal": "makespan"}),
    ("knit", "home/examples/demo-mill", {}),
    ("sieve", "sieving/examples/grain-small", {"sieve_goal": "shortage"}),
]


def first_last_and_final(planner, snapshot):
    kept, limits = [], Limits(iterations=3000)
    final = solve(planner, snapshot, limits, lambda _progress: None, threading.Event(), kept.append)
    return kept[0](), kept[-1](), final


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize(("name", "example", "options"), CASES)
def test_a_kept_plan_opens_like_a_finished_one(empty, name, example, options):
    planner, user = all_planners()[name], empty.client.user
    empty.plant = create_from_files(user, PACKAGE / example)
    run = queueing.start(empty.plant, planner, user, Limits(), options)
    first, last, final = first_last_and_final(planner, run.snapshot)
    assert last.objective == final.objective
    reports = [first, last]
    if planner.board and planner.is_on_board(first):
        bars = plan_of(queueing.add_finished(run, user, Origin.EDITED, run.snapshot, first, 0)).bars
        going_on = replace(run.snapshot, basis={"bars": list(map(list, bars)), "move_hours": 0.001})
        _first, last, final = first_last_and_final(planner, going_on)
        assert last.objective == final.objective
    for report in reports:
        kept = queueing.add_finished(run, user, Origin.SOLVED, run.snapshot, report, 0)
        pages = [empty.get("run_page", kept.number, page.name) for page in planner.pages(report)]
        pages.append(empty.get("download_plan", kept.number, "xlsx"))
        assert {page.status_code for page in pages} == {200}
