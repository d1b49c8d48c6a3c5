"""The load report's chart."""

from datetime import datetime
from typing import Any

from django.utils.dateformat import format as format_date
from django.utils.translation import gettext as _

from webapp.load import results
from webapp.plants.columns import Kind, Row
from webapp.runs import picker
from webapp.runs.figures import ACCENT, PALE
from webapp.runs.picker import bars, by_period, line
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def weeks(report: Report, snapshot: Snapshot) -> dict[str, Any]:
    def label(row: Row) -> str:
        if row["state"] in ("overdue", "later"):
            return _("Overdue") if row["state"] == "overdue" else _("Later")
        end = datetime.fromisoformat(row["week_end"])
        return format_date(snapshot.formats.reading(end, Kind.DEADLINE), "j M")

    drawn = []
    for name, rows in results.weeks_by_group(report).items():
        traces = [
            bars(_("Released"), [row["released_hours"] for row in rows], ACCENT),
            bars(_("Not yet released"), [row["unreleased_hours"] for row in rows], PALE, "/"),
            line(_("Capacity"), [row["capacity_hours"] for row in rows]),
        ]
        figure = by_period(name, list(map(label, rows)), traces, _("Hours"))
        figure.layout["height"] = 290
        figure.layout["xaxis"]["title"] = {"text": _("Week ending")}
        drawn.append((name, figure))
    return picker.as_data(picker.in_sixes(drawn), snapshot.formats)
