"""Files that only change stored rows, and so need not have every column."""

import pytest

from tests import samples
from tests.files.books import csv_file, told
from tests.files.test_pages import orders
from tests.web.plants import text_of
from tests.web.test_api import Erp


def test_the_key_and_what_changes_are_enough(mill):
    mill.load([csv_file("orders", "code,quantity\no2,400\n")])
    assert orders(mill, "product", "quantity") == [("O1", "A", 10), ("O2", "B", 400)]
    saved = Erp(mill).post("tables/orders", rows=[{"code": "O1", "product": "B"}])
    assert saved.json() == {"added": 0, "changed": 1, "deleted": 0, "notes": []}


def test_a_new_row_needs_every_required_column_and_the_mapping_opens(mill):
    page = mill.preview([csv_file("orders", "code,quantity\nO2,400\nO7,5\n")])
    assert told(page.context["faults"]) == [
        f"orders.csv, row 1, column {name}: "
        "This column is missing. “O7” in row 3 is new, and needs it."
        for name in ("product", "due")
    ]
    assert page.context["has_questions"]
    assert "Still needed: Product, Due" in text_of(page)


def test_a_fault_in_an_update_does_not_ask_for_other_columns(mill):
    page = mill.preview([csv_file("orders", "code,quantity\nO2,x\n,5\n")])
    assert [(f.place.row, f.column) for f in page.context["faults"]] == [
        (2, "quantity"),
        (3, "code"),
    ]
    assert "Still needed" not in text_of(page)


def test_an_unknown_heading_in_an_update_still_opens_the_mapping(mill):
    page = mill.preview([csv_file("orders", "code,Saldo\nO2,400\n")])
    assert (page.context["faults"], page.context["has_questions"]) == ([], True)


@pytest.mark.parametrize("text", ["code,quantity\n", "product,quantity,due\nA,1,2027-03-09\n"])
def test_a_file_that_names_no_row_replaces_nothing(mill, text):
    page = mill.preview([csv_file("orders", text)], mode="replace")
    assert "This column is missing." in text_of(page)


def test_a_grid_may_hold_one_figure_of_stored_rows(empty):
    stored = {
        "periods": "code,position\nJan,1\nFeb,2\n",
        "work_centres": "code\nW\n",
        "centre_hours": "centre,period,regular_hours\nW,Jan,100\n",
    }
    empty.load(samples.files(stored))
    empty.load([csv_file("centre_hours", "centre,figure,Jan\nW,overtime_hours,8\n")])
    [hours] = empty.rows("centre_hours")
    assert (hours["regular_hours"], hours["overtime_hours"]) == (100, 8)
    page = empty.preview([csv_file("centre_hours", "centre,figure,Feb\nW,overtime_hours,8\n")])
    assert [fault.column for fault in page.context["faults"]] == ["regular_hours"]
