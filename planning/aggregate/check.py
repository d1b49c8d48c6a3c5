"""Works out stock, load and every goal's miss from a plan's quantities alone."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planning.aggregate.problem import Goal, Plan, Problem
from planning.arrays import Floats
from planning.result import Violation, message

# Differences below this share of a product's or a centre's figures are rounding noise.
NOISE = 1e-8
TOLERANCE = 1e-6


@dataclass(frozen=True)
class CheckedPlan:
    plan: Plan
    made: Floats  # this and the next three by product and period
    stock: Floats
    backlog: Floats
    surplus: Floats  # stock above the closing stock
    load: Floats  # this and the next three by centre and period
    idle: Floats
    above_regular: Floats
    subcontracted: Floats
    misses: dict[Goal, float]
    violations: tuple[Violation, ...]


def check(problem: Problem, plan: Plan) -> CheckedPlan:
    products, centres = problem.products, problem.centres
    made = np.zeros_like(products.demand)
    np.add.at(made, problem.routes.product, plan)
    supplied = products.opening_stock[:, None] + made.cumsum(axis=1)
    demanded = products.demand.cumsum(axis=1)
    backlog = _above(demanded, supplied)
    surplus = _above(supplied, demanded + products.closing_stock)
    load = problem.routes.hours.T @ plan
    idle, above_regular = _above(centres.regular, load), _above(load, centres.regular)
    subcontracted = _above(load, centres.regular + centres.overtime)
    missed = {
        Goal.KEY_DEMAND: backlog,
        Goal.DEMAND: backlog,
        Goal.STOCK: surplus,
        Goal.IDLE: idle,
        Goal.OVERTIME: above_regular,
        Goal.SUBCONTRACT: subcontracted,
    }
    violations = (
        *_negative_quantities(problem, plan),
        *_uncleared(problem, made),
        *_overloads(problem, load),
    )
    return CheckedPlan(
        plan=plan,
        made=made,
        stock=_above(supplied, demanded),
        backlog=backlog,
        surplus=surplus,
        load=load,
        idle=idle,
        above_regular=above_regular,
        subcontracted=subcontracted,
        misses={goal: float((problem.weights(goal) * missed[goal]).sum()) for goal in Goal},
        violations=violations,
    )


def shares_met(problem: Problem, checked: CheckedPlan) -> dict[Goal, float]:
    """How far each goal is met, from 0 to 1: what is missed against all that could be."""
    demand = problem.products.demand
    on_hand = checked.made + np.c_[problem.products.opening_stock, checked.stock][:, :-1]
    late = np.minimum(checked.backlog, demand)  # the oldest demand is served first
    parts = {
        Goal.KEY_DEMAND: (late, demand),
        Goal.DEMAND: (late, demand),
        Goal.STOCK: (checked.surplus, on_hand),
        Goal.IDLE: (checked.idle, problem.centres.regular),
        Goal.OVERTIME: (checked.above_regular, checked.load),
        Goal.SUBCONTRACT: (checked.subcontracted, checked.load),
    }
    shares = {}
    for goal, (missed, whole) in parts.items():
        weights = problem.weights(goal)
        shares[goal] = float(1 - (weights * missed).sum() / ((weights * whole).sum() or 1))
    return shares


def shortfalls(problem: Problem, made: Floats) -> Floats:
    """By product and period: what is lacking for the periods that must clear."""
    products = problem.products
    wanted = products.demand.cumsum(axis=1) + products.closing_stock
    supplied = products.opening_stock[:, None] + made.cumsum(axis=1)
    return _above(wanted, supplied, TOLERANCE) * problem.periods.must_clear


def hours_beyond(problem: Problem, load: Floats) -> Floats:
    """By centre and period: the load that can be neither worked nor subcontracted."""
    centres = problem.centres
    beyond = _above(load, centres.regular + centres.overtime + centres.subcontract, TOLERANCE)
    return np.where(beyond > TOLERANCE, beyond, 0.0)


def _above(amounts: Floats, limits: Floats, noise: float = NOISE) -> Floats:
    size = np.abs(amounts).max(axis=1, initial=0, keepdims=True)
    return np.where(amounts - limits > noise * size, amounts - limits, 0.0)


def _negative_quantities(problem: Problem, plan: Plan) -> Iterator[Violation]:
    for route, period in np.argwhere(~(plan >= 0)):
        text = message(
            "%(product)s has a quantity below zero in %(period)s.",
            product=problem.products.codes[problem.routes.product[route]],
            period=problem.periods.codes[period],
        )
        yield Violation("quantity", text)


def _uncleared(problem: Problem, made: Floats) -> Iterator[Violation]:
    short = shortfalls(problem, made)
    for product, period in np.argwhere(short):
        text = message(
            "%(period)s must clear, but ends %(short)s short of %(product)s.",
            period=problem.periods.codes[period],
            short=float(short[product, period]),
            product=problem.products.codes[product],
        )
        yield Violation("clearing", text)


def _overloads(problem: Problem, load: Floats) -> Iterator[Violation]:
    beyond = hours_beyond(problem, load)
    for centre, period in np.argwhere(beyond):
        text = message(
            "%(centre)s has %(hours)s hours more in %(period)s than it can work or subcontract.",
            centre=problem.centres.codes[centre],
            hours=float(beyond[centre, period]),
            period=problem.periods.codes[period],
        )
        yield Violation("hours", text)
