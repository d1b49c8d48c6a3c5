"""Promise a date for a new order, and book it."""

from datetime import datetime
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.vary import vary_on_headers

from planning.result import listed
from webapp.accounts.views import signed_in_user
from webapp.board.adapters import ImpossibleError
from webapp.board.enquiries import EnquiryForm, book, offers_for
from webapp.board.promising import Offer
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.columns import Kind
from webapp.plants.formats import Formats
from webapp.plants.models import Plant


@plant_view()
@vary_on_headers("HX-Request")
def promise(request: HttpRequest, plant: Plant) -> HttpResponse:
    context: dict[str, Any] = {}
    with locked_if_posted(request, plant):
        form = EnquiryForm(plant, request.POST or request.GET or None)
        try:
            if form.is_valid() and request.method == "POST":
                kind, due = request.POST.get("kind", ""), _moment(request.POST.get("due", ""))
                if outcome := book(plant, form, kind, due, signed_in_user(request)):
                    messages.success(request, outcome)
                    return redirect("promise", plant.pk)
                context["problem"] = _("Not booked: the plan has changed. These are the dates now.")
            if form.is_valid():
                context |= _answer(plant, form)
        except ImpossibleError as error:
            context["problem"] = str(error)
    context["form"] = form
    is_part = request.headers.get("HX-Target") == "enquiry"
    return render(request, "board/enquiry.html" if is_part else "board/promise.html", context)


def _moment(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        return None


def _answer(plant: Plant, form: EnquiryForm) -> dict[str, Any]:
    offers, wish = offers_for(plant, form), form.cleaned_data["wish"]
    return {
        "is_asked": True,
        "offers": [_shown(offer, plant) for offer in offers],
        "wish_is_missed": wish and offers and offers[-1].arrives > wish,
        "asked": [(name, form.data.get(name, "")) for name in [*form.fields, "wish_time"]],
    }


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
