"""The figures and tables of an aggregate plan."""

from collections import defaultdict
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from webapp.aggregate.goals import GOALS, IN_MONEY, LABELS, in_words
from webapp.plants.columns import MONEY, Column, Row, Text
from webapp.runs.columns import choice, money, number, text
from webapp.runs.report import Report, ResultTable

PRODUCT, ROUTE = text("product", _("Product")), text("route", _("Route"))
PERIOD, CENTRE = text("period", _("Period")), text("centre", _("Work centre"))


def hours(name: str, label: Text) -> Column:
    return number(name, label, "h")


FIGURES = (
    hours("load_hours", _("Work")),
    hours("idle_hours", _("Regular hours idle")),
    hours("overtime_hours", _("Overtime worked")),
    hours("subcontracted_hours", _("Subcontracted")),
    money("peak_stock_cost", _("Highest stock, at cost")),
    money("peak_backlog_margin", _("Highest backlog, by its margin")),
)


def _goals(report: Report, _chosen: Decimal | None) -> list[Row]:
    return [
        {**row, "state": "missed" if row["miss"] else "met", "share": row["goal"]}
        for row in report.tables["goals"]
    ]


def _with_share(row: Row) -> Row:
    regular = row["regular_hours"]
    return {**row, "load_pct": 100 * row["load"] / regular if regular else None}


def loads_by_centre(report: Report) -> dict[str, list[Row]]:
    loads = defaultdict(list)
    for row in report.tables["loads"]:
        loads[row["centre"]].append(_with_share(row))
    return loads


def centres(report: Report, _chosen: Decimal | None = None) -> list[Row]:
    """The tightest first."""
    rows = []
    for centre, loads in loads_by_centre(report).items():
        summed = ("regular_hours", "load", "idle", "overtime", "subcontracted")
        row = _with_share({name: sum(load[name] for load in loads) for name in summed})
        peak = max(loads, key=_tightness)
        state = "full" if peak["load"] and not peak["idle"] else "room"
        state = next((name for name in ("subcontracted", "overtime") if row[name]), state)
        row |= {"centre": centre, "state": state, "peak_pct": peak["load_pct"]}
        row["period"] = peak["period"] if peak["load"] else None
        rows.append(((_tightness(peak), _tightness(row)), row))
    return [row for _order, row in sorted(rows, key=lambda pair: pair[0], reverse=True)]


def _tightness(load: Row) -> tuple[bool, float]:
    """Work with no regular hours at all is the tightest."""
    if load["load_pct"] is None:
        return load["load"] > 0, load["load"]
    return False, round(load["load_pct"], 6)


def production_grid(report: Report) -> ResultTable:
    def rows(report: Report, _chosen: Decimal | None) -> list[Row]:
        lines: dict[tuple[str, str], Row] = {}
        for row in report.tables["production"]:
            line = lines.setdefault((row["product"], row["route"]), {**row, "total": 0.0})
            line[f"in_{row['period']}"] = row["quantity"]
            line["total"] += row["quantity"]
        return list(lines.values())

    periods = [number(f"in_{code}", code, places=1) for code in report.drawing["periods"]]
    columns = (PRODUCT, ROUTE, *periods, number("total", _("Total"), places=1))
    return ResultTable(
        "production_grid", _("What to make"), columns, _("In each product's unit."), rows
    )


def _misses(report: Report) -> list[Column]:
    return [
        number(str(goal), LABELS[goal], MONEY if goal in IN_MONEY else "h")
        for goal in report.drawing["goals"]
    ]


def rankings(report: Report) -> ResultTable:
    def rows(report: Report, _chosen: Decimal | None) -> list[Row]:
        return [
            {**row, "plan": plan, "ranking": in_words(row["ranking"].split("|"))}
            for plan, row in enumerate(report.tables["rankings"], start=1)
        ]

    columns = (
        number("plan", _("Option")),
        *_misses(report),
        text("ranking", _("Ranking")),
        number("rankings", _("Rankings alike")),
    )
    help_text = _("Each goal's miss. Option 1 is this plan.")
    return ResultTable("rankings", _("Other rankings"), columns, help_text, rows)


def demands(report: Report) -> ResultTable:
    columns = (number("change_pct", _("Change in demand"), "%"), *_misses(report))
    help_text = _("Each goal's miss, with this ranking. In a blank row, a period cannot clear.")
    return ResultTable("demands", _("More or less demand"), columns, help_text)


GOAL_MISSES = ResultTable(
    "goals",
    _("Goals"),
    (
        number("priority", _("Priority")),
        choice("goal", _("Goal"), LABELS),
        choice(
            "state",
            _("Result"),
            {"met": _("Met"), "missed": _("Missed")},
            tones=(("met", "success"), ("missed", "warning")),
        ),
        number("miss", _("Miss"), places=1),
        number("met_pct", _("Met"), "%", 1),
        choice("share", _("That is"), {str(goal): GOALS[goal].share for goal in GOALS}),
    ),
    _("Demand and stock are missed in money, the others in hours, summed over the periods."),
    derive=_goals,
)
PRODUCTION = ResultTable(
    "production",
    _("Production as a list"),
    (PRODUCT, ROUTE, PERIOD, number("quantity", _("Make"), places=2)),
)
USE = (
    hours("regular_hours", _("Regular")),
    hours("load", _("Load")),
    number("load_pct", _("Load"), "%"),
    hours("idle", _("Idle")),
    hours("overtime", _("Overtime")),
    hours("subcontracted", _("Subcontracted")),
)
CENTRES = ResultTable(
    "centres",
    _("Bottlenecks"),
    (
        CENTRE,
        choice(
            "state",
            _("State"),
            {
                "subcontracted": _("Subcontracts"),
                "overtime": _("Works overtime"),
                "full": _("Full at its peak"),
                "room": _("Has room"),
            },
            tones=(("subcontracted", "error"), ("overtime", "warning")),
        ),
        number("peak_pct", _("Peak"), "%"),
        text("period", _("In")),
        *USE,
    ),
    _("The tightest first. Per cent are of regular hours."),
    derive=centres,
)
LOADS = ResultTable(
    "loads",
    _("Load by period"),
    (CENTRE, PERIOD, *USE),
    derive=lambda report, _chosen: list(map(_with_share, report.tables["loads"])),
)
STOCKS = ResultTable(
    "stocks",
    _("Stock and backlog"),
    (
        PRODUCT,
        PERIOD,
        number("demand", _("Demand"), places=1),
        number("made", _("Made"), places=1),
        number("stock", _("Stock"), places=1),
        number("backlog", _("Backlog"), places=1),
    ),
    _("At each period's end, in the product's unit."),
)
