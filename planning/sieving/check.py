"""Verifies and costs a programme from the problem and its runs alone."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planning.arrays import Floats
from planning.result import Violation, message, unbroken
from planning.sieving.delivery import ABSOLUTE_SLACK, RELATIVE_SLACK, Delivery, deliver
from planning.sieving.problem import Day, Goal, Mode, Order, Plan, Problem

SHARE_SLACK = 1e-9


@dataclass(frozen=True)
class Costs:
    setups: float
    running: float
    holding: float
    backlog: float

    @property
    def total(self) -> float:
        return self.setups + self.running + self.holding + self.backlog


@dataclass(frozen=True, eq=False)
class CheckedPlan:
    problem: Problem
    plan: Plan
    violations: tuple[Violation, ...]
    setups: tuple[tuple[bool, ...], ...]  # whether each run begins with one
    # By product, up to the end of each day. Supply includes the opening stock.
    supply: dict[str, Floats]
    demand: dict[str, Floats]
    deliveries: dict[str, Delivery]  # by order
    costs: Costs

    @cached_property
    def shortage(self) -> float:
        """Quantity × days late, summed over the orders, without their customers' weights."""
        return sum(each.shortage for each in self.deliveries.values())

    @cached_property
    def weighted_shortage(self) -> float:
        weight = self.problem.weight
        return sum(weight(each.order) * each.shortage for each in self.deliveries.values())

    @cached_property
    def kept_back(self) -> dict[str, Floats]:
        """By product and day: stock that waits for a heavier customer while an order is short."""
        short = {code: np.zeros(len(self.plan)) for code in self.supply}
        for each in self.deliveries.values():
            short[each.order.product][each.order.due :] += each.missing[each.order.due :]
        kept = {}
        for code, supply in self.supply.items():
            in_hand = supply - self.demand[code] + short[code]
            is_kept = (short[code] > 0) & (in_hand > ABSOLUTE_SLACK + RELATIVE_SLACK * supply)
            kept[code] = np.where(is_kept, in_hand, 0.0)
        return kept

    @cached_property
    def stock_left(self) -> float:
        return sum(max(0.0, self.supply[code][-1] - self.demand[code][-1]) for code in self.supply)

    @property
    def days_used(self) -> int:
        return sum(map(bool, self.plan))

    @property
    def last_day(self) -> int:
        """Counted from 1; 0 if nothing runs."""
        return max((day + 1 for day, runs in enumerate(self.plan) if runs), default=0)

    @property
    def setup_count(self) -> int:
        return sum(map(sum, self.setups))

    @property
    def objective(self) -> float:
        return self.score[1 if self.problem.goal == Goal.DAYS else 0]

    @property
    def score(self) -> tuple[float, ...]:
        """What the goal asks for, the most important first."""
        if self.problem.goal == Goal.COST:
            return self.costs.total, self.shortage, self.setup_count
        days = self.last_day if self.problem.goal == Goal.DAYS else self.days_used
        return self.weighted_shortage, days, self.stock_left, self.setup_count

    def beats(self, other: "CheckedPlan") -> bool:
        for mine, theirs in zip(self.score, other.score, strict=True):
            if not math.isclose(mine, theirs, rel_tol=1e-9, abs_tol=1e-7):
                return mine < theirs
        return False


def check(problem: Problem, plan: Plan) -> CheckedPlan:
    """Lateness is no violation here: with the goal `days`, the caller rejects any shortage."""
    setups = tuple(find_setups(problem, plan))
    violations = [
        violation
        for day, runs in zip(range(len(problem.days)), plan, strict=True)
        for rule in (_shares_fit, _mode_is_kept, _pins_are_kept)
        for violation in rule(problem, day, runs, setups[day])
    ]
    supply, demand = _supply(problem, plan), _demand(problem)
    orders: dict[str, list[Order]] = defaultdict(list)
    for order in problem.orders:
        orders[order.product].append(order)
    deliveries = {
        delivery.order.code: delivery
        for product, own in orders.items()
        for delivery in deliver(own, [problem.weight(order) for order in own], supply[product])
    }
    costs = _costs(problem, plan, setups, {code: supply[code] - demand[code] for code in supply})
    return CheckedPlan(problem, plan, tuple(violations), setups, supply, demand, deliveries, costs)


def verified(problem: Problem, plan: Plan) -> CheckedPlan:
    return unbroken(check(problem, plan))


def find_setups(problem: Problem, plan: Plan) -> Iterator[tuple[bool, ...]]:
    """Except in split days, a process stays set up until another is, also over idle days."""
    mounted = problem.mounted
    for runs in plan:
        needed = []
        for run in runs:
            needed.append(problem.mode == Mode.SPLIT_DAYS or run.process != mounted)
            mounted = run.process
        yield tuple(needed)


def _time_taken(problem: Problem, runs: Day, setups: tuple[bool, ...]) -> float:
    return sum(
        run.share + is_set_up * problem.setup_share(run.process)
        for run, is_set_up in zip(runs, setups, strict=True)
    )


def _shares_fit(
    problem: Problem, day: int, runs: Day, setups: tuple[bool, ...]
) -> Iterator[Violation]:
    if not all(run.share >= 0 for run in runs):
        text = "A share on %(day)s is below zero."
        yield Violation("share", message(text, day=problem.days[day]))
    if (taken := _time_taken(problem, runs, setups)) > 1 + SHARE_SLACK:
        text = "The runs and setups on %(day)s take %(percent)s%% of the day."
        yield Violation("day", message(text, day=problem.days[day], percent=100 * taken))


def _mode_is_kept(
    problem: Problem, day: int, runs: Day, setups: tuple[bool, ...]
) -> Iterator[Violation]:
    name, most = problem.days[day], problem.change_limit
    if problem.mode == Mode.WHOLE_DAYS and [run.share for run in runs] not in ([], [1]):
        text = "%(day)s must hold one process for the whole day, or none."
        yield Violation("whole day", message(text, day=name))
    if most is not None and sum(setups) > most:
        text = "%(day)s has %(count)d changes, and may have %(most)d."
        yield Violation("changes", message(text, day=name, count=sum(setups), most=most))


def _pins_are_kept(
    problem: Problem, day: int, runs: Day, setups: tuple[bool, ...]
) -> Iterator[Violation]:
    name = problem.days[day]
    for run in runs:
        if not problem.allows(day, run.process):
            text = "Process %(process)s may not run on %(day)s."
            yield Violation("forbidden", message(text, process=run.process, day=name))
    if day in problem.fixed and _time_taken(problem, runs, setups) < 1 - SHARE_SLACK:
        text = "Process %(process)s is fixed for all of %(day)s."
        yield Violation("fixed", message(text, process=problem.fixed[day], day=name))


def _supply(problem: Problem, plan: Plan) -> dict[str, Floats]:
    made = {product.code: np.zeros(len(plan)) for product in problem.products}
    for day, runs in enumerate(plan):
        for run in runs:
            for product, per_day in problem.process_by_code[run.process].yields.items():
                made[product][day] += run.share * per_day
    return {each.code: each.stock + made[each.code].cumsum() for each in problem.products}


def _demand(problem: Problem) -> dict[str, Floats]:
    demand = {product.code: np.zeros(len(problem.days)) for product in problem.products}
    for order in problem.orders:
        demand[order.product][order.due :] += order.quantity
    return demand


def _costs(
    problem: Problem, plan: Plan, setups: tuple[tuple[bool, ...], ...], balance: dict[str, Floats]
) -> Costs:
    runs = [
        (problem.process_by_code[run.process], run.share, is_set_up)
        for day, own in zip(plan, setups, strict=True)
        for run, is_set_up in zip(day, own, strict=True)
    ]
    products = problem.products
    return Costs(
        setups=sum(process.setup_cost * is_set_up for process, _, is_set_up in runs),
        running=sum(process.day_cost * share for process, share, _ in runs),
        holding=sum(p.holding_cost * float(balance[p.code].clip(min=0).sum()) for p in products),
        backlog=sum(p.backlog_cost * -float(balance[p.code].clip(max=0).sum()) for p in products),
    )
