"""Copies of a plant, and the comparison of two runs."""

from collections import Counter
from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.vary import vary_on_headers

from webapp.accounts.views import signed_in_user
from webapp.board.adapters import board_planners
from webapp.board.today import complete_reports
from webapp.home import comparing
from webapp.home.new_plants import copy_of
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.listing import listed_rows
from webapp.runs.models import Run
from webapp.tables.forms import CellField
from webapp.tables.listing import ids_in
from webapp.tables.schema import all_settings

RUNS_OFFERED_A_PLANT = 25


def _runs(request: HttpRequest) -> QuerySet[Run]:
    own = Run.objects.filter(plant__memberships__user=signed_in_user(request))
    return own.with_plan().select_related("plant")


def _relatives(request: HttpRequest, plant: Plant) -> list[Plant]:
    root = plant.copied_from_id or plant.pk
    related = Q(pk=root) | Q(copied_from=root) | Q(copied_from=plant)
    own = Plant.objects.filter(related, memberships__user=signed_in_user(request))
    return list(own.exclude(pk=plant.pk).order_by("pk"))


def _chooser(request: HttpRequest, plant: Plant, chosen: list[Run]) -> dict[str, Any]:
    """Unless two are chosen: the newest here that has its like in a copy or before it, and that."""
    others = Plant.objects.filter(memberships__user=signed_in_user(request)).order_by("name")
    choices = []
    for own in dict.fromkeys([plant, *_relatives(request, plant), *others]):
        recent = _runs(request).filter(plant=own)[:RUNS_OFFERED_A_PLANT]
        if runs := list(dict.fromkeys([*recent, *(run for run in chosen if run.plant == own)])):
            choices.append((own, runs))
    if choices and not chosen:
        own_runs, related = choices[0][1], _relatives(request, plant)
        family = [run for own, runs in choices if own in (plant, *related) for run in runs]
        kinds = Counter(run.planner_name for run in family)
        newest = next((run for run in own_runs if kinds[run.planner_name] > 1), own_runs[0])
        alike = [
            run
            for _own, runs in choices
            for run in runs
            if run.planner_name == newest.planner_name and run != newest
        ]
        chosen = [min(alike, key=lambda run: run.plant not in related, default=newest), newest]
    return {"choices": choices, "sides": list(zip("ab", (run.pk for run in chosen), strict=False))}


@plant_view()
def scenarios(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = forms.Form(request.POST or None, initial={"name": _("%s, scenario") % plant.name[:150]})
    column = replace(all_settings()["name"], label=_("Name of the copy"), required=True)
    form.fields["name"] = CellField(column, Formats.of(plant))
    form.fields["name"].widget = forms.TextInput()
    if form.is_valid():
        with locked_if_posted(request, plant):
            for planner in board_planners(plant):
                complete_reports(plant, planner)
            copy = copy_of(plant, signed_in_user(request), form.cleaned_data["name"])
        messages.success(
            request, _("This is the copy. Change it, plan it, and compare under Scenarios.")
        )
        return redirect("plant", copy.pk)
    context = {"form": form, "relatives": _relatives(request, plant)}
    return render(request, "home/scenarios.html", context | _chooser(request, plant, []))


@plant_view()
@vary_on_headers("HX-Request")
def compare(request: HttpRequest, plant: Plant) -> HttpResponse:
    ids = [*ids_in(request.GET, "a")[:1], *ids_in(request.GET, "b")[:1]]
    runs = [get_object_or_404(_runs(request), pk=pk) for pk in ids] if len(ids) == 2 else []
    context = _chooser(request, plant, runs)
    if runs and runs[0].planner_name != runs[1].planner_name:
        context["problem"] = _("Choose two plans of the same kind, such as two loom plans.")
    elif runs:
        if orders := comparing.order_rows(*runs):
            context |= listed_rows(comparing.ORDERS, orders, runs[0].snapshot.formats, request.GET)
        if orders and request.headers.get("HX-Target") == "listing":
            return render(request, "runs/listing.html", context)
        context |= {
            "runs": runs,
            "answer": comparing.answer(*runs),
            "figures": list(comparing.figure_rows(*runs)),
            "inputs": list(comparing.input_differences(*runs)),
        }
    return render(request, "home/compare.html", context)
