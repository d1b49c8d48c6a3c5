"""The page on which a scheduler builds a knitting plan one cylinder change at a time."""

from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page
from django.views.decorators.vary import vary_on_headers

from planning.board.carrying import carry_over
from planning.knitting.problem import Problem
from planning.knitting.shop import KnittingShop
from planning.result import naming
from webapp.accounts.views import signed_in_user
from webapp.board.forward import brought_forward
from webapp.knitting import charts, results, summary
from webapp.knitting.choices import ChoiceError, edits_for
from webapp.knitting.department import GANTT, KNIT
from webapp.knitting.problem import knitting_problem
from webapp.knitting.report import study_report
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.models import Plant
from webapp.runs.inputs import empty_tables, input_of
from webapp.runs.report import Report
from webapp.tables.cell_grid import CellGrid
from webapp.tables.listing import Listing
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored

TABS = (results.STYLES, results.MACHINES, results.CHOICES, results.RUNS, results.SETUPS)
LIMITS = {"least": "min_quantity", "most": "max_quantity"}
# Each takes a millisecond or two, and a step must answer at once.
MOST_OPTIONS = 120


def _snapshot(plant: Plant) -> Snapshot:
    snapshot = brought_forward(plant, KNIT, input_of(KNIT, Stored(plant)))
    snapshot.settings["knit_mode"] = "steps"
    return snapshot


def _report(snapshot: Snapshot, options: int) -> tuple[Problem, Report, list[bool]]:
    """With whether each accepted step could be made."""
    # The compiled search is loaded only by a server whose users open this page.
    from planning.knitting.replan import after_running
    from planning.knitting.study import replay, study

    problem, notes = knitting_problem(snapshot)
    if running := [machine.code for machine in problem.machines if machine.running]:
        shop = KnittingShop(problem)
        problem = after_running(shop, carry_over(shop, []).bars)
        notes += naming("The runs under way come first, and are left out here: %(names)s.", running)
    builder, blocked = replay(problem)
    report = study_report(problem, study(builder, blocked, options), snapshot, notes)
    return problem, report, [step not in blocked for step in problem.accepted]


def _limits(plant: Plant, snapshot: Snapshot, codes: list[str]) -> CellGrid:
    keys = [(code,) for code in codes if code in snapshot.by_code("products")]
    products, values = all_tables()["products"], list(LIMITS.values())
    return CellGrid(products, Stored(plant), snapshot.formats, keys, values, deletes=False)


def _act(request: HttpRequest, plant: Plant) -> dict[str, Any]:
    snapshot, stored, data = _snapshot(plant), Stored(plant), request.POST
    if data.get("action") == "limits":
        limits = _limits(plant, snapshot, data.getlist("style"))
        edits = limits.read(data)
        if limits.faulty:
            return {"limits": limits, "errors": [f"{c.label}: {c.error}" for c in limits.faulty]}
    elif data.get("action") == "minimums":
        chosen = "orders" if data.get("orders") else "market"
        edits = [stored.settings_edit("knitting_settings", knit_minimums=chosen)]
    else:
        try:
            edits = edits_for(data, knitting_problem(snapshot)[0], stored)
        except ChoiceError as error:
            return {"errors": [str(error)]}
    save(plant, edits, signed_in_user(request))
    return {}


@plant_view()
@vary_on_headers("HX-Request")
def steps(request: HttpRequest, plant: Plant) -> HttpResponse:
    with locked_if_posted(request, plant):
        context = _act(request, plant) if request.method == "POST" else {}
    if request.method == "POST" and not context and "HX-Request" not in request.headers:
        return redirect(request.get_full_path())
    if missing := empty_tables(KNIT, Stored(plant)):
        return render(request, "knitting/steps.html", {"missing": missing})
    snapshot = _snapshot(plant)
    part = request.headers.get("HX-Target", "")
    options = 0 if part in ("tables", "listing") else MOST_OPTIONS
    problem, report, are_made = _report(snapshot, options)
    formats = snapshot.formats
    changes = [
        row
        | {
            "covers": row["covers"] and formats.number(row["covers"], 0),
            "gains": row["earns"] > 0,
            "earns": ("+" if row["earns"] >= 0.5 else "") + formats.number(row["earns"], 0),
        }
        for row in report.tables["changes"]
    ]
    context |= _table(request, plant, report, snapshot, context.get("limits")) | {
        "summary": summary.summarise(report, snapshot),
        "texts": report.texts(formats),
        "changes": changes,
        "is_short": bool(report.tables["shortfalls"]),
        "has_gains": any(row["gains"] or (row["covers"] or "-")[0] != "-" for row in changes),
        "accepted": list(zip(problem.accepted, are_made, strict=True)),
        "banned": sorted(problem.banned),
        "minimums": snapshot.settings["knit_minimums"],
        "currency": formats.currency,
        "chart": replace(GANTT, title=_("The plan so far")) if report.tables["runs"] else None,
    }
    parts = {"steps": "step_board", "tables": "step_tables", "listing": "step_listing"}
    return render(request, f"knitting/{parts.get(part, 'steps')}.html", context)


def _table(
    request: HttpRequest, plant: Plant, report: Report, snapshot: Snapshot, typed: CellGrid | None
) -> dict[str, Any]:
    table = next((tab for tab in TABS if tab.name == request.GET.get("table")), TABS[0])
    listing = Listing(request.GET, table.columns, snapshot.formats)
    page = listing.page(listing.select(report.rows(table)))
    context = {"tabs": TABS, "table": table, "listing": listing, "page": page}
    if table is not results.STYLES:
        return context | {"rows": [listing.show(row) for row in page]}
    cells = _limits(plant, snapshot, [row["product"] for row in page]).cells
    cells |= typed.cells if typed else {}
    styles = [
        (
            row["product"],
            [
                (shown, cells.get(((row["product"],), LIMITS.get(column.name, ""))))
                for column, shown in zip(table.columns, listing.show(row).cells, strict=True)
            ],
        )
        for row in page
    ]
    return context | {"styles": styles}


@plant_view()
@gzip_page
def chart(request: HttpRequest, plant: Plant) -> HttpResponse:
    snapshot = _snapshot(plant)
    return JsonResponse(charts.gantt(_report(snapshot, options=0)[1], snapshot))
