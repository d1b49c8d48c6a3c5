"""The list of plants, and how one comes and goes."""

from zoneinfo import ZoneInfo

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from webapp.accounts.views import signed_in_user
from webapp.home.demo import DEMO, create_demo
from webapp.home.forms import general_settings_form
from webapp.home.new_plants import create, create_from_files
from webapp.plants.access import plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant, Role
from webapp.tables.departments import SYNTHETIC, Example, all_examples
from webapp.tables.forms import DepartmentsForm
from webapp.tables.reading.cells import zone_names


def plants(request: HttpRequest) -> HttpResponse:
    memberships = signed_in_user(request).memberships.select_related("plant")
    examples = [(example, _figures(example)) for _department, example in all_examples().values()]
    context = {
        "memberships": memberships.order_by("plant__name", "pk"),
        "demo": DEMO,
        "published": [pair for pair in examples if pair[0].credit != SYNTHETIC],
        "synthetic": [pair for pair in examples if pair[0].credit == SYNTHETIC],
    }
    return render(request, "home/plants.html", context)


def _figures(example: Example) -> list[str]:
    """The source's and ours."""
    result, formats = example.result, Formats(ZoneInfo("UTC"))
    return [formats.number(result.theirs), formats.number(result.ours)] if result else []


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
    user = signed_in_user(request)
    if name == DEMO.name:
        zone = request.POST.get("time_zone", "")
        plant = create_demo(user, ZoneInfo(zone if zone in zone_names() else "UTC"))
        return redirect("plant", plant.pk)
    if name not in all_examples():
        raise Http404
    department, example = all_examples()[name]
    fields = {"departments": [department.name], "credit": example.credit, "example": name}
    plant = create_from_files(user, example.folder, str(example.title), **fields)
    return redirect("plant", plant.pk)


@plant_view(read=Role.OWNER, write=Role.OWNER)
def delete_plant(request: HttpRequest, plant: Plant) -> HttpResponse:
    if request.method == "POST":
        if request.POST.get("name", "").strip() == plant.name:
            plant.delete()
            messages.success(request, _("%s is deleted.") % plant.name)
            return redirect("plants")
        messages.error(request, _("Nothing was deleted: that is not the plant's name."))
    return render(request, "home/delete_plant.html")
