"""Among plans that are as good so far: the least stock left, or for `cost` the least shortage."""

from planning.limits import Watch
from planning.sieving import exact
from planning.sieving.model import is_linear
from planning.sieving.pacing import Stage
from planning.sieving.problem import Goal
from planning.sieving.search.improve import QUICK_STEPS, Effort
from planning.sieving.stages.bench import Bench

# Up to so many processes × days, this tie-break is proved too, if it is done in time.
MOST_PROVABLE_CELLS, PROOF_SECONDS = 400, 2
OVERRIDING = 1e5  # how much more an aim weighs in the search than the one after it


def meet_last_aim(bench: Bench, watch: Watch) -> None:
    tidy(bench, Stage(watch, 0.4))
    mill, best = bench.mill, bench.best
    is_small = mill.allowed.sum() <= MOST_PROVABLE_CELLS
    if is_small or (is_linear(mill, [bench.first_aim]) and exact.is_provable(mill, mill.allowed)):
        allowed, held = mill.allowed & bench.open_days(), [(bench.first_aim, best.score[0])]
        if is_small and bench.goal == Goal.SHORTAGE and bench.problem.pins:
            allowed = mill.allowed
            held.append((mill.days, best.days_used))
        proof = Stage(watch, 0.7, PROOF_SECONDS)
        found = exact.minimise(mill, allowed, bench.last_aim, held, proof, best.plan)
        bench.offer_polished(found.plan)
        if bench.best is not best:
            tidy(bench, Stage(watch, 0.7))


def tidy(bench: Bench, watch: Watch) -> None:
    """A short search for the last aim, and after that for fewer setups."""
    mill, search = bench.mill, bench.search
    if is_linear(mill, [bench.first_aim]):
        return  # the best shares have done more than a search could
    worth = search.usual_worth(bench.last_aim)
    aim = bench.last_aim.plus(mill.setups, worth / OVERRIDING)
    aim = aim.plus(bench.first_aim, OVERRIDING * worth / search.usual_worth(bench.first_aim))
    allowed = mill.allowed & bench.open_days()
    effort = Effort(QUICK_STEPS // 4 * allowed.sum(), worth=worth)
    bench.offer_polished(search.improve(aim, allowed, bench.best.plan, effort, watch))
