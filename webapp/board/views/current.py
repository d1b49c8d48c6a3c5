"""A department's current plan: planned against actual, re-planning, and its history."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page

from planning.limits import Limits
from planning.worktime import HOUR
from webapp.accounts.views import signed_in_user
from webapp.board.actuals import planned_against_actual
from webapp.board.changes import in_words
from webapp.board.forms import ReplanForm
from webapp.board.forward import brought_forward
from webapp.board.models import MOVE_HOURS, Publication
from webapp.board.plans import Plan
from webapp.board.reporting import Floor
from webapp.board.today import complete_reports, snapshot_of
from webapp.board.views.opening import with_published_plan
from webapp.plants.access import plant_view
from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.runs import queueing
from webapp.runs.inputs import newest_change_id
from webapp.runs.models import Origin, Run
from webapp.runs.planners import Chart, Tile
from webapp.tables.stored import Stored

PUBLICATIONS_SHOWN = 20


@plant_view()
@with_published_plan
def current(
    request: HttpRequest, plant: Plant, plan: Plan, publication: Publication
) -> HttpResponse:
    floor, planner = Floor(plant, plan), plan.run.planner
    settings = Stored(plant).settings_of("board_settings")
    form = ReplanForm(request.POST or None, settings, floor.now, floor.latest, floor.today.formats)
    if form.is_valid():
        return redirect("run", plant.pk, _replan(request, plant, plan, form.cleaned_data).number)
    history = list(
        plant.publications.filter(run__planner_name=planner.name)
        .select_related("run", "user")
        .order_by("-pk")[: PUBLICATIONS_SHOWN + 1]
    )
    context = {
        "planner": planner,
        "run": publication.run,
        "publication": publication,
        "when": plan.formats.moment(publication.made_at),
        "changed": in_words(publication.moves),
        "summary": {"sentences": [], "tiles": _tiles(floor)},
        "form": form,
        "machines": list(plan.shop.stations),
        "day": floor.now.astimezone(plan.formats.zone).date().isoformat(),
        "chart": Chart("actual", _("Planned against actual"), plan.adapter.gantt)
        if plan.bars
        else None,
        "history": [
            (
                own,
                plan.formats.moment(own.made_at),
                in_words(own.moves),
                before and before.run.number,
            )
            for own, before in zip(history[:PUBLICATIONS_SHOWN], [*history[1:], None], strict=False)
        ],
    }
    return render(request, "board/current.html", context)


def _replan(request: HttpRequest, plant: Plant, plan: Plan, chosen: Row) -> Run:
    planner = plan.run.planner
    complete_reports(plant, planner)
    today = brought_forward(plant, planner, snapshot_of(plant, plan, chosen["now"]))
    basis = {
        "bars": plan.still_to_start(today),
        "frozen": round(chosen["frozen_hours"] * HOUR),
        "move_hours": MOVE_HOURS[chosen["steadiness"]],
    }
    snapshot, limits = replace(today, basis=today.basis | basis), Limits(chosen["time_limit"])
    newest = newest_change_id(plant, planner)
    return queueing.start_from(
        plan.run, signed_in_user(request), Origin.REPLANNED, snapshot, limits, newest
    )


def _tiles(floor: Floor) -> list[Tile]:
    plan, posts = floor.plan, floor.posts.values()
    now = plan.timeline.seconds(floor.now)
    over = [n for n, r in floor.reported.items() if r.is_over and not r.is_taken_off]
    overdue = [bar for post in posts for bar in post.waiting if bar.start < now]
    overdue += [
        post.running_bar for post in posts if post.running_bar and post.running_bar.end < now
    ]
    down = [post.machine for post in posts if post.is_down]
    local = floor.now.astimezone(plan.formats.zone)
    return [
        Tile(_("As of"), f"{local:%H:%M}", plan.formats.moment(local.date())),
        Tile(_("Finished"), str(len(over)), _("of %d in the plan") % len(plan.bars)),
        Tile(
            _("Under way"),
            str(sum(bool(post.running) for post in posts)),
            _("on %d machines") % len(posts),
        ),
        Tile(_("Behind plan"), str(len(overdue)), _("should have started or ended")),
        Tile(_("Machines down"), str(len(down)), ", ".join(down[:4])),
    ]


@plant_view()
@gzip_page
@with_published_plan
def chart(request: HttpRequest, plant: Plant, plan: Plan, publication: Publication) -> HttpResponse:
    return JsonResponse(planned_against_actual(Floor(plant, plan)))
