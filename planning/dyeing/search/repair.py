"""Anneals a plan as it stands: each step has its own machine and turn, so pins can hold.

The list of lots that the main search moves cannot describe a plan that someone has edited.
"""

import math
from typing import NamedTuple

from planning.arrays import NONE, Numbers
from planning.byref import by_reference
from planning.dice import Dice, below, chance, uniform
from planning.dyeing.search.dispatch import first_start
from planning.jit import Record, Records, inlined, kernel, routine
from planning.worktime import NEVER

STEP = {
    "lot": "i4",
    "kind": "i4",
    "depth": "i4",
    "duration": "i8",
    "release": "i8",
    "due": "i8",
    "rate": "f8",
    "is_first": "?",  # a lot's steps stand side by side
    "is_last": "?",
    "machines_from": "i4",  # its slice of `eligible`
    "machines_count": "i4",
    "pinned_start": "i8",  # or NONE
    "former_machine": "i4",  # NONE for a step that is new
    "former_before": "i4",
}
PLACE = {"machine": "i4", "turn": "f8", "start": "i8", "end": "i8"}
OCCUPANT = {"free": "i8", "depth": "i4", "lot": "i4", "step": "i4"}
WEIGHTS = {"cost": "f8", "finish": "f8", "move": "f8", "guide": "f8", "span": "f8", "best": "f8"}
KEPT, TRIAL, BEST = 0, 1, 2
AT_START, NOW = 0, 1


class Repair(NamedTuple):
    machines: Records
    stretches: Records
    cleaning: Numbers
    steps: Records
    eligible: Numbers
    occupants: Records  # at the start, and now
    places: Records  # kept, on trial, and best
    orders: Numbers  # the steps by their turns: kept, and on trial
    weights: Records
    dice: Dice


@routine
def _energy(house: Repair) -> tuple[float, float]:
    """Times the trial. Returns its energy, and the guide's part on top."""
    places, order, weights = house.places[TRIAL], house.orders[TRIAL], house.weights[0]
    for machine in range(len(house.machines)):
        house.occupants[NOW, machine] = house.occupants[AT_START, machine]
    for place in range(len(order)):
        number, slot = order[place], place
        places[number].end = NONE
        while slot > 0 and places[order[slot - 1]].turn > places[number].turn:
            order[slot] = order[slot - 1]
            slot -= 1
        order[slot] = number
    cost, last, moves, ends = 0.0, 0, 0, 0.0
    for number in order:
        step, place = house.steps[number], places[number]
        ready = step.release if step.is_first else places[number - 1].end
        occupant = house.occupants[NOW, place.machine]
        start = _start(house, step, place.machine, ready)
        if ready == NONE or start >= NEVER or NONE < step.pinned_start < start:
            return math.inf, 0.0
        place.start = max(start, step.pinned_start)
        place.end = place.start + step.duration
        if step.former_machine != NONE:
            moves += place.machine != step.former_machine or occupant.step != step.former_before
        occupant.free = place.end
        occupant.depth = step.depth
        occupant.lot = step.lot
        occupant.step = number
        if step.is_last:
            cost += max(0, place.end - step.due) * step.rate
            last, ends = max(last, place.end), ends + place.end
    energy = cost * weights.cost + last * weights.finish + moves * weights.move
    return energy, weights.guide * ends


@inlined
def _start(house: Repair, step: Record, number: int, ready: int) -> int:
    machine, occupant = house.machines[number], house.occupants[NOW, number]
    cleaning = 0
    if occupant.lot != step.lot:
        cleaning = house.cleaning[step.kind, occupant.depth, step.depth]
    return first_start(house.stretches, machine, occupant.free, cleaning, ready, step.duration)


@routine
def _pick(house: Repair) -> int:
    """A step, more often one of a dear or last lot."""
    best, most = 0, -1.0
    for _ in range(1 + below(house.dice, 6)):
        number = last = below(house.dice, len(house.steps))
        while not house.steps[last].is_last:
            last += 1
        step, end = house.steps[last], house.places[KEPT, last].end
        weight = (
            max(0, end - step.due) * step.rate * house.weights[0].cost
            + end * house.weights[0].finish
        )
        if weight > most:
            best, most = number, weight
    return best


@inlined
def _first_step(house: Repair, number: int) -> int:
    while not house.steps[number].is_first:
        number -= 1
    return number


@routine
def _shift(house: Repair, first: int, seconds: float, change_share: float) -> None:
    """From one step to its lot's last."""
    for number in range(first, len(house.steps)):
        step, place = house.steps[number], house.places[TRIAL, number]
        if step.pinned_start == NONE:
            place.turn += seconds
        if chance(house.dice, change_share):
            place.machine = house.eligible[
                step.machines_from + below(house.dice, step.machines_count)
            ]
        if step.is_last:
            return


@inlined
def _may_take(house: Repair, step: Record, machine: int) -> bool:
    for entry in range(step.machines_from, step.machines_from + step.machines_count):
        if house.eligible[entry] == machine:
            return True
    return False


@routine
def _swap(house: Repair, one: int, other: int, goes_on: bool) -> None:
    """Two steps take each other's places; if `goes_on`, so do those after them."""
    while True:
        steps, places = house.steps, house.places[TRIAL]
        if steps[one].pinned_start == NONE and steps[other].pinned_start == NONE:
            places[one].turn, places[other].turn = places[other].turn, places[one].turn
            mine, theirs = places[one].machine, places[other].machine
            if _may_take(house, steps[one], theirs) and _may_take(house, steps[other], mine):
                places[one].machine, places[other].machine = theirs, mine
        if not goes_on or steps[one].is_last or steps[other].is_last:
            return
        one, other = one + 1, other + 1


@inlined
def _change(house: Repair) -> None:
    number, kind = _pick(house), uniform(house.dice)
    reach = house.weights[0].span * 30 ** uniform(house.dice) / 3
    seconds = reach * (1.6 * uniform(house.dice) - 1)
    if kind < 0.2:
        _shift(house, _first_step(house, number), seconds, 0.5)
    elif kind < 0.35:
        _shift(house, number, seconds / 5, 0.5)
    elif kind < 0.5:
        step = house.steps[number]
        entry = step.machines_from + below(house.dice, step.machines_count)
        house.places[TRIAL, number].machine = house.eligible[entry]
    else:
        moment, other, nearest = house.places[KEPT, number].turn + seconds, number, math.inf
        for _ in range(12):
            rival = below(house.dice, len(house.steps))
            distance = abs(house.places[KEPT, rival].turn - moment)
            if house.steps[rival].kind == house.steps[number].kind and distance < nearest:
                other, nearest = rival, distance
        if kind < 0.8:
            _swap(house, _first_step(house, number), _first_step(house, other), True)
        else:
            _swap(house, number, other, chance(house.dice, 0.5))


@inlined
def _copy(house: Repair, source: int, target: int) -> None:
    for number in range(len(house.steps)):
        house.places[target, number] = house.places[source, number]
        if target != BEST:
            house.orders[target, number] = house.orders[source, number]


@kernel
def repair(fields: Repair, count: int, heat: float) -> None:
    house = by_reference(fields)
    weights, present = house.weights[0], math.inf
    for step in range(count + 1):
        _copy(house, KEPT, TRIAL)
        if step:
            _change(house)
        energy, guide = _energy(house)
        if not energy + guide < present - heat * math.log(1 - uniform(house.dice)):
            continue
        present = energy + guide
        for place in range(len(house.steps)):
            # Turns follow the starts, and a step that takes no time keeps its place.
            own = house.places[TRIAL, house.orders[TRIAL, place]]
            own.turn = own.start + place / (len(house.steps) + 1)
        _copy(house, TRIAL, KEPT)
        if energy + 1e-6 * guide < weights.best:
            weights.best = energy + 1e-6 * guide
            _copy(house, TRIAL, BEST)
