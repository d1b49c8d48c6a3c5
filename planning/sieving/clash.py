"""Where no plan is on time: a few orders that are enough to make it so."""

import math
from dataclasses import dataclass, replace

from planning.limits import Stage, Watch
from planning.sieving import exact
from planning.sieving.check import CheckedPlan, verified
from planning.sieving.floors import first_days, openings
from planning.sieving.mill import Mill
from planning.sieving.problem import Goal, Order, Pin, Problem
from planning.sieving.search.prices import SURELY_SHORT, price_bound

PRICE_ROUNDS = 300
SHARE_FOR_ONE_TRIAL = 0.15


@dataclass(frozen=True)
class Clash:
    """These orders cannot all be on time, even with no others in the book."""

    orders: tuple[Order, ...]
    pins: tuple[Pin, ...]  # those without which they could be
    short: dict[str, float]  # by order, when due, in the plan that comes closest; empty if unknown


class LateError(Exception):
    """No plan with every order on time was found. With a clash, none exists."""

    def __init__(self, clash: Clash | None, closest: CheckedPlan) -> None:
        super().__init__("No plan has every order on time.")
        self.clash, self.closest = clash, closest


def find_clash(problem: Problem, watch: Watch) -> Clash:
    """The problem must be known to have no plan on time.

    Orders and pins are let go only on a proof that the rest still clash, so the answer is true
    whenever the time runs out. Given the time, none of them can be spared.
    """
    due = sorted((o for o in problem.orders if o.due < len(problem.days)), key=lambda o: o.due)
    narrowing = Stage(watch, 0.85)
    lone = _too_much_of_one_product(problem, due)
    problem = _earliest(replace(problem, orders=tuple(lone or due)), narrowing)
    problem = _without_spare(problem, "orders", narrowing)
    problem = _cut_down(_without_spare(_cut_down(problem), "pins", narrowing))
    return Clash(problem.orders, problem.pins, _closest(problem, watch))


def _too_much_of_one_product(problem: Problem, orders: list[Order]) -> list[Order]:
    """The first orders that even their product's best process, run every day, cannot fill."""
    best = {product.code: 0.0 for product in problem.products}
    for process in problem.processes:
        for product, per_day in process.yields.items():
            best[product] = max(best[product], per_day)
    owed = {product.code: -product.stock for product in problem.products}
    for place, order in enumerate(orders):
        owed[order.product] += order.quantity
        if owed[order.product] > best[order.product] * (order.due + 1) + SURELY_SHORT:
            return [other for other in orders[: place + 1] if other.product == order.product]
    return []


def _earliest(problem: Problem, watch: Watch) -> Problem:
    """Small trials first: most clashes lie in the first days."""
    for opening in openings(problem):
        if not watch.expired and _is_impossible(opening, watch):
            return opening
    return problem


def _without_spare(problem: Problem, field: str, watch: Watch) -> Problem:
    """Tries to leave out half of the orders or pins, then quarters, and so on down to each one."""
    size = len(getattr(problem, field))
    while size and not watch.expired:
        size, end = math.ceil(size / 2), len(getattr(problem, field))
        while end > 0 and not watch.expired:
            items, start = getattr(problem, field), max(0, end - size)
            trial = replace(problem, **{field: items[:start] + items[end:]})
            if _is_impossible(trial, watch):
                problem = trial
            end = start
        if size == 1:
            break
    return problem


def _cut_down(problem: Problem) -> Problem:
    return first_days(problem, 1 + max(order.due for order in problem.orders))


def _is_impossible(problem: Problem, watch: Watch) -> bool:
    if not problem.orders:
        return False
    mill, trial = Mill(_cut_down(problem)), Stage(watch, SHARE_FOR_ONE_TRIAL)
    allowed, aim = mill.worth_running, mill.shortage
    if exact.is_provable(mill, allowed, aim):
        return exact.find_on_time(mill, allowed, trial).bound == math.inf
    return price_bound(mill, aim, allowed, PRICE_ROUNDS, trial, SURELY_SHORT).bound > SURELY_SHORT


def _closest(problem: Problem, watch: Watch) -> dict[str, float]:
    mill = Mill(replace(problem, goal=Goal.DAYS))
    if not exact.is_provable(mill, mill.worth_running, mill.shortage):
        return {}
    found = exact.minimise(mill, mill.worth_running, mill.shortage, [], Stage(watch, 1, 5))
    if found.plan is None:
        return {}
    deliveries = verified(mill.problem, found.plan).deliveries
    return {code: delivery.short_when_due for code, delivery in deliveries.items()}
