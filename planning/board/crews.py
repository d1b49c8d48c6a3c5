"""The setup crews' diary."""

from bisect import bisect_left, bisect_right, insort
from typing import Self

from planning.worktime import NEVER, Calendar, Span


class Diary:
    def __init__(self, crews: int) -> None:
        self._crews = crews
        self._starts: list[int] = []
        self._ends: list[int] = []

    def copy(self) -> Self:
        twin = type(self)(self._crews)
        twin._starts, twin._ends = self._starts.copy(), self._ends.copy()
        return twin

    def book(self, span: Span) -> None:
        insort(self._starts, span[0])
        insort(self._ends, span[1])

    def cancel(self, span: Span) -> None:
        del self._starts[bisect_left(self._starts, span[0])]
        del self._ends[bisect_left(self._ends, span[1])]

    def first_free(self, calendar: Calendar, work: int, duration: int) -> int:
        """A machine's first working second, from `work` on, at which a crew can do a setup."""
        start, end = span_of(calendar, work, duration)
        # All crews are busy from the start at `index` until the end at `index - crews + 1`.
        index = bisect_right(self._ends, start) + self._crews - 1
        while index < len(self._starts) and self._starts[index] < end < NEVER:
            busy_until = self._ends[index - self._crews + 1]
            if busy_until > max(start, self._starts[index]):
                work = calendar.worked(busy_until)
                start, end = span_of(calendar, work, duration)
            index += 1
        return work


def span_of(calendar: Calendar, work: int, duration: int) -> Span:
    return calendar.resume(work), calendar.finish(work + duration)
