"""Two runs of one planner side by side: their figures, their orders, and their inputs."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from webapp.board.plans import plan_of
from webapp.plants.columns import Kind, Row
from webapp.runs.columns import moment, number, text
from webapp.runs.models import Run
from webapp.runs.report import ResultTable, typed
from webapp.tables.edits import Edit, differences, row_name
from webapp.tables.schema import Table

MOST_ROWS_SHOWN = 50
DAYS = gettext_lazy("days")
ORDERS = ResultTable(
    "orders",
    gettext_lazy("Orders"),
    (
        text("order", gettext_lazy("Order")),
        moment("due", gettext_lazy("Due"), Kind.DEADLINE),
        moment("arrives_a", gettext_lazy("Arrives in A")),
        moment("arrives_b", gettext_lazy("Arrives in B")),
        number("later", gettext_lazy("Later in B"), DAYS, 2),
        number("late_a", gettext_lazy("Late in A"), DAYS, 2),
        number("late_b", gettext_lazy("Late in B"), DAYS, 2),
    ),
    gettext_lazy("Those whose lateness differs most come first."),
)


def answer(a: Run, b: Run) -> str:
    shown = [
        r.planner.show_objective(r.objective or 0, r.snapshot.settings, r.snapshot.formats)
        for r in (a, b)
    ]
    names = {str(run.planner.objective_name(run.snapshot.settings)) for run in (a, b)}
    return _("%(label)s: %(a)s in A, and %(b)s in B.") % {
        "label": names.pop() if len(names) == 1 else a.planner.objective_label,
        "a": shown[0],
        "b": shown[1],
    }


def figure_rows(a: Run, b: Run) -> Iterator[list[str]]:
    columns, formats = a.planner.figures, a.snapshot.formats
    figures = [typed(columns, run.report.figures) for run in (a, b)]
    for column in columns:
        first, second = (own[column.name] for own in figures)
        if first is None and second is None:
            continue
        change = ""
        if column.is_number and None not in (first, second) and abs(second - first) > 1e-9:
            change = ("+" if second > first else "") + formats.show(column, second - first)
        yield [
            formats.heading(column),
            formats.show(column, first),
            b.snapshot.formats.show(column, second),
            change,
        ]


def _arrivals(run: Run) -> dict[str, Row]:
    if not run.is_on_board:
        rows = run.report.tables.get("orders", [])
        dated = ({**row, "arrives": row.get("arrives") or row.get("complete_on")} for row in rows)
        columns = (ORDERS.columns[1], moment("arrives", ""), number("late_days", ""))
        return {row["order"]: typed(columns, row) for row in dated if "order" in row}
    plan = plan_of(run)
    with plan.lock:
        deliveries = plan.shop.deliveries(plan.bars)
    return {
        order: {
            "due": plan.timeline.moment(own.claim.due),
            "arrives": None if own.arrives is None else plan.timeline.moment(own.arrives),
            "late_days": own.late_days,
        }
        for order, own in deliveries.items()
    }


def order_rows(a: Run, b: Run) -> list[Row]:
    first, second, rows = _arrivals(a), _arrivals(b), []
    for order in {**first, **second}:
        old, new = first.get(order, {}), second.get(order, {})
        is_in_both = old.get("arrives") and new.get("arrives")
        rows.append(
            {
                "order": order,
                "due": (new or old)["due"],
                "arrives_a": old.get("arrives"),
                "arrives_b": new.get("arrives"),
                "later": (new["arrives"] - old["arrives"]).total_seconds() / 86_400
                if is_in_both
                else None,
                "late_a": old.get("late_days") or None,
                "late_b": new.get("late_days") or None,
            }
        )
    return sorted(
        rows, key=lambda r: (-abs((r["late_b"] or 0) - (r["late_a"] or 0)), -abs(r["later"] or 0))
    )


def _edits(table: Table, a: Run, b: Run) -> list[Edit]:
    if table.is_settings:
        sides = [
            {n: r.snapshot.settings.get(n) for n in table.columns if n != "name"} for r in (a, b)
        ]
        return [Edit(table, sides[0], sides[1])] if sides[0] != sides[1] else []
    old, new = (
        {table.key_of(row): row for row in r.snapshot.tables.get(table.name, [])} for r in (a, b)
    )
    return [
        Edit(table, old.get(key), new.get(key))
        for key in {**old, **new}
        if old.get(key) != new.get(key)
    ]


def input_differences(a: Run, b: Run) -> Iterator[dict[str, Any]]:
    formats = b.snapshot.formats
    for table in a.planner.input_tables:
        if edits := _edits(table, a, b):
            rows = [
                (row_name(table, e.row, formats), e, differences(e, formats))
                for e in edits[:MOST_ROWS_SHOWN]
            ]
            label = _("Settings: %s") % table.label if table.is_settings else table.label
            yield {"label": label, "count": len(edits), "rows": rows}
