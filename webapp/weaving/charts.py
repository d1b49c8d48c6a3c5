"""The data behind the weaving charts."""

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
    orders = report.rows(results.ORDERS)
    for order in orders:
        chart.add_subject(order["order"], order["product"], _order_lines(order, formats))

    late = {order["order"] for order in orders if order["state"] in ("late", "past_cutoff")}
    for run in report.tables["runs"]:
        line = _("%(metres)s m of fabric %(fabric)s")
        line %= {"metres": formats.number(run["metres"]), "fabric": run["product"]}
        chart.add_work(run["loom"], run["order"], run["order"] in late, run, line)
    for setup in report.tables.get("setups", []):
        if setup["hours"]:
            kind = BarKind.SETUP if setup["kind"] == "style_change" else BarKind.SHORT_SETUP
            span = (setup["start"], setup["end"])
            chart.add_bar(setup["loom"], setup["order"], kind, span, _setup_line(setup))
    return chart.data()


def _order_lines(order: Row, formats: Formats) -> list[str]:
    due, arrives = formats.moment(order["due"], Kind.DEADLINE), formats.moment(order["arrives"])
    lines = [_("Due %(due)s") % {"due": due}, _("Arrives %(arrives)s") % {"arrives": arrives}]
    if order["state"] in ("late", "past_cutoff"):
        shown = {
            "state": formats.show(results.ORDERS.columns[-1], order["state"]),
            "late_days": formats.number(order["late_days"], 2),
            "cost": formats.money(order["cost"]),
        }
        lines.append(_("%(state)s: %(late_days)s days late, costs %(cost)s") % shown)
    return lines


def _setup_line(setup: Row) -> str:
    if setup["kind"] != "style_change":
        return _("Tie-in of %(to_product)s") % setup
    if setup["from_product"] is None:
        line = _("Style change to %(to_product)s") % setup
    else:
        line = _("Style change from %(from_product)s to %(to_product)s") % setup
    return line + (_(", crew %d") % setup["crew"] if setup["crew"] else "")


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
