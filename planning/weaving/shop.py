"""The looms as a board."""

import math
from collections.abc import Sequence

from planning.board.bars import Bar, Claim, Pin, firmest_first, jobs_of
from planning.board.shop import Shop, Station, Verdict, trifle, typical_late_hour
from planning.result import Message, message
from planning.weaving.check import CheckedPlan, check
from planning.weaving.demand import Job, net_demand
from planning.weaving.problem import Problem, Run


class WeavingShop(Shop):
    def __init__(self, problem: Problem) -> None:
        self.problem, self.demand = problem, net_demand(problem)
        self.jobs = {job.order.code: job for job in self.demand.jobs}
        self.crews = problem.rules.setup_crews
        self._looms = {loom.code: loom for loom in problem.looms}
        stocked = {order.code for order in self.demand.stocked}
        claims = [
            Claim(order.code, (), order.due, order.transit)
            if order.code in stocked
            else Claim(order.code, (order.code,), order.due, problem.lead(order))
            for order in problem.orders
            if order.product in problem.fabrics
        ]
        under_way = [
            Bar(-number, loom.running, loom.code, loom.running_metres, pin=Pin.STARTED)
            for number, loom in enumerate(problem.looms, start=1)
            if loom.running and loom.running in self.jobs
        ]
        stations = {loom.code: Station(loom.calendar, loom.free_from) for loom in problem.looms}
        super().__init__(stations, claims, under_way)

    def placings(self, bar: Bar, machine: str) -> list[Bar]:
        job = self.jobs.get(bar.job)
        fits = job and self.problem.fits(job.order.product, self._looms[machine].group)
        return [bar._replace(machine=machine)] if fits else []

    def misfit(self, bar: Bar, machine: str) -> Message:
        text = "Fabric %(product)s does not fit %(loom)s: Loom fits has no row for their groups."
        return message(text, product=self._product(bar), loom=machine)

    def setup(self, before: Bar | None, bar: Bar) -> int:
        return self.problem.setup_time(self._held(before, bar), self._product(bar))

    def needs_crew(self, before: Bar | None, bar: Bar) -> bool:
        return self._held(before, bar) != self._product(bar) and self.setup(before, bar) > 0

    def setup_cost(self, before: Bar | None, bar: Bar) -> float:
        is_change = self._held(before, bar) != self._product(bar)
        return self.problem.rules.style_change_cost * is_change

    def work(self, bar: Bar) -> int:
        return self.problem.run_time(self._product(bar), self._looms[bar.machine], bar.quantity)

    def made_in(self, bar: Bar, seconds: float) -> float:
        """With the beam tie-ins spread evenly, which errs towards less."""
        per_metre = self.problem.seconds_per_metre(self._product(bar), self._looms[bar.machine])
        return max(0, seconds - 1) / per_metre

    def release(self, job: str) -> int:
        return max(0, self.jobs[job].order.release)

    def parts(self, job: str, bars: Sequence[Bar]) -> tuple[int, float]:
        taken = len({bar.machine for bar in bars if bar.job == job})
        most = self.jobs[job].order.max_looms or len(self._looms) + taken
        return max(1, most - taken), self.problem.rules.min_run_metres

    def routes(self, job: str) -> list[list[Bar]]:
        return [[Bar(0, job, "", self.jobs[job].metres)]] if job in self.jobs else []

    def harm(self, bar: Bar, end: int) -> float:
        order = self.jobs[bar.job].order
        arrives = end + self.problem.lead(order)
        return order.cost(arrives) + trifle(arrives - order.due)

    def checked(self, bars: Sequence[Bar]) -> CheckedPlan:
        runs = tuple(
            Run(bar.job, bar.machine, bar.quantity, int(bar.setup_start), bar.start, bar.end)
            for bar in bars
        )
        return check(self.problem, runs, self.demand, may_repeat=True)

    def verdict(self, bars: Sequence[Bar]) -> Verdict:
        plan = self.checked(bars)
        return Verdict(plan.violations, plan.score.cost, plan.score)

    def typical_hour(self) -> float:
        return typical_late_hour([job.order.late_cost_per_day for job in self.jobs.values()])

    def balanced(self, bars: list[Bar]) -> tuple[list[Bar], list[Bar]]:
        jobs, kept, missing = jobs_of(bars), [], []
        for code, job in self.jobs.items():
            own, left = self._cut_to_fit(job, jobs[code])
            free = [bar for bar in own if not bar.pin]
            has_room = len({bar.machine for bar in own}) < (job.order.max_looms or math.inf)
            is_a_run = has_room and left >= self.problem.rules.min_run_metres
            if left > 0 and (not own or (is_a_run and not free)):
                missing.append(Bar(0, code, "", left))
            elif left > 0:
                last = max(free or own, key=lambda bar: bar.end)
                own[own.index(last)] = last._replace(quantity=round(last.quantity + left, 3))
            kept += own
        return kept, missing

    def _cut_to_fit(self, job: Job, bars: list[Bar]) -> tuple[list[Bar], float]:
        """Started runs get their metres first, then pinned ones, then the earliest."""
        kept: list[Bar] = []
        left, most = job.metres, job.order.max_looms or math.inf
        for bar in firmest_first(bars):
            metres = min(round(bar.quantity, 3), left)
            has_room = len({bar.machine, *(other.machine for other in kept)}) <= most
            is_the_rest = metres == left and all(other.pin == Pin.STARTED for other in kept)
            is_allowed = has_room and (metres >= self.problem.rules.min_run_metres or is_the_rest)
            if metres > 0 and (bar.pin == Pin.STARTED or is_allowed):
                kept.append(bar._replace(quantity=metres))
                left = round(left - metres, 3)
        return kept, left

    def _product(self, bar: Bar) -> str:
        return self.jobs[bar.job].order.product

    def _held(self, before: Bar | None, bar: Bar) -> str | None:
        return self._product(before) if before else self._looms[bar.machine].mounted
