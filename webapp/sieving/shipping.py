"""Which orders have probably been shipped, once some days of a plan have been run."""

from collections.abc import Iterable
from decimal import Decimal

from planning.sieving.check import check
from webapp.plants.columns import Row
from webapp.runs.report import Report
from webapp.sieving.horizon import Horizon
from webapp.sieving.problem import programme_of, sieving_problem
from webapp.sieving.rolling import CRUMB, as_stored
from webapp.tables.snapshot import Snapshot

# By order and product, since an order may have changed its product after the plan was made.
Allocation = dict[tuple[str, str], Decimal]


def allocation_on(day: str, report: Report, snapshot: Snapshot) -> Allocation:
    """What a plan has given each order by the end of a day, the first to be complete first."""
    place, never = report.drawing["dates"].index(day), len(report.drawing["dates"])
    problem = sieving_problem(snapshot, Horizon(snapshot))
    deliveries = check(problem, programme_of(report)).deliveries
    in_turn = sorted(
        (deliveries[order.code] for order in problem.orders),
        key=lambda each: never if each.complete_on is None else each.complete_on,
    )
    return {
        (each.order.code, each.order.product): as_stored(each.order.quantity - each.missing[place])
        for each in in_turn
    }


def shipped(
    due: Iterable[Row], book: Iterable[Row], allocation: Allocation, stock: dict[str, Decimal]
) -> set[str]:
    """The codes of the due orders that the real stock covers.

    The plan's allocation has the first claim, also for orders in the book that are not due yet.
    Stock beyond that goes to the due orders in turn.
    """
    left, still_open = dict(stock), {(row["code"], row["product"]): row for row in book}
    lacking = {key: row["quantity"] for key, row in still_open.items()}
    for key, given in allocation.items():
        if key in still_open:
            product = still_open[key]["product"]
            taken = min(given, lacking[key], left[product])
            lacking[key] -= taken
            left[product] -= taken
    covered = set()
    for order in due:
        more = lacking[order["code"], order["product"]]
        left[order["product"]] -= more
        if more < CRUMB or left[order["product"]] > -CRUMB:
            covered.add(order["code"])
    return covered
