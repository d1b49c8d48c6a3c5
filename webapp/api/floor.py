"""Reports from the floor, as the tablet page takes them."""

from typing import Literal

from django.http import Http404, HttpRequest
from django.utils.translation import gettext as _
from ninja import Field, Router, Schema

from webapp.api.access import caller
from webapp.api.errors import REFUSALS, RefusalError
from webapp.api.values import as_typed
from webapp.board.adapters import adapter_of, board_planners
from webapp.board.plans import Plan, plan_of, publication_of
from webapp.board.reporting import Floor, report_name
from webapp.board.today import complete_reports
from webapp.plants.access import locked_if_posted
from webapp.plants.models import Plant
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

router = Router(tags=["Progress"])


class ProgressIn(Schema, extra="forbid"):
    machine: str
    action: Literal["start", "update", "finish", "abort", "down", "up"]
    work: str = Field("", description="The order, lot or style; not needed for `down` and `up`")
    done: float | None = Field(None, description="The run's quantity so far", allow_inf_nan=False)
    at: str | None = Field(None, description="ISO 8601, if it was not just now")
    hours: float | None = Field(None, description="For `down`: about how long", allow_inf_nan=False)
    reason: str = ""


class Done(Schema):
    detail: str


@router.post("/progress", response={200: Done, **REFUSALS})
def report_progress(request: HttpRequest, sent: ProgressIn) -> Done:
    """One event on a machine of a published plan. For many at once, upsert the table `progress`."""
    member = caller(request)
    plan, values = _plan_with(member.plant, sent.machine), sent.model_dump()
    with locked_if_posted(request, member.plant), plan.lock:
        complete_reports(member.plant, plan.run.planner)
        floor = Floor(member.plant, plan)
        post = floor.posts.get(sent.machine)
        if post is None:
            raise Http404
        if sent.action in ("update", "finish", "abort"):
            if post.running is None or post.running.work != sent.work:
                text = _("“%(work)s” is not running on %(machine)s.")
                raise RefusalError(409, text % values)
            values["report"] = report_name(post.running)
        return Done(detail=floor.record(post, as_typed(values, floor.today.formats), member.user))


def _plan_with(plant: Plant, machine: str) -> Plan:
    for planner in board_planners(plant):
        machines = Stored(plant).query(all_tables()[adapter_of(planner).machines_table])
        publication = publication_of(plant, planner)
        if publication and machine in machines.values_list("code", flat=True):
            return plan_of(publication.run)
    raise RefusalError(404, _("No published plan has the machine “%s”.") % machine[:64])
