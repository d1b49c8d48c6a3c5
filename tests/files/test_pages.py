"""Saying how a file is read, pasting rows, and undoing an import."""

import io
from datetime import UTC, datetime
from decimal import Decimal

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests import samples
from tests.files.books import book, csv_file
from tests.web.plants import Mill, filled_in, text_of

FROM_THE_OFFICE = "Doc;Item;Saldo;Embarque;Vendedor\nO7;A;5;2027-03-09;north\n"
MEANINGS = {"Doc": "code", "Item": "product", "Saldo": "quantity", "Embarque": "due"}
ORDERS = "code,product,quantity,due\n"


def answer(mill, page, answers, button="apply"):
    """As a browser sends the form. `answers` are by the label of a select, or by a heading."""
    fields = {button: "", "fingerprint": page.context["preview"].fingerprint}
    for sheet in page.context["sheets"]:
        selects = {select.label: select for select in sheet.selects}
        selects |= {column.heading or column.letters: column.select for column in sheet.columns}
        for label, select in selects.items():
            fields[select.name] = answers.get(label, "=")
            assert fields[select.name] in dict(select.options)
    return mill.client.post(page.request["PATH_INFO"], fields, follow=True)


def orders(mill, *columns):
    return [tuple(row[name] for name in ("code", *columns)) for row in mill.rows("orders")]


def teach(mill):
    page = mill.preview([csv_file("REL0450 semana 9", FROM_THE_OFFICE)])
    page = answer(mill, page, {"Table": "orders"})
    assert "Still needed: Code, Product, Quantity, Due" in text_of(page)
    return answer(mill, page, MEANINGS)


def test_unknown_names_are_asked_once_and_remembered_by_that_plant_alone(mill, sign_in):
    mill.confirm(teach(mill))
    next_week = [csv_file("REL0450 semana 10", "Item;Doc;Embarque;Saldo\nB;O8;2027-03-16;7\n")]
    mill.load(next_week)
    assert orders(mill, "product", "quantity")[2:] == [("O7", "A", 5), ("O8", "B", 7)]
    assert "No table was found" in text_of(Mill(sign_in("other")).preview(next_week))


def test_a_fault_names_its_column_as_the_file_does(mill):
    mill.confirm(teach(mill))
    page = mill.preview([csv_file("REL0450", FROM_THE_OFFICE.replace(";5;", ";x;"))])
    assert "REL0450.csv 2 Saldo “x” is not a number" in text_of(page)


def test_nothing_is_remembered_before_the_import_or_after_it_is_forgotten(mill):
    page = teach(mill)
    assert not mill.plant.remembered_answers.exists()
    mill.confirm(page)
    assert "Orders Saldo Quantity Forget Orders Vendedor Left out" in text_of(mill.get("files"))
    mill.post("forget_answers", answer=mill.plant.remembered_answers.get(written="Saldo").pk)
    new_order = csv_file("REL0450", FROM_THE_OFFICE.replace("O7", "O8"))
    faults = mill.preview([new_order]).context["faults"]
    assert [fault.column for fault in faults] == ["quantity"]


def test_what_is_remembered_does_not_bend_an_export(mill):
    page = mill.preview([csv_file("orders", "No.,code,quantity,due\nO7,A,5,2027-03-09\n")])
    mill.confirm(answer(mill, page, {"No.": "code", "code": "product"}))
    before = mill.snapshot()
    mill.load([("orders.csv", mill.get("export_table", "orders", "csv").content)], mode="replace")
    assert (len(before.tables["orders"]), mill.snapshot()) == (3, before)


def test_a_sheet_that_nobody_named_is_not_remembered(mill):
    file = book("xlsx", {"Sheet1": [["code"], ["C"]]}, "Book1")
    mill.confirm(answer(mill, mill.preview([file]), {"Table": "customers"}))
    assert "No table was found" in text_of(mill.preview([file]))


def test_an_answer_is_shown_before_it_is_imported(mill):
    page = mill.preview([csv_file("products", "code,Valor\nA,77\n")])
    page = answer(mill, page, {"Valor": "price"}, button="import")
    assert "Price: 10.00 → 77.00" in text_of(page)
    assert mill.rows("products")[0]["price"] == 10


def test_the_user_settles_numbers_dates_and_accents(mill):
    text = "code;product;quantity;due;shade\nO7;A;1.500;03/04/2027;Černá\n"
    page = mill.preview([csv_file("orders", text, "cp1250")])
    assert [(fault.place.row, fault.column) for fault in page.context["faults"]] == [
        (2, "quantity"),
        (2, "due"),
    ]
    mill.confirm(answer(mill, page, {"Numbers": ",", "Dates": "day first", "Accents": "cp1250"}))
    expected = ("O7", 1500, datetime(2027, 4, 4, tzinfo=UTC), "Černá")
    assert orders(mill, "quantity", "due", "shade")[-1] == expected


def test_a_list_that_was_taken_for_a_grid(mill):
    page = mill.preview([csv_file("changeovers", "Sai,Entra,Parada\nA,B,3\n")])
    page = answer(mill, page, {"Headings": "1"})
    meanings = {"Sai": "from_product", "Entra": "to_product", "Parada": "hours"}
    mill.confirm(answer(mill, page, meanings))
    assert mill.rows("changeovers") == [{"from_product": "A", "to_product": "B", "hours": 3}]


def test_answers_that_make_no_sense_are_passed_over(mill):
    page = mill.preview([csv_file("products", "code,price\nA,1.5\n")])
    names = ["table/products.csv/products", "header/products", "column/products/price"]
    names += ["numbers/products.csv", "text/products.csv"]
    fields = {f"ask:{name}": "99 nonsense" for name in names}
    mill.confirm(mill.client.post(page.request["PATH_INFO"], fields, follow=True))
    assert mill.rows("products")[0]["price"] == 1.5


@pytest.mark.parametrize(
    "text",
    [
        "O7\tA\t13,75\t25/03/2027\r\n",
        "Entrega\tQtd\tPedido\tArtigo\r\n25/03/2027\t13,75\tO7\tA\r\n",
    ],
)
def test_pasted_rows_with_or_without_their_headings(mill, text):
    sent = SimpleUploadedFile("rows.txt", text.encode())
    mill.confirm(mill.post("paste_rows", "orders", rows=sent))
    expected = ("O7", "A", Decimal("13.75"), datetime(2027, 3, 26, tzinfo=UTC))
    assert orders(mill, "product", "quantity", "due")[2:] == [expected]
    assert not mill.plant.remembered_answers.exists()


def test_a_pasted_column_is_not_cut_at_its_commas(mill):
    mill.confirm(mill.post("paste_rows", "customers", rows="Silva, Ltda\nSouza, S.A.\n"))
    assert [row["code"] for row in mill.rows("customers")] == ["Silva, Ltda", "Souza, S.A."]


def last_import(mill):
    return mill.plant.change_sets.filter(is_import=True).latest("pk").pk


def undo(mill, change_set):
    page = mill.get("undo_import", change_set)
    mill.post("undo_import", change_set, fingerprint=page.context["fingerprint"])
    return text_of(page)


@pytest.mark.parametrize("mode", ["merge", "replace"])
def test_an_import_is_undone_whole(mill, mode):
    mill.load([csv_file("progress", "machine,work,started\nL1,O1,2027-03-01 02:00\n")])
    before = mill.snapshot()
    changed = {
        "settings": "setting,value\ntime_zone,Asia/Tokyo\nstyle_change_hours,9\nmix_days,7\n",
        "products": "code,price\nA,1\nB,20\nC,3\n",
        "orders": ORDERS + "O2,C,9,2027-04-01 08:00\nO3,C,1,2027-04-02\n",
    }
    assert "Undo" in text_of(mill.load(samples.files(changed), mode=mode))
    undo(mill, last_import(mill))
    assert mill.snapshot() == before
    assert "undone already" in text_of(mill.post("undo_import", last_import(mill)))


def test_undoing_keeps_what_was_changed_since(mill):
    text = ORDERS + "O1,B,11,2027-03-01 12:00\nO3,A,1,2027-03-09\nO4,A,1,2027-03-09\n"
    mill.load([csv_file("orders", text)], mode="replace")
    done = last_import(mill)
    mill.edit("orders", "O1", quantity="50")
    mill.edit("orders", "O3", quantity="2")
    mill.post("new_row", "orders", code="O2", product="A", quantity="8", due="2027-05-05")
    assert "Orders: O1 Quantity: 11 → 50" in undo(mill, done)
    assert orders(mill, "product", "quantity") == [("O1", "A", 50), ("O3", "A", 2), ("O2", "A", 8)]


def test_undoing_after_the_zone_has_changed_restores_the_clock_readings(mill):
    mill.load([csv_file("orders", ORDERS + "O1,A,10,2027-05-05 08:00\n")], mode="replace")
    done = last_import(mill)
    mill.load([csv_file("settings", "setting,value\ntime_zone,Asia/Tokyo\n")])
    undo(mill, done)
    assert [row["due"].astimezone(UTC).hour for row in mill.rows("orders")] == [12 - 9, 13 - 9]


@pytest.mark.parametrize(
    ("name", "table", "row"),
    [
        ("C", "orders", {"code": "O9", "product": "C", "quantity": "1", "due": "2027-05-05"}),
        ("O8", "progress", {"machine": "L1", "work": "O8", "done": "5"}),
    ],
)
def test_an_import_on_which_later_work_rests_is_not_undone(mill, name, table, row):
    mill.load(samples.files({"products": "code\nC\n", "orders": ORDERS + "O8,A,9,2027-05-05\n"}))
    mill.post("new_row", table, **row)
    before = mill.snapshot()
    assert f"“{name}” is in use under" in undo(mill, last_import(mill))
    assert mill.snapshot() == before


def test_an_undo_that_has_gone_stale_is_shown_again(mill):
    mill.load([csv_file("products", "code,price\nA,1\nB,2\n")])
    page = mill.get("undo_import", last_import(mill))
    mill.edit("products", "A", price="5")
    page = mill.post("undo_import", last_import(mill), fingerprint=page.context["fingerprint"])
    assert "Nothing was undone" in text_of(page)
    assert [row["price"] for row in mill.rows("products")] == [5, 2]


def test_another_plants_import_cannot_be_undone(mill, sign_in):
    assert Mill(sign_in("other")).post("undo_import", last_import(mill)).status_code == 404


@pytest.mark.parametrize(
    ("locale", "shown", "meant"), [("pt_BR", "01/03/2027", (4, 3)), ("en_US", "03/01/2027", (3, 4))]
)
def test_a_form_shows_and_takes_dates_in_the_plants_style(mill, locale, shown, meant):
    mill.load([csv_file("settings", f"setting,value\nlocale,{locale}\n")])
    assert (
        f'name="due" value="{shown}"'
        in mill.get("edit_row", "orders", mill.row_id("orders", "O1")).text
    )
    mill.edit("orders", "O1", due="03/04/2027")
    assert mill.rows("orders")[0]["due"] == datetime(2027, *meant, 12, tzinfo=UTC)


def test_a_date_is_read_as_its_form_showed_it_though_the_style_has_changed(mill):
    mill.load([csv_file("settings", "setting,value\nlocale,en_US\n")])
    mill.edit("orders", "O1", due="03/04/2027", due_pattern="dd/mm/yyyy")
    assert mill.rows("orders")[0]["due"] == datetime(2027, 4, 3, 12, tzinfo=UTC)


def test_with_no_style_of_the_plant_forms_follow_the_users_language(mill):
    mill.client.post("/language/", {"language": "pt-br"})
    mill.edit("orders", "O1", quantity="1.500", due="03/04/2027")
    assert orders(mill, "quantity", "due")[0] == ("O1", 1500, datetime(2027, 4, 3, 12, tzinfo=UTC))
    assert mill.preview([csv_file("products", "code;price\nA;1.500\n")]).context["faults"]


def test_where_plant_and_user_write_numbers_differently_1500_is_asked(mill):
    mill.load([csv_file("settings", "setting,value\nlocale,en_GB\n")])
    mill.client.post("/language/", {"language": "pt-br"})
    refused = mill.edit("orders", "O1", quantity="1.500")
    assert list(refused.context["form"].errors) == ["quantity"]
    row_id = mill.row_id("orders", "O1")
    mill.post(
        "edit_row", "orders", row_id, **filled_in(refused.context["form"]) | {"quantity": "13,75"}
    )
    assert mill.rows("orders")[0]["quantity"] == Decimal("13.75")


def test_an_exported_workbook_has_real_cells_units_and_the_plants_dates(mill):
    mill.load([csv_file("settings", "setting,value\nlocale,pt_BR\ncurrency,R$\n")])
    sheet = openpyxl.load_workbook(
        io.BytesIO(mill.get("export_table", "orders", "xlsx").content)
    ).active
    cells = {
        heading.value: (heading, cell) for heading, cell in zip(sheet[1], sheet[2], strict=True)
    }
    assert (cells["quantity"][1].value, sheet.freeze_panes) == (10, "A2")
    assert (cells["due"][1].is_date, cells["due"][1].number_format) == (True, "dd/mm/yyyy hh:mm")
    assert cells["value"][0].comment.text.startswith("Value (R$).")


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
def test_markup_and_formulas_survive_a_round_trip_as_text(mill, extension):
    names = ["<r><t>x</t></r>", "<r>&</r>", '="00120"', "@x", "'-1", "_x0041_"]
    for number, name in enumerate(names):
        mill.post("new_row", "customers", code=f"C{number}", name=name)
    exported = mill.get("export_table", "customers", extension).content
    mill.post("delete_rows", "customers", all="")
    mill.load([(f"customers.{extension}", exported)])
    assert [row["name"] for row in mill.rows("customers")] == names


def test_a_downloads_name_holds_no_markup(sign_in):
    mill = Mill(sign_in("other"), name='<b>"Fiação"</b>/../x')
    disposition = mill.get("export_plant", "xlsx").headers["Content-Disposition"]
    assert disposition == "attachment; filename*=utf-8''bfia%C3%A7%C3%A3obx.xlsx"
