"""The full cost of a metre: its own costs, and its share of the period's."""

from dataclasses import dataclass

from planning.mix.check import CheckedMix
from planning.mix.problem import Department, Problem, Product


@dataclass(frozen=True)
class MetreCost:
    unit_cost: float
    weaving: float
    dyeing: float
    selling: float
    margin: float | None  # as a share of the price
    loom_hours: float | None

    @property
    def before_selling(self) -> float:
        return self.unit_cost + self.weaving + self.dyeing

    @property
    def full(self) -> float:
        return self.before_selling + self.selling


@dataclass(frozen=True)
class Costing:
    metres: dict[str, MetreCost]
    unallocated: float  # the cost of departments that have no load


def price_for_margin(before_selling: float, selling_share: float, margin: float) -> float | None:
    """None where the margin and the selling cost would take the whole price."""
    left = 1 - selling_share - margin
    return before_selling / left if left > 1e-9 else None


def full_costs(problem: Problem, mix: CheckedMix) -> Costing:
    costs = problem.costs
    direct = {Department.WEAVING: costs.weaving, Department.DYEING: costs.dyeing}
    with_admin = costs.total / (costs.weaving + costs.dyeing) if any(direct.values()) else 0.0
    rates, allocated = {}, 0.0
    for department, cost in direct.items():
        load = sum(mix.used[resource] for resource in problem.of(department))
        rates[department] = cost * with_admin / load if load > 1e-6 else 0.0
        allocated += rates[department] * load

    groups = {product.fabric_group for product in problem.products}
    paces = {group: _pace(problem, mix, group) for group in groups}
    metres = {
        p.code: _metre_cost(problem, p, rates, paces[p.fabric_group]) for p in problem.products
    }
    return Costing(metres, round(costs.total - allocated, 6))


def _pace(problem: Problem, mix: CheckedMix, group: str) -> tuple[float, float]:
    """The loom picks and loom hours for one pick of cloth, on the looms that the plan uses.

    A group outside the plan is costed on the looms that weave most panels of it.
    """
    routes = problem.routes(group)
    picks = {looms: mix.plan.picks.get((looms.name, group), 0.0) for looms in routes}
    if sum(picks.values()) < 1:
        picks = {looms: float(routes[looms] == max(routes.values())) for looms in routes}
    cloth = sum(picks[looms] * panels for looms, panels in routes.items())
    if not cloth:
        return 1.0, 0.0
    hours = sum(
        picks[looms] * looms.machines / looms.per_hour for looms in routes if looms.per_hour
    )
    return sum(picks.values()) / cloth, hours / cloth


def _metre_cost(
    problem: Problem, product: Product, rates: dict[Department, float], pace: tuple[float, float]
) -> MetreCost:
    weaving = rates[Department.WEAVING] * product.picks * pace[0]
    load = sum(product.dyeing.get(kind.name, 0.0) for kind in problem.of(Department.DYEING))
    dyeing = rates[Department.DYEING] * load
    selling = (product.price or 0.0) * problem.selling_share
    full = product.unit_cost + weaving + dyeing + selling
    margin = 1 - full / product.price if product.price else None
    return MetreCost(
        product.unit_cost, weaving, dyeing, selling, margin, product.picks * pace[1] or None
    )
