import pytest

from tests import samples
from tests.web.plants import grid_fields, text_of
from tests.web.test_reading import faults, rows


def hours(found):
    return {(row["from_product"], row["to_product"]): row["hours"] for row in found}


@pytest.mark.parametrize(
    "text",
    [
        "from_product,A,B\nA,,1.5\nB,4,\n",
        ",A,B\nA,0,1.5\nB,4,0\n",
        "to_product,A,B\nA,-,4\nB,1.5,-\n",
        "Our changeovers\n\n;from \\ to;B;A;Total\n;A;1,5;;1,5\n;B;;4;4\n;Total;1,5;4;5,5\n",
        "hours,A,B\nA,,1.5\nB,4,\n",
        "Made by,someone\nto_product,from_product,hours\nB,A,1.5\nA,B,4\n",
    ],
)
def test_a_grid_gives_the_rows_of_the_list(text):
    found = rows("changeovers", samples.files(changeovers=text))
    assert hours(found) == {("A", "B"): 1.5, ("B", "A"): 4}


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (",A,B\nA,,soon\n", "row 2, column B: “soon” is not a number."),
        (",A,Z\nA,,1\n", "row 2, column Z: There is no “Z” under Products."),
        (",B,B\nA,1,2\n", "row 1, column B: This column stands twice."),
        (",A,B\nA,,1\nA,,2\n", "row 3, column B: “A” stands twice."),
        (",A,B\nA,,1,7\n", "row 2: “7” stands in a column with no heading."),
        ("from_product,too,hours\nA,B,1\n", "row 1, column to_product: This column is missing."),
    ],
)
def test_a_fault_in_a_grid_names_its_cell(text, fault):
    assert f"changeovers.csv, {fault}" in faults(samples.files(changeovers=text))


def test_a_grid_is_edited_exported_and_imported_again(mill):
    fields, names = grid_fields(mill.get("grid", "changeovers"))
    typed = {names["A · B, Time"]: "1.5", names["B · A, Time"]: "4"}
    refused = mill.post("grid", "changeovers", **{**fields, **typed, names["A · A, Time"]: "1"})
    assert "A · A, Time: The same product again" in text_of(refused)
    assert mill.rows("changeovers") == []
    mill.post("grid", "changeovers", **{**grid_fields(refused)[0], names["A · A, Time"]: ""})
    assert hours(mill.rows("changeovers")) == {("A", "B"): 1.5, ("B", "A"): 4}

    workbook = mill.get("export_grid", "changeovers").content
    mill.load([("changeovers.csv", b",A,B\nA,,\n")])
    assert hours(mill.rows("changeovers")) == {("B", "A"): 4}
    mill.load([("grid.xlsx", workbook)])
    assert hours(mill.rows("changeovers")) == {("A", "B"): 1.5, ("B", "A"): 4}


def test_a_cell_of_a_product_deleted_meanwhile_is_refused(mill):
    mill.load([("products.csv", b"code\nC\n")])
    fields, names = grid_fields(mill.get("grid", "changeovers"))
    mill.post("delete_rows", "products", row=mill.row_id("products", "C"))
    page = mill.post("grid", "changeovers", **{**fields, names["A · C, Time"]: "1"})
    assert "There is no “C” under Products" in text_of(page)
