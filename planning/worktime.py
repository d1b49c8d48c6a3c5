"""Working time: shifts less downtime.

A *moment* is a count of real seconds since the plan's start, so a night on which the clocks
change has its true length. *Work* is a count of working seconds since the plan's start.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import NamedTuple

HOUR = 3600
DAY = 24 * HOUR
HORIZON_YEARS = 10
HORIZON = HORIZON_YEARS * 366 * DAY
# Stands for any moment past the horizon. Small enough for 32 bits.
NEVER = 2_000_000_000

Span = tuple[int, int]


@dataclass(frozen=True)
class Shift:
    """Minutes after local midnight; an end at or before the start is on the next day."""

    weekday: int  # Monday is 0
    start: int
    end: int


@dataclass(frozen=True)
class Calendar:
    """When a machine works. With no shifts it works round the clock."""

    origin: datetime = datetime(2000, 1, 3, tzinfo=UTC)  # moment 0, in the plant's zone
    shifts: tuple[Shift, ...] = ()
    downtime: tuple[Span, ...] = ()

    @property
    def is_unbroken(self) -> bool:
        return not self.shifts and not self.downtime

    def stretches(self, until: int) -> list[Span]:
        """The stretches of working time before a moment, in order, no two touching."""
        shifts = _shift_spans(self.origin, self.origin.tzinfo, self.shifts, until)
        return _subtract(shifts, _merge(self.downtime))

    def pauses(self, until: int) -> list[Span]:
        return _subtract([(0, until)], self.stretches(until))

    def worked(self, moment: int) -> int:
        """The working seconds before a moment."""
        return self._ledger.worked(moment)

    def finish(self, work: int) -> int:
        """The first moment at which so much work is done, or NEVER."""
        return self._ledger.moment(work - 1) + 1 if work > 0 else 0

    def resume(self, work: int) -> int:
        """The moment at which the next working second after so much work begins, or NEVER."""
        return min(self._ledger.moment(work), NEVER)

    def after(self, moment: int, work: int) -> int:
        """When so much work is done that begins at a moment."""
        return max(moment, self.finish(self.worked(moment) + work))

    def fit(self, moment: int, duration: int) -> int:
        """The first start from a moment on that leaves so long without a pause, or NEVER."""
        if self.is_unbroken:
            return moment if moment + duration <= HORIZON else NEVER
        return self._ledger.fit(moment, duration)

    @cached_property
    def _ledger(self) -> "_Ledger":
        return _Ledger(self)


class _Extent(NamedTuple):
    until: int
    starts: list[int]
    totals: list[int]


class _Ledger:
    """A calendar's stretches with running totals, extended only as far as it is asked.

    Threads share it, so each question is answered from one extent.
    """

    def __init__(self, calendar: Calendar) -> None:
        self._calendar = calendar
        self._extend_to(64 * DAY)

    def worked(self, moment: int) -> int:
        until, starts, totals = self._extent
        while until < min(moment, HORIZON):
            until, starts, totals = self._extend_to(4 * until)
        index = bisect_left(starts, moment) - 1
        if index < 0:
            return 0
        return min(totals[index] + moment - starts[index], totals[index + 1])

    def moment(self, work: int) -> int:
        until, starts, totals = self._extent
        while totals[-1] <= work:
            if until >= HORIZON:
                return NEVER
            until, starts, totals = self._extend_to(4 * until)
        index = bisect_right(totals, work) - 1
        return starts[index] + work - totals[index]

    def fit(self, moment: int, duration: int) -> int:
        until, starts, totals = self._extent
        while True:
            for index in range(max(0, bisect_right(starts, moment) - 1), len(starts)):
                opens, length = starts[index], totals[index + 1] - totals[index]
                if max(moment, opens) + duration <= opens + length:
                    return max(moment, opens)
            if until >= HORIZON:
                return NEVER
            until, starts, totals = self._extend_to(4 * until)

    def _extend_to(self, until: int) -> _Extent:
        until = min(until, HORIZON)
        stretches = self._calendar.stretches(until)
        totals = [0, *accumulate(end - start for start, end in stretches)]
        self._extent = extent = _Extent(until, [start for start, _ in stretches], totals)
        return extent


def union(calendars: Iterable[tuple[Calendar, int]]) -> list[Span]:
    """When any of these calendars works, each until its own moment."""
    return _merge(span for calendar, until in calendars for span in calendar.stretches(until))


# The zone is an argument because equal instants in different zones compare equal.
@lru_cache(maxsize=128)
def _shift_spans(
    origin: datetime, _zone: object, shifts: tuple[Shift, ...], until: int
) -> list[Span]:
    if not shifts:
        return [(0, until)]
    spans = []
    for days in range(-1, until // DAY + 2):
        midnight = datetime.combine(origin.date() + timedelta(days), time(), origin.tzinfo)
        for shift in shifts:
            if shift.weekday == midnight.weekday():
                end = shift.end if shift.end > shift.start else shift.end + 24 * 60
                opens = _moment(origin, midnight + timedelta(minutes=shift.start))
                closes = _moment(origin, midnight + timedelta(minutes=end))
                spans.append((max(opens, 0), min(closes, until)))
    return _merge(spans)


def _moment(origin: datetime, local: datetime) -> int:
    return round(local.timestamp() - origin.timestamp())


def _merge(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if end <= start:
            continue
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def _subtract(spans: list[Span], holes: list[Span]) -> list[Span]:
    """Both lists are in order and free of overlaps."""
    left = []
    first_hole = 0
    for start, end in spans:
        while first_hole < len(holes) and holes[first_hole][1] <= start:
            first_hole += 1
        hole = first_hole
        while hole < len(holes) and holes[hole][0] < end:
            if start < holes[hole][0]:
                left.append((start, holes[hole][0]))
            start = holes[hole][1]
            hole += 1
        if start < end:
            left.append((start, end))
    return left
