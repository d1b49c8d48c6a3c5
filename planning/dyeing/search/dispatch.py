"""Plays a list of lots through the dye house.

Lots start in the order of the list. At later steps they are served as they arrive, each by the
machine that would be done with it soonest, with cleaning counted twice.
"""

from planning.clock import finish, fit, worked
from planning.dyeing.search.house import NONE, NOW, House
from planning.jit import Records, inlined, routine
from planning.worktime import NEVER


@routine
def copy_floor(house: House, source: int, target: int) -> None:
    for machine in range(len(house.machines)):
        house.occupants[target, machine] = house.occupants[source, machine]
    for place in range(house.tallies[source].waiting):
        house.waiting[target, place] = house.waiting[source, place]
    house.tallies[target] = house.tallies[source]


@inlined
def _wait(house: House, visit: int, ready: int, hold: int, detour: int) -> None:
    heap, tally = house.waiting, house.tallies[NOW]
    place, turn = tally.waiting, ready + hold
    tally.waiting += 1
    while place > 0 and heap[NOW, (place - 1) >> 1].turn > turn:
        heap[NOW, place] = heap[NOW, (place - 1) >> 1]
        place = (place - 1) >> 1
    entry = heap[NOW, place]
    entry.turn, entry.ready, entry.visit, entry.hold, entry.detour = (
        turn,
        ready,
        visit,
        hold,
        detour,
    )


@inlined
def _drop_first(house: House) -> None:
    heap, tally = house.waiting, house.tallies[NOW]
    tally.waiting -= 1
    last, place = tally.waiting, 0
    while 2 * place + 1 < last:
        child = 2 * place + 1
        child += child + 1 < last and heap[NOW, child + 1].turn < heap[NOW, child].turn
        if heap[NOW, child].turn >= heap[NOW, last].turn:
            break
        heap[NOW, place] = heap[NOW, child]
        place = child
    heap[NOW, place] = heap[NOW, last]


@inlined
def _offer(house: House, number: int, lot: int, ready: int, duration: int) -> tuple[int, int]:
    """When a machine could start on a lot, and the cleaning that it would need."""
    machine, occupant = house.machines[number], house.occupants[NOW, number]
    cleaning = house.cleaning[machine.kind, occupant.depth, house.lots[lot].depth]
    cleaning = 0 if occupant.lot == lot else cleaning
    if not machine.has_pauses:
        return max(ready, occupant.free + cleaning), cleaning
    clean = occupant.free
    if cleaning:
        work = worked(house.stretches, machine, clean) + cleaning
        clean = max(clean, finish(house.stretches, machine, work))
    return fit(house.stretches, machine, max(ready, clean), duration), cleaning


@inlined
def _best_machine(house: House, number: int, ready: int, but: int) -> int:
    visit = house.visits[number]
    best, least = but, 1 << 62
    for index in range(visit.machines_from, visit.machines_from + visit.machines_count):
        machine = house.eligible[index]
        start, cleaning = _offer(house, machine, visit.lot, ready, visit.duration)
        if start + cleaning < least and machine != but:
            best, least = machine, start + cleaning
    return best


@inlined
def _dye(house: House, number: int, ready: int, hold: int, detour: int) -> int:
    """Put one visit on a machine; returns its start."""
    visit, tally = house.visits[number], house.tallies[NOW]
    machine = _best_machine(house, number, ready, NONE)
    if detour == 0:
        machine = _best_machine(house, number, ready, machine)
    start, cleaning = _offer(house, machine, visit.lot, ready, visit.duration)
    end, lot, occupant = (
        min(start, NEVER) + visit.duration,
        house.lots[visit.lot],
        house.occupants[NOW, machine],
    )
    occupant.free, occupant.depth, occupant.lot = end, lot.depth, visit.lot
    placed = house.placed[number]
    placed.machine, placed.start, placed.turn = machine, start, tally.turns
    tally.turns += 1
    tally.cleaning += cleaning
    if visit.is_last:
        tally.finish = max(tally.finish, end)
        tally.late += max(0, end - lot.due)
        tally.cost += max(0, end - lot.due) * lot.rate
    else:
        _wait(house, number + 1, end, hold, detour - 1)
    return start


@routine
def play(house: House, entries: Records, first: int, past: int, to_the_end: bool) -> None:
    """Start the lots from `first` up to `past`, and serve those that arrive meanwhile."""
    tally = house.tallies[NOW]
    place, clock = first, -1
    while True:
        is_draining = place == past and to_the_end
        if tally.waiting and (is_draining or house.waiting[NOW, 0].turn <= clock):
            lot = house.waiting[NOW, 0]
            visit, ready, hold, detour = lot.visit, lot.ready, lot.hold, lot.detour
            _drop_first(house)
            is_new = False
        elif place < past:
            entry = entries[place]
            visit = house.routes[house.lots[entry.lot].routes_from + entry.route]
            ready, hold, detour = house.lots[entry.lot].release, entry.hold, entry.detour
            place, is_new = place + 1, True
        else:
            return
        start = _dye(house, visit, ready, hold, detour)
        clock = start if is_new else clock
