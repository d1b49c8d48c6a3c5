"""What a department tells the board about its machines and its rules."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import mean

from planning.board.bars import Bar, Claim, Delivery, jobs_of
from planning.result import Message, Violation
from planning.worktime import DAY, NEVER, Calendar

# Stands in for a price where lateness has none, so that it still counts for something.
TRIFLE_A_DAY = 1e-3


@dataclass(frozen=True)
class Station:
    calendar: Calendar
    free_from: int = 0
    closes: int | None = None  # in working seconds; what would run past this is cut off

    def free_after(self, before: Bar | None) -> int:
        return before.end if before else self.free_from


@dataclass(frozen=True)
class Verdict:
    """From the department's own checker."""

    violations: tuple[Violation, ...]
    objective: float
    rank: tuple[float, ...]  # less is better
    shortfalls: Mapping[str, float] = field(default_factory=dict)


class Shop(ABC):
    # A batch goes through its steps whole and unbroken, and its setup can be done long before.
    is_batch = False
    crews: int | None = None
    has_fixed_work = True  # else quantities are free, and idle hours can take more
    period_end = NEVER  # an order that is due after it can wait for the next plan

    def __init__(
        self, stations: dict[str, Station], claims: Sequence[Claim], under_way: Sequence[Bar]
    ) -> None:
        self.stations, self.claims, self.under_way = stations, claims, under_way

    @abstractmethod
    def placings(self, bar: Bar, machine: str) -> list[Bar]:
        """The ways in which a machine can take a bar, the quickest first."""

    @abstractmethod
    def misfit(self, bar: Bar, machine: str) -> Message:
        """Why it has no placing."""

    @abstractmethod
    def setup(self, before: Bar | None, bar: Bar) -> int: ...

    @abstractmethod
    def work(self, bar: Bar) -> int: ...

    @abstractmethod
    def verdict(self, bars: Sequence[Bar]) -> Verdict: ...

    @abstractmethod
    def routes(self, job: str) -> list[list[Bar]]:
        """The ways to do a job from scratch: each is its steps, as bars on no machine yet."""

    @abstractmethod
    def balanced(self, bars: list[Bar]) -> tuple[list[Bar], list[Bar]]:
        """An older plan's bars made to add up to today's work; and what is still to be placed."""

    def release(self, job: str) -> int:
        return 0

    def needs_crew(self, before: Bar | None, bar: Bar) -> bool:
        return False

    def setup_cost(self, before: Bar | None, bar: Bar) -> float:
        return 0.0

    def handovers(self, lines: Mapping[str, list[Bar]]) -> list[tuple[int, int]]:
        """Pairs of bars: the second's setup needs a tool that the first's takes off."""
        return []

    def has_tool(self, bars: Sequence[Bar], before: Bar | None, bar: Bar) -> bool:
        """Whether a bar could follow another without a tool that is in use elsewhere."""
        return True

    def parts(self, job: str, bars: Sequence[Bar]) -> tuple[int, float]:
        """On how many more machines a job may be, and its least quantity on one."""
        return 1, 0.0

    def made_in(self, bar: Bar, seconds: float) -> float:
        """How much of a bar's job its machine makes in so many working seconds."""
        return bar.quantity * seconds / max(1, self.work(bar))

    def typical_hour(self) -> float:
        """What an hour's delay usually costs, in the objective's unit."""
        return 1.0

    def harm(self, bar: Bar, end: int) -> float:
        """What it would cost if a bar's job ended at a moment."""
        return 0.0

    def ready(self, claim: Claim, jobs: Mapping[str, list[Bar]]) -> int | None:
        if not all(jobs.get(job) for job in claim.jobs):
            return None
        return max((bar.end for job in claim.jobs for bar in jobs[job]), default=0)

    def deliveries(self, bars: Sequence[Bar]) -> dict[str, Delivery]:
        jobs, found = jobs_of(bars), {}
        for claim in self.claims:
            ready, last = self.ready(claim, jobs), claim.due - claim.lead
            is_late = last <= self.period_end if ready is None else ready > last
            found[claim.order] = Delivery(claim, ready, is_late)
        return found


def trifle(late_seconds: float) -> float:
    return TRIFLE_A_DAY * max(0.0, late_seconds) / DAY


def typical_late_hour(costs_per_day: Sequence[float]) -> float:
    """Where nothing has a price, a day late counts as 1."""
    return (mean(costs_per_day) if any(costs_per_day) else 1.0) / 24
