"""The quick bound: every order as early as it could be alone, and the unavoidable changes."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from planning.arrays import Indices
from planning.weaving.problem import Problem
from planning.weaving.search.earliest import find_earliest
from planning.weaving.search.pack import Packing


@dataclass(frozen=True)
class Floor:
    earliest: Indices  # by job; 0 for one that could be on time
    least_change: dict[str, int]  # the shortest style change to each product
    unmounted: frozenset[str]  # products that no fitting loom holds at the start
    cost: float
    late_days: float


def find_floor(packing: Packing) -> Floor:
    problem, orders = packing.problem, [job.order for job in packing.jobs]
    products = {order.product for order in orders}
    least_change = _least_changes(problem, products)
    earliest = np.zeros(len(orders), np.int64)
    changes = np.array([least_change[order.product] for order in orders], np.int32)
    find_earliest(packing.new_mill(), changes, packing.horizon, earliest)

    unmounted = frozenset(products).difference(
        loom.mounted
        for loom in problem.looms
        if loom.mounted in products and problem.fits(loom.mounted, loom.group)
    )
    cost = len(unmounted) * problem.rules.style_change_cost
    late_days = 0.0
    for order, end in zip(orders, earliest.tolist(), strict=True):
        arrives = end + problem.lead(order)
        cost += order.cost(arrives)
        late_days += order.late_days(arrives)
    return Floor(earliest, least_change, unmounted, cost, late_days)


def _least_changes(problem: Problem, products: set[str]) -> dict[str, int]:
    held = products | {loom.mounted for loom in problem.looms}
    listed: dict[str, list[int]] = defaultdict(list)
    for (before, product), seconds in problem.changeovers.items():
        if before in held and before != product:
            listed[product].append(seconds)
    least = {}
    for product in products:
        times = listed[product]
        if len(times) < len(held) - 1 or not times:
            times = [*times, problem.rules.style_change]
        least[product] = min(times)
    return least
