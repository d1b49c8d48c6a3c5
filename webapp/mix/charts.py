"""The charts of a mix result."""

from django.utils.translation import gettext as _

from webapp.mix.results import by_margin
from webapp.mix.summary import goal_label, machines_named
from webapp.plants.columns import Row
from webapp.runs import figures
from webapp.runs.columns import money
from webapp.runs.figures import (
    ACCENT,
    BAD,
    GOOD,
    GREY,
    INK,
    NEUTRAL,
    PALE,
    WARM,
    Data,
    Figure,
    Line,
    plain,
)
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

MOST_BARS = 60


def _ends(rows: list[Row]) -> list[Row]:
    """A long list is shown by its best and its worst; the table has them all."""
    return rows if len(rows) <= MOST_BARS else rows[: MOST_BARS // 2] + rows[-MOST_BARS // 2 :]


def _by_fabric(rows: list[Row], traces: list[Data], y_title: str, shown_of: int) -> Figure:
    names = [plain(row["product"]) for row in rows]
    title = _("The best and worst %d; the table has them all") % (MOST_BARS // 2)
    layout = {
        "barmode": "stack",
        "showlegend": len(traces) > 1,
        "xaxis": {
            "type": "category",
            "tickangle": -60 if len(rows) > 12 else 0,
            "dtick": 1,
            "showgrid": False,
            "title": {"text": title if shown_of > len(rows) else ""},
        },
        "yaxis": {"title": {"text": plain(y_title)}, "zeroline": True},
    }
    return Figure([{"type": "bar", "x": names, **trace} for trace in traces], layout)


def _goal_axis(snapshot: Snapshot) -> str:
    return snapshot.formats.heading(money("objective", goal_label(snapshot)))


def capacity_use(report: Report, snapshot: Snapshot) -> Data:
    rows, formats = report.tables["capacities"], snapshot.formats
    is_bottleneck = [row["state"] == "bottleneck" for row in rows]
    shares = [row["use_pct"] or 0 for row in rows]
    notes = [_(", bottleneck") if is_tight else "" for is_tight in is_bottleneck]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [plain(machines_named(row)) for row in rows],
        "x": shares,
        "text": [f"{formats.number(s, 0)}%{note}" for s, note in zip(shares, notes, strict=True)],
        "marker": {"color": [WARM if is_tight else ACCENT for is_tight in is_bottleneck]},
        "insidetextfont": {"color": [INK if is_tight else "#fff" for is_tight in is_bottleneck]},
        "hoverinfo": "skip",
    }
    layout = {
        "height": 46 + 32 * len(rows),
        "margin": {"t": 8, "b": 28},
        "xaxis": {"range": [0, 100.5], "ticksuffix": "%"},
        "yaxis": {"type": "category", "autorange": "reversed"},
    }
    return figures.as_data([Figure([bars], layout)], formats)


def waterfall(report: Report, snapshot: Snapshot) -> Data:
    totals, formats = report.figures, snapshot.formats
    steps = [
        (_("Revenue"), totals["revenue"], "absolute"),
        (_("Unit costs"), -totals["unit_costs"], "relative"),
        (_("Gross profit"), totals["gross_profit"], "total"),
        (_("Selling"), -totals["selling_cost"], "relative"),
        (_("Contribution"), totals["contribution"], "total"),
        (_("Weaving"), -totals["weaving_cost"], "relative"),
        (_("Dyeing"), -totals["dyeing_cost"], "relative"),
        (_("Administration"), -totals["admin_cost"], "relative"),
        (_("Net profit"), totals["net_profit"], "total"),
    ]
    labels, amounts, measures = zip(*steps, strict=True)
    trace = {
        "type": "waterfall",
        "x": labels,
        "y": amounts,
        "measure": measures,
        "text": [formats.number(amount, 0) for amount in amounts],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "totals": {"marker": {"color": ACCENT}},
        "decreasing": {"marker": {"color": NEUTRAL}},
        "increasing": {"marker": {"color": NEUTRAL}},
        "connector": {"line": {"color": NEUTRAL, "width": 1}},
    }
    layout = {"height": 280, "yaxis": {"title": {"text": plain(formats.currency or "")}}}
    return figures.as_data([Figure([trace], layout)], formats)


def margins(report: Report, snapshot: Snapshot) -> Data:
    priced = [row for row in by_margin(report) if row["margin_pct"] is not None]
    rows = _ends(priced)
    traces = [
        {
            "name": name,
            "y": [row["margin_pct"] if row["verdict"] == verdict else None for row in rows],
            "marker": marker,
            "hovertemplate": "%{x}: %{y:.1f}%<extra></extra>",
        }
        for verdict, name, marker in (
            ("profit", _("Profit"), {"color": GOOD}),
            ("loss", _("Loss"), {"color": BAD, "pattern": {"shape": "/", "size": 5}}),
        )
    ]
    return figures.as_data(
        [_by_fabric(rows, traces, _("Margin (%)"), len(priced))], snapshot.formats
    )


def cost_split(report: Report, snapshot: Snapshot) -> Data:
    rows = _ends(by_margin(report))
    parts = (
        ("unit_cost", _("Unit cost"), ACCENT),
        ("weaving_share", _("Weaving"), PALE),
        ("dyeing_share", _("Dyeing"), WARM),
        ("selling_share", _("Selling"), GREY),
    )
    traces: list[Data] = [
        {"name": label, "y": [row[name] for row in rows], "marker": {"color": colour}}
        for name, label, colour in parts
    ]
    price = {"symbol": "diamond", "size": 9, "color": "#111", "line": {"color": "#fff", "width": 1}}
    prices = [row["price"] for row in rows]
    traces.append(
        {"type": "scatter", "mode": "markers", "name": _("Price"), "y": prices, "marker": price}
    )
    y_title = _("%s a metre") % (snapshot.formats.currency or "")
    figure = _by_fabric(rows, traces, y_title, len(report.tables["products"]))
    figure.layout["hovermode"] = "x unified"
    figure.layout["yaxis"]["hoverformat"] = ",.2f"
    return figures.as_data([figure], snapshot.formats)


def per_loom_hour(report: Report, snapshot: Snapshot) -> Data:
    woven = [row for row in report.tables["products"] if row["per_loom_hour"] is not None]
    rows = _ends(sorted(woven, key=lambda row: -row["per_loom_hour"]))
    trace = {
        "y": [row["per_loom_hour"] for row in rows],
        "marker": {"color": ACCENT},
        "hovertemplate": "%{x}: %{y:,.2f}<extra></extra>",
    }
    y_title = _goal_axis(snapshot)
    return figures.as_data([_by_fabric(rows, [trace], y_title, len(woven))], snapshot.formats)


def capacity_curves(report: Report, snapshot: Snapshot) -> Data:
    curves = []
    for row in report.tables["capacities"]:
        which = (row["resource"], row["department"])
        points = [p for p in report.tables["curves"] if (p["resource"], p["department"]) == which]
        curve = figures.curve(
            [point["machines"] for point in points],
            [Line(goal_label(snapshot), [point["objective"] for point in points])],
            x_title=machines_named(row),
            y_title=_goal_axis(snapshot),
            mark=(row["machines"], report.objective or 0, _("Now: %d") % row["machines"]),
        )
        curve.layout["height"] = 280
        curves.append(curve)
    # One scale for all, so that their slopes can be compared.
    values = [point["objective"] for point in report.tables["curves"]]
    margin = 0.15 * (max(values) - min(values)) or 1
    for curve in curves:
        curve.layout["yaxis"]["range"] = [min(values) - margin, max(values) + margin / 3]
    return figures.as_data(curves, snapshot.formats)
