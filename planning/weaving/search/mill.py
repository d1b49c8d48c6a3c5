"""The problem and a plan in progress, as the arrays that compiled code works on.

Each loom's runs form a ring through `before` and `after`. The ring's head is the entry of `runs`
with the loom's own number: it stands for what the loom holds at the start. Each job's runs form
a chain through `sibling`. Lengths are whole millimetres and times whole seconds, so nothing drifts.
"""

from typing import NamedTuple

from planning.arrays import Numbers
from planning.clock import CALENDAR
from planning.dice import Dice
from planning.jit import Record, Records, records

JOB = {
    "product": "i4",
    "max_runs": "i4",
    "length": "i8",
    "grain": "i8",  # runs are cut to multiples of this, so that the floor gets round figures
    "release": "i8",
    "due": "i8",  # this and the cutoff are moments by which the weaving must end
    "cutoff": "i8",
    "cost_per_second": "f8",
    "cutoff_loss": "f8",
    "hours": "f8",  # on an average loom
    "fitting_from": "i4",  # its slice of `fitting`
    "fitting_count": "i4",
    "kin_from": "i4",  # its slice of `kin`
    "kin_count": "i4",
    "only_loom": "i4",  # or NONE
    "former_from": "i4",  # its slice of `former`
    "former_count": "i4",
}
FORMER = {"loom": "i4", "job_before": "i4", "length": "i8"}
LOOM = {"group": "i4", **CALENDAR, "seconds_per_pick": "f8"}
PACE = {"picks": "f8", "beams": "f8"}  # per millimetre; no picks means that it does not fit
RULES = {
    "tie_in": "i8",
    "style_change": "i8",
    "style_change_cost": "f8",
    "move_cost": "f8",  # of a run that is not as it was
    "min_run": "i8",
    "crews": "i8",  # 0 for no limit
    "usual_change": "f8",  # the mean seconds of a style change
    "changes_matter": "?",  # whether a style change takes time or money
    "listed_products": "i8",  # products numbered below this have changeover times
}
RUN = {
    "length": "i8",
    "number": "i4",
    "job": "i4",
    "product": "i4",
    "loom": "i4",
    "before": "i4",
    "after": "i4",
    "sibling": "i4",
    "duration": "i4",  # working seconds, with beam tie-ins
    "work_start": "i4",  # the loom's working seconds when the setup is over
    "end": "i4",
    "setup_start": "i4",
    "crew_until": "i4",  # 0 unless it has booked a crew
    "is_style_change": "?",
    "is_moved": "?",
    "is_stale": "?",
    "is_saved": "?",
}
DELIVERY = {
    "relief": "f8",  # the part of its cutoff loss that the search forgives for now
    "job": "i4",
    "first_run": "i4",
    "run_count": "i4",
    "end": "i4",
    "is_saved": "?",
    "is_uneven": "?",
    "is_levelled": "?",
}
TOTALS = {
    "lateness_cost": "f8",
    "relief": "f8",
    "late_seconds": "i8",
    "style_changes": "i8",
    "moves": "i8",
    "finish_powers": "f8",  # stands in for the latest end, which few moves change
    "overruns": "i8",  # jobs that end past the horizon
    "first_free_run": "i8",
    "runs_used": "i8",  # entries of `runs` from here on have never been used
}
COUNTS = {
    "saved_runs": "i8",
    "saved_deliveries": "i8",
    "stale_looms": "i8",
    "bookings": "i8",
    "screen_bin": "i8",
}
SCREEN = {"tried": "f8", "kept": "f8", "pass_rate": "f8"}


class Mill(NamedTuple):
    # The problem, which searches share.
    jobs: Records
    looms: Records
    pace: Records  # by product and loom group
    changeovers: Numbers
    fitting: Numbers  # the looms that a job fits
    kin: Numbers  # the jobs, and (as ~loom) the heads, after which a job needs little setup
    former: Records
    stretches: Records
    rules: Records
    # The plan.
    runs: Records
    deliveries: Records
    totals: Record  # now, and before the move being tried
    bookings: Numbers  # the sorted starts, and the sorted ends, of the crews' style changes
    # The move being tried.
    saved_runs: Records
    saved_deliveries: Records
    stale_looms: Numbers
    counts: Records
    screen: Records
    dice: Dice


def new_sequence(count: int) -> Records:
    """A plan without times: runs in the order in which they claim their looms and crews."""
    return records(count, job="i4", loom="i4", length="i8")
