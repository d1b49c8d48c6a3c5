"""One annealing chain: a mill, and the best plan that it has passed through."""

from dataclasses import astuple

import numpy as np

from planning.arrays import Floats
from planning.jit import Records, records
from planning.weaving.search import anneal as steps
from planning.weaving.search.anneal import GOALS, HEAT, anneal
from planning.weaving.search.build import load
from planning.weaving.search.cooling import Heat
from planning.weaving.search.pack import Packing, in_use, sequence_of
from planning.weaving.search.screen import adapt


class Chain:
    def __init__(self, packing: Packing, seed: int, stream: int) -> None:
        self._mill = packing.new_mill(seed, stream)
        self.has_crews = bool(self._mill.rules["crews"][0])
        self.changes_matter = bool(self._mill.rules["changes_matter"][0])
        self._odds = _move_odds(self._mill.jobs, self.has_crews)
        self._best_runs = self._mill.runs.copy()
        self._best_measures = np.full(len(GOALS), np.inf)
        self._heat = records(1, **HEAT)

    @property
    def best(self) -> tuple[float, ...]:
        """The best plan's measure on each goal."""
        return tuple(self._best_measures.round(6).tolist())

    @property
    def energy(self) -> float:
        """The present plan's cost as the search sees it."""
        totals = self._mill.totals[0]
        changes = totals["style_changes"] * self._mill.rules["style_change_cost"][0]
        moves = totals["moves"] * self._mill.rules["move_cost"][0]
        return float(totals["lateness_cost"] + changes + moves - totals["relief"])

    @property
    def run_count(self) -> int:
        return int(self._mill.deliveries["run_count"].sum())

    def sequence(self) -> Records:
        return sequence_of(self._mill.runs)

    def best_sequence(self) -> Records:
        return sequence_of(self._best_runs)

    def best_runs(self) -> Records:
        return in_use(self._best_runs)

    def restart(self, sequence: Records) -> None:
        load(self._mill, sequence)
        self.advance(0, Heat())  # no steps, but it notes the plan if it is the best

    def advance(self, count: int, heat: Heat) -> Floats:
        """Take steps; returns what each would have cost, infinite where it could not be made."""
        self._heat[0] = astuple(heat)
        worsenings = np.empty(count)
        adapt(self._mill.screen)
        anneal(self._mill, self._heat, self._odds, worsenings, self._best_runs, self._best_measures)
        return worsenings


def _move_odds(jobs: Records, has_crews: bool) -> Floats:
    splittable = float(np.mean(jobs["max_runs"] > 1)) ** 0.5
    weights = {
        steps.RELOCATE: 22,
        steps.SWAP: 22,
        steps.SPLIT: 15 * splittable,
        steps.MERGE: 10 * splittable,
        steps.SHIFT_METRES: 18 * splittable,
        steps.PUSH_JOB: 3 * splittable,
        steps.SWAP_JOBS: 2 * splittable,
        steps.REBOOK_CREWS: 15 * has_crews,
    }
    totals = np.cumsum([weights[move] for move in sorted(weights)], dtype=np.float64)
    odds: Floats = totals / totals[-1]
    return odds
