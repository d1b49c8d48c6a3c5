"""Turns the planned metres that nobody has ordered yet into orders for the loom plan."""

import math
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from itertools import count

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import ngettext

from webapp.accounts.views import signed_in_user
from webapp.mix.period import period_end
from webapp.orders.terms import ordered_by
from webapp.plants.access import lock, plant_view
from webapp.plants.columns import CODE_LENGTH, Kind
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.models import Run
from webapp.runs.views.results import run_with_plan
from webapp.tables.departments import open_departments
from webapp.tables.edits import Edit
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


@dataclass(frozen=True)
class Gap:
    product: str
    planned: int
    ordered: Decimal
    in_stock: Decimal

    @property
    def figures(self) -> list[int | Decimal]:
        return [self.planned, self.ordered, self.in_stock, self.metres]

    @property
    def metres(self) -> int:
        """The loom plan serves orders from stock first, so orders must cover the stock as well."""
        return math.floor(self.planned + self.in_stock - self.ordered)


def _gaps(run: Run, plant: Plant) -> list[Gap]:
    """Against today's orders, so that doing it twice adds nothing."""
    now = Stored(plant).snapshot(all_tables()[name] for name in ("products", "orders"))
    products, orders = now.by_code("products"), now.tables["orders"]
    end, period = period_end(run.snapshot), timedelta(days=run.snapshot.settings["mix_days"])
    # A mix made a little later has a period that ends a little later, but is the same work.
    ordered = ordered_by(end + period / 2, (o for o in orders if o["for_stock"] == "yes"))
    for product, metres in ordered_by(end, (o for o in orders if o["for_stock"] != "yes")).items():
        ordered[product] += metres
    gaps = [
        Gap(code, math.floor(row["quantity"]), ordered[code], products[code]["stock"] or Decimal(0))
        for row in run.report.tables["products"]
        if (code := row["product"]) in products
    ]
    return [gap for gap in gaps if gap.planned > 0 and gap.metres > 0]


def _orders(run: Run, plant: Plant, gaps: list[Gap]) -> list[Edit]:
    table = all_tables()["orders"]
    taken = set(Stored(plant).counts(table, "code"))
    edits = []
    for gap in gaps:
        stem = f"STOCK-{gap.product}"[: CODE_LENGTH - 6]
        codes = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        code = next(code for code in codes if code not in taken)
        taken.add(code)
        order = {
            "code": code,
            "product": gap.product,
            "quantity": Decimal(gap.metres),
            "due": period_end(run.snapshot),
            "late_cost_per_day": Decimal(0),  # so that customers' orders go first
            "for_stock": "yes",
        }
        edits.append(Edit(table, None, table.defaults() | order))
    return edits


@plant_view()
def stock_orders(request: HttpRequest, plant: Plant, number: int) -> HttpResponse:
    run = run_with_plan(plant, number, "mix")
    if request.method == "POST":
        with transaction.atomic():
            lock(plant)
            added = len(
                save(plant, _orders(run, plant, _gaps(run, plant)), signed_in_user(request))
            )
            open_departments(plant, ["weaving"])
        text = ngettext("%d stock order added.", "%d stock orders added.", added)
        messages.success(request, text % added)
        return redirect("rows", plant.pk, "orders")
    formats = Formats.of(plant)
    rows = [
        [gap.product, *(formats.number(metres) for metres in gap.figures)]
        for gap in _gaps(run, plant)
    ]
    due = formats.moment(period_end(run.snapshot), Kind.DEADLINE)
    return render(request, "mix/stock_orders.html", {"run": run, "rows": rows, "due": due})
