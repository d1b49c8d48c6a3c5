"""The small edits of which moves are made. Each is journalled, so a move can be taken back."""

import math

from planning.arrays import NONE
from planning.jit import Record, inlined, routine
from planning.weaving.search.crews import book, cancel
from planning.weaving.search.mill import Mill
from planning.worktime import NEVER


@inlined
def edit_run(mill: Mill, number: int) -> Record:
    run = mill.runs[number]
    if not run.is_saved:
        counts = mill.counts[0]
        mill.saved_runs[counts.saved_runs] = run
        counts.saved_runs += 1
        run.is_saved = True
    return run


@inlined
def edit_delivery(mill: Mill, job: int) -> Record:
    delivery = mill.deliveries[job]
    if not delivery.is_saved:
        counts = mill.counts[0]
        mill.saved_deliveries[counts.saved_deliveries] = delivery
        counts.saved_deliveries += 1
        delivery.is_saved = True
    return delivery


@inlined
def mark_stale(mill: Mill, number: int) -> None:
    """Note that a run, and so its loom, must be timed anew."""
    run = edit_run(mill, number)
    head = edit_run(mill, run.loom)
    if not head.is_stale:
        counts = mill.counts[0]
        mill.stale_looms[counts.stale_looms] = run.loom
        counts.stale_looms += 1
        head.is_stale = True
    run.is_stale = True


@inlined
def fits(mill: Mill, product: int, loom: int) -> bool:
    return mill.pace[product, mill.looms[loom].group].picks > 0


@inlined
def duration_of(mill: Mill, product: int, loom: int, length: int) -> int:
    pace = mill.pace[product, mill.looms[loom].group]
    seconds = math.ceil(length * pace.picks * mill.looms[loom].seconds_per_pick - 1e-6)
    beam_changes = max(0, math.ceil(length * pace.beams - 1e-9) - 1)
    return min(max(1, seconds) + beam_changes * mill.rules[0].tie_in, NEVER)


@inlined
def run_on(mill: Mill, job: int, loom: int) -> int:
    """The job's run on a loom, or NONE."""
    number = mill.deliveries[job].first_run
    while number != NONE and mill.runs[number].loom != loom:
        number = mill.runs[number].sibling
    return number


@inlined
def release_crew(mill: Mill, run: Record) -> None:
    if run.crew_until:
        cancel(mill.bookings, mill.counts, run.setup_start, run.crew_until)
        run.crew_until = 0


@inlined
def resize(mill: Mill, number: int, length: int) -> None:
    mark_stale(mill, number)
    run = mill.runs[number]
    run.length = length
    run.duration = duration_of(mill, run.product, run.loom, length)


@routine
def _join(mill: Mill, earlier: int, later: int) -> None:
    edit_run(mill, earlier).after = later
    mark_stale(mill, later)
    mill.runs[later].before = earlier


@routine
def unlink(mill: Mill, number: int) -> None:
    """Take a run off its loom."""
    run = edit_run(mill, number)
    release_crew(mill, run)
    _join(mill, run.before, run.after)
    run.loom = NONE


@routine
def link(mill: Mill, number: int, anchor: int) -> None:
    """Put a run directly after another, or after a loom's head."""
    run = edit_run(mill, number)
    run.loom = mill.runs[anchor].loom
    _join(mill, number, mill.runs[anchor].after)
    _join(mill, anchor, number)
    resize(mill, number, run.length)


@inlined
def splice(mill: Mill, first: int, last: int, anchor: int) -> None:
    """Move a block along its own loom, to directly after `anchor`."""
    before = mill.runs[first].before
    after = mill.runs[last].after
    follower = mill.runs[anchor].after
    _join(mill, before, after)
    _join(mill, anchor, first)
    _join(mill, last, follower)


@routine
def add_run(mill: Mill, job: int, length: int, anchor: int) -> int:
    """A new run after `anchor`, or NONE when the arrays are full."""
    totals = mill.totals[0]
    number = totals.first_free_run
    if number != NONE:
        totals.first_free_run = mill.runs[number].sibling
    elif totals.runs_used < len(mill.runs):
        number = totals.runs_used
        totals.runs_used += 1
    else:
        return NONE
    run, delivery = edit_run(mill, number), edit_delivery(mill, job)
    run.job, run.product, run.length = job, mill.jobs[job].product, length
    run.sibling = delivery.first_run
    delivery.first_run = number
    delivery.run_count += 1
    link(mill, number, anchor)
    return number


@routine
def remove_run(mill: Mill, number: int) -> None:
    """Delete a run. The caller gives its metres to another."""
    run, totals = edit_run(mill, number), mill.totals[0]
    if run.loom != NONE:
        unlink(mill, number)
    delivery = edit_delivery(mill, run.job)
    if delivery.first_run == number:
        delivery.first_run = run.sibling
    else:
        elder = delivery.first_run
        while mill.runs[elder].sibling != number:
            elder = mill.runs[elder].sibling
        edit_run(mill, elder).sibling = run.sibling
    delivery.run_count -= 1
    totals.style_changes -= run.is_style_change
    totals.moves -= run.is_moved
    run.length, run.is_style_change, run.is_moved, run.is_stale = 0, False, False, False
    run.sibling = totals.first_free_run
    totals.first_free_run = number


@routine
def commit(mill: Mill) -> None:
    counts = mill.counts[0]
    for index in range(counts.saved_runs):
        mill.runs[mill.saved_runs[index].number].is_saved = False
    for index in range(counts.saved_deliveries):
        delivery = mill.deliveries[mill.saved_deliveries[index].job]
        delivery.is_saved = delivery.is_uneven = delivery.is_levelled = False
    counts.saved_runs = counts.saved_deliveries = counts.stale_looms = 0
    mill.totals[1] = mill.totals[0]


@inlined
def roll_back(mill: Mill) -> None:
    counts = mill.counts[0]
    for index in range(counts.saved_runs):
        saved = mill.saved_runs[index]
        run = mill.runs[saved.number]
        if (run.crew_until | saved.crew_until) and (
            run.crew_until != saved.crew_until or run.setup_start != saved.setup_start
        ):
            release_crew(mill, run)
            if saved.crew_until:
                book(mill.bookings, mill.counts, saved.setup_start, saved.crew_until)
        mill.runs[saved.number] = saved
    for index in range(counts.saved_deliveries):
        mill.deliveries[mill.saved_deliveries[index].job] = mill.saved_deliveries[index]
    counts.saved_runs = counts.saved_deliveries = counts.stale_looms = 0
    mill.totals[0] = mill.totals[1]
