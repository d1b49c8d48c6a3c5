"""An edit to a bar, as a drag or its form sends it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from planning.board import edits
from planning.board.bars import Bar, Pin, RefusedError
from planning.result import Message, message
from webapp.board.plans import Plan
from webapp.plants.columns import Column, Kind, Row
from webapp.plants.formats import Formats
from webapp.runs.forms import TIME_LIMITS
from webapp.tables.forms import CellField, typed_text, typing_style
from webapp.tables.listing import ids_in
from webapp.tables.reading.cells import CellError, read_cell
from webapp.tables.schema import all_settings
from webapp.tables.widgets import DateAndTimeInput

MOMENT = Column(Kind.MOMENT, gettext_lazy("Start"), required=True)
QUANTITY = Column(Kind.NUMBER, gettext_lazy("Quantity"), required=True, at_most=10**9)
PIN_LABELS = {
    Pin.NONE: "Unpinned %(job)s on %(machine)s",
    Pin.MACHINE: "Pinned %(job)s to %(machine)s",
    Pin.TIME: "Pinned %(job)s in time on %(machine)s",
}


class FieldError(CellError):
    """What was sent cannot be read, whatever the state of the plant."""

    def __init__(self, column: Column, name: str, fault: str) -> None:
        super().__init__(f"{column.label}: {fault}")
        self.name, self.fault = name, fault


def read_field(column: Column, data: QueryDict, name: str, formats: Formats) -> Any:
    """Raises FieldError. A moment may come as a date and a time."""
    text = f"{data.get(name, '')} {data.get(f'{name}_time', '')}".strip()
    try:
        return read_cell(column, text, typing_style(formats))
    except CellError as error:
        raise FieldError(column, name, str(error)) from error


def edited(plan: Plan, bars: Sequence[Bar], data: QueryDict) -> tuple[list[Bar], Message]:
    """With a line for the draft's history. Raises RefusedError or CellError."""
    shop, action = plan.shop, data.get("action")
    bar = next((bar for bar in bars if str(bar.id) == data.get("bar")), None)
    if bar is None:
        raise RefusedError(message("That bar is no longer in the plan."))
    machine = data.get("machine", "").strip() or bar.machine
    names = {"job": bar.job, "machine": machine}
    if action == "move":
        start = plan.timeline.seconds(read_field(MOMENT, data, "start", plan.formats))
        moved = edits.move(shop, bars, bar.id, machine, start, *ids_in(data, "snap")[:1])
        when = plan.show(next(other.start for other in moved if other.id == bar.id))
        return moved, message("Moved %(job)s to %(machine)s, %(when)s", when=when, **names)
    if action == "merge":
        merged = edits.merge(
            shop, bars, bar.id, [int(text) for text in data.getlist("other") if _is_id(text)]
        )
        return merged, message("Merged runs of %(job)s on %(machine)s", **names)
    if action == "pin" and data.get("pin") in PIN_LABELS:
        pin = Pin(data.get("pin", ""))
        return edits.pin(shop, bars, bar.id, pin), message(PIN_LABELS[pin], **names)
    quantity = float(read_field(QUANTITY, data, "quantity", plan.formats))
    if action == "resize" and not shop.has_fixed_work:
        resized = edits.resize(shop, bars, bar.id, quantity)
        fits = round(sum(other.quantity for other in resized if other.id == bar.id), 3)
        text = "Set %(job)s on %(machine)s to %(quantity)s"
        return resized, message(text, quantity=fits, **names)
    text = "Split %(quantity)s of %(job)s off to %(machine)s"
    parted = edits.split(shop, bars, bar.id, round(quantity, 3), machine)
    return parted, message(text, quantity=quantity, **names)


def _is_id(text: str) -> bool:
    return text.removeprefix("-").isdecimal() and len(text) < 18


class MomentField(CellField):
    def __init__(
        self, label: str, formats: Formats, kind: Kind = Kind.MOMENT, required: bool = False
    ) -> None:
        super().__init__(replace(MOMENT, kind=kind, label=label, required=required), formats)
        self.widget = DateAndTimeInput(label, formats)


def moment_text(moment: datetime, formats: Formats) -> str:
    return typed_text(MOMENT, moment, formats)


class ReplanForm(forms.Form):
    def __init__(
        self,
        data: QueryDict | None,
        settings: Row,
        now: datetime,
        latest: datetime,
        formats: Formats,
    ) -> None:
        """`latest` is the time of the floor's last report."""
        self._latest, self._formats = latest, formats
        frozen, steadiness = (all_settings()[name] for name in ("frozen_hours", "steadiness"))
        initial = {
            "now": moment_text(now, formats),
            "frozen_hours": typed_text(frozen, settings["frozen_hours"], formats),
            "steadiness": settings["steadiness"],
            "time_limit": TIME_LIMITS[1][0],
        }
        super().__init__(data, initial=initial)
        self.fields["now"] = MomentField(_("From"), formats, required=True)
        self.fields["frozen_hours"] = CellField(replace(frozen, default=0), formats)
        self.fields["steadiness"] = forms.ChoiceField(
            label=steadiness.label, choices=steadiness.choices
        )
        self.fields["time_limit"] = forms.TypedChoiceField(
            label=_("Time to search"), choices=TIME_LIMITS, coerce=int
        )

    def clean_now(self) -> datetime:
        now: datetime = self.cleaned_data["now"]
        if now < self._latest.replace(second=0):
            text = _("The floor has reported up to %s. A re-plan cannot start before that.")
            raise forms.ValidationError(text % self._formats.moment(self._latest))
        return now
