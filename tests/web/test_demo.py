"""The demo mill, and what only a plant with several departments shows."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from tests.web import floor
from tests.web.plants import Mill, text_of
from webapp.plants.models import Plant
from webapp.runs.planners import all_planners
from webapp.tables.schema import definers

BERLIN = ZoneInfo("Europe/Berlin")
OPTIONS = {
    "weave": {"weave_mode": "looms"},
    "knit": {"knit_mode": "automatic", "knit_minimums": "orders"},
    "mix": {"mix_goal": "contribution", "mix_minimums": "orders"},
}


def open_demo(mill, zone="Europe/Berlin"):
    mill.client.post("/examples/demo-mill/", {"time_zone": zone})
    mill.plant = Plant.objects.latest("pk")
    return mill


@pytest.fixture
def demo(empty, compiled):
    return open_demo(empty)


def test_its_dates_move_to_the_browsers_today_and_keep_their_clock_readings(empty, monkeypatch):
    # It is still 20 October in UTC, and Berlin's clocks go back on the 26th.
    now = datetime(2031, 10, 21, 0, 30, tzinfo=BERLIN)
    monkeypatch.setattr("webapp.home.demo.timezone", type("Clock", (), {"now": lambda: now}))
    breakdown, overhaul = open_demo(empty).rows("downtime")
    # In the files they begin on the day before the start, and eight days after it.
    assert breakdown["start"] == datetime(2031, 10, 20, 15, tzinfo=BERLIN)
    assert overhaul["start"] == datetime(2031, 10, 29, 6, tzinfo=BERLIN)
    assert empty.plant.start is None


def test_a_second_copy_has_a_name_of_its_own(empty):
    assert [open_demo(empty).plant.name for _ in range(2)] == ["Demo mill", "Demo mill 2"]


def test_an_unknown_zone_is_utc(empty):
    assert open_demo(empty, "../Mars").plant.time_zone == "UTC"


def test_each_department_plans_its_own_orders_and_its_workbook_imports(demo):
    woven = {row["product"] for row in demo.rows("fabrics")}
    products = {row["code"]: row["product"] for row in demo.rows("orders")}
    runs = {name: demo.solve(name, **options) for name, options in OPTIONS.items()}
    looms = runs["weave"].report.tables
    assert {row["order"] for row in looms["orders"]} == {
        order for order, product in products.items() if product in woven
    }
    assert looms["unplanned"] == []
    knitted = {row["product"] for row in runs["knit"].report.tables["styles"]}
    assert knitted == {row["product"] for row in demo.rows("knitting_rates")}
    assert "left out" not in text_of(demo.get("run", runs["mix"].number))
    for run in runs.values():
        Mill(demo.client).load(
            [("plan.xlsx", demo.get("download_plan", run.number, "xlsx").content)]
        )


@pytest.mark.parametrize("planner", all_planners().values(), ids=lambda planner: planner.name)
def test_a_planners_input_holds_the_tables_that_its_rows_name(planner):
    for table in planner.input_tables:
        for column in table.columns.values():
            sources = {source.name for source, _column in definers(column.uses)}
            assert len(sources) != 1 or sources < set(planner.inputs), (table.name, column.name)


def test_a_change_dates_only_the_plans_that_it_bears_on(demo):
    def dated_by(table, text):
        runs = {name: demo.queue(name, **OPTIONS[name]) for name in ("weave", "knit")}
        demo.load([(f"{table}.csv", text.encode())])
        return {name for name, run in runs.items() if run.is_out_of_date()}

    stop, order = "start,end,machine\n2040-01-02,2040-01-03,", "code,product,quantity,due\nN,"
    assert dated_by("downtime", stop + "A01") == {"weave"}
    assert dated_by("downtime", stop) == {"weave", "knit"}
    assert dated_by("orders", order + "JER-24,5,2040-01-02") == {"knit"}
    assert dated_by("orders", order + "POP-40,5,2040-01-02") == {"weave", "knit"}
    assert dated_by("orders", order + "POP-40,6,2040-01-02") == {"weave"}


def test_an_open_plan_writes_numbers_as_each_reader_does(mill, compiled, far_from_today):
    mill.edit("orders", "O2", quantity="1500")
    floor.publish(mill, mill.plan())
    assert "1,500 m" in text_of(mill.get("tablet", "weave", machine="L1"))
    mill.client.post("/language/", {"language": "pt-br"})
    assert "1.500 m" in text_of(mill.get("tablet", "weave", machine="L1"))
