"""A plant to simulate, and the record of its year.

Times are working hours from the year's start. Work and material count in production hours, and a
rate is so many of them in an hour.
"""

from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from planning.arrays import Floats
from planning.sequencing.problem import Rule
from planning.staffing.problem import Costs

DT = 0.5
HOURS_A_DAY, DAYS_A_MONTH, MONTHS = 8, 20, 12
HOURS_A_MONTH = HOURS_A_DAY * DAYS_A_MONTH
DAYS = DAYS_A_MONTH * MONTHS
HOURS = HOURS_A_DAY * DAYS
STEPS_A_DAY, STEPS = round(HOURS_A_DAY / DT), round(HOURS / DT)

USUAL_BACKLOG_HOURS, USUAL_MATERIAL_HOURS = 24, 160  # of arrivals
LEAST_DELAY = 8  # the plant never works off its backlog faster than in so many hours
STAGES, STAGE_HOURS = 3, 1  # the third-order delay of work in process


class Arrivals(StrEnum):
    RANDOM = "random"
    STEADY = "steady"
    ORDER_BOOK = "order_book"


class ShockKind(StrEnum):
    DEMAND = "demand"
    LATE_MATERIAL = "late_material"
    ABSENT_STAFF = "absent_staff"


@dataclass(frozen=True)
class Shock:
    kind: ShockKind
    first_day: int  # from 0
    days: int
    share: float  # by which demand rises, or of the deliveries held up, or of the people absent


@dataclass(frozen=True, slots=True)
class Order:
    code: str
    arrives: float
    hours: float
    due: float


@dataclass(frozen=True)
class Problem:
    load: float  # the usual rate of arrivals
    arrivals: Arrivals = Arrivals.RANDOM
    book: tuple[Order, ...] = ()
    order_hours: float = 40.0  # this and the next are means
    lead_hours: float = 64.0
    paperwork_hours: float = 4.0
    opening_people: float | None = None  # None for just enough
    productivity: float = 0.8
    sequencing_steps: int = STEPS_A_DAY
    staffing_steps: int = STEPS_A_DAY * DAYS_A_MONTH
    if_late: Rule = Rule.DUE_DATE
    costs: Costs = field(default_factory=Costs)
    shocks: tuple[Shock, ...] = ()

    def factors(self, kind: ShockKind) -> Floats:
        """By step: what is left of the usual demand, deliveries or people."""
        factors, sign = np.ones(STEPS), 1 if kind == ShockKind.DEMAND else -1
        for shock in self.shocks:
            if shock.kind == kind:
                first = shock.first_day * STEPS_A_DAY
                factors[first : first + shock.days * STEPS_A_DAY] *= 1 + sign * shock.share
        return factors


@dataclass(frozen=True)
class Staffing:
    """A decision of the upper level. It holds until the next."""

    step: int
    forecast: float  # this and the next are rates
    deliveries: float
    people: float
    overtime: float  # as so many more people


@dataclass(frozen=True)
class Fate:
    order: Order
    started: float | None
    finished: float | None
    rush_from: float | None

    @property
    def is_late(self) -> bool:
        return self.order.due < (HOURS if self.finished is None else self.finished)


@dataclass(frozen=True)
class Year:
    """Levels stand at the start of each step and at the year's end; rates hold for a step."""

    backlog: Floats
    in_process: Floats
    material: Floats
    arrivals: Floats
    rate: Floats
    finished: Floats
    deliveries: Floats
    staff: Floats  # the people who are there, with overtime
    decisions: tuple[Staffing, ...]
    fates: tuple[Fate, ...]
    queued: dict[int, float]  # the hours left of the single orders, at each step that sequences
