"""The loading LP: the best hours for the trial's runs, with all other machines as they are.

Its columns are each run's hours, each change's delay past its earliest start, and how much of each
minimum is met.
"""

import math

from planning.arrays import NONE
from planning.jit import inlined, routine
from planning.knitting.search.handovers import find_blocks, time_blocks
from planning.knitting.search.lines import is_change
from planning.knitting.search.mill import Mill
from planning.knitting.search.simplex import clear, maximise, put


@routine
def load(mill: Mill) -> bool:
    """False if the runs cannot be timed, or not even started within the market's limits."""
    find_blocks(mill)
    if not time_blocks(mill) or not _lay_out(mill):
        return False
    _add_blocks(mill)
    _add_handovers(mill)
    _add_limits(mill)
    maximise(mill)
    _read_runs(mill)
    return True


@inlined
def _lay_out(mill: Mill) -> bool:
    trial = mill.trial[0]
    rows, columns = trial.blocks + trial.handovers, trial.runs
    for entry in range(trial.styles):
        style = mill.styles[mill.trial_styles[entry]]
        style.made_in_trial = 0.0
    for number in range(trial.blocks):
        block = mill.blocks[number]
        if block.delay != NONE:
            block.delay = columns
            columns += 1
        rows += block.latest < math.inf
        for place in range(block.first, block.past):
            rate = mill.rates[mill.runs[block.machine, place].rate]
            mill.styles[rate.style].made_in_trial += rate.pace * rate.least
    for entry in range(trial.styles):
        style = mill.styles[mill.trial_styles[entry]]
        style.most_row = style.least_row = NONE
        made = style.made_elsewhere + style.made_in_trial
        if made > style.most + style.tolerance:
            return False
        if style.made_in_trial > 0 and style.most < math.inf:
            style.most_row = rows
            rows += 1
        if style.made_in_trial > 0 and made < style.least:
            style.least_row = rows
            rows += 2
            columns += 1
    clear(mill, rows, columns)
    return True


@inlined
def _add_blocks(mill: Mill) -> None:
    """A block ends before the next begins, or before the machine's hours are over."""
    gains, limits, column = mill.trial[0].rows, mill.trial[0].columns, 0
    for row in range(mill.trial[0].blocks):
        block = mill.blocks[row]
        end = mill.machines[block.machine].hours
        if not block.is_last:
            end = mill.blocks[row + 1].earliest
            put(mill, row, mill.blocks[row + 1].delay, -1.0)
        put(mill, row, limits, max(0.0, end - block.earliest - block.fixed))
        if block.delay != NONE:
            put(mill, row, block.delay, 1.0)
            put(mill, gains, block.delay, -mill.terms[0].tolerance / 20)  # no waiting for nothing
        for place in range(block.first, block.past):
            rate = mill.rates[mill.runs[block.machine, place].rate]
            style = mill.styles[rate.style]
            if not rate.is_pinned:
                put(mill, row, column, 1.0)
                put(mill, gains, column, rate.gain)
                if style.most_row != NONE:
                    put(mill, style.most_row, column, rate.pace)
                if style.least_row != NONE:
                    put(mill, style.least_row, column, -rate.pace)
            column += 1


@inlined
def _add_handovers(mill: Mill) -> None:
    trial = mill.trial[0]
    for entry in range(trial.handovers):
        handover, row = mill.handovers[entry], trial.blocks + entry
        giver, taker = mill.blocks[handover.giver], mill.blocks[handover.taker]
        put(mill, row, giver.delay, 1.0)
        put(mill, row, taker.delay, -1.0)
        put(mill, row, trial.columns, max(0.0, taker.earliest - giver.earliest) + handover.overlap)
    row = trial.blocks + trial.handovers
    for number in range(trial.blocks):
        block = mill.blocks[number]
        if block.latest < math.inf:
            put(mill, row, block.delay, 1.0)
            put(mill, row, trial.columns, max(0.0, block.latest - block.earliest))
            row += 1


@inlined
def _add_limits(mill: Mill) -> None:
    trial = mill.trial[0]
    met = trial.columns
    for entry in range(trial.styles):
        style = mill.styles[mill.trial_styles[entry]]
        made = style.made_elsewhere + style.made_in_trial
        if style.most_row != NONE:
            put(mill, style.most_row, trial.columns, max(0.0, style.most - made))
        if style.least_row != NONE:
            met -= 1
            put(mill, trial.rows, met, style.reward)
            put(mill, style.least_row, met, 1.0)
            put(mill, style.least_row + 1, met, 1.0)
            put(mill, style.least_row + 1, trial.columns, style.least - made)


@inlined
def _read_runs(mill: Mill) -> None:
    terms, column = mill.terms[0], 0
    for number in range(mill.trial[0].blocks):
        block = mill.blocks[number]
        at = block.earliest + (0.0 if block.delay == NONE else mill.solution[block.delay])
        for place in range(block.first, block.past):
            run = mill.runs[block.machine, place]
            rate = mill.rates[run.rate]
            run.at, run.hours = at, rate.least + mill.solution[column]
            mill.styles[rate.style].made_in_trial += rate.pace * mill.solution[column]
            at += terms.change_hours * is_change(mill, block.machine, place)
            at += terms.needle_hours + run.hours
            column += 1
