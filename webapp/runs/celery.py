"""Celery tells a worker that a run waits in a lane. The database says whose turn it is."""

import logging

from celery import Celery
from django.conf import settings
from django.db import close_old_connections
from kombu.exceptions import OperationalError

from webapp.runs.executing import execute_next
from webapp.runs.lanes import Lane

logger = logging.getLogger(__name__)
# Without these, publishing to a frozen Redis hangs the page that pressed Plan.
TIMEOUTS = {"socket_timeout": 2, "socket_connect_timeout": 2}

app = Celery("millplan", broker=settings.REDIS_URL)
app.conf.update(
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)


def queue_name(lane: Lane) -> str:
    return f"millplan.{lane}"


def _work(lane: str) -> None:
    close_old_connections()
    execute_next(lane)


work = app.task(name="millplan.work")(_work)


def call_worker(lane: Lane) -> bool:
    options = {**TIMEOUTS, "max_retries": 0}
    try:
        with app.connection_for_write(transport_options=options) as connection:
            work.apply_async([str(lane)], queue=queue_name(lane), connection=connection)
    except OperationalError as error:
        logger.warning("Redis does not answer; the waiting runs will be sent again: %s", error)
        return False
    return True
