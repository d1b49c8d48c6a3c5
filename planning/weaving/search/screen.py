"""Turns away, before any timing, most moves that add more setup than kept moves do.

What a move adds in setup time is known from its ends alone, at a fraction of the price of making
it. Moves are binned by that figure, and a bin whose moves are seldom kept is seldom tried.
"""

import numpy as np

from planning.arrays import NONE
from planning.dice import chance
from planning.jit import Records, inlined
from planning.weaving.search.mill import Mill
from planning.weaving.search.picks import is_head
from planning.weaving.search.timing import setup_time

BINS_PER_CHANGE = 8
GENEROSITY = 3  # a bin whose moves are kept a third as often as the free ones is not screened
LEAST_PASS_RATE = 0.01
REMEMBERED_TRIES = 5000


@inlined
def setup_between(mill: Mill, before: int, after: int) -> int:
    if is_head(mill, after):
        return 0
    return setup_time(mill, mill.runs[before].product, mill.runs[after].product)


@inlined
def setup_around(mill: Mill, before: int, first: int, last: int, after: int) -> int:
    """The setups at both ends of a block that stands between two runs."""
    return setup_between(mill, before, first) + setup_between(mill, last, after)


@inlined
def is_worth_trying(mill: Mill, added_setup: int) -> bool:
    changes = added_setup / mill.rules[0].usual_change
    index = min(max(0, int(BINS_PER_CHANGE * changes + 0.999)), len(mill.screen) - 1)
    if not chance(mill.dice, mill.screen[index].pass_rate):
        return False
    mill.screen[index].tried += 1
    mill.counts[0].screen_bin = index
    return True


@inlined
def note_outcome(mill: Mill, is_kept: bool) -> None:
    counts = mill.counts[0]
    if is_kept and counts.screen_bin != NONE:
        mill.screen[counts.screen_bin].kept += 1
    counts.screen_bin = NONE


def adapt(screen: Records) -> None:
    """Set each bin's pass rate from its recent record, against the moves that add nothing."""
    success = (screen["kept"] + 0.5) / (screen["tried"] + 1)
    screen["pass_rate"] = np.clip(GENEROSITY * success / success[0], LEAST_PASS_RATE, 1.0)
    screen["pass_rate"][0] = 1.0
    seasoned = screen["tried"] > REMEMBERED_TRIES
    screen["tried"][seasoned] /= 2
    screen["kept"][seasoned] /= 2
