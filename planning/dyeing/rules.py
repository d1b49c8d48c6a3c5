"""Plans by rule of thumb, to stand beside the optimised one."""

import math
from collections.abc import Iterable, Sequence

from planning.dyeing.problem import Load, Lot, Plan, Problem
from planning.dyeing.routes import Job, Route, Visit
from planning.worktime import NEVER


class Timetable:
    """Puts steps on machines one after another, each as early as it can go."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._free = [max(0, machine.free_from) for machine in problem.machines]
        self._last: list[Lot | None] = [None] * len(problem.machines)
        self._ready: dict[str, int] = {}
        self._loads: list[Load] = []

    @property
    def plan(self) -> Plan | None:
        """None if a step found no working time left."""
        return None if any(load.start >= NEVER for load in self._loads) else tuple(self._loads)

    def first_free(self, lot: Lot, visit: Visit) -> int:
        """The machine that is free first, of those that still have a stretch long enough."""
        in_turn = sorted(visit.machines, key=self._free.__getitem__)
        return next((n for n in in_turn if self._start(lot, visit, n) < NEVER), in_turn[0])

    def place(self, lot: Lot, route: Route, visit: Visit, number: int) -> None:
        start = self._start(lot, visit, number)
        self._free[number] = self._ready[lot.code] = end = start + visit.duration
        self._last[number] = lot
        machine = self._problem.machines[number].code
        self._loads.append(Load(lot.code, route.recipe, visit.step, machine, start, end))

    def _start(self, lot: Lot, visit: Visit, number: int) -> int:
        machine, last = self._problem.machines[number], self._last[number]
        depth = machine.last_depth if last is None else last.depth
        cleaning = 0 if last is lot else self._problem.cleaning_time(machine.kind, depth, lot.depth)
        clean = machine.calendar.after(self._free[number], cleaning)
        ready = self._ready.get(lot.code, lot.release)
        return machine.calendar.fit(max(clean, ready), visit.duration)


def in_order(problem: Problem, jobs: Iterable[Job]) -> Plan | None:
    """One order at every step, each lot by its quickest recipe and to the first free machine."""
    timetable = Timetable(problem)
    for job in jobs:
        for visit in job.routes[0].visits:
            timetable.place(job.lot, job.routes[0], visit, timetable.first_free(job.lot, visit))
    return timetable.plan


def by_johnson(jobs: Sequence[Job]) -> list[Job]:
    def rank(job: Job) -> tuple[int, int, int]:
        first, second, *_ = [*(visit.duration for visit in job.routes[0].visits), 0]
        return (0, first, -second) if first < second else (1, -second, first)

    return sorted(jobs, key=rank)


def by_due_date(jobs: Sequence[Job]) -> list[Job]:
    def rank(job: Job) -> tuple[float, int]:
        return math.inf if job.lot.due is None else job.lot.due, job.lot.release

    return sorted(jobs, key=rank)
