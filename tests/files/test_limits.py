"""What is too large, or no table, is refused by name."""

import io
import zipfile

import pytest

from tests.files.books import book, csv_file, ods_of, read, told, zipped
from webapp.tables.reading import limits

CELL = '<table:table-cell table:number-columns-repeated="{}"><text:p>x</text:p></table:table-cell>'
ROW = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'
TOO_LARGE, TOO_MANY = "A table may have 200000 rows", "too many cells for one import"


def repeated(rows, columns):
    row = ROW.format(rows, CELL.format(columns))
    return ods_of(f'<table:table table:name="products">{row}</table:table>')


def xlsx_with(rows):
    with zipfile.ZipFile(io.BytesIO(book("xlsx", {"products": [["code"]]})[1])) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    return zipped(parts | {sheet: parts[sheet].replace(b"</sheetData>", rows + b"</sheetData>")})


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (b"code\n" + b"A\n" * 200_100, TOO_LARGE),
        (b"code" + b",x" * 2000, TOO_LARGE),
        (b"code" + b"," * 2_000_000, TOO_LARGE),
        (repeated(10**12, 1), TOO_LARGE),
        (repeated(1, 10**12), TOO_LARGE),
        (repeated(100_000, 1000), TOO_LARGE),
        (xlsx_with(b'<row r="2"><c r="XFD2"><v>1</v></c></row>'), TOO_LARGE),
        (ods_of("", '<!DOCTYPE x [<!ENTITY a "aaaa">]>'), "The workbook is damaged"),
        (b"\xd0\xcf\x11\xe0" + b"\0" * 600, "The workbook is damaged"),
        (b"%PDF-1.7\nobj", "This is not a table"),
        (b"\0\0\0\x18ftypmp4", "This is not a table"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "This is not a table"),
        (zipped({"xl/workbook.bin": ""}), "Save it as .xlsx"),
        (b"<html><table><tr><td>code</td></tr></table>", "Open it in Excel"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, fault):
    [found] = told(read(("products.xls", content)).faults)
    assert found.startswith("products.xls")
    assert fault in found


def test_a_table_may_have_the_stated_number_of_rows(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 50)
    text = "A title\n\ncode\n" + "".join(f"P{number}\n" for number in range(50))
    assert len(read(csv_file("products", text)).edits) == 50


def test_blank_rows_do_not_go_on_for_ever(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BLANKS_IN_ALL", 1000)
    [fault] = told(read(("products.xlsx", xlsx_with(b'<row r="2000000000"/>'))).faults)
    assert TOO_MANY in fault


def test_files_count_together(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS_IN_ALL", 5)
    [fault] = read(*(csv_file(name, "code\nA\nB\n") for name in ("products", "customers"))).faults
    assert (fault.place.file, TOO_MANY in fault.text) == ("customers.csv", True)


def test_workbooks_in_a_zip_count_together(monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 2**20)
    inner = xlsx_with(b" " * 600_000)
    assert read(("plant.zip", zipped({"a.xlsx": inner}))).faults == []
    [fault] = told(read(("plant.zip", zipped({"a.xlsx": inner, "b.xlsx": inner}))).faults)
    assert fault.startswith("b.xlsx: Unpacked, it is over 1 MB")


def test_reading_stops_after_many_faults():
    text = "code,price\n" + "".join(f"P{number},x\n" for number in range(3000))
    faults = read(csv_file("products", text)).faults
    assert len(faults) == limits.MOST_FAULTS + 1
    assert "the rest is not read" in faults[-1].text
