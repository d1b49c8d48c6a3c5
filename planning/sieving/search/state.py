"""What the compiled search reads and changes.

A day is a short list of runs whose times add up to 1. Idle time is a run too, of a last process
that yields nothing, so that every move only hands time from one process to another.
"""

from typing import NamedTuple

from planning.arrays import Flags, Floats, Indices
from planning.dice import Dice
from planning.jit import Records

KEPT, TRIAL, BEST = range(3)
RUN = {"process": "i8", "time": "f8", "share": "f8"}  # its share is its time less its setup
TASK = {
    "is_whole": "?",
    "carries_setups": "?",
    "most_changes": "i8",
    "mounted": "i8",
    "idle": "i8",
    "steps": "i8",
    "heat": "f8",
    "target": "f8",  # an energy that is good enough
    "best": "f8",
    "first_marked": "i8",  # the days that a trial has changed
    "last_marked": "i8",
    "touched_count": "i8",
}


class State(NamedTuple):
    processes: Records
    yields: Records
    needs: Records
    makers: Indices  # the processes that yield each need
    neighbours: Indices  # by process: those most like it
    allowed: Flags  # these two by process and day
    running: Floats
    owed: Floats  # these five by need and day
    rates: Floats
    gaps: Floats  # what is missing; below zero, what is in stock
    worst: Floats  # the widest gap from that day on
    changes: Floats  # what the trial makes more
    touched: Indices  # the needs that have changes
    days: Records  # these two in three layers: KEPT, TRIAL and BEST
    runs: Records
    tasks: Records
    dice: Dice
