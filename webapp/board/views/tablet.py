"""The page on which the floor reports, made for a tablet."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from webapp.accounts.views import signed_in_user
from webapp.board.models import Publication
from webapp.board.plans import Plan
from webapp.board.reporting import Floor, Post, report_name
from webapp.board.reports import Reported
from webapp.board.today import complete_reports
from webapp.board.views.opening import with_published_plan
from webapp.plants.access import plant_view
from webapp.plants.models import Plant
from webapp.tables.reading.cells import CellError

NEXT_SHOWN = 4


@plant_view()
@with_published_plan
def tablet(
    request: HttpRequest, plant: Plant, plan: Plan, publication: Publication
) -> HttpResponse:
    context: dict[str, Any] = {"planner": plan.run.planner, "job_label": plan.adapter.job_label}
    if request.method == "POST":
        complete_reports(plant, plan.run.planner)
    floor = Floor(plant, plan)
    post = floor.posts.get(request.GET.get("machine", ""))
    if post and request.method == "POST":
        try:
            messages.success(request, floor.record(post, request.POST, signed_in_user(request)))
            return redirect(request.get_full_path())
        except CellError as error:
            context |= {"error": str(error), "typed": request.POST}
    context |= {"floor": floor, "now": plan.formats.moment(floor.now)}
    if post is None:
        context["posts"] = [_shown(floor, post, next_count=1) for post in floor.posts.values()]
        return render(request, "board/machines.html", context)
    return render(
        request, "board/machine.html", context | {"post": _shown(floor, post, NEXT_SHOWN)}
    )


def _shown(floor: Floor, post: Post, next_count: int) -> dict[str, Any]:
    plan, formats = floor.plan, floor.today.formats
    now, waiting = plan.timeline.seconds(floor.now), post.waiting[:next_count]

    def reported(report: Reported) -> dict[str, Any]:
        row = report.row
        return {
            "work": report.work,
            "name": report_name(report),
            "started": row["started"] and formats.moment(row["started"]),
            "finished": row["finished"] and formats.moment(row["finished"]),
            "is_taken_off": report.is_taken_off,
            "made": formats.number(round(report.made or 0, 1)),
            "quantity": row["quantity"] and formats.number(round(row["quantity"], 1)),
            "share": round(100 * (report.made or 0) / float(row["quantity"]))
            if row["quantity"]
            else 0,
        }

    bar = post.running_bar
    is_overdue = not post.running and any(next_bar.start < now for next_bar in waiting)
    return {
        "machine": post.machine,
        "running": post.running and reported(post.running),
        "planned": bar and plan.described([bar])[0],
        "waiting": plan.described(waiting),
        "last": reported(post.over[-1]) if post.over else None,
        "stop": post.stop
        and {"until": formats.moment(post.stop["end"]), "reason": post.stop["reason"]},
        "is_behind": bar.end < now if bar else is_overdue,
    }
