from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from webapp.accounts.views import signed_in_user
from webapp.plants.access import lock, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.tables.departments import tables_of
from webapp.tables.edits import Edit
from webapp.tables.forms import DepartmentsForm, RowForm
from webapp.tables.saving import rezoned, save
from webapp.tables.schema import Table
from webapp.tables.stored import Stored


@plant_view()
def settings(request: HttpRequest, plant: Plant) -> HttpResponse:
    if request.method != "POST":
        context = {"groups": _forms(plant, None), "departments": DepartmentsForm(None, plant)}
        return render(request, "tables/settings.html", context)
    with transaction.atomic():
        lock(plant)
        groups = _forms(plant, request.POST)
        if any([form.errors for _group, form in groups]):  # noqa: C419 (every form is checked)
            context = {"groups": groups, "departments": DepartmentsForm(None, plant)}
            return render(request, "tables/settings.html", {**context, "has_errors": True})
        save(plant, _in_new_zone(plant, [form.edit for _, form in groups]), signed_in_user(request))
    notes = [note for _group, form in groups for note in form.notes]
    messages.success(request, " ".join([_("The settings are saved."), *notes]))
    return redirect("settings", plant.pk)


@require_POST
@plant_view()
def departments(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = DepartmentsForm(request.POST)
    if form.is_valid():
        plant.departments = form.cleaned_data["departments"]
        plant.save(update_fields=["departments"])
        messages.success(request, _("The departments are saved."))
    else:
        messages.error(request, _("A plant needs at least one department."))
    return redirect("settings", plant.pk)


def _forms(plant: Plant, data: QueryDict | None) -> list[tuple[Table, RowForm]]:
    stored, formats = Stored(plant), Formats.of(plant)
    return [
        (group, RowForm(group, stored, formats, *stored.settings(group), data))
        for group in tables_of(plant)
        if group.is_settings
    ]


def _in_new_zone(plant: Plant, edits: list[Edit]) -> list[Edit]:
    """The forms read times in the zone that the plant had when they were sent."""
    old, new = Formats.of(plant).zone, Formats.from_settings(edits[0].row).zone
    return [
        Edit(
            edit.table,
            rezoned(edit.table, edit.before or {}, old, new),
            rezoned(edit.table, edit.row, old, new),
            edit.row_id,
        )
        for edit in edits
    ]
