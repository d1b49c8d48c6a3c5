"""Numbers, dates, choices, codes and accents, as plants write them."""

from datetime import datetime
from decimal import Decimal

import pytest

from tests import samples
from tests.files.books import csv_file, read, rows, told


def order(column, written, locale=""):
    cells = {"code": "O1", "product": "A", "quantity": "1", "due": "2027-03-01", column: written}
    text = f"{';'.join(cells)}\n{';'.join(cells.values())}\n"
    return samples.files(orders=text, settings=f"setting,value\nlocale,{locale}\n")


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("R$ 1.234,50", "1234.5"),
        ("1.234,50 €", "1234.5"),
        ("BRL 12,5", "12.5"),
        ("12.5 USD", "12.5"),
        ("12,34,567.5", "1234567.5"),
        ("-R$ 2,50", "-2.5"),
        ("(1,234.50)", "-1234.5"),
        ("2,50-", "-2.5"),
    ],
)
def test_money(written, meant):
    text = f"machine;cylinder;product;per_hour;margin\nM;C;A;1;{written}\n"
    files = samples.files(cylinders="code,count\nC,1\n", knitting_machines="code\nM\n")
    [rate] = rows("knitting_rates", *files, csv_file("knitting_rates", text))
    assert rate["margin"] == Decimal(meant)


def test_two_currencies_in_a_column_are_pointed_out():
    preview = read(csv_file("products", "code;price\nA;R$ 5\nB;US$ 6\n"))
    assert "row 3, column price: It has several currencies (R$, US$)" in told(preview.notes)[0]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("25/03/27", "2027-03-26T00:00"),
        ("3/25/27 2 PM", "2027-03-25T14:00"),
        ("25-Mar-27", "2027-03-26T00:00"),
        ("25/fev/2027", "2027-02-26T00:00"),
        ("25 de março de 2027 às 14h30", "2027-03-25T14:30"),
        ("1º de outubro de 2027", "2027-10-02T00:00"),
        ("qui, 25/03/2027 14h", "2027-03-25T14:00"),
        ("Thursday, March 25th, 2027", "2027-03-26T00:00"),
        ("20270325", "2027-03-26T00:00"),
        ("46471,5", "2027-03-25T12:00"),
    ],
)
def test_dates(written, meant):
    [found] = rows("orders", *order("due", written))
    assert found["due"] == datetime.fromisoformat(meant + "Z")


@pytest.mark.parametrize("written", ["27-03-25", "27/03/15", "25/03", "25032027", "2027-03-25 14"])
def test_what_could_be_another_date_is_refused(written):
    [fault] = told(read(*order("due", written, "pt_BR")).faults)
    assert fault.startswith(f"orders.csv, row 2, column due: “{written}” is not a date")


@pytest.mark.parametrize(
    ("written", "meant"),
    [("Sim", "yes"), ("S", "yes"), ("NÃO", "no"), ("nao", "no"), ("FALSO", "no")],
)
def test_yes_and_no(written, meant):
    assert rows("orders", *order("for_stock", written))[0]["for_stock"] == meant


@pytest.mark.parametrize("written", ["talvez", "-1", "-"])
def test_what_is_neither_yes_nor_no(written):
    assert "is not one of: yes, no" in told(read(*order("for_stock", written)).faults)[0]


def test_due_dates_that_all_show_midnight_are_pointed_out():
    [note] = told(read(*order("due", "2027-03-25 00:00:00")).notes)
    assert "which is the end of the day before" in note


def test_shifts_in_portuguese():
    text = "Calendário;Dia;Início;Fim\nc;Segunda-feira;6h;14h30\nc;SÁB;22:00;06:00\nc;3ª;16h;24h\n"
    found = [(r["weekday"], r["start"], r["end"]) for r in rows("shifts", csv_file("Turnos", text))]
    assert found == [("mon", 360, 870), ("sat", 1320, 360), ("tue", 960, 1440)]


def test_hours_and_minutes_only_where_hours_are_meant():
    [job] = rows("jobs", csv_file("jobs", "code,hours,due\nJ,1:30,2027-03-01\n"))
    assert job["hours"] == Decimal("1.5")
    assert "is not a number" in told(read(*order("transit_days", "1:30")).faults)[0]


@pytest.mark.parametrize("written", ["#N/A", "#N/D", "#REF!", "#VALOR!", "#####"])
def test_an_error_that_was_saved_as_text_is_no_name(written):
    [fault] = told(read(*order("shade", written)).faults)
    assert fault == f"orders.csv, row 2, column shade: The cell holds the error {written}."


def test_a_code_that_a_business_system_wrapped_in_a_formula():
    found = rows("products", csv_file("products", 'code,name\n="00120",x\n"=""007""",y\n'))
    assert [row["code"] for row in found] == ["00120", "007"]


def test_a_code_that_lost_its_zeros_gets_a_suggestion():
    orders = "code,product,quantity,due\nO1,120,1,2027-03-01\n"
    files = samples.files({"products": "code\n0000120\n", "orders": orders})
    assert told(read(*files).faults)[0].endswith("Did you mean “0000120”?")


def test_names_in_another_case_are_the_same_names():
    messy = samples.files(
        orders=samples.TINY["orders"].replace("O2,B", "O2,b"),
        looms="code,group,picks_per_min\nL1,wide,100\nL2,WIDE,100\nL3,wide,100\n",
        loom_fits="loom_group,fabric_group,panels\nWide,G,1\n",
    )
    assert [row["product"] for row in rows("orders", *messy)] == ["A", "B"]
    assert {row["group"] for row in rows("looms", *messy)} == {"wide"}
    assert [(r["loom_group"], r["fabric_group"]) for r in rows("loom_fits", *messy)] == [
        ("wide", "g")
    ]
    assert "orders.csv, row 3, column product: “b” is read as “B”." in told(read(*messy).notes)


def test_names_that_a_plant_tells_apart_by_case_stay_apart():
    files = samples.files(
        products="code\nA\nB\nab\nAB\n",
        looms="code,group,picks_per_min\nL1,w,100\nL2,W,100\n",
        loom_fits="loom_group,fabric_group,panels\nw,g,1\nW,g,2\n",
    )
    assert [row["group"] for row in rows("looms", *files)] == ["w", "W"]
    orders = "code,product,quantity,due\nO,Ab,1,2027-03-01\n"
    files = samples.files({"products": "code\nab\nAB\n", "orders": orders})
    assert "There is no “Ab” under Products" in told(read(*files).faults)[0]


def test_a_code_in_another_case_updates_the_stored_row(mill):
    mill.load([csv_file("products", "code,price\na,11\n")])
    assert [(row["code"], row["price"]) for row in mill.rows("products")] == [("A", 11), ("B", 20)]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Algodão cru", "Müller & Söhne", "Crêpe nº 3", "Ångström", "20 m² à 5 €"]),
        ("cp1252", ["Çà"]),
        ("cp850", ["Algodão cru", "Poliéster", "Confecção"]),
        ("cp850", ["Algodão"]),
        ("mac_roman", ["Algodão cru", "Poliéster", "Confecção"]),
        ("cp1250", ["Bawełna surowa", "Żółty", "Przędza"]),
        ("cp1250", ["Příze", "Žlutá", "Tkanina šedá"]),
        ("cp1254", ["Pamuklu kumaş", "Yeşil", "Sarı iplik", "Çözgü"]),
        ("cp1251", ["Хлопок суровый", "Ткань белая", "Пряжа синяя"]),
        ("cp1253", ["Βαμβακερό ύφασμα", "Λευκό νήμα", "Κόκκινο μετάξι"]),
        ("cp932", ["綿の生地です", "白いシャツ", "ポリエステルの糸"]),
        ("gb18030", ["纯棉坯布", "白色涤纶面料", "蓝色的牛仔布"]),
    ],
)
def test_legacy_code_pages(encoding, names):
    text = "code;name\n" + "".join(f"P{number};{name}\n" for number, name in enumerate(names))
    file = csv_file("products", text, encoding)
    assert [row["name"] for row in rows("products", file)] == names
    assert f"Read as {encoding} text" in told(read(file).notes)[0]
