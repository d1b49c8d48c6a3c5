"""Gives a mill's model to SCIP for proofs, and to GLOP for the best shares."""

import math
from collections.abc import Sequence
from copy import copy, deepcopy
from dataclasses import dataclass

import numpy as np

from planning.arrays import Flags, Floats
from planning.glop import Parameters, solve_linear
from planning.limits import Watch
from planning.linear import Outcome
from planning.scip import solve_whole
from planning.sieving.fitting import fitted
from planning.sieving.mill import Aim, Mill
from planning.sieving.model import Model, is_linear
from planning.sieving.problem import Mode, Plan

# Yields × days. Past these, the first relaxation does not end in useful time.
MOST_PROVABLE_TERMS, MOST_LINEAR_TERMS = 50_000, 150_000
MOST_CELLS_IF_SMALL = 400  # processes × days
DIVES = (
    *("adaptive", "conflict", "distribution", "farkas", "frac", "guided", "linesearch"),
    *("objpscost", "pscost", "rootsol", "veclen"),
)
HEURISTICS = ("alns", "clique", "crossover", "feaspump", "gins", "locks", "rens", "rins")
NO_DEAR_HEURISTICS = {
    f"heuristics/{name}/freq": -1 for name in (*HEURISTICS, *(f"{dive}diving" for dive in DIVES))
}
# In whole days the search outdoes those, and the model is reduced already.
PROOF_ONLY = NO_DEAR_HEURISTICS | {"presolving/maxrounds": 0}
SHORT_LOOK = NO_DEAR_HEURISTICS | {
    "limits/totalnodes": 100,
    "separating/maxroundsroot": 3,
    "separating/maxrounds": 0,
    "presolving/maxrestarts": 0,
    "branching/relpscost/maxreliable": 1,
}
Held = Sequence[tuple[Aim, float]]  # aims, and the most that each may come to


@dataclass(frozen=True)
class Finding:
    plan: Plan | None
    bound: float  # infinite if no plan keeps to what is held


def is_provable(mill: Mill, allowed: Flags, aim: Aim) -> bool:
    terms = np.count_nonzero(mill.yields, axis=1) @ allowed.sum(axis=1)
    most = MOST_LINEAR_TERMS if is_linear(mill, [aim]) else MOST_PROVABLE_TERMS
    return bool(terms + 2 * mill.needs.size <= most)


def is_small(mill: Mill) -> bool:
    """So small that any proof is likely to end."""
    has_few_cells = bool(mill.allowed.sum() <= MOST_CELLS_IF_SMALL)
    return has_few_cells and is_provable(mill, mill.allowed, mill.days)


def cells_of(mill: Mill, plan: Plan) -> Flags:
    cells = np.zeros(mill.allowed.shape, bool)
    for day, runs in enumerate(plan):
        cells[[mill.places[run.process] for run in runs], day] = True
    return cells


def minimise(
    mill: Mill, allowed: Flags, aim: Aim, held: Held, watch: Watch, start: Plan | None = None
) -> Finding:
    if watch.expired:
        return Finding(None, -math.inf)
    if start:
        allowed = allowed | cells_of(mill, start)
    aims = [aim, *(other for other, _ in held)]
    model = Model(mill, allowed, aims)
    for other, most in held:
        model.limit(other, most + 1e-10 * abs(most))
    model.minimise(aim)

    if is_linear(mill, aims):
        outcome = _solve_shares(model, watch)
        bound = outcome.cost if outcome.is_proved else -math.inf
    else:
        model.tighten()
        hint = _values_of(model, start, watch) if start else None
        is_led = hint is not None and mill.problem.mode == Mode.WHOLE_DAYS
        settings = PROOF_ONLY if is_led else {}
        outcome = solve_whole(model.programme, watch, start=hint, settings=settings)
        bound = outcome.bound
    if outcome.values is None:
        return Finding(None, bound)
    return Finding(fitted(mill.problem, model.runs(outcome.values)), bound)


def find_on_time(mill: Mill, allowed: Flags, watch: Watch) -> Finding:
    """Any plan with no shortage. That is far easier to refute than the least is to find."""
    nothing = mill.shortage.plus(mill.shortage, -1)
    return minimise(mill, allowed, nothing, [(mill.shortage, 0)], watch)


def replan_days(mill: Mill, plan: Plan, free: Flags, aim: Aim, watch: Watch) -> Plan | None:
    """SCIP chooses anew on the days that have `free` runs. The others keep their setups."""
    model = Model(mill, free | cells_of(mill, plan), [aim])
    model.minimise(aim)
    hint = _values_of(model, plan, watch)
    model.hold_choices(plan, np.array(~free.any(axis=0)))
    outcome = solve_whole(model.programme, watch, start=hint, settings=SHORT_LOOK)
    return None if outcome.values is None else fitted(mill.problem, model.runs(outcome.values))


def with_best_shares(mill: Mill, plan: Plan, aims: Sequence[Aim], watch: Watch) -> list[Plan]:
    """The same setups on the same days, with the shares that serve the aims best, in turn.

    A plan for each aim that was met in time, or else the given one.
    """
    if mill.problem.mode == Mode.WHOLE_DAYS or watch.expired:
        return [plan]
    model, plans = Model(mill, cells_of(mill, plan), list(aims)), []
    model.hold_choices(plan)
    for aim in aims:
        model.minimise(aim)
        outcome = _solve_shares(model, watch)
        if outcome.values is None or not outcome.is_proved:
            break
        plans.append(fitted(mill.problem, model.runs(outcome.values)))
        model.limit(aim, outcome.cost + 1e-12 * abs(outcome.cost))
    return plans or [plan]


def _values_of(model: Model, plan: Plan, watch: Watch) -> Floats | None:
    held = copy(model)
    held.programme = deepcopy(model.programme)
    held.hold_choices(plan)
    return _solve_shares(held, watch).values


def _solve_shares(model: Model, watch: Watch) -> Outcome:
    parameters = Parameters()
    parameters.glop.use_dual_simplex = True
    return solve_linear(model.programme, watch, parameters=parameters)
