"""Three rules, each of which is exact for its own aim."""

import heapq
from collections.abc import Sequence

from planning.sequencing.problem import Job, Plan


def by_due_date(jobs: Sequence[Job]) -> Plan:
    """Jackson's rule: the worst lateness is the least. Of jobs due together, the shorter first."""
    keys = [(job.due, job.work) for job in jobs]
    return tuple(sorted(range(len(jobs)), key=keys.__getitem__))


def smith(jobs: Sequence[Job], due_date_order: Plan, allowance: int) -> Plan:
    """The least mean flow time with no job later than `allowance`, which must be possible.

    From the back, each place goes to the longest job that is in time there.
    """
    waiting, end = list(due_date_order), sum(job.work for job in jobs)
    in_time: list[tuple[int, int, int]] = []
    backwards = []
    while waiting or in_time:
        while waiting and jobs[waiting[-1]].due + allowance >= end:
            place = waiting.pop()
            heapq.heappush(in_time, (-jobs[place].work, -len(waiting), place))
        *_, place = heapq.heappop(in_time)
        backwards.append(place)
        end -= jobs[place].work
    return tuple(reversed(backwards))


def moore_hodgson(jobs: Sequence[Job], due_date_order: Plan) -> Plan:
    """The fewest late jobs: when one would be late, the longest so far is put off to the end."""
    kept: list[tuple[int, int, int]] = []
    put_off, end = set(), 0
    for turn, place in enumerate(due_date_order):
        heapq.heappush(kept, (-jobs[place].work, -turn, place))
        end += jobs[place].work
        if end > jobs[place].due:
            *_, longest = heapq.heappop(kept)
            put_off.add(longest)
            end -= jobs[longest].work
    return tuple(sorted(due_date_order, key=put_off.__contains__))
