"""Starts and stops runs, and takes up those whose worker has gone silent."""

import logging
import threading
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext_noop

from planning.limits import Limits
from webapp.accounts.models import User
from webapp.plants.access import lock
from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.runs.models import FORMAT_VERSION, Run, RunInput, State, newest_change_id
from webapp.runs.planners import Planner
from webapp.tables.stored import Stored

logger = logging.getLogger(__name__)
SILENCE = timedelta(seconds=30)
MOST_ATTEMPTS = 3
work_arrived = threading.Event()  # wakes the built-in worker


@transaction.atomic
def start(plant: Plant, planner: Planner, user: User, limits: Limits, options: Row) -> Run:
    lock(plant)
    snapshot = Stored(plant).snapshot(planner.input_tables).starting_now_if_unset()
    snapshot.settings.update(options)
    run = plant.runs.create(
        number=plant.runs.aggregate(last=Max("number", default=0))["last"] + 1,
        planner_name=planner.name,
        user=user,
        time_limit=limits.seconds,
        seed=limits.seed,
        options=options,
        last_change_id=newest_change_id(plant.pk, planner),
        heartbeat_at=timezone.now(),
    )
    RunInput.objects.create(run=run, format_version=FORMAT_VERSION, content=snapshot.freeze())
    transaction.on_commit(lambda: announce(run.pk))
    return run


def stop(run: Run) -> None:
    this = Run.objects.filter(pk=run.pk)
    this.filter(state=State.QUEUED).update(state=State.CANCELLED)
    this.filter(state=State.RUNNING).update(stop_requested=True)


def announce(run_id: int) -> None:
    """Only a hint to the workers: if it is lost, the sweeper repeats it."""
    if not settings.REDIS_URL:
        work_arrived.set()
        return
    from webapp.runs.celery import send_run

    send_run(run_id)


def sweep() -> None:
    now = timezone.now()
    silent = Run.objects.filter(heartbeat_at__lt=now - SILENCE)
    abandoned = silent.filter(state=State.RUNNING)
    abandoned.filter(stop_requested=True).update(state=State.CANCELLED)
    abandoned.filter(attempts__gte=MOST_ATTEMPTS).update(
        state=State.FAILED,
        error=gettext_noop("The worker stopped answering, again and again. See the server's log."),
    )
    if count := abandoned.update(state=State.QUEUED, seconds=None, progress=[], objective=None):
        logger.warning("%d run(s) went silent and are queued again", count)
    for run_id in list(silent.filter(state=State.QUEUED).values_list("pk", flat=True)):
        Run.objects.filter(pk=run_id, state=State.QUEUED).update(heartbeat_at=now)
        announce(run_id)
