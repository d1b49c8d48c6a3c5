"""Dates for a new order, and booking one."""

from datetime import datetime
from typing import Any, Literal

from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja import Field, Query, Router, Schema
from pydantic import AwareDatetime

from webapp.api.access import caller
from webapp.api.errors import REFUSALS, RefusalError, Remark, invalid
from webapp.api.values import as_typed
from webapp.board.enquiries import Answer, EnquiryForm
from webapp.board.promising import Offer
from webapp.plants.access import lock
from webapp.plants.formats import Formats
from webapp.plants.models import Plant

router = Router(tags=["Promises"])
OfferKind = Literal["quiet", "harmless", "wished", "soonest"]


class Enquiry(Schema):
    product: str
    quantity: float = Field(allow_inf_nan=False)
    customer: str = ""
    shade: str = ""
    code: str = Field("", description="The order's; if blank, one is made up")
    wish: str = Field("", description="The wished-for date, as 2027-03-25")


class Booking(Enquiry, extra="forbid"):
    kind: OfferKind
    due: AwareDatetime = Field(description="The offer's `due` or `safe_due`")


class OfferOut(Schema):
    kind: OfferKind = Field(
        description="`quiet` delays no other order, and `harmless` makes none late. "
        "`wished` meets the wish at others' cost; `soonest` comes nearest to it"
    )
    due: datetime
    safe_due: datetime | None = Field(description="Kept 9 times in 10, with the usual mishaps")
    arrives: datetime
    effects: list[str]
    cautions: list[str]


class Booked(Schema):
    code: str
    detail: str


@router.get("/promise", response={200: list[OfferOut], **REFUSALS})
def offer_dates(request: HttpRequest, enquiry: Query[Enquiry]) -> list[dict[str, Any]]:
    """Each offer is earlier than the one before, and upsets other orders more. Saves nothing."""
    plant = caller(request).plant
    answer = Answer(plant, _checked(plant, enquiry))
    shared = {"cautions": answer.cautions()}
    return [_described(offer, safe_day, plant) | shared for offer, safe_day in answer.offers]


@router.post("/promise", response={200: Booked, **REFUSALS})
def book_date(request: HttpRequest, sent: Booking) -> Booked:
    """Adds the order, and fits it into the current plans."""
    member = caller(request)
    with transaction.atomic():
        lock(member.plant)
        form = _checked(member.plant, sent)
        outcome = Answer(member.plant, form).book(sent.kind, sent.due, member.user)
    if outcome is None:
        raise RefusalError(409, _("Not booked: that date is not on offer now. Ask again."))
    return Booked(code=form.order["code"], detail=outcome)


def _checked(plant: Plant, enquiry: Enquiry) -> EnquiryForm:
    values = enquiry.model_dump(include=set(Enquiry.model_fields))
    form = EnquiryForm(plant, as_typed(values, Formats.of(plant)))
    if not form.is_valid():
        faults = [(name, text) for name, texts in form.errors.items() for text in texts]
        raise invalid([Remark(text=str(text), column=name) for name, text in faults])
    return form


def _described(offer: Offer, safe_day: datetime | None, plant: Plant) -> dict[str, Any]:
    zone = Formats.of(plant).zone
    return {
        "kind": offer.kind,
        "due": offer.order["due"].astimezone(zone),
        "safe_due": safe_day and safe_day.astimezone(zone),
        "arrives": offer.arrives.astimezone(zone),
        "effects": [text for own in offer.plans for text in own.effect.sentences(own.stage.plan)],
    }
