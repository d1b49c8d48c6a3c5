"""How hot the search runs at each stage of a cooling."""

import math
from dataclasses import dataclass

import numpy as np

from planning.arrays import Floats
from planning.weaving.search.anneal import COST

# The first temperature is the lesser of these shares.
OF_A_USUAL_MOVE, OF_A_RUNS_COST = 0.3, 0.8
TEMPERATURE_RANGE = 200
FIRST_LENIENCY, LAST_LENIENCY, LENIENT_UNTIL = 10.0, 0.03, 0.85
UNHURRIED_STEPS_PER_JOB = 20_000
SURCHARGE_FOR_HASTE, SURCHARGE_FOR_CREWS = 3.5, 3.0


@dataclass(frozen=True)
class Heat:
    goal: int = COST  # the goal being annealed; those before it may not get worse
    temperature: float = 0.0
    leniency: float = 0.0  # towards cutoffs: see `timing._relief`
    surcharge: float = 0.0  # on each style change


def first_temperature(worsenings: Floats, per_run: float) -> float:
    """From what moves cost once the easy gains are taken, and the goal's measure for each run."""
    uphill = worsenings[(worsenings > 1e-7) & np.isfinite(worsenings)]
    usual_move = float(np.median(uphill)) if len(uphill) else math.inf
    return max(1e-6, min(OF_A_USUAL_MOVE * usual_move, OF_A_RUNS_COST * per_run))


@dataclass(frozen=True)
class Cooling:
    goal: int
    hottest: float
    has_crews: bool
    first_stage: float = 0.0  # above 0 it polishes a plan, and does not melt it

    def stage(self, progress: float) -> float:
        return self.first_stage + (1 - self.first_stage) * progress

    def heat(self, progress: float, steps_per_job: float) -> Heat:
        """Chance favours plans with many style changes, since there are more of them. A hurried
        cooling has no time to undo that, and no one move sees what a change costs the others who
        wait for its crew. Both are met by a surcharge on changes that fades with the temperature.
        """
        stage = self.stage(progress)
        haste = max(0.0, math.log10(UNHURRIED_STEPS_PER_JOB / max(steps_per_job, 100)))
        temperature = self.hottest / (TEMPERATURE_RANGE / (1 + haste) ** 2) ** stage
        is_lenient = self.goal == COST and stage < LENIENT_UNTIL and not self.first_stage
        leniency = FIRST_LENIENCY * (LAST_LENIENCY / FIRST_LENIENCY) ** stage if is_lenient else 0.0
        surcharge = SURCHARGE_FOR_HASTE * haste * (1 + haste) + SURCHARGE_FOR_CREWS * self.has_crews
        return Heat(self.goal, temperature, leniency, surcharge * temperature)
