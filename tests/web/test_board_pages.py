"""One loom, or two, that weave a metre an hour; a style change takes 2 hours."""

import io
import re

import pytest
from pypdf import PdfReader

from tests import samples
from tests.web.floor import edit, last_run, publish, replan, report, runs_of
from tests.web.plants import Mill, grid_fields, text_of

pytestmark = pytest.mark.usefixtures("compiled", "far_from_today")
TWO_LOOMS = "code,group,picks_per_min\nL1,w,100\nL2,w,100\n"


def test_edits_make_a_draft_and_leave_the_run_alone(mill, sign_in):
    run = mill.plan()
    page = edit(mill, 0, action="move", bar=2, start="2027-03-01 00:00")
    assert "Moved O1 to L1, 1 Mar 2027, 02:00. Cost: up by 44, to 50." in page
    assert "Now late: O2. Now on time: O1." in page
    assert "Not done: owner has changed the draft" in edit(mill, 0, action="pin", bar=1, pin="time")
    assert "Not possible. There is no machine L9." in edit(
        mill, 1, action="move", bar=1, machine="L9", start="2027-03-01"
    )
    assert "Start: “soon” is not a date" in edit(mill, 1, action="move", bar=1, start="soon")
    assert "Undone. Cost: down by 44, to 6." in edit(mill, 1, go_to=0)
    assert "Redone. Cost: up by 44" in edit(mill, 2, go_to=1)
    assert "Split 3 of O1 off to L1. Cost: unchanged" in edit(
        mill, 3, action="split", bar=2, quantity="3"
    )
    assert "Merged runs of O1" in edit(mill, 4, action="merge", bar=2, other=3)
    assert mill.get("draft", 1, version=5).status_code == 204

    mill.post("finish_draft", 1, action="save")
    assert runs_of(last_run(mill)) == [("L1", "O1", 10, 2, 12), ("L1", "O2", 4, 14, 18)]
    assert "This plan costs 50" in text_of(mill.get("run", 2))
    assert "Other place in the queue: 1" in text_of(mill.get("run_changes", 2))
    assert mill.get("download_plan", 2, "xlsx").status_code == 200
    assert runs_of(mill.plant.runs.get(pk=run.pk)) == [
        ("L1", "O2", 4, 2, 6),
        ("L1", "O1", 10, 8, 18),
    ]


def test_with_everything_pinned_the_run_ends_without_a_search(mill):
    mill.plan()
    edit(mill, 0, action="move", bar=2, start="2027-03-01 00:00")
    for version, bar in enumerate((1, 2), start=1):
        edit(mill, version, action="pin", bar=bar, pin="time")
    mill.post("finish_draft", 1, action="optimise", time_limit=600)
    assert last_run(mill).objective == 50


def test_a_pin_leaves_a_bar_where_it_was_dropped(mill):
    mill.plan()
    edit(mill, 0, action="move", bar=2, machine="L1", start="2027-03-02 12:00")
    for version, pin in enumerate(("machine", "time", ""), start=1):
        assert "Cost: unchanged" in edit(mill, version, action="pin", bar=2, pin=pin)


def test_why_an_order_is_late_and_what_a_rescue_costs(mill):
    mill.plan()
    page = text_of(mill.get("why_late", 1, order="O1", rescue=1))
    assert "O1 arrives 1 Mar 2027, 18:00, 6 h after it is due." in page
    assert (
        "Alone it would be on time, and arrive 1 Mar 2027, 12:00. On L1 it waits 6 h for O2."
        in page
    )
    assert "on time. Cost: up by 44, to 50. Now late: O2." in page
    mill.client.post(mill.url("why_late", 1) + "?order=O1&rescue=1", {"version": 0})
    assert "Rescued O1" in text_of(mill.get("draft", 1))
    assert "1 of 2 orders is late as planned" in text_of(mill.get("deliveries", 1))
    assert "Late by 6 h" in text_of(mill.get("today"))


def test_14_of_34_metres_and_two_replans_leave_20(empty):
    orders = "code,product,quantity,due,max_looms\nO1,A,34,2027-03-02,1\n"
    empty.load(samples.files(orders=orders, looms=TWO_LOOMS.replace("L2,w,100", "L2,w,50")))
    publish(empty, empty.plan())
    assert "O1 is started" in report(empty, "L1", "start 1")
    assert "14 of 34 m made" in report(empty, "L1", "count", done="14")
    assert not empty.plant.runs.get().is_out_of_date()
    # Now the other loom would be far quicker, but the run is under way.
    empty.edit("looms", "L2", picks_per_min="1000")
    for hour in (16, 17):
        run = replan(empty, hour, steadiness="free")
        assert runs_of(run) == [("L1", "O1", 20, hour, hour + 20)]
        assert run.report.tables["setups"] == []
        publish(empty, run)
    assert [row[:3] for row in runs_of(empty.plan())] == [("L1", "O1", 20)]

    assert "O1 is finished" in report(empty, "L1", "finish", done="24", at="2027-03-02 03:00")
    assert [row[1:3] for row in runs_of(replan(empty, 27))] == [("O1", 10)]
    empty.post("delete_rows", "orders", all="")
    assert empty.rows("progress") == []


@pytest.mark.parametrize(
    ("steadiness", "frozen", "looms"),
    [
        ("fixed", 0, "L1"),
        ("firm", 0, "L1"),
        ("light", 0, "L2"),
        ("free", 0, "L2"),
        ("free", 40, "L1"),
    ],
)
def test_after_a_breakdown_work_moves_only_if_it_pays_enough(empty, steadiness, frozen, looms):
    """Waiting for the repair makes it 20 hours late."""
    orders = (
        "code,product,quantity,due,late_cost_per_day,max_looms\nO1,A,10,2027-03-01 22:00,24,1\n"
    )
    empty.load(samples.files(orders=orders, looms=TWO_LOOMS.replace("L2,w,100", "L2,w,50")))
    publish(empty, empty.plan())
    assert "down until 2 Mar 2027, 06:00" in report(empty, "L1", "down", hours="30", reason="Reed")
    assert "Late by 20 h" in text_of(empty.get("today"))
    assert "Downtime of L1 from 1 Mar 2027, 00:00: Reed 30 h" in text_of(
        empty.get("why_late", 1, order="O1", now=1)
    )
    assert [row[0] for row in runs_of(replan(empty, 0, steadiness, frozen))] == [looms]


def test_imported_progress_takes_its_quantities_from_the_published_plan(mill):
    publish(mill, mill.plan())
    rows = "machine,work,started,finished\nL1,O2,2027-03-01 02:00,2027-03-01 07:00\n"
    rows += "L1,O1,2027-03-01 09:00,\n"
    mill.load([("progress.csv", rows.encode())])
    bars = mill.get("actual_chart", "weave").json()["rows"][0]["bars"]
    assert [(bar[0][11:16], bar[1][11:16]) for bar in bars if bar[2] == 4] == [
        ("02:00", "07:00"),
        ("09:00", "09:00"),
    ]
    run = replan(mill, 9)
    assert runs_of(run) == [("L1", "O1", 10, 9, 19)]
    assert [row["quantity"] for row in mill.rows("progress")] == [4, 10]
    assert "Nothing moves" in text_of(publish(mill, run))
    typo = mill.preview([("progress.csv", b"machine,work\nL1,O7\n")])
    assert "There is no “O7”" in text_of(typo)


def test_the_tablet_refuses_slips_and_takes_reports_back(mill):
    assert "No plan is published yet" in text_of(mill.get("tablet", "weave"))
    publish(mill, mill.plan())
    assert "nothing of “O9” waiting" in report(mill, "L1", "start", work="O9")
    report(mill, "L1", "start", work="O1")
    assert "Finish O1 first" in report(mill, "L1", "start 1")
    assert "“ten” is not a number" in report(mill, "L1", "count", done="ten")
    assert "cannot be finished before" in report(mill, "L1", "finish", at="2027-02-01 00:00")
    report(mill, "L1", "finish")
    assert [(row["work"], row["done"]) for row in mill.rows("progress")] == [("O1", 10)]
    assert "Running O1" in report(mill, "L1", "take_back")
    report(mill, "L1", "take_back")
    report(mill, "L1", "down", hours="2")
    report(mill, "L1", "up")
    assert (mill.rows("progress"), mill.rows("downtime")) == ([], [])


@pytest.mark.parametrize(("typed", "made"), [("", 3), ("5", 5)])
def test_a_finish_that_is_taken_back_leaves_the_last_count(mill, typed, made):
    publish(mill, mill.plan())
    report(mill, "L1", "start", work="O1")
    report(mill, "L1", "count", done="3")
    report(mill, "L1", "finish", done=typed)
    assert f"{made} of 10 m made" in report(mill, "L1", "take_back")
    assert runs_of(replan(mill, 20))[0][1:3] == ("O1", 10 - made)


def test_a_start_that_is_taken_back_leaves_the_loom_its_fabric(mill):
    mill.edit("looms", "L1", mounted_product="A")
    publish(mill, mill.plan())
    report(mill, "L1", "start", work="O2")
    assert mill.rows("looms")[0]["mounted_product"] == "B"
    report(mill, "L1", "take_back")
    assert mill.rows("looms")[0]["mounted_product"] == "A"


def test_the_overview_names_orders_that_came_after_the_plan(mill):
    publish(mill, mill.plan())
    assert "In no plan" not in text_of(mill.get("today"))
    mill.load([("orders.csv", b"code,product,quantity,due\nRush,B,9,2027-03-01 12:00\n")])
    assert "In no plan yet, and so not counted here: Rush." in text_of(mill.get("today"))


def test_a_run_under_way_is_printed_as_large_as_the_tablet_counts_it(mill):
    publish(mill, mill.plan())
    report(mill, "L1", "start", work="O1")
    report(mill, "L1", "count", done="3")
    publish(mill, replan(mill, 11))
    content = mill.get("printout", "weave", sheet="machines").content
    assert "18:00 10 m 7 m" in " ".join(
        PdfReader(io.BytesIO(content)).pages[0].extract_text().split()
    )


def test_the_printed_sheets(empty):
    shifts = "calendar,weekday,start,end\ntwo,mon,00:00,10:00\ntwo,mon,10:00,24:00\n"
    products = "code,name,price\nA,<b>Şifon</b> & co,10\nB,,20\n"
    looms = "code,group,picks_per_min,calendar\nL1,w,100,two\n"
    empty.load(samples.files(shifts=shifts, products=products, looms=looms))
    publish(empty, empty.plan())

    def pages(sheet):
        content = empty.get("printout", "weave", sheet=sheet, day="2027-03-01").content
        return [
            " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages
        ]

    first, second = pages("shifts")
    assert "L1 O2 B 2 h from 00:00 02:00 06:00 4 m 4 m" in first
    assert re.search(r"O1 A <b>Şifon</b> & co 2 h from 06:00 08:00 .*18:00 10 m 2 m", first)
    assert "10:00 – 00:00" in second
    assert "18:00 10 m 8 m" in second
    assert len(pages("machines")) == 1
    assert "08:00 L1 Style change B A 2.00 O1" in pages("setups")[0]


def test_a_date_is_promised_and_booked(empty):
    orders = "code,product,quantity,due,late_cost_per_day\nO1,A,70,2027-03-04 12:00,24\n"
    settings = samples.TINY["settings"] + "frozen_hours,0\n"
    empty.load(samples.files(orders=orders, settings=settings))
    publish(empty, empty.plan())
    # O1 ends at hour 72 and is due at 84. After it the new one ends at 80; before it, at 8.
    page = text_of(empty.get("promise", product="B", quantity="6"))
    assert "4 Mar 2027 delays no other order It would arrive 4 Mar 2027, 08:00" in page
    assert "1 Mar 2027 makes no other order late It would arrive 1 Mar 2027, 08:00" in page
    asked = {"product": "B", "quantity": "20", "wish": "2027-03-01"}
    page = empty.get("promise", **asked)
    assert "as wished, at a price It would arrive 1 Mar 2027, 22:00" in text_of(page)
    assert "Cost: up by 10, to 10. Now late: O1." in text_of(page)
    due = grid_fields(page)[0]["due"][-1]
    assert "Not booked" in text_of(empty.post("promise", **asked, kind="quiet", due=due))
    assert "N0001 is booked for 1 Mar 2027" in text_of(
        empty.post("promise", **asked, kind="wished", due=due)
    )
    run = empty.plant.publications.latest("pk").run
    assert runs_of(run) == [("L1", "N0001", 20, 2, 22), ("L1", "O1", 70, 24, 94)]
    assert not run.is_out_of_date()
    assert "There is no “Z”" in text_of(empty.get("promise", product="Z", quantity="1"))


def test_a_scenario_is_copied_planned_and_compared(mill, sign_in):
    first, before = mill.plan(), mill.snapshot()
    mill.post("scenarios", name="Quicker")
    copy = Mill.__new__(Mill)
    copy.client, copy.plant = mill.client, type(mill.plant).objects.get(name="Quicker")
    assert copy.snapshot().tables == before.tables
    copy.edit("looms", "L1", picks_per_min="200")
    second = copy.plan()
    page = text_of(mill.get("compare", a=first.pk, b=second.pk))
    assert "Cost: 6 in A, and 0 in B." in page
    assert "Looms 1 L1 Speed (picks/min): 100 → 200" in page
    assert re.search(r"O1 1 Mar 2027, 12:00 1 Mar 2027, 18:00 1 Mar 2027, \S+ -0.\d+ 0.25", page)
    assert mill.snapshot() == before
    assert Mill(sign_in("other")).get("compare", a=first.pk, b=second.pk).status_code == 404
