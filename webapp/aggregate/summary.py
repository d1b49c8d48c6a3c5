"""An aggregate plan in words."""

import math

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from webapp.aggregate import results
from webapp.aggregate.goals import LABELS
from webapp.aggregate.trades import changes, joined, miss_text, trades
from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

MOST_NAMED = 3


def show_objective(objective: float, _options: Row, formats: Formats) -> str:
    return formats.number(objective, 0)


def goals_shown(report: Report) -> list[Row]:
    return [row for row in report.tables["goals"] if row["goal"] in report.drawing["goals"]]


def share_text(share_pct: float, formats: Formats) -> str:
    """Only a goal that is met in full reads 100."""
    return formats.number(share_pct if share_pct == 100 else min(share_pct, 99.9), 1).removesuffix(
        f"{formats.decimal_mark}0"
    )


def of_plan(report: Report, snapshot: Snapshot) -> Summary:
    formats, goals = snapshot.formats, goals_shown(report)
    if not report.tables["stocks"]:
        return Summary(
            [_("There is nothing to plan yet. Add periods, forecasts and routings.")], []
        )
    met = [str(LABELS[row["goal"]]).lower() for row in goals if not row["miss"]]
    missed = [_what_is_missed(row, formats) for row in goals if row["miss"]]
    unranked = [row for row in report.drawing.get("unranked", []) if row["miss"]]
    sentences = []
    if not missed and not unranked:
        sentences.append(_("The plan meets every goal in full."))
    elif met:
        text = ngettext("The goal for %s is met.", "The goals for %s are met.", len(met))
        sentences.append(text % joined(met))
    if missed:
        sentences.append(_("Summed over the periods, the plan %s.") % joined(missed))
    if unranked:
        text = _("Goals that you left out give way: the plan %s.")
        sentences.append(text % joined([_what_is_missed(row, formats) for row in unranked]))
    if _is_weighted(report, [*goals, *unranked]):
        sentences.append(_("These hours are counted with the work centres' weights."))
    if (best := next(iter(trades(report, formats)), None)) and best.balance > 0:
        text = _("Worth a look under Compare: “%(title)s” gives %(gains)s, for %(losses)s.")
        gains, losses = joined(best.gains), joined(best.losses)
        sentences.append(text % {"title": best.title, "gains": gains, "losses": losses})
    return Summary(sentences, [])


def _what_is_missed(row: Row, formats: Formats) -> str:
    texts = {
        "key_demand": _("lets %s of key products' margin wait"),
        "demand": _("lets %s of margin wait as backlog"),
        "stock": _("carries %s of extra stock"),
        "idle": _("leaves %s idle"),
        "overtime": _("needs %s above regular hours"),
        "subcontract": _("subcontracts %s"),
    }
    return texts[row["goal"]] % miss_text(row["goal"], row["miss"], formats)


def _is_weighted(report: Report, goals: list[Row]) -> bool:
    figures = report.figures
    above_regular = figures["overtime_hours"] + figures["subcontracted_hours"]
    plain = {"idle": figures["idle_hours"], "overtime": above_regular}
    return any(
        row["goal"] in plain and not math.isclose(row["miss"], plain[row["goal"]], rel_tol=1e-6)
        for row in goals
    )


def of_load(report: Report, snapshot: Snapshot) -> Summary:
    formats, figures, centres = snapshot.formats, report.figures, results.centres(report)
    over = [row for row in centres if row["state"] in ("subcontracted", "overtime")]
    full = [row["centre"] for row in centres if row["state"] == "full"]
    if over:
        sentences = [_bottleneck(over[0], formats)]
        if others := [row["centre"] for row in over[1:]]:
            sentences.append(_("Also above regular hours: %s.") % _some(others))
    elif full:
        sentences = [_("No work centre runs over its regular hours. Full: %s.") % _some(full)]
    else:
        sentences = [_("Every work centre has room in every period.")]
    tiles = [
        Tile(column.label, formats.hours(figures[column.name], 0)) for column in results.FIGURES[:4]
    ]
    return Summary(sentences, tiles)


def _bottleneck(row: Row, formats: Formats) -> str:
    if row["peak_pct"] is None:
        return _("The bottleneck is %(centre)s, which has work but no hours in %(period)s.") % row
    text = _("The bottleneck is %(centre)s, at %(peak)s%% of its regular hours in %(period)s.")
    return text % {**row, "peak": formats.number(row["peak_pct"], 0)}


def _some(names: list[str]) -> str:
    more = len(names) - MOST_NAMED
    return joined([*names[:MOST_NAMED], _("%d more") % more] if more > 1 else names)


def of_products(report: Report, snapshot: Snapshot) -> Summary:
    stocks, periods = report.tables["stocks"], report.drawing["periods"]
    late = list(dict.fromkeys(row["product"] for row in stocks if row["backlog"]))
    left = [row["product"] for row in stocks if row["backlog"] and row["period"] == periods[-1]]
    sentences = [_("All demand is delivered in its own period.")]
    if late:
        sentences = [_("There is a backlog of %s.") % _some(late)]
    if left:
        sentences.append(_("Still not delivered when the plan ends: %s.") % _some(left))
    if peak := report.figures["peak_stock_cost"]:
        sentences.append(_("Stock peaks at %s, at cost.") % snapshot.formats.money(peak))
    return Summary(sentences, [])


def of_comparison(report: Report, snapshot: Snapshot) -> Summary:
    figures, plans = report.figures, len(report.tables["rankings"])
    counts = {"tried": figures["rankings_compared"], "all": figures["rankings_possible"]}
    advice = _("For the rest, plan again with the full comparison and more time.")
    if counts["tried"] == counts["all"]:
        text = ngettext(
            "Every ranking of the goals gives this same result.",
            "The %(all)d rankings of the goals give %(plans)d different results.",
            plans,
        )
        sentences = [text % {**counts, "plans": plans}]
    elif counts["tried"] > 1:
        text = ngettext(
            "The nearest %(tried)d of %(all)d rankings all give this same result.",
            "The nearest %(tried)d of %(all)d rankings give %(plans)d different results.",
            plans,
        )
        sentences = [text % {**counts, "plans": plans}, advice]
    else:
        sentences = [_("There was no time to compare other rankings."), advice]
    demands = {row["change_pct"]: row for row in report.tables["demands"]}
    for change, row in reversed(demands.items()):
        if change:
            sentences.append(_with_demand(report, demands[0], row, snapshot.formats))
    return Summary(sentences, [])


def _with_demand(report: Report, own: Row, other: Row, formats: Formats) -> str:
    change: int = other["change_pct"]
    demand = (_("%d%% more demand") if change > 0 else _("%d%% less demand")) % abs(change)
    if other["demand"] is None:
        return _("With %s, a period that must clear cannot.") % demand
    smaller, larger = changes(report, own, other, formats)
    effects = joined([*larger, *smaller] if change > 0 else [*smaller, *larger])
    if not effects:
        return _("With %s, every goal is met just as far.") % demand
    return _("%(demand)s means %(effects)s.") % {"demand": demand, "effects": effects}
