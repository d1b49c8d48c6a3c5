"""Ends runs whose solver did not come back with a plan."""

import logging

from django.db import transaction
from django.db.models import QuerySet

from webapp.runs.models import Run, RunResult, State

logger = logging.getLogger(__name__)


@transaction.atomic
def cut_short(runs: QuerySet[Run], reason: str) -> None:
    """Each finishes with the best plan that it had kept, or else fails."""
    for run in runs.select_for_update():
        kept = RunResult.objects.filter(run=run).values_list("content", flat=True).first()
        run.error = reason
        if kept:
            run.state, run.status, run.objective = State.FINISHED, kept["status"], kept["objective"]
        else:
            run.state, run.objective = State.FAILED, None
        run.save()
        logger.error("%s was cut short, %s a plan: %s", run, "with" if kept else "without", reason)
