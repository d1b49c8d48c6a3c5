"""Makes a plan's last cylinders the mounted ones of the next period."""

from datetime import UTC, datetime

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from webapp.accounts.views import signed_in_user
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.models import Run
from webapp.runs.views.results import run_with_plan
from webapp.tables.edits import Edit
from webapp.tables.integrity import Integrity
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


def _mountings(run: Run, stored: Stored) -> list[Edit]:
    table = all_tables()["knitting_machines"]
    last = {row["machine"]: row["last_cylinder"] for row in run.report.tables["machines"]}
    return [
        Edit(table, row, {**row, "mounted_cylinder": last[row["code"]]}, row_id)
        for row_id, row in stored.rows(table).items()
        if last.get(row["code"], row["mounted_cylinder"]) != row["mounted_cylinder"]
    ]


def _spent_steps(stored: Stored) -> list[Edit]:
    table = all_tables()["knitting_choices"]
    rows = stored.rows(table).items()
    return [Edit(table, row, None, row_id) for row_id, row in rows if row["choice"] == "accept"]


@plant_view()
def carry_cylinders(request: HttpRequest, plant: Plant, number: int) -> HttpResponse:
    run = run_with_plan(plant, number, "knit")
    stored, formats = Stored(plant), Formats.of(plant)
    end = datetime.fromisoformat(run.report.figures["finish"]).astimezone(UTC)
    with locked_if_posted(request, plant):
        mountings = _mountings(run, stored)
        faults = [fault.text for fault in Integrity(mountings, stored, formats).faults()]
        if request.method == "POST" and not faults:
            edits = [*mountings, *_spent_steps(stored)]
            if "move_start" in request.POST:
                edits.append(stored.settings_edit("general_settings", start=end))
            save(plant, edits, signed_in_user(request))
            messages.success(request, _("The next plan starts from these cylinders."))
            return redirect("rows", plant.pk, "knitting_machines")
    context = {"run": run, "mountings": mountings, "faults": faults, "end": formats.moment(end)}
    return render(request, "knitting/carry_over.html", context)
