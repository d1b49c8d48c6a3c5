"""A run's pages, its charts' data and its downloads."""

from collections.abc import Sequence
from typing import Any, TypeVar

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page
from django.views.decorators.vary import vary_on_headers

from webapp.plants.access import plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs import downloads
from webapp.runs.forms import ParameterForm
from webapp.runs.listing import listed_rows
from webapp.runs.models import Origin, Run, State
from webapp.runs.planners import Chart, ResultPage
from webapp.runs.report import ResultTable
from webapp.runs.sources import beside_source
from webapp.runs.views.starting import describe
from webapp.runs.views.watching import progress_of
from webapp.tables.writing.responses import download

Named = TypeVar("Named", ResultPage, ResultTable, Chart)


def run_with_plan(plant: Plant, number: int, planner_name: str = "") -> Run:
    """With a planner's name, another planner's run is not found either."""
    run = get_object_or_404(plant.runs, number=number)
    if not run.has_plan or planner_name not in ("", run.planner_name):
        raise Http404
    return run


def _named(candidates: Sequence[Named], name: str | None) -> Named:
    """With no name, the first."""
    for candidate in candidates:
        if name in (candidate.name, None):
            return candidate
    raise Http404


def run_context(plant: Plant, run: Run) -> dict[str, Any]:
    """For the heading and the tabs that all of a run's pages share."""
    current = plant.publications.filter(run__planner_name=run.planner_name).order_by("pk").last()
    return describe(run, Formats.of(plant)) | {
        "planner": run.planner,
        "section_url": plant.url("planner", run.planner_name),
        "result_pages": run.planner.pages(run.report) if run.has_plan else [],
        "is_current": current and current.run_id == run.pk,
    }


@plant_view()
@vary_on_headers("HX-Request")
def run(request: HttpRequest, plant: Plant, number: int, name: str | None = None) -> HttpResponse:
    run = get_object_or_404(plant.runs.select_related("user"), number=number)
    context = run_context(plant, run)
    if run.is_active:
        return render(request, "runs/running.html", context | progress_of(run, plant))
    if run.has_plan:
        return _result(request, run, name, context)
    reasons = [run.error and _(run.error)]
    if run.state == State.FINISHED:
        reasons = run.report.texts(run.snapshot.formats)
    return render(request, run.planner.no_plan_template, {**context, "reasons": reasons})


def _result(
    request: HttpRequest, run: Run, name: str | None, context: dict[str, Any]
) -> HttpResponse:
    report, snapshot, pages = run.report, run.snapshot, context["result_pages"]
    page = _named(pages, name)
    context["result_page"] = page
    parts = {}
    if page.tables:
        context |= _table_context(run, _named(page.tables, request.GET.get("table")), request.GET)
        parts = {"listing": "runs/listing.html", "tables": "runs/tables.html"}
    if page.panel:
        context |= page.panel.context(report, snapshot, request.GET)
        parts["outcome"] = page.panel.outcome_template
    if part := parts.get(request.headers.get("HX-Target", "")):
        return render(request, part, context)
    context["summary"] = page.summarise and page.summarise(report, snapshot)
    if page is pages[0]:
        context["texts"] = report.texts(snapshot.formats)
        context["unmoved"] = _unmoved(run)
        context["beside_source"] = beside_source(run)
    return render(request, "runs/result.html", context)


def _unmoved(run: Run) -> str:
    """What the plan that it went on from would have come to."""
    objective, snapshot = run.report.figures.get("unmoved_objective"), run.snapshot
    if objective is None:
        return ""
    shown = run.planner.show_objective(objective, snapshot.settings, snapshot.formats)
    text = _("%(label)s with nothing moved, only shifted in time: %(value)s.")
    if run.origin == Origin.REOPTIMISED:
        text = _("%(label)s of the draft: %(value)s.")
    return text % {"label": run.planner.objective_name(snapshot.settings), "value": shown}


def _table_context(run: Run, table: ResultTable, parameters: QueryDict) -> dict[str, Any]:
    form = ParameterForm(table, run.snapshot, parameters)
    rows = run.report.rows(table, form.chosen)
    return listed_rows(table, rows, run.snapshot.formats, parameters) | {"parameters": form}


@plant_view()
@gzip_page
def chart(request: HttpRequest, plant: Plant, number: int, name: str) -> HttpResponse:
    run = run_with_plan(plant, number)
    charts = [chart for page in run.planner.pages(run.report) for chart in page.charts]
    return JsonResponse(_named(charts, name).data(run.report, run.snapshot))


@plant_view()
def download_plan(request: HttpRequest, plant: Plant, number: int, extension: str) -> HttpResponse:
    writers = {"xlsx": downloads.plan_workbook, "zip": downloads.plan_zip}
    if extension not in writers:
        raise Http404
    run = run_with_plan(plant, number)
    content = writers[extension](run.planner, run.report, run.snapshot)
    return download(content, f"{plant.name} {run.planner.label} {number}", extension)


@plant_view()
def download_table(request: HttpRequest, plant: Plant, number: int, name: str) -> HttpResponse:
    run = run_with_plan(plant, number)
    table = _named(run.planner.tables(run.report), name)
    content = downloads.plan_csv(table, run.report, run.snapshot)
    return download(content, f"{run.planner.label} {number} {name}", "csv")
