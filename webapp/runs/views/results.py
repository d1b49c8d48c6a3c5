"""A run's pages: its progress while it lasts, then its result."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import HttpResponseClientRefresh

from planning.result import Status
from webapp.plants.access import plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs import downloads, queueing
from webapp.runs.background import is_compiling
from webapp.runs.models import Run, State
from webapp.runs.report import ResultTable
from webapp.runs.views.starting import describe
from webapp.tables.listing import Listing
from webapp.tables.writing.responses import download

CURVE_WIDTH, CURVE_HEIGHT = 600, 120


def _has_plan(run: Run) -> bool:
    return run.state == State.FINISHED and run.status != Status.INFEASIBLE


def _run_with_plan(plant: Plant, number: int) -> Run:
    run = get_object_or_404(plant.runs, number=number)
    if not _has_plan(run):
        raise Http404
    return run


def _table(run: Run, name: str | None) -> ResultTable:
    for table in run.planner.tables(run.report):
        if name in (table.name, None):
            return table
    raise Http404


@plant_view()
@vary_on_headers("HX-Request")
def run(request: HttpRequest, plant: Plant, number: int) -> HttpResponse:
    run = get_object_or_404(plant.runs.select_related("user"), number=number)
    context = describe(run, Formats.of(plant))
    context["planner"] = run.planner
    context["section_url"] = reverse("planner", args=[plant.pk, run.planner_name])
    if run.is_active:
        return render(request, "runs/running.html", context | _progress(run, plant))
    if not _has_plan(run):
        reasons = run.report.texts if run.state == State.FINISHED else [run.error and _(run.error)]
        return render(request, "runs/no_plan.html", {**context, "reasons": reasons})

    table = _table(run, request.GET.get("table"))
    listing = Listing(request.GET, table.columns, run.snapshot.formats)
    page = listing.page(listing.select(run.report.rows(table)))
    context |= {
        "tables": run.planner.tables(run.report),
        "table": table,
        "listing": listing,
        "page": page,
        "rows": [listing.show(row) for row in page],
    }
    if target := {"listing": "listing", "tables": "tables"}.get(
        request.headers.get("HX-Target", "")
    ):
        return render(request, f"runs/{target}.html", context)
    context["summary"] = run.planner.summarise(run.report, run.snapshot)
    context["charts"] = run.planner.charts(run.report)
    return render(request, "runs/result.html", context)


@plant_view()
def progress(request: HttpRequest, plant: Plant, number: int) -> HttpResponse:
    run = get_object_or_404(plant.runs, number=number)
    if not run.is_active:
        return HttpResponseClientRefresh()
    context = describe(run, Formats.of(plant)) | _progress(run, plant)
    return render(request, "runs/progress.html", context)


def _progress(run: Run, plant: Plant) -> dict[str, Any]:
    active = Run.objects.filter(state__in=[State.QUEUED, State.RUNNING])
    context: dict[str, Any] = {
        "is_compiling": is_compiling.is_set(),
        "runs_ahead": active.filter(pk__lt=run.pk).count(),
    }
    if run.progress:
        context["first_objective"] = Formats.of(plant).money(run.progress[0][1])
        context["curve"] = _curve(run)
    return context


def _curve(run: Run) -> str:
    """The best cost over time, as an SVG path."""
    highest = max(abs(objective) for _seconds, objective in run.progress) or 1

    def across(seconds: float) -> float:
        return min(1.0, seconds / run.time_limit) * CURVE_WIDTH

    def down(objective: float) -> float:
        return (1 - 0.95 * abs(objective) / highest) * CURVE_HEIGHT

    steps = [f"H{across(seconds):.1f}V{down(value):.1f}" for seconds, value in run.progress]
    return f"M0 {down(run.progress[0][1]):.1f}{''.join(steps)}H{across(run.seconds or 0):.1f}"


@require_POST
@plant_view()
def stop(request: HttpRequest, plant: Plant, number: int) -> HttpResponse:
    queueing.stop(get_object_or_404(plant.runs, number=number))
    return redirect("run", plant.pk, number)


@plant_view()
@gzip_page
def chart(request: HttpRequest, plant: Plant, number: int, name: str) -> HttpResponse:
    run = _run_with_plan(plant, number)
    charts = run.planner.charts(run.report)
    if name not in charts:
        raise Http404
    return JsonResponse(charts[name].data(run.report, run.snapshot))


@plant_view()
def download_plan(request: HttpRequest, plant: Plant, number: int, extension: str) -> HttpResponse:
    writers = {"xlsx": downloads.plan_workbook, "zip": downloads.plan_zip}
    if extension not in writers:
        raise Http404
    run = _run_with_plan(plant, number)
    content = writers[extension](run.planner, run.report, run.snapshot)
    return download(content, f"{plant.name} {run.planner.label} {number}", extension)


@plant_view()
def download_table(request: HttpRequest, plant: Plant, number: int, name: str) -> HttpResponse:
    run = _run_with_plan(plant, number)
    content = downloads.plan_csv(_table(run, name), run.report, run.snapshot)
    return download(content, f"{run.planner.label} {number} {name}", "csv")
