"""Plans the looms: the due-date plan first, then search, a bound, and a proof where one is near."""

from dataclasses import dataclass

from planning.dice import new_dice
from planning.jit import Records
from planning.limits import Keep, Limits, Watch, forget
from planning.result import NoPlanError, Status, meets_bound, message, unbroken
from planning.weaving.baseline import Baseline, due_date_plan
from planning.weaving.check import CheckedPlan, check
from planning.weaving.demand import Demand, net_demand
from planning.weaving.pooled.solve import solve_pooled
from planning.weaving.problem import Fabric, Loom, Order, Plan, Problem
from planning.weaving.proof.bound import BoundWorker
from planning.weaving.proof.floor import find_floor
from planning.weaving.search.anneal import COST, LATE_DAYS, STYLE_CHANGES
from planning.weaving.search.build import load
from planning.weaving.search.improve import Search
from planning.weaving.search.pack import Packing, in_use
from planning.weaving.search.resequence import LineSearch

# Past these sizes CP-SAT seldom ends a proof, and its time is better spent on the search.
MOST_PROVABLE_JOBS = 14
MOST_PROVABLE_RUNS = 40
MOST_PROVABLE_STRETCHES = 2400  # of working time, summed over those runs
SHARE_BEFORE_PROOF = 0.01
MOST_BEAMS = 50_000
CHECKS_IN_WRAPPING_UP = 3  # the last check and the report take about as long as so many checks


@dataclass(frozen=True)
class Solution:
    plan: CheckedPlan
    bound: float
    due_date_plan: CheckedPlan
    due_date_run_hours: int | None
    demand: Demand

    @property
    def status(self) -> Status:
        proved = meets_bound(self.plan.score.cost, self.bound)
        return Status.OPTIMAL if proved else Status.FEASIBLE


def solve(problem: Problem, watch: Watch, keep: Keep[Solution] = forget) -> Solution:
    """Raises NoPlanError if the orders cannot be woven within the horizon."""
    demand = net_demand(problem)
    if not demand.jobs:
        idle = _checked(problem, ())
        return Solution(idle, idle.score.cost, idle, None, demand)
    _refuse_tiny_beams(problem, demand)
    return _Solver(demand, due_date_plan(problem, demand.jobs), watch, keep).solve()


def _refuse_tiny_beams(problem: Problem, demand: Demand) -> None:
    """Each is a line of the setup plan, and so many can only be a slip."""
    beam = problem.rules.beam_metres
    if beam and (beams := sum(job.metres for job in demand.jobs) / beam) > MOST_BEAMS:
        text = (
            "With %(beam)s m of warp on a beam, these orders need about %(count)s beams. "
            "Check the warp on a beam (beam_metres) under Settings."
        )
        raise NoPlanError(message(text, beam=beam, count=round(beams)))


def warm_up() -> None:
    """Compile the search, or load it from the cache, before a solve's clock starts."""
    fabrics, looms = {"F": Fabric("G", 1.0)}, (Loom("L", "G", 100.0),)
    problem = Problem(fabrics, looms, (Order("O", "F", 1.0, due=0),), {("G", "G"): 1})
    baseline = due_date_plan(problem, net_demand(problem).jobs)
    find_floor(baseline.packing)
    search = Search(baseline.packing, Watch(Limits(iterations=0)), lambda cost: None)
    search.improve(baseline.sequence, 1.0, lambda goal, measure: True)
    LineSearch(baseline.packing, in_use(baseline.runs), 0, False, new_dice(0)).advance()
    solve_pooled(problem, Watch(Limits(iterations=1)))


class _Solver:
    """Costs in here leave out the orders served from stock, which no plan changes."""

    def __init__(
        self, demand: Demand, baseline: Baseline, watch: Watch, keep: Keep[Solution]
    ) -> None:
        self._demand, self._keep = demand, keep
        self._baseline = baseline
        self._packing = packing = baseline.packing
        self._watch = watch
        self._fixed_cost = demand.stocked_cost
        opened = watch.elapsed
        self._due_date_plan = _checked(packing.problem, packing.plan(baseline.runs))
        watch.reserve(CHECKS_IN_WRAPPING_UP * (watch.elapsed - opened))
        self._best, self._sequence = self._due_date_plan, baseline.sequence
        watch.found(self._best.score.cost)
        self._floor = find_floor(packing)
        self._exact_bound, self._proved_goals = 0.0, 0
        self._relaxation = BoundWorker(packing, self._floor, self._best.score.finish, watch)
        self._search = Search(packing, watch, self._on_lower_cost)
        keep(lambda: self._solution(self._best))

    def solve(self) -> Solution:
        with self._relaxation:
            if self._is_small():
                self._prove()
            self._improve(self._watch.share_left)
        return self._solution(self._best)

    def _on_lower_cost(self, cost: float) -> None:
        self._watch.found(cost + self._fixed_cost)
        sequence = self._search.best_sequence()
        self._keep(lambda: self._solution(self._better_of(sequence)))

    def _solution(self, plan: CheckedPlan) -> Solution:
        cost = plan.score.cost
        bound = self._bound + self._fixed_cost
        return Solution(
            plan=plan,
            bound=cost if meets_bound(cost, bound) else bound,
            due_date_plan=self._due_date_plan,
            due_date_run_hours=self._baseline.run_hours,
            demand=self._demand,
        )

    @property
    def _bound(self) -> float:
        return max(self._relaxation.bound, self._exact_bound)

    def _is_small(self) -> bool:
        problem, jobs = self._packing.problem, self._packing.jobs
        if len(jobs) > MOST_PROVABLE_JOBS:
            return False
        looms = [
            loom
            for job in jobs
            for loom in problem.looms
            if problem.fits(job.order.product, loom.group)
        ]
        if len(looms) > MOST_PROVABLE_RUNS:
            return False
        stretches = (loom.calendar.stretches(2 * self._best.score.finish) for loom in looms)
        return sum(map(len, stretches)) <= MOST_PROVABLE_STRETCHES

    def _prove(self) -> None:
        # CP-SAT takes half a second to import, which large problems need not pay.
        from planning.weaving.proof.exact import solve_exactly

        self._improve(SHARE_BEFORE_PROOF)
        for finding in solve_exactly(self._packing, self._sequence, self._watch):
            self._exact_bound, self._proved_goals = finding.bound, finding.proved_goals
            self._offer(finding.sequence)

    def _improve(self, share: float) -> None:
        self._offer(self._search.improve(self._sequence, share, self._is_least))

    def _is_least(self, goal: int, measure: float) -> bool:
        if goal == COST:
            return meets_bound(measure, self._bound)
        if goal < self._proved_goals:
            return True
        if goal == LATE_DAYS:
            return measure <= self._floor.late_days + 1e-6
        return goal == STYLE_CHANGES and measure <= len(self._floor.unmounted)

    def _offer(self, sequence: Records) -> None:
        if (checked := self._better_of(sequence)) is not self._best:
            self._best, self._sequence = checked, sequence
            self._watch.found(checked.score.cost)
            self._keep(lambda: self._solution(checked))

    def _better_of(self, sequence: Records) -> CheckedPlan:
        """Its plan, or the best so far."""
        plan = _timed(self._packing, sequence)
        if plan is None:
            return self._best
        return min(self._best, _checked(self._packing.problem, plan), key=lambda own: own.score)


def _timed(packing: Packing, sequence: Records) -> Plan | None:
    mill = packing.new_mill()
    load(mill, sequence)
    return None if mill.totals["overruns"][0] else packing.plan(mill.runs)


def _checked(problem: Problem, plan: Plan) -> CheckedPlan:
    return unbroken(check(problem, plan))
