"""A simulation's charts of the year and of each month."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from planning.simulation.problem import DAYS, DAYS_A_MONTH
from webapp.plants.columns import Row
from webapp.runs import picker
from webapp.runs.figures import ACCENT, BAD, GOOD, NEUTRAL, PALE, WARM, Data, Figure
from webapp.runs.picker import View, bars, by_period, line, with_legend
from webapp.runs.report import Report
from webapp.simulation import results
from webapp.simulation.models import SHOCKS
from webapp.simulation.summary import month_of
from webapp.tables.snapshot import Snapshot

WASHES = {ACCENT: "rgba(52, 69, 154, 0.14)", WARM: "rgba(217, 153, 43, 0.2)"}


def column(rows: Sequence[Row], name: str) -> list[float]:
    return [round(row[name], 2) for row in rows]


def over_time(title: str, traces: list[Data], unit: str, start: float, step: float) -> Figure:
    layout = picker.titled(title, unit) | {"xaxis": {"showgrid": False}}
    return with_legend(Figure([trace | {"x0": start, "dx": step} for trace in traces], layout))


def _by_day(title: str, traces: list[Data], unit: str, days: Sequence[Row]) -> Figure:
    figure = over_time(title, traces, unit, days[0]["day"], 1)
    figure.layout["xaxis"] |= {
        "title": {"text": _("Working day")},
        "range": [days[0]["day"] - 0.5, days[-1]["day"] + 0.5],
        "dtick": 2 * DAYS_A_MONTH if len(days) == DAYS else 2,
    }
    return figure


def _band(name: str, band: dict[str, list[float]], colour: str) -> list[Data]:
    """From the lowest to the highest of all years."""
    if band["low"] == band["high"]:
        return []
    edge = {"hoverinfo": "skip", "showlegend": False}
    filled = {"fill": "tonexty", "fillcolor": WASHES[colour], "showlegend": True}
    return [
        line(name, band["low"], width=0) | edge,
        line(name, band["high"], width=0) | edge | filled,
    ]


def _backlog(traces: list[Data], report: Report, snapshot: Snapshot) -> Data:
    high = line(_("Twice the usual"), report.drawing["high"], NEUTRAL, dash="dot", shape="hvh")
    figure = _by_day("", [*traces, high], _("Hours of work"), report.tables["days"])
    figure.layout["xaxis"]["dtick"] = DAYS_A_MONTH
    figure.layout["height"] = 340
    figure.layout["margin"] = {"t": 28}
    _mark_shocks(figure, snapshot)
    return picker.as_data([View("", [figure])], snapshot.formats)


def _mark_shocks(figure: Figure, snapshot: Snapshot) -> None:
    shapes, notes = [], []
    for place, shock in enumerate(sorted(snapshot.tables["shocks"], key=lambda row: row["day"])):
        first = shock["day"] - 0.5
        upright = {"yref": "paper", "y0": 0, "y1": 1, "x0": first, "layer": "below"}
        shapes.append(
            upright | {"type": "line", "x1": first, "line": {"color": NEUTRAL, "width": 1}}
        )
        if shock["days"]:
            shade = {"fillcolor": "rgba(139, 147, 166, 0.12)", "line": {"width": 0}}
            shapes.append(upright | shade | {"type": "rect", "x1": first + shock["days"]})
        sign = "+" if shock["kind"] == "demand" and shock["size_pct"] > 0 else ""
        text = f"{SHOCKS[shock['kind']]} {sign}{snapshot.formats.number(shock['size_pct'])}%"
        spot = {"x": first, "y": 1 - 0.07 * (place % 3), "yref": "paper", "yanchor": "top"}
        side = "left" if first < 0.85 * DAYS else "right"
        notes.append(spot | {"text": text, "xanchor": side, "showarrow": False})
    figure.layout.update(shapes=shapes, annotations=notes)


def backlog(report: Report, snapshot: Snapshot) -> Data:
    band, years = report.drawing["bands"].get("on"), len(report.tables["years"]) // 2
    traces = _band(_("Range of %d years") % years, band, ACCENT) if band else []
    traces.append(line(_("This year"), column(report.tables["days"], "backlog"), ACCENT, width=2.5))
    return _backlog(traces, report, snapshot)


def feedback(report: Report, snapshot: Snapshot) -> Data:
    on, off = report.drawing["bands"]["on"], report.drawing["bands"]["off"]
    traces = [
        *_band(_("Range without"), off, WARM),
        *_band(_("Range with"), on, ACCENT),
        line(_("Without feedback"), off["middle"], WARM, dash="dash", width=2.5),
        line(_("With feedback"), on["middle"], ACCENT, width=2.5),
    ]
    return _backlog(traces, report, snapshot)


def _people_and_material(days: list[Row]) -> list[Figure]:
    people = [line(_("People"), column(days, "staff"), ACCENT, shape="hvh")]
    material = [line(_("Material"), column(days, "material"), GOOD)]
    return [
        _by_day(_("People at work, counting overtime"), people, _("People"), days),
        _by_day(_("Material in stock"), material, _("Hours of work"), days),
    ]


def year(report: Report, snapshot: Snapshot) -> Data:
    months = results.months(report)
    names = [str(row["month"]) for row in months]
    flows = [
        bars(_("Came in"), column(months, "arrived"), PALE),
        line(_("Finished"), column(months, "finished")),
    ]
    rushes = [bars(_("Rush orders"), column(months, "rush_orders"), BAD)]
    monthly = [
        with_legend(by_period(_("Work"), names, flows, _("Hours"))),
        with_legend(by_period(_("Rush orders"), names, rushes, _("Orders"))),
    ]
    for figure in monthly:
        figure.layout["xaxis"]["title"] = {"text": _("Month")}
    drawn = [*_people_and_material(report.tables["days"]), *monthly]
    return picker.as_data([View("", drawn)], snapshot.formats)


def month(report: Report, snapshot: Snapshot) -> Data:
    views, busiest = [], month_of(report.figures["peak_day"])
    for number, days in enumerate(results.days_by_month(report), start=1):
        flows = [
            bars(_("Came in"), column(days, "arrived"), PALE),
            line(_("Finished"), column(days, "finished")),
        ]
        levels = [
            line(_("Backlog"), column(days, "backlog"), ACCENT, width=2.5),
            line(_("In process"), column(days, "in_process"), WARM, dash="dash"),
        ]
        drawn = [
            _by_day(_("Work each day"), flows, _("Hours"), days),
            _by_day(_("Work waiting"), levels, _("Hours"), days),
            *_people_and_material(days),
        ]
        label = _("Month %d: highest backlog") if number == busiest else _("Month %d")
        views.append(View(label % number, drawn))
    return picker.as_data(views, snapshot.formats, first=busiest - 1)
