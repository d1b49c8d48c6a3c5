"""Bars, and what they deliver. Times are seconds; moments count from the plan's start."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from planning.result import Message
from planning.worktime import DAY


class Pin(StrEnum):
    NONE = ""
    MACHINE = "machine"
    TIME = "time"  # and machine
    STARTED = "started"  # under way: it goes on from the plan's start, with no setup

    @property
    def holds_time(self) -> bool:
        return self in (Pin.TIME, Pin.STARTED)


class Bar(NamedTuple):
    """A run of an order or a style, or one step of a lot.

    Drafts and runs store it as a list: a new field goes last, with a default.
    """

    id: int
    job: str
    machine: str
    quantity: float
    setup_start: float = 0  # bars claim their machines and crews in this order
    start: int = 0
    end: int = 0
    variant: str = ""  # its recipe or cylinder
    step: int = 0
    pin: Pin = Pin.NONE
    not_before: int = 0  # the start that a scheduler asked for

    def at(self, setup_start: int, start: int, end: int) -> "Bar":
        """With other times. `_replace` is too slow for the loops that time bars."""
        return Bar._make((*self[:4], setup_start, start, end, *self[7:]))


class RefusedError(Exception):
    """An edit breaks a rule."""

    def __init__(self, reason: Message) -> None:
        super().__init__(str(reason))
        self.reason = reason


@dataclass(frozen=True)
class Claim:
    """What an order waits for."""

    order: str
    jobs: tuple[str, ...]
    due: int
    lead: int = 0  # from the end of the work to the customer
    needed: float | None = None  # so much of the job, with the orders before it; None for all


@dataclass(frozen=True)
class Delivery:
    claim: Claim
    ready: int | None  # None if the plan does not complete it
    is_late: bool

    @property
    def arrives(self) -> int | None:
        return None if self.ready is None else self.ready + self.claim.lead

    @property
    def late_days(self) -> float | None:
        return None if self.arrives is None else max(0, self.arrives - self.claim.due) / DAY


def in_sequence(bars: Iterable[Bar]) -> list[Bar]:
    return sorted(bars, key=lambda bar: (bar.pin != Pin.STARTED, bar.setup_start, bar.end))


def firmest_first(bars: Iterable[Bar]) -> list[Bar]:
    """Those under way, then the pinned, then the rest; each by its end."""
    return sorted(bars, key=lambda bar: (bar.pin != Pin.STARTED, not bar.pin, bar.end))


def with_befores(line: Sequence[Bar]) -> Iterator[tuple[Bar | None, Bar]]:
    """Each bar of a machine, after the one that it follows."""
    return zip([None, *line], line, strict=False)


def turn_between(before: Bar | None, after: Bar | None, wanted: float) -> float:
    """The `setup_start` nearest to the one wanted that keeps a bar ahead of `after`."""
    if after is None:
        return wanted
    opened = before.setup_start if before else -1
    return min(wanted, max(after.setup_start - 0.5, (opened + after.setup_start) / 2))


def lines_of(bars: Iterable[Bar]) -> dict[str, list[Bar]]:
    """Each machine's bars, in sequence."""
    lines: dict[str, list[Bar]] = defaultdict(list)
    for bar in in_sequence(bars):
        lines[bar.machine].append(bar)
    return lines


def jobs_of(bars: Iterable[Bar]) -> dict[str, list[Bar]]:
    """Each job's bars, step by step."""
    jobs: dict[str, list[Bar]] = defaultdict(list)
    for bar in sorted(bars, key=lambda bar: (bar.step, bar.end)):
        jobs[bar.job].append(bar)
    return jobs


def next_id(bars: Sequence[Bar]) -> int:
    return 1 + max((bar.id for bar in bars), default=0)
