"""A run's life, with real child processes."""

import threading
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from tests import samples
from tests.samples import wait_for
from tests.web.plants import Mill, text_of
from webapp.runs import executing, queueing
from webapp.runs.executing import execute
from webapp.runs.lanes import Lane
from webapp.runs.models import Run, RunResult, State
from webapp.runs.process import ENDED, SolverProcess
from webapp.tables.reading.files import files_at

pytestmark = pytest.mark.usefixtures("compiled")


@pytest.fixture(autouse=True)
def solver_thread():
    """Not here."""


def fall_silent(run, **fields):
    Run.objects.filter(pk=run.pk).update(heartbeat_at=timezone.now() - timedelta(hours=1), **fields)
    queueing.sweep()
    run.refresh_from_db()


def test_a_run_solves_the_data_as_it_was_and_says_that_it_is_out_of_date(mill):
    run = mill.start()
    assert "Waiting for a worker" in text_of(mill.get("run", 1))
    assert not run.is_out_of_date()
    mill.post("delete_rows", "orders", all="")
    execute(run.pk)
    run.refresh_from_db()
    assert (run.state, run.status, run.objective) == (State.FINISHED, "optimal", samples.TINY_COST)
    assert "Out of date" in text_of(mill.get("run", 1))
    assert "Best possible Out of date" in text_of(mill.get("planner", "weave"))


def test_a_blank_start_is_frozen_as_now(mill):
    mill.load([("settings.csv", b"setting,value\nstart,\n")])
    assert abs(mill.start().snapshot.settings["start"] - timezone.now()) < timedelta(minutes=5)


def test_a_task_that_is_delivered_twice_runs_once(mill):
    run = mill.plan()
    execute(run.pk)
    assert Run.objects.get().attempts == 1


def test_a_run_stopped_in_the_queue_never_starts(mill):
    run = mill.start()
    assert "stopped before it had a first plan" in text_of(mill.post("stop_run", 1))
    execute(run.pk)
    assert Run.objects.get().attempts == 0


def test_a_run_whose_worker_died_is_taken_up_again(mill):
    run = mill.start()
    fall_silent(run, state=State.RUNNING, attempts=1)
    execute(run.pk)
    assert Run.objects.values_list("state", "attempts").get() == (State.FINISHED, 2)


def test_a_run_that_keeps_killing_workers_fails(mill):
    run = mill.start()
    fall_silent(run, state=State.RUNNING, attempts=queueing.MOST_ATTEMPTS)
    assert "The worker stopped answering" in text_of(mill.get("run", 1))


def test_a_healthy_run_is_left_alone(mill):
    Run.objects.filter(pk=mill.start().pk).update(state=State.RUNNING)
    queueing.sweep()
    assert Run.objects.get().state == State.RUNNING


def test_plants_take_turns_and_quick_runs_wait_apart(mill, sign_in):
    other = Mill(sign_in("other"))
    other.load(samples.files())
    long, first, second, others = mill.start(600), mill.start(), mill.start(), other.start()
    turns = []
    while run_id := Lane.QUICK.next_run_id():
        turns.append(run_id)
        Run.objects.filter(pk=run_id).update(state=State.FINISHED, attempts=1)
    assert turns == [first.pk, others.pk, second.pk]
    assert Lane.LONG.next_run_id() == long.pk


def test_no_plan_comes_with_its_reason(mill):
    mill.edit("loom_fits", "w", pooled_looms="5")
    assert mill.plan(weave_mode="pooled").status == "infeasible"
    assert "5 looms of group “w”, which has 1" in text_of(mill.get("run", 1))
    assert mill.get("download_plan", 1, "xlsx").status_code == 404


@pytest.fixture
def long_run(transactional_db, empty, monkeypatch):
    """A ten-minute run under way in a thread, with a first improvement made."""
    children = []

    def remembered(job):
        children.append(SolverProcess(job))
        return children[-1]

    def work():
        execute(run.pk)
        connection.close()

    monkeypatch.setattr(executing, "SolverProcess", remembered)
    empty.load(files_at(samples.SPERB))
    run = empty.start(time_limit=600)
    worker = threading.Thread(target=work)
    worker.start()
    wait_for(lambda: len(Run.objects.get().progress) > 1)
    yield empty, worker, children[0]
    queueing.stop(run)
    worker.join()


def test_stop_keeps_the_best_plan_so_far(long_run):
    mill, worker, _child = long_run
    assert "Searching for a better plan" in text_of(mill.get("run_progress", 1))
    best_seen = Run.objects.get().objective
    mill.post("stop_run", 1)
    worker.join()
    run = Run.objects.get()
    assert run.state == State.FINISHED
    assert run.objective <= best_seen + 1e-3 < run.report.figures["due_date_cost"]


def test_a_solver_that_is_killed_leaves_its_best_plan(long_run):
    mill, worker, child = long_run
    kept = wait_for(RunResult.objects.first).content["objective"]
    child._process.kill()
    worker.join()
    assert "The solver stopped unexpectedly" in text_of(mill.get("run", 1))
    assert Run.objects.get(state=State.FINISHED).report.objective <= kept


def test_a_worker_that_was_given_up_on_lets_go(long_run):
    _mill, worker, child = long_run
    Run.objects.update(attempts=2)
    worker.join()
    assert child._process.poll() is not None
    assert Run.objects.get().state == State.RUNNING


def test_the_child_does_not_outlive_its_worker(empty):
    empty.load(files_at(samples.SPERB))
    job = {"planner": "weave", "input": empty.start().snapshot.freeze(), "seed": 0}
    with SolverProcess({**job, "time_limit": 3600}) as child:
        assert child.next_event(None) == {"started": True}
        child._process.stdin.close()
        wait_for(lambda: child.next_event(1) is ENDED)
