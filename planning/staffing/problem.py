"""A staffing problem and its plan. Demand, material, stock and backlog are in production hours."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Costs:
    wage: float = 0.0  # this and the next for an hour of labour
    overtime_wage: float = 0.0
    holding: float = 0.0  # this and the next for a production hour, at a month's end
    shortage: float = 0.0
    hiring: float = 0.0  # this and the next for a person
    layoff: float = 0.0


@dataclass(frozen=True)
class Month:
    name: str
    demand: float
    most_people: float = math.inf
    most_overtime: float = math.inf
    most_material: float = math.inf


@dataclass(frozen=True)
class Problem:
    months: tuple[Month, ...]
    costs: Costs
    labour_per_hour: float = 1.0
    hours_per_person: float = 160.0
    opening_people: float | None = None  # None makes the first month's number free of charge
    opening_stock: float = 0.0  # below zero, a backlog
    must_clear: bool = False  # whether the last month must end with no backlog

    @property
    def needed(self) -> float:
        """The production that leaves no backlog at the end."""
        return max(0.0, sum(month.demand for month in self.months) - self.opening_stock)

    def most_production(self, month: Month) -> float:
        labour = month.most_people * self.hours_per_person + month.most_overtime
        return min(month.most_material, labour / self.labour_per_hour)


@dataclass(frozen=True)
class Decision:
    material: float  # all of it is worked in its month
    people: float


Plan = tuple[Decision, ...]
