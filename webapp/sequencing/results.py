"""The figures and tables of a job order."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from webapp.plants.columns import Kind, Row, Text
from webapp.runs.columns import choice, moment, number, text
from webapp.runs.report import Report, ResultTable

RULES: dict[str, Text] = {
    "due_date": _("By due date"),
    "least_flow": _("Least waiting"),
    "fewest_late": _("Fewest late jobs"),
}
MEASURES = (
    number("mean_flow_hours", _("Mean time until done"), "h", 2),
    number("late_jobs", _("Late jobs")),
    number("worst_late_hours", _("Longest delay"), "h", 2),
    number("late_hours", _("All delays"), "h", 2),
)
FIGURES = (choice("rule", _("Rule"), RULES), *MEASURES, moment("finish", _("All done")))


def _side_by_side(report: Report, _chosen: Decimal | None) -> list[Row]:
    timings = report.drawing["timings"]
    return [
        {"position": turn + 1, **{rule: timings[rule][turn]["job"] for rule in RULES}}
        for turn in range(len(report.tables["jobs"]))
    ]


JOBS = ResultTable(
    "jobs",
    _("Order of work"),
    (
        number("position", _("Turn")),
        text("job", _("Job")),
        number("hours", _("Time"), "h", 2),
        moment("start", _("Start")),
        moment("end", _("End")),
        moment("due", _("Due"), Kind.DEADLINE),
        number("late_hours", _("Delay"), "h", 2),
        choice(
            "state",
            _("State"),
            {"on_time": _("On time"), "late": _("Late")},
            tones=(("late", "error"),),
        ),
    ),
    _("Delays are in the work centre's working hours."),
)
COMPARED = ResultTable(
    "rules", _("The rules compared"), (choice("rule", _("Rule"), RULES), *MEASURES)
)
ORDERS = ResultTable(
    "orders",
    _("Their orders"),
    (number("position", _("Turn")), *(text(rule, label) for rule, label in RULES.items())),
    derive=_side_by_side,
)
