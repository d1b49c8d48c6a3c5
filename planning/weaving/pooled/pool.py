"""A pool of looms as one machine, and what a sequence of orders costs on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from planning.arrays import Floats
from planning.weaving.demand import Job
from planning.weaving.problem import Loom, Problem
from planning.worktime import HORIZON, Calendar


@dataclass(frozen=True)
class Pool:
    """By `moments[i]` the pool has woven `picks[i]`, counted on every panel; straight between."""

    moments: Floats
    picks: Floats

    def picks_by(self, moment: float) -> float:
        return float(np.interp(moment, self.moments, self.picks))

    def moment_of(self, picks: float) -> float:
        """When so many picks are first done; infinite if never."""
        after = max(1, int(np.searchsorted(self.picks, picks)))
        if after == len(self.picks):
            return math.inf
        span = slice(after - 1, after + 1)
        return float(np.interp(picks, self.picks[span], self.moments[span]))


@dataclass(frozen=True)
class Slot:
    job: Job
    start: float
    end: float
    arrives: float

    @property
    def cost(self) -> float:
        return self.job.order.cost(self.arrives)


class Pools:
    """Builds pools from one problem's looms."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._curve = cache(_work_curve)

    def of(self, looms: Sequence[Loom], fabric_group: str) -> Pool:
        speeds: dict[tuple[Calendar, int], float] = {}
        for loom in looms:
            hours = (loom.calendar, max(0, loom.free_from))
            speed = loom.picks_per_min / 60 * self._problem.panels[loom.group, fabric_group]
            speeds[hours] = speeds.get(hours, 0.0) + speed
        # The pool's speed steps up and down as its looms start and stop.
        curves = [(self._curve(*hours), speed) for hours, speed in speeds.items()]
        edges = np.concatenate([[0, HORIZON], *(curve for curve, _speed in curves)])
        ups_and_downs = [np.tile([speed, -speed], len(curve) // 2) for curve, speed in curves]
        steps = np.concatenate([[0, 0], *ups_and_downs])
        moments, places = np.unique(edges, return_inverse=True)
        speed_between = np.cumsum(np.bincount(places, steps))[:-1]
        speed_between[speed_between < 1e-7] = 0
        return Pool(moments, np.concatenate([[0], np.cumsum(speed_between * np.diff(moments))]))


def _work_curve(calendar: Calendar, free_from: int) -> Floats:
    """Start, end, start, end… of a loom's working stretches."""
    stretches = np.array(calendar.stretches(HORIZON), np.float64).reshape(-1, 2)
    return stretches[stretches[:, 1] > free_from].clip(free_from).ravel()


def picks_of(problem: Problem, job: Job) -> float:
    return job.metres * problem.fabrics[job.order.product].picks_per_metre


def schedule(problem: Problem, pool: Pool, sequence: Sequence[Job]) -> list[Slot]:
    slots = []
    done = 0.0
    for job in sequence:
        order = job.order
        if order.release > 0:
            done = max(done, pool.picks_by(order.release))
        start = max(pool.moment_of(done + 1e-3), order.release)
        done += picks_of(problem, job)
        end = pool.moment_of(done)
        slots.append(Slot(job, start, end, end + problem.lead(order)))
    return slots


def cost_of(slots: Sequence[Slot]) -> float:
    return math.inf if slots and math.isinf(slots[-1].end) else sum(slot.cost for slot in slots)
