import io
from datetime import UTC, date, datetime

import openpyxl
import pytest

from planning.limits import Limits, Watch
from planning.result import NoPlanError
from tests import samples
from tests.web.plants import filled_in, text_of
from webapp.plants.models import Role
from webapp.runs import solving
from webapp.runs.models import FORMAT_VERSION, RunResult, State
from webapp.sieving import solver
from webapp.sieving.horizon import Horizon

pytestmark = pytest.mark.usefixtures("compiled")

# Monday to Wednesday. Both orders are due on Monday, which holds one process: coarse first leaves
# 30 of B a day late, and fine first would leave 70 of A.
GRAIN = {
    "settings": "setting,value\nstart,2027-03-01\nsieve_days,3\n",
    "products": "code,unit\nA,kg\nB,kg\n<i>dust,kg\n",
    "customers": "code,weight\nAcme,1\n",
    "orders": (
        "code,product,quantity,due,customer\nO1,A,70,2027-03-01,\nO2,B,30,2027-03-01,Acme\n"
    ),
    "sieve_processes": "code,instructions\ncoarse,Gap 4 mm\nfine,\n",
    "sieve_yields": "product,coarse,fine\nA,100,\nB,,100\n<i>dust,5,\n",
}
WEEKDAYS = "calendar,weekday,start,end\n" + "".join(
    f"nights,{day},22:00,06:00\n" for day in ("mon", "tue", "wed", "thu", "fri")
)


def load(mill, **tables):
    mill.load(samples.files(GRAIN, **tables))
    return mill


@pytest.fixture
def plant(empty):
    return load(empty)


def finish(mill):
    """Solves the newest run in this process, which saves starting another."""
    run = mill.plant.runs.latest("pk")
    report = solving.solve(run.planner, run.snapshot, Limits(iterations=20_000), print, None)
    RunResult.objects.create(run=run, format_version=FORMAT_VERSION, content=report.freeze())
    run.state, run.status, run.objective = State.FINISHED, report.status, report.objective
    run.save()
    return run


def plan(mill, goal="shortage", mode="whole_days", suggest="no"):
    fields = {"sieve_goal": goal, "sieve_mode": mode, "sieve_suggest": suggest}
    mill.post("planner", "sieve", time_limit=3, **fields)
    return finish(mill)


def days(run):
    return [(row["date"][5:], row["process"]) for row in run.report.tables["days"]]


def test_a_plan_its_list_for_sales_and_its_setup_sheet(plant):
    run = plant.solve("sieve", sieve_goal="shortage", sieve_mode="whole_days", sieve_suggest="no")
    assert days(run) == [("03-01", "coarse"), ("03-02", "fine")]
    page = text_of(plant.get("run", 1))
    assert "1 of 2 orders is late, a shortage of 30 kg-days. No plan can do better." in page
    sales = text_of(plant.get("run_page", 1, "sales"))
    assert "O2 Acme B 30.00 1 Mar 2027 2 Mar 2027 1 30.00 Late" in sales
    assert "O1" not in sales
    assert "leaves 105 kg that nobody has ordered" in text_of(plant.get("run_page", 1, "stock"))

    book = openpyxl.load_workbook(io.BytesIO(plant.get("download_plan", 1, "xlsx").content))
    day, *first_line = next(book["Setup sheet"].iter_rows(min_row=2, values_only=True))
    assert (day.date(), first_line) == (
        date(2027, 3, 1),
        ["coarse", "Set up", "Gap 4 mm", 100, "A", 100, None],
    )
    assert len(book["Setup sheet"].row_breaks.brk) == 1


def test_the_load_report_points_a_grain_plant_to_its_plan(plant):
    page = text_of(plant.get("load_report"))
    assert "A sieve plan shows how many days the orders take." in page
    assert "enter their machines" not in page


def test_charts_hold_the_plan_and_names_stay_text(plant):
    plan(plant)
    [heat] = plant.get("run_chart", 1, "stock").json()["figures"][0]["traces"]
    assert (heat["y"], heat["text"][0]) == (["B", "A", "&lt;i&gt;dust"], ["<b>−30</b>", "70", "70"])
    views = plant.get("run_chart", 1, "supply").json()["views"]
    assert [view["label"] for view in views] == ["B (short)", "A", "<i>dust"]
    made, short, due = views[0]["figures"][0]["traces"]
    assert (made["y"], short["y"], due["y"]) == ([0, 100, 100], [30, 0, 0], [30, 30, 30])
    assert plant.get("run_chart", 1, "strip").json()["figures"][0]["traces"][0]["base"] == [
        -0.5,
        0.5,
    ]
    assert "<i>" not in plant.get("run_chart", 1, "unwanted").text
    [sizes] = plant.get("size_figures", q="dust").json()["figures"]
    assert sizes["traces"][0]["y"] == ["A", "&lt;i&gt;dust"]


def test_no_plan_on_time_names_the_clash_and_offers_the_least_shortage(plant):
    plan(plant, goal="days")
    page = plant.get("run", 1)
    assert "Orders O1, O2 cannot all be on time" in text_of(page)
    assert "30 kg of B, due 1 Mar 2027. The closest plan leaves 30 kg of it late." in text_of(page)
    assert "overdue" not in text_of(page)
    assert '<input type="hidden" name="sieve_goal" value="shortage">' in page.text


def test_what_cannot_be_planned_for_is_named(empty):
    orders = "code,product,quantity,due\nO1,A,5,2027-02-01\nO2,B,7,2027-03-02\nO3,A,90,2027-03-04\n"
    load(empty, orders=orders, sieve_yields="process,product,per_day\ncoarse,A,100\n")
    report = plan(empty).report
    assert report.objective == 7 + 7
    assert [str(note) for note in report.messages] == [
        "No process yields B, so only its stock can fill O2.",
        "Due after Wed 3 Mar, the last day of this plan, and so not planned for: O3.",
    ]
    assert [row["state"] for row in report.tables["orders"]] == ["overdue", "incomplete", "later"]
    assert (report.figures["stock_left"], report.figures["unwanted_stock"]) == (95, 5)
    for_sales = text_of(empty.get("run_page", 1, "sales"))
    assert "1 order still lacks 7 kg" in for_sales
    assert "More working days" not in for_sales


def test_many_products_that_nothing_yields_share_one_note(empty):
    products = GRAIN["products"] + "".join(f"{code},kg\n" for code in "UVWXYZ")
    orders = GRAIN["orders"] + "".join(f"O{code},{code},1,2027-03-01,\n" for code in "UVWXYZ")
    [note] = plan(load(empty, products=products, orders=orders)).report.messages
    assert str(note).endswith("only their stock can fill orders: U, V, W, X, Y, Z.")


def test_a_clash_says_by_when_an_overdue_order_is_wanted(empty):
    plan(load(empty, orders="code,product,quantity,due\nO1,A,101,2027-02-01\n"), goal="days")
    assert "counts as on time if it is complete on Mon 1 Mar." in text_of(empty.get("run", 1))


def test_a_search_that_ends_undecided_claims_no_proof_and_names_what_is_late(plant):
    watch = Watch(Limits(seconds=0))
    report = solver.solve(plan(plant, goal="days").snapshot, watch)
    first, second, _way_out = map(str, report.messages)
    assert "no proof that there is none" in first
    assert second == "Late in the closest plan so far: O1, O2."


def test_weights_stock_and_costs_come_from_the_tables(empty):
    products = "code,stock,holding_cost,backlog_cost\nA,20,0.01,2\nB,,,1\n<i>dust,,,\n"
    processes = "code,setup_cost,day_cost\ncoarse,4,10\nfine,100,\n"
    load(empty, products=products, sieve_processes=processes, customers="code,weight\nAcme,2\n")
    # B weighs 60 against the 50 of A that the stock leaves.
    assert (plan(empty).objective, days(plan(empty))[0]) == (50, ("03-01", "fine"))
    # Three days short of B cost less than its setup; 50 of A are held for three.
    assert plan(empty, goal="cost").objective == 4 + 10 + 90 + 1.5


def test_working_days_follow_the_calendar_and_orders_the_last_one_before_they_leave(empty):
    settings = "setting,value\ntime_zone,Europe/Berlin\nstart,2027-03-24\nsieve_calendar,nights\n"
    orders = (
        "code,product,quantity,due,transit_days\nO1,A,1,2027-03-28,\nO2,A,1,2027-03-31,2\n"
        "O3,A,1,2027-03-30 12:00,\n"
    )
    downtime = "start,end\n2027-03-25 20:00,2027-03-26 03:00\n2027-03-30 05:00,2027-03-30 06:00\n"
    load(empty, settings=settings, orders=orders, shifts=WEEKDAYS, downtime=downtime)
    snapshot = empty.snapshot()
    horizon = Horizon(snapshot)
    assert [day.day for day in horizon.dates] == [24, 26, 29, 30]
    assert horizon.shortened == [date(2027, 3, 29)]
    assert [horizon.place_of(horizon.leaves_by(o)) for o in snapshot.tables["orders"]] == [1, 2, 3]

    empty.load([("downtime.csv", b"start,end\n2027-01-01,2099-01-01\n")])
    with pytest.raises(NoPlanError, match="too few working days"):
        solver.solve(empty.snapshot(), Watch(Limits()))


def test_a_pin_is_costed_at_once_and_then_planned_around(plant):
    plan(plant)
    typed = {"sent": "1", "fix-0": "FINE"}
    page = text_of(plant.get("run_page", 1, "adjust", **typed))
    assert "this adds a shortage of 180 kg-days" in page  # 70 for three days, in place of 30
    assert "O1 On time Not in this plan O2 Tue 2 Mar On time" in page
    assert plant.rows("sieve_pins") == []

    plant.post("replan_sieves", 1, **typed, **{"stop-1": "on"})
    assert days(finish(plant)) == [("03-01", "fine"), ("03-03", "coarse")]
    assert plant.get("run_page", 2, "adjust").context["form"]["fix-0"].value() == "fine"
    plant.post("replan_sieves", 2, sent="1", **{"forbid-0": "fine, coarse", "stop-1": "on"})
    assert [(row["process"], row["rule"]) for row in plant.rows("sieve_pins")] == [
        ("fine", "forbid"),
        (None, "forbid"),
        ("coarse", "forbid"),
    ]


def test_a_mistyped_pin_is_named_and_kept(plant):
    plan(plant)
    page = plant.post("replan_sieves", 1, sent="1", **{"fix-1": "corse", "forbid-0": "fine"})
    assert "Fix on Tue 2 Mar: There is no process “corse” in this plan. Did you" in text_of(page)
    assert page.context["form"]["forbid-0"].value() == "fine"
    assert (plant.plant.runs.count(), plant.rows("sieve_pins")) == (1, [])


def record(mill, through, **changes):
    page = mill.get("record_days", 1, through=through)
    fields = {**filled_in(page.context["form"]), "first": page.context["dates"][0][0]}
    return {**fields, "through": through, "save": "", **changes}


def test_days_run_are_kept_and_their_real_output_becomes_stock(plant):
    plan(plant)
    made = f"made-{plant.row_id('products', 'A')}"
    short = plant.post("record_days", 1, **record(plant, "2027-03-01", **{made: "60"}))
    assert "The ticked orders take 10 more of A than there is: O1." in text_of(short)

    fields = record(plant, "2027-03-01", horizon="keep", **{made: "90"})
    plant.post("record_days", 1, **fields)
    assert "recorded meanwhile" in text_of(plant.post("record_days", 1, **fields))
    snapshot = plant.snapshot()
    assert [row["stock"] for row in snapshot.tables["products"]] == [20, None, 5]
    assert [row["code"] for row in snapshot.tables["orders"]] == ["O2"]
    assert [(row["process"], row["share"]) for row in snapshot.tables["sieve_log"]] == [
        ("coarse", 1)
    ]
    assert snapshot.settings["start"] == datetime(2027, 3, 2, tzinfo=UTC)
    assert snapshot.settings["sieve_mounted_process"] == "coarse"

    run = plan(plant)
    assert (days(run), run.report.figures["days"]) == ([("03-02", "fine")], 2)
    assert plant.get("run_chart", 2, "strip").json()["figures"][0]["traces"][0]["text"] == [
        "coarse"
    ]


def test_what_really_ran_can_differ_from_the_plan(plant):
    plan(plant)
    ran = {"process-0": "", "share-1": "50", f"delivered-{plant.row_id('orders', 'O1')}": ""}
    plant.post("record_days", 1, **record(plant, "2027-03-03", **ran))
    assert [row["stock"] for row in plant.rows("products")] == [None, 50 - 30, None]
    assert [row["process"] for row in plant.rows("sieve_log")] == [None, "fine", None]
    assert "All days of this plan have been recorded" in text_of(plant.get("record_days", 1))


def test_an_accepted_suggestion_joins_the_catalog_once_and_removes_the_shortage(plant):
    plan(plant, suggest="yes")
    page = text_of(plant.get("run", 1))
    assert "1 new process would cut the shortage from 30 to 0 kg-days" in page
    assert "BLEND-1 70% coarse + 30% fine 30 100%" in page
    for _twice in range(2):
        answer = plant.post("accept_suggestions", 1, process="BLEND-1")
    assert "in the catalog already" in text_of(answer)
    assert [row["origin"] for row in plant.rows("sieve_processes")] == [None, None, "suggestion"]
    assert days(plan(plant, goal="days")) == [("03-01", "BLEND-1")]


@pytest.mark.parametrize(
    ("goal", "mode"), [("cost", "whole_days"), ("shortage", "split_days"), ("cost", "sequenced")]
)
def test_a_viewer_can_open_every_page_of_each_mode(empty, sign_in, goal, mode):
    load(empty, settings=GRAIN["settings"] + "sieve_setup_share,0.2\n")
    run, viewer = plan(empty, goal, mode, suggest="yes"), sign_in("viewer")
    empty.plant.memberships.create(user=viewer.user, role=Role.VIEWER)
    urls = [empty.url("download_plan", 1, "zip"), empty.url("size_distributions")]
    for page in run.planner.pages(run.report):
        urls.append(empty.url("run_page", 1, page.name))
        urls += [empty.url("run_chart", 1, chart.name) for chart in page.charts]
    assert {viewer.get(url).status_code for url in urls} == {200}
    assert viewer.get(empty.url("record_days", 1)).status_code == 403


def test_an_empty_plant_has_pages_too(empty):
    run = plan(empty, suggest="yes")
    pages = [text_of(empty.get("run_page", 1, page.name)) for page in run.planner.pages(run.report)]
    assert "the mill stays idle" in pages[1]
    assert "First add your processes" in text_of(empty.get("size_distributions"))
    assert "Nothing." in text_of(empty.get("record_days", 1))


def ticks(mill, through):
    lines = mill.get("record_days", 1, through=through).context["form"].order_lines
    return {order["code"]: box.value() for order, *_shown, box in lines}


def test_recording_leaves_other_departments_orders_and_stock_alone(empty):
    load(
        empty,
        products="code,stock\nA,\nB,\n<i>dust,\nJERSEY,500\n",
        orders=GRAIN["orders"] + "KNIT1,JERSEY,400,2027-03-01,\n",
        cylinders="code,count\nX,1\n",
        knitting_machines="code\nM1\n",
        knitting_rates="machine,cylinder,product,per_hour\nM1,X,JERSEY,10\n",
    )
    plan(empty)
    assert ticks(empty, "2027-03-01") == {"O1": True, "O2": False}
    stray = {
        f"delivered-{empty.row_id('orders', 'KNIT1')}": "on",
        f"made-{empty.row_id('products', 'JERSEY')}": "7",
    }
    empty.post("record_days", 1, **record(empty, "2027-03-01", **stray))
    assert [row["code"] for row in empty.rows("orders")] == ["O2", "KNIT1"]
    assert [row["stock"] for row in empty.rows("products")] == [30, None, 5, 500]


# The mill makes 100 a day. BIG1 must leave on Tuesday and takes both days' output, so SM1 waits
# until Wednesday: 200 kg-days. Serving SM1 first would leave 100 of BIG1 a day late, at weight 5.
KEPT_BACK = {
    "products": "code,unit,backlog_cost\nB,kg,1\n",
    "customers": "code,weight,transit_days\nBig,5,2\nSmall,1,\n",
    "orders": (
        "code,product,quantity,due,customer\nBIG1,B,200,2027-03-04,Big\nSM1,B,100,2027-03-01,Small\n"
    ),
    "sieve_yields": "process,product,per_day\nfine,B,100\n",
}


def test_an_order_is_offered_once_it_must_leave(empty):
    # O1 leaves on Thursday, O2 on Saturday, when the mill is shut, and O3 on Monday.
    orders = (
        "code,product,quantity,due,transit_days\nO1,A,100,2027-03-07,3\nO2,A,100,2027-03-06,\n"
        "O3,A,100,2027-03-08,\n"
    )
    settings = "setting,value\nstart,2027-03-04\nsieve_calendar,nights\n"
    plan(load(empty, settings=settings, orders=orders, shifts=WEEKDAYS))
    assert ticks(empty, "2027-03-04") == {"O1": True}
    assert ticks(empty, "2027-03-05") == {"O1": True, "O2": True}
    assert "O1 A 100 Thu 4 Mar" in text_of(empty.get("record_days", 1, through="2027-03-04"))


def test_orders_start_ticked_as_the_plan_serves_them_if_the_stock_is_there(empty):
    plan(load(empty, **KEPT_BACK))
    assert ticks(empty, "2027-03-01") == {"SM1": False}
    assert ticks(empty, "2027-03-02") == {"SM1": False, "BIG1": True}
    assert ticks(empty, "2027-03-03") == {"SM1": True, "BIG1": True}

    empty.edit("products", "B", stock="100")  # found since the plan was made
    assert ticks(empty, "2027-03-01") == {"SM1": True}
    empty.edit("products", "B", stock="")

    # Monday made only 50, so Wednesday ends with 250: enough for BIG1 alone.
    made = {f"made-{empty.row_id('products', 'B')}": "50"}
    empty.post("record_days", 1, **record(empty, "2027-03-01", **made))
    assert ticks(empty, "2027-03-02") == {"SM1": False, "BIG1": False}
    assert ticks(empty, "2027-03-03") == {"SM1": False, "BIG1": True}


@pytest.mark.parametrize(
    ("goal", "typed", "verdict"),
    [
        ("days", {"fix-2": "coarse"}, "the mill is done after 3 days, not 1."),
        ("days", {"stop-0": "on"}, "this adds a shortage of 210 kg-days."),
        ("shortage", {"fix-2": "coarse"}, "the mill runs on 2 days, not 1."),
        ("days", {"fix-0": "rich"}, "this leaves 50 kg more in stock."),
        ("days", {"stop-2": "on"}, "this loses nothing."),
    ],
)
def test_a_pin_is_judged_by_all_that_the_aim_asks_for(empty, goal, typed, verdict):
    # One day of coarse fills the only order.
    load(
        empty,
        orders="code,product,quantity,due\nO1,A,70,2027-03-01\n",
        sieve_processes="code\ncoarse\nfine\nrich\n",
        sieve_yields="product,coarse,fine,rich\nA,100,,100\nB,,100,50\n",
    )
    assert days(plan(empty, goal)) == [("03-01", "coarse")]
    page = text_of(empty.get("run_page", 1, "adjust", sent="1", **typed))
    assert f"With the other days as they are, {verdict}" in page


def test_a_pin_that_costs_no_money_may_still_lose_something(empty):
    # One day, with coarse set up. Nothing has a price, not even being late.
    load(
        empty,
        settings="setting,value\nstart,2027-03-01\nsieve_days,1\nsieve_mounted_process,coarse\n",
        orders="code,product,quantity,due\nO1,A,70,2027-03-01\n",
        sieve_yields="product,coarse,fine\nA,100,80\n",
    )
    assert days(plan(empty, "cost")) == [("03-01", "coarse")]
    stopped = empty.get("run_page", 1, "adjust", sent="1", **{"stop-0": "on"})
    assert "this adds a shortage of 70 kg-days." in text_of(stopped)
    changed = empty.get("run_page", 1, "adjust", sent="1", **{"fix-0": "fine"})
    assert "this takes 1 setup, not 0." in text_of(changed)


def test_stock_that_is_kept_back_hides_no_shortage(empty):
    run = plan(load(empty, **KEPT_BACK))
    assert (run.objective, run.report.figures["shortage"]) == (200, 200)
    assert [row["shortage"] for row in run.report.tables["products"]] == [200]
    [heat] = empty.get("run_chart", 1, "stock").json()["figures"][0]["traces"]
    assert heat["text"] == [["<b>−100</b>", "<b>−100</b>", ""]]
    assert ["Kept back: 100" in text for text in heat["hovertext"][0]] == [True, False, False]
    [view] = empty.get("run_chart", 1, "supply").json()["views"]
    assert {trace["name"]: trace["y"] for trace in view["figures"][0]["traces"]} == {
        "Stock and made so far": [0, 200, 300],
        "Short": [100, 100, 0],
        "Kept back": [100, 0, 0],
        "Due so far": [100, 300, 300],
    }
    assert "while stock is kept back" in text_of(empty.get("run_page", 1, "stock"))
    assert "The cost counts stock that is kept back as delivered." in text_of(empty.get("run", 1))
    book = openpyxl.load_workbook(io.BytesIO(empty.get("download_plan", 1, "xlsx").content))
    assert list(book["Stock by day"].values)[1] == ("B", -100, -100, 0)
    assert list(book["Kept back"].values)[1] == ("B", 100, 0, 0)


def test_a_stored_plan_that_records_nothing_as_kept_back_opens(empty):
    result = RunResult.objects.get(run=plan(load(empty, **KEPT_BACK)))
    result.content["drawing"].pop("kept_back", None)
    result.save()
    pages = [empty.get("run_page", 1, name) for name in ("plan", "stock")]
    charts = [empty.get("run_chart", 1, name) for name in ("strip", "stock", "supply")]
    assert {each.status_code for each in pages + charts} == {200}


def test_a_weighted_shortage_says_so(empty):
    # Coarse runs first, and leaves 30 of B a day late, at weight 2.
    plan(load(empty, customers="code,weight\nAcme,2\n"), suggest="yes")
    page = text_of(empty.get("run", 1))
    assert "would cut the shortage from 60 to 0 kg-days, weighted by customer." in page
    assert "Removes, by itself kg-days, weighted by customer" in page
    # With Tuesday stopped, B is short on all three days.
    page = text_of(empty.get("run_page", 1, "adjust", sent="1", **{"stop-1": "on"}))
    assert "this adds a shortage of 120 kg-days, weighted by customer." in page
    assert "Shortage 90 now 30 Weighted by customer 180 now 60" in page


def test_suggestions_for_the_cheapest_plan_say_where_they_start(plant):
    # Being late is free and running is not, so the mill idles: 100 short for three days.
    load(plant, sieve_processes="code,day_cost\ncoarse,1\nfine,1\n")
    assert plan(plant, goal="cost", suggest="yes").report.figures["shortage"] == 300
    page = text_of(plant.get("run", 1))
    assert "from 30 to 0 kg-days. That starts from the plan with the least shortage" in page
