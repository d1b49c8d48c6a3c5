"""The server's own threads: the sweeper, and the worker when there is no Celery."""

import logging
import threading
import time
from collections.abc import Callable

from django.conf import settings
from django.db import close_old_connections

from webapp.runs.executing import execute
from webapp.runs.models import Run, State
from webapp.runs.process import compile_solvers
from webapp.runs.queueing import sweep, work_arrived

logger = logging.getLogger(__name__)
PAUSE_SECONDS = 5
is_compiling = threading.Event()


def start_threads() -> None:
    threading.Thread(target=_forever, args=[_sweep_and_rest], name="sweeper", daemon=True).start()
    if not settings.REDIS_URL:
        is_compiling.set()
        threading.Thread(target=_work, name="worker", daemon=True).start()


def _work() -> None:
    compile_solvers()
    is_compiling.clear()
    _forever(_execute_next)


def _execute_next() -> None:
    """One run at a time, since a solve uses two cores."""
    work_arrived.clear()
    waiting = Run.objects.filter(state=State.QUEUED).order_by("pk").values_list("pk", flat=True)
    if run_id := waiting.first():
        execute(run_id)
    else:
        work_arrived.wait(PAUSE_SECONDS)


def _sweep_and_rest() -> None:
    sweep()
    time.sleep(PAUSE_SECONDS)


def _forever(step: Callable[[], None]) -> None:
    while True:
        try:
            close_old_connections()
            step()
        except Exception:
            logger.exception("Background work failed, and will be tried again")
            time.sleep(PAUSE_SECONDS)
