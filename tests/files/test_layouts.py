"""Headers, names of files and sheets, and the rows that a report has beside its data."""

import pytest
from django.utils.translation import override

from tests import samples
from tests.files.books import book, csv_file, read, rows, told
from webapp.tables.reading.names import column_names, table_names
from webapp.tables.schema import row_tables

PRODUCTS = csv_file("products", "code\nA\nB\n")


def codes(table, *files):
    return [row["code"] for row in rows(table, *files)]


def test_an_order_book_from_a_brazilian_business_system():
    text = (
        "CARTEIRA DE PEDIDOS;;;;;\r\nEmitido em: 01/03/2027;;;;;\r\n;;;;;\r\n"
        ";Nº Pedido;Cód. Artigo;Qtde (m);Dt. Entrega;Vlr. Total R$\r\n"
        ";00120;A;1.500;03/04/2027;R$ 15.000,00\r\n"
        ";00121;b;13,75;25/04/2027;R$ 275,00\r\n"
        ";Total geral;;1.513,75;;R$ 15.275,00\r\n\r\nPágina 1 de 1\r\n"
    )
    clean = (
        "code,product,quantity,due,value\n"
        "00120,A,1500,2027-04-03,15000\n00121,B,13.75,2027-04-25,275\n"
    )
    messy = csv_file("Pedidos semana 12", text, "cp1252")
    assert rows("orders", PRODUCTS, messy) == rows("orders", PRODUCTS, csv_file("orders", clean))


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_every_label_on_the_pages_names_its_table_or_column(language):
    with override(language):
        for name, table in row_tables().items():
            assert table_names().meaning(table.label) == name
            for column in table.columns.values():
                assert column_names(name).meaning(column.label) == column.name


def test_settings_in_portuguese():
    text = "Parâmetro;Valor\nFuso horário;America/Sao_Paulo\nTroca de artigo;2,5\n"
    [general, weaving] = read(csv_file("Configurações", text)).edits
    assert general.row["time_zone"] == "America/Sao_Paulo"
    assert weaving.row["style_change_hours"] == 2.5


def test_the_formats_own_names_go_before_other_words():
    text = "code,product,quantity,due,Pedido,Client\nO1,A,5,2027-03-01,77,somebody\n"
    files = PRODUCTS, csv_file("orders", text), csv_file("orders 2026", "code\nold\n")
    assert [(row["code"], row["customer"]) for row in rows("orders", *files)] == [("O1", None)]


def test_two_headings_that_could_be_one_column_are_a_question():
    text = "Pedido;Código;Artigo;Qtd;Entrega\n1;A;Brim;5;2027-03-01\n"
    fault = told(read(PRODUCTS, csv_file("orders", text)).faults)[0]
    assert fault.endswith("column code: This column stands twice: as “Pedido” and as “Código”.")


@pytest.mark.parametrize("heading", ["Weight (g/m²)", "Peso g/m2", "grams_per_m [kg/m]"])
def test_a_heading_in_another_unit_is_refused(heading):
    text = f"product,group,picks_per_cm,efficiency_pct,seconds_pct,{heading}\nA,g,20,90,0,150\n"
    [fault] = told(read(PRODUCTS, csv_file("fabrics", text)).faults)
    assert "but must be in g/m" in fault


def test_a_row_of_units_under_the_header():
    text = "code,weight,transit_days\n,,(%s)\nC,1,2\n"
    assert rows("customers", csv_file("customers", text % "dias"))[0]["transit_days"] == 2
    [fault] = told(read(csv_file("customers", text % "h")).faults)
    assert "must be in days" in fault


def test_units_are_judged_alike_in_either_language():
    with override("pt-br"):
        fine = read(csv_file("customers", "code,Trânsito em dias\nC,2\n"))
        wrong = read(csv_file("customers", "code,Transit (hours)\nC,48\n"))
    assert (fine.edits[0].row["transit_days"], fine.notes, fine.faults) == (2, [], [])
    assert [fault.column for fault in wrong.faults] == ["transit_days"]


@pytest.mark.parametrize(
    "text",
    [
        "code,stock\nA,1\nB,2\nSubtotal,3\nC,4\nSubtotal,4\nTotal geral,7\n",
        "code,stock\nA,1\nB,2\nC,4\n,7\n",
        "code,stock\nA,1\nB,2\n\ncode,stock\nC,4\n",
        "code,stock\nA,1\nB,2\nC,4\nTotal,7\nPrinted on 1 March 2027\n",
        "Line,code,stock\n1,A,1\n2,B,2\n3,C,4\nTotal,,9\n",
    ],
)
def test_what_a_report_adds_is_left_out_and_said_to_be(text):
    assert codes("products", csv_file("products", text)) == ["A", "B", "C"]
    assert any(note.place.row for note in read(csv_file("products", text)).notes)


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("customers", "code,weight\nA,1\nB,1\nTotal,5\nC,1\n"),
        ("shades", "code,depth\nA,1\nB,2\nAzul total,3\n"),
        ("staffing_months", "month,name,demand_hours\n1,,10\n2,,10\n3,,20\n"),
        ("products", "code,name\nRaw cotton twill,x\nB,y\n\nDyed cotton twill\n"),
    ],
)
def test_rows_that_only_look_like_totals_or_a_footer_are_kept(table, text):
    assert len(rows(table, csv_file(table, text))) == len(text.split("\n")) - 2 - text.count("\n\n")


def test_an_unfinished_order_of_a_customer_called_total_is_a_fault():
    text = "customer,code,product,quantity,due\nTotal Têxtil,O1,A,5,\n"
    preview = read(
        PRODUCTS, csv_file("customers", "code\nTotal Têxtil\n"), csv_file("orders", text)
    )
    assert told(preview.faults) == ["orders.csv, row 2, column due: This must be filled in."]


def test_a_filled_column_with_no_heading_is_reported():
    preview = read(book("xlsx", {"products": [["code", "", "price"], ["A", "", 1, "x"]]}))
    assert told(preview.notes) == [
        "plant.xlsx, sheet products, column D: This column has no heading, and is left out."
    ]


def test_a_grid_in_portuguese():
    files = samples.files(Trocas="Para o produto;A;B\nA;;1,5\nB;2;\n")
    found = {(r["from_product"], r["to_product"]): r["hours"] for r in rows("changeovers", *files)}
    assert found == {("B", "A"): 1.5, ("A", "B"): 2}
