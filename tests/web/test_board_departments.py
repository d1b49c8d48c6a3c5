"""The dye house and knitting on the board."""

import re
from datetime import timedelta

import pytest

from tests import samples
from tests.web.floor import START, edit, hours, publish, replan, report
from tests.web.plants import grid_fields, text_of
from tests.web.test_dyeing_pages import DYE_HOUSE, cut
from tests.web.test_knitting_pages import KNIT, plan

pytestmark = pytest.mark.usefixtures("compiled", "far_from_today")
TWO_STEPS = {
    "settings": "setting,value\nstart,2027-03-01\n",
    "dye_machines": "code,kind,max_kg\nV1,HT,100\nV2,HT,10\nJ1,jigger,\n",
    "dye_recipes": "code\nP\n",
    "dye_steps": "recipe,step,machine_kind,hours\nP,1,HT,4\nP,2,jigger,3\n",
    "dye_lots": "code,kg,due\nB1,50,2027-03-01 08:00\n",
}


def steps_of(run):
    return [(r["machine"], hours(r["start"]), hours(r["end"])) for r in run.report.tables["steps"]]


def test_a_lots_steps_follow_each_other_through_edits_and_reports(empty):
    empty.load(samples.files(TWO_STEPS))
    run = empty.plan_dyeing()

    def move(bar, machine, hour):
        return edit(
            empty, 0, action="move", bar=bar, machine=machine, start=f"2027-03-01 {hour:02}:00"
        )

    assert "50 kg of B1 are outside the load limits of V2" in move(1, "V2", 0)
    assert "needs a machine of kind “HT”, which J1 is not" in move(1, "J1", 0)
    assert "cannot start before the one before it ends" in move(2, "J1", 1)
    assert "is dyed whole" in edit(empty, 0, action="split", bar=1, quantity="5")
    assert "Time to finish: up by 2 h, to 9 h. Now late: B1." in move(1, "V1", 2)

    publish(empty, run)
    report(empty, "V1", "start 1", "dye", at="2027-03-01 01:00")
    run = replan(empty, 2, planner="dye")
    assert steps_of(run) == [("V1", 2, 5), ("J1", 5, 8)]
    publish(empty, run)
    report(empty, "V1", "finish", "dye", at="2027-03-01 06:00")
    assert steps_of(replan(empty, 6, planner="dye")) == [("J1", 6, 9)]
    for route in ("current_plan", "actual_chart", "printout"):
        assert empty.get(route, "dye").status_code == 200


def test_a_dyed_order_is_promised_through_both_departments(empty):
    orders = "code,product,quantity,due,shade\nO1,A,10,2027-03-09,navy\n"
    empty.load(samples.files(**DYE_HOUSE | {"orders": orders}))
    empty.plan()
    asked = {"product": "A", "quantity": "20", "shade": "navy"}
    assert "First make one under Dye plan" in text_of(empty.get("promise", **asked))
    cut(empty, loom_plan=1)
    empty.plan_dyeing()
    # It is woven by hour 30. Two lots take 4 hours each, and finishing a day.
    page = empty.get("promise", **asked)
    assert "It would arrive 3 Mar 2027, 14:00" in text_of(page)
    empty.post("promise", **asked, kind="quiet", due=grid_fields(page)[0]["due"][0])
    lots = [
        (row["kg"], row["release"]) for row in empty.rows("dye_lots") if row["order"] == "N0001"
    ]
    assert lots == [(10, START + timedelta(hours=30))] * 2
    assert "is not cut: there is no “mauve”" in text_of(
        empty.get("promise", **asked | {"shade": "mauve"})
    )


def test_on_the_overview_a_published_dye_plan_says_whether_a_dyed_order_is_late(empty):
    orders = "code,product,quantity,due,shade\nO1,A,10,2027-03-09,navy\n"
    empty.load(samples.files(**DYE_HOUSE | {"orders": orders}))
    # The loom plan allows 20 days for what the dye house does in one and a bit.
    empty.load([("settings.csv", b"setting,value\nfinishing_days,20\n")])
    publish(empty, empty.plan())
    cut(empty, loom_plan=1)
    dyeing = empty.plan_dyeing()
    assert "1 late" in text_of(empty.get("today"))
    publish(empty, dyeing)
    assert "0 late" in text_of(empty.get("today"))


def test_a_late_dyed_order_is_traced_to_the_loom_run_that_it_waits_for(empty):
    """O1 is woven by 14:00 and O2 by 22:00. A lot takes 4 hours, and O1 two days from there."""
    empty.load(samples.files(**DYE_HOUSE))
    empty.plan()
    cut(empty, loom_plan=1)
    page = empty.get("why_late", empty.plan_dyeing("lateness").number, order="O1")
    assert (
        "It shares lot L0002 with O2, whose cloth comes off L1 on 1 Mar 2027, 22:00. "
        "Even with the dye house to itself, the earliest arrival is 4 Mar 2027, 02:00."
    ) in text_of(page)
    assert f'href="{empty.url("why_late", 1)}?order=O2"' in page.text

    empty.edit("dye_lots", "L0002", release_time="23:00")
    page = text_of(empty.get("why_late", empty.plan_dyeing("lateness").number, order="O1"))
    assert "on 1 Mar 2027, 23:00, though its cloth is woven by 1 Mar 2027, 22:00." in page
    assert "Cut the lots anew" in page
    assert "on the looms" not in page


def test_a_dye_plan_that_allows_for_late_cloth_stands_as_it_was_made(empty):
    orders = "code,product,quantity,due,shade\nO1,A,10,2027-03-02 18:00,navy\n"
    empty.load(samples.files(**DYE_HOUSE | {"orders": orders}))
    publish(empty, empty.plan())
    cut(empty, loom_plan=1)
    publish(empty, empty.plan_dyeing())
    report(empty, "L1", "down", hours="6")
    cloth = "The cloth for lot L0001 comes off L1 on 1 Mar 2027, 16:00."
    page = empty.get("why_late", 2, order="O1", now=1)
    assert cloth in text_of(page)
    assert "with the floor's reports" in text_of(page)
    assert f'href="{empty.url("why_late", 1)}?order=O1&amp;now=1"' in page.text

    publish(empty, replan(empty, 0, planner="dye"))
    page = text_of(empty.get("why_late", 3, order="O1", now=1))
    assert cloth in page
    assert "with the floor's reports" not in page


def test_a_dyed_orders_chance_counts_the_looms_mishaps(empty):
    """It takes 400 hours on the loom, which vary by 8%, 4 to dye and 24 to finish, with 8 to spare.

    The loom takes more than 408 hours 39 times in 100: ln 1.02 + 0.0032 is 0.29 deviations.
    """
    orders = "code,product,quantity,due,shade\nO1,A,400,2027-03-19 04:00,navy\n"
    settings = DYE_HOUSE["settings"] + "risk_breakdown_hours,0\nrisk_redye_pct,0\n"
    machines = "code,kind\nV1,HT\n"
    own = {"orders": orders, "settings": settings, "dye_machines": machines}
    empty.load(samples.files(**DYE_HOUSE | own))
    publish(empty, empty.plan())
    cut(empty, loom_plan=1)
    publish(empty, empty.plan_dyeing())
    chance = re.search(r"At risk (\d+)% chance", text_of(empty.get("today")))
    assert int(chance[1]) == pytest.approx(61, abs=7)
    assert "O1 At risk" in text_of(empty.get("deliveries", 2))


def test_a_lot_behind_one_that_is_not_ready_is_told_so(empty):
    """B2 is moved behind B1, whose cloth comes at hour 10."""
    lots = "code,kg,release,due\nB1,50,2027-03-01 10:00,\nB2,50,,2027-03-01 08:00\n"
    one_step = "recipe,step,machine_kind,hours\nP,1,HT,4\n"
    empty.load(samples.files(TWO_STEPS, dye_lots=lots, dye_steps=one_step))
    empty.plan_dyeing()
    edit(empty, 0, action="move", bar=1, machine="V1", start="2027-03-01 14:00")
    page = text_of(empty.get("why_late", 1, order="B2", draft=1))
    assert "On V1 it loses 10 h behind B1, which cannot start sooner." in page


def test_knitting_is_cut_off_at_the_end_of_its_period(empty):
    orders = "code,product,quantity,due\nO1,<b>Q,4,2027-03-01 10:00\n"
    empty.load(samples.files(KNIT, orders=orders))
    run = plan(empty)
    assert "O1 arrives 1 Mar 2027, 18:00, 8 h after" in text_of(
        empty.get("why_late", 1, order="O1")
    )
    # An hour more of P leaves three for Q: 2 more, and 10 less.
    page = edit(empty, 0, action="resize", bar=1, quantity="12")
    assert "Less is made of: <b>Q (2). Contribution: down by 8, to 46" in page
    assert "Set <b>Q on M1 to 6." in edit(empty, 1, action="resize", bar=2, quantity="7")
    publish(empty, run)
    report(empty, "M1", "start 1", "knit")
    report(empty, "M1", "count", "knit", done="4")
    report(empty, "M1", "down", "knit", hours="2", at="2027-03-01 05:00")
    later = replan(empty, 5, "fixed", planner="knit")
    rows = [
        (r["product"], r["quantity"], hours(r["start"]), hours(r["end"]))
        for r in later.report.tables["runs"]
    ]
    assert rows == [("P", 7, 7, 14), ("<b>Q", 4, 18, 20)]
    assert "earns 27 after setups" in text_of(empty.get("run", later.number))
