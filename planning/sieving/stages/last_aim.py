"""Among plans that are as good so far: the least stock left, or for `cost` the least shortage."""

from planning.limits import Stage, Watch
from planning.sieving import exact
from planning.sieving.model import is_linear
from planning.sieving.problem import Goal, Mode
from planning.sieving.search.improve import QUICK_STEPS, Effort
from planning.sieving.stages.bench import Bench

PROOF_SECONDS = 2
# How much more an aim weighs in a search than the one after it.
OVERRIDING, PERSUASIVE = 1e5, 200


def meet_last_aim(bench: Bench, watch: Watch) -> None:
    _roam(bench, Stage(watch, 0.3))
    tidy(bench, Stage(watch, 0.5))
    mill, best = bench.mill, bench.best
    is_small = exact.is_small(mill)
    has_only_shares = is_linear(mill, [bench.first_aim])
    if is_small or (has_only_shares and exact.is_provable(mill, mill.allowed, bench.first_aim)):
        allowed, held = mill.allowed & bench.open_days(), [(bench.first_aim, best.score[0])]
        if is_small and bench.goal == Goal.SHORTAGE and bench.problem.pins:
            allowed = mill.allowed
            held.append((mill.days, best.days_used))
        proof = Stage(watch, 0.7, PROOF_SECONDS)
        found = exact.minimise(mill, allowed, bench.last_aim, held, proof, best.plan)
        bench.offer_polished(found.plan)
        if bench.best is not best:
            tidy(bench, Stage(watch, 0.7))


def _roam(bench: Bench, watch: Watch) -> None:
    """Passes through plans that are worse in the first aim, to reach others that are as good."""
    if bench.problem.mode == Mode.WHOLE_DAYS:
        search, allowed = bench.search, bench.mill.allowed & bench.open_days()
        ratio = search.usual_worth(bench.last_aim) / search.usual_worth(bench.first_aim)
        aim = bench.last_aim.plus(bench.first_aim, PERSUASIVE * ratio)
        effort = Effort(QUICK_STEPS // 4 * allowed.sum(), warmth=0.4)
        bench.offer(search.improve(aim, allowed, bench.best.plan, effort, watch))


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
