"""What the floor's reports do to plans, drafts and other departments. A loom weaves 1 m an hour."""

import io
from datetime import timedelta

import pytest
from django.db.models import QuerySet
from pypdf import PdfReader

from tests import samples
from tests.web.floor import START, edit, hours, publish, replan, report, runs_of
from tests.web.plants import text_of
from tests.web.test_api import Erp
from tests.web.test_board_departments import TWO_STEPS, steps_of
from tests.web.test_board_pages import TWO_LOOMS
from tests.web.test_dyeing_pages import DYE_HOUSE, cut
from tests.web.test_knitting_pages import KNIT, plan
from webapp.board.plans import plan_of
from webapp.plants.models import Plant
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

pytestmark = pytest.mark.usefixtures("compiled", "far_from_today")
HOUR = timedelta(hours=1)
ONE_ORDER = "code,product,quantity,due,max_looms\nO1,A,10,2027-03-01 13:00,1\n"


@pytest.fixture
def set_clock(monkeypatch):
    def to(hour):
        monkeypatch.setattr("webapp.board.today.real_now", lambda: START + timedelta(hours=hour))

    return to


@pytest.fixture
def two_looms(empty):
    """O1 is published on L1, from hour 2 to 12."""
    empty.load(samples.files(orders=ONE_ORDER, looms=TWO_LOOMS.replace("L2,w,100", "L2,w,50")))
    publish(empty, empty.plan())
    return empty


@pytest.fixture
def dyed(empty):
    """O1 is woven by hour 10, and dyed as L0001 by hour 14."""
    orders = "code,product,quantity,due,shade\nO1,A,10,2027-03-03,navy\n"
    empty.load(samples.files(**DYE_HOUSE | {"orders": orders}))
    publish(empty, empty.plan())
    cut(empty, loom_plan=1)
    publish(empty, empty.plan_dyeing())
    return empty


def test_work_started_elsewhere_is_not_offered_twice(two_looms):
    report(two_looms, "L2", "start", work="O1")
    assert "no longer waiting here" in report(two_looms, "L1", "start 1")


def test_started_work_cannot_be_dragged_away_and_an_older_draft_is_warned_of(two_looms):
    move = {"action": "move", "bar": 1, "machine": "L2", "start": "2027-03-01"}
    edit(two_looms, 0, **move)
    assert "draft has changed" in text_of(two_looms.post("finish_draft", 1, version=0))
    two_looms.post("finish_draft", 1, version=1)
    edit(two_looms, 1, go_to=0)
    report(two_looms, "L1", "start 1")
    assert "The floor has started O1 on L1" in edit(two_looms, 2, **move)
    assert "started this work on other machines: O1" in text_of(two_looms.get("publish", 2))


def test_a_finished_run_with_blanks_counts_for_its_own_metres(empty):
    empty.load(samples.files(orders=ONE_ORDER.replace("13:00,1", "07:00,2"), looms=TWO_LOOMS))
    publish(empty, empty.plan())
    empty.load([("progress.csv", b"machine,work,finished\nL1,O1,2027-03-01 07:00\n")])
    assert "O1 5 m" in text_of(empty.get("tablet", "weave", machine="L2"))
    pdf = PdfReader(io.BytesIO(empty.get("printout", "weave").content))
    assert ["L1" in (text := pdf.pages[0].extract_text()), "L2" in text] == [False, True]
    empty.post("scenarios", name="Copy")
    empty.plant = type(empty.plant).objects.get(name="Copy")
    assert sum(row[2] for row in runs_of(empty.plan())) == 5


def test_a_loom_with_reports_cannot_be_deleted(two_looms):
    report(two_looms, "L1", "start 1")
    assert "in use under Progress" in text_of(two_looms.post("delete_rows", "looms", all=""))


def test_the_published_plan_follows_new_codes(two_looms):
    edit(two_looms, 0, action="pin", bar=1, pin="machine")
    two_looms.edit("looms", "L1", code="First")
    two_looms.edit("orders", "O1", code="Rush")
    assert "Rush is started" in report(two_looms, "First", "start 1")
    assert "Rush · First Pinned" in text_of(two_looms.get("draft_bar", 1, bar=1))
    run = replan(two_looms, 2)
    assert runs_of(run) == [("First", "Rush", 10, 2, 12)]
    assert "Nothing moves" in text_of(two_looms.get("run_changes", run.number))


def test_a_run_that_nobody_counts_keeps_its_pace(two_looms, set_clock):
    set_clock(3)
    assert "1 run should have started" in text_of(two_looms.get("today"))
    report(two_looms, "L1", "start 1", at_time="02:00")
    set_clock(6)
    assert "0 late" in text_of(two_looms.get("today"))
    assert runs_of(replan(two_looms, 6)) == [("L1", "O1", 6, 6, 12)]
    assert two_looms.rows("progress")[0]["done"] is None


def test_times_and_counts_that_cannot_be_are_refused(two_looms, set_clock):
    set_clock(5)
    assert "has not come yet" in report(two_looms, "L1", "start 1", at="2028-03-01 02:00")
    report(two_looms, "L1", "start 1")
    assert "far more than this run's 10" in report(two_looms, "L1", "count", done="1000")
    early = {"now": "2027-03-01 04:00", "steadiness": "firm", "time_limit": 3}
    assert "reported up to 1 Mar 2027, 05:00" in text_of(
        two_looms.post("current_plan", "weave", **early)
    )
    for _twice in range(2):
        report(two_looms, "L2", "down", hours="2", at="2027-03-02 08:00")
    assert len(two_looms.rows("downtime")) == 1


def test_a_stopped_loom_holds_up_the_dye_house(dyed):
    report(dyed, "L1", "down", hours="120")
    assert "1 late" in text_of(dyed.get("today"))
    assert steps_of(replan(dyed, 0, planner="dye")) == [("V1", 130, 134)]
    assert steps_of(dyed.plan_dyeing()) == [("V1", 130, 134)]


def test_a_lot_with_a_report_is_not_cut_anew(dyed):
    report(dyed, "V1", "start 1", "dye")
    cut(dyed, loom_plan=1, again="yes")
    assert [row["code"] for row in dyed.rows("dye_lots")] == ["L0001"]
    assert len(dyed.rows("progress")) == 1


def test_a_loom_and_a_vessel_of_one_code_keep_their_own_reports(dyed):
    dyed.edit("dye_machines", "V1", code="L1")
    report(dyed, "L1", "start 1")
    assert "L0001 is started" in report(dyed, "L1", "start 1", "dye")


def test_a_step_is_taken_off_undone_and_a_lot_is_dyed_again(empty):
    empty.load(samples.files(TWO_STEPS))
    publish(empty, empty.plan_dyeing())

    def step(machine, start, end, ending="finish"):
        report(empty, machine, "start", "dye", work="B1", at=f"2027-03-01 {start:02}:00")
        report(empty, machine, ending, "dye", at=f"2027-03-01 {end:02}:00")
        return steps_of(replan(empty, end, planner="dye"))

    assert step("V1", 0, 1, "abort") == [("V1", 1, 5), ("J1", 5, 8)]
    assert step("V1", 1, 5) == [("J1", 5, 8)]
    assert step("J1", 5, 8) == []
    assert step("V1", 8, 12) == [("J1", 12, 15)]
    assert step("J1", 12, 15) == []


def test_steps_go_on_from_a_run_under_way(empty):
    """M1 first knits its 11 of P. With no step accepted, it then stays on its cylinder."""
    empty.load(samples.files(KNIT))
    publish(empty, plan(empty))
    report(empty, "M1", "start 1", "knit")
    assert "under way come first, and are left out here: M1" in text_of(empty.get("knitting_steps"))
    for mode, cylinders in (("steps", {"A"}), ("automatic", {"A", "B"})):
        runs = plan(empty, mode).report.tables["runs"]
        assert {run["cylinder"] for run in runs} == cylinders
        assert (runs[0]["quantity"], hours(runs[0]["end"])) == (11, 12)


def test_an_order_that_must_leave_within_the_period_sets_a_minimum(empty):
    orders = "code,product,quantity,due,transit_days\nO1,P,15,2027-03-03,5\n"
    empty.load(samples.files(KNIT, orders=orders))
    runs = plan(empty, minimums="orders").report.tables["runs"]
    assert sum(run["quantity"] for run in runs if run["product"] == "P") >= 15


def test_no_request_waits_for_the_plant_while_it_holds_a_plan(two_looms, monkeypatch):
    """Booking and planning lock them the other way round, so both would wait for ever."""
    select, held = QuerySet.select_for_update, []

    def locking(query, **options):
        held.append(
            any(plan_of(run).lock._is_owned() for run in two_looms.plant.runs.with_plan("weave"))
        )
        return select(query, **options)

    monkeypatch.setattr(QuerySet, "select_for_update", locking)
    erp = Erp(two_looms)
    for request in (
        lambda: edit(two_looms, 0, action="pin", bar=1, pin="machine"),
        lambda: two_looms.post("finish_draft", 1, action="save"),
        lambda: publish(two_looms, two_looms.plant.runs.get(number=2)),
        lambda: report(two_looms, "L1", "start 1"),
        lambda: erp.post("progress", machine="L1", action="update", work="O1", done=1),
        lambda: replan(two_looms, 3),
    ):
        held.clear()
        request()
        assert held[0] is False


def test_a_stop_that_is_reported_late_leaves_the_present_one(two_looms, set_clock):
    set_clock(10)
    report(two_looms, "L2", "down", hours="48")
    assert "before it went down" in report(two_looms, "L2", "up", at="2027-03-01 09:00")
    report(two_looms, "L2", "down", hours="1", at="2027-03-01 03:00")
    stops = [(row["start"] - START, row["end"] - START) for row in two_looms.rows("downtime")]
    assert stops == [(10 * HOUR, 58 * HOUR), (3 * HOUR, 4 * HOUR)]


def test_a_start_that_is_taken_back_after_a_replan_waits_again(two_looms):
    report(two_looms, "L1", "start 1")
    publish(two_looms, replan(two_looms, 3))
    report(two_looms, "L1", "take_back")
    assert "O1 is started" in report(two_looms, "L1", "start", work="O1")


def test_a_lot_that_has_left_the_plan_can_be_dyed_again(empty):
    lots = TWO_STEPS["dye_lots"] + "B2,50,\n"
    empty.load(samples.files(TWO_STEPS, dye_lots=lots))
    publish(empty, empty.plan_dyeing("lateness"))
    for machine in ("V1", "J1"):
        report(empty, machine, "start", "dye", work="B1")
        report(empty, machine, "finish", "dye")
    publish(empty, replan(empty, 7, planner="dye"))
    assert "nothing of “B1”" in report(empty, "V2", "start", "dye", work="B1")
    assert "B1 is started" in report(empty, "V1", "start", "dye", work="B1")


def test_a_step_that_is_taken_off_goes_into_the_first_gap(empty):
    """V1 has nothing else to do until B2 comes, at hour 20."""
    lots = "code,kg,release,due\nB1,50,,2027-03-01 08:00\nB2,50,2027-03-01 20:00,\n"
    empty.load(samples.files(TWO_STEPS, dye_lots=lots))
    publish(empty, empty.plan_dyeing("lateness"))
    report(empty, "V1", "start", "dye", work="B1")
    assert "B1 was taken off" in report(empty, "V1", "abort", "dye", at="2027-03-01 01:00")
    assert "Finished 0 of" in text_of(empty.get("current_plan", "dye"))
    steps = steps_of(replan(empty, 1, "fixed", planner="dye"))
    assert sorted(steps) == [("J1", 5, 8), ("J1", 24, 27), ("V1", 1, 5), ("V1", 20, 24)]


def test_work_that_only_slides_into_the_frozen_window_is_free(mill):
    """O1 was to start at hour 8. With O2 gone, a rush order can go before it."""
    publish(mill, mill.plan())
    rush = b"code,product,quantity,due,late_cost_per_day\nO1,A,10,2027-03-09,1\n"
    rush += b"R,A,2,2027-03-01 04:00,999\n"
    mill.load([("orders.csv", rush)])
    mill.post("delete_rows", "orders", row=mill.row_id("orders", "O2"))
    assert runs_of(replan(mill, 0, "free", frozen=4))[0][1:] == ("R", 2, 2, 4)


def test_a_dye_plan_follows_an_orders_new_code(dyed):
    dyed.edit("orders", "O1", code="New")
    assert "New Safe" in text_of(dyed.get("deliveries", 2))


def test_a_scenario_waits_for_the_same_cloth(dyed):
    report(dyed, "L1", "down", hours="120")
    dyed.post("scenarios", name="Copy")
    [lot] = Stored(Plant.objects.get(name="Copy")).rows(all_tables()["dye_lots"]).values()
    assert lot["release"] == START + 130 * HOUR


def test_a_deleted_order_is_not_printed(mill):
    publish(mill, mill.plan())
    mill.post("delete_rows", "orders", row=mill.row_id("orders", "O2"))
    content = mill.get("printout", "weave", sheet="machines").content
    text = " ".join(PdfReader(io.BytesIO(content)).pages[0].extract_text().split())
    assert ("O1" in text, "O2" in text) == (True, False)
    assert "data has changed since" in text
