"""Starts, watches and stops runs, and hands out their plans."""

from datetime import datetime
from typing import Annotated, Any, Literal

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, Query, Router, Schema, Status

from planning.limits import Limits
from webapp.api.access import caller
from webapp.api.errors import REFUSALS, RefusalError, Remark, invalid
from webapp.board.plans import publication_of
from webapp.plants.columns import Row
from webapp.runs import queueing
from webapp.runs.forms import TIME_LIMITS
from webapp.runs.inputs import empty_tables, usual_settings
from webapp.runs.models import Run, State
from webapp.runs.planners import Planner, all_planners
from webapp.tables.schema import all_settings
from webapp.tables.stored import Stored

router = Router(tags=["Plans"])
LONGEST_SECONDS = TIME_LIMITS[-1][0]


class RunIn(Schema, extra="forbid"):
    planner: str = Field(examples=["weave"], json_schema_extra={"enum": [*all_planners()]})
    time_limit: float = Field(10, ge=1, le=LONGEST_SECONDS, description="Seconds of search")
    seed: int = Field(0, ge=0, lt=2**31)
    options: dict[str, str] = Field(
        {}, description="The choices beside the Plan button", examples=[{"weave_mode": "looms"}]
    )


class RunOut(Schema):
    number: int
    planner: str
    state: Literal["queued", "running", "finished", "cancelled", "failed"]
    created_at: datetime
    seconds: float | None
    objective: float | None = Field(description="While it runs, the best so far")
    error: str | None = Field(description="Why it failed, or finished before its time")


class PlanOut(Schema):
    """As `millplan solve --json` prints it, and two fields more."""

    run: int
    is_out_of_date: bool
    planner: str
    status: Literal["optimal", "feasible", "infeasible"]
    objective: float | None
    bound: float | None
    seconds: float
    figures: dict[str, Any]
    tables: dict[str, list[dict[str, Any]]]
    messages: list[str]


@router.get("/runs", response={200: list[RunOut], **REFUSALS})
def list_runs(
    request: HttpRequest,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
    limit: Annotated[int, Query(ge=1, le=1000)] = 50,
) -> list[Row]:
    """The newest first."""
    runs = caller(request).plant.runs.order_by("-number")
    return [_described(run) for run in runs[offset : offset + limit]]


@router.post("/runs", response={201: RunOut, **REFUSALS})
def start_run(request: HttpRequest, sent: RunIn) -> Status[Row]:
    """Queues a run on the plant's data as it is now. Ask for the run until it has ended."""
    member = caller(request)
    if sent.planner not in all_planners():
        raise invalid([_not_one_of("planner", list(all_planners()))])
    planner, stored = all_planners()[sent.planner], Stored(member.plant)
    options = _options(planner, stored, sent.options)
    if empty := [table.name for table in empty_tables(planner, stored)]:
        raise RefusalError(409, _("These tables need rows first: %s.") % ", ".join(empty))
    limits = Limits(sent.time_limit if planner.searches else LONGEST_SECONDS, sent.seed)
    run = queueing.start(member.plant, planner, member.user, limits, options)
    return Status(201, _described(run))


def _options(planner: Planner, stored: Stored, sent: dict[str, str]) -> Row:
    for name, value in sent.items():
        if name not in planner.options:
            raise invalid([_not_one_of("options", list(planner.options))])
        if value not in (choices := dict(all_settings()[name].choices)):
            raise invalid([_not_one_of(name, list(choices))])
    usual = usual_settings(planner, stored)
    return {name: sent.get(name, usual[name]) for name in planner.options}


def _not_one_of(field: str, allowed: list[str]) -> Remark:
    return Remark(text=_("It must be one of: %s.") % (", ".join(allowed) or "–"), column=field)


@router.get("/runs/{number}", response={200: RunOut, **REFUSALS})
def get_run(request: HttpRequest, number: int) -> Row:
    return _described(_run(request, number))


@router.post("/runs/{number}/stop", response={200: RunOut, **REFUSALS})
def stop_run(request: HttpRequest, number: int) -> Row:
    """A run under way finishes with its best plan so far. One that has ended stays as it is."""
    queueing.stop(_run(request, number))
    return _described(_run(request, number))


@router.get("/runs/{number}/plan", response={200: PlanOut, **REFUSALS})
def get_plan(request: HttpRequest, number: int) -> Row:
    run = _run(request, number)
    if run.state != State.FINISHED:
        raise RefusalError(409, _("This run has no plan. Its state is “%s”.") % run.state)
    return _plan(run)


@router.get("/published/{planner}", response={200: PlanOut, **REFUSALS})
def get_published_plan(request: HttpRequest, planner: str) -> Row:
    """The current plan of `weave`, `dye` or `knit`."""
    found = all_planners().get(planner)
    publication = found and publication_of(caller(request).plant, found)
    if not publication:
        raise Http404
    return _plan(publication.run)


def _run(request: HttpRequest, number: int) -> Run:
    return get_object_or_404(caller(request).plant.runs, number=number)


def _described(run: Run) -> Row:
    same = ("number", "state", "created_at", "seconds", "objective")
    shown = {"planner": run.planner_name, "error": _(run.error) if run.error else None}
    return {name: getattr(run, name) for name in same} | shown


def _plan(run: Run) -> Row:
    about = {"run": run.number, "is_out_of_date": run.is_out_of_date()}
    return about | run.report.public(run.snapshot.formats)
