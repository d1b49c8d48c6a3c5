"""How early each job could end if it had the looms to itself."""

from planning.arrays import Indices, Numbers
from planning.clock import worked
from planning.jit import Record, inlined, kernel
from planning.weaving.search.mill import Mill


@inlined
def _could_end(mill: Mill, job: Record, least_change: int, moment: int) -> bool:
    """Errs towards yes: it leaves out crews, beams and the shortest run."""
    least_setup = min(least_change, mill.rules[0].tie_in)
    total = most = 0.0
    for index in range(job.fitting_count):
        number = mill.fitting[job.fitting_from + index]
        loom, head = mill.looms[number], mill.runs[number]
        start = head.work_start + (least_setup if head.product == job.product else least_change)
        start = max(start, worked(mill.stretches, loom, job.release) + least_setup)
        seconds = worked(mill.stretches, loom, moment) - start
        length = seconds / (mill.pace[job.product, loom.group].picks * loom.seconds_per_pick)
        total += max(0.0, length)
        most = max(most, length)
    return min(total, most * job.max_runs) >= job.length * (1 - 1e-9)


@kernel
def find_earliest(mill: Mill, least_changes: Numbers, horizon: int, earliest: Indices) -> None:
    """A job that could be on time gets 0: how much sooner it could end makes no difference."""
    for number in range(len(mill.jobs)):
        job = mill.jobs[number]
        low, high = max(0, min(job.due, job.cutoff, horizon)), horizon
        if _could_end(mill, job, least_changes[number], low):
            high = 0
        while high - low > 1:
            middle = (low + high) >> 1
            if _could_end(mill, job, least_changes[number], middle):
                high = middle
            else:
                low = middle
        earliest[number] = high
