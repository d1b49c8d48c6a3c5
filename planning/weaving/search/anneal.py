"""The inner loop: try a move, then keep it or take it back."""

import math

from planning.arrays import Floats
from planning.byref import by_reference
from planning.dice import chance, uniform
from planning.jit import Record, Records, inlined, kernel
from planning.weaving.search import moves
from planning.weaving.search.edits import commit, edit_delivery, roll_back
from planning.weaving.search.levelling import level_uneven
from planning.weaving.search.mill import Mill
from planning.weaving.search.picks import any_run
from planning.weaving.search.screen import note_outcome
from planning.weaving.search.timing import reprice, retime, total_cost
from planning.worktime import DAY

COST, LATE_DAYS, STYLE_CHANGES, FINISH = GOALS = range(4)
RELOCATE, SWAP, SPLIT, MERGE, SHIFT_METRES, PUSH_JOB, SWAP_JOBS, REBOOK_CREWS = range(8)

HEAT = {"goal": "i8", "temperature": "f8", "leniency": "f8", "surcharge": "f8"}
_EQUAL = 1e-7


@inlined
def _measure(mill: Mill, totals: Record, goal: int) -> float:
    if goal == COST:
        return total_cost(mill, totals)
    if goal == LATE_DAYS:
        return totals.late_seconds / DAY
    if goal == STYLE_CHANGES:
        return float(totals.style_changes)
    return totals.finish_powers


@inlined
def _make_move(mill: Mill, odds: Floats) -> bool:
    """`odds` holds the running total of the moves' probabilities."""
    number = any_run(mill)
    kind, draw = 0, uniform(mill.dice)
    while draw >= odds[kind]:
        kind += 1
    if kind == RELOCATE:
        return moves.relocate(mill, number)
    if kind == SWAP:
        return moves.swap(mill, number)
    if kind == SPLIT:
        return moves.split(mill, number)
    if kind == MERGE:
        return moves.merge(mill, number)
    if kind == SHIFT_METRES:
        return moves.shift_metres(mill, number)
    if kind == PUSH_JOB:
        return moves.push_job(mill, mill.runs[number].job)
    if kind == SWAP_JOBS:
        return moves.swap_jobs(mill, mill.runs[number].job)
    return moves.rebook_crews(mill, number)


@inlined
def _worsening(mill: Mill, heat: Record) -> float:
    """By how much the move being tried makes the plan worse."""
    now, before = mill.totals[0], mill.totals[1]
    if now.overruns > before.overruns:
        return math.inf
    for goal in range(heat.goal):
        change = _measure(mill, now, goal) - _measure(mill, before, goal)
        if abs(change) > _EQUAL:
            return math.inf * change
    change = _measure(mill, now, heat.goal) - _measure(mill, before, heat.goal)
    surcharge = heat.surcharge * (now.style_changes - before.style_changes)
    return change - (now.relief - before.relief) + surcharge


@inlined
def _keep_if_best(mill: Mill, best_runs: Records, best_measures: Floats) -> bool:
    totals = mill.totals[0]
    for goal in range(len(best_measures)):
        change = _measure(mill, totals, goal) - best_measures[goal]
        if change > _EQUAL:
            return False
        if change < -_EQUAL:
            break
    else:
        return False
    for goal in range(len(best_measures)):
        best_measures[goal] = _measure(mill, totals, goal)
    for number in range(totals.runs_used):
        best_runs[number] = mill.runs[number]
    for number in range(totals.runs_used, len(best_runs)):
        if best_runs[number].job < 0:
            break
        best_runs[number].length = 0
    return True


@kernel
def anneal(
    mill: Mill,
    heats: Records,
    odds: Floats,
    worsenings: Floats,
    best_runs: Records,
    best_measures: Floats,
) -> None:
    """Take a step for each entry of `worsenings`, and note in it what the step would have cost."""
    mill = by_reference(mill)
    heat = heats[0]
    for job in range(len(mill.jobs)):
        edit_delivery(mill, job)
    reprice(mill, heat.leniency)
    commit(mill)

    # Copying a large plan takes as long as many steps, so it is not done at each one.
    copy_interval, next_copy = mill.totals[0].runs_used // 100, 0
    for step in range(len(worsenings)):
        worsening = math.inf
        if _make_move(mill, odds):
            retime(mill)
            # Levelling what a move shifted makes it likelier to pay, and several times slower.
            if chance(mill.dice, 0.18):
                level_uneven(mill, 8 if chance(mill.dice, 0.15) else 2)
            reprice(mill, heat.leniency)
            worsening = _worsening(mill, heat)
        worsenings[step] = worsening
        is_kept = worsening <= 0 or (
            worsening < 20 * heat.temperature
            and uniform(mill.dice) < math.exp(-worsening / heat.temperature)
        )
        note_outcome(mill, is_kept and worsening != 0)
        if is_kept:
            commit(mill)
            if step >= next_copy and _keep_if_best(mill, best_runs, best_measures):
                next_copy = step + copy_interval
        else:
            roll_back(mill)
    _keep_if_best(mill, best_runs, best_measures)
