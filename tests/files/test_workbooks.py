"""Each kind of workbook gives its cells as they show."""

from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path

import pytest

from tests.files.books import KINDS, Error, book, ods_of, read, rows, told
from webapp.tables.schema import all_tables

SAVED = Path(__file__).parent / "saved"
FABRICS = ["product", "group", "picks_per_cm", "efficiency_pct", "seconds_pct"]


def fabrics(kind, *percentages):
    codes = [f"F{number}" for number in range(len(percentages))]
    lines = [[code, "g", 27, *pair] for code, pair in zip(codes, percentages, strict=True)]
    return book(kind, {"products": [["code"], *zip(codes)], "fabrics": [FABRICS, *lines]})


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_a_workbook_as_libreoffice_saves_it(kind):
    """It is synthetic, and has formulas, a comment, a merged cell and many number formats."""
    preview = read((f"plant.{kind}", (SAVED / f"libreoffice.{kind}").read_bytes()))
    assert told(preview.faults) == [
        f"plant.{kind}, sheet customers, row 2, column weight: The cell holds the error #DIV/0!."
    ]
    found = preview.snapshot(all_tables().values()).tables
    assert [(row["code"], row["name"], row["unit"], row["price"]) for row in found["products"]] == [
        ("2106", "Algodão cru", "m", 7),
        ("00120", None, "m", None),
        ("PO-0012", None, None, Decimal("1234.5")),
        ("12345", None, None, None),
    ]
    [fabric], [order] = found["fabrics"], found["orders"]
    assert (fabric["efficiency_pct"], fabric["seconds_pct"]) == (Decimal("85.5"), 7)
    assert (order["quantity"], order["for_stock"]) == (Decimal("1.125"), "yes")
    assert order["due"] == datetime(2027, 3, 6, tzinfo=UTC)
    assert order["cutoff"] == datetime(2027, 3, 6, 14, 30, tzinfo=UTC)
    assert [(row["start"], row["end"]) for row in found["shifts"]] == [(960, 1440), (0, 1440)]
    assert found["changeovers"][0]["hours"] == Decimal("1.5")


@pytest.mark.parametrize("kind", KINDS)
def test_a_code_stored_as_a_number_and_one_with_leading_zeros(kind):
    found = rows(
        "products", book(kind, {"products": [["code"], [2106.0], ["00120"], [(7, "000")]]})
    )
    assert [row["code"] for row in found] == ["2106", "00120", "007"]


@pytest.mark.parametrize("kind", KINDS)
def test_percentages(kind):
    found = rows("fabrics", fabrics(kind, [(0.85, "0%"), (0.005, "0.0%")], [90, "2%"]))
    expected = [(85, Decimal("0.5")), (90, 2)]
    assert [(row["efficiency_pct"], row["seconds_pct"]) for row in found] == expected


@pytest.mark.parametrize("kind", KINDS)
def test_a_share_that_has_lost_its_percent_format_never_passes_unseen(kind):
    [fault] = told(read(fabrics(kind, [0.85, 5])).faults)
    assert fault.endswith("“0.85” is too small: the least is 1. For 85%, write 85.")
    [fault] = told(read(fabrics(kind, [85, (0.04, "0%")], [85, 0.05])).faults)
    assert "row 3, column seconds_pct: “0.05” has no percent sign" in fault
    [note] = told(read(fabrics(kind, [85, 0.04], [85, 0])).notes)
    assert "row 2, column seconds_pct: “0.04” is read as 0.04%" in note


@pytest.mark.parametrize("kind", KINDS)
def test_an_error_cell_is_named(kind):
    [fault] = told(read(book(kind, {"products": [["code", "price"], ["A", Error()]]})).faults)
    assert fault.endswith("sheet products, row 2, column price: The cell holds the error #N/A.")


@pytest.mark.parametrize("kind", KINDS)
def test_a_code_that_the_spreadsheet_has_turned_into_something_else(kind):
    lines = [["code"], [date(2027, 1, 2)], [1.2345678901234567e17], ["1.23457E+11"]]
    faults = told(read(book(kind, {"products": lines})).faults)
    assert ["The spreadsheet has turned this into" in fault for fault in faults] == [True] * 3


@pytest.mark.parametrize("kind", KINDS)
def test_a_workbook_is_known_by_its_content_and_an_unnamed_sheet_by_its_file(kind):
    _name, content = book(kind, {"Planilha1": [["code"], ["A"]], "Planilha2": []})
    assert [row["code"] for row in rows("products", ("Produtos.xls", content))] == ["A"]


def test_dates_that_excel_may_have_swapped_are_pointed_out():
    lines = [["code", "hours", "due"], ["J1", 1, date(2027, 4, 3)], ["J2", 1, "25/03/2027"]]
    assert "swapped" in told(read(book("xlsx", {"jobs": lines})).notes)[0]
    lines.append(["J3", 1, date(2027, 3, 20)])
    assert not any("swapped" in note for note in told(read(book("xlsx", {"jobs": lines})).notes))


def test_an_ods_formula_that_was_never_calculated():
    cells = (
        "<table:table-cell><text:p>code</text:p></table:table-cell>",
        '<table:table-cell table:formula="of:=1+1"/>',
    )
    lines = "".join(f"<table:table-row>{cell}</table:table-row>" for cell in cells)
    content = ods_of(f'<table:table table:name="products">{lines}</table:table>')
    [fault] = told(read(("plant.ods", content)).faults)
    assert "row 2, column code: The formula has no result" in fault
