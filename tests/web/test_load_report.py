import io

import openpyxl
import pytest

from tests import samples
from tests.web.ahead import solved
from tests.web.plants import text_of

# From a Monday. A loom weaves a metre an hour, 168 in a week.
ORDERS = (
    "code,product,quantity,due,release\n"
    "old,A,20,2027-02-20,\n"
    "now,A,160,2027-03-07,\n"
    "held,B,50,2027-03-09,2027-03-02\n"
    "far,B,7,2028-03-01,\n"
)


def weeks(group, **tables):
    report, words = solved("load", samples.files(**tables))
    assert report.objective == pytest.approx(sum(row["hours"] for row in report.tables["work"]))
    rows = [row for row in report.tables["weeks"] if row["group"] == group]
    names = ("released_hours", "unreleased_hours", "capacity_hours", "state")
    return [tuple(row[name] for name in names) for row in rows], words


def test_loom_hours_stand_in_the_week_in_which_they_are_due():
    rows, words = weeks("w", orders=ORDERS)
    assert rows[:3] == [(20, 0, None, "overdue"), (160, 0, 168, "behind"), (0, 50, 168, "room")]
    assert rows[-1] == (7, 0, None, "later")
    assert "w looms is 12 h behind on 7 Mar 2027, and catches up by 14 Mar 2027" in words


def test_hours_before_a_release_are_of_no_use_to_that_work():
    orders = "code,product,quantity,due,release\nO1,A,400,2027-03-21,2027-03-15\n"
    rows, words = weeks("w", orders=orders)
    assert [row[3] for row in rows] == ["room", "room", "behind", "behind"]
    assert "w looms is 232 h behind on 21 Mar 2027." in words
    rows, _words = weeks("w", orders=orders.replace("03-15", "03-01"))
    assert [row[3] for row in rows] == ["room", "room", "early", "room"]


def test_stock_transit_downtime_and_a_change_of_the_clocks_count():
    rows, _words = weeks(
        "w",
        settings="setting,value\nstart,2027-03-17 00:00\ntime_zone,Europe/Berlin\n",
        products="code,stock\nA,4\nB,\n",
        orders="code,product,quantity,due,transit_days\nO,A,10,2027-03-23,2\n",
        downtime="start,end\n2027-03-18 00:00,2027-03-18 10:00\n",
    )
    assert rows[:2] == [(6, 0, 5 * 24 - 10, "room"), (0, 0, 167, "room")]


def test_work_that_fits_two_groups_goes_round_work_that_does_not():
    tables = {
        "fabrics": samples.TINY["fabrics"].replace("B,g", "B,h"),
        "looms": "code,group,picks_per_min\nL1,w,100\nL2,n,100\n",
        "loom_fits": "loom_group,fabric_group,panels\nw,g,1\nw,h,1\nn,h,1\n",
        "orders": "code,product,quantity,due\nany,B,100,2027-03-02\nwide,A,60,2027-03-05\n",
    }
    assert weeks("w", **tables)[0][0][0] == pytest.approx(80)
    assert weeks("n", **tables)[0][0][0] == pytest.approx(80)


def test_the_dye_house_counts_lots_and_the_orders_not_yet_cut():
    rows, _words = weeks(
        "HT",
        fabrics="product,group,picks_per_cm,efficiency_pct,seconds_pct,grams_per_m\nA,g,60,100,0,1000\n",
        dye_machines="code,kind,max_kg\nV1,HT,100\nV2,HT,100\n",
        dye_recipes="code\nR\n",
        dye_steps="recipe,step,machine_kind,hours\nR,1,HT,5\n",
        shades="code,depth\nred,1\n",
        orders="code,product,quantity,due,shade\ncut,A,150,2027-03-05,red\nnew,A,250,2027-03-05,red\n",
        dye_lots="code,order,kg,state\nL1,cut,100,dyed\nL2,cut,50,\n",
    )
    assert rows[0] == (5, 3 * 5, 2 * 168, "room")


def test_work_centres_take_the_orders_of_products_with_routings():
    tables = {
        "products": "code,stock\nA,\nB,\nsewn,5\nbought,\n",
        "work_centres": "code,machines,calendar\nsew,3,day\npack,,\n",
        "shifts": "calendar,weekday,start,end\nday,mon,08:00,16:00\n",
        "routings": "product,route,centre,hours_per_unit\nsewn,1,sew,2\nsewn,1,pack,1\n",
        "orders": "code,product,quantity,due\nO,sewn,25,2027-03-10\nP,bought,1,2027-03-10\n",
    }
    rows, words = weeks("sew", **tables)
    assert rows[:2] == [(0, 0, 24, "room"), (40, 0, 24, "early")]
    assert weeks("pack", **tables)[0][1] == (20, 0, None, "unknown")
    assert "fill in Machines under Work centres for: pack." in words
    assert "no machine's hours are known: bought." in words


def test_the_page_its_chart_and_its_workbook(empty):
    assert "There are no machines" in text_of(empty.get("load_report"))
    empty.load(samples.files(orders=ORDERS))
    assert "w looms 7 Mar 2027 160 0 168 95 -12 Behind" in text_of(empty.get("load_report"))
    work = text_of(empty.get("load_report", table="work", q="held"))
    assert "w looms 14 Mar 2027 held B 9 Mar 2027 50.0 Not yet" in work
    [figure] = empty.get("load_chart").json()["views"][0]["figures"]
    assert figure["traces"][0]["y"][:3] == [20, 160, 0]
    book = openpyxl.load_workbook(io.BytesIO(empty.get("load_workbook").content))
    assert book["Weeks"]["C3"].value == 160
