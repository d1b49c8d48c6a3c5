"""Aggregate problems, and a second, plain way to solve them."""

import math

import numpy as np
from ortools.linear_solver import pywraplp

from planning.aggregate.problem import Centres, Goal, Periods, Problem, Products, Routes


def firm(demand, hours, regular, ranking=tuple(Goal), product_of=None, **given):
    """Each product has a margin of 3 and a unit cost of 2, unless they are given."""
    demand, regular = np.array(demand, float), np.array(regular, float)
    products, centres, periods = len(demand), len(regular), demand.shape[1]

    def grid(name, usual, shape, kind=float):
        return np.broadcast_to(np.array(given.pop(name, usual), kind), shape).copy()

    product_of = np.array(range(len(hours)) if product_of is None else product_of, np.int64)
    problem = Problem(
        Periods(tuple(f"T{t + 1}" for t in range(periods)), grid("clears", False, periods, bool)),
        Products(
            tuple(f"P{p + 1}" for p in range(products)),
            margin=grid("margin", 3, products),
            unit_cost=grid("unit_cost", 2, products),
            opening_stock=grid("stock", 0, products),
            demand=demand,
            closing_stock=grid("closing", 0, demand.shape),
            is_key=grid("key", False, demand.shape, bool),
        ),
        Centres(
            tuple(f"C{c + 1}" for c in range(centres)),
            idle_weight=grid("idle_weight", 1, centres),
            overtime_weight=grid("overtime_weight", 1, centres),
            regular=regular,
            overtime=grid("overtime", 0, regular.shape),
            subcontract=grid("subcontract", math.inf, regular.shape),
        ),
        Routes(
            tuple(map(str, range(len(hours)))),
            product_of,
            np.array(hours, float).reshape(-1, centres),
        ),
        tuple(map(Goal, ranking)),
    )
    assert not given
    return problem


def random_firm(seed, products=4, centres=3, periods=3):
    """Whole figures, so that ties abound; some products have no route, some weights are zero."""
    draw = np.random.default_rng(seed)
    product_of = np.repeat(range(products), draw.choice(4, products, p=[0.05, 0.35, 0.4, 0.2]))
    by_product, by_centre = (products, periods), (centres, periods)
    return firm(
        demand=draw.integers(0, 10, by_product),
        hours=draw.integers(0, 4, (len(product_of), centres)),
        regular=draw.integers(0, 12 * products, by_centre),
        ranking=draw.permutation(list(Goal))[: draw.integers(3, 7)],
        product_of=product_of,
        clears=draw.random(periods) < 0.25,
        margin=draw.integers(0, 6, products),
        unit_cost=draw.integers(0, 6, products),
        stock=draw.choice([0, 0, 3, 14], products),
        closing=draw.choice([0, 0, 2], by_product),
        key=draw.random(by_product) < 0.3,
        idle_weight=draw.integers(0, 4, centres),
        overtime_weight=draw.integers(0, 4, centres),
        overtime=draw.integers(0, 8, by_centre),
        subcontract=draw.choice([0, 5, math.inf, math.inf], by_centre),
    )


def plain_misses(problem):
    """The textbook way: each goal's least miss becomes a constraint. None if nothing clears."""
    solver = pywraplp.Solver.CreateSolver("GLOP")
    products, centres, routes = problem.products, problem.centres, problem.routes
    periods = range(len(problem.periods.codes))
    made = [[solver.NumVar(0, math.inf, "") for _ in periods] for _ in routes.codes]
    misses = {goal: [] for goal in Goal}

    def above_zero(amount):
        variable = solver.NumVar(0, math.inf, "")
        solver.Add(variable >= amount)
        return variable

    for p in range(len(products.codes)):
        stock = solver.Sum([]) + products.opening_stock[p]
        for t in periods:
            stock += solver.Sum(made[r][t] for r in np.flatnonzero(routes.product == p))
            stock -= products.demand[p, t]
            goal = Goal.KEY_DEMAND if products.is_key[p, t] else Goal.DEMAND
            misses[goal].append(above_zero(-stock) * products.margin[p])
            surplus = stock - products.closing_stock[p, t]
            misses[Goal.STOCK].append(above_zero(surplus) * products.unit_cost[p])
            if problem.periods.must_clear[t]:
                solver.Add(surplus >= 0)
    for c in range(len(centres.codes)):
        for t in periods:
            load = solver.Sum(made[r][t] * routes.hours[r, c] for r in range(len(made)))
            over = load - centres.regular[c, t]
            misses[Goal.IDLE].append(above_zero(-over) * centres.idle_weight[c])
            misses[Goal.OVERTIME].append(above_zero(over) * centres.overtime_weight[c])
            misses[Goal.SUBCONTRACT].append(above_zero(over - centres.overtime[c, t]))
            misses[Goal.SUBCONTRACT][-1].SetUb(centres.subcontract[c, t])
    least = {}
    for goal in problem.ranking:
        solver.Minimize(solver.Sum(misses[goal]))
        if solver.Solve() != solver.OPTIMAL:
            assert not least
            return None
        least[goal] = solver.Objective().Value()
        solver.Add(solver.Sum(misses[goal]) <= least[goal] + 1e-9)
    return least
