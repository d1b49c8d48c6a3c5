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
from webapp.board.enquiries import Answer, EnquiryForm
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
            answer = Answer(plant, form) if form.is_valid() else None
        except ImpossibleError as error:
            answer, context["problem"] = None, str(error)
        if answer and request.method == "POST":
            due = _moment(request.POST.get("safely") or request.POST.get("due", ""))
            if outcome := answer.book(request.POST.get("kind", ""), due, signed_in_user(request)):
                messages.success(request, outcome)
                return redirect("promise", plant.pk)
            context["problem"] = _("Not booked: the plan has changed. These are the dates now.")
    context |= _answer(plant, form, answer) if answer else {}
    context["form"] = form
    is_part = request.headers.get("HX-Target") == "enquiry"
    return render(request, "board/enquiry.html" if is_part else "board/promise.html", context)


def _moment(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        return None


def _answer(plant: Plant, form: EnquiryForm, answer: Answer) -> dict[str, Any]:
    offers, wish = answer.offers, form.cleaned_data["wish"]
    return {
        "is_asked": True,
        "offers": [_shown(offer, safe_day, plant) for offer, safe_day in offers],
        "cautions": answer.cautions(),
        "wish_is_missed": wish and offers and offers[-1][0].arrives > wish,
        "asked": [(name, form.data.get(name, "")) for name in [*form.fields, "wish_time"]],
    }


def _shown(offer: Offer, safe_day: datetime | None, plant: Plant) -> dict[str, Any]:
    formats = Formats.of(plant)
    safer = safe_day if safe_day and safe_day > offer.order["due"] else None
    return {
        "kind": offer.kind,
        "is_safe": safe_day and not safer,
        "safe_due": safer and safer.isoformat(),
        "safe_day": safer and formats.moment(safer, Kind.DEADLINE),
        "due": offer.order["due"].isoformat(),
        "day": formats.moment(offer.order["due"], Kind.DEADLINE),
        "arrives": formats.moment(offer.arrives),
        "plans": [
            {
                "run": own.stage.plan.run,
                "is_bystander": not own.addition.jobs,
                "machines": listed(own.machines),
                "effect": own.effect.sentences(own.stage.plan),
                "delays": own.effect.delay_rows(own.snapshot.timeline(), formats),
            }
            for own in offer.plans
        ],
    }
