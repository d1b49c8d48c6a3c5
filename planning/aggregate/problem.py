"""An aggregate problem and its plan. In every array of two dimensions, periods run across."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import combinations

import numpy as np

from planning.arrays import Flags, Floats, Indices


class Goal(StrEnum):
    """In the order that holds where a plant states none."""

    KEY_DEMAND = "key_demand"
    DEMAND = "demand"
    STOCK = "stock"
    IDLE = "idle"
    OVERTIME = "overtime"
    SUBCONTRACT = "subcontract"


Ranking = tuple[Goal, ...]
Plan = Floats  # the quantity of each route in each period


def turned_pairs(ranking: Sequence[str], other: Sequence[str]) -> int:
    """How far apart two rankings of the same goals are."""
    return sum(other.index(high) > other.index(low) for high, low in combinations(ranking, 2))


@dataclass(frozen=True)
class Periods:
    codes: tuple[str, ...]
    must_clear: Flags


@dataclass(frozen=True)
class Products:
    codes: tuple[str, ...]
    margin: Floats  # what a unit of backlog counts for; never below zero
    unit_cost: Floats
    opening_stock: Floats
    demand: Floats
    closing_stock: Floats
    is_key: Flags


@dataclass(frozen=True)
class Centres:
    codes: tuple[str, ...]
    idle_weight: Floats
    overtime_weight: Floats
    regular: Floats
    overtime: Floats
    subcontract: Floats  # infinite where there is no limit


@dataclass(frozen=True)
class Routes:
    codes: tuple[str, ...]
    product: Indices
    hours: Floats  # for a unit; centres run across


@dataclass(frozen=True)
class Problem:
    periods: Periods
    products: Products
    centres: Centres
    routes: Routes
    ranking: Ranking

    @property
    def full_ranking(self) -> Ranking:
        """Goals that are not ranked come last, where they only settle ties."""
        return tuple(dict.fromkeys([*self.ranking, *Goal]))

    @property
    def has_route(self) -> Flags:
        return np.isin(np.arange(len(self.products.codes)), self.routes.product)

    def weights(self, goal: Goal) -> Floats:
        """What a unit or an hour of the goal's miss counts, by product or centre, and period."""
        products, centres = self.products, self.centres
        by_row = {
            Goal.KEY_DEMAND: products.margin[:, None] * products.is_key,
            Goal.DEMAND: products.margin[:, None] * ~products.is_key,
            Goal.STOCK: products.unit_cost[:, None],
            Goal.IDLE: centres.idle_weight[:, None],
            Goal.OVERTIME: centres.overtime_weight[:, None],
            Goal.SUBCONTRACT: np.ones((len(centres.codes), 1)),
        }
        return by_row[goal] * np.ones(len(self.periods.codes))

    def with_demand(self, factor: float) -> "Problem":
        return replace(self, products=replace(self.products, demand=factor * self.products.demand))
