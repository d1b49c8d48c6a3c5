import json
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests import samples
from tests.web.plants import filled_in, text_of
from webapp.tables.schema import row_tables

SHIFTS = "calendar,weekday,start,end\ndays,fri,08:00,16:00\ndays,mon,08:00,16:00\n"
STOP = "start,end,machine\n2027-03-02 08:00,2027-03-02 12:00,L1\n"


def shown(response):
    return [row.cells[0][0] for row in response.context["rows"]]


def many_orders(count):
    rows = [f"N{n:03},{'AB'[n % 2]},{n + 1},2027-04-{n % 28 + 1:02}" for n in range(count)]
    return samples.files({"orders": "\n".join(["code,product,quantity,due", *rows])})


@pytest.mark.parametrize("table", row_tables())
def test_every_table_has_a_list_and_a_form(empty, table):
    assert "No rows yet" in text_of(empty.get("rows", table))
    assert "This must be filled in" in text_of(empty.post("new_row", table, opened=""))


def test_adding_a_row(mill):
    mill.post("new_row", "orders", code="00120", product="A", quantity="1,250.5", due="2027-03-05")
    row = mill.rows("orders")[-1]
    assert (row["code"], row["quantity"]) == ("00120", Decimal("1250.5"))
    assert row["due"] == datetime(2027, 3, 6, tzinfo=UTC)


def test_all_faults_show_at_once_and_what_was_typed_stays(mill):
    page = mill.edit("orders", "O1", product="Z", quantity="-1", max_looms="1.5")
    assert set(page.context["form"].errors) == {"product", "quantity", "max_looms"}
    assert 'value="-1"' in page.text
    assert mill.rows("orders")[0]["quantity"] == 10


def test_a_code_cannot_be_used_twice(mill):
    assert "There is a row “O2” already" in text_of(mill.edit("orders", "O1", code="O2"))


def test_search_sort_filter_and_paging(mill):
    mill.load(many_orders(120))
    assert shown(mill.get("rows", "orders", q="n11 b")) == ["N111", "N113", "N115", "N117", "N119"]
    assert shown(mill.get("rows", "orders", q="%")) == []
    assert shown(mill.get("rows", "orders", sort="-quantity"))[:2] == ["N119", "N118"]
    assert shown(mill.get("rows", "orders", sort="code", page=3))[0] == "N100"
    one_day = {"from-due": "2027-04-02", "to-due": "2027-04-02", "to-quantity": "60"}
    assert shown(mill.get("rows", "orders", **one_day)) == ["N001", "N029", "N057"]
    assert shown(mill.get("rows", "orders", **{"is-product": "A", "to-quantity": "3"})) == [
        "N000",
        "N002",
    ]


def test_nonsense_in_the_address_does_no_harm(mill):
    page = mill.get("rows", "orders", sort="plant__name", page="x", **{"from-quantity": "x"})
    assert shown(page) == ["O1", "O2"]
    assert "“x” is not a number" in text_of(page)


def test_weekdays_sort_in_the_order_of_the_week(mill):
    mill.load(samples.files({"shifts": SHIFTS}))
    rows = mill.get("rows", "shifts", sort="weekday").context["rows"]
    assert [row.cells[1][0] for row in rows] == ["Monday", "Friday"]


def test_queries_do_not_grow_with_rows(mill):
    def queries():
        cache.clear()
        with CaptureQueriesContext(connection) as captured:
            mill.get("rows", "orders")
            mill.get("history")
        return len(captured)

    few = queries()
    mill.load(many_orders(120))
    assert queries() == few


def test_deleting_all_that_a_search_finds(mill):
    mill.load(many_orders(120))
    mill.client.post(mill.url("delete_rows", "orders") + "?q=N", {"all": ""})
    assert [row["code"] for row in mill.rows("orders")] == ["O1", "O2"]


def test_deleting_something_in_use_says_what_uses_it_and_deletes_nothing(mill):
    mill.post("new_row", "products", code="unused")
    ids = [mill.row_id("products", code) for code in ("A", "unused")]
    page = text_of(mill.post("delete_rows", "products", row=ids))
    assert "“A” is in use under Orders: O1. “A” is in use under Fabrics: A." in page
    assert len(mill.rows("products")) == 3


def test_names_held_as_text_are_guarded_like_foreign_keys(mill):
    mill.load(samples.files({"shifts": SHIFTS, "downtime": STOP}))
    mill.edit("looms", "L1", calendar="days")
    assert "in use under Downtime" in text_of(mill.post("delete_rows", "looms", all=""))
    assert "1 row deleted" in text_of(
        mill.post("delete_rows", "shifts", row=mill.row_id("shifts", "days"))
    )
    assert "in use under Looms: L1" in text_of(mill.post("delete_rows", "shifts", all=""))
    assert "in use under Looms: L1" in text_of(mill.edit("shifts", "days", calendar="nights"))


def test_what_uses_a_row_follows_its_new_code(mill):
    mill.load(samples.files({"downtime": STOP}))
    mill.edit("looms", "L1", code="L9")
    mill.edit("products", "A", code="Z")
    assert (mill.rows("downtime")[0]["machine"], mill.rows("orders")[0]["product"]) == ("L9", "Z")


def test_two_people_save_one_row_and_neither_loses_what_they_typed(mill):
    row_id, second = mill.open_row("orders", "O1")
    mill.edit("orders", "O1", quantity="77", shade="red", due="2027-05-05", due_time="")

    refused = mill.post("edit_row", "orders", row_id, **{**second, "value": "5", "shade": "blue"})
    assert "Quantity: 10 → 77" in text_of(refused)
    assert "Shade: blank → red" in text_of(refused)
    assert mill.rows("orders")[0]["value"] is None

    mill.post("edit_row", "orders", row_id, **filled_in(refused.context["form"]))
    row = mill.rows("orders")[0]
    assert (row["quantity"], row["value"], row["shade"]) == (77, 5, "blue")
    assert row["due"] == datetime(2027, 5, 6, tzinfo=UTC)


def test_saving_a_row_that_was_deleted_offers_it_as_new(mill):
    row_id, fields = mill.open_row("orders", "O1")
    mill.post("delete_rows", "orders", row=row_id)
    page = mill.post("edit_row", "orders", row_id, **{**fields, "quantity": "33"})
    assert "Someone has deleted this row" in text_of(page)
    assert 'value="33"' in page.text
    assert len(mill.rows("orders")) == 1


def test_an_untouched_time_keeps_its_seconds(mill):
    mill.load(samples.files({"orders": "code,product,quantity,due\nO1,A,1,2027-03-01 10:00:30\n"}))
    mill.edit("orders", "O1", quantity="2")
    assert mill.rows("orders")[0]["due"].second == 30


def test_the_history_says_who_changed_what(mill):
    mill.edit("orders", "O1", quantity="12")
    mill.post("delete_rows", "orders", row=mill.row_id("orders", "O2"))
    page = text_of(mill.get("history", table="orders"))
    assert "owner Changed Orders: O1 Quantity: 10 → 12" in page
    assert page.index("Deleted Orders: O2") < page.index("Changed Orders: O1")


def test_an_import_is_one_line_of_the_history_until_it_is_opened(mill):
    mill.load(many_orders(30))
    page = mill.get("history", table="orders")
    assert "30 rows at once" in text_of(page)
    assert "N007" not in text_of(page)
    change_set = page.context["entries"][0]["change_set"]
    assert "Added Orders: N007" in text_of(mill.get("history", table="orders", set=change_set.pk))


def test_markup_in_a_name_stays_text(mill):
    mill.post("new_row", "products", code='<img src="x">')
    for page in (mill.get("rows", "products"), mill.get("history"), mill.get("new_row", "orders")):
        assert "&lt;img src=&quot;x&quot;&gt;" in page.text
        assert '<img src="x"' not in page.text


def test_a_name_in_another_case_is_respelt_as_in_a_file(mill):
    mill.load(samples.files({"dye_machines": "code,kind\nJ1,jigger\n", "dye_recipes": "code\nP\n"}))
    saved = mill.post("new_row", "dye_steps", recipe="p", step=1, machine_kind="Jigger", hours=1)
    assert [(row["recipe"], row["machine_kind"]) for row in mill.rows("dye_steps")] == [
        ("P", "jigger")
    ]
    assert "“Jigger” is read as “jigger”." in json.loads(saved["HX-Trigger"])["rows-saved"]["text"]
    mill.edit("dye_machines", "J1", kind="Jigger")
    mill.post("new_row", "dye_machines", code="J2", kind="JIGGER")
    assert [row["kind"] for row in mill.rows("dye_machines")] == ["jigger", "jigger"]


def test_a_name_in_the_settings_is_respelt(mill):
    mill.load(samples.files({"shifts": SHIFTS}))
    mill.post("departments", departments="sieving")
    page = mill.post(
        "settings", **mill.open_settings() | {"sieving_settings-sieve_calendar": "Days"}
    )
    assert "are saved. “Days” is read as “days”." in text_of(page)
    assert mill.snapshot().settings["sieve_calendar"] == "days"


def test_a_row_may_change_the_case_of_its_code_and_of_a_name_that_only_it_has(mill):
    mill.load(samples.files({"dye_machines": "code,kind\nJ1,jigger\n"}))
    mill.edit("dye_machines", "J1", code="j1", kind="Jigger")
    assert [(row["code"], row["kind"]) for row in mill.rows("dye_machines")] == [("j1", "Jigger")]


def test_two_spellings_in_a_plant_can_be_evened_out_row_by_row(mill):
    mill.load(samples.files({"looms": "code,group,picks_per_min\nL2,w,100\n"}))
    row_tables()["looms"].model.objects.update(group="W")  # the fits still say “w”
    for code in ("L1", "L2"):
        mill.edit("looms", code, group="w")
    assert [row["group"] for row in mill.rows("looms")] == ["w", "w"]
