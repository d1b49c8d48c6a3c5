"""Celery carries a run's id to a worker, and nothing else."""

import logging

from celery import Celery
from django.conf import settings
from kombu.exceptions import OperationalError

from webapp.runs.executing import execute

logger = logging.getLogger(__name__)
# Without these, publishing to a frozen Redis hangs the page that pressed Plan.
TIMEOUTS = {"socket_timeout": 2, "socket_connect_timeout": 2}

app = Celery("millplan", broker=settings.REDIS_URL)
app.conf.update(
    task_default_queue="millplan",
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)
execute_run = app.task(name="millplan.execute_run")(execute)


def send_run(run_id: int) -> None:
    options = {**TIMEOUTS, "max_retries": 0}
    try:
        with app.connection_for_write(transport_options=options) as connection:
            execute_run.apply_async([run_id], connection=connection)
    except OperationalError as error:
        logger.warning("Redis did not take run %d; it will be sent again: %s", run_id, error)
