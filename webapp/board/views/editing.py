"""The draft of a plan: its chart, its edits, and what becomes of it."""

import math
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST
from django.views.decorators.vary import vary_on_headers

from planning.board.bars import Bar, Pin, RefusedError, in_sequence
from planning.limits import Limits
from planning.result import Message, message
from webapp.accounts.views import signed_in_user
from webapp.board.drafts import OpenDraft
from webapp.board.effects import Effect, Standing, made_less, objective_text, standing
from webapp.board.forms import edited, moment_text
from webapp.board.plans import Plan
from webapp.board.today import reports_today
from webapp.board.views.opening import with_plan
from webapp.plants.access import plant_view
from webapp.plants.models import Plant, Role
from webapp.runs import queueing
from webapp.runs.forms import TIME_LIMITS
from webapp.runs.models import Origin
from webapp.runs.report import worded
from webapp.runs.views.results import run_context
from webapp.tables.listing import ids_in
from webapp.tables.reading.cells import CellError
from webapp.tables.writing.csv_files import number_text

MOST_STEPS_SHOWN, MOST_BARS_FOUND, MOST_LATE_SHOWN = 30, 40, 10


@plant_view()
@vary_on_headers("HX-Request")
@with_plan
def draft(request: HttpRequest, plant: Plant, plan: Plan) -> HttpResponse:
    draft = OpenDraft(plan)
    context = _act(request, plant, draft) if request.method == "POST" else {}
    if request.GET.get("version") == str(draft.row.version):
        return HttpResponse(status=204)
    if "version" in request.GET and draft.row.user:
        context["outcome"] = [_("%s has just changed this draft.") % draft.row.user.username]
    context |= _state(draft, context.get("standing") or standing(plan.shop, draft.bars))
    if "HX-Request" in request.headers:
        return render(request, "board/draft_state.html", context | {"is_update": True})
    context |= run_context(plant, plan.run) | {
        "time_limits": TIME_LIMITS,
        "job_label": plan.adapter.job_label,
    }
    return render(request, "board/draft.html", context)


def _act(request: HttpRequest, plant: Plant, draft: OpenDraft) -> dict[str, Any]:
    plan, data, user, row = draft.plan, request.POST, signed_in_user(request), draft.row
    if data.get("version") != str(row.version):
        text = _("Not done: %s has changed the draft meanwhile. Here it is now; try again.")
        return {"outcome": [text % (row.user.username if row.user else "")], "tone": "error"}
    before = draft.bars
    try:
        if positions := ids_in(data, "go_to"):
            headline = _("Undone.") if positions[0] < row.position else _("Redone.")
            draft.go_to(positions[0], user)
        else:
            bars, label = edited(plan, before, data)
            _refuse_moving_started(plant, plan, before, bars)
            draft.add(bars, label, user)
            headline = worded(label, plan.formats) + "."
    except RefusedError as error:
        return {
            "outcome": [_("Not possible."), worded(error.reason, plan.formats)],
            "tone": "error",
        }
    except CellError as error:
        return {"outcome": [str(error)], "tone": "error"}
    effect = Effect(standing(plan.shop, before), standing(plan.shop, draft.bars))
    return {
        "outcome": [headline, *made_less(plan, before, draft.bars), *effect.sentences(plan)],
        "tone": effect.tone,
        "standing": effect.after,
    }


def _refuse_moving_started(plant: Plant, plan: Plan, before: list[Bar], after: list[Bar]) -> None:
    reported = plan.reported(reports_today(plant, plan))
    places = {bar.id: (bar.machine, bar.quantity) for bar in after}
    for bar in before:
        if bar.id in reported and places.get(bar.id) != (bar.machine, bar.quantity):
            text = (
                "The floor has started %(job)s on %(machine)s. Re-plan first, and edit that plan."
            )
            raise RefusedError(message(text, job=bar.job, machine=reported[bar.id].machine))


def _state(draft: OpenDraft, now: Standing) -> dict[str, Any]:
    plan, position, steps = draft.plan, draft.row.position, draft.steps()
    numbers = {0, *(step.number for step in steps)}
    return {
        "run": plan.run,
        "draft": draft.row,
        "steps": [
            (step, worded(Message(**step.label), plan.formats)) for step in steps[:MOST_STEPS_SHOWN]
        ],
        "undo": position - 1 if position - 1 in numbers else None,
        "redo": position + 1 if position + 1 in numbers else None,
        "objective_name": plan.run.planner.objective_name(plan.snapshot.settings),
        "objective_now": objective_text(plan, now.verdict.objective),
        "objective_before": objective_text(plan, plan.report.objective or 0),
        "late": sorted(now.late, key=lambda order: -(now.deliveries[order].late_days or math.inf))[
            :MOST_LATE_SHOWN
        ],
        "late_count": len(now.late),
        "short": list(now.verdict.shortfalls),
        "pin_count": sum(bar.pin in (Pin.MACHINE, Pin.TIME) for bar in draft.bars),
    }


@plant_view()
@gzip_page
@with_plan
def chart(request: HttpRequest, plant: Plant, plan: Plan) -> HttpResponse:
    draft, adapter = OpenDraft(plan), plan.adapter
    report = adapter.report(plan.shop, draft.bars, plan.snapshot)
    return JsonResponse(adapter.gantt(report, plan.snapshot) | {"version": draft.row.version})


@plant_view()
@with_plan
def bar(request: HttpRequest, plant: Plant, plan: Plan) -> HttpResponse:
    """The forms for one bar, or the bars of a job or machine to choose from."""
    bars, shop = in_sequence(OpenDraft(plan).bars), plan.shop
    wanted = request.GET.get("find", "").strip()
    found = [
        b for b in bars if wanted and wanted.casefold() in (b.job.casefold(), b.machine.casefold())
    ]
    chosen = next((b for b in bars if str(b.id) == request.GET.get("bar")), None)
    chosen = chosen or (found[0] if len(found) == 1 else None)
    context: dict[str, Any] = {"run": plan.run, "wanted": wanted}
    if chosen is None:
        context["found"] = plan.described(found[:MOST_BARS_FOUND])
        return render(request, "board/bar.html", context)
    day, _space, hour = moment_text(plan.timeline.moment(chosen.start), plan.formats).partition(" ")
    context |= {
        "bar": plan.described([chosen])[0],
        "machines": [machine for machine in shop.stations if shop.placings(chosen, machine)],
        "day": day,
        "hour": hour,
        "half": number_text(round(chosen.quantity / 2), plan.formats.decimal_mark),
        "whole": number_text(round(chosen.quantity, 1), plan.formats.decimal_mark),
        "others": plan.described([b for b in bars if b.job == chosen.job and b is not chosen]),
        "shop": shop,
    }
    return render(request, "board/bar.html", context)


@require_POST
@plant_view(read=Role.SCHEDULER)
@with_plan
def finish(request: HttpRequest, plant: Plant, plan: Plan) -> HttpResponse:
    """Saves the draft as a plan, and may go on to publish or re-optimise that."""
    draft, user, action = OpenDraft(plan), signed_in_user(request), request.POST.get("action")
    if request.POST.get("version", str(draft.row.version)) != str(draft.row.version):
        messages.error(request, _("Not done: the draft has changed meanwhile. Look again."))
        return redirect("draft", plant.pk, plan.run.number)
    if action == "optimise":
        seconds = next(
            (s for s in ids_in(request.POST, "time_limit") if s in dict(TIME_LIMITS)), 10
        )
        basis = {"bars": draft.bars, "is_draft": True}
        snapshot = replace(plan.snapshot, basis=plan.lasting_basis | basis)
        run = queueing.start_from(
            plan.run, user, Origin.REOPTIMISED, snapshot, Limits(seconds), plan.run.last_change_id
        )
        return redirect("run", plant.pk, run.number)
    run = plan.saved_as_run(draft.bars, user) if draft.is_edited else plan.run
    return redirect("publish" if action == "publish" else "run", plant.pk, run.number)
