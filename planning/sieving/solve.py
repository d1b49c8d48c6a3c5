"""Plans the mill, one aim after the other. Each gets a search, then a proof where one is near."""

import math
from dataclasses import dataclass

from planning.limits import Keep, Limits, Stage, Watch, forget
from planning.result import Status
from planning.sieving.check import CheckedPlan
from planning.sieving.clash import LateError, find_clash
from planning.sieving.fitting import reject_clashing_pins
from planning.sieving.mill import Mill
from planning.sieving.problem import Goal, Order, Problem, Process, Product
from planning.sieving.search.improve import Effort, Search
from planning.sieving.search.prices import SURELY_SHORT, price_bound
from planning.sieving.stages.bench import Bench, meets
from planning.sieving.stages.fewer_days import use_fewer_days
from planning.sieving.stages.first_aim import meet_first_aim
from planning.sieving.stages.last_aim import meet_last_aim, tidy

# Where orders are late anyway, the days used are not worth a long wait: they get this share of
# the time so far, or these seconds.
TIE_BREAK_SHARE, TIE_BREAK_SECONDS = 0.5, 2


@dataclass(frozen=True)
class Solution:
    plan: CheckedPlan
    bound: float
    status: Status


def solve(problem: Problem, watch: Watch, keep: Keep[CheckedPlan] = forget) -> Solution:
    """Raises NoPlanError if pins contradict, and LateError if the goal `days` finds no plan."""
    reject_clashing_pins(problem)
    bench = Bench(problem, watch, keep)
    bound = meet_first_aim(bench, Stage(watch, 0.85 if problem.goal == Goal.DAYS else 0.88))
    if problem.goal == Goal.DAYS:
        if bench.best.shortage:
            clash = find_clash(problem, watch) if bound > SURELY_SHORT else None
            raise LateError(clash, bench.best)
        tidy(bench, Stage(watch, 0.05))
        bound = use_fewer_days(bench, Stage(watch, 0.9))
    elif problem.goal == Goal.SHORTAGE:
        tidy(bench, Stage(watch, 0.15))
        seconds = max(TIE_BREAK_SECONDS, TIE_BREAK_SHARE * watch.elapsed)
        use_fewer_days(bench, Stage(watch, 0.8, seconds if bench.best.shortage else math.inf))
    meet_last_aim(bench, watch)
    if meets(bench.best.objective, bound):
        return Solution(bench.best, bench.best.objective, Status.OPTIMAL)
    return Solution(bench.best, bound, Status.FEASIBLE)


def warm_up() -> None:
    """Compile the search, or load it from the cache, before a solve's clock starts."""
    orders, processes = (Order("O", "A", 1, 0),), (Process("P", {"A": 1}),)
    mill = Mill(Problem(("",), (Product("A"),), processes, orders))
    watch = Watch(Limits(iterations=1))
    Search(mill).improve(mill.shortage, mill.allowed, ((),), Effort(1), watch)
    price_bound(mill, mill.shortage, mill.allowed, 1, watch)
