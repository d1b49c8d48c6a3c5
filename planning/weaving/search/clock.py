"""Converts between moments and a loom's working seconds, in compiled code."""

from planning.jit import Record, Records, inlined
from planning.worktime import NEVER


@inlined
def worked(stretches: Records, loom: Record, moment: int) -> int:
    """The loom's working seconds before a moment."""
    low, count = loom.stretches_from, loom.stretches_count
    if count == 0:
        return 0
    while count > 1:
        half = count >> 1
        low += half if stretches[low + half].start <= moment else 0
        count -= half
    inside = max(0, moment - stretches[low].start)
    return min(stretches[low].worked + inside, stretches[low + 1].worked)


@inlined
def resume(stretches: Records, loom: Record, work: int) -> int:
    """The moment at which the loom's next working second begins, or NEVER."""
    low, count = loom.stretches_from, loom.stretches_count
    if work >= stretches[low + count].worked:
        return NEVER
    while count > 1:
        half = count >> 1
        low += half if stretches[low + half].worked <= work else 0
        count -= half
    return stretches[low].start + work - stretches[low].worked


@inlined
def finish(stretches: Records, loom: Record, work: int) -> int:
    """The first moment at which the loom has worked so long; NEVER or later past the horizon."""
    return resume(stretches, loom, work - 1) + 1
