"""Reports that come by another way than the tablet. A loom weaves 1 m an hour."""

from datetime import timedelta

import pytest

from tests import samples
from tests.files.books import csv_file, read, told
from tests.files.test_pages import last_import, undo
from tests.web.floor import START, publish, replan, report
from tests.web.test_api import Erp
from tests.web.test_board_departments import TWO_STEPS
from tests.web.test_board_pages import TWO_LOOMS
from tests.web.test_knitting_pages import KNIT, plan
from webapp.tables.edits import Edit
from webapp.tables.saving import save
from webapp.tables.schema import all_tables

pytestmark = pytest.mark.usefixtures("compiled", "far_from_today")


def progress(text):
    return [csv_file("progress", text)]


@pytest.fixture
def published(mill):
    """O2 runs from hour 2 to 6, and O1 from 8 to 18."""
    publish(mill, mill.plan())
    return mill


@pytest.mark.parametrize("filled_by", ["re-plan", "tablet"])
def test_an_import_is_undone_after_the_plan_has_filled_its_blanks(published, filled_by):
    published.load(samples.files({"looms": TWO_LOOMS}))
    published.load(progress("machine,work,started\nL1,O2,2027-03-01 02:00\n"))
    if filled_by == "tablet":
        report(published, "L2", "down", hours="2")
    else:
        replan(published, 3)
    assert published.rows("progress")[0]["quantity"] == 4
    undo(published, last_import(published))
    assert published.rows("progress") == []


def test_a_cell_that_an_import_cleared_and_the_plan_filled_gets_its_old_value(published):
    published.load(progress("machine,work,quantity\nL1,O2,3\n"))
    published.load(progress("machine,work,quantity\nL1,O2,\n"))
    replan(published, 3)
    undo(published, last_import(published))
    assert published.rows("progress")[0]["quantity"] == 3


def test_an_operators_count_stays_and_is_all_that_is_listed(published):
    published.load(progress("machine,work,started\nL1,O2,2027-03-01 02:00\n"))
    report(published, "L1", "count", done="2")
    page = undo(published, last_import(published))
    assert ("Made" in page, "To make" in page) == (True, False)
    assert published.rows("progress")[0]["done"] == 2


def set_clock(monkeypatch, hour):
    monkeypatch.setattr("webapp.board.today.real_now", lambda: START + timedelta(hours=hour))


def remarks(mill, text, *others):
    context = mill.preview([*progress(text), *others]).context
    return told(context["faults"]), told(context["notes"])


def test_a_fabric_on_a_loom_is_a_fault_by_every_way(mill):
    wrong = "L1 cannot work on “A”. It takes its department's Orders."
    fault = f"progress.csv, row 2, column work: {wrong}"
    assert remarks(mill, "machine,work\nL1,A\n") == ([fault], [])
    assert told(read(*samples.files(progress="machine,work\nL1,A\n")).faults) == [fault]
    form = mill.post("new_row", "progress", machine="L1", work="A").context["form"]
    assert form.errors == {"work": [wrong]}
    refusal = Erp(mill).post("tables/progress", rows=[{"machine": "L1", "work": "A"}]).json()
    assert refusal["faults"] == [{"text": wrong, "row": 1, "column": "work"}]


@pytest.mark.parametrize(
    ("machine", "work", "is_wrong"),
    [
        ("L1", "O1", False),
        ("M1", "P", False),
        ("M1", "O1", True),
        ("M1", "A", True),
        ("L1", "K1", True),
    ],
)
def test_another_departments_work_is_a_fault(machine, work, is_wrong):
    files = samples.files(
        KNIT | samples.TINY,
        products="code\nA\nB\nP\n<b>Q\n",
        orders=samples.TINY["orders"] + "K1,P,5,2027-03-09,\n",
        progress=f"machine,work\n{machine},{work}\n",
    )
    assert [fault.column for fault in read(*files).faults] == ["work"] * is_wrong


def test_a_stored_slip_does_not_stop_its_table_from_being_imported_again(mill):
    table = all_tables()["progress"]
    save(mill.plant, [Edit(table, None, table.defaults() | {"machine": "L1", "work": "A"})], None)
    assert remarks(mill, "machine,work\nL1,A\nL1,O1\n") == ([], [])


@pytest.mark.parametrize("column", ["started", "finished"])
def test_a_time_to_come_is_a_fault_where_the_tablet_refuses_it(published, monkeypatch, column):
    set_clock(monkeypatch, 5)
    assert remarks(published, f"machine,work,{column}\nL1,O2,2027-03-01 05:10\n") == ([], [])
    assert remarks(published, f"machine,work,{column}\nL1,O2,2027-03-01 05:11\n") == (
        [f"progress.csv, row 2, column {column}: 1 Mar 2027, 05:11 has not come yet."],
        [],
    )


def test_so_it_is_once_the_same_import_makes_plans_start_from_now(mill):
    text = "machine,work,started\nL1,O2,2027-03-01 05:00\n"
    assert remarks(mill, text) == ([], [])
    [fault], _notes = remarks(mill, text, csv_file("settings", "setting,value\nstart,\n"))
    assert fault.endswith("has not come yet.")


def test_a_plant_with_its_own_clock_is_only_told_of_a_leap(published):
    assert remarks(published, "machine,work,started\nL1,O2,2027-03-20 05:00\n") == ([], [])
    faults, [note] = remarks(published, "machine,work,started\nL1,O2,2028-03-01 05:00\n")
    assert not faults
    assert "column started: 1 Mar 2028, 05:00 lies in the plant's future" in note


def test_with_a_past_start_and_no_plan_a_time_to_come_is_a_note(mill, monkeypatch):
    set_clock(monkeypatch, 5)
    faults, [note] = remarks(mill, "machine,work,started\nL1,O2,2027-03-01 09:00\n")
    assert not faults
    assert "lies in the plant's future" in note


@pytest.mark.parametrize(
    ("done", "quantity", "said"),
    [
        (30, "", ""),
        (31, "", "31 is far more than the 10 of “O1”."),
        (31, 31, "31 is far more than the 10 of “O1”."),
        (7, 2, "7 is far more than this run's 2."),
    ],
)
def test_a_count_far_too_high_is_a_note(mill, done, quantity, said):
    notes = [f"progress.csv, row 2, column done: {said}"] if said else []
    assert remarks(mill, f"machine,work,done,quantity\nL1,O1,{done},{quantity}\n") == ([], notes)


def test_a_count_is_held_against_the_published_run(empty):
    empty.load(samples.files(KNIT))
    publish(empty, plan(empty))
    _faults, [note] = remarks(empty, "machine,work,done\nM1,P,500\n")
    assert note.endswith("500 is far more than this run's 11.")


def test_a_typed_count_is_saved_with_its_note(mill):
    saved = mill.post("new_row", "progress", machine="L1", work="O1", done="500")
    assert "500 is far more than the 10 of" in saved.headers["HX-Trigger"]
    assert mill.rows("progress")[0]["done"] == 500


def test_a_vessel_takes_lots():
    def faults(work):
        return read(
            *samples.files(TWO_STEPS, products="code\nA\n", progress=f"machine,work\nV1,{work}\n")
        ).faults

    assert (len(faults("B1")), len(faults("A"))) == (0, 1)
