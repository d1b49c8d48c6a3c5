"""The figures and tables of a dye plan."""

from django.utils.translation import gettext_lazy as _

from webapp.plants.columns import Kind
from webapp.runs.columns import moment, money, number, text
from webapp.runs.report import Report, ResultTable

HOURS = _("hours")
LOT = text("lot", _("Lot"))
MACHINE = text("machine", _("Machine"))
SHADE = text("shade", _("Shade"))
RECIPE = text("recipe", _("Recipe"))
START = moment("start", _("Start"))
END = moment("end", _("End"))
DUE = moment("due", _("Due"), Kind.DEADLINE)
LATE_DAYS = number("late_days", _("Late"), _("days"), 2)
FILL = number("fill_pct", _("Fill"), "%")

FIGURES = (
    number("makespan_hours", _("Until the last lot is out"), HOURS, 2),
    number("johnson_hours", _("The same by Johnson's rule"), HOURS, 2),
    number("due_date_hours", _("The same by due time"), HOURS, 2),
    money("lateness_cost", _("Cost of lateness")),
    money("johnson_cost", _("The same by Johnson's rule")),
    money("due_date_cost", _("The same by due time")),
    number("lots", _("Lots planned")),
    number("unplanned_lots", _("Lots not planned")),
    number("late_lots", _("Late lots")),
    number("late_days", _("Days late, summed"), places=1),
    number("cleaning_hours", _("Cleaning"), HOURS, 1),
    number("fill_pct", _("Mean fill of the vessels"), "%", 1),
    moment("start", _("The plan starts")),
    moment("finish", _("The last lot is out")),
)

STEPS = ResultTable(
    "steps",
    _("Load lists"),
    (
        MACHINE,
        number("cleaning_hours", _("Clean first"), HOURS, 2),
        START,
        END,
        LOT,
        SHADE,
        RECIPE,
        number("step", _("Step")),
        number("kg", _("Load"), "kg", 1),
        FILL,
    ),
    _("What each machine does, in sequence. The workbook prints a page for each."),
    page_by="machine",
)
LOTS = ResultTable(
    "lots",
    _("Lots"),
    (
        LOT,
        text("orders", _("Orders")),
        SHADE,
        RECIPE,
        START,
        END,
        DUE,
        LATE_DAYS,
        money("cost", _("Cost")),
    ),
    _("The dearest come first."),
)
MACHINES = ResultTable(
    "machines",
    _("Machine use"),
    (
        MACHINE,
        text("kind", _("Kind")),
        number("loads", _("Loads")),
        number("dyeing_hours", _("Dyeing"), HOURS, 1),
        number("cleaning_hours", _("Cleaning"), HOURS, 1),
        number("idle_hours", _("Idle"), HOURS, 1),
        number("use_pct", _("Use"), "%"),
        FILL,
    ),
    _("Each machine's working time until the last lot is out."),
)
ORDERS = ResultTable(
    "orders",
    _("Orders"),
    (
        text("order", _("Order")),
        number("lots", _("Lots")),
        moment("woven", _("Cloth ready")),
        moment("dyed", _("Dyed")),
        moment("arrives", _("Arrives")),
        DUE,
        LATE_DAYS,
    ),
    _("Each order's path from the looms to its customer."),
)
CLEANINGS = ResultTable(
    "cleanings",
    _("Cleaning"),
    (
        START,
        END,
        MACHINE,
        number("hours", _("Takes"), HOURS, 2),
        text("lot", _("Before lot")),
        SHADE,
    ),
)
UNPLANNED = ResultTable("unplanned", _("Not planned"), (LOT,))


def tables_of(report: Report) -> list[ResultTable]:
    return [STEPS, LOTS, MACHINES, *(t for t in (ORDERS, UNPLANNED) if report.tables[t.name])]
