"""Hodgson's rule, weighted by value."""

import math
from collections.abc import Sequence

import numpy as np

from planning.weaving.demand import Job, deadlines
from planning.weaving.pooled.pool import Pool, picks_of
from planning.weaving.problem import Problem


def hodgson(problem: Problem, pool: Pool, by_due_date: Sequence[Job]) -> list[Job]:
    """While an order misses its cutoff, set aside the slowest for its value up to that one."""
    orders = [job.order for job in by_due_date]
    picks = np.array([picks_of(problem, job) for job in by_due_date])
    ready = np.interp([order.release for order in orders], pool.moments, pool.picks)
    _dues, cutoffs = deadlines(problem, by_due_date)
    allowed = np.where(np.isinf(cutoffs), math.inf, np.interp(cutoffs, pool.moments, pool.picks))
    picks_per_value = picks / np.maximum([order.value for order in orders], 1e-12)

    kept, set_aside = np.arange(len(orders)), []
    while len(kept):
        total = np.cumsum(picks[kept])
        waited = np.maximum.accumulate(ready[kept] - (total - picks[kept]))
        misses = np.flatnonzero(total + waited > allowed[kept])
        if not len(misses):
            break
        worst = int(np.argmax(picks_per_value[kept[: misses[0] + 1]]))
        set_aside.append(kept[worst])
        kept = np.delete(kept, worst)
    return [by_due_date[index] for index in [*kept, *set_aside]]
