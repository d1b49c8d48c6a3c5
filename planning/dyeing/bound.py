"""What no dye plan can beat."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from planning.dyeing.problem import Goal, Problem
from planning.dyeing.routes import Job
from planning.worktime import HOUR


@dataclass(frozen=True)
class Floor:
    objective: float
    late_days: float


def find_floor(problem: Problem, jobs: Sequence[Job], finish: int) -> Floor:
    """`finish` is the end of some plan."""
    ends = [max(0, job.lot.release) + job.routes[0].duration for job in jobs]
    late = [job.lot.late_days(end) for job, end in zip(jobs, ends, strict=True)]
    if problem.goal == Goal.LATENESS:
        cost = sum(days * job.lot.late_cost_per_day for job, days in zip(jobs, late, strict=True))
        return Floor(cost, sum(late))
    least = max([*ends, *_by_kind(problem, jobs)])
    unit = time_unit(problem, jobs, finish)
    return Floor(math.ceil(least / unit - 1e-9) * unit / HOUR, sum(late))


def time_unit(problem: Problem, jobs: Sequence[Job], until: int) -> int:
    """Up to a moment, a plan that wastes no time has everything start on a multiple of this."""
    times = {visit.duration for job in jobs for route in job.routes for visit in route.visits}
    times |= {max(0, job.lot.release) for job in jobs} | set(problem.cleaning.values())
    times |= {max(0, machine.free_from) for machine in problem.machines}
    for calendar in {machine.calendar for machine in problem.machines}:
        times |= {edge for span in calendar.stretches(until + 1) for edge in span if edge <= until}
    return math.gcd(*times) or 1


def _by_kind(problem: Problem, jobs: Sequence[Job]) -> Iterator[float]:
    """Each machine of a kind waits for its first lot, works, and leaves its last lot to finish."""
    work: dict[str, int] = defaultdict(int)
    heads: dict[str, list[int]] = defaultdict(list)
    tails: dict[str, list[int]] = defaultdict(list)
    for job in jobs:
        for kind in {visit.kind for route in job.routes for visit in route.visits}:
            work[kind] += min(route.duration_on(kind) for route in job.routes)
        for route in job.routes:
            done = 0
            for visit in route.visits:
                heads[visit.kind].append(max(0, job.lot.release) + done)
                done += visit.duration
                tails[visit.kind].append(route.duration - done)
    for kind, total in work.items():
        free = sorted(
            max(0, machine.free_from) for machine in problem.machines if machine.kind == kind
        )
        idle = zip(free, sorted(heads[kind]), sorted(tails[kind]), strict=False)
        sums = accumulate(max(opens, head) + tail for opens, head, tail in idle)
        if total:
            yield min((total + wasted) / used for used, wasted in enumerate(sums, start=1))
