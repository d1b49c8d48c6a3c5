"""A problem as arrays, which the search, the prices and the programmes all read."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planning.arrays import Flags, Floats
from planning.sieving.problem import Goal, Mode, Order, Problem


@dataclass(frozen=True)
class Aim:
    """Something to minimise. Every goal and tie-break has this form."""

    short: Floats  # by need and day: a unit that is missing
    running: Floats  # by process and day: a whole day's run
    setup: Floats  # by process
    day: float = 0.0  # a day that is used
    offset: float = 0.0

    def plus(self, other: "Aim", weight: float) -> "Aim":
        return Aim(
            self.short + weight * other.short,
            self.running + weight * other.running,
            self.setup + weight * other.setup,
            self.day + weight * other.day,
            self.offset + weight * other.offset,
        )


class Mill:
    """A *need* is what one product's customers of some weight or more are owed, day by day.

    A product has one for each weight, heaviest first. A unit missing from a need is charged the
    step down to the next weight, so the steps add up to the weight of the customer who waits.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.day_count = len(problem.days)
        self.places = {process.code: place for place, process in enumerate(problem.processes)}
        self.setup_shares = np.array([problem.setup_share(code) for code in self.places])
        products = {product.code: place for place, product in enumerate(problem.products)}
        self._yields = np.zeros((len(self.places), len(products)))
        for place, process in enumerate(problem.processes):
            for product, per_day in process.yields.items():
                self._yields[place, products[product]] = per_day
        self._stock = np.array([product.stock for product in problem.products])
        self._find_needs(products)
        self.yields: Floats = self._yields[:, self.need_products]  # by process and need
        self._read_pins()

    def _find_needs(self, products: dict[str, int]) -> None:
        orders: dict[int, list[Order]] = defaultdict(list)
        for order in self.problem.orders:
            if order.due < self.day_count:
                orders[products[order.product]].append(order)
        self._demand = np.zeros((len(products), self.day_count))
        owners, steps, owed = [], [], []
        for product, own in orders.items():
            weights = sorted({self.problem.weight(order) for order in own}, reverse=True)
            for weight, lighter in zip(weights, [*weights[1:], 0.0], strict=True):
                for order in own:
                    if self.problem.weight(order) == weight:
                        self._demand[product, order.due :] += order.quantity
                owners.append(product)
                steps.append(weight - lighter)
                owed.append(self._demand[product].copy())
        self.need_products = np.array(owners, np.int64)
        self.owed: Floats = np.reshape(owed, (len(owners), self.day_count))
        self.needs: Floats = np.maximum(0, self.owed - self._stock[self.need_products, None])
        self._weight_steps = np.array(steps)
        # The last need of a product holds all its orders.
        self.is_last_need: Flags = np.diff(self.need_products, append=-1) != 0

    def _read_pins(self) -> None:
        self.allowed = np.ones((len(self.places), self.day_count), bool)
        self.is_fixed = np.zeros(self.day_count, bool)
        for pin in self.problem.pins:
            if pin.process is None or pin.is_fixed:
                self.allowed[:, pin.day] = False
            if pin.process is not None:
                self.allowed[self.places[pin.process], pin.day] = pin.is_fixed
            self.is_fixed[pin.day] |= pin.is_fixed

    def _aim(
        self,
        short: Floats | float = 0.0,
        running: Floats | float = 0.0,
        setup: Floats | float = 0.0,
        **rest: float,
    ) -> Aim:
        return Aim(
            short + np.zeros(self.needs.shape),
            running + np.zeros(self.allowed.shape),
            setup + np.zeros(len(self.places)),
            **rest,
        )

    @cached_property
    def shortage(self) -> Aim:
        return self._aim(short=self._weight_steps[:, None])

    @cached_property
    def days(self) -> Aim:
        return self._aim(day=1.0)

    @cached_property
    def setups(self) -> Aim:
        return self._aim(setup=1.0)

    @cached_property
    def stock_left(self) -> Aim:
        """Stock is supply less demand, plus whatever of the demand is not met."""
        is_last_day = np.arange(self.day_count) == self.day_count - 1
        return self._aim(
            short=np.outer(self.is_last_need, is_last_day).astype(float),
            running=self._yields.sum(axis=1)[:, None],
            offset=float(self._stock.sum() - self._demand[:, -1].sum()),
        )

    @cached_property
    def cost(self) -> Aim:
        """All supply is charged as if held to the end, and demand earns that back when met."""
        products, processes = self.problem.products, self.problem.processes
        holding = np.array([product.holding_cost for product in products])
        backlog = np.array([product.backlog_cost for product in products])
        day_costs = np.array([process.day_cost for process in processes])
        days_held = np.arange(self.day_count, 0, -1)
        return self._aim(
            short=((holding + backlog)[self.need_products] * self.is_last_need)[:, None],
            running=day_costs[:, None] + np.outer(self._yields @ holding, days_held),
            setup=np.array([process.setup_cost for process in processes]),
            offset=float(holding @ (self._stock[:, None] - self._demand).sum(axis=1)),
        )

    @property
    def first_aim(self) -> Aim:
        return self.cost if self.problem.goal == Goal.COST else self.shortage

    @property
    def candidates(self) -> Flags:
        """The runs that can serve the first aim."""
        return self.allowed if self.problem.goal == Goal.COST else self.worth_running

    @cached_property
    def worth_running(self) -> Flags:
        """`allowed`, less the processes that another matches in every needed product.

        That holds only for shortage and days, where more of a product never does harm.
        """
        problem, total = self.problem, self.needs[:, -1]
        useful = self.yields * (total > 0)
        if problem.mode == Mode.WHOLE_DAYS:
            useful = np.minimum(useful, total)
        pinned = {pin.process for pin in problem.pins}
        is_rival = np.array([code not in pinned for code in self.places], bool)
        is_kept = np.array(useful.any(axis=1))
        for code, place in reversed(self.places.items()):
            made = np.flatnonzero(useful[place])
            matches = (useful[:, made] >= useful[place, made]).all(axis=1)
            matches &= is_kept & is_rival & (self.setup_shares <= self.setup_shares[place])
            matches[place] = False
            is_special = code == problem.mounted or code in problem.fixed.values()
            is_kept[place] = is_special or (is_kept[place] and not matches.any())
        return self.allowed & is_kept[:, None]
