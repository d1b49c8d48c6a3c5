"""The charts of a staffing plan."""

from typing import Any

from django.utils.translation import gettext as _

from webapp.runs import picker
from webapp.runs.figures import ACCENT, BAD, GOOD, GREY, PALE, WARM
from webapp.runs.picker import View, bars, by_period, line
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def months(report: Report, snapshot: Snapshot) -> dict[str, Any]:
    rows = report.tables["months"]
    names = [row["name"] for row in rows]
    if len(set(names)) < len(names):  # equal names would share a bar
        names = [f"{row['month']} {row['name']}" for row in rows]

    def column(name: str, sign: int = 1) -> list[float]:
        return [sign * row[name] for row in rows]

    making = [
        bars(_("Material"), column("material_hours"), GOOD),
        line(_("Demand"), column("demand_hours")),
    ]
    labour = [
        bars(_("Regular work"), [r["regular_hours"] - r["idle_hours"] for r in rows], ACCENT),
        bars(_("Idle"), column("idle_hours"), GREY, "x"),
        bars(_("Overtime"), column("overtime_hours"), WARM, "/"),
    ]
    holding = [
        bars(_("Stock"), column("stock_hours"), PALE),
        bars(_("Backlog"), column("backlog_hours", -1), BAD, "/"),
    ]
    drawn = [
        by_period(_("Material to buy and work"), names, making, _("Production hours")),
        by_period(_("Labour"), names, labour, _("Hours")),
        by_period(_("Stock and backlog"), names, holding, _("Production hours")),
        by_period(_("People"), names, [bars(_("People"), column("people"), ACCENT)], _("People")),
    ]
    return picker.as_data([View("", list(map(picker.with_legend, drawn)))], snapshot.formats)
