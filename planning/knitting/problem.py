"""A knitting problem and its plan. Times are seconds; moments count from the plan's start."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from planning.worktime import HORIZON, NEVER, Calendar


@dataclass(frozen=True)
class Machine:
    code: str
    seconds: int  # of working time from the plan's start
    mounted: str | None = None
    calendar: Calendar = field(default_factory=Calendar)
    running: str | None = None  # a style whose run is under way, and goes on with no setup
    running_quantity: float = 0.0  # what is left of that run


@dataclass(frozen=True)
class Style:
    code: str
    least: float = 0.0
    most: float = math.inf


@dataclass(frozen=True)
class Rate:
    machine: str
    cylinder: str
    product: str
    per_hour: float
    margin: float


@dataclass(frozen=True)
class Rules:
    cylinder_change: int = 0
    cylinder_change_cost: float = 0.0
    needle_change: int = 0
    needle_change_cost: float = 0.0
    allowance: float = 0.0  # the share of each machine's time that is kept free

    def setup_time(self, changes_cylinder: bool) -> int:
        return self.needle_change + self.cylinder_change * changes_cylinder


class Change(NamedTuple):
    """Another cylinder for a machine."""

    machine: str
    cylinder: str


# Changes that the scheduler accepted together: one may free the cylinder that another takes.
Step = tuple[Change, ...]


@dataclass(frozen=True)
class Problem:
    machines: tuple[Machine, ...]
    cylinders: Mapping[str, int]
    styles: tuple[Style, ...]
    rates: tuple[Rate, ...]
    rules: Rules = field(default_factory=Rules)
    accepted: tuple[Step, ...] = ()
    banned: frozenset[Change] = frozenset()

    @cached_property
    def rate_by_key(self) -> dict[tuple[str, str, str], Rate]:
        """By machine, cylinder and style."""
        return {(rate.machine, rate.cylinder, rate.product): rate for rate in self.rates}

    def window(self, machine: Machine) -> int:
        """The working seconds within which its setups and runs must lie."""
        seconds = math.floor(machine.seconds * (1 - self.rules.allowance) + 1e-6)
        if machine.calendar.finish(seconds) >= NEVER:
            return machine.calendar.worked(HORIZON)
        return seconds

    def usable_rates(self) -> list[Rate]:
        """Those that some plan could use."""
        machines = {machine.code: machine for machine in self.machines}
        windows = {machine.code: self.window(machine) for machine in self.machines}
        wanted = {style.code for style in self.styles if style.most > 0}

        def is_usable(rate: Rate) -> bool:
            is_mounted = rate.cylinder == machines[rate.machine].mounted
            setups = self.rules.setup_time(changes_cylinder=not is_mounted)
            is_allowed = is_mounted or Change(rate.machine, rate.cylinder) not in self.banned
            return is_allowed and setups < windows[rate.machine]

        return [rate for rate in self.rates if rate.product in wanted and is_usable(rate)]


@dataclass(frozen=True)
class Run:
    """`start` is after the setups, which begin at `setup_start`."""

    machine: str
    cylinder: str
    product: str
    quantity: float
    setup_start: int
    start: int
    end: int


Plan = tuple[Run, ...]
