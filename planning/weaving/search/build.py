"""Fills a mill with a plan: from a sequence of runs, or by the due-date rule."""

from planning.arrays import NONE, Indices
from planning.byref import by_reference
from planning.clock import finish
from planning.jit import Records, inlined, kernel, routine
from planning.weaving.search.edits import add_run, commit, duration_of, remove_run, resize
from planning.weaving.search.levelling import level
from planning.weaving.search.mill import Mill
from planning.weaving.search.timing import free_work, lateness_cost, reprice, retime, setup_time
from planning.worktime import NEVER


@routine
def _clear(mill: Mill) -> None:
    for run in mill.runs:
        run.job = NONE
        run.length = run.duration = run.end = run.crew_until = 0
        run.is_style_change = run.is_moved = False
    for loom in range(len(mill.looms)):
        head = mill.runs[loom]
        head.loom = head.before = head.after = loom
    totals = mill.totals[0]
    totals.lateness_cost = totals.relief = totals.finish_powers = 0.0
    totals.late_seconds = totals.style_changes = totals.moves = totals.overruns = 0
    totals.first_free_run, totals.runs_used = NONE, len(mill.looms)
    for delivery in mill.deliveries:
        delivery.first_run, delivery.run_count, delivery.end = NONE, 0, 0
        delivery.relief = 0.0
        job = mill.jobs[delivery.job]
        totals.lateness_cost += lateness_cost(job, 0)
        totals.late_seconds += max(0, -job.due)
    mill.counts[0].bookings = 0


@inlined
def _append(mill: Mill, job: int, loom: int, length: int) -> None:
    add_run(mill, job, length, mill.runs[loom].before)
    retime(mill)


@kernel
def load(mill: Mill, sequence: Records) -> None:
    mill = by_reference(mill)
    _clear(mill)
    for entry in sequence:
        _append(mill, entry.job, entry.loom, entry.length)
    reprice(mill, 0.0)
    commit(mill)


@inlined
def _soonest_looms(mill: Mill, job: int, count: int, ends: Indices) -> None:
    """Sort into `ends` the looms that would finish an equal share soonest, as (end, loom)."""
    details = mill.jobs[job]
    found = 0
    for index in range(details.fitting_count):
        loom = mill.fitting[details.fitting_from + index]
        last = mill.runs[mill.runs[loom].before]
        work = free_work(mill, last, job) + setup_time(mill, last.product, details.product)
        work += duration_of(mill, details.product, loom, details.length // count)
        end = finish(mill.stretches, mill.looms[loom], work)
        place = found
        while place > 0 and ends[place - 1, 0] > end:
            ends[place, 0], ends[place, 1] = ends[place - 1, 0], ends[place - 1, 1]
            place -= 1
        ends[place, 0], ends[place, 1] = end, loom
        found = min(found + 1, count)


@inlined
def _drop_stragglers(mill: Mill, job: int) -> None:
    """A loom that cannot start before the others would have finished only delays the job."""
    delivery = mill.deliveries[job]
    while delivery.run_count > 1:
        latest = number = delivery.first_run
        while number != NONE:
            if mill.runs[number].end > mill.runs[latest].end:
                latest = number
            number = mill.runs[number].sibling
        run = mill.runs[latest]
        other = delivery.first_run if delivery.first_run != latest else run.sibling
        if run.setup_start < mill.runs[other].end and run.end < NEVER:
            return
        resize(mill, other, mill.runs[other].length + run.length)
        remove_run(mill, latest)
        retime(mill)
        level(mill, job)


@kernel
def load_by_due_date(mill: Mill, run_hours: float, ends: Indices) -> None:
    """Jobs are numbered in due-date order. `ends` is scratch space, a row more than the looms."""
    mill = by_reference(mill)
    _clear(mill)
    for job in range(len(mill.jobs)):
        details = mill.jobs[job]
        count = min(max(1, round(details.hours / run_hours)), details.max_runs)
        _soonest_looms(mill, job, count, ends)
        for index in range(count):
            length = details.length // count + (details.length % count if index == 0 else 0)
            _append(mill, job, ends[index, 1], length)
        if count > 1:
            level(mill, job)
            _drop_stragglers(mill, job)
        reprice(mill, 0.0)
        commit(mill)
