"""What the stages share: the mill, its aims, the search, and the best checked plan so far."""

import threading

import numpy as np

from planning.arrays import Flags
from planning.limits import Keep, Watch, forget
from planning.result import meets_bound
from planning.sieving import exact
from planning.sieving.check import CheckedPlan, verified
from planning.sieving.fitting import closed_up, idle_plan
from planning.sieving.mill import Mill
from planning.sieving.problem import Goal, Plan, Problem
from planning.sieving.search.improve import Search


def meets(value: float, bound: float) -> bool:
    """SCIP's tolerances, times a day's yield, can leave its bound a millionth short."""
    return meets_bound(value, bound + 1e-6 * abs(bound))


class Bench:
    def __init__(self, problem: Problem, watch: Watch, keep: Keep[CheckedPlan] = forget) -> None:
        self._keep = keep
        self.problem, self.goal, self.watch = problem, problem.goal, watch
        self._lock = threading.Lock()
        self.best = verified(problem, idle_plan(problem))
        mill = self.mill = Mill(problem)
        self.search = Search(mill)
        self.first_aim, self.candidates = mill.first_aim, mill.candidates
        self.last_aim = mill.shortage if self.goal == Goal.COST else mill.stock_left
        self.is_provable = exact.is_provable(mill, self.candidates, self.first_aim)

    def candidates_with(self, plan: Plan) -> Flags:
        return self.candidates | exact.cells_of(self.mill, plan)

    def open_days(self) -> Flags:
        """Those that can be used without making the best plan longer."""
        if self.goal == Goal.SHORTAGE:
            return np.array([bool(runs) for runs in self.best.plan])
        last = self.best.last_day if self.goal == Goal.DAYS else self.mill.day_count
        return np.arange(self.mill.day_count) < last

    def offer_polished(self, plan: Plan | None) -> None:
        """With its best shares. A stage that has run out of time still gets them."""
        if plan is not None:
            aims = [self.first_aim, self.last_aim]
            for polished in exact.with_best_shares(self.mill, plan, aims, self.watch):
                self.offer(polished)

    def offer(self, plan: Plan) -> None:
        if self.goal != Goal.COST:
            plan = closed_up(self.problem, plan)
        checked = verified(self.problem, plan)
        with self._lock:
            if checked.beats(self.best):
                self.best = checked
            if self.goal != Goal.DAYS or not self.best.shortage:
                self.watch.found(self.best.objective)
                self._keep(lambda: self.best)
