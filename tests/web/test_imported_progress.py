"""Reports that come by another way than the tablet. A loom weaves 1 m an hour."""

import pytest

from tests import samples
from tests.files.books import csv_file
from tests.files.test_pages import last_import, undo
from tests.web.floor import publish, replan, report
from tests.web.test_board_pages import TWO_LOOMS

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
