"""Verifies a mix, totals it, and works out the bound that its worths prove."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from planning.mix.problem import Department, Plan, Problem, Product, Resource
from planning.result import Violation, message

TOLERANCE = 1e-7


@dataclass(frozen=True)
class CheckedMix:
    plan: Plan
    violations: tuple[Violation, ...]
    used: dict[Resource, float]
    revenue: float
    unit_costs: float
    selling_cost: float
    net_profit: float
    objective: float
    bound: float

    @property
    def gross_profit(self) -> float:
        return self.revenue - self.unit_costs


def check(problem: Problem, plan: Plan) -> CheckedMix:
    made = [(product, plan.quantities.get(product.code, 0.0)) for product in problem.products]
    used = {resource: _load(resource, plan, made) for resource in problem.resources}
    violations = [*_check_markets(made), *_check_weaving(problem, plan, made)]
    for resource, load in used.items():
        if _exceeds(load, resource.capacity):
            text = "The plan needs %(excess)s more of “%(name)s” than there is."
            excess = load - resource.capacity
            violations.append(
                Violation("capacity", message(text, name=resource.name, excess=excess))
            )

    revenue = sum((product.price or 0.0) * metres for product, metres in made)
    unit_costs = sum(product.unit_cost * metres for product, metres in made)
    selling_cost = revenue * problem.selling_share
    return CheckedMix(
        plan=plan,
        violations=tuple(violations),
        used=used,
        revenue=revenue,
        unit_costs=unit_costs,
        selling_cost=selling_cost,
        net_profit=revenue - unit_costs - selling_cost - problem.costs.total,
        objective=revenue * problem.kept_share - unit_costs,
        bound=_bound(problem, plan),
    )


def _exceeds(amount: float, limit: float) -> bool:
    return amount > limit + TOLERANCE * abs(limit) + 1e-4


def _load(resource: Resource, plan: Plan, made: list[tuple[Product, float]]) -> float:
    if resource.department == Department.WEAVING:
        return sum(picks for (looms, _), picks in plan.picks.items() if looms == resource.name)
    return sum(product.dyeing.get(resource.name, 0.0) * metres for product, metres in made)


def _check_markets(made: list[tuple[Product, float]]) -> Iterator[Violation]:
    for product, metres in made:
        if _exceeds(product.least, metres) or _exceeds(metres, product.most):
            text = "%(metres)s m of %(product)s is outside its market limits."
            yield Violation("market", message(text, product=product.code, metres=metres))


def _check_weaving(
    problem: Problem, plan: Plan, made: list[tuple[Product, float]]
) -> Iterator[Violation]:
    needed: dict[str, float] = defaultdict(float)
    for product, metres in made:
        needed[product.fabric_group] += product.picks * metres
    for group, picks in needed.items():
        routes = problem.routes(group).items()
        woven = sum(plan.picks.get((looms.name, group), 0.0) * panels for looms, panels in routes)
        if _exceeds(picks, woven + 1):  # a pick is less than a millimetre
            text = "Fabric group “%(group)s” is %(picks)s picks short on the looms that it fits."
            yield Violation("fit", message(text, group=group, picks=picks - woven))


def _bound(problem: Problem, plan: Plan) -> float:
    """Sell all capacity at the worths, and let each fabric buy back what pays: no plan beats it."""
    worths = {resource: max(0.0, plan.worths[resource]) for resource in problem.resources}
    pick_prices = {
        group: min((worths[looms] / n for looms, n in problem.routes(group).items()), default=0.0)
        for group in {product.fabric_group for product in problem.products}
    }
    bound = sum(worth * resource.capacity for resource, worth in worths.items())
    for product in problem.products:
        price = product.picks * pick_prices[product.fabric_group]
        price += sum(
            worths[r] * product.dyeing.get(r.name, 0) for r in problem.of(Department.DYEING)
        )
        gain = problem.contribution(product) - price
        is_rounding = math.isinf(product.most) and gain < 1e-9 * price
        bound += gain * (product.most if gain > 0 and not is_rounding else product.least)
    return bound
