"""A finished mix with some figures changed, solved at once and stored nowhere."""

import math
from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from planning.mix.problem import Problem, Resource
from planning.result import NoPlanError
from webapp.mix.problem import mix_problem
from webapp.mix.summary import goal_label, machines_named
from webapp.plants.columns import Column, Kind
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report, worded
from webapp.tables.forms import CellField
from webapp.tables.schema import all_settings, all_tables
from webapp.tables.snapshot import Snapshot
from webapp.tables.widgets import SuggestingInput

FEWEST_ROWS, MOST_ROWS = 3, 30
# The column of Products that each figure of a fabric is read as.
FIGURES = {
    "price": "price",
    "unit_cost": "unit_cost",
    "least": "min_quantity",
    "most": "max_quantity",
}


class WhatIfForm(forms.Form):
    """Blank fields leave a figure as it was."""

    def __init__(self, problem: Problem, snapshot: Snapshot, data: QueryDict) -> None:
        super().__init__(data)
        self._problem, formats = problem, snapshot.formats
        self._products = {product.code: product for product in problem.products}
        for number, resource in enumerate(problem.resources):
            column = Column(Kind.WHOLE, machines_named(_named(resource)), at_most=1_000_000)
            self.fields[f"machines-{number}"] = CellField(column, formats, now=resource.machines)
        hours = replace(all_settings()["mix_hours"], label=_("Working time"))
        self.fields["hours"] = CellField(hours, formats, now=snapshot.settings["mix_hours"])
        self.machine_fields = list(self)

        sent = sum(f"fabric-{number}" in data for number in range(MOST_ROWS))
        self._rows = range(min(MOST_ROWS, max(FEWEST_ROWS, sent + ("more" in data))))
        columns = all_tables()["products"].columns
        for number in self._rows:
            widget = SuggestingInput(list(self._products))
            fabric = forms.CharField(label=_("Fabric"), required=False, widget=widget)
            self.fields[f"fabric-{number}"] = fabric
            for figure, name in FIGURES.items():
                self.fields[f"{figure}-{number}"] = CellField(columns[name], formats)

    @property
    def fabric_rows(self) -> list[list[forms.BoundField]]:
        return [
            [self[f"{name}-{number}"] for name in ("fabric", *FIGURES)] for number in self._rows
        ]

    def clean(self) -> None:
        for number in self._rows:
            code = self.cleaned_data.get(f"fabric-{number}")
            if code and code not in self._products:
                self.add_error(
                    f"fabric-{number}", _("There is no fabric “%s” in this plan.") % code
                )
            elif not code and self._figures(number):
                self.add_error(
                    f"fabric-{number}", _("Choose the fabric that these figures are for.")
                )

    def changed_problem(self) -> Problem:
        products = dict(self._products)
        for number in self._rows:
            if code := self.cleaned_data[f"fabric-{number}"]:
                products[code] = replace(products[code], **self._figures(number))
        resources = tuple(self._changed(*each) for each in enumerate(self._problem.resources))
        return replace(self._problem, products=tuple(products.values()), resources=resources)

    def _figures(self, number: int) -> dict[str, Any]:
        typed = {figure: self.cleaned_data.get(f"{figure}-{number}") for figure in FIGURES}
        return {figure: float(value) for figure, value in typed.items() if value is not None}

    def _changed(self, number: int, resource: Resource) -> Resource:
        """Machines that come or go are average ones."""
        count, hours = self.cleaned_data[f"machines-{number}"], self.cleaned_data["hours"]
        share = 1.0 if count is None else count / resource.machines
        capacity = resource.capacity if hours is None else resource.per_hour * float(hours)
        return replace(
            resource,
            capacity=capacity * share,
            machines=resource.machines * share,
            per_hour=resource.per_hour * share,
        )


def _named(resource: Resource) -> dict[str, str]:
    return {"resource": resource.name, "department": resource.department}


def panel(report: Report, snapshot: Snapshot, parameters: QueryDict) -> dict[str, Any]:
    # OR-Tools is loaded into the web server only once someone asks what if.
    from planning.mix.solve import solve

    problem, formats = mix_problem(snapshot)[0], snapshot.formats
    form = WhatIfForm(problem, snapshot, parameters)
    if not form.is_valid() or (changed := form.changed_problem()) == problem:
        return {"form": form}
    try:
        solution = solve(changed)
    except NoPlanError as error:
        return {"form": form, "reasons": [worded(reason, formats) for reason in error.reasons]}

    mix, old = solution.mix, report.figures
    tiles = [
        _compared(_("Revenue"), old["revenue"], mix.revenue, formats),
        _compared(goal_label(snapshot), report.objective or 0, mix.objective, formats),
        _compared(_("Net profit"), old["net_profit"], mix.net_profit, formats),
    ]
    uses = [100 * mix.used[r] / r.capacity if r.capacity else 0 for r in solution.problem.resources]
    return {
        "form": form,
        "outcome": Summary([_verdict(mix.net_profit - old["net_profit"], formats)], tiles),
        "notes": [
            worded(note, formats) for note in solution.messages if note not in report.messages
        ],
        "metres": [
            _beside(row["product"], row["quantity"], mix.plan.quantities[row["product"]], formats)
            for row in report.tables["products"]
            if not math.isclose(row["quantity"], mix.plan.quantities[row["product"]], abs_tol=0.5)
        ],
        "uses": [
            _beside(machines_named(row), row["use_pct"] or 0, use, formats)
            for row, use in zip(report.tables["capacities"], uses, strict=True)
        ],
    }


def _verdict(gain: float, formats: Formats) -> str:
    if abs(gain) < 0.005:
        return _("Net profit would stay the same.")
    if gain > 0:
        return _("Net profit would rise by %s, if period costs stay the same.") % formats.money(
            gain
        )
    return _("Net profit would fall by %s, if period costs stay the same.") % formats.money(-gain)


def _compared(label: str, old: float, new: float, formats: Formats) -> Tile:
    return Tile(label, formats.money(new), _("now %s") % formats.money(old))


def _beside(name: str, old: float, new: float, formats: Formats) -> list[str]:
    change = round(new) - round(old)
    return [
        name,
        formats.number(old, 0),
        formats.number(new, 0),
        "+" * (change > 0) + formats.number(change),
    ]
