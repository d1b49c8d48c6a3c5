"""A product-mix problem and its plan."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum


class Department(StrEnum):
    WEAVING = "looms"  # capacity in picks
    DYEING = "dyeing"  # capacity in kilogram-hours


@dataclass(frozen=True)
class Resource:
    """A loom group, or a kind of dye machine."""

    department: Department
    name: str
    capacity: float
    machines: float
    per_hour: float  # of all its machines together

    @property
    def per_machine(self) -> float:
        return self.capacity / self.machines if self.machines else 0.0


@dataclass(frozen=True)
class Product:
    code: str
    price: float | None
    unit_cost: float = 0.0
    least: float = 0.0
    most: float = math.inf
    fabric_group: str = ""
    picks: float = 0.0  # for a metre, woven as a single panel
    dyeing: Mapping[str, float] = field(default_factory=dict)  # for a metre, by machine kind


@dataclass(frozen=True)
class PeriodCosts:
    admin: float = 0.0
    weaving: float = 0.0
    dyeing: float = 0.0

    @property
    def total(self) -> float:
        return self.admin + self.weaving + self.dyeing


@dataclass(frozen=True)
class Problem:
    products: tuple[Product, ...]
    resources: tuple[Resource, ...]
    panels: Mapping[tuple[str, str], int]  # by loom group and fabric group
    selling_share: float = 0.0  # of the price
    is_gross: bool = False  # whether the choice leaves the selling cost out
    costs: PeriodCosts = field(default_factory=PeriodCosts)

    @property
    def kept_share(self) -> float:
        """What the goal counts of a price."""
        return 1.0 if self.is_gross else 1 - self.selling_share

    def contribution(self, product: Product) -> float:
        return (product.price or 0.0) * self.kept_share - product.unit_cost

    def of(self, department: Department) -> list[Resource]:
        return [resource for resource in self.resources if resource.department == department]

    def routes(self, fabric_group: str) -> dict[Resource, int]:
        """The loom groups that a fabric group fits, with the panels on each."""
        return {
            looms: self.panels[looms.name, fabric_group]
            for looms in self.of(Department.WEAVING)
            if (looms.name, fabric_group) in self.panels
        }


@dataclass(frozen=True)
class Plan:
    quantities: Mapping[str, float]
    picks: Mapping[tuple[str, str], float]  # that each loom group spends on each fabric group
    worths: Mapping[Resource, float]  # of a unit of capacity: the proof that the plan is best
