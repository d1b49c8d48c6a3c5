"""Reads and edits a machine's line of runs. An edit makes the machine part of the trial."""

from planning.arrays import NONE
from planning.dice import below, uniform
from planning.jit import inlined, routine
from planning.knitting.search.mill import Mill


@inlined
def cylinder_at(mill: Mill, machine: int, place: int) -> int:
    """Before the first run, the mounted one."""
    if place < 0:
        return mill.machines[machine].mounted
    return mill.rates[mill.runs[machine, place].rate].cylinder


@inlined
def is_change(mill: Mill, machine: int, place: int) -> bool:
    return cylinder_at(mill, machine, place) != cylinder_at(mill, machine, place - 1)


@inlined
def last_cylinder(mill: Mill, machine: int) -> int:
    return cylinder_at(mill, machine, mill.machines[machine].length - 1)


@routine
def free_at_end(mill: Mill, cylinder: int) -> int:
    own = mill.cylinders[cylinder]
    free = own.owned
    for entry in range(own.first, own.past):
        free -= last_cylinder(mill, mill.holders[entry]) == cylinder
    return free


@routine
def place_after(mill: Mill, machine: int, cylinder: int) -> int:
    """Where a run on a cylinder needs no change of its own, or NONE."""
    for place in range(mill.machines[machine].length, -1, -1):
        if cylinder_at(mill, machine, place - 1) == cylinder:
            return place
    return NONE


@routine
def enlist(mill: Mill, machine: int) -> None:
    own, trial = mill.machines[machine], mill.trial[0]
    if own.is_in_trial:
        return
    own.is_in_trial = True
    own.saved_length = own.length
    for place in range(own.length):
        mill.saved[machine, place] = mill.runs[machine, place]
    mill.trial_machines[trial.machines] = machine
    trial.machines += 1
    trial.runs += own.length


@routine
def insert(mill: Mill, rate: int, place: int, at: float) -> None:
    """Does nothing on a full line."""
    machine = mill.rates[rate].machine
    own, line = mill.machines[machine], mill.runs[machine]
    enlist(mill, machine)
    if own.length == len(line):
        return
    for later in range(own.length, place, -1):
        line[later] = line[later - 1]
    line[place].rate, line[place].hours, line[place].at = rate, 0.0, at
    own.length += 1
    mill.trial[0].runs += 1


@routine
def remove(mill: Mill, machine: int, place: int) -> None:
    own, line = mill.machines[machine], mill.runs[machine]
    enlist(mill, machine)
    at = line[place].at
    own.length -= 1
    mill.trial[0].runs -= 1
    for later in range(place, own.length):
        line[later] = line[later + 1]
    if place < own.length:
        line[place].at = at


@inlined
def time_at(mill: Mill, machine: int, place: int) -> float:
    own = mill.machines[machine]
    return mill.runs[machine, place].at if place < own.length else own.hours


@routine
def add_anywhere(mill: Mill, rate: int) -> None:
    """Beside the runs on its cylinder if there are any; else between two cylinders, at random."""
    machine = mill.rates[rate].machine
    place = place_after(mill, machine, mill.rates[rate].cylinder)
    if place == NONE:
        add_with_change(mill, rate)
    else:
        insert(mill, rate, place, time_at(mill, machine, place) if place else 0.0)


@routine
def add_with_change(mill: Mill, rate: int) -> None:
    machine = mill.rates[rate].machine
    count = mill.machines[machine].length
    place = below(mill.dice, count + 1)
    while place < count and not is_change(mill, machine, place):
        place += 1
    before = time_at(mill, machine, place - 1) if place else 0.0
    gap = time_at(mill, machine, place) - before if place else 0.0
    insert(mill, rate, place, before + gap * uniform(mill.dice))


@routine
def has_what_must_stay(mill: Mill, machine: int) -> bool:
    own = mill.machines[machine]
    for rate in range(own.first, own.past):
        is_kept = mill.rates[rate].is_kept
        if is_kept and place_after(mill, machine, mill.rates[rate].cylinder) == NONE:
            return False
        if mill.rates[rate].is_pinned and _count_runs(mill, machine, rate) != 1:
            return False
    return True


@inlined
def _count_runs(mill: Mill, machine: int, rate: int) -> int:
    count = 0
    for place in range(mill.machines[machine].length):
        count += mill.runs[machine, place].rate == rate
    return count
