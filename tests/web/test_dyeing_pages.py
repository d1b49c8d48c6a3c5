import io
from datetime import UTC, datetime

import openpyxl
import pytest

from tests import samples
from tests.web.plants import grid_fields, text_of
from webapp.dyeing.department import EXAMPLES
from webapp.tables.reading.files import files_at

pytestmark = pytest.mark.usefixtures("compiled")

# The loom weaves a metre an hour, a metre weighs a kilogram, and a vessel takes 4 to 10.
DYE_HOUSE = {
    "settings": "setting,value\nstart,2027-03-01\ndye_finishing_days,1\n",
    "fabrics": (
        "product,group,picks_per_cm,efficiency_pct,seconds_pct,grams_per_m\nA,g,60,100,0,1000\n"
    ),
    "orders": (
        "code,product,quantity,due,late_cost_per_day,transit_days,shade\n"
        "O1,A,14,2027-03-02,140,1,navy\nO2,A,8,2027-03-09,8,0,navy\nO3,A,5,2027-03-20,0,0,\n"
    ),
    "shades": "code,depth,colour\nnavy,2,#1f3a93\necru,1,\n",
    "dye_machines": "code,kind,min_kg,max_kg\nV1,HT,4,10\n",
    "dye_recipes": "code\nP\n",
    "dye_steps": "recipe,step,machine_kind,hours\nP,1,HT,4\n",
}


@pytest.fixture
def house(empty):
    empty.load(samples.files(**DYE_HOUSE))
    return empty


def cut(mill, **fields):
    preview = mill.get("cut_lots", **fields)
    return mill.post("cut_lots", **fields, fingerprint=preview.context["fingerprint"])


def lots(mill, *names):
    return [tuple(row[name] for name in names) for row in mill.rows("dye_lots")]


def hour(count):
    return datetime(2027, 3, 1, count, tzinfo=UTC)


def test_the_published_day_and_its_capacity(empty):
    empty.load(files_at(EXAMPLES / "sperb-dyehouse"))
    run = empty.plan_dyeing()
    assert (run.status, run.objective, run.report.figures["johnson_hours"]) == ("optimal", 24, 24)
    assert "The last lot is out after 24 h. No plan can do better." in text_of(empty.get("run", 1))
    capacity = text_of(empty.get("daily_capacity"))
    assert "can do 36 loads a day. What limits it: HT." in capacity
    assert "P1 16 P2 20 P3 0" in capacity
    book = openpyxl.load_workbook(io.BytesIO(empty.get("download_plan", 1, "xlsx").content))
    used = {row["machine"] for row in run.report.tables["steps"]}
    assert len(book["Load lists"].row_breaks.brk) == len(used) - 1


def test_an_order_has_one_path_from_the_loom_to_its_customer(house):
    house.plan()
    assert "That makes 3 lots" in text_of(house.get("cut_lots"))
    cut(house, loom_plan="1")
    # O1 is woven by 14:00 and O2 by 22:00. 22 kg: a full vessel, then 8, which leaves the least, 4.
    assert lots(house, "order", "kg", "release", "late_cost_per_day") == [
        ("O1", 10, hour(14), 100),
        (None, 8, hour(22), 44),
        ("O2", 4, hour(22), 4),
    ]
    assert lots(house, "due")[0] == (hour(0),)

    orders = house.plan_dyeing("lateness").report.tables["orders"]
    path = [orders[0][name][:13] for name in ("order", "woven", "dyed", "arrives")]
    assert path == ["O1", "2027-03-01T22", "2027-03-02T02", "2027-03-04T02"]
    assert house.get("run_chart", 2, "gantt").json()["subjects"][0]["colour"] == "#1f3a93"


def test_cutting_twice_adds_nothing_and_cutting_anew_spares_what_is_dyed(house):
    house.plan()
    cut(house, loom_plan="1", within="0")
    assert lots(house, "order", "kg") == [("O1", 10), ("O1", 4), ("O2", 8)]
    assert "nothing to cut" in text_of(house.get("cut_lots"))
    house.post("mark_dyed", row=house.row_id("dye_lots", "L0001"))
    cut(house, loom_plan="none", again="yes")
    assert lots(house, "code", "release") == [
        ("L0001", hour(14)),
        ("L0002", hour(14)),
        ("L0004", None),
    ]


def test_a_stale_preview_adds_nothing_and_what_cannot_be_cut_is_named(house):
    preview = house.get("cut_lots")
    house.edit("orders", "O1", shade="nvy")
    house.edit("orders", "O2", quantity="3")
    page = text_of(
        house.post("cut_lots", loom_plan="none", fingerprint=preview.context["fingerprint"])
    )
    assert "Order O1 is not cut: there is no “nvy” under Shades" in page
    assert "Order O2 is not cut: no recipe and machines take its 3.0 kg" in page
    assert house.rows("dye_lots") == []


def test_an_order_that_cannot_be_cut_anew_keeps_its_lots_and_so_do_those_that_share_them(house):
    cut(house, loom_plan="none")
    house.edit("orders", "O2", shade="nvy")
    assert house.get("cut_lots", loom_plan="none", again="yes").context["cut"].edits == []


def test_one_small_order_does_not_block_its_batch(house):
    house.edit("dye_machines", "V1", min_kg="7", max_kg="7")
    cut(house, loom_plan="none")
    assert lots(house, "order", "kg") == [("O1", 7), ("O1", 7)]


def test_a_lot_marked_failed_by_hand_is_named_and_can_still_be_sent_back(house):
    cut(house, loom_plan="none")
    house.edit("dye_lots", "L0001", state="failed")
    house.plan_dyeing()
    assert "Lot L0001 has failed" in text_of(house.get("run", 1))
    assert "as L0001-R1" in text_of(house.post("redye", row=house.row_id("dye_lots", "L0001")))


def test_a_failed_lot_goes_back_in_one_action_with_its_orders(house):
    cut(house, loom_plan="none")
    for _twice in range(2):
        house.post("redye", row=house.row_id("dye_lots", "L0002"))
    assert lots(house, "code", "state")[1::2] == [("L0002", "failed"), ("L0002-R1", None)]
    planned = {row["lot"]: row["orders"] for row in house.plan_dyeing().report.tables["lots"]}
    assert planned == {"L0001": "O1", "L0002-R1": "O1, O2", "L0003": "O2"}


def test_two_people_fill_in_the_cleaning_grid(house):
    (first, names), (second, _) = (grid_fields(house.get("cleaning_grid")) for _ in range(2))
    to_light, to_dark = names["HT, from depth 2 to 1"], names["HT, from depth 1 to 2"]
    house.post("cleaning_grid", **{**first, to_light: "2"})
    house.post("cleaning_grid", **{**second, to_dark: "0.5"})
    assert [(row["to_depth"], row["hours"]) for row in house.rows("cleaning")] == [(1, 2), (2, 0.5)]

    clash = house.post("cleaning_grid", **{**second, to_light: "3"})
    assert "HT, from depth 2 to 1: Someone has just changed this to “2”" in text_of(clash)
    house.post("cleaning_grid", **{**grid_fields(clash)[0], to_dark: ""})
    assert [(row["to_depth"], row["hours"]) for row in house.rows("cleaning")] == [(1, 3)]


def test_an_empty_dye_house_has_pages_too(empty):
    empty.plan_dyeing()
    assert "nothing to dye" in text_of(empty.get("run", 1))
    assert "First add" in text_of(empty.get("daily_capacity"))
    assert "First add" in text_of(empty.get("cleaning_grid"))
