"""Converts between moments and a machine's working seconds, in compiled code."""

from collections.abc import Sequence
from itertools import accumulate

from planning.jit import Record, Records, inlined, records
from planning.worktime import NEVER, Calendar

CALENDAR = {"stretches_from": "i4", "stretches_count": "i4"}  # fields of a machine's record


def pack_calendars(machines: Records, calendars: Sequence[Calendar], horizon: int) -> Records:
    """Returns the stretches of all the calendars, and points each machine to its own."""
    entries: list[tuple[int, int]] = []
    slices: dict[Calendar, tuple[int, int]] = {}
    for machine, calendar in zip(machines, calendars, strict=True):
        if calendar not in slices:
            stretches = calendar.stretches(horizon)
            slices[calendar] = (len(entries), len(stretches))
            # A closing entry holds the total, so every stretch has a next one.
            starts = [*(start for start, _ in stretches), NEVER]
            totals = [0, *accumulate(end - start for start, end in stretches)]
            entries += zip(starts, totals, strict=True)
        machine["stretches_from"], machine["stretches_count"] = slices[calendar]
    packed = records(len(entries), start="i4", worked="i4")
    packed[:] = entries
    return packed


@inlined
def worked(stretches: Records, machine: Record, moment: int) -> int:
    """The machine's working seconds before a moment."""
    low, count = machine.stretches_from, machine.stretches_count
    if count == 0:
        return 0
    while count > 1:
        half = count >> 1
        low += half if stretches[low + half].start <= moment else 0
        count -= half
    inside = max(0, moment - stretches[low].start)
    return min(stretches[low].worked + inside, stretches[low + 1].worked)


@inlined
def resume(stretches: Records, machine: Record, work: int) -> int:
    """The moment at which the machine's next working second begins, or NEVER."""
    low, count = machine.stretches_from, machine.stretches_count
    if work >= stretches[low + count].worked:
        return NEVER
    while count > 1:
        half = count >> 1
        low += half if stretches[low + half].worked <= work else 0
        count -= half
    return stretches[low].start + work - stretches[low].worked


@inlined
def finish(stretches: Records, machine: Record, work: int) -> int:
    """The first moment at which the machine has worked so long; NEVER or later past the horizon."""
    return resume(stretches, machine, work - 1) + 1


@inlined
def fit(stretches: Records, machine: Record, moment: int, duration: int) -> int:
    """The first start from a moment on that leaves so long without a pause, or NEVER."""
    low, count = machine.stretches_from, machine.stretches_count
    past = low + count
    while count > 1:
        half = count >> 1
        low += half if stretches[low + half].start <= moment else 0
        count -= half
    for index in range(low, past):
        stretch = stretches[index]
        start = max(moment, stretch.start)
        if start + duration <= stretch.start + stretches[index + 1].worked - stretch.worked:
            return start
    return NEVER
