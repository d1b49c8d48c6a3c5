"""Saves what was fixed or forbidden on a plan's page, and plans again around it."""

from datetime import date

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from planning.limits import Limits
from planning.sieving.problem import Pin
from webapp.accounts.views import signed_in_user
from webapp.plants.access import lock, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs import queueing
from webapp.runs.views.results import run_with_plan
from webapp.sieving.adjusting import PinsForm
from webapp.sieving.horizon import Horizon, day_of, end_of
from webapp.sieving.problem import sieving_problem
from webapp.tables.edits import Edit
from webapp.tables.integrity import Integrity
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

Rules = dict[tuple[date, str | None], str]  # by day and process


@require_POST
@plant_view()
@transaction.atomic
def replan(request: HttpRequest, plant: Plant, number: int) -> HttpResponse:
    lock(plant)
    run = run_with_plan(plant, number, "sieve")
    horizon = Horizon(run.snapshot)
    problem = sieving_problem(run.snapshot, horizon)
    form = PinsForm(problem, request.POST)
    if form.is_valid():
        edits = _edits(plant, _rules(problem.pins, horizon), _rules(form.pins, horizon))
        faults = list(Integrity(edits, Stored(plant), Formats.of(plant)).faults())
        for fault in faults:
            messages.error(request, fault.text)
        if not faults:
            user, options = signed_in_user(request), {**run.options, "sieve_suggest": "no"}
            save(plant, edits, user)
            new = queueing.start(plant, run.planner, user, Limits(run.time_limit), options)
            return redirect("run", plant.pk, new.number)
    typed = request.POST.copy()
    for name in [name for name in typed if name == "csrfmiddlewaretoken" or not typed[name]]:
        del typed[name]
    page = plant.url("run_page", number, "adjust")
    return redirect(f"{page}?{typed.urlencode()}")


def _rules(pins: tuple[Pin, ...], horizon: Horizon) -> Rules:
    return {
        (horizon.dates[pin.day], pin.process): "fix" if pin.is_fixed else "forbid" for pin in pins
    }


def _edits(plant: Plant, opened: Rules, typed: Rules) -> list[Edit]:
    """Each day that the user changed becomes as typed. The others stay as they are stored now."""
    table, formats = all_tables()["sieve_pins"], Formats.of(plant)
    changed = {day for (day, _process), _rule in opened.items() ^ typed.items()}
    wanted = {key: rule for key, rule in typed.items() if key[0] in changed}
    edits = []
    for row_id, row in Stored(plant).rows(table).items():
        if (day := day_of(row["date"], formats)) in changed:
            rule = wanted.pop((day, row["process"]), None)
            edits.append(Edit(table, row, {**row, "rule": rule} if rule else None, row_id))
    for (day, process), rule in wanted.items():
        added = {"date": end_of(day, formats), "process": process, "rule": rule}
        edits.append(Edit(table, None, added))
    return edits
