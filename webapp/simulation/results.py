"""The figures and tables of a simulation."""

import math
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from planning.simulation.problem import DAYS_A_MONTH, DT, HOURS, HOURS_A_DAY, STEPS_A_DAY
from webapp.plants.columns import MONEY, Row
from webapp.runs.columns import choice, number, text
from webapp.runs.report import Report, ResultTable

DAY = number("day", _("Day"))
BACKLOG, MATERIAL = number("backlog", _("Backlog"), "h"), number("material", _("Material"), "h")
IN_PROCESS = number("in_process", _("In process"), "h")
PEAK, PEAK_DAY = number("peak_backlog", _("Highest backlog"), "h"), number("peak_day", _("On day"))
ON_TIME = number("on_time_pct", _("On time"), "%", 1)
SETTLES = number("settles_on", _("Settled from day"))
RUSH = number("rush_orders", _("Rush orders"))
LEAD = number("mean_lead_days", _("Mean time to deliver"), _("days"), 1)
COST = number("labour_cost", _("Labour cost"), MONEY)
FIGURES = (
    *(PEAK, PEAK_DAY, SETTLES),
    number("closing_backlog", _("Backlog at the end"), "h"),
    number("orders", _("Orders finished or due")),
    *(ON_TIME, RUSH, LEAD),
    number("starved_hours", _("Short of material for"), "h", 1),
    COST,
)
FLOWS = ("arrived", "begun", "finished", "delivered", "rush_orders")
BY_DAY = (
    number("arrived", _("Came in"), "h"),
    number("finished", _("Finished"), "h"),
    *(BACKLOG, IN_PROCESS),
    number("delivered", _("Material in"), "h"),
    MATERIAL,
    number("staff", _("People at work"), places=1),
    RUSH,
)


def days_by_month(report: Report) -> list[list[Row]]:
    days = report.tables["days"]
    return [days[first : first + DAYS_A_MONTH] for first in range(0, len(days), DAYS_A_MONTH)]


def months(report: Report, _chosen: Decimal | None = None) -> list[Row]:
    return [
        days[-1]
        | {name: sum(day[name] for day in days) for name in FLOWS}
        | {"month": month, "staff": sum(day["staff"] for day in days) / len(days)}
        for month, days in enumerate(days_by_month(report), start=1)
    ]


def _orders(report: Report, _chosen: Decimal | None) -> list[Row]:
    def day(hours: float | None, is_deadline: bool = False) -> int | None:
        if hours is None or hours < 0:
            return None
        return math.ceil(hours / HOURS_A_DAY) if is_deadline else int(hours // HOURS_A_DAY) + 1

    return [
        row
        | {"arrival_day": day(row["arrives"]), "start_day": day(row["start"])}
        | {"end_day": day(row["end"], True), "due_day": day(row["due"], True)}
        | {"late_hours": (row["end"] or HOURS) - row["due"] if row["state"] == "late" else None}
        for row in report.tables["orders"]
    ]


def _steps(report: Report, _chosen: Decimal | None) -> list[Row]:
    return [
        row | {"day": row["step"] // STEPS_A_DAY + 1, "hour": row["step"] % STEPS_A_DAY * DT}
        for row in report.tables["steps"]
    ]


LEVELS_HELP = _("Backlog, work in process and material are at its end, in production hours.")
MONTHS = ResultTable(
    "months", _("Months"), (number("month", _("Month")), *BY_DAY), LEVELS_HELP, months
)
DAYS = ResultTable("days", _("Days"), (DAY, *BY_DAY), LEVELS_HELP)
DECISIONS = ResultTable(
    "decisions",
    _("Staffing decisions"),
    (
        number("day", _("From day")),
        number("forecast", _("Expected work"), _("h a day")),
        *(BACKLOG, MATERIAL),
        number("people", _("People"), places=1),
        number("overtime", _("Overtime"), _("h a day")),
        number("deliveries", _("Material ordered"), _("h a day")),
    ),
    _("What the staffing plan saw, and what it chose. The first row is how the year began."),
)
ORDERS = ResultTable(
    "orders",
    _("Orders"),
    (
        text("order", _("Order")),
        number("hours", _("Work"), "h", 1),
        number("arrival_day", _("Came on day")),
        number("start_day", _("Begun")),
        number("end_day", _("Finished")),
        number("due_day", _("Due")),
        number("late_hours", _("Late by"), "h", 1),
        choice("rush", _("Rush"), {"yes": _("Rush"), "no": ""}, tones=(("yes", "warning"),)),
        choice(
            "state",
            _("State"),
            {"on_time": _("On time"), "late": _("Late"), "open": _("Not due yet")},
            tones=(("late", "error"),),
        ),
    ),
    _("A rush order was left from an earlier sequence, and is due before the next."),
    _orders,
)
STEPS = ResultTable(
    "steps",
    _("Half hours"),
    (
        DAY,
        number("hour", _("Hour"), places=1),
        number("arrivals", _("Coming in"), _("h an hour"), 1),
        number("rate", _("Begun"), _("h an hour"), 1),
        number("finished", _("Finished"), _("h an hour"), 1),
        *(BACKLOG, IN_PROCESS, MATERIAL),
    ),
    derive=_steps,
)
YEARS = ResultTable(
    "years",
    _("Years"),
    (
        number("year", _("Year")),
        choice("feedback", _("Feedback"), {"on": _("On"), "off": _("Off")}),
        *(PEAK, PEAK_DAY, SETTLES, ON_TIME, RUSH, LEAD, COST),
    ),
    _("Year 1 with feedback is the one on the other pages."),
    lambda report, _chosen: [
        row | {"year": place // 2 + 1} for place, row in enumerate(report.tables["years"])
    ],
)
