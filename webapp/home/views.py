"""The list of plants, new plants, and a plant's overview."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from webapp.accounts.views import signed_in_user
from webapp.home.forms import general_settings_form
from webapp.home.new_plants import create, create_from_files
from webapp.home.today import today_at
from webapp.plants.access import plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant, Role
from webapp.runs.models import State
from webapp.runs.planners import Planner, all_planners
from webapp.runs.views.starting import describe
from webapp.tables.departments import Department, Example, all_departments, tables_of
from webapp.tables.forms import DepartmentsForm
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


def _examples() -> dict[str, tuple[Department, Example]]:
    return {
        example.folder.name: (department, example)
        for department in all_departments().values()
        for example in department.examples
    }


def plants(request: HttpRequest) -> HttpResponse:
    memberships = signed_in_user(request).memberships.select_related("plant")
    context = {
        "memberships": memberships.order_by("plant__name", "pk"),
        "examples": [example for _department, example in _examples().values()],
    }
    return render(request, "home/plants.html", context)


@transaction.atomic
def new_plant(request: HttpRequest) -> HttpResponse:
    form = general_settings_form(request.POST or None)
    departments = DepartmentsForm(request.POST or None)
    if form.is_valid() and departments.is_valid():
        fields = {**form.edit.row, **departments.cleaned_data, "start": None}
        return redirect("plant", create(signed_in_user(request), **fields).pk)
    return render(request, "home/new_plant.html", {"form": form, "departments": departments})


@require_POST
@transaction.atomic
def open_example(request: HttpRequest, name: str) -> HttpResponse:
    if name not in _examples():
        raise Http404
    (department, example), user = _examples()[name], signed_in_user(request)
    fields = {"departments": [department.name], "credit": example.credit}
    plant = create_from_files(user, example.folder, str(example.title), **fields)
    return redirect("plant", plant.pk)


@plant_view()
def overview(request: HttpRequest, plant: Plant) -> HttpResponse:
    stored, formats = Stored(plant), Formats.of(plant)
    counts = {t.name: stored.query(t).count() for t in tables_of(plant) if not t.is_settings}
    planners = [p for p in all_planners().values() if p.department in plant.departments]
    cards = [_card(plant, planner, counts) for planner in planners]
    context = {
        "cards": cards,
        "has_plans": any("latest" in card and card["planner"].board for card in cards),
        "counts": [(all_tables()[name], formats.number(count)) for name, count in counts.items()],
    }
    return render(request, "home/overview.html", context)


@plant_view()
def today(request: HttpRequest, plant: Plant) -> HttpResponse:
    """Apart from the overview, since replaying the plans takes a moment."""
    return render(request, "home/today.html", today_at(plant))


def _card(plant: Plant, planner: Planner, counts: dict[str, int]) -> dict[str, Any]:
    steps = [(all_tables()[name], counts[name] > 0) for name in planner.needs]
    card: dict[str, Any] = {
        "planner": planner,
        "steps": steps,
        "is_ready": all(done for _table, done in steps),
    }
    runs = plant.runs.filter(planner_name=planner.name, state=State.FINISHED)
    if latest := runs.exclude(objective=None).order_by("-number").first():
        card["latest"] = describe(latest, Formats.of(plant))
        card["summary"] = planner.summaries(latest.report, latest.snapshot)[0]
    return card


@plant_view(read=Role.OWNER, write=Role.OWNER)
def delete_plant(request: HttpRequest, plant: Plant) -> HttpResponse:
    if request.method == "POST":
        if request.POST.get("name", "").strip() == plant.name:
            plant.delete()
            messages.success(request, _("%s is deleted.") % plant.name)
            return redirect("plants")
        messages.error(request, _("Nothing was deleted: that is not the plant's name."))
    return render(request, "home/delete_plant.html")
