"""What is left to weave once finished stock is given out and impossible orders are set aside."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planning.arrays import Floats
from planning.result import Message, message
from planning.weaving.problem import Loom, Order, Problem
from planning.worktime import DAY, HORIZON, HORIZON_YEARS, NEVER


@dataclass(frozen=True)
class Job:
    """The part of an order that looms must weave."""

    order: Order
    metres: float
    max_runs: int
    # Only in a re-plan: the loom that it must stay on, and where its runs were. Each of those is a
    # loom, the place of the job before it there (None for the first), and its metres.
    only_loom: str | None = None
    former: tuple[tuple[str, int | None, float], ...] = ()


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


def deadlines(problem: Problem, jobs: Sequence[Job]) -> tuple[Floats, Floats]:
    """When each job must be woven to meet its due date, and its cutoff."""
    orders = [job.order for job in jobs]
    leads = np.array([problem.lead(order) for order in orders], float)
    cutoffs = [math.inf if order.cutoff is None else order.cutoff for order in orders]
    return [order.due for order in orders] - leads, cutoffs - leads


def can_work(loom: Loom) -> bool:
    return loom.calendar.resume(loom.calendar.worked(loom.free_from)) < NEVER


def net_demand(problem: Problem) -> Demand:
    """Stock goes to orders in due-date order."""
    stock = {product: fabric.stock for product, fabric in problem.fabrics.items()}
    working = list(filter(can_work, problem.looms))
    fitting = {
        group: [loom for loom in working if (loom.group, group) in problem.panels]
        for group in {fabric.group for fabric in problem.fabrics.values()}
    }
    jobs, stocked, unplanned = [], [], {}
    turns = {order.code: turn for turn, order in enumerate(by_due_date(problem.orders))}
    for order in sorted(problem.orders, key=lambda own: (own.is_promised_since, turns[own.code])):
        if order.product not in problem.fabrics:
            unplanned[order.code] = _no_fabric(order)
            continue
        metres = round(order.metres - stock[order.product], 3)
        looms = fitting[problem.fabrics[order.product].group]
        job = Job(order, metres, _max_runs(problem, order, metres, len(looms)))
        if metres <= 0:
            stocked.append(order)
        elif obstacle := _obstacle(problem, job, looms):
            unplanned[order.code] = obstacle
            continue
        else:
            jobs.append(job)
        stock[order.product] = max(0.0, stock[order.product] - order.metres)
    jobs.sort(key=lambda job: turns[job.order.code])
    return Demand(tuple(jobs), tuple(stocked), unplanned)


def _max_runs(problem: Problem, order: Order, metres: float, looms: int) -> int:
    by_length = round(metres * 1000) // max(1, round(problem.rules.min_run_metres * 1000))
    return max(1, min(looms, by_length, order.max_looms or looms))


def _no_fabric(order: Order) -> Message:
    return message(
        "Order %(order)s is not planned: product %(product)s has no row under Fabrics.",
        order=order.code,
        product=order.product,
    )


def _obstacle(problem: Problem, job: Job, looms: list[Loom]) -> Message | None:
    order = job.order
    if not looms:
        return message(
            "Order %(order)s is not planned: no loom fits fabric %(product)s. "
            "Under Loom fits, pair its group “%(group)s” with a group that has working looms.",
            order=order.code,
            product=order.product,
            group=problem.fabrics[order.product].group,
        )
    # Nearly all fit within weeks, which spares working out ten years of shifts.
    if not any(_is_woven_by(problem, job, looms, until) for until in (60 * DAY, HORIZON)):
        return message(
            "Order %(order)s is not planned: even alone it could not be woven within %(years)d "
            "years. Check its quantity and release date, and its looms' shifts and downtime.",
            order=order.code,
            years=HORIZON_YEARS,
        )
    return None


def _is_woven_by(problem: Problem, job: Job, looms: list[Loom], until: int) -> bool:
    product = job.order.product
    best: list[float] = []  # the metres of the looms that weave most
    for loom in looms:
        worked = loom.calendar.worked
        seconds = worked(until) - worked(min(until, max(loom.free_from, job.order.release)))
        seconds -= problem.setup_time(loom.mounted, product)
        keep = heapq.heappush if len(best) < job.max_runs else heapq.heappushpop
        keep(best, max(0, seconds) / problem.seconds_per_metre(product, loom))
        if sum(best) >= job.metres:
            return True
    return False
