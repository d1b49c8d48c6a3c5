"""Anneals a stretch of the list of lots."""

import math

from planning.arrays import NONE
from planning.byref import by_reference
from planning.dice import below, chance, uniform
from planning.dyeing.search.dispatch import copy_floor, play
from planning.dyeing.search.house import EMPTY, NOW, SAVED, House
from planning.jit import Record, Records, inlined, kernel, routine
from planning.worktime import NEVER

# The lots from `first` up to `past` are moved, and judged by playing on up to `seen`.
TASK = {
    "first": "i8",
    "past": "i8",
    "seen": "i8",
    "steps": "i8",
    "hottest": "f8",
    "coldest": "f8",
    "usual_duration": "f8",
    "tweak_share": "f8",  # of the moves, for holds and detours
    "cost_weight": "f8",
    "finish_weight": "f8",
    "machine_weight": "f8",  # on the mean moment at which the machines are free again
    "guide_weight": "f8",  # the same, but only to lead the way: the best plan is judged without it
    "best": "f8",  # the least energy so far, in and out
}
TIE_BREAK = 1e-9


@kernel
def play_all(house: House, entries: Records) -> None:
    house = by_reference(house)
    copy_floor(house, EMPTY, NOW)
    play(house, entries, 0, len(entries), True)


@routine
def _energy(house: House, entries: Records, task: Record) -> tuple[float, float]:
    """The true energy, and the guide's part on top."""
    copy_floor(house, SAVED, NOW)
    play(house, entries, task.first, task.seen, True)
    tally, free = house.tallies[NOW], 0.0
    for machine in range(len(house.machines)):
        free += house.occupants[NOW, machine].free / len(house.machines)
    energy = tally.cost * task.cost_weight + tally.finish * task.finish_weight
    energy += TIE_BREAK * task.coldest * (tally.late + tally.finish + tally.cleaning)
    if tally.finish >= NEVER:
        energy += 1e6 * task.hottest
    return energy + free * task.machine_weight, free * task.guide_weight


@inlined
def _other_place(house: House, task: Record, place: int) -> int:
    span = task.past - task.first
    if chance(house.dice, 0.5):
        return task.first + below(house.dice, span)
    reach = 1 + below(house.dice, min(span, 10))
    other = place + (reach if chance(house.dice, 0.5) else -reach)
    return min(max(other, task.first), task.past - 1)


@inlined
def _change(house: House, kept: Records, trial: Records, task: Record) -> tuple[int, int]:
    """Returns the first and last place that differ."""
    place = task.first + below(house.dice, task.past - task.first)
    entry, kind = trial[place], uniform(house.dice)
    routes = house.lots[entry.lot].routes_count
    if kind < 0.15 and routes > 1:
        entry.route = (entry.route + 1 + below(house.dice, routes - 1)) % routes
    elif kind > 1 - 0.4 * task.tweak_share:
        is_reset = entry.detour != NONE and chance(house.dice, 0.7)
        entry.detour = NONE if is_reset else int(5 * uniform(house.dice) ** 2)
    elif kind > 1 - task.tweak_share:
        is_reset = entry.hold != 0 and chance(house.dice, 0.5)
        entry.hold = 0 if is_reset else int((3 * uniform(house.dice) - 1) * task.usual_duration)
    else:
        other = _other_place(house, task, place)
        if kind < 0.5:
            step = 1 if other > place else -1
            for moved in range(place, other, step):
                trial[moved] = kept[moved + step]
        else:
            trial[place] = kept[other]
        trial[other] = kept[place]
        return min(place, other), max(place, other)
    return place, place


@inlined
def _copy(source: Records, target: Records, first: int, past: int) -> None:
    for place in range(first, past):
        target[place] = source[place]


@kernel
def anneal(house: House, lists: Records, tasks: Records) -> None:
    """The rows of `lists` are the present list, the best one, and one for scratch."""
    house = by_reference(house)
    kept, best, trial, task = lists[0], lists[1], lists[2], tasks[0]
    _copy(kept, trial, 0, len(kept))
    copy_floor(house, EMPTY, NOW)
    play(house, kept, 0, task.first, False)
    copy_floor(house, NOW, SAVED)
    energy, guide = _energy(house, kept, task)
    present = energy + guide
    if energy < task.best:
        task.best = energy
        _copy(kept, best, 0, len(kept))

    temperature, cooling = task.hottest, (task.coldest / task.hottest) ** (1 / max(1, task.steps))
    for _ in range(task.steps):
        temperature *= cooling
        low, high = _change(house, kept, trial, task)
        energy, guide = _energy(house, trial, task)
        if energy < task.best:
            task.best = energy
            _copy(trial, best, task.first, task.past)
        if energy + guide <= present - temperature * math.log(1 - uniform(house.dice)):
            present = energy + guide
            _copy(trial, kept, low, high + 1)
        else:
            _copy(kept, trial, low, high + 1)
