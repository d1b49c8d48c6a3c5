"""Stock and shortage by product."""

import math

from django.utils.translation import gettext as _

from webapp.runs import figures, picker
from webapp.runs.figures import ACCENT, BAD, INK, WARM, Data, Figure, plain
from webapp.runs.report import Report
from webapp.sieving import results
from webapp.sieving.charts.strip import day_axis
from webapp.sieving.horizon import day_name
from webapp.tables.snapshot import Snapshot

MOST_ROWS, MOST_BARS = 60, 30
MOST_DAYS_WITH_FIGURES = 24
ROW_HEIGHT, DAY_WIDTH = 18, 44
NIL = "#f6f7fa"
# From the deepest shortage, through nothing, to the highest stock.
SHADES = [[0, "#e0695c"], [0.499, "#fbd9d4"], [0.4995, NIL], [0.5, NIL], [1, "#7f93d6"]]


def _worst_first(report: Report) -> list[int]:
    """Places in the table of products. Those that are never short keep their order."""
    rows = report.tables["products"]
    return sorted(range(len(rows)), key=lambda n: (-rows[n]["shortage"], not rows[n]["due"]))


def heat_map(report: Report, snapshot: Snapshot) -> Data:
    formats, dates, places = snapshot.formats, report.drawing["dates"], _worst_first(report)
    all_balances, decimals = results.balances(report), results.places_of(report)
    balances = [all_balances[place] for place in places[:MOST_ROWS]]
    all_kept = results.kept_back(report)
    kept_back = [all_kept[place] for place in places[:MOST_ROWS]]
    names = [plain(report.tables["products"][place]["product"]) for place in places[:MOST_ROWS]]
    lowest, highest = min(map(min, balances)), max(map(max, balances))

    def shade(balance: float) -> float:
        """By the square root, so that small amounts show beside large ones."""
        if balance < 0:
            return -max(0.01, math.sqrt(balance / lowest))
        return math.sqrt(balance / highest) if balance else 0.0

    def label(balance: float) -> str:
        if len(dates) > MOST_DAYS_WITH_FIGURES:
            return "<b>!</b>" * (balance < 0)
        shown = formats.number(round(abs(balance), decimals))
        return f"<b>−{shown}</b>" if balance < 0 else shown * (balance > 0)

    def hover(name: str, day: str, balance: float, kept: float) -> str:
        state = _("Short: %s") if balance < 0 else _("In stock: %s")
        lines = [f"<b>{name}</b>", day_name(day), state % formats.number(abs(balance))]
        if kept:
            lines.append(_("Kept back: %s") % formats.number(kept))
        return "<br>".join(lines)

    trace = {
        "type": "heatmap",
        "y": names,
        "z": [[shade(balance) for balance in own] for own in balances],
        "text": [[label(balance) for balance in own] for own in balances],
        "hovertext": [
            [hover(name, *each) for each in zip(dates, own, kept, strict=True)]
            for name, own, kept in zip(names, balances, kept_back, strict=True)
        ],
        **{"zmin": -1, "zmax": 1, "colorscale": SHADES, "showscale": False, "xgap": 1, "ygap": 1},
        "texttemplate": "%{text}",
        "textfont": {"size": 10, "color": INK},
        "hoverinfo": "text",
    }
    note = _("Blue is stock. Red, with a minus or a !, is shortage.")
    if len(places) > MOST_ROWS:
        note += " " + _("The first %d products, worst first; the table has them all.") % MOST_ROWS
    layout = {
        "height": 90 + ROW_HEIGHT * len(names),
        "margin": {"t": 52, "b": 30},
        "meta": {"least_width": DAY_WIDTH * (3 + min(len(dates), MOST_DAYS_WITH_FIGURES))},
        "xaxis": day_axis(dates) | {"side": "top", "ticks": ""},
        "yaxis": {"type": "category", "autorange": "reversed", "dtick": 1, "ticks": ""},
        "annotations": [
            {"text": note, "showarrow": False, "xref": "paper", "yref": "paper", "x": 0, "y": 0}
            | {"yanchor": "top", "yshift": -6}
        ],
    }
    return figures.as_data([Figure([trace], layout)], formats)


def supply_and_demand(report: Report, snapshot: Snapshot) -> Data:
    """A figure for each product, of which the reader chooses one."""
    drawing, products = report.drawing, report.tables["products"]
    days = list(range(len(drawing["dates"])))
    layout = {
        "height": 280,
        "barmode": "stack",
        "showlegend": True,
        "hovermode": "x unified",
        "xaxis": day_axis(drawing["dates"]),
        "yaxis": {"rangemode": "tozero", "title": {"text": plain(drawing["unit"])}},
    }
    views, balances, kept_back = [], results.balances(report), results.kept_back(report)
    for place in _worst_first(report):
        demand, kept = drawing["demand"][place], kept_back[place]
        # What is kept back stands on top, so that the shortage still ends at the line of demand.
        free = [
            round(made - own, 3) for made, own in zip(drawing["supply"][place], kept, strict=True)
        ]
        short = [max(0, -balance) for balance in balances[place]]
        line = {"x": days, "mode": "lines"}
        traces: list[Data] = [
            {"type": "bar", "name": _("Stock and made so far"), "x": days, "y": free}
            | {"marker": {"color": "#a9b7e6"}},
            {"type": "bar", "name": _("Short"), "x": days, "y": short}
            | {"marker": {"color": BAD, "pattern": {"shape": "/", "size": 5}}},
            line
            | {"name": _("Due so far"), "y": demand, "line": {"color": ACCENT, "shape": "hvh"}},
        ]
        if any(kept):
            bars = {"type": "bar", "name": _("Kept back"), "x": days, "y": kept}
            traces.insert(2, bars | {"marker": {"color": WARM}})
        row = products[place]
        name = _("%s (short)") % row["product"] if row["shortage"] else row["product"]
        views.append(picker.View(name, [Figure(traces, layout)]))
    return picker.as_data(views, snapshot.formats)


def unwanted(report: Report, snapshot: Snapshot) -> Data:
    rows = [row for row in report.tables["products"] if row["unwanted"]]
    shown = sorted(rows, key=lambda row: -row["unwanted"])[:MOST_BARS]
    trace = {
        "type": "bar",
        "x": [plain(row["product"]) for row in shown],
        "y": [row["unwanted"] for row in shown],
        "marker": {"color": WARM},
        "hovertemplate": "%{x}: %{y:,.2~f}<extra></extra>",
    }
    title = _("The largest %d; the table has them all") % MOST_BARS if len(rows) > MOST_BARS else ""
    layout = {
        "height": 280,
        "xaxis": {"type": "category", "dtick": 1, "showgrid": False, "title": {"text": title}},
        "yaxis": {"title": {"text": plain(report.drawing["unit"])}},
    }
    return figures.as_data([Figure([trace], layout)], snapshot.formats)
