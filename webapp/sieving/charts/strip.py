"""The strip of what runs on each day, over what is short at its end."""

import math
from colorsys import hls_to_rgb

from django.utils.translation import gettext as _

from webapp.plants.columns import Row
from webapp.runs import figures
from webapp.runs.figures import BAD, INK, Data, Figure, plain
from webapp.runs.report import Report
from webapp.sieving import results
from webapp.sieving.horizon import day_name
from webapp.tables.snapshot import Snapshot

PAST = "#dfe2ea"
HATCH = {"shape": "/", "size": 5, "solidity": 0.35, "fgcolor": "#596277", "bgcolor": "#fff"}
MIDNIGHTS = {"tickmode": "linear", "tick0": 0.5, "dtick": 1, "showgrid": True, "gridcolor": PAST}
MOST_DATES_NAMED, MOST_LABELS = 24, 85  # side by side


def day_axis(dates: list[str]) -> Data:
    """Working days side by side, each one unit wide around its place."""
    places = range(0, len(dates), math.ceil(len(dates) / MOST_DATES_NAMED))
    labels, month = [], ""
    for place in places:
        weekday, day, own_month = day_name(dates[place]).split(" ", 2)
        labels.append(f"{weekday}<br>{day}" + f"<br>{own_month}" * (own_month != month))
        month = own_month
    axis = {"tickvals": list(places), "ticktext": labels, "range": [-0.5, len(dates) - 0.5]}
    return axis | {"showgrid": False, "tickangle": 0, "tickfont": {"size": 11}}


def strip(report: Report, snapshot: Snapshot) -> Data:
    past, planned = report.drawing["days_run"], report.tables["days"]
    dates = [*dict.fromkeys(row["date"] for row in past), *report.drawing["dates"]]
    codes = dict.fromkeys(row["process"] for row in planned)
    colours = {code: _colour(place) for place, code in enumerate(codes)}
    done = _bars(_("Already run"), {"color": PAST})
    runs: Data = _bars(_("Process"), {"color": []}) | {"showlegend": False}
    setups = _bars(_("Setup"), {"color": "#fff", "pattern": HATCH})
    changes: list[float] = []
    taken = {day: place - 0.5 for place, day in enumerate(dates)}

    def add(bars: Data, row: Row, share: float, label: str, what: str) -> None:
        bars["base"].append(taken[row["date"]])
        bars["x"].append(share)
        bars["y"].append(0)
        bars["text"].append(plain(label) if share * MOST_LABELS >= len(dates) else "")
        hover = f"{what}: {snapshot.formats.number(100 * share, 0)}%"
        bars["hovertext"].append(
            f"<b>{plain(row['process'])}</b><br>{day_name(row['date'])}<br>{hover}"
        )
        taken[row["date"]] += share

    for row in past:
        if row["process"]:
            add(done, row, row["share"], row["process"], _("Already run"))
    for row in planned:
        if row["setup_share"]:
            add(setups, row, row["setup_share"], "", _("Setup"))
        elif row["setup"] == "change":
            changes.append(taken[row["date"]])
        label = _("%s (fixed)") % row["process"] if row["fixed"] else row["process"]
        add(runs, row, row["share"], label, _("Runs for"))
        runs["marker"]["color"].append(colours[row["process"]])

    traces = [done, runs, setups, _change_marks(changes)]
    layout: Data = {
        "height": 200,
        "barmode": "overlay",
        "showlegend": True,
        "margin": {"t": 28, "b": 8, "l": 56, "r": 8},
        "xaxis": day_axis(dates) | {"minor": MIDNIGHTS},
        "yaxis": {"range": [-0.5, 0.68], "showticklabels": False, "showgrid": False},
    }
    if report.figures["shortage"]:
        traces.append(_shortage_bars(report, snapshot, first=len(dates) - report.figures["days"]))
        layout["height"], layout["yaxis"]["domain"], layout["xaxis"]["anchor"] = (
            290,
            [0.45, 1],
            "y2",
        )
        layout["yaxis2"] = {
            "domain": [0, 0.38],
            "fixedrange": True,
            "tickformat": ",~f",
            "nticks": 4,
        }
    return figures.as_data([Figure([t for t in traces if t["x"]], layout)], snapshot.formats)


def _bars(name: str, marker: Data) -> Data:
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        **{field: [] for field in ("base", "x", "y", "text", "hovertext")},
        "width": 1,
        "marker": {**marker, "line": {"color": "#fff", "width": 1}},
        "textposition": "inside",
        "insidetextanchor": "middle",
        "insidetextfont": {"color": INK},
        "hoverinfo": "text",
    }


def _change_marks(places: list[float]) -> Data:
    """For setups that take no time."""
    return {
        "mode": "markers",
        "name": _("Setup"),
        "x": places,
        "y": [0.58] * len(places),
        "marker": {"symbol": "triangle-down", "size": 9, "color": INK},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def _shortage_bars(report: Report, snapshot: Snapshot, first: int) -> Data:
    formats, products, unit = snapshot.formats, report.tables["products"], report.drawing["unit"]
    totals, hovers = [], []
    for balances in zip(*results.balances(report), strict=True):
        short = sorted((own, row["product"]) for own, row in zip(balances, products, strict=True))
        short = [(-own, product) for own, product in short if own < 0]
        totals.append(sum(own for own, _product in short))
        lines = [f"{plain(product)}: {formats.number(round(own, 2))}" for own, product in short]
        hovers.append("<br>".join(lines[:12] + ["…"] * (len(lines) > 12)))
    return {
        "type": "bar",
        "name": plain(_("Short at the end of the day") + f" ({unit})" * bool(unit)),
        "x": list(range(first, first + len(totals))),
        "y": totals,
        "yaxis": "y2",
        "width": 0.6,
        "marker": {"color": BAD},
        "hovertext": hovers,
        "hoverinfo": "text",
    }


def _colour(place: int) -> str:
    """Pale enough for dark text, far from the one before, and never the red of shortage."""
    hue = (35 + (place * 0.381966 + 0.6) % 1 * 280) / 360
    channels = hls_to_rgb(hue, (0.78, 0.7, 0.85)[place % 3], 0.52)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)
