"""The line above a newcomer's pages that names the next step."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from webapp.home.demo import DEMO
from webapp.home.guides.checklist import checklist
from webapp.home.guides.steps import Guide
from webapp.home.guides.tour import tour
from webapp.plants.access import plant_view
from webapp.plants.models import Plant
from webapp.runs.planners import planners_of


def guide_of(plant: Plant) -> Guide | None:
    """A plant of one's own is led until its first plan is asked for."""
    if plant.example == DEMO.name:
        return tour(plant)
    if plant.example or plant.runs.exists():
        return None
    return next((checklist(plant, planner) for planner in planners_of(plant)), None)


@plant_view()
def next_step(request: HttpRequest, plant: Plant) -> HttpResponse:
    return render(request, "home/next_step.html")
