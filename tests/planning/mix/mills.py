"""Small mixes, and a second statement of the problem to hold the planner against."""

import math

from hypothesis import strategies as st
from ortools.math_opt.python import mathopt

from planning.mix.problem import Department, Problem, Product, Resource


def looms(name, capacity, machines=2):
    return Resource(Department.WEAVING, name, capacity, machines, per_hour=capacity / 10 or 1)


def vessels(capacity):
    return Resource(Department.DYEING, "HT", capacity, 1, per_hour=capacity / 10 or 1)


def product(code, price, picks=1, fabric_group="cloth", **details):
    return Product(code, price, picks=picks, fabric_group=fabric_group, **details)


def mill(products, *resources, **details):
    return Problem(tuple(products), resources, {("wide", "cloth"): 1}, **details)


@st.composite
def mills(draw):
    """In small whole numbers, so that ties and exactly full machines are common."""
    products = []
    for number in range(draw(st.integers(1, 5))):
        least = draw(st.sampled_from([0, 0, 1, 2]))
        products.append(
            product(
                f"F{number}",
                price=draw(st.integers(1, 8)),
                picks=draw(st.integers(1, 4)),
                fabric_group=draw(st.sampled_from(["cloth", "half"])),
                unit_cost=draw(st.integers(0, 3)),
                least=least,
                most=least + draw(st.sampled_from([0, 1, 2, 4, math.inf])),
                dyeing={"HT": draw(st.integers(0, 2))},
            )
        )
    capacity = st.sampled_from([0, 4, 6, 8, 12, 20])
    return Problem(
        tuple(products),
        (looms("wide", draw(capacity)), looms("narrow", draw(capacity)), vessels(draw(capacity))),
        {("wide", "cloth"): 1, ("wide", "half"): 2, ("narrow", "cloth"): 1},
        selling_share=draw(st.sampled_from([0, 0.5])),
        is_gross=draw(st.booleans()),
    )


def textbook_best(problem):
    """A variable for each fabric on each loom group, given to HiGHS; None if there is no plan."""
    if any(p.least > p.most or p.least < 0 for p in problem.products):
        return None
    model, loads, gains = mathopt.Model(), {r.name: [] for r in problem.resources}, []
    for fabric in problem.products:
        metres = []
        for (group, fabric_group), panels in problem.panels.items():
            if fabric_group == fabric.fabric_group:
                metres.append(model.add_variable(lb=0))
                loads[group].append(fabric.picks / panels * metres[-1])
        model.add_linear_constraint(expr=sum(metres), lb=fabric.least, ub=fabric.most)
        loads["HT"].append(fabric.dyeing["HT"] * sum(metres))
        selling = 0 if problem.is_gross else problem.selling_share * fabric.price
        gains.append((fabric.price - fabric.unit_cost - selling) * sum(metres))
    for resource in problem.resources:
        if resource.capacity < 0:
            return None
        model.add_linear_constraint(mathopt.fast_sum(loads[resource.name]) <= resource.capacity)
    model.maximize(sum(gains))
    result = mathopt.solve(model, mathopt.SolverType.HIGHS)
    return result.objective_value() if result.has_primal_feasible_solution() else None
