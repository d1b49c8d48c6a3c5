"""The mill as the arrays that compiled code works on. Its times are working hours."""

from typing import NamedTuple

from planning.arrays import Floats, Numbers
from planning.clock import CALENDAR
from planning.dice import Dice
from planning.jit import Records
from planning.worktime import HOUR

SHORTEST_RUN = 1 / HOUR  # a machine gives up a cylinder only by changing for a run
MOST_TRIAL_RUNS = 400

SLICE = {"first": "i4", "past": "i4"}
MACHINE = {
    **SLICE,  # of `rates`
    **CALENDAR,
    "hours": "f8",
    "mounted": "i4",
    "length": "i4",  # of its runs
    "saved_length": "i4",
    "value": "f8",
    "price": "f8",  # of an hour, when it was last loaded
    "first_block": "i4",
    "is_in_trial": "?",
    "is_waiting": "?",
}
RATE = {
    "machine": "i4",
    "cylinder": "i4",
    "style": "i4",
    "pace": "f8",  # a style's quantities count in hours of its fastest machine
    "gain": "f8",  # an hour
    "cost": "f8",  # of a run, beside its setups
    "runs": "i4",
    "least": "f8",  # the hours of its shortest run
    "is_pinned": "?",  # then it has one run, of just those hours
    "starts": "f8",  # if that is also pinned in time; else below zero
    "is_kept": "?",  # the machine must have some run on this cylinder
}
STYLE = {
    **SLICE,  # of `style_rates`
    "least": "f8",
    "most": "f8",
    "reward": "f8",  # for each unit of the minimum that is met
    "tolerance": "f8",
    "made": "f8",
    "price": "f8",
    "made_elsewhere": "f8",  # this and the following belong to a trial
    "made_in_trial": "f8",
    "most_row": "i4",
    "least_row": "i4",
    "is_in_trial": "?",
}
CYLINDER = {
    **SLICE,  # of `holders`
    "owned": "i4",
    "spare": "i4",
    "overlap": "f8",  # hours for which two machines may hold one: only to price a handover
    "is_in_trial": "?",
}
RUN = {"rate": "i4", "hours": "f8", "at": "f8"}  # `at` is when its setups start
# A stretch of a machine's runs on one cylinder.
BLOCK = {
    "machine": "i4",
    "first": "i4",
    "past": "i4",
    "fixed": "f8",  # the hours of its setups and shortest runs
    "earliest": "f8",
    "latest": "f8",
    "delay": "i4",  # its column in the LP, or NONE if it starts at once
    "is_last": "?",
}
EVENT = {"moment": "f8", "machine": "i4", "place": "i4"}
TERMS = {
    "change_hours": "f8",
    "change_cost": "f8",
    "needle_hours": "f8",
    "needle_cost": "f8",
    "missed_cost": "f8",  # of a minimum, by however little
    "tolerance": "f8",
    "value": "f8",
}
TRIAL = {
    "machines": "i8",
    "styles": "i8",
    "cylinders": "i8",
    "runs": "i8",
    "blocks": "i8",
    "handovers": "i8",
    "rows": "i8",
    "columns": "i8",
    "reach": "i8",  # the runs past which no more machines are drawn in
    "lean": "f8",  # between two calendars, a handover's moment: 0 the giver's, 1 the taker's
}


class Mill(NamedTuple):
    terms: Records
    machines: Records
    stretches: Records
    rates: Records
    styles: Records
    style_rates: Numbers
    cylinders: Records
    holders: Numbers
    runs: Records  # by machine and place
    # A trial changes some machines, and is then kept or undone.
    trial: Records
    saved: Records
    trial_machines: Numbers
    trial_styles: Numbers
    trial_cylinders: Numbers
    blocks: Records
    handovers: Records
    events: Records
    tableau: Floats
    labels: Numbers
    solution: Floats
    waiting: Numbers
    dice: Dice
