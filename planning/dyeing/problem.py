"""A dye-house problem and its plan. Times are seconds; moments count from the plan's start."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from planning.worktime import DAY, Calendar


class Goal(StrEnum):
    MAKESPAN = "makespan"
    LATENESS = "lateness"


@dataclass(frozen=True)
class Machine:
    code: str
    kind: str
    min_kg: float = 0.0
    max_kg: float = math.inf
    free_from: int = 0
    last_depth: int | None = None
    calendar: Calendar = field(default_factory=Calendar)

    def takes(self, kg: float | None) -> bool:
        return kg is None or self.min_kg <= kg <= self.max_kg


@dataclass(frozen=True)
class Lot:
    code: str
    fibre: str | None = None
    depth: int | None = None  # of its shade
    kg: float | None = None
    metres: float | None = None
    recipe: str | None = None  # None leaves the choice to the planner
    release: int = 0
    due: int | None = None
    late_cost_per_day: float = 0.0
    steps_done: int = 0  # of its recipe, which it then names
    running: tuple[str, int] | None = None  # the machine that has its next step now, and the end

    def late_days(self, end: float) -> float:
        return 0.0 if self.due is None else max(0.0, end - self.due) / DAY


@dataclass(frozen=True)
class Step:
    number: int
    kind: str
    seconds: int
    metres_per_min: float | None = None

    def duration(self, metres: float | None) -> int:
        running = 60 * (metres or 0.0) / (self.metres_per_min or math.inf)
        return self.seconds + math.ceil(running - 1e-6)


@dataclass(frozen=True)
class Recipe:
    code: str
    steps: tuple[Step, ...]
    fibres: frozenset[str] = frozenset()  # none means any
    min_metres: float = 0.0
    max_depth: float = math.inf

    def suits(self, lot: Lot) -> bool:
        return (
            (not self.fibres or (lot.fibre or "").casefold() in self.fibres)
            and (lot.metres or 0.0) >= self.min_metres
            and (lot.depth or 0) <= self.max_depth
        )


@dataclass(frozen=True)
class Problem:
    machines: tuple[Machine, ...]
    recipes: Mapping[str, Recipe]
    lots: tuple[Lot, ...]
    cleaning: Mapping[tuple[str, int, int], int] = field(default_factory=dict)
    goal: Goal = Goal.MAKESPAN

    def cleaning_time(self, kind: str, before: int | None, after: int | None) -> int:
        """A lot with no shade needs no cleaning, before or after."""
        if before is None or after is None:
            return 0
        return self.cleaning.get((kind, before, after), 0)


@dataclass(frozen=True)
class Load:
    """One step of one lot on one machine."""

    lot: str
    recipe: str
    step: int
    machine: str
    start: int
    end: int


Plan = tuple[Load, ...]
