"""Random choices of runs and places, biased towards those that tend to pay."""

from planning.arrays import NONE
from planning.dice import below, chance, uniform
from planning.jit import Record, inlined, routine
from planning.weaving.search.mill import Mill


@inlined
def run_of(mill: Mill, job: int) -> int:
    number = mill.deliveries[job].first_run
    for _ in range(below(mill.dice, mill.deliveries[job].run_count)):
        number = mill.runs[number].sibling
    return number


@inlined
def any_run(mill: Mill) -> int:
    heads = len(mill.looms)
    number = heads + below(mill.dice, mill.totals[0].runs_used - heads)
    if mill.runs[number].length > 0:
        return number
    return run_of(mill, below(mill.dice, len(mill.jobs)))


@inlined
def is_head(mill: Mill, number: int) -> bool:
    return number < len(mill.looms)


@inlined
def fitting_loom(mill: Mill, job: Record) -> int:
    return mill.fitting[job.fitting_from + below(mill.dice, job.fitting_count)]


@inlined
def last_before(mill: Mill, loom: int, moment: float) -> int:
    """The loom's last run that is half done by a moment, or its head."""
    anchor = loom
    while mill.runs[anchor].after != loom:
        run = mill.runs[mill.runs[anchor].after]
        if run.setup_start + run.end > 2 * moment:
            break
        anchor = run.number
    return anchor


@inlined
def _beside_kin(mill: Mill, job: Record) -> int:
    member = mill.kin[job.kin_from + below(mill.dice, job.kin_count)]
    kin = mill.runs[~member if member < 0 else run_of(mill, member)]
    if kin.length > 0 and kin.product == job.product and chance(mill.dice, 0.5):
        return kin.before
    return kin.number


@inlined
def _along_own_loom(mill: Mill, number: int) -> int:
    reach = uniform(mill.dice) ** 2 * mill.totals[0].runs_used / len(mill.looms)
    if chance(mill.dice, 0.5):
        for _ in range(1 + int(reach)):
            number = mill.runs[number].after
        return number
    for _ in range(2 + int(reach)):
        number = mill.runs[number].before
    return number


@routine
def place_for(mill: Mill, number: int, may_stay: bool) -> int:
    """A run or head after which a run might go."""
    run = mill.runs[number]
    job = mill.jobs[run.job]
    if may_stay and (job.fitting_count == 1 or chance(mill.dice, 0.15)):
        return _along_own_loom(mill, number)
    if not mill.rules[0].changes_matter and chance(mill.dice, 0.7):
        # Then only time counts, and moves that pay go to about the same time on some loom.
        reach = 6 * (run.end - run.setup_start) if chance(mill.dice, 0.75) else 2 * run.end
        moment = run.setup_start + (uniform(mill.dice) - 0.5) * uniform(mill.dice) * reach
        return last_before(mill, fitting_loom(mill, job), moment)
    if job.kin_count > 1 and chance(mill.dice, 0.5):
        return _beside_kin(mill, job)
    loom = fitting_loom(mill, job)
    if chance(mill.dice, 0.6):
        return last_before(mill, loom, run.setup_start)
    return last_before(mill, loom, 1.1 * uniform(mill.dice) * mill.runs[loom].end)


@routine
def block_end(mill: Mill, first: int) -> int:
    """The last run of a block: one run, its product's batch, a few runs, or the loom's rest."""
    kind = uniform(mill.dice)
    if kind < (0.5 if mill.rules[0].changes_matter else 0.8):
        return first
    is_batch = kind < 0.7
    count = len(mill.runs) if is_batch or kind > 0.92 else 1 + int(uniform(mill.dice) ** 2 * 8)
    last = first
    for _ in range(count):
        after = mill.runs[last].after
        if is_head(mill, after):
            break
        if is_batch and mill.runs[after].product != mill.runs[first].product:
            break
        last = after
    return last


@inlined
def other_run(mill: Mill, number: int) -> int:
    """Another run of the same job, or NONE."""
    run = mill.runs[number]
    other = run_of(mill, run.job)
    if other == number:
        other = run.sibling if run.sibling != NONE else mill.deliveries[run.job].first_run
    return NONE if other == number else other
