"""A replacing import also deletes the floor's reports of the orders that it deletes."""

import pytest

from tests.files.books import csv_file
from tests.files.test_pages import ORDERS
from tests.web.plants import text_of
from tests.web.test_api import Erp

WITHOUT_O1 = csv_file("orders", ORDERS + "O2,B,4,2027-03-01 13:00\n")
NOTE = "1 row under Progress is deleted too, with what it names."


@pytest.fixture
def reported(mill):
    mill.load([csv_file("progress", "machine,work,done\nL1,O1,7\nL1,O2,1\n")])
    return mill


def test_the_preview_shows_them(reported):
    page = reported.preview([WITHOUT_O1], mode="replace")
    assert [(str(t.label), t.deleted) for t in page.context["tallies"]] == [
        ("Orders", 1),
        ("Progress", 1),
    ]
    assert "Deleted L1 · O1 · 1" in text_of(page)
    assert NOTE in text_of(page)
    reported.confirm(page)
    assert [row["work"] for row in reported.rows("progress")] == ["O2"]


def test_one_that_the_files_delete_counts_once(reported):
    progress = csv_file("progress", "machine,work,done\nL1,O2,1\n")
    page = reported.preview([WITHOUT_O1, progress], mode="replace")
    assert [tally.deleted for tally in page.context["tallies"]] == [1, 1]


def test_one_that_came_after_the_preview_is_not_deleted_unseen(mill):
    page = mill.preview([WITHOUT_O1], mode="replace")
    mill.post("new_row", "progress", machine="L1", work="O1", done="7")
    assert "Nothing was imported" in text_of(mill.confirm(page))
    assert len(mill.rows("progress")) == 1


def test_the_api_tells_of_them(reported):
    rows = [{"code": "O2", "product": "B", "quantity": 4, "due": "2027-03-01T13:00"}]
    answer = Erp(reported).post("tables/orders", rows=rows, replace=True, dry_run=True).json()
    assert (answer["deleted"], [note["text"] for note in answer["notes"]]) == (1, [NOTE])
