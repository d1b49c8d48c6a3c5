"""A finished plan with processes fixed or forbidden, costed at once and stored nowhere."""

import re
from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from planning.sieving.adjust import adjusted
from planning.sieving.check import CheckedPlan, check
from planning.sieving.problem import Day, Pin, Problem, Run
from webapp.plants.formats import Formats
from webapp.runs.report import Report, worded
from webapp.sieving.comparing import compared
from webapp.sieving.horizon import Horizon
from webapp.sieving.problem import programme_of, sieving_problem
from webapp.tables.integrity import did_you_mean
from webapp.tables.snapshot import Snapshot

MOST_ORDERS_SHOWN = 30


class PinsForm(forms.Form):
    """Three fields for each day. Until it is sent, it holds the plan's own pins."""

    def __init__(self, problem: Problem, data: QueryDict) -> None:
        super().__init__(data if "sent" in data else _as_typed(problem.pins))
        self._problem, self.pins = problem, problem.pins
        for day, name in enumerate(problem.days):
            for kind, label in (("fix", _("Fix on %s")), ("forbid", _("Forbid on %s"))):
                hints = {"list": "processes", "autocomplete": "off", "aria-label": label % name}
                self.fields[f"{kind}-{day}"] = forms.CharField(
                    label=label % name, required=False, widget=forms.TextInput(hints)
                )
            box = forms.CheckboxInput({"aria-label": _("Stop the mill on %s") % name})
            self.fields[f"stop-{day}"] = forms.BooleanField(required=False, widget=box)

    def fields_of(self, day: int) -> list[forms.BoundField]:
        return [self[f"{kind}-{day}"] for kind in ("fix", "forbid", "stop")]

    def clean(self) -> None:
        pins = []
        for day in range(len(self._problem.days)):
            fixed, forbidden = self._codes(f"fix-{day}"), self._codes(f"forbid-{day}")
            is_stopped = self.cleaned_data[f"stop-{day}"]
            if len(fixed) > 1:
                self.add_error(f"fix-{day}", _("A fixed process has the day to itself: name one."))
            elif fixed and (is_stopped or fixed[0] in forbidden):
                self.add_error(f"fix-{day}", _("It cannot be both fixed and forbidden."))
            pins += [Pin(day, code, is_fixed=True) for code in fixed]
            pins += [Pin(day, code) for code in [*forbidden, *[None] * is_stopped]]
        self.pins = tuple(pins)

    def _codes(self, field: str) -> list[str]:
        known, typed = self._problem.process_by_code, self.cleaned_data.get(field, "")
        if not typed:
            return []
        # A code may itself hold a comma, so commas separate only as a last resort.
        words = [part.strip() for part in typed.split("|")] if typed not in known else [typed]
        if not all(word in known for word in words):
            words = [part.strip() for part in re.split("[|,;]", typed)]
        by_lower_case = {code.casefold(): code for code in known}
        codes = [
            word if word in known else by_lower_case.get(word.casefold(), word) for word in words
        ]
        for code in codes:
            if code and code not in known:
                hint = did_you_mean(code, list(known))
                self.add_error(field, _("There is no process “%s” in this plan.") % code + hint)
        return [code for code in dict.fromkeys(codes) if code in known]


def _as_typed(pins: tuple[Pin, ...]) -> dict[str, str]:
    typed: dict[str, list[str]] = {}
    for pin in pins:
        kind = "fix" if pin.is_fixed else "forbid" if pin.process else "stop"
        typed.setdefault(f"{kind}-{pin.day}", []).append(pin.process or "on")
    return {field: " | ".join(codes) for field, codes in typed.items()}


def panel(report: Report, snapshot: Snapshot, parameters: QueryDict) -> dict[str, Any]:
    problem, formats = sieving_problem(snapshot, Horizon(snapshot)), snapshot.formats
    plan, form = programme_of(report), PinsForm(problem, parameters)
    context = {
        "form": form,
        "processes": list(problem.process_by_code),
        "days": [
            (name, _runs_named(runs, formats), form.fields_of(day))
            for day, (name, runs) in enumerate(zip(problem.days, plan, strict=True))
        ],
    }
    if not form.is_valid() or set(form.pins) == set(problem.pins):
        return context
    new = adjusted(replace(problem, pins=form.pins), plan)
    if new.violations:
        reasons = [worded(violation.message, formats) for violation in new.violations]
        return context | {"reasons": reasons}
    old = check(problem, plan)
    orders = _moved_orders(old, new)
    return context | {
        "outcome": compared(old, new, report, formats),
        "changed_days": [
            (name, _runs_named(before, formats), _runs_named(after, formats))
            for name, before, after in zip(problem.days, plan, new.plan, strict=True)
            if _runs_named(before, formats) != _runs_named(after, formats)
        ],
        "moved_orders": orders[:MOST_ORDERS_SHOWN],
        "more_orders": len(orders[MOST_ORDERS_SHOWN:]),
    }


def _runs_named(runs: Day, formats: Formats) -> str:
    def named(run: Run) -> str:
        if not run.share:
            return _("setup for %s") % run.process
        return run.process + f" {formats.number(100 * run.share, 0)}%" * (run.share < 1)

    return ", ".join(map(named, runs)) or _("Idle")


def _moved_orders(old: CheckedPlan, new: CheckedPlan) -> list[tuple[str, str, str]]:
    """Those whose date for Sales would change."""

    def promise(plan: CheckedPlan, code: str) -> str:
        delivery = plan.deliveries[code]
        if not delivery.shortage:
            return _("On time")
        day = delivery.complete_on
        return _("Not in this plan") if day is None else plan.problem.days[day]

    promises = [
        (order.code, promise(old, order.code), promise(new, order.code))
        for order in old.problem.orders
    ]
    return [(code, before, after) for code, before, after in promises if before != after]
