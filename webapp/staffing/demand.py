"""Fills in the monthly demand from an aggregate plan: a preview, then one save."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from webapp.accounts.views import signed_in_user
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.plants.models import Plant, Role
from webapp.runs.models import Run
from webapp.runs.views.results import run_with_plan
from webapp.tables.departments import open_departments
from webapp.tables.edits import Edit, fingerprint
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

MOST_PLANS_OFFERED = 10
MONTHS_A_PERIOD = (1, 2, 3, 4, 6, 12)


class DemandForm(forms.Form):
    def __init__(self, runs: list[Run], data: QueryDict, formats: Formats) -> None:
        self.run = next((run for run in runs if str(run.number) == data.get("plan")), runs[0])
        loads = self.run.report.tables["loads"]
        centres = list(dict.fromkeys(row["centre"] for row in loads))
        is_quarterly = all("Q" in row["period"].upper() for row in loads)
        # Another plan may have other centres, so a choice that it lacks falls back to all.
        centre = data.get("centre") if data.get("centre") in centres else ""
        months = data.get("months", "3" if is_quarterly else "1")
        super().__init__(
            {"plan": data.get("plan", self.run.number), "centre": centre, "months": months}
        )
        named = _("Aggregate plan %(number)s, %(when)s")
        self.fields["plan"] = forms.ChoiceField(
            label=_("Plan"),
            choices=[
                (run.number, named % {"number": run.number, "when": formats.moment(run.created_at)})
                for run in runs
            ],
        )
        self.fields["centre"] = forms.ChoiceField(
            label=_("Work centre"),
            choices=[("", _("All of them")), *((code, code) for code in centres)],
            required=False,
        )
        self.fields["months"] = forms.TypedChoiceField(
            label=_("Months in each of its periods"),
            choices=[(count, count) for count in MONTHS_A_PERIOD],
            coerce=int,
        )

    def demand(self) -> list[Row]:
        """Each period's hours in the plant itself, spread evenly over its months."""
        hours: dict[str, float] = defaultdict(float)
        for row in self.run.report.tables["loads"]:
            if self.cleaned_data["centre"] in ("", row["centre"]):
                hours[row["period"]] += row["load"] - row["subcontracted"]
        count = self.cleaned_data["months"]
        return [
            {
                "month": place * count + part,
                "name": f"{period}/{part}" if count > 1 else period,
                "demand_hours": round(Decimal(total / count), 2),
            }
            for place, (period, total) in enumerate(hours.items())
            for part in range(1, count + 1)
        ]


def _edits(plant: Plant, demand: list[Row]) -> list[Edit]:
    """A month that is there already keeps its limits."""
    table = all_tables()["staffing_months"]
    stored = {row["month"]: (pk, row) for pk, row in Stored(plant).rows(table).items()}
    edits = []
    for month in demand:
        row_id, before = stored.pop(month["month"], (None, None))
        edits.append(Edit(table, before, (before or table.defaults()) | month, row_id))
    return [*edits, *(Edit(table, row, None, row_id) for row_id, row in stored.values())]


def _offered(plant: Plant, number: int | None) -> list[Run]:
    """The one that was asked for comes first."""
    runs = list(plant.runs.with_plan("aggregate")[:MOST_PLANS_OFFERED])
    if number is None:
        return runs
    asked = run_with_plan(plant, number, "aggregate")
    return [asked, *(run for run in runs if run != asked)]


@plant_view(read=Role.SCHEDULER)
def staffing_demand(request: HttpRequest, plant: Plant, number: int | None = None) -> HttpResponse:
    context: dict[str, Any] = {"section_url": plant.url("staffing_demand")}
    runs, formats = _offered(plant, number), Formats.of(plant)
    form = DemandForm(runs, request.POST or request.GET, formats) if runs else None
    if form is None or not form.is_valid():
        return render(request, "staffing/demand.html", context | {"form": form})
    demand = form.demand()
    with locked_if_posted(request, plant):
        edits = _edits(plant, demand)
        if request.POST.get("fingerprint") == fingerprint(edits):
            save(plant, edits, signed_in_user(request))
            open_departments(plant, ["staffing"])
            messages.success(request, _("The monthly demand is saved."))
            return redirect("planner", plant.pk, "staffing")
    if request.method == "POST":
        messages.error(request, _("Nothing was saved: the months have changed. Look again."))
    context |= {
        "form": form,
        "fingerprint": fingerprint(edits),
        "replaced": sum(edit.before is not None for edit in edits),
        "rows": [[row["name"], formats.number(row["demand_hours"], 0)] for row in demand],
    }
    return render(request, "staffing/demand.html", context)
