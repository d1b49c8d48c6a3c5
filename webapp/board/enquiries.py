"""A customer's enquiry: what is asked, the dates on offer, and booking one."""

from dataclasses import replace
from datetime import datetime
from itertools import count

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from planning.result import NoPlanError, listed
from webapp.accounts.models import User
from webapp.board.adapters import ImpossibleError, adapter_of, board_planners
from webapp.board.forms import MomentField
from webapp.board.forward import brought_forward
from webapp.board.plans import Plan, publication_of, working_plan
from webapp.board.promising import Offer, Promiser, Stage
from webapp.board.publishing import publish
from webapp.board.risks import mishaps_of
from webapp.board.today import frozen_seconds, snapshot_of
from webapp.plants.columns import Kind, Row
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.inputs import newest_change_id
from webapp.runs.models import Origin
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
        self._stored = Stored(plant)
        self._formats = Formats.of(plant)
        self._table = all_tables()["orders"]
        for name in ASKED:
            column = self._table.columns[name]
            if name == "code":
                column = replace(column, label=_("Order code"), required=False)
            if name != "shade" or "dyeing" in plant.departments:
                self.fields[name] = CellField(column, self._formats)
                self.fields[name].widget = widget_for(column, self._stored, self._formats)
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


class Answer:
    """The dates on offer. ImpossibleError says why there can be none."""

    def __init__(self, plant: Plant, form: EnquiryForm) -> None:
        self._plant, self._promiser = plant, Promiser(_stages(plant, form.order), form.order)
        mishaps = mishaps_of(Stored(plant).settings_of("board_settings"))
        offers = self._promiser.offers(form.cleaned_data["wish"])
        self.offers = [(offer, self._promiser.safe_day(offer, mishaps)) for offer in offers]

    def cautions(self) -> list[str]:
        """What booking would make official, apart from the new order."""
        texts = []
        for stage in self._promiser.stages:
            run, late = stage.plan.run, stage.drift()
            if late or run.is_out_of_date():
                text = _(
                    "%(planner)s %(number)d no longer stands as it was made. These dates go on "
                    "from it as it stands today, and so would the booked plan. "
                    "A re-plan may do better."
                )
                text %= {"planner": run.planner.label, "number": run.number}
                texts.append(f"{text} {_('Now late: %s.') % listed(late)}" if late else text)
        return texts

    def book(self, kind: str, due: datetime | None, user: User) -> str | None:
        """Says what was done; None if that date is not on offer.

        The caller has held the plant's lock since before it asked.
        """
        for offer, safe_day in self.offers:
            if offer.kind == kind and due and due in (offer.order["due"], safe_day):
                return _book(self._plant, self._promiser.postponed(offer, due), user)
        return None


def _stages(plant: Plant, order: Row) -> list[Stage]:
    catalog = Stored(plant).snapshot(
        all_tables()[name] for name in ("fabrics", "knitting_rates", "weaving_settings")
    )
    plans: list[Plan] = []
    for planner in board_planners(plant):
        adapter = adapter_of(planner)
        if adapter.takes(order, catalog) and (adapter.follows or not plans):
            if (plan := working_plan(plant, planner)[0]) is None:
                text = _("A date needs a plan of each machine. First make one under %s.")
                raise ImpossibleError(text % planner.label)
            plans.append(plan)
        elif plans and adapter.follows == plans[-1].run.planner_name:
            # It has no work here, but may hold up the cloth of others that do.
            plans += filter(None, working_plan(plant, planner)[:1])
    if not plans:
        text = _("No department can make %s: it has no row under Fabrics, and no knitting rate.")
        raise ImpossibleError(text % order["product"])
    now = max(snapshot_of(plant, plan).settings["start"] for plan in plans)
    try:
        todays = [brought_forward(plant, p.run.planner, snapshot_of(plant, p, now)) for p in plans]
        for today in todays:
            # Cutting lots needs these, though the dye planner does not.
            today.tables.setdefault("fabrics", catalog.tables["fabrics"])
            today.settings.update(catalog.settings | today.settings)
        return [Stage(*pair, frozen_seconds(plant)) for pair in zip(plans, todays, strict=True)]
    except NoPlanError as error:
        raise ImpossibleError(worded(error.reasons[0], Formats.of(plant))) from error


def _book(plant: Plant, offer: Offer, user: User) -> str:
    """Each plan gets a successor with the order in it, which is published if it was."""
    added = [("orders", offer.order)]
    added += [
        (name, row)
        for own in offer.plans
        for name, rows in own.addition.rows.items()
        for row in rows
    ]
    stale = [own.stage.plan for own in offer.plans if own.stage.plan.run.is_out_of_date()]
    save(plant, [Edit(all_tables()[name], None, row) for name, row in added], user)
    values = {
        "order": offer.order["code"],
        "day": Formats.of(plant).moment(offer.order["due"], Kind.DEADLINE),
    }
    sentences = [_("Order %(order)s is booked for %(day)s.") % values]
    for own in offer.plans:
        plan, planner = own.stage.plan, own.stage.plan.run.planner
        report = plan.adapter.report(own.shop, own.bars, own.snapshot)
        # Changes that were only fitted in, and never planned for, keep it out of date.
        seen = plan.run.last_change_id if plan in stale else newest_change_id(plant, planner)
        run = add_finished(plan.run, user, Origin.PROMISED, own.snapshot, report, seen)
        text = _("%(planner)s %(number)d has room for it.")
        if publication_of(plant, planner):
            publish(plant, run, user, sentences[0])
            text = _("%(planner)s %(number)d has room for it, and is now the current one.")
        sentences.append(text % {"planner": planner.label, "number": run.number})
    return " ".join(sentences)
