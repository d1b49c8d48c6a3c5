"""A run while it lasts."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from webapp.plants.access import plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs import queueing
from webapp.runs.background import is_compiling
from webapp.runs.lanes import Lane
from webapp.runs.models import Run, State
from webapp.runs.views.starting import describe

CURVE_WIDTH, CURVE_HEIGHT = 600, 120


@plant_view()
def progress(request: HttpRequest, plant: Plant, number: int) -> HttpResponse:
    run = get_object_or_404(plant.runs, number=number)
    if not run.is_active:
        return HttpResponseClientRedirect(plant.url("run", number))
    context = describe(run, Formats.of(plant)) | progress_of(run, plant)
    return render(request, "runs/progress.html", context)


def progress_of(run: Run, plant: Plant) -> dict[str, Any]:
    active = Lane.of(run).runs().filter(state__in=[State.QUEUED, State.RUNNING])
    context: dict[str, Any] = {
        "is_compiling": is_compiling.is_set(),
        "runs_ahead": active.filter(pk__lt=run.pk).count(),
    }
    if run.progress:
        context["first_objective"] = run.planner.show_objective(
            run.progress[0][1], run.options, Formats.of(plant)
        )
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
