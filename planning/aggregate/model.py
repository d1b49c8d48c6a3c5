"""The aggregate plan as equations, and each goal as a cost on them."""

import numpy as np

from planning.aggregate.check import CheckedPlan
from planning.aggregate.normal import NormalEquations
from planning.aggregate.problem import Goal, Plan, Problem
from planning.arrays import Floats, Indices
from planning.equations import Equations
from planning.linear import LinearProgramme
from planning.ranked import Choice

# Above these, the dense part of the normal equations would take gigabytes.
MOST_DENSE_ROWS, MOST_DENSE_CELLS = 3600, 20_000_000


class Model:
    """Quantities count in each product's usual amount, and hours in each centre's."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        products, centres, routes = problem.products, problem.centres, problem.routes
        amounts = (products.demand + products.closing_stock).max(axis=1, initial=0)
        self.unit = _or_one(np.maximum(amounts, products.opening_stock / 1000))
        self._route_unit = self.unit[routes.product]
        heaviest = (routes.hours * self._route_unit).max(axis=0, initial=0)
        self.hour = _or_one(np.maximum(heaviest, centres.regular.max(axis=1, initial=0) / 1000))

        programme = LinearProgramme()
        self._made = programme.variables(np.zeros((len(routes.codes), len(problem.periods.codes))))
        self._carry_stock(programme)
        self._fill_hours(programme)
        self.equations = Equations.of(programme)

    def _carry_stock(self, programme: LinearProgramme) -> None:
        """What was there + what is made − demand = kept + surplus − backlog."""
        products, clears = self.problem.products, self.problem.periods.must_clear
        closing, free = products.closing_stock / self.unit, np.zeros_like(products.demand)
        # Stating what no plan can avoid lets a plan that meets it be known as the best at once.
        left = (products.opening_stock[:, None] - products.demand.cumsum(axis=1)) / self.unit
        unmade = np.maximum(0, -left) * ~self.problem.has_route[:, None] * ~clears
        self.backlog = programme.variables(free, unmade, np.where(clears, 0, np.inf))
        self.kept = programme.variables(free, closing * clears, closing)
        self._surplus = programme.variables(free, np.maximum(0, left - closing))
        needed = products.demand.copy()
        needed[:, :1] -= products.opening_stock[:, None]
        rows = programme.rows(needed / self.unit, needed / self.unit)
        programme.add_terms(rows[self.problem.routes.product], self._made, 1)
        for variables, sign in ((self.kept, 1), (self._surplus, 1), (self.backlog, -1)):
            programme.add_terms(rows, variables, -sign)
            programme.add_terms(rows[:, 1:], variables[:, :-1], sign)

    def _fill_hours(self, programme: LinearProgramme) -> None:
        """Load = regular hours − idle + overtime + subcontracted."""
        centres, hours = self.problem.centres, self.problem.routes.hours
        free = np.zeros_like(centres.regular)
        self._idle = programme.variables(free)
        self._overtime = programme.variables(free, 0, centres.overtime / self.hour)
        self._subcontracted = programme.variables(free, 0, centres.subcontract / self.hour)
        # Hours that nobody can work. A plan has none, and the fewest explain a clash.
        self.beyond = programme.variables(
            free, 0, np.where(np.isinf(centres.subcontract), 0, np.inf)
        )
        rows = programme.rows(centres.regular / self.hour, centres.regular / self.hour)
        route, centre = np.nonzero(hours)
        factors = hours[route, centre, None] * self._route_unit[route] / self.hour[centre]
        programme.add_terms(rows[centre], self._made[route], factors)
        programme.add_terms(rows, self._idle, 1)
        for variables in (self._overtime, self._subcontracted, self.beyond):
            programme.add_terms(rows, variables, -1)

    def costs(self, goal: Goal) -> Floats:
        missed, unit = {
            Goal.KEY_DEMAND: ([self.backlog], self.unit),
            Goal.DEMAND: ([self.backlog], self.unit),
            Goal.STOCK: ([self._surplus], self.unit),
            Goal.IDLE: ([self._idle], self.hour),
            Goal.OVERTIME: ([self._overtime, self._subcontracted], self.hour),
            Goal.SUBCONTRACT: ([self._subcontracted], self.hour),
        }[goal]
        weights = self.problem.weights(goal) * unit
        return self.vector(*((variables, weights) for variables in missed))

    def tidiness(self) -> Floats:
        """After all goals: no needless backlog or surplus, closing stocks, and first routes."""
        firsts = np.unique(self.problem.routes.product, return_index=True)[1]
        stocks = (self.backlog, 2.0), (self._surplus, 1.0), (self.kept, -1.0)
        return self.vector(*stocks, (self._made, 0.01), (self._made[firsts], 0.0))

    def vector(self, *parts: tuple[Indices, Floats | float]) -> Floats:
        vector = np.zeros(len(self.equations.lowest))
        for variables, values in parts:
            vector[variables] = values
        return vector

    def starting_from(self, checked: CheckedPlan) -> Choice:
        """The plan may take more hours than there are, but must clear its periods."""
        subcontracted = np.minimum(checked.subcontracted, self.problem.centres.subcontract)
        values = self.vector(
            (self._made, checked.plan / self._route_unit),
            (self.backlog, checked.backlog / self.unit),
            (self.kept, (checked.stock - checked.surplus) / self.unit),
            (self._surplus, checked.surplus / self.unit),
            (self._idle, checked.idle / self.hour),
            (self._overtime, (checked.above_regular - checked.subcontracted) / self.hour),
            (self._subcontracted, subcontracted / self.hour),
            (self.beyond, (checked.subcontracted - subcontracted) / self.hour),
        )
        rows, products = self.beyond.size, len(self.backlog)
        fits = 0 < rows <= MOST_DENSE_ROWS and rows * products <= MOST_DENSE_CELLS
        return Choice.of(self.equations, values, self._factorise if fits else None)

    def _factorise(self, weights: Floats) -> NormalEquations:
        routes = self.problem.routes
        slacks = [self._idle, self._overtime, self._subcontracted, self.beyond]
        return NormalEquations(
            routes.product,
            routes.hours * self._route_unit / self.hour.T,
            made=weights[self._made],
            carried=weights[[self.kept, self._surplus, self.backlog]].sum(axis=0),
            slack=weights[slacks].sum(axis=0),
        )

    def plan(self, choice: Choice) -> Plan:
        made = choice.values[self._made]
        return np.where(made > 1e-11, made, 0.0) * self._route_unit


def _or_one(sizes: Floats) -> Floats:
    """As a column, to scale all periods alike."""
    return np.where(sizes > 0, sizes, 1.0)[:, None]
