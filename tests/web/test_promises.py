"""What an offer says is what booking it does. A loom weaves 1 m an hour."""

import pytest

from tests import samples
from tests.web.floor import hours, publish, replan
from tests.web.plants import grid_fields, text_of
from tests.web.test_dyeing_pages import DYE_HOUSE, cut
from tests.web.test_knitting_pages import KNIT, plan

pytestmark = pytest.mark.usefixtures("compiled", "far_from_today")


def book_first(mill, **asked):
    fields = grid_fields(mill.get("promise", **asked))[0]
    mill.post("promise", **asked, kind=fields["kind"][0], due=fields["due"][0])
    return mill.plant.runs.latest("pk")


def test_a_promised_order_takes_no_stock_from_an_older_one(empty):
    products, orders = "code,stock\nA,40\nB,0\n", "code,product,quantity,due\nO1,A,40,2027-03-09\n"
    empty.load(samples.files(products=products, orders=orders))
    empty.plan()
    rows = book_first(empty, product="A", quantity="40").report.tables["orders"]
    assert {row["order"]: row["state"] for row in rows} == {"O1": "in_stock", "N0001": "on_time"}


def test_an_offer_with_no_margin_comes_with_a_safer_day(mill):
    """After O1 it ends at 23:00, which speeds that vary by 8% miss far too often."""
    mill.plan()
    asked = {"product": "A", "quantity": "5"}
    page = mill.get("promise", **asked)
    assert "arrive 1 Mar 2027, 23:00. With the usual mishaps, 9 times in 10 by 2 Mar" in text_of(
        page
    )
    booked = mill.post("promise", **asked, kind="quiet", safely="2027-03-03T00:00:00+00:00")
    assert "N0001 is booked for 2 Mar 2027" in text_of(booked)


def test_booking_on_an_overtaken_plan_says_so_and_leaves_it_out_of_date(mill):
    publish(mill, mill.plan())
    asked = {"product": "A", "quantity": "1"}
    assert "no longer stands" not in text_of(mill.get("promise", **asked))
    mill.load([("orders.csv", b"code,product,quantity,due\nRush,B,9,2027-03-01 12:00\n")])
    assert "A re-plan may do better. Now late: Rush" in text_of(mill.get("promise", **asked))
    assert book_first(mill, **asked).is_out_of_date()


def test_pushing_cloth_back_counts_its_dyeing_too(empty):
    """O1 is woven by hour 10 and dyed by 14, and is due at 16. Five hours later it is late."""
    orders = "code,product,quantity,due,shade\nO1,A,10,2027-03-01 16:00,navy\n"
    settings = "setting,value\nstart,2027-03-01\nfrozen_hours,0\n"
    empty.load(samples.files(**DYE_HOUSE | {"orders": orders, "settings": settings}))
    publish(empty, empty.plan())
    cut(empty, loom_plan=1)
    publish(empty, empty.plan_dyeing())
    wish = {"wish": "2027-03-01", "wish_time": "10:00"}
    for shade in ("navy", ""):
        page = text_of(empty.get("promise", product="A", quantity="5", shade=shade, **wish))
        assert "Now late: O1" in page, shade


def test_a_lot_whose_cloth_is_pushed_back_keeps_no_other_lot_waiting(empty):
    """O1 is dyed from hour 10 and B1 from 14. With O1's cloth at 15, B1 can still go first."""
    orders = "code,product,quantity,due,late_cost_per_day,shade\nO1,A,10,2027-03-01 14:00,1,navy\n"
    settings = "setting,value\nstart,2027-03-01\nfrozen_hours,0\n"
    lots = "code,kg,shade,release,due,late_cost_per_day\n"
    lots += "B1,5,navy,2027-03-01 12:00,2027-03-01 18:00,9\n"
    empty.load(samples.files(**DYE_HOUSE | {"orders": orders, "settings": settings}, dye_lots=lots))
    publish(empty, empty.plan())
    cut(empty, loom_plan=1)
    publish(empty, empty.plan_dyeing("lateness"))
    asked = {"product": "A", "quantity": "5", "wish": "2027-03-01", "wish_time": "05:00"}
    empty.post("promise", **asked, kind="wished", due="2027-03-01T05:00:00+00:00")
    steps = empty.plant.runs.get(number=4).report.tables["steps"]
    assert {row["lot"]: hours(row["start"]) for row in steps} == {"B1": 12, "L0001": 16}


def test_a_full_knitting_machine_shortens_its_run_and_a_replan_keeps_the_order(empty):
    """P earns 2 an hour and fills M1 from the frozen window on. R earns half as much."""
    products = "code,price\nP,2\nR,1\n"
    rates = "machine,cylinder,product,per_hour\nM1,A,P,1\nM1,A,R,1\n"
    empty.load(samples.files(KNIT, products=products, knitting_rates=rates))
    publish(empty, plan(empty))
    for run in (book_first(empty, product="R", quantity="3"), replan(empty, 0, "free", 0, "knit")):
        made = {row["product"]: row["quantity"] for row in run.report.tables["runs"]}
        assert made == {"P": pytest.approx(15, abs=0.01), "R": pytest.approx(3, abs=0.01)}


def test_room_for_a_knitted_order_is_not_taken_from_its_own_style(empty):
    """M1 knits 19 of R, of which 18 are sold. Three more need M2, which knits P."""
    own = {
        "products": "code,price\nP,2\nR,1\n",
        "knitting_machines": "code,hours,mounted_cylinder\nM1,99,A\nM2,99,A\n",
        "cylinders": "code,count\nA,2\n",
        "knitting_rates": "machine,cylinder,product,per_hour\nM1,A,R,1\nM2,A,P,1\nM2,A,R,1\n",
        "orders": "code,product,quantity,due\nO1,R,18,2027-03-01 20:00\n",
    }
    empty.load(samples.files(KNIT, **own))
    publish(empty, plan(empty))
    runs = book_first(empty, product="R", quantity="3").report.tables["runs"]
    assert sum(row["quantity"] for row in runs if row["product"] == "R") >= 21 - 0.01
