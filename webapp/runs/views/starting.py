"""A planner's page: its input, the Plan button, and past runs."""

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from webapp.accounts.views import signed_in_user
from webapp.plants.access import plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs import queueing
from webapp.runs.forms import PlanForm
from webapp.runs.inputs import empty_tables, newest_change_id, usual_settings
from webapp.runs.models import Run
from webapp.runs.planners import all_planners
from webapp.tables.schema import all_settings
from webapp.tables.stored import Stored

RUNS_PER_PAGE = 20


@plant_view()
def planner(request: HttpRequest, plant: Plant, name: str) -> HttpResponse:
    if name not in all_planners():
        raise Http404
    planner, stored = all_planners()[name], Stored(plant)
    form = PlanForm(planner, usual_settings(planner, stored), request.POST or None)
    if form.is_valid():
        run = queueing.start(plant, planner, signed_in_user(request), form.limits, form.options)
        return redirect("run", plant.pk, run.number)

    runs = plant.runs.filter(planner_name=name).select_related("user").order_by("-number")
    page = Paginator(runs, RUNS_PER_PAGE).get_page(request.GET.get("page"))
    formats = Formats.of(plant)
    counts = {t: stored.query(t).count() for t in planner.input_tables if not t.is_settings}
    context = {
        "planner": planner,
        "form": form,
        "missing": empty_tables(planner, stored),
        "counts": [(table, formats.number(count)) for table, count in counts.items() if count],
        "start": plant.start and formats.moment(plant.start),
        "newest_change_id": newest_change_id(plant, planner),
        "page": page,
        "current": plant.publications.filter(run__planner_name=name).order_by("pk").last(),
        "runs": [describe(run, formats) for run in page],
    }
    return render(request, "runs/planner.html", context)


def describe(run: Run, formats: Formats) -> dict[str, object]:
    options = [formats.show(all_settings()[name], value) for name, value in run.options.items()]
    if run.origin:
        options = [run.get_origin_display()]
    return {
        "run": run,
        "when": formats.moment(run.created_at),
        "options": " · ".join(options),
        "objective": ""
        if run.objective is None
        else run.planner.show_objective(run.objective, run.options, formats),
        "seconds": "" if run.seconds is None else formats.number(run.seconds, 1),
    }
