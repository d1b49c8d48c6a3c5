"""Cut orders into lots: a preview, then one save."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from webapp.accounts.views import signed_in_user
from webapp.board.reports import reports_in
from webapp.dyeing.lots import Cutter, NewLot
from webapp.dyeing.problem import orders_of_lots
from webapp.plants.access import lock, plant_view
from webapp.plants.columns import Column, Kind
from webapp.plants.formats import Formats
from webapp.plants.models import Plant, Role
from webapp.tables.edits import Edit, fingerprint
from webapp.tables.forms import CellField
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

SHARE_WITHIN_DAYS = Decimal(3)
MOST_PLANS_OFFERED, MOST_LOTS_SHOWN = 10, 500


class CuttingForm(forms.Form):
    def __init__(self, plant: Plant, data: QueryDict) -> None:
        formats = Formats.of(plant)
        plans = plant.runs.with_plan("weave")[:MOST_PLANS_OFFERED]
        self.plans = {str(run.number): run for run in plans}
        choices = [
            (
                number,
                _("Loom plan %(number)s, %(when)s")
                % {"number": number, "when": formats.moment(run.created_at)},
            )
            for number, run in self.plans.items()
        ]
        choices.append(("none", _("No loom plan: each order's release")))
        super().__init__(data or {"loom_plan": choices[0][0]})
        self.fields["loom_plan"] = forms.ChoiceField(
            label=_("The cloth comes from"), choices=choices
        )
        within = Column(
            Kind.NUMBER,
            _("Orders share lots if ready within"),
            unit=_("days"),
            default=SHARE_WITHIN_DAYS,
            at_most=3650,
        )
        self.fields["within"] = CellField(within, formats, now=SHARE_WITHIN_DAYS)
        self.fields["again"] = forms.ChoiceField(
            label=_("Orders that have lots already"),
            choices=[("", _("Leave them")), ("yes", _("Cut them anew, if none is dyed yet"))],
            required=False,
        )


@dataclass(frozen=True)
class Cut:
    lots: list[NewLot]
    notes: list[str]
    edits: list[Edit]
    replaced: int


def _cut(plant: Plant, form: CuttingForm) -> Cut:
    stored, tables, chosen = Stored(plant), all_tables(), form.cleaned_data
    snapshot = stored.snapshot(tables.values()).starting_now_if_unset()
    orders_of = orders_of_lots(snapshot)
    lots_now = snapshot.tables["dye_lots"]
    kept = {lot["code"] for lot in lots_now if lot["state"] or not chosen["again"]}
    kept |= {report.work for report in reports_in(snapshot, "dye_machines", "dye_lots")}
    run, notes = form.plans.get(chosen["loom_plan"]), []
    if run and run.is_out_of_date():
        notes.append(_("The plant's data has changed since that loom plan was made."))
    # An order keeps all its lots or none, and so do the orders that share a lot with it. One
    # that cannot be cut anew keeps its old ones.
    while True:
        already_cut = {order for lot in kept for order in orders_of[lot]}
        linked = {lot for lot, orders in orders_of.items() if already_cut & orders.keys()}
        if linked <= kept:
            cutter = Cutter(snapshot, run.report if run else None, float(chosen["within"]))
            lots = cutter.cut(already_cut)
            notes += [note for note in cutter.notes if note not in notes]
            cut_now = {order for lot in lots for order in lot.shares}
            linked = {lot for lot, orders in orders_of.items() if orders.keys() - cut_now}
            if linked <= kept:
                break
        kept |= linked

    gone = {lot for lot, orders in orders_of.items() if orders and lot not in kept}
    edits = [
        Edit(tables[name], row, None, row_id)
        for name, column in (("dye_lots", "code"), ("dye_lot_orders", "lot"))
        for row_id, row in stored.rows(tables[name]).items()
        if row[column] in gone
    ]
    for lot in lots:
        edits.append(Edit(tables["dye_lots"], None, lot.row))
        for order, metres in lot.shares.items() if len(lot.shares) > 1 else []:
            share = {"lot": lot.row["code"], "order": order, "metres": metres}
            edits.append(Edit(tables["dye_lot_orders"], None, share))
    return Cut(lots, notes, edits, len(gone))


@plant_view(read=Role.SCHEDULER)
def cut_lots(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = CuttingForm(plant, request.POST or request.GET)
    if not form.is_valid():
        return render(request, "dyeing/cutting.html", {"form": form})
    if request.method == "POST":
        with transaction.atomic():
            lock(plant)
            cut = _cut(plant, form)
            if fingerprint(cut.edits) == request.POST.get("fingerprint"):
                save(plant, cut.edits, signed_in_user(request))
                text = ngettext("%d lot added.", "%d lots added.", len(cut.lots))
                messages.success(request, text % len(cut.lots))
                return redirect("rows", plant.pk, "dye_lots")
        messages.error(
            request, _("Nothing was added: the lots would now be different. Look again.")
        )
    cut, formats = _cut(plant, form), Formats.of(plant)
    fills = [lot.fill for lot in cut.lots if lot.fill is not None]
    context = {
        "form": form,
        "cut": cut,
        "fingerprint": fingerprint(cut.edits),
        "rows": [_shown(lot, formats) for lot in cut.lots[:MOST_LOTS_SHOWN]],
        "mean_fill": round(100 * sum(fills) / len(fills)) if fills else None,
    }
    return render(request, "dyeing/cutting.html", context)


def _shown(lot: NewLot, formats: Formats) -> dict[str, Any]:
    return {
        **lot.row,
        "product": lot.product,
        "orders": ", ".join(lot.shares),
        "metres": formats.number(lot.row["metres"], 0),
        "kg": formats.number(lot.row["kg"], 1),
        "vessel": lot.fill and formats.number(lot.vessel_kg),
        "fill": lot.fill and round(100 * lot.fill),
        "release": lot.row["release"] and formats.moment(lot.row["release"]),
    }
