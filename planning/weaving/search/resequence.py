"""Hands the long lines of a plan to the line search, and puts its results back."""

import numpy as np

from planning.dice import Dice
from planning.jit import Records, records
from planning.weaving.search.line import ARC, STOP, search_line
from planning.weaving.search.pack import Packing
from planning.worktime import DAY

# Annealing settles shorter lines by itself; on longer ones a single kick takes too long.
SHORTEST_LINE, LONGEST_LINE = 12, 150
MOST_TOLERANCE, LEAST_TOLERANCE = 0.03, 0.003
KICKED_PAIRS_AT_A_TIME = 400_000


def long_lines(packing: Packing, looms_of_runs: Records) -> list[int]:
    """The looms whose runs are worth a line search."""
    if not packing.problem.changeovers:
        return []
    counts = np.bincount(looms_of_runs)
    found: list[int] = np.flatnonzero((counts >= SHORTEST_LINE) & (counts <= LONGEST_LINE)).tolist()
    return found


class LineSearch:
    """One loom's runs. It knows nothing of crews, and prices a pause as if it were not there,
    so its result is only a proposal."""

    def __init__(
        self, packing: Packing, runs: Records, loom: int, by_late_days: bool, dice: Dice
    ) -> None:
        self._packing, self._loom, self._dice = packing, loom, dice
        self._runs = runs[runs["loom"] == loom]
        self._kicks_done = 0
        self._lines = records((4, len(self._runs) + 2), **STOP)
        self._lines[:] = self._stops(runs[runs["loom"] != loom], by_late_days)
        self._arcs = self._pack_arcs(by_late_days)

    @property
    def size(self) -> int:
        return len(self._runs)

    def advance(self) -> int:
        """Search for a few hundredths of a second; returns the annealing steps that is worth."""
        kicks = 1 + KICKED_PAIRS_AT_A_TIME // self.size**2 if self.size > 1 else 0
        # The tolerance falls, and starts high again, in cycles.
        stage = self._kicks_done / self.size**2 % 1
        tolerance = MOST_TOLERANCE * (LEAST_TOLERANCE / MOST_TOLERANCE) ** stage
        usual_change = self._packing.usual_change
        search_line(self._lines, self._arcs, usual_change, kicks, tolerance, self._dice)
        self._kicks_done += kicks
        return kicks * self.size**2 // 10

    def applied_to(self, sequence: Records) -> Records:
        best = self._runs[self._lines[1]["run"][1:-1] - 1]
        changed = sequence.copy()
        for field in ("job", "length"):
            changed[field][sequence["loom"] == self._loom] = best[field]
        return changed

    def _stops(self, other_runs: Records, by_late_days: bool) -> Records:
        problem = self._packing.problem
        loom = problem.looms[self._loom]
        worked = loom.calendar.worked
        line = records(self.size + 2, **STOP)
        line["run"] = np.arange(len(line))
        line["end"][0] = worked(loom.free_from)
        line["duration"][1:-1] = self._runs["duration"]
        for stop, job in zip(line[1:-1], self._runs["job"], strict=True):
            order = self._packing.jobs[job].order
            lead = problem.lead(order)
            # Up to the end of its runs on other looms, this run's delay costs nothing more.
            elsewhere = int(other_runs["end"][other_runs["job"] == job].max(initial=0))
            stop["release"] = worked(order.release)
            stop["due"] = worked(max(order.due - lead, elsewhere))
            stop["cost_per_second"] = (1 if by_late_days else order.late_cost_per_day) / DAY
            if order.cutoff is not None and order.cutoff - lead >= elsewhere and not by_late_days:
                stop["cutoff"], stop["cutoff_loss"] = worked(order.cutoff - lead), order.cutoff_loss
        return line

    def _pack_arcs(self, by_late_days: bool) -> Records:
        problem = self._packing.problem
        products = [self._packing.jobs[job].order.product for job in self._runs["job"]]
        change_cost = 0.0 if by_late_days else problem.rules.style_change_cost
        arcs = records((self.size + 2, self.size + 2), **ARC)
        arcs[:-1, 1:-1] = [
            [(problem.setup_time(held, new), change_cost * (held != new)) for new in products]
            for held in [problem.looms[self._loom].mounted, *products]
        ]
        return arcs
