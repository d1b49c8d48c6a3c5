"""The answers of Luche and Morabito's study, from files to the report as the command does it."""

import threading

import pytest

from benchmark.command import write_plant
from benchmark.sieving import grain
from planning.limits import Limits
from webapp.runs import solving
from webapp.runs.planners import all_planners
from webapp.tables.importing import preview_import
from webapp.tables.reading.files import files_at
from webapp.tables.stored import Stored

pytestmark = pytest.mark.usefixtures("compiled")

SHORTAGE, DAYS = {"sieve_goal": "shortage"}, {"sieve_goal": "days"}
SPLIT = {"sieve_mode": "split_days"}


@pytest.fixture
def solve(tmp_path):
    def report_of(plant, settings, good_enough=None):
        write_plant(plant(), tmp_path)
        planner, stop = all_planners()["sieve"], threading.Event()
        preview = preview_import(files_at(tmp_path), Stored(None), overrides=settings)
        snapshot = preview.snapshot(planner.input_tables)

        def watch(progress):
            if progress.objective == pytest.approx(good_enough or -1, abs=1e-6):
                stop.set()

        return solving.solve(planner, snapshot, Limits(120), watch, stop)

    return report_of


@pytest.mark.parametrize(
    ("plant", "settings", "answer"),
    [
        (grain.month, DAYS | SPLIT, 14),
        (grain.small, {}, 8),
        (grain.tight, SHORTAGE, 100),
        (grain.tight, DAYS | SPLIT, 8),
        (grain.tight, SHORTAGE | SPLIT, 0),
    ],
)
def test_answers_that_are_proved_quickly(solve, plant, settings, answer):
    report = solve(plant, settings)
    assert (report.status, report.objective, report.bound) == ("optimal", answer, answer)


@pytest.mark.parametrize(
    ("plant", "settings", "answer"),
    [
        (grain.month, {}, 10_475),
        (grain.standard, {}, 423_700),
        (grain.tight, SHORTAGE | SPLIT | {"sieve_setup_share": "0.1"}, 10),
    ],
)
def test_answers_whose_proofs_are_left_to_the_benchmark(solve, plant, settings, answer):
    report = solve(plant, settings, good_enough=answer)
    assert report.bound <= report.objective == pytest.approx(answer)


@pytest.mark.parametrize(
    ("plant", "settings"),
    [(grain.month, DAYS), (grain.standard, DAYS | SPLIT), (grain.tight, DAYS)],
)
def test_where_nothing_is_on_time_a_few_orders_are_named(solve, plant, settings):
    report = solve(plant, settings)
    clash = report.tables["clash"]
    assert report.status == "infeasible"
    assert 1 <= len(clash) <= 5
    assert any(row["short"] for row in clash)
    assert all(row["order"] in str(report.messages[0]) for row in clash)
