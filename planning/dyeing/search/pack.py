"""Turns a problem into the arrays of a `House`, and a played house back into a plan."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np
import numpy.typing as npt

from planning.arrays import NONE
from planning.clock import CALENDAR, pack_calendars
from planning.dice import new_dice
from planning.dyeing.problem import Goal, Load, Plan, Problem
from planning.dyeing.routes import Job
from planning.dyeing.search.house import (
    ENTRY,
    LOT,
    OCCUPANT,
    TALLY,
    VISIT,
    WAITING,
    House,
)
from planning.jit import Records, records
from planning.worktime import DAY, NEVER


class Packing:
    def __init__(self, problem: Problem, jobs: Sequence[Job], horizon: int) -> None:
        self.problem, self.jobs = problem, jobs
        kinds, self._is_flow_line = _kinds_in_flow_order(problem, jobs)
        self.kinds = kinds
        shades = {job.lot.depth for job in jobs} | {m.last_depth for m in problem.machines}
        self._depths = {depth: n for n, depth in enumerate([None, *sorted(filter(None, shades))])}
        self._machines = records(len(problem.machines), **CALENDAR)
        calendars = [machine.calendar for machine in problem.machines]
        self._stretches = pack_calendars(self._machines, calendars, horizon)
        self._cleaning = np.zeros((len(kinds), len(self._depths), len(self._depths)), np.int32)
        for (kind, before, after), seconds in problem.cleaning.items():
            if kind in kinds and before in self._depths and after in self._depths:
                cell = kinds.index(kind), self._depths[before], self._depths[after]
                self._cleaning[cell] = seconds
        self.lots = self._pack_lots()
        self._pack_routes()

    @property
    def is_makespan(self) -> bool:
        return self.problem.goal == Goal.MAKESPAN

    def new_house(self, seed: int = 0, stream: int = 0) -> House:
        occupants = records((3, len(self._machines)), **OCCUPANT)
        occupants[:] = [
            (min(max(0, machine.free_from), NEVER), self._depths[machine.last_depth], NONE)
            for machine in self.problem.machines
        ]
        sizes = np.bincount(self.visits["kind"], minlength=len(self.kinds))
        queues = records((3, len(sizes)), head="i8", tail="i8")
        queues["head"] = queues["tail"] = np.cumsum(sizes) - sizes
        return House(
            self._machines,
            self._stretches,
            self._cleaning,
            self.lots,
            self._routes,
            self.visits,
            self._eligible,
            self._is_flow_line,
            occupants,
            queues,
            records((3, len(self.visits)), **WAITING),
            records(3, **TALLY),
            records(len(self.visits), machine="i8", start="i8", turn="i8"),
            new_dice(seed, stream),
        )

    def entries(self, order: npt.ArrayLike) -> Records:
        entries = records(len(self.jobs), **ENTRY)
        entries["lot"], entries["detour"] = order, NONE
        return entries

    def plan(self, entries: Records, house: House) -> Plan | None:
        """From a house that has just dyed these entries. None if a step found no working time."""
        loads = []
        for number, choice in entries[["lot", "route"]].tolist():
            job = self.jobs[number]
            route = job.routes[choice]
            first = self._routes[self.lots["routes_from"][number] + choice]
            for visit, (machine, start, turn) in zip(
                route.visits, house.placed[first:][: len(route.visits)].tolist(), strict=True
            ):
                code, end = self.problem.machines[machine].code, start + visit.duration
                loads.append((turn, Load(job.lot.code, route.recipe, visit.step, code, start, end)))
        if any(load.start >= NEVER for _turn, load in loads):
            return None
        return tuple(load for _turn, load in sorted(loads, key=lambda pair: pair[0]))

    def _pack_lots(self) -> Records:
        lots = records(len(self.jobs), **LOT)
        lots["release"] = [max(0, job.lot.release) for job in self.jobs]
        lots["due"] = [4 * NEVER if job.lot.due is None else job.lot.due for job in self.jobs]
        lots["depth"] = [self._depths[job.lot.depth] for job in self.jobs]
        lots["routes_count"] = [len(job.routes) for job in self.jobs]
        lots["routes_from"] = np.cumsum(lots["routes_count"]) - lots["routes_count"]
        # A lot with no price is still better on time, if that costs the others next to nothing.
        rates = np.array([job.lot.late_cost_per_day / DAY for job in self.jobs])
        trifle = rates[rates > 0].min() / 1000 if rates.any() else 1 / DAY
        lots["rate"] = np.where(rates > 0, rates, trifle)
        return lots

    def _pack_routes(self) -> None:
        routes: list[int] = []
        visits: list[tuple[int, ...]] = []
        eligible: list[int] = []
        slices: dict[tuple[int, ...], int] = {}
        machines, is_cleaned = self.problem.machines, self._cleaning.sum(axis=1) > 0
        pausing = {machine.kind for machine in machines if not machine.calendar.is_unbroken}
        for number, job in enumerate(self.jobs):
            for route in job.routes:
                routes.append(len(visits))
                for place, visit in enumerate(route.visits, start=1):
                    if visit.machines not in slices:
                        slices[visit.machines] = len(eligible)
                        # On a tie the smallest goes first, and the large stay free for large lots.
                        eligible += sorted(visit.machines, key=lambda n: machines[n].max_kg)
                    where = (slices[visit.machines], len(visit.machines))
                    kind, depth = self.kinds.index(visit.kind), self._depths[job.lot.depth]
                    flags = (
                        place == len(route.visits),
                        is_cleaned[kind, depth],
                        visit.kind in pausing,
                    )
                    visits.append((number, kind, depth, visit.duration, *where, *flags))
        self._routes, self._eligible = np.array(routes, np.int32), np.array(eligible, np.int32)
        self.visits = records(len(visits), **VISIT)
        self.visits[:] = visits


def _kinds_in_flow_order(problem: Problem, jobs: Sequence[Job]) -> tuple[list[str], bool]:
    """And whether the house is a flow line."""
    kinds = sorted({machine.kind for machine in problem.machines})
    paths = {tuple(visit.kind for visit in route.visits) for job in jobs for route in job.routes}
    links = sorted({link for path in paths for link in pairwise(path)})
    feeders = {kind: [before for before, after in links if after == kind] for kind in kinds}
    try:
        in_order = list(TopologicalSorter(feeders).static_order())
    except CycleError:
        return kinds, False
    return in_order, not any(feeders[path[0]] for path in paths)
