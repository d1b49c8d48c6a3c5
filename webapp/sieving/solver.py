"""The `sieve` planner's entry, imported only by the process that solves."""

from dataclasses import replace

from planning.limits import Stage, Watch
from planning.result import Status
from planning.sieving import solve as sieving
from planning.sieving.blends import blend_codes
from planning.sieving.check import CheckedPlan
from planning.sieving.clash import LateError
from planning.sieving.suggest import suggest
from webapp.plants.columns import Row
from webapp.runs.report import Report
from webapp.sieving.horizon import Horizon
from webapp.sieving.notes import notes_on, reasons_for
from webapp.sieving.problem import sieving_problem
from webapp.sieving.report import Writer, order_row, tidy
from webapp.tables.snapshot import Snapshot

warm_up = sieving.warm_up


def solve(snapshot: Snapshot, watch: Watch) -> Report:
    horizon = Horizon(snapshot)
    problem = sieving_problem(snapshot, horizon)
    notes = notes_on(problem, horizon, snapshot)
    watch.reserve(0.1 + 2 * watch.elapsed)  # the report takes about as long as the reading
    is_suggesting = snapshot.settings["sieve_suggest"] == "yes"

    def write_up(plan: CheckedPlan) -> Report:
        writer = Writer(plan, horizon, snapshot)
        return Report(
            planner="sieve",
            status=Status.FEASIBLE,
            objective=tidy(plan.objective),
            bound=0,
            figures=writer.figures(),
            tables={
                "days": writer.days(),
                "orders": writer.orders(),
                "products": writer.products(),
            },
            messages=notes,
            drawing=writer.drawing(),
        )

    planning = Stage(watch, 0.5) if is_suggesting else watch
    try:
        solution = sieving.solve(problem, planning, watch.keeper(write_up))
    except LateError as error:
        clash, rows = error.clash, snapshot.by_code("orders")
        orders, short = (clash.orders, clash.short) if clash else ((), {})
        clashing = [
            order_row(order, rows[order.code], snapshot) | {"short": short.get(order.code)}
            for order in orders
        ]
        messages = [*reasons_for(error, horizon, snapshot), *notes]
        return Report("sieve", Status.INFEASIBLE, tables={"clash": clashing}, messages=messages)

    report = replace(write_up(solution.plan), status=solution.status, bound=tidy(solution.bound))
    if is_suggesting:
        more_figures, more_tables = _suggestions(solution.plan, watch)
        report.figures.update(more_figures)
        report.tables.update(more_tables)
    return report


def _suggestions(plan: CheckedPlan, watch: Watch) -> tuple[Row, dict[str, list[Row]]]:
    found, codes = suggest(plan, watch), blend_codes(plan.problem.process_by_code)
    processes, made = [], {}
    for (blend, removes), code in zip(found.ranked, codes, strict=False):
        parts = " + ".join(f"{100 * part:.0f}% {name}" for name, part in blend.parts.items())
        process = blend.process
        processes.append(
            {
                "process": code,
                "blend": parts,
                "removes": tidy(removes),
                "setup_share": process.setup_share,
                "setup_cost": process.setup_cost,
                "day_cost": process.day_cost,
            }
        )
        made[code] = process.yields
    yields = [
        {"process": code, "product": product.code, "per_day": own[product.code]}
        for product in plan.problem.products
        for code, own in made.items()
        if product.code in own
    ]
    figures = {
        "shortage_without_suggestions": tidy(found.shortage),
        "shortage_with_suggestions": tidy(found.shortage_with_all),
    }
    return figures, {"suggestions": processes, "suggested_yields": yields}
