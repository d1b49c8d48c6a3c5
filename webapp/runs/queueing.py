"""Starts and stops runs, and takes up those whose worker has gone silent."""

import logging
import threading
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, Max, OuterRef
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from planning.limits import Limits
from webapp.accounts.models import User
from webapp.plants.access import lock
from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.runs.ending import cut_short
from webapp.runs.inputs import input_of, newest_change_id
from webapp.runs.lanes import Lane
from webapp.runs.models import (
    FORMAT_VERSION,
    Origin,
    Run,
    RunInput,
    RunResult,
    State,
)
from webapp.runs.planners import Planner
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored

logger = logging.getLogger(__name__)
MOST_ATTEMPTS = 3
MOST_WAITING = 10  # runs of one plant
SILENT = gettext_noop("The worker stopped answering.")
ALWAYS_SILENT = gettext_noop("The worker stopped answering, again and again. See the server's log.")
work_arrived = {lane: threading.Event() for lane in Lane}  # wakes the built-in workers


class QueueFullError(Exception):
    def __init__(self, planner_name: str) -> None:
        text = _("This plant has %d plans waiting already. Let one finish, or stop one.")
        super().__init__(text % MOST_WAITING)
        self.planner_name = planner_name


@transaction.atomic
def start(plant: Plant, planner: Planner, user: User, limits: Limits, options: Row) -> Run:
    lock(plant)
    snapshot = input_of(planner, Stored(plant))
    if planner.prepare:
        snapshot = planner.prepare(plant, planner, snapshot)
    snapshot.settings.update(options)
    newest = newest_change_id(plant, planner)
    run = Run(
        plant=plant, planner_name=planner.name, user=user, options=options, last_change_id=newest
    )
    return _queue(run, snapshot, limits)


def start_from(
    source: Run, user: User, origin: Origin, snapshot: Snapshot, limits: Limits, last_change_id: int
) -> Run:
    """Here and in `add_finished`, the caller holds the plant's lock."""
    return _queue(_successor(source, user, origin, last_change_id), snapshot, limits)


def add_finished(
    source: Run, user: User, origin: Origin, snapshot: Snapshot, report: Report, last_change_id: int
) -> Run:
    """For a plan that needed no solver."""
    run = _successor(source, user, origin, last_change_id)
    run.state, run.status, run.objective = State.FINISHED, report.status, report.objective
    _add(run, snapshot, Limits(seconds=0))
    RunResult.objects.create(run=run, format_version=FORMAT_VERSION, content=report.freeze())
    return run


def _successor(source: Run, user: User, origin: Origin, last_change_id: int) -> Run:
    return Run(
        plant_id=source.plant_id,
        planner_name=source.planner_name,
        options=source.options,
        source_id=source.pk,
        user=user,
        origin=origin,
        last_change_id=last_change_id,
    )


def _add(run: Run, snapshot: Snapshot, limits: Limits) -> None:
    last = Run.objects.filter(plant_id=run.plant_id).aggregate(last=Max("number", default=0))[
        "last"
    ]
    run.number, run.heartbeat_at = last + 1, timezone.now()
    run.time_limit, run.seed = limits.seconds, limits.seed
    run.save()
    RunInput.objects.create(run=run, format_version=FORMAT_VERSION, content=snapshot.freeze())


def _queue(run: Run, snapshot: Snapshot, limits: Limits) -> Run:
    waiting = Run.objects.filter(plant_id=run.plant_id, state=State.QUEUED)
    if waiting.count() >= MOST_WAITING:
        raise QueueFullError(run.planner_name)
    _add(run, snapshot, limits)
    transaction.on_commit(lambda: announce(Lane.of(run)))
    return run


def stop(run: Run) -> None:
    this = Run.objects.filter(pk=run.pk)
    this.filter(state=State.QUEUED).update(state=State.CANCELLED)
    this.filter(state=State.RUNNING).update(stop_requested=True)


def announce(lane: Lane) -> bool:
    """Only a hint to the workers: if it is lost, the sweeper repeats it. False if it was."""
    if not settings.REDIS_URL:
        work_arrived[lane].set()
        return True
    from webapp.runs.celery import call_worker

    return call_worker(lane)


def sweep() -> None:
    now = timezone.now()
    silent = Run.objects.filter(heartbeat_at__lt=now - timedelta(seconds=settings.SILENCE_SECONDS))
    abandoned = silent.filter(state=State.RUNNING)
    cut_short(abandoned.filter(Exists(RunResult.objects.filter(run=OuterRef("pk")))), SILENT)
    abandoned.filter(stop_requested=True).update(state=State.CANCELLED)
    cut_short(abandoned.filter(attempts__gte=MOST_ATTEMPTS), ALWAYS_SILENT)
    if count := abandoned.update(state=State.QUEUED, seconds=None, progress=[], objective=None):
        logger.warning("%d run(s) went silent and are queued again", count)
    for run in silent.filter(state=State.QUEUED).order_by("pk"):
        if not announce(Lane.of(run)):
            return
        Run.objects.filter(pk=run.pk, state=State.QUEUED).update(heartbeat_at=now)
