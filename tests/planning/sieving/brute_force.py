"""Tries every programme. It shares no code with the planner or its checker."""

import math
from functools import cache
from itertools import product

import numpy as np

from planning.maximiser import Maximiser
from planning.sieving.problem import Goal, Mode


def _keeps_pins(problem, day, codes):
    for pin in problem.pins:
        if pin.day == day and pin.is_fixed and codes != (pin.process,):
            return False
        if pin.day == day and not pin.is_fixed and codes and pin.process in (None, *codes):
            return False
    return True


def _programmes(problem, kinds_of_day):
    days = range(len(problem.days))
    return product(*([c for c in kinds_of_day if _keeps_pins(problem, day, c)] for day in days))


@cache
def least_weighted_shortage(orders, arrivals):
    """Gives each unit, as it is made, to each order in turn. Orders are (left, due, weight)."""
    if not arrivals:
        return 0
    if arrivals[0] and any(left for left, _, _ in orders):
        rest = (arrivals[0] - 1, *arrivals[1:])
        return min(
            least_weighted_shortage((*orders[:n], (left - 1, due, weight), *orders[n + 1 :]), rest)
            for n, (left, due, weight) in enumerate(orders)
            if left
        )
    today = sum(left * weight for left, due, weight in orders if due <= 0)
    tomorrow = tuple((left, due - 1, weight) for left, due, weight in orders)
    return today + least_weighted_shortage(tomorrow, arrivals[1:])


def best_whole_days(problem):
    """The best score; for the goal `days`, None if no plan is on time."""
    kinds = [(), *((process.code,) for process in problem.processes)]
    best = min(_score(problem, days) for days in _programmes(problem, kinds))
    return None if problem.goal == Goal.DAYS and best[0] else best


def _score(problem, days):
    processes = [problem.process_by_code[codes[0]] if codes else None for codes in days]
    cost = shortage = weighted = left = 0
    mounted = problem.mounted
    for process in filter(None, processes):
        cost += process.day_cost + process.setup_cost * (process.code != mounted)
        mounted = process.code
    for item in problem.products:
        orders = [order for order in problem.orders if order.product == item.code]
        made = [process.yields.get(item.code, 0) if process else 0 for process in processes]
        made[0] += item.stock
        balance = 0
        for day, quantity in enumerate(made):
            balance += quantity - sum(order.quantity for order in orders if order.due == day)
            cost += item.holding_cost * max(0, balance) + item.backlog_cost * max(0, -balance)
            shortage += max(0, -balance)
        left += max(0, balance)
        owed = tuple((order.quantity, order.due, order.weight) for order in orders)
        weighted += least_weighted_shortage(owed, tuple(made))
    used = [day + 1 for day, codes in enumerate(days) if codes]
    return {
        Goal.SHORTAGE: (weighted, len(used), left),
        Goal.DAYS: (shortage, max(used, default=0), left),
        Goal.COST: (cost, shortage),
    }[problem.goal]


def best_in_shares(problem):
    """For two processes: every order of runs, each with a linear programme for its shares."""
    kinds = [(), ("P",), ("Q",), ("P", "Q")]
    if problem.mode == Mode.SEQUENCED:
        kinds += [("Q", "P"), ("P", "Q", "P"), ("Q", "P", "Q")]
    values = {days: _least_with(problem, days) for days in _programmes(problem, kinds)}
    if problem.goal != Goal.DAYS:
        return min(values.values())
    on_time = [days for days, shortage in values.items() if shortage < 1e-7]
    lasts = [max((n + 1 for n, codes in enumerate(days) if codes), default=0) for days in on_time]
    return min(lasts, default=None)


def _least_with(problem, days):
    count, is_cost = len(days), problem.goal == Goal.COST
    runs, free, changes, setup_costs, mounted = (
        [],
        np.ones(count),
        np.zeros(count),
        0,
        problem.mounted,
    )
    for day, codes in enumerate(days):
        for code in codes:
            process = problem.process_by_code[code]
            if problem.mode == Mode.SPLIT_DAYS or code != mounted:
                free[day] -= process.setup_share
                changes[day] += 1
                setup_costs += process.setup_cost
            runs.append((day, process))
            mounted = code
    most = problem.most_changes if problem.mode == Mode.SEQUENCED else None
    if free.min() < 0 or changes.max() > (most or math.inf):
        return math.inf

    cells = list(product(problem.products, range(count)))
    made = [[p.yields.get(item.code, 0) * (d <= day) for d, p in runs] for item, day in cells]
    due = [
        sum(o.quantity for o in problem.orders if o.product == item.code and o.due <= day)
        - item.stock
        for item, day in cells
    ]
    time = [[d == day for d, _ in runs] + [0] * 2 * len(cells) for day in range(count)]
    short, held = np.eye(len(cells)), -np.eye(len(cells))
    matrix = np.vstack([np.hstack([made, short, held]), time]).astype(float)
    least_time = [free[day] * (day in problem.fixed) for day in range(count)]
    bounds = ([0] * matrix.shape[1], [math.inf] * matrix.shape[1])
    programme = Maximiser(matrix, ([*due, *least_time], [*due, *free]), bounds)
    costs = [process.day_cost * is_cost for _, process in runs]
    costs += [item.backlog_cost if is_cost else 1 for item, _ in cells]
    costs += [item.holding_cost * is_cost for item, _ in cells]
    return setup_costs * is_cost - programme.maximise(-np.array(costs, float))
