"""Shares a job's metres among its runs so that they end together."""

from planning.arrays import NONE
from planning.clock import resume, worked
from planning.jit import Record, inlined, routine
from planning.weaving.search.edits import edit_delivery, resize
from planning.weaving.search.mill import Mill
from planning.weaving.search.timing import retime
from planning.worktime import NEVER


@inlined
def speed_of(mill: Mill, run: Record) -> float:
    """Millimetres a working second, with the beam tie-ins spread evenly."""
    loom = mill.looms[run.loom]
    pace = mill.pace[run.product, loom.group]
    return 1 / (pace.picks * loom.seconds_per_pick + pace.beams * mill.rules[0].tie_in)


@inlined
def _length_by(mill: Mill, run: Record, moment: int, extra_work: float) -> float:
    """What a run weaves until a moment, and in so many more working seconds."""
    work = worked(mill.stretches, mill.looms[run.loom], moment)
    return (work + extra_work - run.work_start) * speed_of(mill, run)


@inlined
def _extra_work(mill: Mill, job: int, moment: int) -> float:
    """The working seconds past a moment that each run needs for the job to be complete."""
    min_run = mill.rules[0].min_run
    extra, short_runs = float(NEVER), NONE
    while True:
        missing, speed, now_short = float(mill.jobs[job].length), 0.0, 0
        number = mill.deliveries[job].first_run
        while number != NONE:
            run = mill.runs[number]
            length, run_speed = _length_by(mill, run, moment, 0.0), speed_of(mill, run)
            if length + extra * run_speed < min_run:
                missing -= min_run
                now_short += 1
            else:
                missing -= length
                speed += run_speed
            number = run.sibling
        if now_short <= short_runs or speed == 0:
            return extra
        extra, short_runs = missing / speed, now_short


@routine
def level(mill: Mill, job: int) -> None:
    """The looms must be timed. Exact where they share a calendar, close where they do not."""
    delivery = edit_delivery(mill, job)
    first = mill.runs[delivery.first_run]
    moment = min(first.end, NEVER)
    extra = _extra_work(mill, job, moment)
    if len(mill.stretches) > mill.looms[first.loom].stretches_count + 1:
        loom = mill.looms[first.loom]
        work = max(0, worked(mill.stretches, loom, moment) + int(extra))
        moment = resume(mill.stretches, loom, work)
        extra = _extra_work(mill, job, moment)

    min_run, grain = mill.rules[0].min_run, mill.jobs[job].grain
    left, runs_left, rounding = mill.jobs[job].length, delivery.run_count, 0.0
    number = delivery.first_run
    while number != NONE:
        run = mill.runs[number]
        runs_left -= 1
        length = left
        if runs_left > 0:
            wanted = max(_length_by(mill, run, moment, extra), min_run) + rounding
            length = int(wanted / grain + 0.5) * grain
            length = min(max(length, min_run), left - runs_left * min_run)
            rounding = wanted - length
        if length != run.length:
            resize(mill, number, length)
        left -= length
        number = run.sibling
    delivery.is_levelled = True
    retime(mill)


@inlined
def level_uneven(mill: Mill, most: int) -> None:
    """Level up to `most` of the split jobs whose runs a move has shifted, earliest first."""
    for _ in range(most):
        earliest, earliest_end = NONE, NEVER
        for index in range(mill.counts[0].saved_deliveries):
            delivery = mill.deliveries[mill.saved_deliveries[index].job]
            if delivery.is_uneven and not delivery.is_levelled:
                end = mill.runs[delivery.first_run].end
                if end < earliest_end:
                    earliest, earliest_end = delivery.job, end
        if earliest == NONE:
            return
        level(mill, earliest)
