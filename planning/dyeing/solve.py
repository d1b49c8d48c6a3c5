"""Plans the dye house: two rules of thumb, the search, a bound, and a proof where one is near."""

from collections.abc import Callable
from dataclasses import dataclass

from planning.dyeing import rules
from planning.dyeing.bound import find_floor
from planning.dyeing.check import CheckedPlan, check
from planning.dyeing.problem import Goal, Lot, Machine, Plan, Problem, Recipe, Step
from planning.dyeing.routes import Work, find_routes
from planning.dyeing.search.improve import Search
from planning.dyeing.search.pack import Packing
from planning.limits import Keep, Limits, Watch, forget
from planning.result import NoPlanError, Status, message, unbroken
from planning.worktime import DAY, HORIZON, HORIZON_YEARS

# Past these sizes CP-SAT seldom ends a proof, and its time is better spent on the search.
MOST_PROVABLE_LOTS, MOST_PROVABLE_LOTS_WITH_CLEANING = 36, 12
MOST_PROVABLE_STRETCHES = 4000  # of working time, summed over each step's machines
SHARE_BEFORE_PROOF = 0.03


@dataclass(frozen=True)
class Solution:
    plan: CheckedPlan
    bound: float
    status: Status
    johnson: CheckedPlan | None  # None where the rule runs out of working time
    by_due_date: CheckedPlan | None
    work: Work


def solve(problem: Problem, watch: Watch, keep: Keep[Solution] = forget) -> Solution:
    """Raises NoPlanError if no way is found to dye the lots within the horizon."""
    work = find_routes(problem)
    if not work.jobs:
        idle = check(problem, (), work.unplanned)
        return Solution(idle, 0.0, Status.OPTIMAL, idle, idle, work)
    return _Solver(problem, work, watch, keep).solve()


def warm_up() -> None:
    """Compile the search, or load it from the cache, before a solve's clock starts."""
    recipes = {"R": Recipe("R", (Step(1, "K", 1),))}
    problem = Problem((Machine("M", "K"),), recipes, (Lot("L"),))
    packing = Packing(problem, find_routes(problem).jobs, DAY)
    Search(packing, Watch(Limits(iterations=1)), lambda *_: None).improve(1.0, lambda *_: False)


class _Solver:
    def __init__(self, problem: Problem, work: Work, watch: Watch, keep: Keep[Solution]) -> None:
        self._problem, self._work, self._watch, self._keep = problem, work, watch, keep
        self._best: CheckedPlan | None = None
        self._johnson = self._offer(rules.in_order(problem, rules.by_johnson(work.jobs)))
        opened = watch.elapsed
        self._by_due_date = self._offer(rules.in_order(problem, rules.by_due_date(work.jobs)))
        watch.reserve(2 * (watch.elapsed - opened))  # for the last check and the report
        finish = self._best.score.finish if self._best else HORIZON
        self._floor = find_floor(problem, work.jobs, finish)
        self._bound, self._proved_goals = self._floor.objective, 0
        # The search puts a small price on lots that have none, so its figure may not be the cost.
        priced = [job.lot.late_cost_per_day > 0 for job in work.jobs if job.lot.due is not None]
        self._counts_truly = problem.goal == Goal.MAKESPAN or all(priced)
        packing = Packing(problem, work.jobs, min(HORIZON, 4 * finish + 30 * DAY))
        self._search = Search(packing, watch, self._on_better_list)

    def solve(self) -> Solution:
        if self._is_small():
            self._improve(SHARE_BEFORE_PROOF)
            self._prove()
        self._improve(1.0)
        return self._solution(self._best)

    def _on_better_list(self, objective: float, plan: Callable[[], Plan | None]) -> None:
        if self._counts_truly:
            self._watch.found(objective)
        if self._best is not None:
            self._keep(lambda: self._solution(self._better_of(self._checked(plan()))))

    def _solution(self, best: CheckedPlan | None) -> Solution:
        if best is None:
            text = "No way was found to dye all lots within %(years)d years. Check the calendars."
            raise NoPlanError(message(text, years=HORIZON_YEARS))
        objective = best.score.objective
        is_proved = self._meets_bound(objective)
        bound, status = (objective, Status.OPTIMAL) if is_proved else (self._bound, Status.FEASIBLE)
        return Solution(best, bound, status, self._johnson, self._by_due_date, self._work)

    def _meets_bound(self, objective: float) -> bool:
        return objective <= self._bound * (1 + 1e-9) + 1e-4  # under a second, or a cent

    def _is_settled(self) -> bool:
        if self._best is None or not self._meets_bound(self._best.score.objective):
            return False
        return self._proved_goals > 1 or self._best.score.late_days <= self._floor.late_days + 1e-6

    def _is_least(self, objective: float, late_days: float) -> bool:
        is_on_time_enough = late_days <= self._floor.late_days + 1e-6
        if self._problem.goal == Goal.LATENESS:
            return is_on_time_enough
        return is_on_time_enough and self._meets_bound(objective)

    def _improve(self, share: float) -> None:
        if not self._is_settled():
            self._offer(self._search.improve(share, self._is_least))

    def _is_small(self) -> bool:
        problem, jobs = self._problem, self._work.jobs
        most = MOST_PROVABLE_LOTS_WITH_CLEANING if problem.cleaning else MOST_PROVABLE_LOTS
        if len(jobs) > most or self._best is None:
            return False
        until = 2 * self._best.score.finish + DAY
        stretches = [len(machine.calendar.stretches(until)) for machine in problem.machines]
        visits = [visit for job in jobs for route in job.routes for visit in route.visits]
        return (
            sum(stretches[n] for visit in visits for n in visit.machines) <= MOST_PROVABLE_STRETCHES
        )

    def _prove(self) -> None:
        if self._best is None or self._is_settled():
            return
        # CP-SAT takes half a second to import, which large problems need not pay.
        from planning.dyeing.exact import solve_exactly

        for finding in solve_exactly(
            self._problem, self._work.jobs, self._best, self._bound, self._watch
        ):
            self._bound, self._proved_goals = finding.bound, finding.proved_goals
            self._offer(finding.plan)
            self._keep(lambda: self._solution(self._best))

    def _offer(self, plan: Plan | None) -> CheckedPlan | None:
        checked = self._checked(plan)
        self._best = self._better_of(checked)
        if self._best is not None:
            self._watch.found(self._best.score.objective)
        return checked

    def _better_of(self, checked: CheckedPlan | None) -> CheckedPlan | None:
        """This plan, or the best so far."""
        plans = [plan for plan in (self._best, checked) if plan is not None]
        return min(plans, key=lambda plan: plan.score, default=None)

    def _checked(self, plan: Plan | None) -> CheckedPlan | None:
        if plan is None or any(load.end > HORIZON for load in plan):
            return None
        return unbroken(check(self._problem, plan, self._work.unplanned))
