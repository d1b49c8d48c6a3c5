"""From an empty plant to its first plan, by the checklist's forms or by the blank workbook."""

import io
import re

import openpyxl
import pytest
from django.urls import resolve

from tests.web.plants import Mill, filled_in, text_of
from webapp.runs.planners import all_planners

DUE = "2099-01-05"
# One row for each table, with little more than must be filled.
ROWS = {
    "products": {"code": "A", "price": "5", "max_quantity": "100"},
    "fabrics": {"product": "A", "group": "g", "picks_per_cm": "20"}
    | {"efficiency_pct": "90", "seconds_pct": "0"},
    "looms": {"code": "L1", "group": "w", "picks_per_min": "500"},
    "loom_fits": {"loom_group": "w", "fabric_group": "g", "panels": "1"},
    "orders": {"code": "O1", "product": "A", "quantity": "100", "due": "2020-01-05"},
    "dye_machines": {"code": "J1", "kind": "jet"},
    "dye_recipes": {"code": "R"},
    "dye_steps": {"recipe": "R", "step": "1", "machine_kind": "jet", "hours": "4"},
    "dye_lots": {"code": "T1"},
    "cylinders": {"code": "C", "count": "1"},
    "knitting_machines": {"code": "K1"},
    "knitting_rates": {"machine": "K1", "cylinder": "C", "product": "A", "per_hour": "10"},
    "sieve_processes": {"code": "P1"},
    "sieve_yields": {"process": "P1", "product": "A", "per_day": "100"},
    "periods": {"code": "Q1", "position": "1"},
    "forecasts": {"product": "A", "period": "Q1", "quantity": "100"},
    "work_centres": {"code": "W"},
    "centre_hours": {"centre": "W", "period": "Q1", "regular_hours": "200"},
    "routings": {"product": "A", "route": "1", "centre": "W", "hours_per_unit": "1"},
    "staffing_months": {"month": "1", "demand_hours": "160"},
    "jobs": {"code": "J", "hours": "2", "due": DUE},
}
pytestmark = [
    pytest.mark.usefixtures("compiled"),
    pytest.mark.parametrize(
        "planner", [own for own in all_planners().values() if own.needs], ids=lambda own: own.name
    ),
]


def next_step(mill):
    link = re.search(r'id="next-step" href="(.*?)"', mill.get("next_step").text)
    return link and resolve(link[1])


def plan_as_the_checklist_says(mill, planner):
    assert next_step(mill).url_name == "planner"
    run = mill.solve(planner.name, **filled_in(mill.get("planner", planner.name).context["form"]))
    assert run.status == "optimal"
    assert next(iter(run.report.tables.values())), "its main table holds the work"
    assert next_step(mill) is None
    assert "Getting started" not in text_of(mill.get("plant"))


def test_by_forms_alone(sign_in, planner):
    mill = Mill(sign_in("new"), department=planner.department)
    for _table in planner.needs:
        table = next_step(mill).kwargs["name"]
        fields = filled_in(mill.get("new_row", table).context["form"]) | ROWS[table]
        assert mill.post("new_row", table, **fields).status_code == 204
    plan_as_the_checklist_says(mill, planner)


def test_a_plan_of_empty_tables_does_not_end_the_checklist(sign_in, planner):
    mill = Mill(sign_in("new"), department=planner.department)
    mill.solve(planner.name, **filled_in(mill.get("planner", planner.name).context["form"]))
    assert 'aria-current="step"' in mill.get("plant").text


def test_by_the_blank_workbook_alone(sign_in, planner):
    mill = Mill(sign_in("new"), department=planner.department)
    assert mill.url("blank_workbook") in mill.get("plant").text
    workbook = openpyxl.load_workbook(io.BytesIO(mill.get("blank_workbook").content))
    for table, _column, is_needed, *_rest in workbook.worksheets[0].values:
        if table and is_needed == "yes":
            workbook[table].append([ROWS[table].get(cell.value) for cell in workbook[table][1]])
    workbook.save(filled := io.BytesIO())
    mill.load([("mine.xlsx", filled.getvalue())])
    plan_as_the_checklist_says(mill, planner)
