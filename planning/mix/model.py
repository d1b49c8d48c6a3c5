"""The mix as a linear programme.

Fabrics of one group share a row of picks, which the loom groups fill. So there is one column for
each fabric and only a handful of rows, however many fabrics there are.
"""

import math
from collections.abc import Mapping

import numpy as np

from planning.arrays import Floats
from planning.maximiser import Maximiser
from planning.mix.problem import Department, Plan, Problem, Resource
from planning.ranging import Programme


class MixModel:
    """Rows: the resources, then the fabric groups. Columns: the fabrics, the routes, the slacks."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        products, resources = problem.products, problem.resources
        groups = sorted({product.fabric_group for product in products if product.picks})
        group_rows = {group: len(resources) + place for place, group in enumerate(groups)}
        self.routes = [(looms, group) for group in groups for looms in problem.routes(group)]
        self.first_slack = len(products) + len(self.routes)

        matrix = np.zeros((len(resources) + len(groups), self.first_slack + len(resources)))
        for column, product in enumerate(products):
            if product.picks:
                matrix[group_rows[product.fabric_group], column] = product.picks
        for column, (looms, group) in enumerate(self.routes, start=len(products)):
            matrix[resources.index(looms), column] = 1
            matrix[group_rows[group], column] = -problem.panels[looms.name, group]
        for row, resource in enumerate(resources):
            matrix[row, self.first_slack + row] = 1
            if resource.department == Department.DYEING:
                matrix[row, : len(products)] = [p.dyeing.get(resource.name, 0) for p in products]

        others = np.zeros(matrix.shape[1] - len(products))
        self._scale(
            matrix,
            totals=np.array([*(resource.capacity for resource in resources), *[0.0] * len(groups)]),
            gains=np.array([*map(problem.contribution, products), *others]),
            lower=np.array([*(product.least for product in products), *others]),
            upper=np.array([*(product.most for product in products), *(others + np.inf)]),
        )

    def _scale(
        self, matrix: Floats, totals: Floats, gains: Floats, lower: Floats, upper: Floats
    ) -> None:
        """A row counts in its department's capacity, and a column in what would fill its rows."""
        problem = self.problem
        sizes = {d: sum(resource.capacity for resource in problem.of(d)) or 1.0 for d in Department}
        self.row_units = np.full(len(totals), sizes[Department.WEAVING])
        self.row_units[: len(problem.resources)] = [sizes[r.department] for r in problem.resources]
        matrix = matrix / self.row_units[:, None]
        heaviest = np.abs(matrix).max(0, initial=0.0)
        self.column_units = 1 / np.where(heaviest > 0, heaviest, 1.0)
        gains = gains * self.column_units
        sized = np.abs(gains[gains != 0])
        self.money_unit = float(np.median(sized)) if len(sized) else 1.0
        self.programme = Programme(
            matrix * self.column_units,
            totals / self.row_units,
            gains / self.money_unit,
            lower / self.column_units,
            upper / self.column_units,
        )

    def row_of(self, resource: Resource) -> int:
        return self.problem.resources.index(resource)

    def direction(self, amounts: Mapping[Resource, float]) -> Floats:
        """A change of capacities, as a change of the programme's totals."""
        direction: Floats = np.zeros(len(self.row_units))
        for resource, amount in amounts.items():
            direction[self.row_of(resource)] = amount
        direction /= self.row_units
        return direction

    def plan(self, best: Floats, prices: Floats) -> Plan:
        products = self.problem.products
        amounts = self._balanced(best) * self.column_units
        quantities = {
            product.code: min(max(float(amount), product.least), product.most)
            for product, amount in zip(products, amounts, strict=False)
        }
        picks = {
            (looms.name, group): max(0.0, float(amount))
            for (looms, group), amount in zip(self.routes, amounts[len(products) :], strict=False)
        }
        worths = (prices * self.money_unit / self.row_units).tolist()
        return Plan(quantities, picks, dict(zip(self.problem.resources, worths, strict=False)))

    def _balanced(self, best: Floats) -> Floats:
        """The same metres, spread so that no loom group looks full while its equal is idle."""
        programme, count = self.programme, len(self.problem.products)
        is_looms = np.zeros(len(programme.totals))
        is_looms[[self.row_of(looms) for looms in self.problem.of(Department.WEAVING)]] = 1
        # The last column is the share of its capacity that every loom group can spare.
        matrix = np.column_stack([programme.matrix[:, count:], is_looms * programme.totals])
        left = programme.totals - programme.matrix[:, :count] @ best[:count]
        size = matrix.shape[1]
        spread = Maximiser(matrix, (left, left), (np.zeros(size), [*[np.inf] * (size - 1), 1.0]))
        gains = np.array([*[-1e-3] * len(self.routes), *[0.0] * len(self.problem.resources), 1.0])
        if not math.isfinite(spread.maximise(gains)):
            return best
        return np.concatenate([best[:count], spread.values()[:-1]])
