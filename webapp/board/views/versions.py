"""What changed from one plan to the next, and publishing."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.vary import vary_on_headers

from planning.result import listed
from webapp.accounts.views import signed_in_user
from webapp.board.changes import counted, in_words, move_rows, moves_from, moves_table
from webapp.board.plans import Plan, plan_of, publication_of
from webapp.board.publishing import LONGEST_NOTE, publish
from webapp.board.today import reports_today
from webapp.board.views.opening import with_plan
from webapp.plants.access import plant_view
from webapp.plants.models import Plant, Role
from webapp.runs.listing import listed_rows
from webapp.runs.models import Run
from webapp.runs.views.results import run_context
from webapp.tables.listing import ids_in


def _show(
    request: HttpRequest, plant: Plant, plan: Plan, older: Run | None, template: str, **more: Any
) -> HttpResponse:
    context = run_context(plant, plan.run) | more | {"older": older}
    if older:
        moves, table = moves_from(plan_of(older), plan), moves_table(plan)
        context |= listed_rows(table, move_rows(moves, plan), plan.formats, request.GET)
        context["answer"] = in_words(counted(moves))
    is_part = request.headers.get("HX-Target") == "listing"
    return render(request, "runs/listing.html" if is_part else template, context)


@plant_view()
@vary_on_headers("HX-Request")
@with_plan
def changes(request: HttpRequest, plant: Plant, plan: Plan) -> HttpResponse:
    """Since the plan that it came from, the current one, or the run that `since` names."""
    own = plant.runs.filter(
        planner_name=plan.run.planner_name, number__in=ids_in(request.GET, "since")
    )
    current = publication_of(plant, plan.run.planner)
    candidates = [own.first(), plan.run.source, current and current.run]
    older = next((run for run in candidates if run and run != plan.run and run.is_on_board), None)
    return _show(request, plant, plan, older, "board/changes.html")


@plant_view(read=Role.SCHEDULER)
@vary_on_headers("HX-Request")
@with_plan
def publish_run(request: HttpRequest, plant: Plant, plan: Plan) -> HttpResponse:
    run = plan.run
    current = publication_of(plant, run.planner)
    if request.POST.get("replaces") == str(current.pk if current else ""):
        publish(plant, run, signed_in_user(request), request.POST.get("note", ""))
        messages.success(request, _("Plan %d is now the current one.") % run.number)
        return redirect("current_plan", plant.pk, run.planner_name)
    if request.method == "POST":
        messages.error(
            request, _("Not published: someone has just published another plan. Look again.")
        )
    more = {"current": current, "longest_note": LONGEST_NOTE, "note": request.POST.get("note", "")}
    more["overtaken"] = listed(_started_otherwise(plant, plan))
    return _show(
        request, plant, plan, current.run if current else None, "board/publish.html", **more
    )


def _started_otherwise(plant: Plant, plan: Plan) -> list[str]:
    """The work that the floor has since started on another machine than this plan's."""
    machines = {bar.id: bar.machine for bar in plan.bars}
    reported = plan.reported(reports_today(plant, plan)).items()
    return [report.work for number, report in reported if report.machine != machines[number]]
