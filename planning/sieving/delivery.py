"""Which orders get a product as it is made.

Among customers of one weight, the order due first is served first. Between weights, stock is kept
back for a later order of a heavier customer wherever that lowers the weighted shortage.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from planning.arrays import Floats
from planning.sieving.problem import Order

# Shares of a day come from floating-point arithmetic, so a hair's breadth short is complete.
RELATIVE_SLACK, ABSOLUTE_SLACK = 1e-9, 1e-6
LEAST_WEIGHT = 1e-7  # so that a customer of no weight still gets what nobody else needs


@dataclass(frozen=True)
class Delivery:
    order: Order
    complete_on: int | None  # None if not within the horizon
    missing: Floats  # at the end of each day, whether due by then or not

    @property
    def shortage(self) -> float:
        return float(self.missing[self.order.due :].sum())

    @property
    def short_when_due(self) -> float:
        return float(self.missing[self.order.due]) if self.order.due < len(self.missing) else 0.0


def deliver(orders: Sequence[Order], weights: Sequence[float], supply: Floats) -> list[Delivery]:
    """For one product. `supply` is the stock and all that is made up to the end of each day."""
    ranked = sorted(zip(orders, weights, strict=True), key=lambda pair: pair[0].due)
    in_turn = list(_in_turn([order for order, _ in ranked], supply))
    due = [(order, weight) for order, weight in ranked if order.due < len(supply)]
    if len({weight for _, weight in due}) < 2 or not any(each.shortage for each in in_turn):
        return in_turn
    deliveries: list[Delivery] = []
    for weight, own_supply in _share_out(due, supply).items():
        deliveries += _in_turn([order for order, own in due if own == weight], own_supply)
    return deliveries + in_turn[len(due) :]


def _in_turn(orders: Sequence[Order], supply: Floats) -> Iterator[Delivery]:
    wanted = 0.0
    for order in orders:
        wanted += order.quantity
        is_complete = supply >= wanted * (1 - RELATIVE_SLACK) - ABSOLUTE_SLACK
        missing = np.where(is_complete, 0.0, np.minimum(wanted - supply, order.quantity))
        yield Delivery(order, int(is_complete.argmax()) if is_complete[-1] else None, missing)


def _share_out(orders: Sequence[tuple[Order, float]], supply: Floats) -> dict[float, Floats]:
    """Each weight's part of the supply: a transport problem from days' output to due dates."""
    wanted: dict[tuple[float, int], float] = {}
    for order, weight in orders:
        wanted[weight, order.due] = wanted.get((weight, order.due), 0.0) + order.quantity
    groups = sorted(wanted, key=lambda group: (-group[0], group[1]))
    weights, dues = np.array(groups).T
    # What is never made comes from the day after the horizon.
    output = np.append(np.diff(supply, prepend=0.0), np.inf)
    days = np.flatnonzero(output > 0)
    costs = np.maximum(0, days[:, None] - dues) * np.maximum(weights, LEAST_WEIGHT)
    sent = np.zeros((len(output), len(groups)))
    sent[days] = _transport(costs, output[days], [wanted[group] for group in groups])
    return {
        float(weight): sent[:-1, weights == weight].sum(axis=1).cumsum() for weight in set(weights)
    }


def _transport(costs: Floats, free: Floats, wanted: Sequence[float]) -> Floats:
    """The cheapest flow from rows to columns, by successive shortest paths."""
    sent = np.zeros(costs.shape)
    for column, quantity in enumerate(wanted):
        while quantity > 0:
            path = _cheapest_path(costs, sent, free, column)
            gives_up = [(row, other) for (row, _), (_, other) in pairwise(path)]
            amount = min(quantity, free[path[-1][0]], *(sent[place] for place in gives_up))
            for place in path:
                sent[place] += amount
            for place in gives_up:
                sent[place] -= amount
            free[path[-1][0]] -= amount
            quantity -= amount
    return sent


def _cheapest_path(costs: Floats, sent: Floats, free: Floats, column: int) -> list[tuple[int, int]]:
    """Cells to add to: each takes its row from the next one's column, and the last a free row."""
    rows, columns = costs.shape
    refunds = np.where(sent > 0, -costs, np.inf)
    to_row, taker = costs[:, column].copy(), np.full(rows, column)
    to_column, lost_row = np.full(columns, np.inf), np.zeros(columns, np.int64)
    to_column[column] = 0.0
    noise = 1e-12 * costs.max()
    while True:
        back = to_row[:, None] + refunds
        is_nearer = back.min(axis=0) < to_column - noise
        if not is_nearer.any():
            break
        to_column[is_nearer] = back.min(axis=0)[is_nearer]
        lost_row[is_nearer] = back.argmin(axis=0)[is_nearer]
        on = to_column + costs
        is_nearer = on.min(axis=1) < to_row - noise
        to_row[is_nearer] = on.min(axis=1)[is_nearer]
        taker[is_nearer] = on.argmin(axis=1)[is_nearer]
    row = int(np.where(free > 0, to_row, np.inf).argmin())
    path = [(row, int(taker[row]))]
    while path[-1][1] != column:
        row = int(lost_row[path[-1][1]])
        path.append((row, int(taker[row])))
    return path[::-1]
