"""Executes a run. The built-in worker and Celery both call `execute_next`."""

import logging
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from django.utils import timezone
from django.utils.translation import gettext_noop

from webapp.runs.ending import cut_short
from webapp.runs.lanes import Lane
from webapp.runs.models import FORMAT_VERSION, Run, RunInput, RunResult, State
from webapp.runs.process import ENDED, SolverProcess

logger = logging.getLogger(__name__)
BEAT_SECONDS = 0.25
STOP_GRACE_SECONDS = 1.5  # for a solver that has no plan yet to come up with its first
LONGEST_START_SECONDS = 600
LONGEST_OVERRUN_SECONDS = 120
LONGEST_OUTAGE_SECONDS = 300
MOST_PROGRESS_POINTS = 120
Written = TypeVar("Written")

CRASHED = gettext_noop("The solver stopped unexpectedly. The server's log has the details.")
HUNG = gettext_noop("The solver did not end within its time limit, and was shut down.")
TOO_LARGE = gettext_noop(
    "The solver needed more memory than the server allows. "
    "Plan fewer orders at once, or ask the administrator to raise the limit."
)


def execute_next(lane: str) -> bool:
    """Returns whether a run was waiting."""
    while (run_id := Lane(lane).next_run_id()) is not None:
        if execute(run_id):
            return True
    return False


def execute(run_id: int) -> bool:
    """Safe to call twice, or from two workers at once: only one claims the run, and says so."""
    run = Run.objects.filter(pk=run_id, state=State.QUEUED).first()
    if run is None:
        return False
    claim = run.attempts + 1
    unclaimed = Run.objects.filter(pk=run_id, state=State.QUEUED, attempts=run.attempts)
    if not unclaimed.update(state=State.RUNNING, attempts=claim, heartbeat_at=timezone.now()):
        return False
    logger.info("%s starts, try %d", run, claim)
    _Attempt(run, claim).see_through()
    return True


def _patiently(write: Callable[[], Written]) -> Written:
    """Waits for a database that is restarting. The solver goes on meanwhile."""
    deadline = time.monotonic() + LONGEST_OUTAGE_SECONDS
    while True:
        try:
            return write()
        except (OperationalError, InterfaceError) as error:
            if time.monotonic() > deadline:
                raise
            logger.warning("Waiting for the database: %s", error)
            connection.close()
            time.sleep(1)


class _Attempt:
    def __init__(self, run: Run, claim: int) -> None:
        self._run = run
        # Every write goes through this, so a worker that was given up on can change nothing.
        self._mine = Run.objects.filter(pk=run.pk, state=State.RUNNING, attempts=claim)
        self._deadline = time.monotonic() + LONGEST_START_SECONDS
        self._started: float | None = None
        self._stopped: float | None = None
        self._progress: list[list[float]] = []

    def see_through(self) -> None:
        run = self._run
        job = {
            "planner": run.planner_name,
            "input": RunInput.objects.get(run=run).content,
            "time_limit": run.time_limit,
            "seed": run.seed,
            "is_long": Lane.of(run) == Lane.LONG,
        }
        next_beat = 0.0
        with SolverProcess(job) as child:
            while True:
                event = child.next_event(max(0.0, next_beat - time.monotonic()))
                if "report" in event:
                    return _patiently(partial(self._finish, event["report"]))
                if event is ENDED:
                    return _patiently(partial(cut_short, self._mine, CRASHED))
                self._note(event)
                if not event or time.monotonic() >= next_beat + BEAT_SECONDS:
                    if not _patiently(partial(self._beat, child)):
                        return None
                    next_beat = time.monotonic() + BEAT_SECONDS

    def _note(self, event: dict[str, Any]) -> None:
        if "started" in event:
            self._started = time.monotonic()
            self._deadline = self._started + self._run.time_limit + LONGEST_OVERRUN_SECONDS
        if "kept" in event:
            _patiently(partial(self._store, event["kept"]))
        if "progress" in event:
            if len(self._progress) >= MOST_PROGRESS_POINTS:
                self._progress = self._progress[::2]
            self._progress.append(event["progress"])

    def _beat(self, child: SolverProcess) -> bool:
        """Returns whether to go on."""
        now = time.monotonic()
        is_mine = self._mine.update(
            heartbeat_at=timezone.now(),
            seconds=None if self._started is None else now - self._started,
            progress=self._progress,
            objective=self._progress[-1][1] if self._progress else None,
        )
        if self._stopped is None and self._mine.filter(stop_requested=True).exists():
            self._stopped = now
            child.ask_to_stop()
        if self._stopped and not self._progress and now > self._stopped + STOP_GRACE_SECONDS:
            self._mine.update(state=State.CANCELLED)
            return False
        is_too_large = child.megabytes() > settings.SOLVE_MEGABYTES
        if is_too_large or now > self._deadline:
            cut_short(self._mine, TOO_LARGE if is_too_large else HUNG)
            return False
        return bool(is_mine)

    @transaction.atomic
    def _store(self, report: dict[str, Any]) -> None:
        if self._mine.update(heartbeat_at=timezone.now()):
            content = {"format_version": FORMAT_VERSION, "content": report}
            RunResult(run=self._run, **content).save()

    @transaction.atomic
    def _finish(self, report: dict[str, Any]) -> None:
        self._store(report)
        outcome = {name: report[name] for name in ("status", "objective", "seconds")}
        if self._mine.update(state=State.FINISHED, progress=self._progress, **outcome):
            logger.info(
                "%s is finished: %s after %s s", self._run, report["status"], report["seconds"]
            )
