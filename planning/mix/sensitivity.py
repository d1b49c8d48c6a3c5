"""What would change the profit: more machines, wider markets, other prices."""

import math
from dataclasses import dataclass, replace

import numpy as np

from planning.maximiser import Maximiser
from planning.mix.problem import Resource
from planning.mix.solve import Solution
from planning.ranging import Ranging, Slope

CURVE_POINTS = 25


@dataclass(frozen=True)
class Worth:
    """The change in the objective for each unit more, and for each unit less."""

    more: Slope
    less: Slope


@dataclass(frozen=True)
class CapacityWorth:
    unit: Worth
    one_more_machine: float  # the true gain, also where it is past the reach of a unit's worth
    curve: list[tuple[float, float]]  # the objective by number of machines


@dataclass(frozen=True)
class ProductWorth:
    most: Worth
    least: Worth
    lowest_price: float  # between these two the plan stays best
    highest_price: float


@dataclass(frozen=True)
class Sensitivity:
    capacities: dict[Resource, CapacityWorth]
    an_hour: Worth  # on every machine
    products: dict[str, ProductWorth]


def sensitivity(solution: Solution) -> Sensitivity:
    analyst, problem = _Analyst(solution), solution.problem
    return Sensitivity(
        {resource: analyst.capacity(resource) for resource in problem.resources},
        analyst.worth({resource: resource.per_hour for resource in problem.resources}),
        {product.code: analyst.product(column) for column, product in enumerate(problem.products)},
    )


class _Analyst:
    def __init__(self, solution: Solution) -> None:
        self._model = solution.model
        self._ranging = Ranging(solution.model.programme, solution.best, solution.prices)
        self._solver: Maximiser = solution.model.programme.maximiser()

    def worth(self, amounts: dict[Resource, float]) -> Worth:
        direction = self._model.direction(amounts)
        unit = 1 / (float(direction.max(initial=0.0)) or 1.0)
        more, less = (self._ranging.of_totals(sign * unit * direction) for sign in (1, -1))
        return Worth(*(slope.scaled(self._model.money_unit, unit) for slope in (more, less)))

    def capacity(self, resource: Resource) -> CapacityWorth:
        counts = np.unique(np.linspace(0, 2 * resource.machines, CURVE_POINTS).round()).tolist()
        curve = [(count, self._objective_with(resource, count)) for count in counts]
        gain = self._objective_with(resource, resource.machines + 1)
        gain -= self._objective_with(resource, resource.machines)
        feasible = [point for point in curve if math.isfinite(point[1])]
        return CapacityWorth(self.worth({resource: 1.0}), round(gain, 4), feasible)

    def product(self, column: int) -> ProductWorth:
        model, problem = self._model, self._model.problem
        product, metres = problem.products[column], float(model.column_units[column])
        most, least = (
            Worth(*(of_bound(column, sign).scaled(model.money_unit, metres) for sign in (1, -1)))
            for of_bound in (self._ranging.of_upper_bound, self._ranging.of_lower_bound)
        )
        # No quantity goes below nothing.
        floor = replace(least.less, reach=min(least.less.reach, product.least))
        lowest, highest = (
            (gain * model.money_unit / metres + product.unit_cost) / problem.kept_share
            for gain in self._ranging.gain_range(column)
        )
        return ProductWorth(most, Worth(least.more, floor), max(0.0, lowest), highest)

    def _objective_with(self, resource: Resource, machines: float) -> float:
        model, row = self._model, self._model.row_of(resource)
        total = machines * resource.per_machine / model.row_units[row]
        self._solver.set_row(row, total, total)
        objective = self._solver.solve() * model.money_unit
        self._solver.set_row(row, model.programme.totals[row], model.programme.totals[row])
        return objective
