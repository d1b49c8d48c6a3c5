"""When the trial's cylinder changes may start, so that no cylinder is in two places.

The changes that take a type, and those that give it up, each keep their order in time. The first
takers get the spare cylinders, and each later one waits for the next giver.
"""

import math

from planning.arrays import NONE
from planning.clock import resume, worked
from planning.jit import Record, inlined, routine
from planning.knitting.search.lines import cylinder_at, is_change
from planning.knitting.search.mill import Mill
from planning.worktime import HOUR

GIVES, TAKES = 0, 1
ROUNDING = 1e-9


@routine
def find_blocks(mill: Mill) -> None:
    trial, terms = mill.trial[0], mill.terms[0]
    trial.blocks = 0
    for entry in range(trial.machines):
        machine = mill.trial_machines[entry]
        own = mill.machines[machine]
        own.first_block = trial.blocks
        for place in range(own.length):
            changes = is_change(mill, machine, place)
            rate = mill.rates[mill.runs[machine, place].rate]
            if changes or place == 0 or rate.starts >= 0:
                opened = mill.blocks[trial.blocks]
                trial.blocks += 1
                opened.machine, opened.first = machine, place
                opened.fixed = terms.change_hours * changes
                opened.earliest, opened.latest = 0.0, math.inf
                opened.delay = 0 if changes or rate.starts >= 0 else NONE
                if rate.starts >= 0:
                    opened.latest = rate.starts - opened.fixed - terms.needle_hours
                    opened.earliest = max(0.0, opened.latest)
            block = mill.blocks[trial.blocks - 1]
            block.past, block.is_last = place + 1, place + 1 == own.length
            block.fixed += terms.needle_hours + rate.least


@routine
def time_blocks(mill: Mill) -> bool:
    """Gives each block its earliest and latest start. False if the changes cannot be timed."""
    trial = mill.trial[0]
    trial.handovers = 0
    for entry in range(trial.cylinders):
        if not _match(mill, mill.trial_cylinders[entry]):
            return False
    for _ in range(trial.handovers + 2):
        if not _push_later(mill):
            return _all_fit(mill)
    return False  # the machines wait for each other in a ring


@routine
def _match(mill: Mill, cylinder: int) -> bool:
    own = mill.cylinders[cylinder]
    if own.past - own.first <= own.owned:
        return True
    gives = takes = 0
    for entry in range(own.first, own.past):
        machine = mill.holders[entry]
        held = mill.machines[machine].mounted
        for place in range(mill.machines[machine].length):
            wanted = cylinder_at(mill, machine, place)
            if held == cylinder != wanted:
                gives = _file(mill, GIVES, gives, machine, place)
            elif wanted == cylinder != held:
                takes = _file(mill, TAKES, takes, machine, place)
            held = wanted
    if takes > own.spare + gives:
        return False
    for turn in range(takes - own.spare):
        giver, taker = mill.events[GIVES, turn], mill.events[TAKES, turn + own.spare]
        if not _hand_over(mill, giver, taker, own.overlap):
            return False
    return True


@routine
def _file(mill: Mill, kind: int, count: int, machine: int, place: int) -> int:
    events = mill.events[kind]
    work = mill.runs[machine, place].at * HOUR
    whole = int(work + 1e-6)
    moment = resume(mill.stretches, mill.machines[machine], whole) + (work - whole)
    slot = count
    while slot > 0 and events[slot - 1].moment > moment:
        events[slot] = events[slot - 1]
        slot -= 1
    events[slot].moment, events[slot].machine, events[slot].place = moment, machine, place
    return count + 1


@inlined
def _block_of(mill: Mill, event: Record) -> int:
    own = mill.machines[event.machine]
    if not own.is_in_trial:
        return NONE
    block = own.first_block
    while mill.blocks[block].first != event.place:
        block += 1
    return block


@routine
def _hand_over(mill: Mill, giver: Record, taker: Record, overlap: float) -> bool:
    giving, taking = _block_of(mill, giver), _block_of(mill, taker)
    if giving == NONE and taking == NONE:
        return giver.moment <= taker.moment + 1e-4
    gives_on, takes_on = mill.machines[giver.machine], mill.machines[taker.machine]
    latest = mill.runs[taker.machine, taker.place].at
    earliest = mill.runs[giver.machine, giver.place].at
    if gives_on.stretches_from != takes_on.stretches_from:
        # Working hours on two calendars do not compare, so the two agree on a moment.
        moment = math.floor(
            giver.moment + mill.trial[0].lean * (taker.moment - giver.moment) + 1e-4
        )
        if giving == NONE:
            moment = math.ceil(giver.moment - 1e-4)
        elif taking == NONE:
            moment = math.floor(taker.moment + 1e-4)
        latest = (worked(mill.stretches, gives_on, moment + 1) - 1) / HOUR
        earliest = worked(mill.stretches, takes_on, moment) / HOUR
    elif giving != NONE and taking != NONE:
        handover = mill.handovers[mill.trial[0].handovers]
        handover.giver, handover.taker, handover.overlap = giving, taking, overlap
        mill.trial[0].handovers += 1
        return True
    if giving != NONE:
        mill.blocks[giving].latest = min(mill.blocks[giving].latest, latest + overlap)
    if taking != NONE:
        mill.blocks[taking].earliest = max(mill.blocks[taking].earliest, earliest)
    return True


@inlined
def _push_later(mill: Mill) -> bool:
    """Returns whether a handover moved any block."""
    blocks, has_moved = mill.blocks, False
    for number in range(mill.trial[0].blocks):
        block = blocks[number]
        if not block.is_last and blocks[number + 1].earliest < block.earliest + block.fixed:
            blocks[number + 1].earliest = block.earliest + block.fixed
    for entry in range(mill.trial[0].handovers):
        giver, taker = blocks[mill.handovers[entry].giver], blocks[mill.handovers[entry].taker]
        if taker.earliest < giver.earliest - ROUNDING:
            taker.earliest, has_moved = giver.earliest, True
    return has_moved


@inlined
def _all_fit(mill: Mill) -> bool:
    for number in range(mill.trial[0].blocks):
        block = mill.blocks[number]
        last_start = min(block.latest, mill.machines[block.machine].hours - block.fixed)
        if block.earliest > last_start + ROUNDING:
            return False
    return True
