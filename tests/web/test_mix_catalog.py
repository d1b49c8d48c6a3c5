"""The Sperb catalog, held against the figures that Blauth (1978) published."""

import threading

import pytest

from planning.limits import Limits
from webapp.mix.department import EXAMPLES, PLANNERS
from webapp.runs.solving import solve
from webapp.tables.importing import preview_import
from webapp.tables.reading.files import files_at
from webapp.tables.stored import Stored

CATALOG = EXAMPLES / "sperb-catalog"
PICKS_AN_HOUR = 60 * (80 * 199 + 34 * 212)


def report_of(change=lambda snapshot: None, **overrides):
    preview = preview_import(files_at(CATALOG), Stored(None), overrides=overrides)
    assert (preview.faults, preview.notes) == ([], [])
    snapshot = preview.snapshot(PLANNERS[0].input_tables).starting_now_if_unset()
    change(snapshot)
    return solve(PLANNERS[0], snapshot, Limits(), print, threading.Event())


@pytest.fixture(scope="module")
def report():
    return report_of()


def column(report, name, places):
    rows = report.tables["products"]
    return {row["product"]: round(row[name], places) for row in rows if row[name] is not None}


def test_the_totals(report):
    totals = [round(report.figures[name], 2) for name in ("revenue", "gross_profit", "net_profit")]
    assert totals == [18_366_321.23, 11_728_403.25, 3_731_380.30]
    assert (round(report.objective, 2), report.status) == (11_728_403.25, "optimal")
    assert report.messages == []


def test_the_fabrics_above_their_minimum(report):
    leasts = column(report, "min_quantity", 2)
    above = {code: m for code, m in column(report, "quantity", 2).items() if m > leasts[code]}
    at_their_market = dict.fromkeys(["6120", "12712", "12915", "12916", "12917"], 20_000)
    assert above == {**at_their_market, "24801": 10_000, "6121": 4_547.45}


def test_the_worth_of_a_pick_and_its_range_on_either_loom_group(report):
    *looms, vessels = report.tables["capacities"]
    for row in looms:
        assert round(row["shadow_price"], 7) == round(row["unit_loss"], 7) == 0.0165858
        assert row["holds_for_more"] == pytest.approx(41_496_628, abs=1)
        assert row["holds_for_fewer"] == pytest.approx(1_470_124, abs=1)
    assert [row["resource"] for row in looms] == ["wide", "narrow"]
    assert (round(vessels["use_pct"], 2), vessels["shadow_price"]) == (56.29, 0)


def test_the_worth_of_a_metre_more_market(report):
    published = {"12712": 22.7035, "12916": 8.2838, "6120": 5.5508, "24801": 1.1920}
    assert published.items() <= column(report, "market_worth", 4).items()


def test_full_costs_and_margins(report):
    parts = ("weaving_share", "dyeing_share", "full_cost")
    assert [column(report, part, 2)["2106"] for part in parts] == [14.50, 11.77, 60.70]
    margins = column(report, "margin_pct", 6)
    worst, best = min(margins, key=margins.get), max(margins, key=margins.get)
    assert (worst, round(margins[worst]), best, round(margins[best])) == ("3241", -13, "12712", 52)
    assert sum(margin < 0 for margin in margins.values()) == 11


def test_the_ideal_plan_and_how_far_its_margin_may_fall():
    def without_market_limits(snapshot):
        for product in snapshot.tables["products"]:
            product.update(min_quantity=None, max_quantity=None)

    given = {"mix_hours": f"{10**9 / PICKS_AN_HOUR:.9f}", "selling_cost_pct": "16"}
    limited = report_of(**given, mix_goal="contribution")
    free = report_of(without_market_limits, **given, mix_goal="contribution")
    for report, name in ((limited, "ideal_quantity"), (free, "quantity")):
        assert {code: m for code, m in column(report, name, 0).items() if m} == {"12712": 328_846}
    assert column(free, "contribution_per_m", 2)["12712"] == 57.78
    assert round(column(free, "lowest_price", 6)["12712"] * 0.84 - 22.86, 2) == 44.86


def test_under_413_6_hours_the_minimums_cannot_be_met():
    assert report_of(mix_hours="413.6").status == "optimal"
    short = report_of(mix_hours="413.5")
    assert short.status == "infeasible"
    assert any("worked 413.6 hours" in str(message) for message in short.messages)
