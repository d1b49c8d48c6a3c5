import io

import openpyxl
import pytest

from planning.knitting.check import check
from planning.knitting.problem import Run
from planning.worktime import HOUR
from tests import samples
from tests.planning.knitting.mills import mill
from tests.web.floor import START
from tests.web.plants import grid_fields, text_of
from tests.web.test_reading import faults, rows
from webapp.knitting.sheets import Sheets
from webapp.plants.timeline import Timeline

# On its mounted cylinder M1 earns 19 h × 2. With B: 11 h × 2 + 8 × 5, less setups of 8.
KNIT = {
    "settings": (
        "setting,value\nname,Knit\nstart,2027-03-01 00:00\nknit_hours,20\n"
        "cylinder_change_hours,3\ncylinder_change_cost,6\nneedle_change_hours,1\nneedle_change_cost,1\n"
    ),
    "products": "code,unit,price,unit_cost,max_quantity\nP,kg,3,1,\n<b>Q,kg,6,1,8\n",
    "cylinders": "code,count\nA,1\nB,1\n",
    "knitting_machines": "code,hours,mounted_cylinder\nM1,99,A\n",
    "knitting_rates": "machine,cylinder,product,per_hour\nM1,A,P,1\nM1,B,<b>Q,2\n",
}
CHANGE = {"machine": "M1", "cylinder": "B"}


@pytest.fixture
def knit(empty):
    empty.load(samples.files(KNIT))
    return empty


def plan(knit, mode="automatic", minimums="market"):
    return knit.solve("knit", knit_mode=mode, knit_minimums=minimums)


def test_rates_may_be_given_per_24_hours():
    files = samples.files(KNIT, knitting_rates="machine,cylinder,product,Per 24h\nM1,A,P,36\n")
    assert rows("knitting_rates", files)[0]["per_hour"] == 1.5


def test_more_mounted_than_owned_is_refused_from_either_side(knit):
    machines = "code,mounted_cylinder\nM1,A\nM2,A\n"
    fault = "“A” is in use 2 times (M1, M2), but you own 1."
    assert faults(samples.files(KNIT, knitting_machines=machines)) == [
        f"knitting_machines.csv, row 3, column mounted_cylinder: {fault}"
    ]
    assert "in use 1 times (M1), but you own 0" in text_of(knit.edit("cylinders", "A", count="0"))
    assert "you own 0" in text_of(knit.edit("cylinders", "A", code="Z", count="0"))
    assert "in use under Knitting rates" in text_of(
        knit.post("delete_rows", "knitting_machines", all="")
    )


def test_a_plan_its_pages_its_sheets_and_carrying_it_over(knit):
    run = plan(knit)
    assert (run.status, run.objective) == ("optimal", pytest.approx(54, abs=0.01))
    assert "earns 54 after setups, with 1 cylinder change" in text_of(knit.get("run", 1))
    assert "types are in use at some time: A, B" in text_of(knit.get("run_page", 1, "cylinders"))
    assert knit.get("run_page", 1, "options").status_code == 200
    bars = knit.get("run_chart", 1, "gantt").json()["rows"][0]["bars"]
    assert sorted((bar[0][11:16], bar[1][11:16], bar[2]) for bar in bars) == [
        ("00:00", "01:00", 3),
        ("01:00", "12:00", 0),
        ("12:00", "15:00", 2),
        ("15:00", "16:00", 3),
        ("16:00", "20:00", 0),
    ]
    full, _spare = knit.get("run_chart", 1, "cylinders").json()["figures"][0]["traces"]
    assert (full["y"], full["x"]) == (["A", "B"], [12 * 3600e3, 8 * 3600e3])
    book = openpyxl.load_workbook(io.BytesIO(knit.get("download_plan", 1, "xlsx").content))
    change = [cell.value for cell in book["Setup sheet"][3]][1:8]
    assert change == ["M1", "Cylinder and needles", "A", "B", None, "<b>Q", 4]

    assert "M1 A B" in text_of(knit.get("carry_cylinders", 1))
    knit.post("carry_cylinders", 1, move_start="on")
    assert knit.rows("knitting_machines")[0]["mounted_cylinder"] == "B"
    assert knit.snapshot().settings["start"].isoformat() == "2027-03-01T20:00:00+00:00"


def test_accepting_banning_and_taking_back(knit):
    def step(action, **change):
        return text_of(knit.post("knitting_steps", action=action, **change))

    page = knit.get("knitting_steps")
    assert "earns 37 after" in text_of(page)
    assert "M1 B <b>Q +17 Accept" in text_of(page)
    assert "<b>Q" not in page.text
    assert "earns 54 after" in step("accept", **CHANGE)
    assert "earns 54 after" in step("accept", **CHANGE)
    assert len(knit.get("knitting_steps_chart").json()["rows"][0]["bars"]) == 5
    assert "earns 37 after" in step("take_back", **CHANGE)
    assert "No other change is possible" in step("ban", **CHANGE)
    assert "can no longer be made" in step("accept", **CHANGE)
    assert "no rate any more" in step("accept", machine="M1", cylinder="Z")
    assert plan(knit, "finish").objective == pytest.approx(37)
    assert "+17 Accept" in step("restart")


def test_editing_a_limit_renews_the_list(knit):
    fields, names = grid_fields(knit.get("knitting_steps"))
    fields = {name: value for name, value in fields.items() if name != "action"}
    least = names["<b>Q, Least to make"]
    refused = knit.post("knitting_steps", **{**fields, "action": "limits", least: "9"})
    assert "The least to make is above the most" in text_of(refused)
    assert grid_fields(refused)[0][least] == ["9"]
    page = text_of(knit.post("knitting_steps", **{**fields, "action": "limits", least: "5"}))
    assert "not met yet. 1 style falls short, by 5 kg." in page
    assert "M1 B <b>Q 5 <b>Q +17" in page


def test_orders_that_cannot_be_met_give_the_closest_plan(knit):
    orders = "code,product,quantity,due\nO1,P,30,2027-03-01 20:00\nO2,<b>Q,5,2027-03-02\n"
    knit.load([("orders.csv", orders.encode()), ("products.csv", b"code,stock\nP,4\n")])
    run = plan(knit, minimums="orders")
    page = text_of(knit.get("run", 1))
    assert (run.status, run.objective) == ("infeasible", pytest.approx(37))
    assert "Falls short" in page
    assert "cannot be met, and no plan comes closer than this one" in page
    assert "P falls 7 short: its machines have no hours left (M1)." in page


def test_an_empty_plant_is_told_what_to_fill_in(empty):
    assert "These tables are still empty: Products" in text_of(empty.get("knitting_steps"))


@pytest.mark.parametrize(("hour", "source"), [(0, "M1"), (2, "M1"), (3, None)])
def test_a_cylinder_is_fetched_from_a_machine_only_during_its_change(hour, source):
    """M1 takes the one X off in its first two hours."""
    rates = [("M1", "A", "P", 1, 1), ("M2", "X", "P", 1, 1)]
    machines = [("M1", 10, "X"), ("M2", 10, None)]
    problem = mill(machines, {"A": 1, "X": 1}, [("P", 0, 99)], rates, change=(2, 0))
    runs = (
        Run("M1", "A", "P", 1, 0, 2 * HOUR, 3 * HOUR),
        Run("M2", "X", "P", 1, hour * HOUR, (hour + 2) * HOUR, (hour + 3) * HOUR),
    )
    clock = Timeline({"time_zone": "UTC", "start": START}, [], [])
    setups = Sheets(problem, check(problem, runs), clock).setups()
    assert {row["machine"]: row["from_machine"] for row in setups} == {"M1": None, "M2": source}


@pytest.mark.parametrize(
    ("products", "unpriced", "blames_setups"),
    [
        ("P,,\n<b>Q,,", "P, <b>Q", False),
        ("P,,5\n<b>Q,,", "P, <b>Q", False),
        ("P,,\n<b>Q,0.01,", "P", True),
    ],
)
def test_the_headline_names_missing_prices(empty, products, unpriced, blames_setups):
    empty.load(samples.files(KNIT, products=f"code,price,min_quantity\n{products}\n"))
    plan(empty)
    page = text_of(empty.get("run", 1))
    assert f"minimums are made: {unpriced}. Enter their prices under Products." in page
    assert ("Nothing pays its setups" in page) == blames_setups
