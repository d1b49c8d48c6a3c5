"""The figures and tables of a weaving result."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from webapp.plants.columns import MONEY, Column, Kind, Text
from webapp.runs.report import Report, ResultTable


def _text(name: str, label: Text, **details: Any) -> Column:
    return Column(Kind.TEXT, label, name=name, **details)


def _number(name: str, label: Text, unit: Text = "", places: int | None = 0) -> Column:
    return Column(Kind.NUMBER, label, name=name, unit=unit, places=places)


def _money(name: str, label: Text) -> Column:
    return _number(name, label, MONEY, 2)


def _moment(name: str, label: Text, kind: Kind = Kind.MOMENT) -> Column:
    return Column(kind, label, name=name)


ORDER, PRODUCT = _text("order", _("Order")), _text("product", _("Fabric"))
LOOM, FABRIC_GROUP = _text("loom", _("Loom")), _text("fabric_group", _("Fabric group"))
LOOM_GROUP, METRES = _text("loom_group", _("Loom group")), _number("metres", _("Length"), "m", None)
START, END = _moment("start", _("Start")), _moment("end", _("End"))
LATE_DAYS = _number("late_days", _("Late"), _("days"), 2)
RULE_COSTS = (
    _money("due_date_cost", _("By due date")),
    _money("hodgson_cost", _("By Hodgson's rule")),
    _money("cost", _("Optimised")),
)

FIGURES = (
    _money("cost", _("Cost")),
    _money("lateness_cost", _("Of that, lateness")),
    _money("style_change_cost", _("Of that, style changes")),
    _money("due_date_cost", _("Cost of the due-date plan")),
    _money("hodgson_cost", _("Cost by Hodgson's rule")),
    _money("saving", _("Saving against the due-date plan")),
    _money("bound", _("No plan can cost less than")),
    _number("orders", _("Orders planned")),
    _number("unplanned_orders", _("Orders not planned")),
    _number("late_orders", _("Late orders")),
    _number("due_date_late_orders", _("Late orders in the due-date plan")),
    _number("missed_cutoffs", _("Orders past their cutoff")),
    _number("late_days", _("Days late, summed"), places=1),
    _number("style_changes", _("Style changes")),
    _number("due_date_style_changes", _("Style changes in the due-date plan")),
    _number("tie_ins", _("Tie-ins")),
    _number("loom_use_pct", _("Loom time spent weaving"), "%", 1),
    _moment("start", _("The plan starts")),
    _moment("finish", _("The last run ends")),
)

ORDERS = ResultTable(
    "orders",
    _("Orders"),
    (
        ORDER,
        PRODUCT,
        METRES,
        _number("looms", _("Looms")),
        _moment("due", _("Due"), Kind.DEADLINE),
        _moment("arrives", _("Arrives")),
        LATE_DAYS,
        _money("cost", _("Cost")),
        _text(
            "state",
            _("State"),
            choices=(
                ("on_time", _("On time")),
                ("in_stock", _("From stock")),
                ("late", _("Late")),
                ("past_cutoff", _("Past cutoff")),
            ),
            tones=(("late", "warning"), ("past_cutoff", "error")),
        ),
    ),
    _("When each order reaches its customer. The dearest come first."),
)
RUNS = ResultTable(
    "runs",
    _("Runs"),
    (LOOM, ORDER, PRODUCT, METRES, _moment("setup_start", _("Setup starts")), START, END),
    _("The Gantt chart as a table: what each loom weaves, in sequence."),
)
SETUPS = ResultTable(
    "setups",
    _("Setup plan"),
    (
        START,
        END,
        LOOM,
        _text(
            "kind",
            _("Work"),
            choices=(
                ("style_change", _("Style change")),
                ("tie_in", _("Tie-in")),
                ("beam_change", _("Tie-in, new beam")),
            ),
        ),
        _text("from_product", _("From fabric")),
        _text("to_product", _("To fabric")),
        _number("hours", _("Takes"), _("hours"), 2),
        _number("crew", _("Crew")),
        ORDER,
    ),
    _("For the crews: every style change and tie-in, in time order."),
)
LOOMS = ResultTable(
    "looms",
    _("Loom use"),
    (
        LOOM,
        _text("group", _("Group")),
        _number("runs", _("Runs")),
        METRES,
        _number("weaving_hours", _("Weaving"), _("hours"), 1),
        _number("setup_hours", _("Setups"), _("hours"), 1),
        _number("idle_hours", _("Idle"), _("hours"), 1),
        _number("use_pct", _("Use"), "%"),
        _moment("free", _("Free from")),
    ),
    _("Each loom's working time until the plan's last run ends."),
)
UNPLANNED = ResultTable("unplanned", _("Not planned"), (ORDER, PRODUCT, METRES))
POOLS = ResultTable(
    "pools",
    _("Pools"),
    (FABRIC_GROUP, _text("looms", _("Looms")), _number("orders", _("Orders")), *RULE_COSTS),
    _("The looms that each fabric group gets, and what its three sequences cost."),
)
SEQUENCES = ResultTable(
    "sequences",
    _("Three sequences"),
    (
        FABRIC_GROUP,
        _number("position", _("Place")),
        _text("due_date_order", _("By due date")),
        _money("due_date_cost", _("Its cost")),
        _text("hodgson_order", _("By Hodgson's rule")),
        _money("hodgson_cost", _("Its cost")),
        _text("order", _("Optimised")),
        _money("cost", _("Its cost")),
    ),
    _("Hodgson's rule sets slow, cheap orders aside until the rest make their cutoff."),
)
SPLITS = ResultTable(
    "splits",
    _("Cost by split"),
    (
        LOOM_GROUP,
        FABRIC_GROUP,
        _number("looms", _("Looms")),
        _text("rest_go_to", _("The rest weave")),
        *RULE_COSTS,
    ),
    _("The total cost for each way of sharing a loom group. Fix one under Loom fits."),
)
POOLED_RUNS = ResultTable(
    "runs",
    _("Runs"),
    (_text("loom", _("Pool")), ORDER, PRODUCT, METRES, START, END),
    _("The optimised sequence, with every loom of a pool on one order at a time."),
)


def is_rough_cut(report: Report) -> bool:
    return POOLS.name in report.tables


def tables_of(report: Report) -> list[ResultTable]:
    tables = [ORDERS, RUNS, SETUPS, LOOMS]
    if is_rough_cut(report):
        tables = [SEQUENCES, POOLS, ORDERS, POOLED_RUNS, SPLITS]
    return [*tables, UNPLANNED] if report.tables[UNPLANNED.name] else tables
