"""A plant's home page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from webapp.home.demo import DEMO
from webapp.home.guides.checklist import checklist
from webapp.home.guides.tour import tour
from webapp.home.today import today_at
from webapp.plants.access import plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.inputs import empty_tables
from webapp.runs.planners import Planner, planners_of
from webapp.runs.views.starting import describe
from webapp.tables.departments import tables_of
from webapp.tables.stored import Stored


@plant_view()
def overview(request: HttpRequest, plant: Plant) -> HttpResponse:
    stored, formats = Stored(plant), Formats.of(plant)
    tables = [table for table in tables_of(plant) if not table.is_settings]
    cards = [_card(plant, planner) for planner in planners_of(plant)]
    context = {
        "tour": tour(plant) if plant.example == DEMO.name else None,
        "cards": cards,
        "needs_data": not all(card["is_ready"] for card in cards),
        "has_plans": any("latest" in card and card["planner"].board for card in cards),
        "counts": [(table, formats.number(stored.query(table).count())) for table in tables],
    }
    return render(request, "home/overview.html", context)


@plant_view()
def today(request: HttpRequest, plant: Plant) -> HttpResponse:
    """Apart from the overview, since replaying the plans takes a moment."""
    return render(request, "home/today.html", today_at(plant))


def _card(plant: Plant, planner: Planner) -> dict[str, Any]:
    is_ready = not empty_tables(planner, Stored(plant))
    card: dict[str, Any] = {"planner": planner, "is_ready": is_ready}
    if latest := plant.runs.with_plan(planner.name).first():
        card["latest"] = describe(latest, Formats.of(plant))
        card["summary"] = planner.summaries(latest.report, latest.snapshot)[0]
    awaits_first_plan = not (latest or plant.example)
    if plant.example != DEMO.name and (awaits_first_plan or not is_ready):
        card["checklist"] = checklist(plant, planner)
    return card
