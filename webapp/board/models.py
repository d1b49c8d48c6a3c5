from decimal import Decimal

from django.conf import settings
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.plants.rows import About, PlantRow, PlantSettings, RowFaults, unique
from webapp.runs.models import Run

# What a move must save, in hours of a typical order's delay. None moves nothing.
MOVE_HOURS = {"free": 0.0, "light": 6.0, "firm": 48.0, "fixed": None}


class Progress(PlantRow):
    about = About(
        "progress",
        _("Progress"),
        _("What the floor has started and made. Every plan leaves it out of what is still to do."),
        key=("machine", "work", "run"),
        dates_plans=False,
        checks="webapp.board.report_checks",
    )

    machine = columns.code(_("Machine"), required=True, uses="machine")
    work = columns.code(_("Order, lot or style"), required=True, uses="work", goes_with=True)
    run = columns.whole(
        _("Run"), _("2 for the second time on this machine, and so on."), default=1, at_least=1
    )
    started = columns.moment(_("Started"))
    done = columns.number(
        _("Made"), _("In this run so far. If blank once it is finished, all of it."), at_most=10**9
    )
    finished = columns.moment(_("Finished"), _("Or taken off early: the rest is planned again."))
    quantity = columns.number(
        _("To make"), _("In this run. If blank, the published plan's."), at_most=10**9
    )
    variant = columns.code(_("Recipe or cylinder"), _("If blank, the published plan's."))

    class Meta:
        constraints = [unique("machine", "work", "run")]

    @staticmethod
    def row_faults(row: Row) -> RowFaults:
        if row["started"] and row["finished"] and row["finished"] < row["started"]:
            yield "finished", gettext("It cannot be finished before it is started.")


class BoardSettings(PlantSettings):
    about = About("board_settings", _("Re-planning and risk"), key=())

    frozen_hours = columns.number(
        _("Frozen window"),
        _("A re-plan or a promise leaves alone what starts so soon."),
        unit=_("hours"),
        default=Decimal(8),
        at_most=10_000,
    )
    steadiness = columns.choice(
        _("Move work"),
        _("In a re-plan: to another machine or place in the queue. Times shift in any case."),
        {
            "fixed": _("Never"),
            "firm": _("Only for a clear gain"),
            "light": _("For a small gain too"),
            "free": _("Freely, for the best plan"),
        },
        default="firm",
    )
    risk_speed_pct = columns.number(
        _("Speeds vary by"),
        _("The standard deviation of a run's time."),
        unit="%",
        default=Decimal(8),
        at_most=100,
    )
    risk_breakdown_hours = columns.number(
        _("A breakdown every"),
        _("Of one machine's work, on average. 0 for none."),
        unit=_("hours"),
        default=Decimal(400),
        at_most=10**6,
    )
    risk_repair_hours = columns.number(
        _("A repair takes"), _("On average."), unit=_("hours"), default=Decimal(4), at_most=10_000
    )
    risk_redye_pct = columns.number(_("Lots dyed again"), unit="%", default=Decimal(5), at_most=100)


class Draft(models.Model):
    """The edits to one run's plan, which all of a plant's schedulers share."""

    run = models.OneToOneField(Run, models.CASCADE, related_name="draft")
    position = models.PositiveIntegerField(
        default=0
    )  # the step that it stands at; later ones are undone
    version = models.PositiveIntegerField(default=0)  # rises with every edit, undo and redo
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")


class DraftStep(models.Model):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="steps")
    number = models.PositiveIntegerField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    label = models.JSONField()  # a `Message`
    bars = models.JSONField()  # the whole plan after it, each bar as the list of its fields

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["draft", "number"], name="board_step_number")
        ]


class Publication(models.Model):
    """A department's newest is its current plan."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="publications")
    run = models.ForeignKey(Run, models.CASCADE, related_name="publications")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    note = models.TextField(default="")
    moves = models.JSONField(null=True)  # how many of each kind since the one before
