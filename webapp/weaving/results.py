"""The figures and tables of a weaving result."""

from django.utils.translation import gettext_lazy as _

from webapp.plants.columns import Kind
from webapp.runs.columns import choice, moment, money, number, text
from webapp.runs.report import Report, ResultTable

ORDER, PRODUCT = text("order", _("Order")), text("product", _("Fabric"))
LOOM, FABRIC_GROUP = text("loom", _("Loom")), text("fabric_group", _("Fabric group"))
LOOM_GROUP, METRES = text("loom_group", _("Loom group")), number("metres", _("Length"), "m", None)
START, END = moment("start", _("Start")), moment("end", _("End"))
LATE_DAYS = number("late_days", _("Late"), _("days"), 2)
RULE_COSTS = (
    money("due_date_cost", _("By due date")),
    money("hodgson_cost", _("By Hodgson's rule")),
    money("cost", _("Optimised")),
)

FIGURES = (
    money("cost", _("Cost")),
    money("lateness_cost", _("Of that, lateness")),
    money("style_change_cost", _("Of that, style changes")),
    money("due_date_cost", _("Cost of the due-date plan")),
    money("hodgson_cost", _("Cost by Hodgson's rule")),
    money("saving", _("Saving against the due-date plan")),
    money("bound", _("No plan can cost less than")),
    number("orders", _("Orders planned")),
    number("unplanned_orders", _("Orders not planned")),
    number("late_orders", _("Late orders")),
    number("due_date_late_orders", _("Late orders in the due-date plan")),
    number("missed_cutoffs", _("Orders past their cutoff")),
    number("late_days", _("Days late, summed"), places=1),
    number("style_changes", _("Style changes")),
    number("due_date_style_changes", _("Style changes in the due-date plan")),
    number("tie_ins", _("Tie-ins")),
    number("loom_use_pct", _("Loom time spent weaving"), "%", 1),
    moment("start", _("The plan starts")),
    moment("finish", _("The last run ends")),
)

ORDERS = ResultTable(
    "orders",
    _("Orders"),
    (
        ORDER,
        PRODUCT,
        METRES,
        number("looms", _("Looms")),
        moment("due", _("Due"), Kind.DEADLINE),
        moment("arrives", _("Arrives")),
        LATE_DAYS,
        money("cost", _("Cost")),
        choice(
            "state",
            _("State"),
            {
                "on_time": _("On time"),
                "in_stock": _("From stock"),
                "late": _("Late"),
                "past_cutoff": _("Past cutoff"),
            },
            tones=(("late", "warning"), ("past_cutoff", "error")),
        ),
    ),
    _("When each order reaches its customer. The dearest come first."),
)
RUNS = ResultTable(
    "runs",
    _("Runs"),
    (LOOM, ORDER, PRODUCT, METRES, moment("setup_start", _("Setup starts")), START, END),
    _("The Gantt chart as a table: what each loom weaves, in sequence."),
)
SETUPS = ResultTable(
    "setups",
    _("Setup plan"),
    (
        START,
        END,
        LOOM,
        choice(
            "kind",
            _("Work"),
            {
                "style_change": _("Style change"),
                "tie_in": _("Tie-in"),
                "beam_change": _("Tie-in, new beam"),
            },
        ),
        text("from_product", _("From fabric")),
        text("to_product", _("To fabric")),
        number("hours", _("Takes"), _("hours"), 2),
        number("crew", _("Crew")),
        ORDER,
    ),
    _("For the crews: every style change and tie-in, in time order."),
)
LOOMS = ResultTable(
    "looms",
    _("Loom use"),
    (
        LOOM,
        text("group", _("Group")),
        number("runs", _("Runs")),
        METRES,
        number("weaving_hours", _("Weaving"), _("hours"), 1),
        number("setup_hours", _("Setups"), _("hours"), 1),
        number("idle_hours", _("Idle"), _("hours"), 1),
        number("use_pct", _("Use"), "%"),
        moment("free", _("Free from")),
    ),
    _("Each loom's working time until the plan's last run ends."),
)
UNPLANNED = ResultTable("unplanned", _("Not planned"), (ORDER, PRODUCT, METRES))
POOLS = ResultTable(
    "pools",
    _("Pools"),
    (FABRIC_GROUP, text("looms", _("Looms")), number("orders", _("Orders")), *RULE_COSTS),
    _("The looms that each fabric group gets, and what its three sequences cost."),
)
SEQUENCES = ResultTable(
    "sequences",
    _("Three sequences"),
    (
        FABRIC_GROUP,
        number("position", _("Place")),
        text("due_date_order", _("By due date")),
        money("due_date_cost", _("Its cost")),
        text("hodgson_order", _("By Hodgson's rule")),
        money("hodgson_cost", _("Its cost")),
        text("order", _("Optimised")),
        money("cost", _("Its cost")),
    ),
    _("Hodgson's rule sets slow, cheap orders aside until the rest make their cutoff."),
)
SPLITS = ResultTable(
    "splits",
    _("Cost by split"),
    (
        LOOM_GROUP,
        FABRIC_GROUP,
        number("looms", _("Looms")),
        text("rest_go_to", _("The rest weave")),
        *RULE_COSTS,
    ),
    _("The total cost for each way of sharing a loom group. Fix one under Loom fits."),
)
POOLED_RUNS = ResultTable(
    "runs",
    _("Runs"),
    (text("loom", _("Pool")), ORDER, PRODUCT, METRES, START, END),
    _("The optimised sequence, with every loom of a pool on one order at a time."),
)


def is_rough_cut(report: Report) -> bool:
    return POOLS.name in report.tables


def tables_of(report: Report) -> list[ResultTable]:
    tables = [ORDERS, RUNS, SETUPS, LOOMS]
    if is_rough_cut(report):
        tables = [SEQUENCES, POOLS, ORDERS, POOLED_RUNS, SPLITS]
    return [*tables, UNPLANNED] if report.tables[UNPLANNED.name] else tables
