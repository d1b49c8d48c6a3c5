"""What the importer makes of files, with no database."""

import io
import zipfile
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import samples
from tests.effort import cases
from webapp.tables.importing import preview_import
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

HEADER = "code;product;quantity;due;cutoff\n"


def read(files):
    return preview_import(files, Stored(None))


def rows(table, files):
    preview = read(files)
    assert [str(fault) for fault in preview.faults] == []
    return preview.snapshot(all_tables().values()).tables[table]


def faults(files):
    return [str(fault) for fault in read(files).faults]


def with_orders(text, locale=""):
    return samples.files(orders=HEADER + text, settings=f"setting,value\nlocale,{locale}\n")


def workbook(**sheets):
    """A cell is a value, or a value and its number format."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for name, lines in sheets.items():
            sheet = book.add_worksheet(name)
            for row, line in enumerate(lines):
                for column, cell in enumerate(line):
                    value, pattern = cell if isinstance(cell, tuple) else (cell, "General")
                    style = book.add_format({"num_format": pattern})
                    stored = ["#N/A"] if value == "=NA()" else []
                    sheet.write(row, column, value, style, *stored)
    return ("plant.xlsx", content.getvalue())


def test_all_faults_are_named_at_once_by_table_row_and_column():
    files = samples.files(
        orders="code,product,quantity,due\nO1,AA,5,2027-03-01\nO2,A,-5,2027-03-01\n",
        fabrics="product,group,picks_per_cm,efficiency_pct,seconds_pct\nA,g,60,0,0\n",
        looms="code,group\nL1,w\n",
    )
    assert [(f.table, f.place.row, f.column) for f in read(files).faults] == [
        ("fabrics", 2, "efficiency_pct"),
        ("looms", 1, "picks_per_min"),
        ("orders", 2, "product"),
        ("orders", 3, "quantity"),
    ]


@pytest.mark.parametrize(
    ("written", "locale", "meant"),
    [
        ("13,75", "", "13.75"),
        ("13,75", "en_US", "13.75"),
        ("1.500", "pt_BR", "1500"),
        ("1.500", "en_GB", "1.5"),
        ("1,500", "en_GB", "1500"),
        ("0.125", "pt_BR", "0.125"),
        ("1.234,5", "", "1234.5"),
        ("1\N{NO-BREAK SPACE}234,5", "", "1234.5"),
        ("R$ 1.234.567", "", "1234567"),
        ("1E+3", "", "1000"),
    ],
)
def test_numbers(written, locale, meant):
    [order] = rows("orders", with_orders(f"O1;A;{written};2027-03-01\n", locale))
    assert order["quantity"] == Decimal(meant)


def test_an_ambiguous_number_is_a_question_that_names_the_cell():
    [fault] = faults(with_orders("O1;A;1.500;2027-03-01\n"))
    assert fault.startswith("orders.csv, row 2, column quantity: “1.500” can be read in two ways")


def test_one_clear_number_decides_for_the_file():
    found = rows("orders", with_orders("O1;A;1.500;2027-03-01\nO2;A;2,5;2027-03-01\n", "en_US"))
    assert [order["quantity"] for order in found] == [1500, Decimal("2.5")]


def test_a_file_cannot_mix_decimal_marks():
    [fault] = faults(with_orders("O1;A;2,5;2027-03-01\nO2;A;3,5;2027-03-01\nO3;A;4.5;2027-03-01\n"))
    assert "row 4, column quantity: “4.5” is not written like the rest" in fault


@pytest.mark.parametrize("written", ["NaN", "inf", "1e999", "1,2,3", "5 m", "12%", "٣", "0"])
def test_what_is_no_quantity(written):
    [fault] = faults(with_orders(f"O1;A;{written};2027-03-01\n"))
    assert fault.startswith("orders.csv, row 2, column quantity")


@pytest.mark.parametrize(
    ("cutoff", "due"), [("25/04/2027", (2027, 4, 4)), ("04/25/2027", (2027, 3, 5))]
)
def test_one_day_month_order_for_the_whole_file(cutoff, due):
    [order] = rows("orders", with_orders(f"O1;A;1;03/04/2027;{cutoff}\n"))
    assert order["due"] == datetime(*due, tzinfo=UTC)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("2027-03-25", "2027-03-26T00:00"),
        ("2027-03-25 00:00", "2027-03-25T00:00"),
        ("2027-03-25 24:00", "2027-03-26T00:00"),
        ("2027-03-25T08:00:00-03:00", "2027-03-25T11:00"),
        ("25.03.2027 2:30 PM", "2027-03-25T14:30"),
        ("25 Mar 2027, 14:30", "2027-03-25T14:30"),
        ("March 25, 2027", "2027-03-26T00:00"),
        ("46471", "2027-03-26T00:00"),
    ],
)
def test_due_dates(written, meant):
    [order] = rows("orders", with_orders(f"O1;A;1;{written}\n"))
    assert order["due"] == datetime.fromisoformat(meant + "Z")


@pytest.mark.parametrize("written", ["03/04/2027", "2027-02-30", "9999-12-31", "03/04/27", "12"])
def test_what_is_no_due_date(written):
    [fault] = faults(with_orders(f"O1;A;1;{written}\n"))
    assert fault.startswith("orders.csv, row 2, column due")


def test_times_are_read_in_the_zone_that_the_files_set():
    files = samples.files(settings="setting,value\ntime_zone,America/Sao_Paulo\n")
    assert rows("orders", files)[0]["due"] == datetime(2027, 3, 1, 15, tzinfo=UTC)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(("separator", "line_end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_encodings_separators_and_line_ends(encoding, separator, line_end):
    text = line_end.join([f"code{separator}name", f"00120{separator}Algodão cru"])
    [product] = rows("products", [("products.csv", text.encode(encoding))])
    assert (product["code"], product["name"]) == ("00120", "Algodão cru")


def test_a_title_blank_rows_and_headers_as_the_pages_word_them():
    text = "Our looms,,,\n,,,\nSpeed (picks/min),CODE,Group,Notes\n200, L1 ,w,old\n,,,\n"
    files = [("Looms.CSV", text.encode())]
    assert [(row["code"], row["picks_per_min"]) for row in rows("looms", files)] == [("L1", 200)]
    assert [note.column for note in read(files).notes] == ["Notes"]


def test_a_row_of_totals_is_left_out_and_said_to_be():
    files = [("products.csv", b"code,stock\nA,1\nB,2\nTotal:,3\n\n")]
    assert [row["code"] for row in rows("products", files)] == ["A", "B"]
    assert "row 4: This row of totals is left out" in str(read(files).notes[0])


def test_near_misses_get_a_suggestion():
    preview = read(
        samples.files(
            products="code,prise\nAB-100,1\nA\nB\n",
            orders="code,product,quantity,due\nO1,AB100,1,2027-03-01\n",
            settings="setting,value\ntie_in_hour,1\n",
        )
    )
    told = " ".join(map(str, [*preview.faults, *preview.notes]))
    for meant in ("AB-100", "price", "tie_in_hours"):
        assert f"Did you mean “{meant}”?" in told


@pytest.mark.parametrize(
    ("tables", "fault"),
    [
        ({"products": "code\nA\nB\nA\n"}, "products.csv, row 4, column code: “A” is also in row 2"),
        ({"products": "code,price\nA,13,75\nB,1\n"}, "products.csv, row 2: It has more cells"),
        ({"products": "code,code\nA,A\nB,B\n"}, "row 1, column code: This column stands twice"),
        ({"customers": 'code,name\nC,"open\nD,x\n'}, "customers.csv, row 2: A quotation mark"),
        ({"products": "name\nA\n"}, "products.csv, row 1, column code: This column is missing"),
        ({"products": b"code\nA\nB\nC\0"}, "row 4, column code: The text holds a character"),
        ({"customers": "code\nçã\né".encode() + b"\xff"}, "row 3: The file is UTF-8 text, but"),
        ({"customers": ""}, "customers.csv: It is empty"),
        ({"customers": b"\x89PNG\r\n\x1a\n\0\0"}, "customers.csv: This is not a table"),
        ({"customers": b"PK\x03\x04 not really"}, "customers.csv: The file is damaged"),
        ({"changeovers": "from_product,to_product,hours\nA,A,1\n"}, "row 2, column to_product"),
        ({"downtime": "start,end\n2027-03-02,2027-03-02\n"}, "row 2, column end: The end must"),
        ({"looms": "code,group,picks_per_min,calendar\nL1,w,1,x\n"}, "no “x” under Shifts"),
        ({"settings": "setting,value\nsetup_crews,0\n"}, "row 2, column value: setup_crews"),
    ],
)
def test_named_faults(tables, fault):
    [found] = faults(samples.files(**tables))
    assert fault in found


def test_a_workbooks_cells_mean_what_they_show():
    book = workbook(
        products=[["code"], [2106], [(120, "00000")]],
        fabrics=[
            ["product", "group", "picks_per_cm", "efficiency_pct", "seconds_pct"],
            [2106.0, "g", 27, (0.85, "0%"), (7, '0"%"')],
        ],
        orders=[
            ["code", "product", "quantity", "due"],
            [1, "2106", 1.125, (date(2027, 3, 5), "d/m/yy")],
        ],
        shifts=[
            ["calendar", "weekday", "start", "end"],
            ["c", "Monday", (time(16), "hh:mm"), (timedelta(days=1), "[h]:mm")],
            ["c", "tue", (time(0), "hh:mm"), (1, "hh:mm")],
        ],
    )
    assert [product["code"] for product in rows("products", [book])] == ["2106", "00120"]
    [fabric], [order] = rows("fabrics", [book]), rows("orders", [book])
    assert (fabric["efficiency_pct"], fabric["seconds_pct"]) == (85, 7)
    assert (order["quantity"], order["due"]) == (Decimal("1.125"), datetime(2027, 3, 6, tzinfo=UTC))
    assert [(s["start"], s["end"]) for s in rows("shifts", [book])] == [(960, 1440), (0, 1440)]


def test_a_formulas_error_is_not_taken_for_a_blank():
    [fault] = faults([workbook(products=[["code", "price"], ["A", "=NA()"]])])
    assert (
        fault == "plant.xlsx, sheet products, row 2, column price: The cell holds the error #N/A."
    )


def as_saved(book):
    content = io.BytesIO()
    book.save(content)
    return [("plant.xlsx", content.getvalue())]


def test_merged_cells_dressed_codes_and_a_sheet_that_only_looks_like_input():
    book = openpyxl.Workbook()
    book.create_sheet("Input notes")["A1"] = "Remember"
    sheet = book.create_sheet("products")
    for line in (["code", "unit", "price"], [120, "m", 7], [12345], ["C"]):
        sheet.append(line)
    sheet["A2"].number_format, sheet["A3"].number_format = '"PO-"0000', "0\\-000"
    sheet["C2"].number_format = '0" EUR"'
    sheet.merge_cells("B2:B3")
    found = [(row["code"], row["unit"], row["price"]) for row in rows("products", as_saved(book))]
    assert found == [("PO-0120", "m", 7), ("12-345", "m", None), ("C", None, None)]


def test_a_formula_that_was_never_calculated_is_not_taken_for_a_blank():
    book = openpyxl.Workbook()
    book.active.title = "products"
    book.active.append(["code", "price"])
    book.active.append(["A", "=2*3"])
    [fault] = faults(as_saved(book))
    assert "row 2, column price: The formula has no result" in fault


def test_a_unit_in_a_heading_never_passes_unseen():
    header = "code,product,Quantity (km),due,Value (EUR),Transit (%s)\nO1,A,5,2027-03-01,3,48\n"
    preview = read(samples.files(orders=header % "d"))
    assert [(note.column, "“km”" in note.text) for note in preview.notes] == [("quantity", True)]
    [fault] = faults(samples.files(orders=header % "hours"))
    assert "column transit_days: It is headed “hours”, but must be in days" in fault


def test_a_customer_called_sum_is_no_total_and_a_twin_in_case_is_noted():
    files = [("customers.csv", b"code,name,weight\nsum,x,1\nSUM,Sumatra Textiles,2\n")]
    assert len(rows("customers", files)) == 2
    assert "“SUM” and “sum” differ only in case" in str(read(files).notes[0])


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files:
            archive.writestr(name, data)
    return ("plant.zip", content.getvalue())


def test_a_zip_with_a_folder_and_litter():
    files = [(f"plant/{name}", content) for name, content in samples.files()]
    assert len(rows("orders", [zipped([*files, ("__MACOSX/._orders.csv", b"\0")])])) == 2


def test_a_zip_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr("webapp.tables.reading.limits.MOST_UNPACKED_BYTES", 2**20)
    [fault] = faults([zipped([("orders.csv", b"0" * 2**21)])])
    assert "over 1 MB" in fault


@settings(max_examples=cases(300))
@given(st.sampled_from(list(samples.TINY)), st.data())
def test_a_mangled_file_ends_in_rows_or_in_faults_that_name_a_file(table, data):
    content = bytearray(samples.TINY[table].encode())
    for _ in range(data.draw(st.integers(1, 4))):
        place = data.draw(st.integers(0, len(content)))
        content[place : place + data.draw(st.integers(0, 5))] = data.draw(st.binary(max_size=4))
    preview = read(samples.files(**{table: bytes(content)}))
    assert all(fault.place.file for fault in preview.faults)
    assert preview.faults or table in preview.tables
