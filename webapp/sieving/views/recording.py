"""Record the days of a plan that have been run."""

from datetime import date
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from webapp.accounts.views import signed_in_user
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant, Role
from webapp.runs.report import Report
from webapp.runs.views.results import run_with_plan
from webapp.sieving.horizon import day_name, last_day_run
from webapp.sieving.problem import programme_of
from webapp.sieving.rolling import Days
from webapp.sieving.shipping import allocation_on
from webapp.sieving.views.roll_form import RollForm
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


@plant_view(read=Role.SCHEDULER)
def record_days(request: HttpRequest, plant: Plant, number: int) -> HttpResponse:
    run, stored, formats = run_with_plan(plant, number, "sieve"), Stored(plant), Formats.of(plant)
    context: dict[str, Any] = {
        "run": run,
        "section_url": plant.url("planner", "sieve"),
    }
    with locked_if_posted(request, plant):
        log = stored.rows(all_tables()["sieve_log"]).values()
        last_run = last_day_run(list(log), formats) or date.min
        dates = [day for day in run.report.drawing["dates"] if day > last_run.isoformat()]
        if not dates:
            return render(request, "sieving/record.html", context)
        data = request.POST if request.method == "POST" else None
        if data is not None and data.get("first") != dates[0]:
            text = _("Nothing was saved: days up to %s have been recorded meanwhile.")
            messages.error(request, text % day_name(last_run))
            data = None
        through = (data or request.GET).get("through", "")
        if through not in dates:
            through = _usual_last(dates, formats)
        days = _days(run.report, dates[0], through)
        form = RollForm(plant, days, allocation_on(through, run.report, run.snapshot), data)
        if "save" in request.POST and form.is_valid():
            save(plant, form.edits, signed_in_user(request))
            text = _("The days up to %(last)s are recorded. The next plan begins on %(next)s.")
            values = {"last": day_name(through), "next": day_name(days.following)}
            messages.success(request, text % values)
            return redirect(context["section_url"])
    context |= {
        "form": form,
        "dates": [(day, day_name(day)) for day in dates],
        "through": through,
        "following": day_name(days.following),
        "processes": stored.names("sieveprocess"),
    }
    return render(request, "sieving/record.html", context)


def _usual_last(dates: list[str], formats: Formats) -> str:
    """Yesterday if the plan is under way; otherwise its first day."""
    today = timezone.now().astimezone(formats.zone).date().isoformat()
    past = [day for day in dates if day < today]
    return past[-1] if 0 < len(past) < len(dates) else dates[0]


def _days(report: Report, first: str, last: str) -> Days:
    dates = report.drawing["dates"]
    runs = {
        date.fromisoformat(day): own
        for day, own in zip(dates, programme_of(report), strict=True)
        if first <= day <= last
    }
    left = dates[dates.index(last) + 1 :]
    following = left[0] if left else report.drawing["following"]
    return Days(runs, date.fromisoformat(following), len(left))
