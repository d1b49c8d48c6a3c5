"""New processes worth trying: blends of those that share a day when days may be split."""

from dataclasses import dataclass, replace

from planning.limits import Stage, Watch
from planning.sieving import exact
from planning.sieving.blends import Blend, find_blends
from planning.sieving.check import CheckedPlan, verified
from planning.sieving.fitting import fitted
from planning.sieving.mill import Mill
from planning.sieving.problem import Goal, Mode, Plan, Problem, Run
from planning.sieving.search.improve import Effort, Search
from planning.sieving.solve import solve

MOST_SUGGESTIONS, FINALISTS = 10, 3
LEAST_GAIN = 0.001  # as a share of the shortage
GLANCE_STEPS_A_DAY, LOOK_STEPS_A_DAY = 400, 10_000


@dataclass(frozen=True)
class Suggestions:
    """A checked plan stands behind each figure, so a new plan may do better still."""

    shortage: float  # with none of them
    shortage_with_all: float
    ranked: list[tuple[Blend, float]]  # and the shortage that each removes alone


def suggest(best: CheckedPlan, watch: Watch) -> Suggestions:
    problem = replace(best.problem, goal=Goal.SHORTAGE)
    if best.shortage and best.problem.goal == Goal.COST:
        best = solve(problem, Stage(watch, 0.3, is_quiet=True)).plan
    if not (shortage := best.weighted_shortage):
        return Suggestions(0.0, 0.0, [])
    free = tuple(replace(process, setup_share=0.0) for process in problem.processes)
    in_shares = replace(problem, mode=Mode.SPLIT_DAYS, processes=free)
    blends = find_blends(problem, solve(in_shares, Stage(watch, 0.3, is_quiet=True)).plan.plan)

    trials = _Trials(problem, blends, best)
    chosen, with_all = trials.choose(Stage(watch, 0.75))
    ranked = []
    for place, blend in enumerate(chosen):
        alone = trials.alone(blend, Stage(watch, 0.9 / (len(chosen) - place)))
        ranked.append((blend, shortage - alone))
        with_all = min(with_all, alone)
    return Suggestions(shortage, with_all, sorted(ranked, key=lambda pair: -pair[1]))


@dataclass(frozen=True)
class _Trial:
    blend: Blend
    plan: Plan
    shortage: float

    @property
    def merit(self) -> tuple[bool, float, int]:
        """A plan that does without the blend says nothing for it."""
        return not _uses(self.plan, self.blend), round(self.shortage, 6), len(self.blend.parts)


def _uses(plan: Plan, blend: Blend) -> bool:
    return any(run.process == blend.process.code for runs in plan for run in runs)


class _Trials:
    def __init__(self, problem: Problem, blends: list[Blend], best: CheckedPlan) -> None:
        self._blends, self._best = blends, best
        processes = (*problem.processes, *(blend.process for blend in blends))
        self._mill = Mill(replace(problem, processes=processes))
        self._search = Search(self._mill)
        self._catalog = self._mill.allowed & False
        self._catalog[: len(problem.processes)] = Mill(problem).worth_running
        days = len(problem.days)
        self._glance = Effort(GLANCE_STEPS_A_DAY * days, chains=1, warmth=0.3, target=1e-7)
        self._look = Effort(LOOK_STEPS_A_DAY * days, target=1e-7)
        self._tried_alone: list[_Trial] = []

    def choose(self, watch: Watch) -> tuple[list[Blend], float]:
        """Each is the one that does most after those before it, so no two mend the same gap."""
        chosen: list[Blend] = []
        plan, shortage = self._best.plan, self._best.weighted_shortage
        least_gain = LEAST_GAIN * shortage
        while len(chosen) < min(MOST_SUGGESTIONS, len(self._blends)) and not watch.expired:
            turn = Stage(watch, 1 / min(5, MOST_SUGGESTIONS - len(chosen)))
            tried = self._try_each(chosen, plan, turn)
            self._tried_alone = self._tried_alone or tried
            winner = min(tried, key=lambda trial: trial.merit)
            if not _uses(winner.plan, winner.blend) or shortage - winner.shortage < least_gain:
                break
            chosen.append(winner.blend)
            plan, shortage = winner.plan, winner.shortage
            if shortage < least_gain:
                break
        return chosen, shortage

    def alone(self, blend: Blend, watch: Watch) -> float:
        tried = [trial for trial in self._tried_alone if trial.blend is blend]
        tried.append(self._try(blend, [], self._best.plan, self._look, watch))
        helped = [trial.shortage for trial in tried if _uses(trial.plan, blend)]
        return min([self._best.weighted_shortage, *helped])

    def _try_each(self, chosen: list[Blend], start: Plan, watch: Watch) -> list[_Trial]:
        """A glance at every blend that is left, then a longer look at the best few."""
        waiting = [blend for blend in self._blends if blend not in chosen]
        tried, glances = [], Stage(watch, 0.6)
        for place, blend in enumerate(waiting):
            own = Stage(glances, 1 / (len(waiting) - place))
            tried.append(self._try(blend, chosen, start, self._glance, own))
            if glances.expired:
                break
        for place, trial in enumerate(sorted(tried, key=lambda each: each.merit)[:FINALISTS]):
            own = Stage(watch, 1 / (FINALISTS - place))
            tried.append(self._try(trial.blend, chosen, trial.plan, self._look, own))
        return tried

    def _try(
        self, blend: Blend, chosen: list[Blend], start: Plan, effort: Effort, watch: Watch
    ) -> _Trial:
        mill = self._mill
        if not _uses(start, blend):
            day = (Run(blend.process.code),)
            start = fitted(mill.problem, [*start[: blend.day], day, *start[blend.day + 1 :]])
        allowed = self._catalog | exact.cells_of(mill, start)
        added = [mill.places[each.process.code] for each in (blend, *chosen)]
        allowed[added] = mill.allowed[added]
        plan = self._search.improve(mill.shortage, allowed, start, effort, Stage(watch, 0.85))
        if effort is self._look:
            [plan] = exact.with_best_shares(mill, plan, [mill.shortage], watch)
        return _Trial(blend, plan, verified(mill.problem, plan).weighted_shortage)
