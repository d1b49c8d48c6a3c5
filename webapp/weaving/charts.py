"""The data behind the weaving charts."""

from functools import cache
from itertools import groupby
from statistics import median
from typing import Any

from django.utils.translation import gettext as _

from webapp.plants.columns import Kind, Row
from webapp.plants.formats import Formats
from webapp.runs import figures
from webapp.runs.figures import Line
from webapp.runs.gantt import BarKind, Gantt
from webapp.runs.planners import Chart
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot
from webapp.weaving import results

LATE_STATES = ("late", "past_cutoff")


def charts_of(report: Report) -> list[Chart]:
    charts = []
    if report.tables.get("splits"):
        charts.append(Chart("splits", _("How to share the looms"), split_curves))
    if report.tables["runs"]:
        charts.append(Chart("gantt", _("Gantt chart"), gantt, "charts/gantt.html"))
    return charts


def gantt(report: Report, snapshot: Snapshot) -> dict[str, Any]:
    formats = snapshot.formats
    legend = {BarKind.WORK: _("Weaving, a colour per fabric"), BarKind.LATE_WORK: _("Late order")}
    chart = Gantt(legend | {BarKind.SETUP: _("Style change"), BarKind.SHORT_SETUP: _("Tie-in")})
    if results.is_rough_cut(report):
        chart.add_rows(
            [(pool["fabric_group"], pool["looms"]) for pool in report.tables["pools"]], {}
        )
    else:
        chart.add_rows(
            [(loom["loom"], loom["group"]) for loom in report.tables["looms"]], report.drawing
        )
    orders, captions = report.rows(results.ORDERS), _Captions(formats)
    for order in orders:
        chart.add_subject(order["order"], order["product"], captions.of_order(order))

    late = {order["order"] for order in orders if order["state"] in LATE_STATES}
    for run in report.tables["runs"]:
        chart.add_work(run["loom"], run["order"], run["order"] in late, run, captions.of_run(run))
    for setup in report.tables.get("setups", []):
        if setup["hours"]:
            kind = BarKind.SETUP if setup["kind"] == "style_change" else BarKind.SHORT_SETUP
            span = (setup["start"], setup["end"])
            chart.add_bar(setup["loom"], setup["order"], kind, span, captions.of_setup(setup))
    return chart.data()


class _Captions:
    """Translates each phrase and writes each value once: a chart may have 10,000 bars."""

    def __init__(self, formats: Formats) -> None:
        self._formats = formats
        self._moment, self._number = cache(formats.moment), cache(formats.number)
        self._due, self._arrives = _("Due %(due)s"), _("Arrives %(arrives)s")
        self._lateness = _("%(state)s: %(late_days)s days late, costs %(cost)s")
        self._run = _("%(metres)s m of fabric %(fabric)s")
        self._tie_in = _("Tie-in of %(to_product)s")
        self._first_style = _("Style change to %(to_product)s")
        self._change = _("Style change from %(from_product)s to %(to_product)s")
        self._crew = _(", crew %d")

    def of_order(self, order: Row) -> list[str]:
        lines = [
            self._due % {"due": self._moment(order["due"], Kind.DEADLINE)},
            self._arrives % {"arrives": self._moment(order["arrives"])},
        ]
        if order["state"] in LATE_STATES:
            shown = {
                "state": self._formats.show(results.ORDERS.columns[-1], order["state"]),
                "late_days": self._number(order["late_days"], 2),
                "cost": self._formats.money(order["cost"]),
            }
            lines.append(self._lateness % shown)
        return lines

    def of_run(self, run: Row) -> str:
        return self._run % {"metres": self._number(run["metres"]), "fabric": run["product"]}

    def of_setup(self, setup: Row) -> str:
        if setup["kind"] != "style_change":
            return self._tie_in % setup
        line = self._first_style if setup["from_product"] is None else self._change
        return line % setup + (self._crew % setup["crew"] if setup["crew"] else "")


def split_curves(report: Report, snapshot: Snapshot) -> dict[str, Any]:
    formats, curves = snapshot.formats, []
    axis = _("Looms of group “%(loom_group)s” on %(fabric_group)s; the rest weave %(rest_go_to)s")
    for x_title, found in groupby(report.tables["splits"], lambda row: axis % row):
        rows = list(found)
        lines = [Line(str(c.label), [row[c.name] for row in rows]) for c in results.RULE_COSTS]
        marks = [
            (r["looms"], r["cost"], _("This plan: %d") % r["looms"]) for r in rows if r["is_chosen"]
        ]
        y_title = formats.heading(results.FIGURES[0])
        counts = [row["looms"] for row in rows]
        curves.append(figures.curve(counts, lines, x_title, y_title, next(iter(marks), None)))
        # A starved pool costs many times the rest, and would flatten the part that matters.
        costs = [cost for line in lines for cost in line.values]
        top = min(max(costs), 2 * median(costs) or max(costs))
        curves[-1].layout["yaxis"]["range"] = [0, 1.05 * top or 1]
    return figures.as_data(curves, formats)
