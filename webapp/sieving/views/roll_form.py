"""Asks what really ran, what it made, and which orders were delivered."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from planning.sieving.problem import Run
from webapp.plants.columns import Column, Kind, Row
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.inputs import input_of
from webapp.runs.planners import all_planners
from webapp.sieving.horizon import day_name, leaves_by
from webapp.sieving.problem import yields_by_process
from webapp.sieving.rolling import CRUMB, Days, Roll, as_stored
from webapp.sieving.shipping import Allocation, shipped
from webapp.tables.edits import Edit
from webapp.tables.forms import CellField
from webapp.tables.integrity import Integrity, did_you_mean
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

MOST_ORDERS_OFFERED = 1000


class RollForm(forms.Form):
    """A blank figure is taken as planned. Until it is sent, it offers the plan as it stands."""

    def __init__(
        self, plant: Plant, days: Days, allocation: Allocation, data: QueryDict | None
    ) -> None:
        super().__init__(data, initial={"horizon": "roll"})
        self._plant, self._days = plant, days
        self._stored, self._formats = Stored(plant), Formats.of(plant)
        self._input = input_of(all_planners()["sieve"], self._stored)
        self._customers = self._input.by_code("customers")
        self._processes = self._stored.names("sieveprocess")
        self._products = {row["code"]: (pk, row) for pk, row in self._rows("products").items()}
        self._slots = [(day, run) for day, runs in days.runs.items() for run in runs or [Run("")]]
        self._add_run_fields()
        self._expected = self._expected_output()
        self._add_output_fields()
        self._add_order_fields(allocation)
        choices = [("roll", _("As many days as before")), ("keep", _("Up to the same last day"))]
        self.fields["horizon"] = forms.ChoiceField(
            label=_("The next plan covers"), choices=choices[: 1 + bool(days.left_in_plan)]
        )
        self.edits: list[Edit] = []

    def _rows(self, table: str) -> dict[int, Row]:
        """By id, without those of other departments, which share the table."""
        own = self._input.by_code(table)
        rows = self._stored.rows(all_tables()[table])
        return {pk: row for pk, row in rows.items() if row["code"] in own}

    def _add_run_fields(self) -> None:
        for slot, (day, run) in enumerate(self._slots):
            label = _("Process on %s") % day_name(day)
            hints = {"list": "processes", "autocomplete": "off", "aria-label": label}
            self.fields[f"process-{slot}"] = forms.CharField(
                label=label, initial=run.process, required=False, widget=forms.TextInput(hints)
            )
            column = Column(Kind.NUMBER, _("Part of %s") % day_name(day), at_most=100, places=0)
            self._add_figure(f"share-{slot}", column, 100 * run.share)

    def _add_figure(self, name: str, column: Column, planned: float) -> None:
        field = self.fields[name] = CellField(column, self._formats, now=planned)
        field.widget.attrs["aria-label"] = field.label

    def _typed(self, name: str) -> Any:
        """Later fields depend on earlier ones, so these are read before the form is validated."""
        try:
            return self.fields[name].clean(self[name].value())
        except forms.ValidationError:
            return None

    def _real_runs(self) -> list[tuple[date, str, float]]:
        runs = []
        for slot, (day, run) in enumerate(self._slots):
            percent = self._typed(f"share-{slot}")
            share = run.share if percent is None else float(percent) / 100
            runs.append((day, self._typed(f"process-{slot}") or "", share))
        return runs

    def _expected_output(self) -> dict[str, float]:
        yields = yields_by_process(self._input.tables["sieve_yields"])
        made: dict[str, float] = defaultdict(float)
        for _day, process, share in self._real_runs():
            for product, per_day in yields[process].items():
                made[product] += share * per_day
        return {
            code: made[code]
            for code, (pk, _row) in self._products.items()
            if code in made or self.data.get(f"made-{pk}")
        }

    def _add_output_fields(self) -> None:
        for code, made in self._expected.items():
            column = Column(Kind.NUMBER, _("Real output of %s") % code, at_most=10**11)
            self._add_figure(f"made-{self._products[code][0]}", column, round(made, 2))

    def _leaves_by(self, order: Row) -> date:
        return leaves_by(order, self._customers, self._formats)

    def _add_order_fields(self, allocation: Allocation) -> None:
        """For the orders that must leave before the next plan begins, which would be overdue."""
        book = self._rows("orders")
        leaving = {pk: self._leaves_by(row) for pk, row in book.items()}
        due = [pk for pk in book if leaving[pk] < self._days.following]
        due.sort(key=leaving.__getitem__)
        self._orders = {pk: book[pk] for pk in due[:MOST_ORDERS_OFFERED]}
        ticked = shipped(
            self._orders.values(), book.values(), allocation, self._stock_with_output()
        )
        for pk, order in self._orders.items():
            box = forms.CheckboxInput({"aria-label": _("%s is delivered") % order["code"]})
            self.fields[f"delivered-{pk}"] = forms.BooleanField(
                initial=order["code"] in ticked, required=False, widget=box
            )

    def _stock_with_output(self) -> dict[str, Decimal]:
        stock = {code: row["stock"] or Decimal(0) for code, (_pk, row) in self._products.items()}
        for code, expected in self._expected.items():
            real = self._typed(f"made-{self._products[code][0]}")
            stock[code] += as_stored(expected) if real is None else real
        return stock

    @property
    def run_lines(self) -> list[tuple[str, forms.BoundField, forms.BoundField]]:
        return [
            (day_name(day), self[f"process-{slot}"], self[f"share-{slot}"])
            for slot, (day, _run) in enumerate(self._slots)
        ]

    @property
    def output_lines(self) -> list[tuple[Row, forms.BoundField]]:
        products = [self._products[code] for code in self._expected]
        return [(row, self[f"made-{pk}"]) for pk, row in products]

    @property
    def order_lines(self) -> list[tuple[Row, str, str, forms.BoundField]]:
        number = self._formats.number
        return [
            (
                row,
                number(row["quantity"]),
                day_name(self._leaves_by(row)),
                self[f"delivered-{pk}"],
            )
            for pk, row in self._orders.items()
        ]

    def clean(self) -> None:
        self._check_runs()
        if self.errors:
            return
        ticked = {
            pk: row for pk, row in self._orders.items() if self.cleaned_data[f"delivered-{pk}"]
        }
        stock = self._stock_with_output()
        for order in ticked.values():
            stock[order["product"]] -= order["quantity"]
        for product in (code for code, left in stock.items() if left <= -CRUMB):
            text = _(
                "The ticked orders take %(more)s more of %(product)s than there is: %(orders)s."
            )
            orders = ", ".join(row["code"] for row in ticked.values() if row["product"] == product)
            more = self._formats.number(round(-stock[product], 3))
            self.add_error(None, text % {"more": more, "product": product, "orders": orders})
        keeps_end = self.cleaned_data["horizon"] == "keep"
        roll = Roll(self._days, self._real_runs(), stock, ticked, keeps_end)
        self.edits = roll.edits(self._plant)
        for fault in Integrity(self.edits, self._stored, self._formats).faults():
            self.add_error(None, fault.text)

    def _check_runs(self) -> None:
        taken: dict[date, float] = defaultdict(float)
        for slot, (day, process, share) in enumerate(self._real_runs()):
            if process and process not in self._processes:
                hint = did_you_mean(process, self._processes)
                self.add_error(f"process-{slot}", _("There is no process “%s”.") % process + hint)
            taken[day] += share * bool(process)
            if process and taken[day] > 1.005:
                self.add_error(f"share-{slot}", _("That day's parts add up to more than 100%."))
