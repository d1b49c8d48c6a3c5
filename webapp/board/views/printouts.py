"""The current plan's dispatch lists and setup sheets."""

from datetime import timedelta

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from webapp.board.forms import MOMENT, read_field
from webapp.board.models import Publication
from webapp.board.plans import Plan
from webapp.board.today import reports_today
from webapp.board.views.opening import with_published_plan
from webapp.plants.access import plant_view
from webapp.plants.columns import Column, Kind
from webapp.plants.models import Plant
from webapp.tables.reading.cells import CellError
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored
from webapp.tables.writing.responses import download

MOST_DAYS = 31


@plant_view()
@with_published_plan
def printout(
    request: HttpRequest, plant: Plant, plan: Plan, publication: Publication
) -> HttpResponse:
    # reportlab is slow to load, and most requests print nothing.
    from webapp.board.printing import write_pdf
    from webapp.board.sheets import dispatch_lists, setup_sheets

    asked, formats = request.GET, plan.formats
    days = Column(Kind.WHOLE, _("Days"), default=1, at_least=1, at_most=MOST_DAYS)
    try:
        first = (
            read_field(MOMENT, asked, "day", formats)
            if asked.get("day")
            else plan.timeline.moment(0)
        )
        last = formats.day_start(
            first.astimezone(formats.zone).date()
            + timedelta(read_field(days, asked, "days", formats))
        )
    except CellError as error:
        messages.error(request, str(error))
        return redirect("current_plan", plant.pk, plan.run.planner_name)
    span = (plan.timeline.seconds(first), plan.timeline.seconds(last))
    machine = asked.get("machine", "")
    if asked.get("sheet") == "setups":
        kind, sections = _("Setup sheet"), setup_sheets(plan, span, machine)
    else:
        kind, by_machine = _("Dispatch list"), asked.get("sheet") == "machines"
        sections = dispatch_lists(plan, span, machine, by_machine, _over_or_gone(plant, plan))
    about = _("%(planner)s %(number)d, published %(when)s. Times are in %(zone)s.") % {
        "planner": plan.run.planner.label,
        "number": plan.run.number,
        "when": formats.moment(publication.made_at),
        "zone": formats.zone.key,
    }
    if plan.run.is_out_of_date():
        about += " " + _("The plant's data has changed since.")
    return download(
        write_pdf(f"{kind} · {plant.name}", about, sections), f"{kind} {plant.name}", "pdf"
    )


def _over_or_gone(plant: Plant, plan: Plan) -> set[int]:
    reported = plan.reported(reports_today(plant, plan))
    jobs = Stored(plant).counts(all_tables()[plan.adapter.jobs_table], "code")
    over = {number for number, report in reported.items() if report.is_over}
    return over | {bar.id for bar in plan.bars if bar.job not in jobs}
