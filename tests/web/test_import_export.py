import io
from datetime import UTC, datetime

import openpyxl
import pytest

from tests import samples
from tests.web.plants import Mill, text_of
from webapp.tables.departments import all_departments
from webapp.tables.models import Change

CHANGED_ORDERS = samples.files(
    {"orders": "code,product,quantity,due\nO1,A,11,2027-03-01 12:00\nO3,A,1,2027-03-09\n"}
)
AWKWARD = {
    "settings": "setting,value\nname,=Fábrica\ntime_zone,Europe/Berlin\nstart,2027-03-01 06:00\n",
    "products": (
        'code,name,price\n00120,"=1+1",1.125\n-5,"a;b,""c""",0.000001\n'
        "@x,'=kept,123456789012.125\n1e5,+49 30,\n"
    ),
    "customers": "code,weight\nC,2.5\n",
    "orders": (
        "code,product,quantity,due,release,cutoff,customer\n"
        "1-2,00120,1.0010,2027-10-31,2027-10-31T02:30+01:00,2027-10-31T02:30:15+02:00,C\n"
    ),
    "shifts": "calendar,weekday,start,end\nc,sun,22:00,06:00\nc,mon,16:00,24:00\n",
    "downtime": "start,end,calendar\n2027-03-28,2027-03-29,c\n2027-03-28,2027-03-29,\n",
    "fabrics": "product,group,picks_per_cm,efficiency_pct,seconds_pct\n-5,90,27.5,85%,0\n",
    "looms": "code,group,picks_per_min,mounted_product,calendar\n01,w,200,-5,c\n",
    "loom_fits": "loom_group,fabric_group,panels\nw,90,2\n",
    "changeovers": "from_product,to_product,hours\n-5,@x,0\n",
}


def tally(preview):
    return [(t.new, t.changed, t.unchanged, t.deleted) for t in preview.context["tallies"]]


def test_the_preview_counts_and_changes_nothing(mill):
    before = mill.snapshot()
    assert tally(mill.preview(CHANGED_ORDERS)) == [(1, 1, 0, 0)]
    assert tally(mill.preview(CHANGED_ORDERS, mode="replace")) == [(1, 1, 0, 1)]
    assert tally(mill.preview(samples.files({"orders": samples.TINY["orders"]}))) == [(0, 0, 2, 0)]
    assert mill.snapshot() == before


def test_an_import_adds_and_updates_and_keeps_columns_that_it_lacks(mill):
    mill.load(CHANGED_ORDERS)
    found = [(r["code"], r["quantity"], r["late_cost_per_day"]) for r in mill.rows("orders")]
    assert found == [("O1", 11, 24), ("O2", 4, 240), ("O3", 1, None)]


def test_replacing_cannot_remove_what_is_in_use(mill):
    page = mill.preview(samples.files({"products": "code\nA\n"}), mode="replace")
    assert "“B” is in use under Orders: O2" in text_of(page)


def test_replacing_removes_a_product_together_with_its_users(mill):
    kept = {name: text[: text.rindex("\n", 0, -1)] for name, text in samples.TINY.items()}
    mill.load(
        samples.files({t: kept[t] for t in ("products", "fabrics", "orders")}), mode="replace"
    )
    assert [row["code"] for row in mill.rows("products") + mill.rows("orders")] == ["A", "O1"]


def test_one_fault_stops_the_whole_import(mill):
    before, changes = mill.snapshot(), Change.objects.count()
    preview = mill.preview([*CHANGED_ORDERS, ("looms.csv", b"code,group,picks_per_min\nL2,w,x\n")])
    assert "looms.csv 2 picks_per_min “x” is not a number" in text_of(preview)
    mill.confirm(preview)
    assert (mill.snapshot(), Change.objects.count()) == (before, changes)


def test_a_preview_that_has_gone_stale_is_shown_again(mill):
    preview = mill.preview(CHANGED_ORDERS)
    mill.edit("orders", "O1", quantity="50")
    assert "Quantity: 50 → 11" in text_of(mill.confirm(preview))
    assert mill.rows("orders")[0]["quantity"] == 50


def test_a_file_of_any_name_can_be_told_its_table(mill):
    files = [("week 12.csv", CHANGED_ORDERS[0][1])]
    assert "No table was found" in text_of(mill.preview(files))
    assert tally(mill.preview(files, table="orders")) == [(1, 1, 0, 0)]


def test_an_import_that_moves_the_zone_moves_stored_times_with_it(mill):
    mill.load([("settings.csv", b"setting,value\ntime_zone,Asia/Tokyo\n"), *CHANGED_ORDERS])
    assert [row["due"].astimezone(UTC).hour for row in mill.rows("orders")] == [3, 4, 15]
    assert mill.snapshot().settings["start"] == datetime(2027, 2, 28, 15, tzinfo=UTC)


@pytest.mark.parametrize("extension", ["xlsx", "zip"])
@pytest.mark.parametrize("locale", ["", "pt_BR", "fr_FR"])
def test_export_then_import_gives_equal_data(empty, sign_in, extension, locale):
    empty.load(samples.files(AWKWARD, settings=AWKWARD["settings"] + f"locale,{locale}\n"))
    assert all(empty.rows(table) for table in AWKWARD if table != "settings")
    copy = Mill(sign_in("other"))
    copy.load([(f"plant.{extension}", empty.get("export_plant", extension).content)])
    assert copy.snapshot() == empty.snapshot()


def test_text_that_looks_like_a_formula_stays_text(empty):
    empty.load(samples.files(AWKWARD))
    book = openpyxl.load_workbook(io.BytesIO(empty.get("export_table", "products", "xlsx").content))
    assert (book.active["B2"].value, book.active["B2"].data_type) == ("=1+1", "s")
    assert "00120,'=1+1" in empty.get("export_table", "products", "csv").text


def test_the_blank_workbook_can_be_filled_in_and_imported(empty):
    book = openpyxl.load_workbook(io.BytesIO(empty.get("blank_workbook").content))
    book["products"].append(["A"])
    book["orders"].append(["O1", "A", 5, "2027-03-01"])
    filled = io.BytesIO()
    book.save(filled)
    assert empty.preview([("filled.xlsx", filled.getvalue())]).context["notes"] == []
    empty.load([("filled.xlsx", filled.getvalue())])
    assert (empty.rows("orders")[0]["quantity"], empty.snapshot().settings["name"]) == (5, "New")


def test_what_is_left_unfilled_in_the_blank_workbook_changes_nothing(mill):
    before = mill.snapshot()
    mill.load([("blank.xlsx", mill.get("blank_workbook").content)], mode="replace")
    assert mill.snapshot() == before


@pytest.mark.parametrize(
    "example",
    [e for d in all_departments().values() for e in d.examples],
    ids=lambda e: e.folder.name,
)
def test_every_example_opens_with_its_credit(sign_in, example):
    page = sign_in("new").post(f"/examples/{example.folder.name}/", follow=True)
    assert example.credit in text_of(page)
    assert "Make a plan" in text_of(page)
