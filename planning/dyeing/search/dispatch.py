"""Plays a list of lots through the dye house.

Lots start in the order of the list. At later steps they are served as they arrive, each by the
machine that would be done with it soonest, with cleaning counted twice.
"""

from planning.arrays import NONE
from planning.clock import finish, fit, worked
from planning.dyeing.search.house import NOW, House
from planning.jit import Record, Records, inlined, routine
from planning.worktime import NEVER

FOR_EVER = 1 << 62


@routine
def copy_floor(house: House, source: int, target: int) -> None:
    for machine in range(len(house.machines)):
        house.occupants[target, machine] = house.occupants[source, machine]
    for kind in range(house.queues.shape[1]):
        queue = house.queues[source, kind]
        house.queues[target, kind] = queue
        for place in range(queue.head, queue.tail):
            house.waiting[target, place] = house.waiting[source, place]
    house.tallies[target] = house.tallies[source]


@inlined
def _wait(house: House, visit: int, ready: int, hold: int, detour: int) -> None:
    """Lots arrive nearly in turn, so a place in the queue is looked for from its back."""
    waiting, queue = house.waiting[NOW], house.queues[NOW, house.visits[visit].kind]
    place, head, turn = queue.tail, queue.head, ready + hold
    queue.tail += 1
    while place > head and waiting[place - 1].turn > turn:
        waiting[place] = waiting[place - 1]
        place -= 1
    entry = waiting[place]
    entry.turn, entry.visit, entry.hold, entry.detour = turn, visit, hold, detour


@inlined
def first_start(
    stretches: Records, machine: Record, free: int, cleaning: int, ready: int, duration: int
) -> int:
    """The cleaning may be broken by a pause, but the step may not."""
    clean = free
    if cleaning:
        work = worked(stretches, machine, free) + cleaning
        clean = max(free, finish(stretches, machine, work))
    return fit(stretches, machine, max(ready, clean), duration)


@routine
def _start_around_pauses(
    house: House, number: int, cleaning: int, ready: int, duration: int
) -> int:
    machine, free = house.machines[number], house.occupants[NOW, number].free
    return first_start(house.stretches, machine, free, cleaning, ready, duration)


@inlined
def _best_machine(house: House, visit: Record, ready: int, but: int) -> tuple[int, int, int]:
    """The machine, when it can start, and the cleaning that it needs first."""
    occupants, eligible = house.occupants[NOW], house.eligible
    best, least, its_cleaning = NONE, FOR_EVER, 0
    for index in range(visit.machines_from, visit.machines_from + visit.machines_count):
        machine = eligible[index]
        occupant, cleaning = occupants[machine], 0
        if visit.may_need_cleaning and occupant.lot != visit.lot:
            cleaning = house.cleaning[visit.kind, occupant.depth, visit.depth]
        start = max(ready, occupant.free + cleaning)
        if visit.may_meet_pauses:
            start = _start_around_pauses(house, machine, cleaning, ready, visit.duration)
        is_better = (start + cleaning < least) & (machine != but)
        best = machine if is_better else best
        its_cleaning = cleaning if is_better else its_cleaning
        least = start + cleaning if is_better else least
    return best, least - its_cleaning, its_cleaning


@inlined
def _dye(house: House, number: int, ready: int, hold: int, detour: int) -> int:
    """Put one visit on a machine; returns its start."""
    visit, tally = house.visits[number], house.tallies[NOW]
    machine, start, cleaning = _best_machine(house, visit, ready, NONE)
    if detour == 0 and visit.machines_count > 1:
        machine, start, cleaning = _best_machine(house, visit, ready, machine)
    end = min(start, NEVER) + visit.duration
    occupant, placed = house.occupants[NOW, machine], house.placed[number]
    occupant.free, occupant.depth, occupant.lot = end, visit.depth, visit.lot
    placed.machine, placed.start, placed.turn = machine, start, tally.turns
    tally.turns += 1
    tally.cleaning += cleaning
    if visit.is_last:
        lot = house.lots[visit.lot]
        tally.finish = max(tally.finish, end)
        tally.late += max(0, end - lot.due)
        tally.cost += max(0, end - lot.due) * lot.rate
    else:
        _wait(house, number + 1, end, hold, detour - 1)
    return start


@routine
def _serve(house: House, kind: int, until: int) -> None:
    queue, waiting = house.queues[NOW, kind], house.waiting[NOW]
    while queue.head < queue.tail and waiting[queue.head].turn <= until:
        lot = waiting[queue.head]
        queue.head += 1
        _dye(house, lot.visit, lot.turn - lot.hold, lot.hold, lot.detour)


@routine
def _serve_all(house: House, until: int) -> None:
    kinds = house.queues.shape[1]
    if house.is_flow_line:
        for kind in range(kinds):
            _serve(house, kind, until)
        return
    while True:
        first, soonest = NONE, until + 1
        for kind in range(kinds):
            queue = house.queues[NOW, kind]
            if queue.head < queue.tail and house.waiting[NOW, queue.head].turn < soonest:
                first, soonest = kind, house.waiting[NOW, queue.head].turn
        if first == NONE:
            return
        _serve(house, first, soonest)


@routine
def play(house: House, entries: Records, first: int, past: int, to_the_end: bool) -> None:
    """Start the lots from `first` up to `past`, and serve those that arrive meanwhile."""
    clock = -1
    for place in range(first, past):
        entry = entries[place]
        lot = house.lots[entry.lot]
        visit = house.routes[lot.routes_from + entry.route]
        clock = _dye(house, visit, lot.release, entry.hold, entry.detour)
        if not house.is_flow_line:
            _serve_all(house, clock)
    _serve_all(house, FOR_EVER if to_the_end else clock)
