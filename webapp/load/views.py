from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.gzip import gzip_page
from django.views.decorators.vary import vary_on_headers

from webapp.load.planner import CHART, LOAD, PAGE
from webapp.load.solver import solve
from webapp.load.summary import summarise
from webapp.plants.access import plant_view
from webapp.plants.models import Plant
from webapp.runs.downloads import plan_workbook
from webapp.runs.inputs import input_of
from webapp.runs.listing import listed_rows
from webapp.runs.report import Report
from webapp.tables.schema import all_tables
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored
from webapp.tables.writing.responses import download


def _as_it_stands(plant: Plant) -> tuple[Report, Snapshot]:
    snapshot = input_of(LOAD, Stored(plant))
    return solve(snapshot), snapshot


@plant_view()
@vary_on_headers("HX-Request")
def load_report(request: HttpRequest, plant: Plant) -> HttpResponse:
    report, snapshot = _as_it_stands(plant)
    table = next((t for t in PAGE.tables if t.name == request.GET.get("table")), PAGE.tables[0])
    context = listed_rows(table, report.rows(table), snapshot.formats, request.GET) | {
        "planner": LOAD,
        "chart": CHART if report.tables["work"] else None,
        "has_machines": bool(report.tables["weeks"]),
        "summary": summarise(report, snapshot),
        "texts": report.texts(snapshot.formats),
        "tables": PAGE.tables,
    }
    parts = {"listing": "runs/listing.html", "tables": "load/tables.html"}
    template = parts.get(request.headers.get("HX-Target", ""), "load/report.html")
    return render(request, template, context)


@plant_view()
@gzip_page
def load_chart(request: HttpRequest, plant: Plant) -> HttpResponse:
    return JsonResponse(CHART.data(*_as_it_stands(plant)))


@plant_view()
def load_workbook(request: HttpRequest, plant: Plant) -> HttpResponse:
    report, snapshot = _as_it_stands(plant)
    general = {name: snapshot.settings[name] for name in all_tables()["general_settings"].columns}
    content = plan_workbook(LOAD, report, Snapshot(general, {}))
    return download(content, f"{plant.name} {LOAD.label}", "xlsx")
