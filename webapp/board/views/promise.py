"""Promise a date for a new order, and book it."""

from dataclasses import replace
from itertools import count
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.vary import vary_on_headers

from planning.result import NoPlanError, listed
from webapp.accounts.models import User
from webapp.accounts.views import signed_in_user
from webapp.board.adapters import ImpossibleError, adapter_of, board_planners
from webapp.board.forms import MomentField
from webapp.board.plans import Plan, publication_of, working_plan
from webapp.board.promising import Offer, Promiser, Stage
from webapp.board.publishing import publish
from webapp.board.today import complete_reports, frozen_seconds, snapshot_of
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.columns import Kind, Row
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.models import Origin, newest_change_id
from webapp.runs.queueing import add_finished
from webapp.runs.report import worded
from webapp.tables.edits import Edit
from webapp.tables.forms import CellField, widget_for
from webapp.tables.integrity import Integrity
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

ASKED = ("product", "quantity", "customer", "shade", "code")


class EnquiryForm(forms.Form):
    def __init__(self, plant: Plant, data: QueryDict | None) -> None:
        super().__init__(data)
        self._stored, self._formats, self._table = (
            Stored(plant),
            Formats.of(plant),
            all_tables()["orders"],
        )
        for name in ASKED:
            column = self._table.columns[name]
            if name == "code":
                column = replace(column, label=_("Order code"), required=False)
            if name != "shade" or "dyeing" in plant.departments:
                self.fields[name] = CellField(column, self._formats)
                self.fields[name].widget = widget_for(column, self._stored)
        self.fields["wish"] = MomentField(_("Wished-for date"), self._formats, Kind.DEADLINE)

    def clean(self) -> None:
        taken = set(self._stored.counts(self._table, "code"))
        self.order: Row = self._table.defaults() | {
            name: self.cleaned_data.get(name) for name in ASKED
        }
        if self.order["code"] in taken:
            self.add_error("code", _("There is a row “%s” already.") % self.order["code"])
        self.order["code"] = self.order["code"] or next(
            c for n in count(1) if (c := f"N{n:04}") not in taken
        )
        for fault in Integrity(
            [Edit(self._table, None, self.order)], self._stored, self._formats
        ).faults():
            self.add_error(fault.column, fault.text)


@plant_view()
@vary_on_headers("HX-Request")
def promise(request: HttpRequest, plant: Plant) -> HttpResponse:
    context: dict[str, Any] = {}
    with locked_if_posted(request, plant):
        form = EnquiryForm(plant, request.POST or request.GET or None)
        if form.is_valid():
            for planner in board_planners(plant) if request.method == "POST" else []:
                complete_reports(plant, planner)
            try:
                promiser, wish = (
                    Promiser(_stages(plant, form.order), form.order),
                    form.cleaned_data["wish"],
                )
                for offer in (
                    promiser.offers(wish, request.POST["kind"]) if "kind" in request.POST else []
                ):
                    if offer.order["due"].isoformat() == request.POST.get("due"):
                        messages.success(request, _book(plant, offer, signed_in_user(request)))
                        return redirect("promise", plant.pk)
                offers = list(promiser.offers(wish))
                context |= {
                    "is_asked": True,
                    "offers": [_shown(offer, plant) for offer in offers],
                    "wish_is_missed": wish and offers and offers[-1].arrives > wish,
                    "asked": [(n, form.data.get(n, "")) for n in [*form.fields, "wish_time"]],
                }
            except ImpossibleError as error:
                context["problem"] = str(error)
            if request.method == "POST":
                context.setdefault(
                    "problem", _("Not booked: the plan has changed. These are the dates now.")
                )
    context["form"] = form
    is_part = request.headers.get("HX-Target") == "enquiry"
    return render(request, "board/enquiry.html" if is_part else "board/promise.html", context)


def _stages(plant: Plant, order: Row) -> list[Stage]:
    catalog = Stored(plant).snapshot(
        all_tables()[name] for name in ("fabrics", "knitting_rates", "weaving_settings")
    )
    plans: list[Plan] = []
    for planner in board_planners(plant):
        adapter = adapter_of(planner)
        if adapter.takes(order, catalog) and (adapter.follows or not plans):
            if (plan := working_plan(plant, planner)[0]) is None:
                raise ImpossibleError(
                    _("A date needs a plan to fit into. First make one under %s.") % planner.label
                )
            plans.append(plan)
    if not plans:
        text = _("No department can make %s: it has no row under Fabrics, and no knitting rate.")
        raise ImpossibleError(text % order["product"])
    now = max(snapshot_of(plant, plan).settings["start"] for plan in plans)
    try:
        todays = [snapshot_of(plant, plan, now) for plan in plans]
        for today in todays:
            # Cutting lots needs these, though the dye planner does not.
            today.tables.setdefault("fabrics", catalog.tables["fabrics"])
            today.settings.update(catalog.settings | today.settings)
        return [Stage(*pair, frozen_seconds(plant)) for pair in zip(plans, todays, strict=True)]
    except NoPlanError as error:
        raise ImpossibleError(worded(error.reasons[0], Formats.of(plant))) from error


def _shown(offer: Offer, plant: Plant) -> dict[str, Any]:
    formats = Formats.of(plant)
    return {
        "kind": offer.kind,
        "due": offer.order["due"].isoformat(),
        "day": formats.moment(offer.order["due"], Kind.DEADLINE),
        "arrives": formats.moment(offer.arrives),
        "plans": [
            {
                "run": own.stage.plan.run,
                "machines": listed(own.machines),
                "effect": own.effect.sentences(own.stage.plan),
                "delays": own.effect.delay_rows(own.snapshot.timeline(), formats),
            }
            for own in offer.plans
        ],
    }


def _book(plant: Plant, offer: Offer, user: User) -> str:
    """Each plan gets a successor with the order in it, which is published if it was."""
    added = [("orders", offer.order)]
    added += [
        (name, row)
        for own in offer.plans
        for name, rows in own.addition.rows.items()
        for row in rows
    ]
    save(plant, [Edit(all_tables()[name], None, row) for name, row in added], user)
    values = {
        "order": offer.order["code"],
        "day": Formats.of(plant).moment(offer.order["due"], Kind.DEADLINE),
    }
    sentences = [_("Order %(order)s is booked for %(day)s.") % values]
    for own in offer.plans:
        plan, planner = own.stage.plan, own.stage.plan.run.planner
        report = plan.adapter.report(own.shop, own.bars, own.snapshot)
        run = add_finished(
            plan.run,
            user,
            Origin.PROMISED,
            own.snapshot,
            report,
            newest_change_id(plant.pk, planner),
        )
        text = _("%(planner)s %(number)d has room for it.")
        if publication_of(plant, planner):
            publish(plant, run, user, sentences[0])
            text = _("%(planner)s %(number)d has room for it, and is now the current one.")
        sentences.append(text % {"planner": planner.label, "number": run.number})
    return " ".join(sentences)
