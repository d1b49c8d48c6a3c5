"""The setup crews' diary.

Starts and ends are kept in two sorted rows, so the crews at work at a moment are the starts up to
it less the ends up to it. A loom that is timed anew books around the other looms' style changes
and never moves them: a move stays local, and the plan stays within the limit throughout.
"""

from planning.arrays import Numbers
from planning.clock import finish, resume, worked
from planning.jit import Record, Records, inlined, routine
from planning.weaving.search.mill import Mill
from planning.worktime import NEVER

STARTS, ENDS = 0, 1


@inlined
def _count_up_to(bookings: Numbers, row: int, count: int, moment: int) -> int:
    low, high = 0, count
    while low < high:
        middle = (low + high) >> 1
        if bookings[row, middle] <= moment:
            low = middle + 1
        else:
            high = middle
    return low


@routine
def book(bookings: Numbers, counts: Records, start: int, end: int) -> None:
    count = counts[0].bookings
    for row, moment in ((STARTS, start), (ENDS, end)):
        place = _count_up_to(bookings, row, count, moment)
        for index in range(count, place, -1):
            bookings[row, index] = bookings[row, index - 1]
        bookings[row, place] = moment
    counts[0].bookings = count + 1


@routine
def cancel(bookings: Numbers, counts: Records, start: int, end: int) -> None:
    count = counts[0].bookings
    for row, moment in ((STARTS, start), (ENDS, end)):
        for index in range(_count_up_to(bookings, row, count, moment), count):
            bookings[row, index - 1] = bookings[row, index]
    counts[0].bookings = count - 1


@routine
def first_free(mill: Mill, loom: Record, work: int, duration: int) -> int:
    """The loom's first working second, from `work` on, at which a crew can do a whole change."""
    bookings, count, crews = mill.bookings, mill.counts[0].bookings, mill.rules[0].crews
    start = resume(mill.stretches, loom, work)
    end = finish(mill.stretches, loom, work + duration)
    # All crews are busy from the start at `index` until the end at `index - crews + 1`.
    index = _count_up_to(bookings, ENDS, count, start) + crews - 1
    while index < count and bookings[STARTS, index] < end < NEVER:
        busy_until = bookings[ENDS, index - crews + 1]
        if busy_until > max(start, bookings[STARTS, index]):
            work = worked(mill.stretches, loom, busy_until)
            start = resume(mill.stretches, loom, work)
            end = finish(mill.stretches, loom, work + duration)
        index += 1
    return work
