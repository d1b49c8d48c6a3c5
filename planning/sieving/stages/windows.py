"""For split days with setups: SCIP plans a few days anew, again and again.

There a better plan often needs many shares to move at once, which the annealing seldom does.
"""

from collections.abc import Callable

import numpy as np

from planning.limits import Stage, Watch
from planning.sieving import exact
from planning.sieving.search.prices import price_bound
from planning.sieving.stages.bench import Bench

PRICE_ROUNDS = 400
NEWCOMERS = 6  # processes on offer beside those that the plan uses
SECONDS_A_WINDOW = 2
REPEATABLE_WINDOWS = 10


def replan_windows(bench: Bench, watch: Watch, is_settled: Callable[[], bool]) -> None:
    mill, aim, draw = bench.mill, bench.first_aim, np.random.default_rng(watch.limits.seed)
    priced = price_bound(mill, aim, bench.candidates, PRICE_ROUNDS, Stage(watch, 0.1))
    days, done = np.arange(mill.day_count), 0
    while not (watch.expired or is_settled() or (watch.repeatable and done >= REPEATABLE_WINDOWS)):
        plan, done = bench.best.plan, done + 1
        first = draw.integers(-1, max(1, bench.best.last_day))
        is_free = (first <= days) & (days < first + draw.integers(2, 5))
        is_offered = np.array(exact.cells_of(mill, plan).any(axis=1))
        newcomers = np.flatnonzero(priced.promising[:, is_free].any(axis=1) & ~is_offered)
        is_offered[draw.permutation(newcomers)[:NEWCOMERS]] = True
        free = mill.allowed & np.outer(is_offered, is_free)
        window = Stage(watch, 1, SECONDS_A_WINDOW)
        bench.offer_polished(exact.replan_days(mill, plan, free, aim, window))
