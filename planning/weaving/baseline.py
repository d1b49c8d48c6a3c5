"""The due-date plan: what a scheduler would do by hand, and where the search starts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planning.jit import Records
from planning.result import NoPlanError, message
from planning.weaving.demand import Job
from planning.weaving.problem import Problem
from planning.weaving.search.build import load_by_due_date
from planning.weaving.search.pack import Packing, sequence_of
from planning.worktime import DAY, HORIZON, HORIZON_YEARS, NEVER

RUN_HOURS = (12, 24, 48, 96, 168)
TRIES = 3


@dataclass(frozen=True)
class Baseline:
    packing: Packing  # its calendars reach well past the end of this plan
    runs: Records
    run_hours: int

    @property
    def sequence(self) -> Records:
        return sequence_of(self.runs)


def due_date_plan(problem: Problem, jobs: Sequence[Job]) -> Baseline:
    """Where a loom's days are numbered, orders that it would leave unfinished go first instead."""
    for _ in range(TRIES):
        baseline = _within_a_horizon(problem, jobs)
        runs = baseline.runs
        is_endless = (runs["end"] >= NEVER) & (runs["length"] > 0)
        left = [jobs[number] for number in np.unique(runs["job"][is_endless])]
        if not left:
            return baseline
        jobs = list(dict.fromkeys([*left, *jobs]))
    raise NoPlanError(
        message(
            "No way was found to weave all orders within %(years)d years: %(count)d would be "
            "left, beginning with %(orders)s. Check quantities, loom speeds, shifts and downtime.",
            years=HORIZON_YEARS,
            count=len(left),
            orders=", ".join(job.order.code for job in left[:5]),
        )
    )


def _within_a_horizon(problem: Problem, jobs: Sequence[Job]) -> Baseline:
    horizon = HORIZON if all(loom.calendar.is_unbroken for loom in problem.looms) else 128 * DAY
    while True:
        baseline = _best_run_length(Packing(problem, jobs, horizon))
        if 2 * int(baseline.runs["end"].max()) <= horizon or horizon == HORIZON:
            return baseline
        horizon = min(4 * horizon, HORIZON)


def _best_run_length(packing: Packing) -> Baseline:
    mill = packing.new_mill()
    scratch = np.zeros((len(mill.looms) + 1, 2), np.int64)
    ranked = []
    for run_hours in RUN_HOURS:
        load_by_due_date(mill, float(run_hours), scratch)
        totals = mill.totals[0]
        changes = totals["style_changes"]
        cost = totals["lateness_cost"] + changes * packing.problem.rules.style_change_cost
        finish = mill.runs["end"].max()
        rank = (totals["overruns"], round(cost, 6), totals["late_seconds"], changes, finish)
        ranked.append((rank, Baseline(packing, mill.runs[: totals["runs_used"]].copy(), run_hours)))
    return min(ranked, key=lambda entry: entry[0])[1]
