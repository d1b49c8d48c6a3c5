"""The orders of a year: drawn at random, evenly, or from the order book."""

import math
from dataclasses import replace

import numpy as np

from planning.arrays import Floats
from planning.simulation.problem import (
    DT,
    HOURS,
    STEPS,
    USUAL_BACKLOG_HOURS,
    Arrivals,
    Order,
    Problem,
    ShockKind,
)

SIZE_SHAPE = 2  # of the gamma distribution: many orders below the mean, and a few far above
LEAD_SPREAD = 0.5


def expected_orders(problem: Problem) -> float:
    if problem.arrivals == Arrivals.ORDER_BOOK:
        return len(problem.book)
    hours = DT * problem.factors(ShockKind.DEMAND).sum() + problem.paperwork_hours
    return float(problem.load * (hours + USUAL_BACKLOG_HOURS) / problem.order_hours)


def orders_of(problem: Problem, seed: int) -> list[Order]:
    """By arrival. Those whose paperwork is done before the year starts are its opening backlog."""
    demand = problem.factors(ShockKind.DEMAND)
    if problem.arrivals == Arrivals.ORDER_BOOK:
        return [
            replace(order, hours=order.hours * factor)
            for order in sorted(problem.book, key=lambda order: order.arrives)
            if order.arrives < HOURS and (factor := float(demand[max(0, int(order.arrives / DT))]))
        ]
    # Orders were coming in before the year began, so the paperwork does not start empty.
    early = math.ceil(problem.paperwork_hours / DT)
    starts = np.arange(-early, STEPS, dtype=np.float64) * DT
    work = DT * problem.load * np.r_[np.ones(early), demand]
    if problem.arrivals == Arrivals.STEADY:
        arrives, hours = starts[work > 0] + DT - 1e-9, work[work > 0]
        leads = np.full(len(hours), problem.lead_hours)
    else:
        arrives, hours, leads = _drawn(problem, seed, starts, work)
    is_new = arrives + problem.paperwork_hours >= 0
    columns = np.c_[
        _opening_backlog(problem), np.stack([arrives, hours, arrives + leads])[:, is_new]
    ]
    return [Order(str(number), *row) for number, row in enumerate(columns.T.tolist(), start=1)]


def _drawn(problem: Problem, seed: int, starts: Floats, work: Floats) -> tuple[Floats, ...]:
    draw = np.random.default_rng(seed % 2**64)
    steps = np.repeat(starts, draw.poisson(work / problem.order_hours))
    arrives = np.sort(steps + DT * draw.random(len(steps)))
    hours = draw.gamma(SIZE_SHAPE, problem.order_hours / SIZE_SHAPE, len(steps))
    leads = problem.lead_hours * draw.uniform(1 - LEAD_SPREAD, 1 + LEAD_SPREAD, len(steps))
    return arrives, hours, leads


def _opening_backlog(problem: Problem) -> Floats:
    work = problem.load * USUAL_BACKLOG_HOURS
    count = math.ceil(work / problem.order_hours)
    arrives = np.linspace(-USUAL_BACKLOG_HOURS, 0, count, endpoint=False) - problem.paperwork_hours
    return np.stack([arrives, np.full(count, work / (count or 1)), arrives + problem.lead_hours])
