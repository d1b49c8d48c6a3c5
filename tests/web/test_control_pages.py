"""Staffing, the job order, and the simulation that calls both."""

import pytest

from tests import samples
from tests.web.ahead import open_everything, solved
from tests.web.plants import text_of
from webapp.sequencing.department import EXAMPLES as SEQUENCING
from webapp.simulation.department import EXAMPLES as SIMULATION
from webapp.staffing.department import EXAMPLES as STAFFING
from webapp.tables.reading.files import files_at

START = "setting,value\nstart,2027-03-01 00:00\n"  # a Monday
LATE_JOBS = {
    "settings": START,
    "jobs": (
        "code,hours,due\nlong,10,2027-03-01 10:00\na,2,2027-03-01 11:00\nb,1,2027-03-01 12:00\n"
    ),
}


def job_order(report):
    return [row["job"] for row in report.tables["jobs"]]


def test_six_jobs_go_in_the_published_order(empty):
    empty.load(files_at(SEQUENCING / "six-jobs"))
    run = empty.solve("sequence", sequence_if_late="due_date")
    assert (job_order(run.report), run.objective, run.status) == (list("345126"), 10, "optimal")
    assert "Least waiting This plan" in text_of(empty.get("run", 1))
    open_everything(empty, run)


def test_with_late_jobs_it_goes_by_due_date_or_on_request_for_the_fewest():
    report, words = solved("sequence", samples.files(LATE_JOBS))
    assert job_order(report) == ["long", "a", "b"]
    assert "2 jobs are late, by up to 1 h" in words
    assert "“Fewest late jobs” it would be 1, by up to 3 h" in words
    report, _words = solved("sequence", samples.files(LATE_JOBS), sequence_if_late="fewest_late")
    assert (job_order(report), report.status, report.bound) == (
        ["a", "b", "long"],
        "feasible",
        None,
    )


def test_jobs_pause_outside_shifts():
    files = samples.files(
        LATE_JOBS,
        shifts="calendar,weekday,start,end\nday,mon,08:00,18:00\nday,wed,08:00,18:00\n",
        jobs="code,hours,due\nA,10,2027-03-02\nB,3,2027-03-03 10:00\n",
    )
    report, _words = solved("sequence", files, sequence_calendar="day")
    times = [
        (row["start"][8:16], row["end"][8:16], row["late_hours"]) for row in report.tables["jobs"]
    ]
    assert times == [("01T08:00", "01T18:00", 0), ("03T08:00", "03T11:00", 1)]


def test_no_jobs_and_too_many():
    assert "nothing to put in order" in solved("sequence", [("jobs.csv", b"code,hours,due\n")])[1]
    files = samples.files(LATE_JOBS, jobs="code,hours,due\nA,99999,2027-03-02\n")
    assert "has only 87,840 in the next 10 years" in solved("sequence", files)[1]


def test_the_staffing_example_has_its_pages(empty):
    assert "There is no aggregate plan yet" in text_of(empty.get("staffing_demand"))
    empty.load(files_at(STAFFING / "seasonal-workshop"))
    run = empty.solve("staffing", staffing_end="clear")
    months, costs = run.report.tables["months"], run.report.tables["policies"]
    assert sum(row["material_hours"] for row in months) == pytest.approx(94_000 - 600)
    assert run.objective == min(row["cost"] for row in costs) < costs[1]["cost"]
    open_everything(empty, run)


def test_staffing_says_when_missing_costs_shape_the_plan():
    files = [("staffing_months.csv", b"month,demand_hours\n2,320\n1,160\n")]
    assert "Start with 1 people, and rise to 2 by month 2" in solved("staffing", files)[1]
    words = solved("staffing", files, staffing_wage="10", staffing_overtime_wage="15")[1]
    assert "A backlog of 480 hours is left at the end. To have it all made, plan again" in words
    assert "Being short costs nothing" in words
    assert "nothing to plan" in solved("staffing", [(files[0][0], b"month,demand_hours\n")])[1]


def test_staffing_names_the_limits_that_keep_a_backlog():
    # Each month can make 8 × 160 + 100 = 1,380 hours: 4,140 of the 5,600.
    months = b"month,demand_hours,max_people,max_overtime_hours\n"
    months += b"1,1600,8,100\n2,3200,8,100\n3,800,8,100\n"
    files = [("staffing_months.csv", months)]
    words = solved("staffing", files, staffing_shortage_cost="15")[1].replace(",", "")
    assert "A backlog of 1460 hours is left at the end." in words
    assert "The limits allow only 4140 of the 5600 production hours" in words
    assert "People and overtime set the limit in: 1 2 3." in words
    assert "To have it all made plan again" not in words


def test_staffing_tells_of_a_dip_and_of_the_step_from_today():
    files = [("staffing_months.csv", b"month,demand_hours\n1,800\n2,320\n3,800\n")]
    costs = {"wage": "1", "overtime_wage": "9", "holding_cost": "9", "shortage_cost": "9"}
    settings = {f"staffing_{name}": value for name, value in {**costs, "people": "40"}.items()}
    words = solved("staffing", files, **settings)[1]
    assert "end with 5. The fewest are 2, in month 2. The plant has 40 now." in words


def test_a_backlog_that_never_moves_has_no_peak():
    # 24 hours of the usual 50 an hour.
    words = solved("simulate", [("settings.csv", b"setting,value\nsimulate_arrivals,steady\n")])[1]
    assert words.startswith("The backlog stays at 1,200 h of work all year.")


def test_the_simulation_follows_the_published_trace():
    settings = {"simulate_daily_hours": str(8 * 50.125), "simulate_people": str(104.031 / 0.8)}
    files = [("settings.csv", b"setting,value\nsimulate_arrivals,steady\n")]
    report, words = solved("simulate", files, **settings)
    trace = {
        0: (50.125, 150.375, 1203.00),
        3: (56.863, 231.234, 1122.14),
        7: (91.818, 296.090, 1014.33),
        14: (103.682, 311.692, 825.66),
    }
    for step, published in trace.items():
        row = report.tables["steps"][step]
        ours = round(row["finished"], 3), round(row["in_process"], 3), round(row["backlog"], 2)
        assert ours == published
    assert "The plant is steady" in words


def test_the_simulation_example_has_its_pages(empty):
    empty.load(files_at(SIMULATION / "job-shop-year"))
    empty.load([("settings.csv", b"setting,value\nsimulate_years,2\nsimulate_order_hours,200\n")])
    run = empty.solve("simulate", simulate_arrivals="random", sequence_if_late="due_date")
    assert [row["seed"] for row in run.report.tables["years"]] == [0, 0, 1, 1]
    peak = max(run.report.tables["days"], key=lambda row: row["backlog"])
    assert f"on day {peak['day']}, in month" in text_of(empty.get("run", 1))
    open_everything(empty, run)


def test_the_order_book_arrives_with_its_routings_hours():
    tables = {
        "settings": START + "simulate_arrivals,order_book\n",
        "products": "code\nA\nB\n",
        "work_centres": "code\nC\nD\n",
        "routings": "product,route,centre,hours_per_unit\nA,1,C,2\nA,1,D,1\nA,2,C,9\n",
        "orders": (
            "code,product,quantity,due,release\n"
            "O1,A,10,2027-09-01,2027-05-13 00:00\nO2,B,1,2027-03-02,\nO3,A,1,2030-01-01,\n"
        ),
    }
    report, words = solved("simulate", samples.files(tables))
    orders = {row["order"]: row for row in report.tables["orders"]}
    # 73 days are a fifth of the year.
    assert (orders["O1"]["hours"], orders["O1"]["arrives"], orders["O2"]["hours"]) == (30, 384, 40)
    assert "has no routing: B." in words
    assert "after the year are left out: 1." in words
    assert "has no order" in solved("simulate", samples.files(tables, orders=None))[1]
