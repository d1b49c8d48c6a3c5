"""Times the looms that a move touched, and prices the orders that moved."""

from planning.arrays import NONE
from planning.clock import finish, resume, worked
from planning.jit import Record, inlined, routine
from planning.weaving.search.crews import book, first_free
from planning.weaving.search.edits import edit_delivery, edit_run, release_crew
from planning.weaving.search.mill import Mill
from planning.worktime import DAY, NEVER


@inlined
def setup_time(mill: Mill, held: int, product: int) -> int:
    rules = mill.rules[0]
    if held == product:
        return rules.tie_in
    if 0 <= held < rules.listed_products and product < rules.listed_products:
        return mill.changeovers[held, product]
    return rules.style_change


@inlined
def free_work(mill: Mill, anchor: Record, job: int) -> int:
    """The working second from which a loom could set up for a job after `anchor`."""
    work = anchor.work_start + anchor.duration
    if mill.jobs[job].release > 0:
        work = max(work, worked(mill.stretches, mill.looms[anchor.loom], mill.jobs[job].release))
    return work


@routine
def _count_move(mill: Mill, run: Record, before: Record) -> None:
    job = mill.jobs[run.job]
    is_moved = job.former_count > 0
    for entry in range(job.former_from, job.former_from + job.former_count):
        former = mill.former[entry]
        if former.loom == run.loom and former.job_before == before.job:
            is_moved = is_moved and former.length != run.length
    mill.totals[0].moves += int(is_moved) - int(run.is_moved)
    run.is_moved = is_moved


@inlined
def _time_run(mill: Mill, run: Record, before: Record) -> None:
    loom = mill.looms[run.loom]
    is_style_change = before.product != run.product
    mill.totals[0].style_changes += int(is_style_change) - int(run.is_style_change)
    run.is_style_change = is_style_change
    if mill.rules[0].move_cost > 0:
        _count_move(mill, run, before)

    setup = setup_time(mill, before.product, run.product)
    work = free_work(mill, before, run.job)
    needs_crew = mill.rules[0].crews > 0 and is_style_change and setup > 0
    if needs_crew:
        work = first_free(mill, loom, work, setup)
    run.setup_start = resume(mill.stretches, loom, work)
    if needs_crew:
        run.crew_until = finish(mill.stretches, loom, work + setup)
        book(mill.bookings, mill.counts, run.setup_start, run.crew_until)

    work_start = min(work + setup, NEVER)
    delivery = edit_delivery(mill, run.job)
    if work_start != run.work_start and delivery.run_count > 1:
        delivery.is_uneven = True
    run.work_start = work_start
    run.end = finish(mill.stretches, loom, work_start + run.duration)


@inlined
def _release_crews(mill: Mill, loom: int) -> None:
    """Give back the bookings from the loom's first stale run on, so that none blocks another."""
    is_stale = False
    number = mill.runs[loom].after
    while number != loom:
        is_stale = is_stale or mill.runs[number].is_stale
        if is_stale and mill.runs[number].crew_until:
            run = edit_run(mill, number)
            release_crew(mill, run)
            run.is_stale = True
        number = mill.runs[number].after


@inlined
def _time_loom(mill: Mill, loom: int) -> None:
    head = before = mill.runs[loom]
    has_moved = False
    last_end = 0
    while before.after != loom:
        run = mill.runs[before.after]
        if run.is_stale or has_moved:
            edit_run(mill, run.number)
            work_start = run.work_start
            _time_run(mill, run, before)
            has_moved = run.is_stale or run.work_start != work_start
            run.is_stale = False
        last_end = run.end
        before = run
    # A head's `end` is its loom's.
    mill.totals[0].finish_powers += (last_end / DAY) ** 4 - (head.end / DAY) ** 4
    head.end = last_end
    head.is_stale = False


@routine
def retime(mill: Mill) -> None:
    """Start every run on the stale looms as early as it can."""
    counts = mill.counts[0]
    if mill.rules[0].crews > 0:
        for index in range(counts.stale_looms):
            _release_crews(mill, mill.stale_looms[index])
    for index in range(counts.stale_looms):
        _time_loom(mill, mill.stale_looms[index])
    counts.stale_looms = 0


@inlined
def lateness_cost(job: Record, end: int) -> float:
    loss = job.cutoff_loss if end > job.cutoff else 0.0
    return max(0, end - job.due) * job.cost_per_second + loss


@inlined
def _relief(mill: Mill, delivery: Record, leniency: float) -> float:
    """The part of a cutoff loss that is forgiven for the metres woven in time.

    The true loss is all or nothing, so no single move gains by bringing an order nearer to its
    cutoff. With much leniency the loss is in proportion to the late metres, and the search fills
    the looms with the orders that save most an hour; as leniency fades, the true loss returns.
    """
    job = mill.jobs[delivery.job]
    if delivery.end <= job.cutoff or leniency == 0:
        return 0.0
    late = 0.0
    number = delivery.first_run
    while number != NONE:
        run = mill.runs[number]
        if run.end > job.cutoff:
            late += run.length * min(1.0, (run.end - job.cutoff) / run.duration)
        number = run.sibling
    share = late / job.length
    return job.cutoff_loss * leniency * (1 - share) / (share + leniency)


@routine
def reprice(mill: Mill, leniency: float) -> None:
    """Bring the totals up to date with the jobs that were touched."""
    totals = mill.totals[0]
    for index in range(mill.counts[0].saved_deliveries):
        delivery = mill.deliveries[mill.saved_deliveries[index].job]
        end = 0
        number = delivery.first_run
        while number != NONE:
            end = max(end, mill.runs[number].end)
            number = mill.runs[number].sibling
        job, old_end = mill.jobs[delivery.job], delivery.end
        totals.lateness_cost += lateness_cost(job, end) - lateness_cost(job, old_end)
        totals.late_seconds += max(0, end - job.due) - max(0, old_end - job.due)
        totals.overruns += int(end >= NEVER) - int(old_end >= NEVER)
        delivery.end = end
        totals.relief -= delivery.relief
        delivery.relief = _relief(mill, delivery, leniency)
        totals.relief += delivery.relief


@inlined
def total_cost(mill: Mill, totals: Record) -> float:
    rules = mill.rules[0]
    changes = totals.style_changes * rules.style_change_cost
    return totals.lateness_cost + changes + totals.moves * rules.move_cost
