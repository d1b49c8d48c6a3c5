"""What becomes of lots once they are inspected."""

from itertools import count

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from webapp.accounts.views import signed_in_user
from webapp.dyeing.problem import never_redone, stem_of
from webapp.plants.access import lock, plant_view
from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.tables.edits import Edit
from webapp.tables.listing import ids_in
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


def _ticked(request: HttpRequest, plant: Plant) -> dict[int, Row]:
    """Less the failed lots that have their successor already."""
    lock(plant)
    lots = Stored(plant).rows(all_tables()["dye_lots"])
    waiting = never_redone(lots.values())
    ticked = {pk: lots[pk] for pk in ids_in(request.POST, "row") if pk in lots}
    return {
        pk: lot for pk, lot in ticked.items() if lot["state"] != "failed" or lot["code"] in waiting
    }


@require_POST
@plant_view()
@transaction.atomic
def mark_dyed(request: HttpRequest, plant: Plant) -> HttpResponse:
    table = all_tables()["dye_lots"]
    edits = [
        Edit(table, row, {**row, "state": "dyed"}, pk)
        for pk, row in _ticked(request, plant).items()
    ]
    save(plant, edits, signed_in_user(request))
    messages.success(
        request, ngettext("%d lot is dyed.", "%d lots are dyed.", len(edits)) % len(edits)
    )
    return redirect("rows", plant.pk, table.name)


@require_POST
@plant_view()
@transaction.atomic
def redye(request: HttpRequest, plant: Plant) -> HttpResponse:
    failed, stored = _ticked(request, plant), Stored(plant)
    lots, shares = all_tables()["dye_lots"], all_tables()["dye_lot_orders"]
    taken, edits, successors = set(stored.counts(lots, "code")), [], {}
    for row_id, lot in failed.items():
        stem = stem_of(lot["code"])
        code = next(code for n in count(1) if (code := f"{stem}-R{n}") not in taken)
        taken.add(code)
        successors[lot["code"]] = code
        edits.append(Edit(lots, lot, {**lot, "state": "failed"}, row_id))
        edits.append(Edit(lots, None, {**lot, "code": code, "state": None}))
    for share in stored.rows(shares).values():
        if share["lot"] in successors:
            edits.append(Edit(shares, None, {**share, "lot": successors[share["lot"]]}))
    save(plant, edits, signed_in_user(request))
    if successors:
        text = _("Sent back for dyeing as %s. Plan the dye house again to fit it in.")
        messages.success(request, text % ", ".join(successors.values()))
    else:
        messages.error(request, _("Those lots have been sent back already."))
    return redirect("rows", plant.pk, lots.name)
