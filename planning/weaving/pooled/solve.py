"""Chooses the split of looms and the sequence on each pool."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import cycle, islice

from planning.dice import new_dice
from planning.limits import Budget, Keep, Watch, forget
from planning.result import NoPlanError, message, unbroken
from planning.weaving.demand import Demand, Job, net_demand
from planning.weaving.pooled.anneal import improve
from planning.weaving.pooled.check import CheckedRoughCut, PoolPlan, check
from planning.weaving.pooled.hodgson import hodgson
from planning.weaving.pooled.pool import Pool, Pools, cost_of, picks_of, schedule
from planning.weaving.pooled.splits import Hand, Pair, Sharing, Split
from planning.weaving.problem import Loom, Problem
from planning.worktime import HORIZON_YEARS

MOST_CURVES, MOST_CURVE_POINTS = 4, 100
SCAN_SHARE, REFINE_SHARE = 0.5, 0.7
SCAN_STEPS_PER_JOB = 1500
# A cooling cannot be interrupted, so its steps times its jobs stay under about half a second.
LONGEST_COOLING = 500_000_000
REFINED_SPLITS = 6
QUIET_ROUNDS = 12


@dataclass(frozen=True)
class CurvePoint:
    """The total cost with so many of a loom group's looms on a fabric group."""

    pair: Pair
    rest_go_to: str
    looms: int
    due_date: float
    hodgson: float
    optimised: float


@dataclass(frozen=True)
class RoughCut:
    split: Split
    due_date: CheckedRoughCut
    hodgson: CheckedRoughCut
    optimised: CheckedRoughCut
    curve: tuple[CurvePoint, ...]
    demand: Demand


@dataclass
class _Candidate:
    """One fabric group on one set of looms, and the best sequence found for that."""

    looms: list[Loom]
    pool: Pool
    by_due_date: Sequence[Job]
    by_hodgson: Sequence[Job]
    best: Sequence[Job]
    due_date_cost: float
    hodgson_cost: float
    rank: tuple[float, float] = (math.inf, math.inf)  # the best's cost and late days
    coolings: int = 0


def solve_pooled(problem: Problem, watch: Watch, keep: Keep[RoughCut] = forget) -> RoughCut:
    with ThreadPoolExecutor(2) as threads:
        return _Solver(problem, watch, threads, keep).solve()


class _Solver:
    def __init__(
        self, problem: Problem, watch: Watch, threads: ThreadPoolExecutor, keep: Keep[RoughCut]
    ) -> None:
        self._keep, self._lowest = keep, math.inf
        self._problem, self._watch, self._threads = problem, watch, threads
        self._demand = net_demand(problem)
        self._jobs: dict[str, list[Job]] = {}
        for job in self._demand.jobs:
            self._jobs.setdefault(problem.fabrics[job.order.product].group, []).append(job)
        picks = {
            group: sum(picks_of(problem, job) for job in jobs) for group, jobs in self._jobs.items()
        }
        self._sharing = Sharing(problem, picks)
        self._pools = Pools(problem)
        self._candidates: dict[tuple[str, Hand], _Candidate] = {}
        self._coolings = 0

    def solve(self) -> RoughCut:
        trades = list(self._sharing.trades())
        free = [trade for trade in trades if self._sharing.is_free(trade)]
        split = self._descend(self._sharing.first_split(), free)
        if math.isinf(self._cost(split)):
            text = "No split was found whose looms weave these orders within %(years)d years."
            raise NoPlanError(message(text, years=HORIZON_YEARS))
        self._announce(split)
        split = self._refine(split, free)
        drawing = Budget(self._watch, 1.0)
        widest = sorted(trades, key=lambda trade: -split[trade[0]] - split[trade[1]])[:MOST_CURVES]
        curves = [(trade, self._scan(split, trade, drawing)) for trade in widest]
        if free and len(trades) == 1:
            split = min([split, *curves[0][1]], key=self._rank)
        curve = tuple(self._point(rival, trade) for trade, rivals in curves for rival in rivals)
        return self._rough_cut(split, self._parts(split), curve)

    def _rough_cut(
        self, split: Split, parts: list[_Candidate], curve: tuple[CurvePoint, ...] = ()
    ) -> RoughCut:
        return RoughCut(
            split=split,
            due_date=self._checked(parts, lambda candidate: candidate.by_due_date),
            hodgson=self._checked(parts, lambda candidate: candidate.by_hodgson),
            optimised=self._checked(parts, lambda candidate: candidate.best),
            curve=curve,
            demand=self._demand,
        )

    def _announce(self, split: Split) -> None:
        if (cost := self._cost(split)) < self._lowest:
            self._lowest, parts = cost, [replace(part) for part in self._parts(split)]
            self._watch.found(cost)
            self._keep(lambda: self._rough_cut(split, parts))

    def _descend(self, split: Split, trades: list[tuple[Pair, Pair]]) -> Split:
        """Take the best split along each trade in turn, until none gains."""
        budget, fruitless = Budget(self._watch, SCAN_SHARE), 0
        for trade in cycle(trades):
            self._announce(split)
            if fruitless == len(trades) or budget.used >= 1:
                break
            best = min([split, *self._scan(split, trade, budget)], key=self._rank)
            split, fruitless = best, fruitless + 1 if best == split else 1
        return split

    def _candidate(self, group: str, hand: Hand) -> _Candidate:
        key = (group, hand)
        if key not in self._candidates:
            looms = self._sharing.looms_of(hand)
            pool, jobs = self._pools.of(looms, group), self._jobs[group]
            by_hodgson = hodgson(self._problem, pool, jobs)
            costs = [cost_of(schedule(self._problem, pool, order)) for order in (jobs, by_hodgson)]
            candidate = _Candidate(looms, pool, jobs, by_hodgson, jobs, costs[0], costs[1])
            self._offer(candidate, jobs)
            self._offer(candidate, by_hodgson)
            self._candidates[key] = candidate
        return self._candidates[key]

    def _parts(self, split: Split) -> list[_Candidate]:
        return [self._candidate(*dealt) for dealt in self._sharing.deal(split).items()]

    def _rank(self, split: Split) -> tuple[float, float]:
        ranks = [part.rank for part in self._parts(split)]
        return round(sum(rank[0] for rank in ranks), 6), sum(rank[1] for rank in ranks)

    def _cost(self, split: Split) -> float:
        return self._demand.stocked_cost + self._rank(split)[0]

    def _offer(self, candidate: _Candidate, sequence: Sequence[Job]) -> None:
        slots = schedule(self._problem, candidate.pool, sequence)
        late_days = sum(slot.job.order.late_days(slot.arrives) for slot in slots)
        rank = (round(cost_of(slots), 6), round(late_days, 6))
        if rank < candidate.rank:
            candidate.best, candidate.rank = sequence, rank

    def _cool(self, candidates: Sequence[_Candidate], steps_per_job: int, budget: Budget) -> None:
        def cool(candidate: _Candidate, stream: int) -> None:
            jobs = len(candidate.best)
            if candidate.rank != (0, 0) and budget.used < 1:
                steps = min(steps_per_job * jobs, LONGEST_COOLING // max(jobs, 100))
                dice = new_dice(self._watch.limits.seed, stream)
                found = improve(self._problem, candidate.pool, candidate.best, steps, dice)
                self._offer(candidate, found)
                candidate.coolings += 1

        distinct = list({id(candidate): candidate for candidate in candidates}.values())
        streams = range(self._coolings, self._coolings + len(distinct))
        self._coolings += len(distinct)
        list(self._threads.map(cool, distinct, streams))
        budget.spend(steps_per_job * sum(len(candidate.best) for candidate in distinct))

    def _scan(self, split: Split, trade: tuple[Pair, Pair], budget: Budget) -> list[Split]:
        """The workable splits along one trade. Those near the present one are searched first."""
        total = split[trade[0]] + split[trade[1]]
        counts = {*range(0, total + 1, math.ceil((total + 1) / MOST_CURVE_POINTS)), split[trade[0]]}
        scanned: list[Split] = []
        for count in sorted(counts, key=lambda count: abs(count - split[trade[0]])):
            if scanned and self._watch.expired:
                break
            shifted = {**split, trade[0]: count, trade[1]: total - count}
            if not math.isinf(self._cost(shifted)):
                scanned.append(shifted)
        for rival in scanned:
            if budget.used >= 1:
                break
            fresh = [part for part in self._parts(rival) if not part.coolings]
            self._cool(fresh, SCAN_STEPS_PER_JOB, budget)
            if self._sharing.is_free(trade):
                self._announce(rival)
        return sorted(scanned, key=lambda shifted: shifted[trade[0]])

    def _refine(self, split: Split, trades: list[tuple[Pair, Pair]]) -> Split:
        """Longer coolings on the best split and its nearest rivals, until they stop paying."""
        budget = Budget(self._watch, REFINE_SHARE * self._watch.share_left)
        quiet_rounds, in_turn = 0, cycle(trades)
        while quiet_rounds < QUIET_ROUNDS and budget.used < 1:
            before = self._rank(split)
            nearby = [
                {**split, giver: split[giver] - count, taker: split[taker] + count}
                for trade in islice(in_turn, min(len(trades), MOST_CURVES))
                for giver, taker in (trade, trade[::-1])
                for count in range(1, min(REFINED_SPLITS, split[giver]) + 1)
            ]
            workable = [rival for rival in nearby if not math.isinf(self._cost(rival))]
            rivals = sorted([split, *workable], key=self._rank)[:REFINED_SPLITS]
            parts = [part for rival in rivals for part in self._parts(rival)]
            self._cool(parts, 5 * SCAN_STEPS_PER_JOB, budget)
            split = min(rivals, key=self._rank)
            self._announce(split)
            quiet_rounds = quiet_rounds + 1 if self._rank(split) == before else 0
        return split

    def _point(self, split: Split, trade: tuple[Pair, Pair]) -> CurvePoint:
        parts, fixed = self._parts(split), self._demand.stocked_cost
        return CurvePoint(
            pair=trade[0],
            rest_go_to=trade[1][1],
            looms=split[trade[0]],
            due_date=fixed + sum(part.due_date_cost for part in parts),
            hodgson=fixed + sum(part.hodgson_cost for part in parts),
            optimised=self._cost(split),
        )

    def _checked(
        self, parts: list[_Candidate], sequence: Callable[[_Candidate], Sequence[Job]]
    ) -> CheckedRoughCut:
        groups = zip(self._jobs, parts, strict=True)
        plan = {group: PoolPlan(part.looms, sequence(part)) for group, part in groups}
        return unbroken(check(self._problem, plan))
