"""The best loads for the cylinders as they are, found the same way every time."""

import math

from planning.arrays import NONE, Numbers
from planning.byref import by_reference
from planning.jit import Records, inlined, kernel, routine
from planning.knitting.search.lines import enlist, insert, place_after, remove, time_at
from planning.knitting.search.mill import Mill
from planning.knitting.search.trials import appraise, keep, reduced_gain, undo, value_of

MOST_VISITS_A_MACHINE = 30


@kernel
def descend(fields: Mill, machines: Numbers) -> None:
    """Adds, drops and replaces runs on these machines, and on all that this affects."""
    mill, waiting = by_reference(fields), 0
    for machine in machines:
        waiting = _wake_rivals(mill, machine, _wake(mill, machine, waiting))
    for _ in range(MOST_VISITS_A_MACHINE * len(mill.machines)):
        if waiting == 0:
            break
        waiting -= 1
        machine = mill.waiting[waiting]
        mill.machines[machine].is_waiting = False
        gain = _improve(mill, machine)
        if gain > 0:
            for entry in range(mill.trial[0].machines):
                neighbour = mill.trial_machines[entry]
                if abs(value_of(mill, neighbour) - mill.machines[neighbour].value) > 1e-6 * gain:
                    waiting = _wake_rivals(mill, neighbour, _wake(mill, neighbour, waiting))
            keep(mill, gain)
    for entry in range(waiting):
        mill.machines[mill.waiting[entry]].is_waiting = False


@kernel
def impose(fields: Mill, machines: Numbers, lines: Records, counts: Numbers, keeps: bool) -> float:
    """Gives these machines other lines, and loads them. Returns the gain, or minus infinity."""
    mill = by_reference(fields)
    for entry in range(len(machines)):
        machine = machines[entry]
        enlist(mill, machine)
        mill.trial[0].runs += counts[entry] - mill.machines[machine].length
        mill.machines[machine].length = counts[entry]
        for place in range(counts[entry]):
            mill.runs[machine, place] = lines[entry, place]
    gain = appraise(mill, False)
    if keeps and gain > -math.inf:
        keep(mill, gain)
    else:
        undo(mill)
    return gain


@routine
def _wake(mill: Mill, machine: int, waiting: int) -> int:
    if mill.machines[machine].is_waiting:
        return waiting
    mill.machines[machine].is_waiting = True
    mill.waiting[waiting] = machine
    return waiting + 1


@routine
def _wake_rivals(mill: Mill, machine: int, waiting: int) -> int:
    """The machines that could, with no change, make a style that this one has or had."""
    own = mill.machines[machine]
    for place in range(own.saved_length + own.length):
        is_old = place < own.saved_length
        run = mill.saved[machine, place] if is_old else mill.runs[machine, place - own.saved_length]
        style = mill.styles[mill.rates[run.rate].style]
        for entry in range(style.first, style.past):
            rate = mill.rates[mill.style_rates[entry]]
            if not rate.runs and place_after(mill, rate.machine, rate.cylinder) != NONE:
                waiting = _wake(mill, rate.machine, waiting)
    return waiting


@inlined
def _improve(mill: Mill, machine: int) -> float:
    """Leaves the first trial that gains open, and returns its gain; else zero."""
    own, terms = mill.machines[machine], mill.terms[0]
    for added in range(own.first, own.past):
        rate = mill.rates[added]
        if rate.runs or place_after(mill, machine, rate.cylinder) == NONE:
            continue
        if reduced_gain(mill, added) * own.hours > terms.tolerance:
            for dropped in range(NONE, own.length):
                gain = _attempt(mill, machine, added, dropped)
                if gain > 0:
                    return gain
    for dropped in range(NONE, own.length):
        gain = _attempt(mill, machine, NONE, dropped) if own.length > 1 else 0.0
        if gain > 0:
            return gain
    return 0.0


@routine
def _attempt(mill: Mill, machine: int, added: int, dropped: int) -> float:
    enlist(mill, machine)
    if added != NONE:
        place = place_after(mill, machine, mill.rates[added].cylinder)
        insert(mill, added, place, time_at(mill, machine, place) if place else 0.0)
        dropped += dropped >= place
    if NONE < dropped < mill.machines[machine].length:
        remove(mill, machine, dropped)
    gain = appraise(mill, True)
    if gain > mill.terms[0].tolerance:
        return gain
    undo(mill)
    return 0.0
