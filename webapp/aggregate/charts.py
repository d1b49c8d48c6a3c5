"""The charts of an aggregate plan."""

from collections import defaultdict
from itertools import cycle

from django.utils.translation import gettext as _

from webapp.aggregate import results
from webapp.aggregate.goals import GOALS, LABELS
from webapp.aggregate.summary import goals_shown, share_text
from webapp.aggregate.trades import miss_text
from webapp.plants.columns import Row, amount
from webapp.runs import figures, picker
from webapp.runs.figures import ACCENT, BAD, GOOD, NEUTRAL, PALE, WARM, Data, Figure, plain
from webapp.runs.picker import View, bars, by_period, line
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

ROUTE_LOOKS = ((ACCENT, ""), (WARM, "/"), (GOOD, "x"), (NEUTRAL, "/"), (PALE, ""))


def goals(report: Report, snapshot: Snapshot) -> Data:
    rows, formats = goals_shown(report), snapshot.formats

    def verdict(row: Row) -> str:
        if not row["miss"]:
            return _("Met in full")
        share = share_text(row["met_pct"], formats)
        miss = miss_text(row["goal"], row["miss"], formats)
        return f"{share}% {GOALS[row['goal']].share} · " + _("missed by %s") % plain(miss)

    shared = {
        "type": "bar",
        "orientation": "h",
        "y": [f"{place}. {LABELS[row['goal']]}" for place, row in enumerate(rows, start=1)],
        "hoverinfo": "skip",
    }
    met = {
        "x": [row["met_pct"] for row in rows],
        "text": list(map(verdict, rows)),
        "insidetextanchor": "start",
        "insidetextfont": {"color": "#fff"},
        "marker": {"color": [ACCENT if row["miss"] else "#2c7550" for row in rows]},
    }
    whole = {"x": [100] * len(rows), "marker": {"color": "#e8eaf0"}}
    layout = {
        "height": 40 + 34 * len(rows),
        "barmode": "overlay",
        "showlegend": False,
        "margin": {"t": 8, "b": 28},
        "xaxis": {"range": [0, 100.5], "ticksuffix": "%", "showgrid": False},
        "yaxis": {"type": "category", "autorange": "reversed", "showgrid": False},
    }
    return figures.as_data([Figure([shared | whole, shared | met], layout)], formats)


def loads(report: Report, snapshot: Snapshot) -> Data:
    by_centre, drawn = results.loads_by_centre(report), []
    for centre in (row["centre"] for row in results.centres(report)):
        rows = by_centre[centre]
        traces = [
            bars(_("Regular"), [min(r["load"], r["regular_hours"]) for r in rows], ACCENT),
            bars(_("Overtime"), [r["overtime"] for r in rows], WARM, "/"),
            bars(_("Subcontracted"), [r["subcontracted"] for r in rows], BAD, "x"),
            line(_("Regular capacity"), [r["regular_hours"] for r in rows]),
            line(
                _("Capacity with overtime"),
                [r["regular_hours"] + r["overtime_hours"] for r in rows],
                dash="dot",
            ),
        ]
        drawn.append((centre, by_period(centre, report.drawing["periods"], traces, _("Hours"))))
    return picker.as_data(picker.in_sixes(drawn), snapshot.formats)


def products(report: Report, snapshot: Snapshot) -> Data:
    periods, catalog = report.drawing["periods"], snapshot.by_code("products")
    stocks: dict[str, list[Row]] = defaultdict(list)
    for row in report.tables["stocks"]:
        stocks[row["product"]].append(row)
    made: dict[str, dict[str, Row]] = defaultdict(lambda: defaultdict(dict))
    for row in report.tables["production"]:
        made[row["product"]][row["route"]][row["period"]] = row["quantity"]

    views = []
    for code, rows in stocks.items():
        routes = {
            _("Route %s") % route: [quantities.get(period, 0) for period in periods]
            for route, quantities in made[code].items()
        }
        label = " ".join(filter(None, [code, catalog[code]["name"]]))
        views.append(View(label, _flows(rows, routes, catalog[code]["unit"] or "")))
    if len(views) > 1 and (whole := _all_products(stocks, report, snapshot)):
        views.insert(0, whole)
    return picker.as_data(views, snapshot.formats)


def _all_products(stocks: dict[str, list[Row]], report: Report, snapshot: Snapshot) -> View | None:
    """In their unit if they share one, else at cost."""
    catalog = snapshot.by_code("products")
    units = {catalog[code]["unit"] for code in stocks}
    worths, unit = dict.fromkeys(stocks, 1.0), next(iter(units)) or ""
    if len(units) > 1:
        worths = {code: amount(catalog[code]["unit_cost"]) for code in stocks}
        unit = _("%s at cost") % (snapshot.formats.currency or _("Value"))
    if not any(worths.values()):
        return None
    totals = [
        {"period": rows[0]["period"]}
        | {
            name: sum(row[name] * worths[row["product"]] for row in rows)
            for name in ("demand", "made", "stock", "backlog")
        }
        for rows in zip(*stocks.values(), strict=True)
    ]
    places = {row["period"]: place for place, row in enumerate(totals)}
    made: dict[str, list[float]] = defaultdict(lambda: [0.0] * len(totals))
    for row in sorted(report.tables["production"], key=lambda row: row["route"]):
        amounts = made[_("Route %s") % row["route"]]
        amounts[places[row["period"]]] += row["quantity"] * worths[row["product"]]
    if len(made) > len(ROUTE_LOOKS):
        made = {_("Made"): [row["made"] for row in totals]}
    return View(_("All products"), _flows(totals, made, unit))


def _flows(rows: list[Row], made: dict[str, list[float]], unit: str) -> list[Figure]:
    periods = [row["period"] for row in rows]
    making = [
        bars(plain(name), quantities, *look)
        for (name, quantities), look in zip(made.items(), cycle(ROUTE_LOOKS))
    ]
    making.append(line(_("Demand"), [row["demand"] for row in rows]))
    holding = [
        bars(_("Stock"), [row["stock"] for row in rows], PALE),
        bars(_("Backlog"), [-row["backlog"] for row in rows], BAD, "/"),
    ]
    drawn = [
        by_period(_("Production"), periods, making, unit),
        by_period(_("Stock and backlog"), periods, holding, unit),
    ]
    for figure in drawn:
        figure.layout["height"] = 300
        figure.layout["yaxis"]["zeroline"] = True
    if not any(row["stock"] or row["backlog"] for row in rows):
        note = {"text": _("None at the end of any period"), "showarrow": False}
        drawn[1].layout["annotations"] = [note | {"xref": "paper", "yref": "paper"}]
        drawn[1].layout["yaxis"] |= {"visible": False}
    return drawn
