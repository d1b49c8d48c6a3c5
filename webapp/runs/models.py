from functools import cached_property
from typing import Self

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from webapp.plants.models import Plant
from webapp.runs.inputs import newest_change_id
from webapp.runs.planners import Planner, all_planners
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

FORMAT_VERSION = 1  # of a run's input and result


class State(models.TextChoices):
    QUEUED = "queued", _("Waiting")
    RUNNING = "running", _("Planning")
    FINISHED = "finished", _("Finished")
    CANCELLED = "cancelled", _("Cancelled")
    FAILED = "failed", _("Failed")


class Origin(models.TextChoices):
    SOLVED = "", ""
    EDITED = "edited", _("Edited")
    REOPTIMISED = "reoptimised", _("Re-optimised")
    REPLANNED = "replanned", _("Re-planned")
    PROMISED = "promised", _("With a promised order")


class RunQuerySet(models.QuerySet["Run"]):
    def with_plan(self, planner_name: str = "") -> Self:
        """The newest first."""
        finished = self.filter(state=State.FINISHED).exclude(objective=None).order_by("-pk")
        return finished.filter(planner_name=planner_name) if planner_name else finished


class Run(models.Model):
    """One solve. This row, not any queue, is the truth about it."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="runs")
    number = models.PositiveIntegerField()
    planner_name = models.CharField(max_length=32)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    time_limit = models.FloatField()
    seed = models.BigIntegerField()
    options = models.JSONField(default=dict)
    last_change_id = models.BigIntegerField()  # the newest change to its input
    origin = models.CharField(max_length=16, choices=Origin, default=Origin.SOLVED)
    source = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")

    state = models.CharField(max_length=16, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)  # also the present worker's claim
    heartbeat_at = models.DateTimeField()
    stop_requested = models.BooleanField(default=False)
    seconds = models.FloatField(null=True)  # of the time limit used; None until the clock starts
    progress = models.JSONField(default=list)  # [seconds, objective] at each improvement
    status = models.CharField(max_length=16, default="")
    objective = models.FloatField(null=True)
    error = models.TextField(default="")  # why it failed, or finished before its time

    objects = RunQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plant", "number"], name="runs_run_number")]

    def __str__(self) -> str:
        return f"Run {self.number} of plant {self.plant_id} ({self.planner_name})"

    @property
    def planner(self) -> Planner:
        return all_planners()[self.planner_name]

    @property
    def is_active(self) -> bool:
        return self.state in (State.QUEUED, State.RUNNING)

    @property
    def has_plan(self) -> bool:
        """An infeasible run may hold the plan that comes closest."""
        return self.state == State.FINISHED and self.objective is not None

    @property
    def is_on_board(self) -> bool:
        return bool(self.planner.board) and self.has_plan and self.planner.is_on_board(self.report)

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot.thaw(RunInput.objects.get(run=self).content)

    @cached_property
    def report(self) -> Report:
        return Report.thaw(RunResult.objects.get(run=self).content)

    def is_out_of_date(self) -> bool:
        return newest_change_id(self.plant, self.planner) > self.last_change_id


class Frozen(models.Model):
    """The large parts of a run have rows of their own, so that a heartbeat rewrites neither."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="+")
    format_version = models.PositiveSmallIntegerField()
    content = models.JSONField()

    class Meta:
        abstract = True


class RunInput(Frozen):
    pass


class RunResult(Frozen):
    """While the run lasts, the best plan so far."""
