"""The moves of the search. Each edits the mill and says whether it could be made."""

from planning.arrays import NONE
from planning.clock import resume
from planning.dice import below, chance, uniform
from planning.jit import inlined, routine
from planning.weaving.search.edits import (
    add_run,
    edit_delivery,
    fits,
    link,
    mark_stale,
    remove_run,
    resize,
    run_on,
    splice,
    unlink,
)
from planning.weaving.search.levelling import level
from planning.weaving.search.mill import Mill
from planning.weaving.search.picks import (
    any_run,
    block_end,
    is_head,
    other_run,
    place_for,
)
from planning.weaving.search.screen import is_worth_trying, setup_around, setup_between
from planning.weaving.search.timing import free_work, retime

CREW_DRAWS = 40


@routine
def _move_block(mill: Mill, first: int, last: int, anchor: int) -> bool:
    loom = mill.runs[anchor].loom
    if loom == mill.runs[first].loom:
        if anchor != mill.runs[first].before:
            splice(mill, first, last, anchor)
        return True
    number = first
    while True:
        following = mill.runs[number].after
        is_held = mill.jobs[mill.runs[number].job].only_loom != NONE
        if is_held or not fits(mill, mill.runs[number].product, loom):
            return False
        unlink(mill, number)
        link(mill, number, anchor)
        if number == last:
            return True
        anchor, number = number, following


@routine
def _merge_twins(mill: Mill) -> None:
    """A run that has come to a loom takes over any other run of its job there."""
    for index in range(mill.counts[0].saved_runs):
        saved = mill.saved_runs[index]
        run = mill.runs[saved.number]
        if run.length == 0 or run.loom == saved.loom:
            continue
        twin = mill.deliveries[run.job].first_run
        while twin != NONE and (twin == run.number or mill.runs[twin].loom != run.loom):
            twin = mill.runs[twin].sibling
        if twin != NONE:
            resize(mill, run.number, run.length + mill.runs[twin].length)
            remove_run(mill, twin)


@inlined
def _within(mill: Mill, number: int, first: int, last: int) -> bool:
    run = mill.runs[number]
    return (
        run.loom == mill.runs[first].loom
        and not is_head(mill, number)
        and mill.runs[first].end <= run.end <= mill.runs[last].end
    )


@inlined
def _setup_added_by_moving(mill: Mill, first: int, last: int, anchor: int) -> int:
    before = mill.runs[first].before
    after = mill.runs[last].after
    follower = mill.runs[anchor].after
    old = setup_around(mill, before, first, last, after) + setup_between(mill, anchor, follower)
    new = setup_around(mill, anchor, first, last, follower) + setup_between(mill, before, after)
    return new - old


@inlined
def _setup_added_by_swapping(mill: Mill, first: int, last: int, other: int, other_last: int) -> int:
    before, after = mill.runs[first].before, mill.runs[last].after
    if after == other:
        return _setup_added_by_moving(mill, first, last, other_last)
    other_before, other_after = mill.runs[other].before, mill.runs[other_last].after
    return (
        setup_around(mill, before, other, other_last, after)
        + setup_around(mill, other_before, first, last, other_after)
        - setup_around(mill, before, first, last, after)
        - setup_around(mill, other_before, other, other_last, other_after)
    )


@routine
def relocate(mill: Mill, first: int) -> bool:
    last, anchor = block_end(mill, first), place_for(mill, first, True)
    if anchor == mill.runs[first].before or _within(mill, anchor, first, last):
        return False
    if not is_worth_trying(mill, _setup_added_by_moving(mill, first, last, anchor)):
        return False
    if not _move_block(mill, first, last, anchor):
        return False
    _merge_twins(mill)
    return True


@routine
def swap(mill: Mill, first: int) -> bool:
    other = mill.runs[place_for(mill, first, True)].after
    if is_head(mill, other):
        return False
    if mill.runs[other].end < mill.runs[first].end:
        first, other = other, first
    last, other_last = block_end(mill, first), block_end(mill, other)
    if not mill.rules[0].changes_matter and chance(mill.dice, 0.15):
        # Two looms trade all that is left on them, which pairs their runs anew at little cost.
        last = mill.runs[mill.runs[first].loom].before
        other_last = mill.runs[mill.runs[other].loom].before
    if _within(mill, other, first, last):
        return False
    if not is_worth_trying(mill, _setup_added_by_swapping(mill, first, last, other, other_last)):
        return False
    anchor = mill.runs[first].before
    if not _move_block(mill, first, last, other_last):
        return False
    if not _move_block(mill, other, other_last, anchor):
        return False
    _merge_twins(mill)
    return True


@routine
def split(mill: Mill, number: int) -> bool:
    """Give a job one more run."""
    run, min_run = mill.runs[number], mill.rules[0].min_run
    if mill.deliveries[run.job].run_count >= mill.jobs[run.job].max_runs:
        return False
    anchor = place_for(mill, number, False)
    loom = mill.runs[anchor].loom
    if not fits(mill, run.product, loom) or run_on(mill, run.job, loom) != NONE:
        return False
    if run.length >= 2 * min_run and chance(mill.dice, 0.4):
        part = _rounded(mill, run.job, min_run + uniform(mill.dice) * (run.length - 2 * min_run))
        part = min(max(part, min_run), run.length - min_run)
        resize(mill, number, run.length - part)
        return add_run(mill, run.job, part, anchor) != NONE
    if add_run(mill, run.job, min_run, anchor) == NONE:
        return False
    retime(mill)
    level(mill, run.job)
    return True


@routine
def merge(mill: Mill, number: int) -> bool:
    """Give a run's metres to one other run of its job, or to them all."""
    other = other_run(mill, number)
    if other == NONE:
        return False
    resize(mill, other, mill.runs[other].length + mill.runs[number].length)
    remove_run(mill, number)
    job = mill.runs[other].job
    if mill.deliveries[job].run_count > 1 and chance(mill.dice, 0.7):
        retime(mill)
        level(mill, job)
    return True


@inlined
def _rounded(mill: Mill, job: int, length: float) -> int:
    grain = mill.jobs[job].grain
    return int(length / grain + 0.5) * grain


@routine
def shift_metres(mill: Mill, number: int) -> bool:
    """Pass some metres from one run of a job to another, or level them all."""
    other = other_run(mill, number)
    if other == NONE:
        return False
    run = mill.runs[number]
    if chance(mill.dice, 0.2):
        level(mill, run.job)
        return True
    spare = run.length - mill.rules[0].min_run
    part = _rounded(mill, run.job, spare * uniform(mill.dice) ** 3)
    part = min(max(part, mill.jobs[run.job].grain), spare)
    if part <= 0:
        return False
    resize(mill, number, run.length - part)
    resize(mill, other, mill.runs[other].length + part)
    edit_delivery(mill, run.job).is_levelled = True
    return True


@routine
def push_job(mill: Mill, job: int) -> bool:
    """Move every run of a job one place earlier or later, or to the end of its loom."""
    direction = below(mill.dice, 3)
    number = mill.deliveries[job].first_run
    while number != NONE:
        run = mill.runs[number]
        if direction == 0 and not is_head(mill, run.before):
            _move_block(mill, number, number, mill.runs[run.before].before)
        elif direction > 0 and not is_head(mill, run.after):
            anchor = run.after if direction == 1 else mill.runs[run.loom].before
            _move_block(mill, number, number, anchor)
        number = run.sibling
    return mill.counts[0].stale_looms > 0


@routine
def swap_jobs(mill: Mill, job: int) -> bool:
    """Let two jobs take each other's places, run for run. Runs left over stay or merge."""
    other_job = mill.runs[any_run(mill)].job
    first, other = mill.deliveries[job].first_run, mill.deliveries[other_job].first_run
    if job == other_job:
        return False
    while first != NONE and other != NONE:
        if mill.runs[first].loom != mill.runs[other].loom:
            anchor = mill.runs[first].before
            if not _move_block(mill, first, first, other):
                return False
            if not _move_block(mill, other, other, anchor):
                return False
        first, other = mill.runs[first].sibling, mill.runs[other].sibling
    _merge_twins(mill)
    return True


@routine
def rebook_crews(mill: Mill, number: int) -> bool:
    """Give a style change that waits for a crew first call on one that is booked before it."""
    run = mill.runs[number]
    ready = resume(
        mill.stretches, mill.looms[run.loom], free_work(mill, mill.runs[run.before], run.job)
    )
    if not run.crew_until or run.setup_start <= ready:
        return False
    mark_stale(mill, number)
    for _ in range(CREW_DRAWS):
        rival = mill.runs[any_run(mill)]
        if rival.crew_until > ready and rival.setup_start < run.setup_start:
            mark_stale(mill, rival.number)
            break
    return True
