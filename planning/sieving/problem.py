"""A grain plant's problem and its plan. Days are working days, counted from 0."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property


class Goal(StrEnum):
    SHORTAGE = "shortage"
    DAYS = "days"
    COST = "cost"


class Mode(StrEnum):
    WHOLE_DAYS = "whole_days"
    SPLIT_DAYS = "split_days"
    SEQUENCED = "sequenced"


@dataclass(frozen=True)
class Product:
    code: str
    stock: float = 0.0
    holding_cost: float = 0.0  # this and the next are per unit and day
    backlog_cost: float = 0.0


@dataclass(frozen=True)
class Process:
    code: str
    yields: Mapping[str, float]  # by product, in a whole day
    setup_share: float = 0.0
    setup_cost: float = 0.0
    day_cost: float = 0.0


@dataclass(frozen=True)
class Order:
    code: str
    product: str
    quantity: float
    due: int  # at the end of this day, which may lie beyond the horizon
    weight: float = 1.0


@dataclass(frozen=True)
class Pin:
    """A fixed process has the day to itself. To forbid no process in particular forbids all."""

    day: int
    process: str | None
    is_fixed: bool = False


@dataclass(frozen=True)
class Problem:
    days: tuple[str, ...]  # their names, for messages
    products: tuple[Product, ...]
    processes: tuple[Process, ...]
    orders: tuple[Order, ...]  # of those due on one day, the first is served first
    goal: Goal = Goal.SHORTAGE
    mode: Mode = Mode.WHOLE_DAYS
    most_changes: int | None = None  # in a sequenced day
    mounted: str | None = None
    pins: tuple[Pin, ...] = ()

    @cached_property
    def process_by_code(self) -> dict[str, Process]:
        return {process.code: process for process in self.processes}

    @cached_property
    def fixed(self) -> dict[int, str]:
        return {pin.day: pin.process for pin in self.pins if pin.is_fixed and pin.process}

    @property
    def change_limit(self) -> int | None:
        """The most changes in a day, in the one mode that limits them."""
        return self.most_changes if self.mode == Mode.SEQUENCED else None

    @cached_property
    def _forbidden(self) -> set[tuple[int, str | None]]:
        return {(pin.day, pin.process) for pin in self.pins if not pin.is_fixed}

    def allows(self, day: int, process: str) -> bool:
        if {(day, process), (day, None)} & self._forbidden:
            return False
        return self.fixed.get(day, process) == process

    def setup_share(self, process: str) -> float:
        """In whole days, yields are taken to allow for the setup."""
        return 0.0 if self.mode == Mode.WHOLE_DAYS else self.process_by_code[process].setup_share

    def weight(self, order: Order) -> float:
        return order.weight if self.goal == Goal.SHORTAGE else 1.0


@dataclass(frozen=True)
class Run:
    process: str
    share: float = 1.0  # of the day, less its setup. With none, it only sets up for a later day


Day = tuple[Run, ...]
Plan = tuple[Day, ...]
