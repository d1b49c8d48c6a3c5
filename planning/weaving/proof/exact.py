"""Solves a small problem exactly, one goal after another."""

from collections.abc import Iterator
from dataclasses import dataclass

from planning.cpsat import attempt
from planning.jit import Records
from planning.limits import Watch
from planning.weaving.proof.model import LoomModel
from planning.weaving.search.anneal import COST, LATE_DAYS
from planning.weaving.search.build import load
from planning.weaving.search.pack import Packing, in_use
from planning.worktime import DAY

TIME_SHARE = 0.5
TIE_BREAK_SECONDS = 1.0
COST_GAP = 0.0005


@dataclass(frozen=True)
class Finding:
    sequence: Records
    bound: float  # on the cost
    proved_goals: int  # how many of them, from the first


def solve_exactly(packing: Packing, start: Records, watch: Watch) -> Iterator[Finding]:
    """Yields the best plan for each goal in turn, and stops at the first that it cannot prove."""
    mill = packing.new_mill()
    load(mill, start)
    horizon = min(packing.horizon, 2 * int(mill.runs["end"].max()) + DAY)
    looms = LoomModel(packing.problem, packing.jobs, horizon)
    deadline = watch.elapsed + TIME_SHARE * watch.limits.seconds
    bound = None
    for place, goal in enumerate(looms.goals):
        # With no prices, late days are what the scheduler cares for, and no mere tie-break.
        is_weighty = place == COST or (place == LATE_DAYS and bound is not None and bound <= 0)
        seconds = deadline - watch.elapsed if is_weighty else TIE_BREAK_SECONDS
        gap = COST_GAP * looms.cost_scale if place == COST else 0.0
        looms.suggest(in_use(mill.runs))
        looms.model.minimize(goal)
        result = attempt(looms.model, watch, seconds, gap)
        if not result.found:
            return
        if bound is None:
            bound = result.solver.best_objective_bound / looms.cost_scale
        sequence = looms.sequence(result.solver)
        yield Finding(sequence, bound, place + result.proved)
        if not result.proved:
            return
        looms.model.add(goal <= result.solver.value(goal))
        load(mill, sequence)
