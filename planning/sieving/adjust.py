"""A plan under other pins, at once and with no solver: only the days that must change do."""

import numpy as np

from planning.sieving.check import CheckedPlan, check
from planning.sieving.fitting import fitted
from planning.sieving.mill import Mill
from planning.sieving.problem import Plan, Problem, Run


def adjusted(problem: Problem, plan: Plan) -> CheckedPlan:
    """A forbidden run's time goes to the process that does most good there, if any does."""
    mill, days = Mill(problem), [list(runs) for runs in fitted(problem, plan)]
    for day, runs in enumerate(plan):
        freed = sum(run.share for run in runs if not problem.allows(day, run.process))
        if freed and day not in problem.fixed and (code := _stand_in(mill, days, day, freed)):
            shares = {run.process: run.share for run in days[day]}
            shares[code] = shares.get(code, 0.0) + freed
            days[day] = [Run(*each) for each in shares.items()]
    return check(problem, fitted(problem, days))


def _stand_in(mill: Mill, days: list[list[Run]], day: int, share: float) -> str | None:
    aim = mill.first_aim
    made = np.zeros(mill.needs.shape)
    for other, runs in enumerate(days):
        for run in runs:
            made[:, other] += run.share * mill.yields[mill.places[run.process]]
    missing = np.maximum(0, mill.needs - made.cumsum(axis=1))[:, day:]
    process, need = np.nonzero(mill.yields)
    relief = np.minimum(share * mill.yields[process, need, None], missing[need])
    saved = np.bincount(process, (relief * aim.short[need, day:]).sum(axis=1), len(mill.places))
    gains = np.where(mill.allowed[:, day], saved - share * aim.running[:, day] - aim.setup, 0)
    return mill.problem.processes[gains.argmax()].code if gains.max() > 0 else None
