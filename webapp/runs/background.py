"""The server's own threads: the sweeper, and the workers when there is no Celery."""

import logging
import threading
import time
from collections.abc import Callable
from functools import partial

from django.conf import settings
from django.db import InterfaceError, OperationalError, close_old_connections

from webapp.runs.executing import execute_next
from webapp.runs.lanes import Lane
from webapp.runs.process import compile_solvers
from webapp.runs.queueing import sweep, work_arrived

logger = logging.getLogger(__name__)
PAUSE_SECONDS = 5
SWEEPS_PER_SILENCE = 6
is_compiling = threading.Event()


def start_threads() -> None:
    threading.Thread(target=_forever, args=[_sweep_and_rest], name="sweeper", daemon=True).start()
    if not settings.REDIS_URL:
        is_compiling.set()
        threading.Thread(target=_compile, name="compiler", daemon=True).start()
        for lane in Lane:
            step = partial(_execute_or_wait, lane)
            threading.Thread(target=_forever, args=[step], name=lane, daemon=True).start()


def _compile() -> None:
    """A run does not wait for all the planners: it compiles its own if it must."""
    compile_solvers()
    is_compiling.clear()


def _execute_or_wait(lane: Lane) -> None:
    work_arrived[lane].clear()
    if not execute_next(lane):
        work_arrived[lane].wait(PAUSE_SECONDS)


def _sweep_and_rest() -> None:
    sweep()
    time.sleep(settings.SILENCE_SECONDS / SWEEPS_PER_SILENCE)


def _forever(step: Callable[[], None]) -> None:
    while True:
        try:
            close_old_connections()
            step()
        except (OperationalError, InterfaceError) as error:
            logger.warning("Waiting for the database: %s", error)
            time.sleep(PAUSE_SECONDS)
        except Exception:
            logger.exception("Background work failed, and will be tried again")
            time.sleep(PAUSE_SECONDS)
