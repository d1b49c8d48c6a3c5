"""What a trial's changed days would cost, and keeping or dropping it."""

import math

from planning.arrays import NONE
from planning.jit import inlined, routine
from planning.sieving.search.state import KEPT, TRIAL, State


@inlined
def mark(state: State, day: int) -> None:
    task = state.tasks[0]
    state.days[TRIAL, day].is_marked = True
    task.first_marked, task.last_marked = min(task.first_marked, day), max(task.last_marked, day)


@inlined
def copy_day(state: State, source: int, source_day: int, target: int, day: int) -> None:
    state.days[target, day] = state.days[source, source_day]
    for slot in range(state.days[target, day].run_count):
        state.runs[target, day, slot] = state.runs[source, source_day, slot]


@inlined
def _settle(state: State, day: int, mounted: int) -> tuple[bool, int]:
    """Works out a day's shares and cost. Returns whether it is valid, and what it leaves set up."""
    task, own = state.tasks[0], state.days[TRIAL, day]
    own.mounted, own.cost, changes = mounted, 0.0, 0
    for slot in range(own.run_count):
        run = state.runs[TRIAL, day, slot]
        run.share = run.time
        if run.process != mounted and run.process != task.idle:
            run.share -= state.processes[run.process].setup_share
            own.cost += state.processes[run.process].setup_cost
            changes += 1
            mounted = run.process if task.carries_setups else NONE
        if run.share < -1e-9 or not state.allowed[run.process, day]:
            return False, mounted
        own.cost += run.share * state.running[run.process, day]
    return changes <= task.most_changes, mounted


@inlined
def _make(state: State, day: int, process: int, share: float) -> None:
    task, own = state.tasks[0], state.processes[process]
    for index in range(own.first, own.past):
        place, amount = state.yields[index].need, share * state.yields[index].amount
        need = state.needs[place]
        if not need.is_touched:
            need.is_touched, need.loss = True, 0.0
            state.touched[task.touched_count] = place
            task.touched_count += 1
        state.changes[place, day] += amount
        need.loss += max(0.0, -amount)


@inlined
def _share_of(state: State, layer: int, day: int, process: int) -> float:
    for slot in range(state.days[layer, day].run_count):
        if state.runs[layer, day, slot].process == process:
            return state.runs[layer, day, slot].share
    return math.inf


@inlined
def _note_output(state: State, day: int) -> None:
    for slot in range(state.days[TRIAL, day].run_count):
        run = state.runs[TRIAL, day, slot]
        before = _share_of(state, KEPT, day, run.process)
        if before != run.share:
            _make(state, day, run.process, run.share - (0.0 if before == math.inf else before))
    for slot in range(state.days[KEPT, day].run_count):
        run = state.runs[KEPT, day, slot]
        if _share_of(state, TRIAL, day, run.process) == math.inf:
            _make(state, day, run.process, -run.share)


@inlined
def _shortage_change(state: State, place: int) -> float:
    first, last = state.tasks[0].first_marked, state.tasks[0].last_marked
    loss, change, more = state.needs[place].loss, 0.0, 0.0
    for day in range(first, state.gaps.shape[1]):
        if day > last:
            if more == 0:
                break
            loss = max(0.0, -more)
        if state.worst[place, day] + loss <= 0:
            break
        more += state.changes[place, day]
        gap = state.gaps[place, day]
        change += state.rates[place, day] * (max(0.0, gap - more) - max(0.0, gap))
    return change


@routine
def weigh_trial(state: State) -> float:
    """What it would add to the energy: infinite if it breaks a rule."""
    task, change = state.tasks[0], 0.0
    mounted = state.days[KEPT, task.first_marked].mounted
    for day in range(task.first_marked, state.days.shape[1]):
        if state.days[TRIAL, day].is_marked or state.days[KEPT, day].mounted != mounted:
            mark(state, day)
            is_valid, mounted = _settle(state, day, mounted)
            if not is_valid:
                return math.inf
            change += state.days[TRIAL, day].cost - state.days[KEPT, day].cost
            _note_output(state, day)
        elif day >= task.last_marked:
            break
        else:
            mounted = state.days[KEPT, day + 1].mounted
    for index in range(task.touched_count):
        change += _shortage_change(state, state.touched[index])
    return change


@inlined
def _renew_gaps(state: State, place: int) -> None:
    more, worst, days = 0.0, -math.inf, state.gaps.shape[1]
    for day in range(state.tasks[0].first_marked, days):
        more += state.changes[place, day]
        state.gaps[place, day] -= more
    for day in range(days - 1, -1, -1):
        worst = max(worst, state.gaps[place, day])
        state.worst[place, day] = worst


@routine
def end_trial(state: State, is_kept: bool) -> None:
    task = state.tasks[0]
    for index in range(task.touched_count):
        place = state.touched[index]
        if is_kept:
            _renew_gaps(state, place)
        state.needs[place].is_touched = False
        for day in range(task.first_marked, task.last_marked + 1):
            state.changes[place, day] = 0.0
    source, target = (TRIAL, KEPT) if is_kept else (KEPT, TRIAL)
    for day in range(task.first_marked, task.last_marked + 1):
        if state.days[TRIAL, day].is_marked:
            state.days[TRIAL, day].is_marked = False
            copy_day(state, source, day, target, day)
    task.touched_count, task.first_marked, task.last_marked = 0, state.days.shape[1], NONE


@routine
def reckon_afresh(state: State) -> float:
    """The energy of the kept plan, free of the rounding that many steps have piled up."""
    task, (needs, days) = state.tasks[0], state.gaps.shape
    task.first_marked, energy = 0, 0.0
    for place in range(needs):
        for day in range(days):
            state.gaps[place, day] = state.owed[place, day]
            energy += state.rates[place, day] * state.owed[place, day]
        _renew_gaps(state, place)
    for day in range(days):
        copy_day(state, KEPT, day, TRIAL, day)
        mark(state, day)
        emptied = state.days[KEPT, day]
        emptied.run_count, emptied.cost = 0, 0.0
        emptied.mounted = task.mounted if task.carries_setups else NONE
    energy += weigh_trial(state)
    end_trial(state, True)
    return energy
