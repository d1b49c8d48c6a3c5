"""The dye plan's Gantt chart."""

import re
from typing import Any

from django.utils.translation import gettext as _

from webapp.dyeing import results
from webapp.plants.columns import Row
from webapp.runs.gantt import BarKind, Gantt
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def gantt(report: Report, snapshot: Snapshot) -> dict[str, Any]:
    formats, shades = snapshot.formats, snapshot.by_code("shades")
    colouring = _("Dyeing, in the lot's shade") if shades else _("Dyeing, a colour per recipe")
    chart = Gantt(
        {BarKind.WORK: colouring, BarKind.LATE_WORK: _("Late lot"), BarKind.SETUP: _("Cleaning")}
    )
    chart.add_rows(
        [(row["machine"], row["kind"]) for row in report.tables["machines"]], report.drawing
    )
    late = set()
    for lot in report.rows(results.LOTS):
        shown = {
            column.name: formats.show(column, lot[column.name]) for column in results.LOTS.columns
        }
        lines = [
            lot["shade"] and _("Shade %(shade)s") % shown,
            lot["orders"] and _("For %(orders)s") % shown,
            lot["due"] and _("Due %(due)s") % shown,
            lot["late_days"] and _("%(late_days)s days late") % shown,
        ]
        colour = _colour(shades.get(lot["shade"]))
        chart.add_subject(
            lot["lot"], lot["shade"] or lot["recipe"], list(filter(None, lines)), colour
        )
        if lot["late_days"]:
            late.add(lot["lot"])
    for step in report.tables["steps"]:
        line = _("Recipe %(recipe)s, step %(step)d") % step
        line += _(", %d%% full") % step["fill_pct"] if step["fill_pct"] else ""
        chart.add_work(step["machine"], step["lot"], step["lot"] in late, step, line)
    for cleaning in report.tables["cleanings"]:
        span = (cleaning["start"], cleaning["end"])
        chart.add_bar(
            cleaning["machine"], cleaning["lot"], BarKind.SETUP, span, _("Cleaning before it")
        )
    return chart.data()


def _colour(shade: Row | None) -> str | None:
    colour = shade and shade["colour"]
    if not colour:
        return None
    return (
        f"#{colour}"
        if re.fullmatch(r"([0-9a-fA-F]{3}){1,2}", colour)
        else str(colour).replace(" ", "")
    )
