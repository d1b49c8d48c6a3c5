"""Which orders are late or at risk, why, and what rescuing one would cost."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.vary import vary_on_headers

from planning.board.rescuing import rescue
from planning.board.risk import REPLAYS
from planning.result import message
from webapp.accounts.views import signed_in_user
from webapp.board.drafts import OpenDraft
from webapp.board.effects import Effect, standing
from webapp.board.explaining import explain
from webapp.board.forward import as_it_stands, supply_of
from webapp.board.plans import Plan
from webapp.board.risks import AT_RISK_BELOW, RISK_SETTINGS, delivery_rows, mishaps_of
from webapp.board.views.opening import with_plan
from webapp.plants.access import plant_view
from webapp.plants.columns import Kind, Row
from webapp.plants.models import Plant
from webapp.runs.columns import choice, moment, number, text
from webapp.runs.views.results import run_context
from webapp.tables.forms import CellField
from webapp.tables.listing import Listing
from webapp.tables.schema import all_settings
from webapp.tables.stored import Stored
from webapp.tables.writing.responses import download
from webapp.tables.writing.sheets import table_sheet
from webapp.tables.writing.workbooks import write_workbook

STATES = {
    "late": gettext_lazy("Late"),
    "at_risk": gettext_lazy("At risk"),
    "safe": gettext_lazy("Safe"),
}
COLUMNS = (
    text("order", gettext_lazy("Order")),
    choice(
        "state", gettext_lazy("State"), STATES, tones=(("late", "error"), ("at_risk", "warning"))
    ),
    moment("due", gettext_lazy("Due"), Kind.DEADLINE),
    moment("arrives", gettext_lazy("Planned to arrive")),
    number("late_days", gettext_lazy("Late"), gettext_lazy("days"), 2),
    number("chance", gettext_lazy("On time"), "%"),
    moment("safe", gettext_lazy("9 times in 10 by")),
)


@plant_view()
@vary_on_headers("HX-Request")
@with_plan
def deliveries(request: HttpRequest, plant: Plant, plan: Plan) -> HttpResponse:
    plan = as_it_stands(plant, plan) if "now" in request.GET else plan
    settings = Stored(plant).settings_of("board_settings")
    form = forms.Form(request.GET)
    for name in RISK_SETTINGS:
        if plan.shop.is_batch or name != "risk_redye_pct":
            form.fields[name] = CellField(all_settings()[name], plan.formats, settings[name])
    form.is_valid()
    settings |= {name: value for name, value in form.cleaned_data.items() if request.GET.get(name)}
    rows = delivery_rows(plan, supply_of(plant, plan), mishaps_of(settings))
    if "download" in request.GET:
        sheet = table_sheet(_("Late or at risk"), COLUMNS, rows, plan.formats)
        return download(write_workbook([sheet], plan.formats), sheet.name, "xlsx")
    listing = Listing(request.GET, COLUMNS, plan.formats)
    page = listing.page(listing.select(rows))
    context = {
        "run": plan.run,
        "parameters": form,
        "listing": listing,
        "page": page,
        "rows": [(row["order"], row["state"], listing.show(row)) for row in page],
        "answer": _answer(rows),
        "replays": REPLAYS,
        "now": plan.is_carried or None,
    }
    if request.headers.get("HX-Target") == "listing":
        return render(request, "board/delivery_listing.html", context | {"is_update": True})
    return render(request, "board/deliveries.html", context | run_context(plant, plan.run))


def _answer(rows: list[Row]) -> str:
    if not rows:
        return _("This plan serves no order with a due date.")
    late, at_risk = (sum(row["state"] == state for row in rows) for state in ("late", "at_risk"))
    values = {"late": late, "all": len(rows), "at_risk": at_risk, "chance": 100 * AT_RISK_BELOW}
    values["expected"] = round(sum(1 - row["chance"] / 100 for row in rows))
    sentences = [
        ngettext(
            "%(late)d of %(all)d orders is late as planned.",
            "%(late)d of %(all)d orders are late as planned.",
            late,
        ),
        ngettext(
            "%(at_risk)d more has less than a %(chance)d%% chance of being on time.",
            "%(at_risk)d more have less than a %(chance)d%% chance of being on time.",
            at_risk,
        ),
        _("If nobody steps in, expect about %(expected)d to be late."),
    ]
    return " ".join(sentences) % values


@plant_view()
@with_plan
def why(request: HttpRequest, plant: Plant, plan: Plan) -> HttpResponse:
    """Of the plan itself; with `draft`, of its draft; with `now`, after the floor's reports."""
    plan = as_it_stands(plant, plan) if "now" in request.GET else plan
    draft, shop = OpenDraft(plan), plan.shop
    bars = draft.bars if "draft" in request.GET and not plan.is_carried else plan.bars
    delivery = shop.deliveries(bars).get(request.GET.get("order", ""))
    if delivery is None:
        raise Http404
    order, is_tried = delivery.claim.order, "rescue" in request.GET and delivery.is_late
    fitted = rescue(shop, bars, delivery) if is_tried else None
    if fitted and not plan.is_carried and request.POST.get("version") == str(draft.row.version):
        draft.add(fitted.bars, message("Rescued %(order)s", order=order), signed_in_user(request))
        return redirect("draft", plant.pk, plan.run.number)
    if request.method == "POST":
        messages.error(request, _("Not done: the draft has changed meanwhile. Look again."))
    supply = supply_of(plant, plan)
    context: dict[str, Any] = run_context(plant, plan.run) | {
        "order": order,
        "delivery": delivery,
        "explanation": explain(plan, bars, delivery, supply),
        "supply": supply,
        "draft": draft.row,
        "is_tried": is_tried,
        "now": plan.is_carried,
        "back": reverse(
            "draft" if "draft" in request.GET else "deliveries", args=[plant.pk, plan.run.number]
        ),
    }
    if fitted:
        effect = Effect(standing(shop, bars), standing(shop, fitted.bars))
        saved = effect.after.deliveries[order]
        outcome = _("It would arrive %s, on time.")
        outcome = _("It cannot be on time, but would arrive %s.") if saved.is_late else outcome
        context["rescue"] = [outcome % plan.show(saved.arrives), *effect.sentences(plan)]
        context["delays"] = effect.delay_rows(plan.timeline, plan.formats)
    return render(request, "board/why.html", context)
