from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.rows import About, PlantRow, PlantSettings, unique


class SequencingSettings(PlantSettings):
    about = About("sequencing_settings", _("Job order"), key=())

    sequence_if_late = columns.choice(
        _("Rule for the job order"),
        _("For when some job must be late. If none must, the order is that of least waiting."),
        {
            "due_date": _("By due date when late"),
            "least_flow": _("Least waiting when late"),
            "fewest_late": _("Fewest late jobs"),
        },
        default="due_date",
    )
    sequence_calendar = columns.code(
        _("Calendar of the work centre"),
        _("From Shifts. If blank, it works round the clock."),
        uses="calendar",
    )


class Job(PlantRow):
    about = About("jobs", _("Jobs"), _("What waits for one work centre, which does one at a time."))

    code = columns.code(_("Code"), required=True)
    hours = columns.number(_("Time"), unit=_("hours"), required=True, at_most=100_000)
    due = columns.deadline(_("Due"), _("With no time, the end of that day."), required=True)

    class Meta:
        constraints = [unique("code")]
