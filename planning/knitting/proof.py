"""Gives the mixed-integer model to SCIP, for a bound and perhaps a better plan."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from planning.glop import solve_linear
from planning.knitting.check import CheckedPlan
from planning.knitting.model import Model
from planning.knitting.problem import Change
from planning.knitting.search.floor import Line
from planning.knitting.search.pack import Packing
from planning.limits import Ended, Watch
from planning.scip import solve_whole
from planning.worktime import HOUR

# Solvers meet their constraints only to a tolerance; this much is given back to be safe.
SAFETY = 1e-7


@dataclass(frozen=True)
class Finding:
    least: float  # of the shortfall if the start fell short, else of the contribution negated
    is_about_shortfall: bool
    lines: dict[int, Line]  # the model's best plan, not yet timed


def examine(
    packing: Packing,
    kept: Collection[Change],
    start: CheckedPlan,
    watch: Watch,
    seconds: float,
    ended: Ended,
) -> Finding:
    deadline, is_short = watch.elapsed + seconds, bool(start.shortfalls)
    model = Model(packing.problem, packing.rates, kept, is_for_shortfall=is_short)
    relaxed = solve_linear(model.programme, watch, ended=ended)
    outcome = solve_whole(
        model.programme, watch, deadline - watch.elapsed, start=model.start_from(start), ended=ended
    )
    # The start is feasible, so a solver that finds nothing feasible has proved nothing.
    bounds = [outcome.bound, relaxed.cost if relaxed.is_proved else -math.inf]
    least = max((bound for bound in bounds if math.isfinite(bound)), default=-math.inf)
    sequences = {} if outcome.values is None else model.sequences(outcome.values)
    lines = {
        packing.machines[code]: _line(packing, code, sequence)
        for code, sequence in sequences.items()
    }
    return Finding(least - SAFETY * abs(least), is_short, lines)


def _line(packing: Packing, machine: str, sequence: list[tuple[int, float]]) -> Line:
    problem, line, at = packing.problem, [], 0.0
    held = problem.machines[packing.machines[machine]].mounted
    for rate, hours in sequence:
        line.append((rate, hours, at))
        at += hours + problem.rules.setup_time(packing.rates[rate].cylinder != held) / HOUR
        held = packing.rates[rate].cylinder
    return line
