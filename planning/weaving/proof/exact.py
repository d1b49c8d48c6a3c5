"""Solves a small problem exactly, one goal after another."""

from collections.abc import Iterator
from dataclasses import dataclass

from planning.cpsat import attempt
from planning.jit import Records
from planning.limits import Watch
from planning.weaving.proof.model import LoomModel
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


def solve_exactly(packing: Packing, start: Records, watch: Watch) -> Iterator[Finding]:
    """Yields the best plan for each goal in turn, and stops at the first that it cannot prove."""
    mill = packing.new_mill()
    load(mill, start)
    horizon = min(packing.horizon, 2 * int(mill.runs["end"].max()) + DAY)
    looms = LoomModel(packing.problem, packing.jobs, horizon)
    seconds, gap = TIME_SHARE * watch.limits.seconds, COST_GAP * looms.cost_scale
    bound = None
    for goal in looms.goals:
        looms.suggest(in_use(mill.runs))
        looms.model.minimize(goal)
        result = attempt(looms.model, watch, seconds, gap)
        if not result.found:
            return
        if bound is None:
            bound = result.solver.best_objective_bound / looms.cost_scale
        sequence = looms.sequence(result.solver)
        yield Finding(sequence, bound)
        if not result.proved:
            return
        looms.model.add(goal <= result.solver.value(goal))
        load(mill, sequence)
        seconds, gap = TIE_BREAK_SECONDS, 0.0
