"""What is left to weave once finished stock is given out and impossible orders are set aside."""

from collections import defaultdict
from dataclasses import dataclass

from planning.result import Message, message
from planning.weaving.problem import Order, Problem
from planning.worktime import HORIZON, HORIZON_YEARS, NEVER


@dataclass(frozen=True)
class Job:
    """The part of an order that looms must weave."""

    order: Order
    metres: float
    max_runs: int


@dataclass(frozen=True)
class Demand:
    jobs: tuple[Job, ...]  # in due-date order
    stocked: tuple[Order, ...]  # wholly covered by finished stock
    unplanned: dict[str, Message]  # the reason, by order

    @property
    def stocked_cost(self) -> float:
        """Stock leaves at the plan's start, so no plan can change this."""
        return sum(order.cost(order.transit) for order in self.stocked)


def by_due_date(orders: tuple[Order, ...]) -> list[Order]:
    return sorted(orders, key=lambda order: (order.due - order.transit, -order.value))


def net_demand(problem: Problem) -> Demand:
    """Stock goes to orders in due-date order."""
    stock = {product: fabric.stock for product, fabric in problem.fabrics.items()}
    speeds: dict[str, list[float]] = defaultdict(list)
    for loom in sorted(problem.looms, key=lambda loom: -loom.picks_per_min):
        if loom.calendar.resume(loom.calendar.worked(loom.free_from)) < NEVER:
            speeds[loom.group].append(loom.picks_per_min)

    jobs, stocked, unplanned = [], [], {}
    for order in by_due_date(problem.orders):
        in_stock = stock.get(order.product, 0.0)
        metres = round(order.metres - in_stock, 3)
        if order.product not in problem.fabrics:
            unplanned[order.code] = _no_fabric(order)
            continue
        if metres <= 0:
            stocked.append(order)
        elif obstacle := _obstacle(problem, order, metres, speeds):
            unplanned[order.code] = obstacle
            continue
        else:
            jobs.append(Job(order, metres, _max_runs(problem, order, metres, speeds)))
        stock[order.product] = max(0.0, in_stock - order.metres)
    return Demand(tuple(jobs), tuple(stocked), unplanned)


def _max_runs(problem: Problem, order: Order, metres: float, speeds: dict[str, list[float]]) -> int:
    fitting = sum(len(speeds[group]) for group in speeds if problem.fits(order.product, group))
    by_length = round(metres * 1000) // max(1, round(problem.rules.min_run_metres * 1000))
    return max(1, min(fitting, by_length, order.max_looms or fitting))


def _no_fabric(order: Order) -> Message:
    return message(
        "Order %(order)s is not planned: product %(product)s has no row under Fabrics.",
        order=order.code,
        product=order.product,
    )


def _obstacle(
    problem: Problem, order: Order, metres: float, speeds: dict[str, list[float]]
) -> Message | None:
    metres_per_min = [
        sum(speeds[group][: order.max_looms]) / problem.picks_per_metre(order.product, group)
        for group in speeds
        if problem.fits(order.product, group)
    ]
    if not metres_per_min:
        return message(
            "Order %(order)s is not planned: no loom fits fabric %(product)s. "
            "Under Loom fits, pair its group “%(group)s” with a group that has working looms.",
            order=order.code,
            product=order.product,
            group=problem.fabrics[order.product].group,
        )
    if order.release + 60 * metres / sum(metres_per_min) > HORIZON:
        return message(
            "Order %(order)s is not planned: even alone it could not be woven within "
            "%(years)d years. Check its quantity and its release date.",
            order=order.code,
            years=HORIZON_YEARS,
        )
    return None
