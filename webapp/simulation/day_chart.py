"""A simulation's chart of each day: the flows by half hours, and the orders on the floor."""

import math
from collections import defaultdict
from typing import Any

from django.utils.translation import gettext as _

from planning.simulation.problem import DAYS, DT, HOURS, HOURS_A_DAY, STEPS_A_DAY
from webapp.plants.columns import Row
from webapp.runs import picker
from webapp.runs.figures import ACCENT, BAD, PALE, WARM, Figure, plain
from webapp.runs.picker import View, bars, line, with_legend
from webapp.runs.report import Report
from webapp.simulation.charts import column, over_time
from webapp.tables.snapshot import Snapshot

MOST_ORDERS = 24


def day(report: Report, snapshot: Snapshot) -> dict[str, Any]:
    orders, peak_day, views = _orders_by_day(report), report.figures["peak_day"], []
    for before in range(DAYS):
        steps = report.tables["steps"][before * STEPS_A_DAY : (before + 1) * STEPS_A_DAY]
        flows = [
            bars(_("Came in"), [round(DT * step["arrivals"], 2) for step in steps], PALE),
            line(_("Finished"), [round(DT * step["finished"], 2) for step in steps]),
        ]
        levels = [
            line(_("Backlog"), column(steps, "backlog"), ACCENT, width=2.5),
            line(_("In process"), column(steps, "in_process"), WARM, dash="dash"),
        ]
        drawn = [
            _sequence(orders[before], before * HOURS_A_DAY),
            over_time(_("Work"), flows, _("Hours in each half hour"), DT / 2, DT),
            over_time(_("Waiting"), levels, _("Hours"), 0, DT),
        ]
        for figure in drawn:
            figure.layout["height"] = 380
            axis = {"title": {"text": _("Hour of the day")}, "range": [0, HOURS_A_DAY], "dtick": 1}
            figure.layout["xaxis"] = axis
        label = _("Day %d: highest backlog") if before + 1 == peak_day else _("Day %d")
        views.append(View(label % (before + 1), drawn))
    return picker.as_data(views, snapshot.formats, first=peak_day - 1)


def _orders_by_day(report: Report) -> dict[int, list[Row]]:
    """Those that were begun and not yet finished, as they were begun."""
    begun = [row for row in report.tables["orders"] if row["start"] is not None]
    by_day = defaultdict(list)
    for row in sorted(begun, key=lambda row: (row["start"], row["end"] or HOURS)):
        last = math.ceil((row["end"] or HOURS) / HOURS_A_DAY)
        for before in range(int(row["start"] // HOURS_A_DAY), last):
            by_day[before].append(row)
    return by_day


def _sequence(orders: list[Row], day_start: float) -> Figure:
    shown, traces = orders[:MOST_ORDERS], []
    for rush, name, colour, hatch in (("no", _("Order"), PALE, ""), ("yes", _("Rush"), BAD, "/")):
        places = [place for place, row in enumerate(shown) if row["rush"] == rush]
        starts = [shown[place]["start"] for place in places]
        ends = [shown[place]["end"] or HOURS for place in places]
        spans = {
            "base": [start - day_start for start in starts],
            "x": [end - start for start, end in zip(starts, ends, strict=True)],
        }
        traces.append(bars(name, places, colour, hatch) | spans | {"orientation": "h"})
    title = _("Orders") if shown == orders else _("First %d orders") % MOST_ORDERS
    layout = picker.titled(title, "") | {"barmode": "overlay", "hovermode": False}
    layout["yaxis"] = {
        "range": [max(len(shown), 6) - 0.5, -0.5],
        "tickvals": list(range(len(shown))),
        "ticktext": [plain(row["order"]) for row in shown],
        "tickfont": {"size": 10},
        "showgrid": False,
    }
    return with_legend(Figure(traces, layout))
