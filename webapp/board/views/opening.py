"""Opens the plan that an address names. A view that is posted to also holds the plant's lock."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from webapp.board.models import Publication
from webapp.board.plans import Plan, plan_of, publication_of
from webapp.plants.access import PlantView, locked_if_posted
from webapp.plants.models import Plant
from webapp.runs.planners import all_planners
from webapp.runs.views.results import run_with_plan

PlanView = Callable[[HttpRequest, Plant, Plan], HttpResponse]
PublishedView = Callable[[HttpRequest, Plant, Plan, Publication], HttpResponse]


def with_plan(view: PlanView) -> PlantView:
    @wraps(view)
    def opened(request: HttpRequest, plant: Plant, number: int) -> HttpResponse:
        run = run_with_plan(plant, number)
        if not run.is_on_board:
            raise Http404
        plan = plan_of(run)
        with locked_if_posted(request, plant), plan.lock:
            return view(request, plant, plan)

    return opened


def with_published_plan(view: PublishedView) -> PlantView:
    @wraps(view)
    def opened(request: HttpRequest, plant: Plant, name: str) -> HttpResponse:
        planner = all_planners().get(name)
        if planner is None or not planner.board:
            raise Http404
        publication = publication_of(plant, planner)
        if publication is None:
            context: dict[str, Any] = {
                "planner": planner,
                "plan_url": plant.url("planner", name),
            }
            return render(request, "board/unpublished.html", context)
        plan = plan_of(publication.run)
        with locked_if_posted(request, plant), plan.lock:
            return view(request, plant, plan, publication)

    return opened
