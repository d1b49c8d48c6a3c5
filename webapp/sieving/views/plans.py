from django.http import Http404

from webapp.plants.models import Plant
from webapp.runs.models import Run
from webapp.runs.views.results import run_with_plan


def sieve_plan(plant: Plant, number: int) -> Run:
    run = run_with_plan(plant, number)
    if run.planner_name != "sieve":
        raise Http404
    return run
