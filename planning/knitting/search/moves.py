"""Random edits for the annealer."""

from planning.arrays import NONE
from planning.dice import below, chance, uniform
from planning.jit import inlined, routine
from planning.knitting.search.lines import (
    add_anywhere,
    add_with_change,
    cylinder_at,
    enlist,
    free_at_end,
    insert,
    last_cylinder,
    place_after,
    remove,
)
from planning.knitting.search.mill import Mill
from planning.knitting.search.trials import reduced_gain

MOST_FREEING_CHANGES = 3
RETURN_SHARE = 0.03


@routine
def shake(mill: Mill, machine: int) -> None:
    count, kind = mill.machines[machine].length, uniform(mill.dice)
    if count == 0 or kind < 0.12:
        _add_and_displace(mill, _rate_of_machine(mill, machine))
    elif kind < 0.17:
        remove(mill, machine, below(mill.dice, count))
    elif kind < 0.45:
        _make_room(mill, machine)
        _add_and_displace(mill, _rate_of_machine(mill, machine))
    elif kind < 0.94:
        _pass_on(mill, machine)
    elif kind < 0.97:
        _reorder(mill, machine)
    else:
        _retime(mill, machine)
    _free_cylinders(mill)


@routine
def _promise(mill: Mill, number: int) -> float:
    """The reduced cost of a rate over a part of the period, less its cylinder change."""
    rate, terms = mill.rates[number], mill.terms[0]
    machine = mill.machines[rate.machine]
    promise = reduced_gain(mill, number) * machine.hours / 2
    if place_after(mill, rate.machine, rate.cylinder) == NONE:
        promise -= terms.change_cost + terms.change_hours * machine.price
    return promise


@inlined
def _better(mill: Mill, one: int, other: int) -> int:
    return other if _promise(mill, other) > _promise(mill, one) else one


@routine
def _rate_of_machine(mill: Mill, machine: int) -> int:
    own = mill.machines[machine]
    best = own.first + below(mill.dice, own.past - own.first)
    for _ in range(below(mill.dice, 4)):
        other = own.first + below(mill.dice, own.past - own.first)
        if not mill.rates[other].runs:
            best = other if mill.rates[best].runs else _better(mill, best, other)
    return best


@routine
def _rate_of_style(mill: Mill, style: int) -> int:
    own = mill.styles[style]
    best = mill.style_rates[own.first + below(mill.dice, own.past - own.first)]
    for _ in range(below(mill.dice, 5)):
        other = mill.style_rates[own.first + below(mill.dice, own.past - own.first)]
        if not mill.rates[other].runs:
            best = other if mill.rates[best].runs else _better(mill, best, other)
    return best


@routine
def _add(mill: Mill, rate: int) -> None:
    """A return to a cylinder seldom pays, so it is seldom tried."""
    if chance(mill.dice, RETURN_SHARE):
        add_with_change(mill, rate)
        return
    machine = mill.rates[rate].machine
    for place in range(mill.machines[machine].length):
        if mill.runs[machine, place].rate == rate:
            return
    add_anywhere(mill, rate)


@routine
def _make_room(mill: Mill, machine: int) -> int:
    """Takes a run off, or now and then all on its cylinder. Returns its style, or NONE."""
    count = mill.machines[machine].length
    if count == 0:
        return NONE
    rate = mill.rates[mill.runs[machine, below(mill.dice, count)].rate]
    takes_all = chance(mill.dice, 0.25)
    for place in range(count - 1, -1, -1):
        other = mill.rates[mill.runs[machine, place].rate]
        if other.cylinder == rate.cylinder and (takes_all or other.style == rate.style):
            remove(mill, machine, place)
    return rate.style


@routine
def _add_and_displace(mill: Mill, rate: int) -> None:
    """Half the time, another machine gives the style up and takes something else."""
    _add(mill, rate)
    style = mill.styles[mill.rates[rate].style]
    if chance(mill.dice, 0.5):
        return
    rival, seen = NONE, 0
    for entry in range(style.first, style.past):
        other = mill.style_rates[entry]
        if mill.rates[other].runs and not mill.machines[mill.rates[other].machine].is_in_trial:
            seen += 1
            rival = other if below(mill.dice, seen) == 0 else rival
    if rival == NONE:
        return
    machine = mill.rates[rival].machine
    for place in range(mill.machines[machine].length - 1, -1, -1):
        if mill.runs[machine, place].rate == rival:
            remove(mill, machine, place)
    if mill.machines[machine].length == 0 or chance(mill.dice, 0.4):
        _add(mill, _rate_of_machine(mill, machine))


@inlined
def _pass_on(mill: Mill, origin: int) -> None:
    """A style goes to another machine, which may pass one of its own on, or back."""
    style = _make_room(mill, origin)
    while style != NONE:
        rate = _rate_of_style(mill, style)
        style = _make_room(mill, mill.rates[rate].machine) if chance(mill.dice, 0.5) else NONE
        _add(mill, rate)
        own = mill.machines[origin]
        for back in range(own.first, own.past):
            if mill.rates[back].style == style and chance(mill.dice, 0.7):
                _add(mill, back)
                return
        if chance(mill.dice, 0.4):
            break
    if mill.machines[origin].length == 0 or chance(mill.dice, 0.3):
        _add(mill, _rate_of_machine(mill, origin))


@inlined
def _reorder(mill: Mill, machine: int) -> None:
    """Moves the runs on one cylinder to the end of the line."""
    enlist(mill, machine)
    count, line = mill.machines[machine].length, mill.runs[machine]
    cylinder = cylinder_at(mill, machine, below(mill.dice, count))
    for past in range(count - 1, 0, -1):
        for place in range(past):
            if cylinder_at(mill, machine, place) == cylinder:
                line[place].rate, line[place + 1].rate = line[place + 1].rate, line[place].rate


@inlined
def _retime(mill: Mill, machine: int) -> None:
    """Changes a run's turn for its cylinder, or the moment agreed with another calendar."""
    enlist(mill, machine)
    own = mill.machines[machine]
    run = mill.runs[machine, below(mill.dice, own.length)]
    shift = own.hours * 1e-4 ** (uniform(mill.dice) ** 2) * (2 * uniform(mill.dice) - 1)
    run.at = min(max(0.0, run.at + shift), own.hours)


@inlined
def _free_cylinders(mill: Mill) -> None:
    """Where too many machines would end with one type, another of them changes."""
    entry = changes = 0
    while entry < mill.trial[0].machines and changes < MOST_FREEING_CHANGES:
        machine = mill.trial_machines[entry]
        cylinder = last_cylinder(mill, machine)
        entry += 1
        if cylinder != NONE and free_at_end(mill, cylinder) < 0:
            _give_up(mill, cylinder, machine)
            changes += 1


@inlined
def _give_up(mill: Mill, cylinder: int, taker: int) -> None:
    own, giver, seen = mill.cylinders[cylinder], NONE, 0
    for entry in range(own.first, own.past):
        holder = mill.holders[entry]
        has_rates = mill.machines[holder].past > mill.machines[holder].first
        if holder != taker and has_rates and last_cylinder(mill, holder) == cylinder:
            seen += 1
            giver = holder if below(mill.dice, seen) == 0 else giver
    if giver == NONE:
        return
    if chance(mill.dice, 0.5):
        while mill.machines[giver].length and last_cylinder(mill, giver) == cylinder:
            remove(mill, giver, mill.machines[giver].length - 1)
    for _ in range(4):
        rate = _rate_of_machine(mill, giver)
        if mill.rates[rate].cylinder != cylinder:
            last = mill.machines[giver].length
            if last_cylinder(mill, giver) == cylinder:
                insert(mill, rate, last, mill.machines[giver].hours * uniform(mill.dice))
            else:
                _add(mill, rate)
            return
