"""The dye house as the arrays that compiled code works on."""

from typing import NamedTuple

from planning.arrays import Numbers
from planning.dice import Dice
from planning.jit import Records

LOT = {
    "release": "i8",
    "due": "i8",
    "rate": "f8",
    "depth": "i4",
    "routes_from": "i4",
    "routes_count": "i4",
}
VISIT = {
    "lot": "i4",
    "kind": "i4",
    "depth": "i4",
    "duration": "i4",
    "machines_from": "i4",  # its slice of `eligible`
    "machines_count": "i4",
    "is_last": "?",
    "may_need_cleaning": "?",
    "may_meet_pauses": "?",
}
# A plan is a list of these, in the order in which the lots are started.
ENTRY = {
    "lot": "i4",
    "route": "i4",  # its place among the lot's routes
    "hold": "i4",  # seconds for which the lot lets others pass at its later steps
    "detour": "i4",  # the step that takes the second-best machine, or NONE
}
OCCUPANT = {"free": "i8", "depth": "i4", "lot": "i4"}
WAITING = {"turn": "i8", "visit": "i4", "hold": "i4", "detour": "i4"}
TALLY = {"turns": "i8", "finish": "i8", "cost": "f8", "late": "i8", "cleaning": "i8"}
NOW, SAVED, EMPTY = 0, 1, 2


class House(NamedTuple):
    machines: Records
    stretches: Records
    cleaning: Numbers  # by kind, and the depths before and after; depth 0 is no shade
    lots: Records
    routes: Numbers  # the first visit of each
    visits: Records
    eligible: Numbers
    # No lot goes back to an earlier kind, or starts on one that others come to later. Then each
    # kind can be played through before the next, which is several times faster.
    is_flow_line: bool
    # The floor: now, at the start of the stretch being annealed, and as the plan finds it.
    occupants: Records
    queues: Records  # each kind's slice of `waiting`
    waiting: Records
    tallies: Records
    placed: Records  # the machine and start of each visit
    dice: Dice
