"""Adds suggested processes to the catalog."""

from decimal import Decimal

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from planning.sieving.blends import blend_codes
from webapp.accounts.views import signed_in_user
from webapp.plants.access import lock, plant_view
from webapp.plants.columns import TEXT_LENGTH, Row, amount
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.models import Run
from webapp.runs.views.results import run_with_plan
from webapp.sieving.problem import yields_by_process
from webapp.tables.edits import Edit
from webapp.tables.integrity import Integrity
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


@require_POST
@plant_view()
@transaction.atomic
def accept(request: HttpRequest, plant: Plant, number: int) -> HttpResponse:
    lock(plant)
    run, stored, ticked = (
        run_with_plan(plant, number, "sieve"),
        Stored(plant),
        request.POST.getlist("process"),
    )
    chosen = [row for row in run.report.tables.get("suggestions", []) if row["process"] in ticked]
    edits = _edits(run, stored, chosen)
    faults = [fault.text for fault in Integrity(edits, stored, Formats.of(plant)).faults()]
    if not edits:
        faults = [_("Those are in the catalog already.") if chosen else _("Tick a process first.")]
    if faults:
        messages.error(request, _("Nothing was added. %s") % " ".join(dict.fromkeys(faults)))
        return redirect("run_page", plant.pk, number, "suggestions")
    save(plant, edits, signed_in_user(request))
    codes = ", ".join(edit.row["code"] for edit in edits if "code" in edit.row)
    text = _("Added under Processes, marked as suggestions: %s. Plan again to use them.")
    messages.success(request, text % codes)
    return redirect("planner", plant.pk, "sieve")


def _edits(run: Run, stored: Stored, chosen: list[Row]) -> list[Edit]:
    """One whose yields the catalog has already is left out, so accepting twice adds nothing."""
    processes, yields = all_tables()["sieve_processes"], all_tables()["sieve_yields"]
    known = yields_by_process(stored.rows(yields).values()).values()
    suggested = yields_by_process(run.report.tables.get("suggested_yields", []))
    taken, edits = set(stored.counts(processes, "code")), []
    for row in chosen:
        if (own := suggested[row["process"]]) in known:
            continue
        code = next(blend_codes(taken)) if row["process"] in taken else row["process"]
        taken.add(code)
        is_usual_setup = row["setup_share"] == amount(run.snapshot.settings["sieve_setup_share"])
        process = {
            "code": code,
            "setup_share": None if is_usual_setup else Decimal(str(row["setup_share"])),
            **{name: Decimal(str(row[name])) or None for name in ("setup_cost", "day_cost")},
            "instructions": (_("Blend of %s") % row["blend"])[:TEXT_LENGTH],
            "origin": "suggestion",
        }
        edits.append(Edit(processes, None, process))
        for product, per_day in own.items():
            added = {"process": code, "product": product, "per_day": Decimal(str(per_day))}
            edits.append(Edit(yields, None, added))
    return edits
