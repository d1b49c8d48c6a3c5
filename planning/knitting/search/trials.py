"""A trial: some edited machines and their neighbours, loaded anew, then kept or undone."""

import math

from planning.arrays import NONE
from planning.dice import below
from planning.jit import Record, inlined, routine
from planning.knitting.search.lines import (
    cylinder_at,
    enlist,
    free_at_end,
    has_what_must_stay,
    is_change,
    last_cylinder,
    remove,
)
from planning.knitting.search.loading import load
from planning.knitting.search.mill import MOST_TRIAL_RUNS, SHORTEST_RUN, Mill


@routine
def appraise(mill: Mill, may_drop_changes: bool) -> float:
    """What the edits gain, or minus infinity if they cannot be made."""
    for entry in range(mill.trial[0].machines):
        machine = mill.trial_machines[entry]
        last = last_cylinder(mill, machine)
        if not has_what_must_stay(mill, machine) or (last != NONE and free_at_end(mill, last) < 0):
            return -math.inf
    _draw_in_neighbours(mill)
    if mill.trial[0].runs > MOST_TRIAL_RUNS or not load(mill):
        return -math.inf
    if _drop_empty_runs(mill, may_drop_changes) and not load(mill):
        return -math.inf
    gain = 0.0
    for entry in range(mill.trial[0].machines):
        machine = mill.trial_machines[entry]
        gain += value_of(mill, machine) - mill.machines[machine].value
    for entry in range(mill.trial[0].styles):
        style = mill.styles[mill.trial_styles[entry]]
        gain += penalty(mill, style, style.made)
        gain -= penalty(mill, style, style.made_elsewhere + style.made_in_trial)
    return gain


@routine
def keep(mill: Mill, gain: float) -> None:
    trial = mill.trial[0]
    mill.terms[0].value += gain
    for entry in range(trial.machines):
        machine = mill.trial_machines[entry]
        own = mill.machines[machine]
        own.value, own.price = value_of(mill, machine), math.inf if own.length else 0.0
        for place in range(own.saved_length):
            mill.rates[mill.saved[machine, place].rate].runs -= 1
        for place in range(own.length):
            mill.rates[mill.runs[machine, place].rate].runs += 1
    prices = mill.solution[trial.columns :]
    for block in range(trial.blocks):
        own = mill.machines[mill.blocks[block].machine]
        own.price = min(own.price, prices[block])
    for entry in range(trial.styles):
        style = mill.styles[mill.trial_styles[entry]]
        style.made = style.made_elsewhere + style.made_in_trial
        style.price = 0.0 if style.most_row == NONE else prices[style.most_row]
        style.price -= 0.0 if style.least_row == NONE else prices[style.least_row]
    _close(mill)


@routine
def undo(mill: Mill) -> None:
    for entry in range(mill.trial[0].machines):
        machine = mill.trial_machines[entry]
        own = mill.machines[machine]
        own.length = own.saved_length
        for place in range(own.length):
            mill.runs[machine, place] = mill.saved[machine, place]
    _close(mill)


@routine
def value_of(mill: Mill, machine: int) -> float:
    terms, value = mill.terms[0], 0.0
    for place in range(mill.machines[machine].length):
        run = mill.runs[machine, place]
        rate = mill.rates[run.rate]
        value += run.hours * rate.gain - rate.cost - terms.needle_cost
        value -= terms.change_cost * is_change(mill, machine, place)
    return value


@inlined
def reduced_gain(mill: Mill, number: int) -> float:
    """What an hour at a rate earns above the work that it displaces, at the last prices."""
    rate = mill.rates[number]
    style = mill.styles[rate.style]
    price = -style.reward if style.made < style.least - style.tolerance else style.price
    return rate.gain - rate.pace * price - mill.machines[rate.machine].price


@inlined
def penalty(mill: Mill, style: Record, made: float) -> float:
    short = style.least - made
    return short * style.reward + mill.terms[0].missed_cost if short > style.tolerance else 0.0


@routine
def _close(mill: Mill) -> None:
    trial = mill.trial[0]
    for entry in range(trial.machines):
        mill.machines[mill.trial_machines[entry]].is_in_trial = False
    for entry in range(trial.styles):
        mill.styles[mill.trial_styles[entry]].is_in_trial = False
    for entry in range(trial.cylinders):
        mill.cylinders[mill.trial_cylinders[entry]].is_in_trial = False
    trial.machines = trial.styles = trial.cylinders = trial.runs = 0


@inlined
def _draw_in_neighbours(mill: Mill) -> None:
    """Machines that share a style or hand over a cylinder, the nearest first."""
    entry = 0
    while entry < mill.trial[0].machines:
        machine = mill.trial_machines[entry]
        own = mill.machines[machine]
        for place in range(own.length):
            _note_style(mill, mill.rates[mill.runs[machine, place].rate].style)
            if is_change(mill, machine, place):
                _note_cylinder(mill, cylinder_at(mill, machine, place))
                _note_cylinder(mill, cylinder_at(mill, machine, place - 1))
        held = own.mounted
        for place in range(own.saved_length):
            run = mill.saved[machine, place]
            rate = mill.rates[run.rate]
            _note_style(mill, rate.style)
            mill.styles[rate.style].made_elsewhere -= rate.pace * run.hours
            if rate.cylinder != held:
                _note_cylinder(mill, held)
                _note_cylinder(mill, rate.cylinder)
            held = rate.cylinder
        entry += 1


@routine
def _note_style(mill: Mill, number: int) -> None:
    style, trial = mill.styles[number], mill.trial[0]
    if style.is_in_trial:
        return
    style.is_in_trial, style.made_elsewhere = True, style.made
    mill.trial_styles[trial.styles] = number
    trial.styles += 1
    count = style.past - style.first
    entry = below(mill.dice, count)
    for _ in range(count):
        entry = entry + 1 if entry + 1 < count else 0
        rate = mill.rates[mill.style_rates[style.first + entry]]
        if rate.runs and trial.runs < trial.reach:
            enlist(mill, rate.machine)


@routine
def _note_cylinder(mill: Mill, cylinder: int) -> None:
    if cylinder == NONE or mill.cylinders[cylinder].is_in_trial:
        return
    own, trial = mill.cylinders[cylinder], mill.trial[0]
    own.is_in_trial = True
    mill.trial_cylinders[trial.cylinders] = cylinder
    trial.cylinders += 1
    takes = 0
    for entry in range(own.first, own.past):
        takes += _changes(mill, mill.holders[entry], cylinder, 0)
    if takes <= own.spare:
        return
    for entry in range(own.first, own.past):
        holder = mill.holders[entry]
        moves = _changes(mill, holder, cylinder, 0) + _changes(mill, holder, cylinder, 1)
        if moves and trial.runs < trial.reach:
            enlist(mill, holder)


@routine
def _changes(mill: Mill, machine: int, cylinder: int, back: int) -> int:
    """How often the machine changes to a cylinder; with `back` at 1, from it."""
    count = 0
    for place in range(mill.machines[machine].length):
        if cylinder_at(mill, machine, place - back) == cylinder:
            count += is_change(mill, machine, place)
    return count


@inlined
def _drop_empty_runs(mill: Mill, may_drop_changes: bool) -> bool:
    has_dropped = False
    for entry in range(mill.trial[0].machines):
        machine = mill.trial_machines[entry]
        for place in range(mill.machines[machine].length - 1, -1, -1):
            is_empty = mill.runs[machine, place].hours < 1.001 * SHORTEST_RUN
            if is_empty and _can_go(mill, machine, place, may_drop_changes):
                remove(mill, machine, place)
                has_dropped = True
    return has_dropped


@inlined
def _can_go(mill: Mill, machine: int, place: int, may_drop_changes: bool) -> bool:
    rate = mill.rates[mill.runs[machine, place].rate]
    style = mill.styles[rate.style]
    made = style.made_elsewhere + style.made_in_trial
    if rate.is_pinned:
        return False
    if style.least > 0 and made - rate.pace * SHORTEST_RUN < min(style.least, SHORTEST_RUN):
        return False  # a second of knitting is all that its minimum asks
    is_last = place + 1 == mill.machines[machine].length
    if not is_change(mill, machine, place) or not (is_last or is_change(mill, machine, place + 1)):
        return True
    if rate.is_kept or not may_drop_changes:
        return False
    before = cylinder_at(mill, machine, place - 1)
    return not is_last or before == NONE or free_at_end(mill, before) > 0
