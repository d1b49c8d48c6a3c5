"""The moves, and a round of annealing at one heat."""

import math

from planning.byref import by_reference
from planning.dice import below, chance, uniform
from planning.jit import inlined, kernel, routine
from planning.sieving.search.ledger import copy_day, end_trial, mark, reckon_afresh, weigh_trial
from planning.sieving.search.state import BEST, KEPT, TRIAL, State

NEAR_DAYS = 4
TRIES_FOR_A_SHORT_NEED = 12


@routine
def _hand_over(state: State, day: int, slot: int, process: int, time: float) -> None:
    """Gives some of one run's time to a process, which joins the day if it is new there."""
    own, runs = state.days[TRIAL, day], state.runs[TRIAL, day]
    mark(state, day)
    taker = 0
    while taker < own.run_count and runs[taker].process != process:
        taker += 1
    is_all = time > runs[slot].time - 1e-9
    if taker == own.run_count and (is_all or own.run_count == len(runs)):
        runs[slot].process = process
    elif taker == own.run_count:
        runs[slot].time -= time
        place = below(state.dice, own.run_count + 1)
        for later in range(own.run_count, place, -1):
            runs[later] = runs[later - 1]
        runs[place].process, runs[place].time = process, time
        own.run_count += 1
    elif taker != slot and is_all:
        runs[taker].time += runs[slot].time
        own.run_count -= 1
        for later in range(slot, own.run_count):
            runs[later] = runs[later + 1]
    else:
        runs[slot].time -= time
        runs[taker].time += time


@inlined
def _some_slot(state: State, day: int) -> int:
    return below(state.dice, state.days[TRIAL, day].run_count)


@inlined
def _some_time(state: State, most: float) -> float:
    if state.tasks[0].is_whole or chance(state.dice, 0.35):
        return most
    return most * uniform(state.dice) ** 2


@inlined
def _other_day(state: State, day: int) -> int:
    days = state.days.shape[1]
    if chance(state.dice, 0.3):
        return below(state.dice, days)
    reach = 1 + below(state.dice, 1 + below(state.dice, NEAR_DAYS))
    return min(max(day + (reach if chance(state.dice, 0.5) else -reach), 0), days - 1)


@inlined
def _maker_of(state: State, place: int) -> int:
    need = state.needs[place]
    if need.first == need.past:
        return state.tasks[0].idle
    return state.makers[need.first + below(state.dice, need.past - need.first)]


@routine
def _new_process(state: State, day: int, old: int) -> int:
    dice, idle, kind = state.dice, state.tasks[0].idle, uniform(state.dice)
    if kind < 0.05:
        return idle
    if kind < (0.12 if state.tasks[0].is_whole else 0.45):
        source = day if kind > 0.2 else _other_day(state, day)
        return state.runs[TRIAL, source, _some_slot(state, source)].process
    if kind < 0.7 and old != idle:
        own = state.processes[old]
        if chance(dice, 0.7) or own.first == own.past:
            return state.neighbours[old, below(dice, state.neighbours.shape[1])]
        return _maker_of(state, state.yields[own.first + below(dice, own.past - own.first)].need)
    place = 0
    for _ in range(TRIES_FOR_A_SHORT_NEED):
        place = below(dice, len(state.needs))
        if state.worst[place, day] > 0:
            break
    return _maker_of(state, place)


@routine
def _replace(state: State, day: int) -> None:
    slot = _some_slot(state, day)
    run = state.runs[TRIAL, day, slot]
    process = _new_process(state, day, run.process)
    _hand_over(state, day, slot, process, _some_time(state, run.time))


@routine
def _trade(state: State, day: int, other: int) -> None:
    if day == other:
        return
    slot, other_slot = _some_slot(state, day), _some_slot(state, other)
    run, other_run = state.runs[TRIAL, day, slot], state.runs[TRIAL, other, other_slot]
    process, time = run.process, _some_time(state, min(run.time, other_run.time))
    _hand_over(state, day, slot, other_run.process, time)
    _hand_over(state, other, other_slot, process, time)


@routine
def _move_day(state: State, day: int, other: int) -> None:
    """The days in between close up."""
    step = 1 if other > day else -1
    for moved in range(day, other + step, step):
        copy_day(state, KEPT, day if moved == other else moved + step, TRIAL, moved)
        mark(state, moved)


@inlined
def _reorder(state: State, day: int) -> None:
    first, second = _some_slot(state, day), _some_slot(state, day)
    state.runs[TRIAL, day, first] = state.runs[KEPT, day, second]
    state.runs[TRIAL, day, second] = state.runs[KEPT, day, first]


@inlined
def _move(state: State) -> None:
    task, day = state.tasks[0], below(state.dice, state.days.shape[1])
    other, kind = _other_day(state, day), uniform(state.dice)
    mark(state, day)
    if kind < 0.45:
        _replace(state, day)
    elif kind < 0.65:
        _trade(state, day, other)
    elif kind < 0.72:
        _move_day(state, day, other)
    elif kind < 0.77:
        _move_day(state, day, other)
        _replace(state, other)
    elif kind < 0.85:
        _trade(state, day, other)
        _replace(state, day)
    elif kind < 0.93 and task.carries_setups and not task.is_whole:
        _reorder(state, day)
    else:
        _replace(state, day)
        _replace(state, other)


@routine
def _keep_if_best(state: State, energy: float) -> None:
    task = state.tasks[0]
    if energy < task.best - 1e-9:
        task.best = energy
        for day in range(state.days.shape[1]):
            copy_day(state, KEPT, day, BEST, day)


@kernel
def anneal(state: State) -> None:
    state = by_reference(state)
    task, energy = state.tasks[0], reckon_afresh(state)
    _keep_if_best(state, energy)
    for _ in range(task.steps):
        if task.best <= task.target:
            break
        _move(state)
        change = weigh_trial(state)
        is_kept = change <= 0 or change < -task.heat * math.log(1 - uniform(state.dice))
        end_trial(state, is_kept)
        if is_kept:
            energy += change
            _keep_if_best(state, energy)
