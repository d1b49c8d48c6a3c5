"""Takes what the looms have woven out of a weaving problem."""

from collections import Counter
from dataclasses import replace

from planning.weaving.problem import Loom, Problem
from webapp.board.reports import Reported, reports_in
from webapp.tables.snapshot import Snapshot


def woven_metres(snapshot: Snapshot) -> dict[str, float]:
    """By order. A finished run of which no length is known completes its order."""
    orders, woven = snapshot.by_code("orders"), dict[str, float]()
    for report in reports_in(snapshot, "looms", "orders"):
        if order := orders.get(report.work):
            whole = float(order["quantity"])
            made = whole if report.made is None else report.made
            woven[report.work] = min(whole, round(woven.get(report.work, 0) + made, 3))
    return woven


def after_progress(problem: Problem, snapshot: Snapshot) -> Problem:
    products = {order.code: order.product for order in problem.orders}
    last = {r.machine: r for r in reports_in(snapshot, "looms", "orders") if r.work in products}
    if not last:
        return problem
    woven = woven_metres(snapshot)
    left = {
        order.code: round(order.metres - woven.get(order.code, 0), 3) for order in problem.orders
    }
    running = Counter(report.work for report in last.values() if not report.is_over)

    def reported(loom: Loom, report: Reported) -> Loom:
        product = products[report.work]
        metres = left[report.work] / running[report.work] if report.left is None else report.left
        loom = replace(loom, mounted=product)
        if (
            min(metres, left[report.work]) < 0.001
            or product not in problem.fabrics
            or not problem.fits(product, loom.group)
        ):
            return loom
        return replace(loom, free_from=0, running=report.work, running_metres=round(metres, 3))

    return replace(
        problem,
        looms=tuple(reported(m, last[m.code]) if m.code in last else m for m in problem.looms),
        orders=tuple(replace(o, metres=left[o.code]) for o in problem.orders if left[o.code] > 0),
    )
