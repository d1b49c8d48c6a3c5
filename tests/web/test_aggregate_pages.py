import itertools

import pytest

from tests import samples
from tests.web.ahead import open_everything, solved
from tests.web.plants import grid_fields, text_of
from webapp.aggregate.department import EXAMPLES
from webapp.aggregate.goals import GOALS
from webapp.aggregate.views.pairs import MOST_QUESTIONS, interview
from webapp.tables.reading.files import files_at

TEXTILE = list(files_at(EXAMPLES / "textile-aggregate"))
FIVE = ["demand", "stock", "idle", "overtime", "subcontract"]
SMALL = {
    "products": "code,price,unit_cost\nA,5,2\n",
    "periods": "code,position\nlater,2\nfirst,1\n",
    "forecasts": "product,period,quantity\nA,first,4\nA,later,18\n",
    "work_centres": "code\nC\n",
    "centre_hours": "centre,period,regular_hours,overtime_hours\nC,first,10,2\nC,later,10,2\n",
    "routings": "product,route,centre,hours_per_unit\nA,1,C,1\n",
}


def small(**tables):
    return solved("aggregate", samples.files(SMALL, **tables))


def misses(report):
    return {row["goal"]: row["miss"] for row in report.tables["goals"]}


def ranking(mill):
    return [row["goal"] for row in sorted(mill.rows("goals"), key=lambda row: row["priority"])]


def test_the_textile_firm_gives_the_known_figures():
    def five(row):
        return pytest.approx([row[goal] for goal in FIVE], abs=0.05)

    report, words = solved("aggregate", TEXTILE, aggregate_compare="full")
    assert (report.status, list(misses(report))) == ("optimal", FIVE)
    assert five(misses(report)) == [0, 0, 7742.94, 305_279.2, 146_273.2]
    rankings = {row["ranking"]: row for row in report.tables["rankings"]}
    swapped = rankings["demand|stock|overtime|idle|subcontract"]
    assert five(swapped) == [0, 0, 8665.94, 150_906.2, 48_944.3]
    assert five(report.tables["demands"][-1]) == [0, 0, 6332.79, 498_905.9, 339_899.9]
    assert "“Overtime above idle time” gives 154,373 h less overtime (−51%)" in words


def test_from_the_plan_to_another_ranking_and_on_to_staffing(empty):
    empty.load(TEXTILE)
    run = empty.solve("aggregate", aggregate_compare="full")
    open_everything(empty, run)
    assert "The bottleneck is C3" in text_of(empty.get("run_page", 1, "load"))

    offered = empty.get("run_page", 1, "compare").context["trades"][0]
    empty.post("rank_goals", goal=offered.ranking)
    assert ranking(empty) == ["demand", "stock", "overtime", "idle", "subcontract"]
    assert "Out of date" in text_of(empty.get("run", 1))

    empty.load([("staffing_months.csv", b"month,demand_hours,max_people\n1,5,9\n7,5,\n")])
    choices = {"plan": 1, "centre": "C3", "months": 3}
    assert "Nothing was saved" in text_of(empty.post("staff_for_plan", 1, **choices))
    fingerprint = empty.get("staff_for_plan", 1, **choices).context["fingerprint"]
    empty.post("staff_for_plan", 1, fingerprint=fingerprint, **choices)
    months = empty.rows("staffing_months")
    # C3 subcontracts, so it works all its regular and overtime hours: 143,539 and 145,152.
    assert [round(row["demand_hours"]) for row in months] == [47_846] * 3 + [48_384] * 3
    assert (months[0]["name"], months[0]["max_people"]) == ("Q1/1", 9)


def test_goals_are_moved_left_out_and_taken_in_again(empty):
    assert "Key demand" in text_of(empty.get("rank_goals"))
    for move in ("out:key_demand", "up:overtime", "up:demand", "down:subcontract", "up:nonsense"):
        empty.post("rank_goals", move=move)
    assert ranking(empty) == ["demand", "stock", "overtime", "idle", "subcontract"]
    empty.post("rank_goals", move="in:key_demand")
    assert ranking(empty)[-1] == "key_demand"
    for goal in GOALS:
        empty.post("rank_goals", move=f"out:{goal}")
    assert ranking(empty) == ["subcontract"]


def test_honest_answers_about_pairs_lead_to_every_ranking():
    for wanted in itertools.permutations(GOALS):
        answers = ""
        while question := interview(answers).question:
            answers += "a" if wanted.index(question[0]) < wanted.index(question[1]) else "b"
        assert interview(answers).ranking == list(wanted)
        assert len(answers) <= MOST_QUESTIONS


def test_the_questions_end_in_a_ranking_to_save(empty):
    assert "Key products are delivered late" in text_of(empty.get("goal_pairs", answers="?"))
    last = empty.get("goal_pairs", answers="b" * 20)
    assert [goal for goal, _wording in last.context["ranked"]] == list(reversed(GOALS))
    assert "Use this ranking" in text_of(last)


def test_grids_give_the_same_plan_as_lists():
    listed, _words = small()
    gridded, _words = small(
        forecasts="product,first,later\nA,4,18\n",
        centre_hours="centre,figure,first,later\nC,regular_hours,10,10\nC,overtime_hours,2,2\n",
    )
    assert gridded.tables == listed.tables
    assert misses(listed) == dict(zip(GOALS, [0, 0, 0, 6, 8, 6], strict=True))


def test_a_key_mark_holds_on_and_a_spreadsheets_true_is_a_yes():
    report, _words = small(
        forecasts="product,period,quantity,key_demand\nA,first,4,TRUE\nA,later,18,\n",
        goals="priority,goal\n10,overtime\n20,demand\n30,key_demand\n",
    )
    assert misses(report) == {"overtime": 0, "demand": 0, "key_demand": 2 * 3}


def test_a_period_that_cannot_clear_says_what_would_mend_it():
    report, words = small(
        periods="code,position,must_clear\nfirst,1,yes\nlater,2,\n",
        centre_hours="centre,period,regular_hours,subcontract_hours\nC,first,1.5,0\n",
    )
    assert report.status == "infeasible"
    assert "C: 2.5 more hours in first." in words
    assert "first ends 2.5 short of A." in words


def test_what_a_goal_that_is_left_out_suffers_is_told():
    # 20 regular hours make 20 of the 22 that are wanted. Two wait, at a margin of 3; six are held.
    words = small(goals="priority,goal\n1,overtime\n")[1]
    assert "every goal in full" not in words
    assert "give way: the plan lets 6 of margin wait as backlog and carries 12 of extra" in words


def test_gaps_in_the_data_are_named():
    report, words = small(
        products="code,price,unit_cost\nA,,\n<b>B,1,2\n",
        forecasts="product,period,quantity,key_demand\nA,later,18,\n<b>B,first,1,yes\n",
        centre_hours="centre,period,regular_hours\nC,first,0\n",
        goals="priority,goal\n1,demand\n1,overtime\n",
    )
    assert misses(report) == {"demand": 0, "overtime": 18}
    for text in (
        "none is made and their demand waits: <b>B.",
        "these key products come last: <b>B.",
        "their work is subcontracted: C.",
        "a unit of their backlog counts as 1: A.",
        "share a priority, and are taken as listed: demand, overtime.",
    ):
        assert text in words


@pytest.mark.parametrize(
    "empty_tables",
    [
        ["forecasts"],
        ["routings"],
        ["routings", "centre_hours", "work_centres"],
        ["periods", "forecasts", "centre_hours"],
        list(SMALL),
    ],
)
def test_empty_tables_give_an_empty_plan(empty_tables):
    report, _words = small(**{name: SMALL[name].partition("\n")[0] for name in empty_tables})
    assert (report.status, report.tables["production"]) == ("optimal", [])


def test_clearing_a_forecast_in_the_grid_loses_nothing_that_the_grid_hides(empty):
    forecasts = "product,period,quantity,closing_stock\nA,first,4,\nA,later,18,30\n"
    empty.load(samples.files(SMALL, forecasts=forecasts))

    def clear(period):
        fields, names = grid_fields(empty.get("grid", "forecasts"))
        return empty.post("grid", "forecasts", **fields | {names[f"A · {period}, Quantity"]: ""})

    assert "Its row also holds Closing stock." in text_of(clear("later"))
    clear("first")
    assert [(row["period"], row["closing_stock"]) for row in empty.rows("forecasts")] == [
        ("later", 30)
    ]
