"""Anneals the sequence of orders on one pool."""

import math
from collections.abc import Sequence

import numpy as np

from planning.arrays import Floats
from planning.dice import Dice, below, chance, uniform
from planning.jit import Record, Records, inlined, kernel, records
from planning.weaving.demand import Job, deadlines
from planning.weaving.pooled.pool import Pool, picks_of
from planning.weaving.problem import Problem
from planning.worktime import DAY

# Each entry is a job at its place in the sequence, with its end (in picks) and cost there.
ENTRY = {
    "job": "i8",
    "picks": "f8",
    "ready": "f8",
    "due": "f8",
    "cutoff": "f8",
    "cost_per_second": "f8",
    "cutoff_loss": "f8",
    "end": "f8",
    "cost": "f8",
}
TIE_BREAK_PER_DAY = 1e-6  # so that orders with no price still come with the fewest late days
COOLING = 300


def improve(
    problem: Problem, pool: Pool, sequence: Sequence[Job], steps: int, dice: Dice
) -> list[Job]:
    """The best sequence met in one cooling that starts from this one."""
    orders = [job.order for job in sequence]
    entries = records(len(sequence), **ENTRY)
    entries["job"] = np.arange(len(sequence))
    entries["picks"] = [picks_of(problem, job) for job in sequence]
    entries["ready"] = np.interp([order.release for order in orders], pool.moments, pool.picks)
    entries["due"], entries["cutoff"] = deadlines(problem, sequence)
    entries["cost_per_second"] = [
        (order.late_cost_per_day + TIE_BREAK_PER_DAY) / DAY for order in orders
    ]
    entries["cutoff_loss"] = [order.cutoff_loss for order in orders]

    seconds_each = pool.moment_of(entries["picks"].sum()) / len(sequence)
    at_stake = entries["cutoff_loss"] + 3 * seconds_each * entries["cost_per_second"]
    hottest = float(np.mean(at_stake)) * 0.3
    best = entries.copy()
    _anneal(entries, entries.copy(), best, pool.moments, pool.picks, steps, hottest, dice)
    return [sequence[job] for job in best["job"]]


@inlined
def _place(entry: Record, start: float, moments: Floats, picks: Floats) -> None:
    entry.end = max(start, entry.ready) + entry.picks
    low, count = 0, len(picks) - 1
    while count > 1:
        half = count >> 1
        low += half if picks[low + half] < entry.end else 0
        count -= half
    pace = (moments[low + 1] - moments[low]) / (picks[low + 1] - picks[low])
    moment = moments[low] + (entry.end - picks[low]) * pace
    entry.cost = max(0.0, moment - entry.due) * entry.cost_per_second
    entry.cost += entry.cutoff_loss if moment > entry.cutoff else 0.0


@inlined
def _rearrange(entries: Records, trial: Records, first: int, last: int, dice: Dice) -> None:
    """Swap the ends of a stretch, or move one end to the other."""
    span = last - first + 1
    turn = below(dice, 3) - 1
    for place in range(first, last + 1):
        source = place + turn
        source += span if source < first else -span if source > last else 0
        trial[place] = entries[source]
    if turn == 0:
        trial[first] = entries[last]
        trial[last] = entries[first]


@kernel
def _anneal(
    entries: Records,
    trial: Records,
    best: Records,
    moments: Floats,
    picks: Floats,
    steps: int,
    hottest: float,
    dice: Dice,
) -> None:
    count = len(entries)
    for place in range(count):
        _place(entries[place], entries[place - 1].end if place else 0.0, moments, picks)
    temperature, cooling = hottest, COOLING ** (-1 / max(1, steps))
    above_best = 0.0
    for _ in range(steps if count > 1 else 0):
        temperature *= cooling
        reach = count - 1 if chance(dice, 0.3) else min(count - 1, 8)
        distance = 1 + below(dice, reach)
        first = below(dice, count - distance)
        last = first + distance
        _rearrange(entries, trial, first, last, dice)

        change, end, place = 0.0, entries[first - 1].end if first else 0.0, first
        # Past the stretch, orders move only if waiting for a release has changed.
        while place <= last or (place < count and abs(end - entries[place - 1].end) > 1e-3):
            if place > last:
                trial[place] = entries[place]
            _place(trial[place], end, moments, picks)
            change += trial[place].cost - entries[place].cost
            end = trial[place].end
            place += 1
        if change <= 0 or uniform(dice) < math.exp(-change / temperature):
            for moved in range(first, place):
                entries[moved] = trial[moved]
            above_best += change
            if above_best < -1e-9:
                above_best = 0.0
                for kept in range(count):
                    best[kept] = entries[kept]
