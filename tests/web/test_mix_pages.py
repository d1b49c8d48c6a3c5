import io
from datetime import UTC, datetime

import openpyxl
import pytest

from tests import samples
from tests.web.plants import text_of

# One loom weaves a metre an hour for 100 hours. A earns 6 a metre and B earns 15.
MIX = {
    "settings": "setting,value\nstart,2027-03-01\nmix_hours,100\nweaving_cost,700\n",
    "products": "code,price,unit_cost,min_quantity,max_quantity,stock\nA,10,4,10,,\nB,20,5,,30,2\n",
    "orders": (
        "code,product,quantity,due\nO1,A,80,2027-03-30\nO2,B,4,2027-03-09\n"
        "O3,B,9,2027-03-31\n"  # after the period
    ),
}


def made(run):
    return {row["product"]: row["quantity"] for row in run.report.tables["products"]}


@pytest.fixture
def mixer(empty):
    empty.load(samples.files(**MIX))
    return empty


def test_importing_a_departments_data_opens_the_department(mixer):
    assert "Product mix" in text_of(mixer.get("plant"))
    mixer.post("departments", departments="weaving")
    assert "Product mix" not in text_of(mixer.get("plant"))


def test_the_four_pages_their_charts_and_the_workbook(mixer):
    run = mixer.plan_mix()
    plan = text_of(mixer.get("run", 1))
    assert "sells 1,300 and leaves a net profit of 170. The bottleneck is the w looms." in plan
    assert "B 30 0 30 Its market 600 450 100" in plan
    assert "A 70 10 The machines 700 420 0" in plan

    margins = text_of(mixer.get("run_page", 1, "margins", target_margin_pct="45"))
    assert "1 fabric sells below its full cost" in margins
    assert "A 10.00 4.00 7.00 0.00 0.00 11.00 -10.0 Loss 6.00 20.00" in margins

    invest = text_of(mixer.get("run_page", 1, "invest"))
    assert "One more w loom earns 600 in the period, and so does every further one." in invest
    assert "B 30 9.00 60" in text_of(mixer.get("run_page", 1, "invest", table="markets"))

    for chart in (chart for page in run.planner.pages(run.report) for chart in page.charts):
        assert mixer.get("run_chart", 1, chart.name).json()["figures"]
    book = openpyxl.load_workbook(io.BytesIO(mixer.get("download_plan", 1, "xlsx").content))
    assert {str(table.label) for table in run.planner.tables(run.report)} < set(book.sheetnames)


def test_what_if_shows_the_new_plan_beside_the_old_and_stores_nothing(mixer):
    mixer.plan_mix()
    before = mixer.snapshot()

    def what_if(**fields):
        query = {name.replace("_", "-"): value for name, value in fields.items()}
        return text_of(mixer.get("run_page", 1, "what-if", **query))

    assert "would rise by 600" in what_if(machines_0="2")
    assert "would fall by 60" in what_if(hours="90")
    dearer = what_if(fabric_0="A", price_0="30")
    assert "A 70 100 +30 B 30 0 -30" in dearer
    assert "would rise by 1,730" in dearer
    assert "short by 60,000 picks" in what_if(machines_0="0")
    assert "is above its most to sell" in what_if(fabric_1="B", least_1="31")
    assert "There is no fabric “Z”" in what_if(fabric_0="Z")
    assert "“x” is not a number" in what_if(fabric_0="A", price_0="x")
    assert (mixer.snapshot(), mixer.plant.runs.count()) == (before, 1)


def test_firm_orders_of_the_period_raise_the_minimums(mixer):
    assert made(mixer.plan_mix("orders")) == {"A": 80, "B": 20}
    assert "Firm orders raise the least to make of: A, B." in text_of(mixer.get("run", 1))


def test_stock_orders_fill_the_gap_once_and_the_looms_then_weave_the_mix(mixer, compiled):
    mixer.plan_mix("orders")
    # B: 20 planned and 2 in stock, against 4 ordered in the period.
    assert "B 20 4 2 18" in text_of(mixer.get("stock_orders", 1))
    assert "1 stock order added" in text_of(mixer.post("stock_orders", 1))
    assert "0 stock orders added" in text_of(mixer.post("stock_orders", 1))
    order = mixer.rows("orders")[-1]
    assert (order["code"], order["due"]) == ("STOCK-B", datetime(2027, 3, 31, tzinfo=UTC))
    runs = mixer.plan().report.tables["runs"]
    assert sum(run["metres"] for run in runs if run["order"] != "O3") == 100

    mixer.edit("orders", "STOCK-B", quantity="25")
    assert mixer.plan_mix("orders").status == "optimal", "stock orders are not firm"


def test_with_no_working_time_given_the_calendars_decide(mixer):
    tables = {
        "settings": "setting,value\nmix_hours,\nmix_days,14\n",
        "shifts": "calendar,weekday,start,end\nc,mon,00:00,24:00\n",
        "looms": "code,group,picks_per_min,calendar\nL1,w,100,c\n",
        "downtime": "start,end\n2027-03-08 00:00,2027-03-08 03:00\n",
    }
    mixer.load(samples.files(tables))
    assert made(mixer.plan_mix()) == {"A": 15, "B": 30}


def test_gaps_in_the_data_are_named(mixer):
    fabric = "product,group,picks_per_cm,efficiency_pct,seconds_pct,dye_recipe\nA,g,60,100,0,P9\n"
    mixer.load(samples.files({"products": "code,price\nyarn,3\n", "fabrics": fabric}))
    mixer.plan_mix()
    page = text_of(mixer.get("run", 1))
    assert "have no known load, and are left out: yarn." in page
    assert "as their recipe has no steps: A." in page


def test_minimums_that_do_not_fit_are_explained_on_the_page(mixer):
    mixer.edit("products", "A", min_quantity="1100")
    mixer.plan_mix()
    assert "Lower the least of A from 1,100 m to 100 m." in text_of(mixer.get("run", 1))


def test_an_empty_plant_has_pages_too(empty):
    run = empty.plan_mix()
    for page in run.planner.pages(run.report):
        assert empty.get("run_page", 1, page.name).status_code == 200


@pytest.mark.parametrize(
    ("products", "unpriced"),
    [("A,,\nB,,", "A, B"), ("A,,\nB,20,30", "A")],
)
def test_the_headline_names_missing_prices_rather_than_the_markets(empty, products, unpriced):
    empty.load(samples.files(**MIX | {"products": f"code,price,max_quantity\n{products}\n"}))
    empty.plan_mix()
    page = text_of(empty.get("run", 1))
    assert f"minimums are made: {unpriced}. Enter their prices under Products." in page
    assert "the markets set the limit" not in page
