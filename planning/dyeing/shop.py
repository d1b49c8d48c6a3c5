"""The dye house as a board."""

from collections.abc import Sequence
from dataclasses import replace

from planning.board.bars import Bar, Claim, Pin, jobs_of
from planning.board.shop import Shop, Station, Verdict, trifle, typical_late_hour
from planning.dyeing.check import CheckedPlan, check
from planning.dyeing.problem import Goal, Load, Lot, Problem
from planning.dyeing.routes import find_routes
from planning.result import Message, message

# Where only the finish counts, an hour's delay of one lot is taken as so much of an hour of it.
SHARE_OF_THE_FINISH = 0.05


def after_running_steps(problem: Problem) -> Problem:
    """What is left to plan: a step under way becomes its lot's release and its machine's state."""
    machines, lots = {machine.code: machine for machine in problem.machines}, []
    for lot in problem.lots:
        if lot.running:
            code, end = lot.running
            if code in machines:
                machines[code] = replace(machines[code], free_from=end, last_depth=lot.depth)
            lot = replace(lot, steps_done=lot.steps_done + 1, release=end, running=None)
        if not _is_through(problem, lot):
            lots.append(lot)
    return replace(problem, machines=tuple(machines.values()), lots=tuple(lots))


def _is_through(problem: Problem, lot: Lot) -> bool:
    if not lot.recipe or not lot.steps_done:
        return False
    return lot.steps_done >= len(problem.recipes[lot.recipe].steps)


class DyeingShop(Shop):
    is_batch = True

    def __init__(self, problem: Problem, claims: Sequence[Claim] | None = None) -> None:
        """With no claims, each lot that has a due time stands for itself."""
        self.problem, self.rest = problem, after_running_steps(problem)
        self.work_left = find_routes(self.rest)
        self.lots = {lot.code: lot for lot in problem.lots}
        self.jobs = {job.lot.code: job for job in self.work_left.jobs}
        self._places = {machine.code: place for place, machine in enumerate(problem.machines)}
        self.visits = {
            (code, route.recipe, visit.step): visit
            for code, job in self.jobs.items()
            for route in job.routes
            for visit in route.visits
        }
        under_way = []
        for number, lot in enumerate(problem.lots, start=1):
            if lot.running and lot.recipe and lot.code not in self.work_left.unplanned:
                step = problem.recipes[lot.recipe].steps[lot.steps_done].number
                machine, end = lot.running
                bar = Bar(-number, lot.code, machine, lot.kg or 1, variant=lot.recipe, step=step)
                under_way.append(bar._replace(end=end, pin=Pin.STARTED))
        if claims is None:
            claims = [
                Claim(lot.code, (lot.code,), lot.due) for lot in problem.lots if lot.due is not None
            ]
        stations = {
            machine.code: Station(machine.calendar, max(0, machine.free_from))
            for machine in problem.machines
        }
        super().__init__(stations, claims, under_way)

    def placings(self, bar: Bar, machine: str) -> list[Bar]:
        visit = self.visits.get((bar.job, bar.variant, bar.step))
        fits = visit and self._places[machine] in visit.machines
        return [bar._replace(machine=machine)] if fits else []

    def misfit(self, bar: Bar, machine: str) -> Message:
        lot, own = self.lots[bar.job], self.problem.machines[self._places[machine]]
        kind = self.visits[bar.job, bar.variant, bar.step].kind
        text = "%(machine)s never works long enough without a pause for this step of %(lot)s."
        if own.kind != kind:
            text = (
                "This step of %(lot)s needs a machine of kind “%(kind)s”, which %(machine)s is not."
            )
        elif not own.takes(lot.kg):
            text = "The %(kg)s kg of %(lot)s are outside the load limits of %(machine)s."
        return message(text, lot=lot.code, machine=machine, kind=kind, kg=lot.kg or 0)

    def setup(self, before: Bar | None, bar: Bar) -> int:
        if before and before.job == bar.job:
            return 0
        machine = self.problem.machines[self._places[bar.machine]]
        depth = self.lots[before.job].depth if before else machine.last_depth
        return self.problem.cleaning_time(machine.kind, depth, self.lots[bar.job].depth)

    def work(self, bar: Bar) -> int:
        if bar.pin == Pin.STARTED:
            return bar.end - bar.start
        return self.visits[bar.job, bar.variant, bar.step].duration

    def release(self, job: str) -> int:
        return 0 if self.lots[job].running else max(0, self.lots[job].release)

    def routes(self, job: str) -> list[list[Bar]]:
        if job not in self.jobs:
            return []
        kg = self.lots[job].kg or 1
        return [
            [Bar(0, job, "", kg, variant=route.recipe, step=visit.step) for visit in route.visits]
            for route in self.jobs[job].routes
        ]

    def harm(self, bar: Bar, end: int) -> float:
        lot = self.lots[bar.job]
        if lot.due is None:
            return 0.0
        return lot.late_days(end) * lot.late_cost_per_day + trifle(end - lot.due)

    def checked(self, bars: Sequence[Bar]) -> CheckedPlan:
        loads = tuple(
            Load(bar.job, bar.variant, bar.step, bar.machine, bar.start, bar.end) for bar in bars
        )
        return check(self.problem, loads, self.work_left.unplanned)

    def verdict(self, bars: Sequence[Bar]) -> Verdict:
        plan = self.checked(bars)
        return Verdict(plan.violations, plan.score.objective, plan.score)

    def typical_hour(self) -> float:
        if self.problem.goal == Goal.MAKESPAN:
            return SHARE_OF_THE_FINISH
        return typical_late_hour([lot.late_cost_per_day for lot in self.problem.lots])

    def balanced(self, bars: list[Bar]) -> tuple[list[Bar], list[Bar]]:
        """A lot keeps its bars up to the first step that lacks one."""
        jobs = jobs_of(bar for bar in bars if bar.pin != Pin.STARTED)
        kept, missing = [bar for bar in bars if bar.pin == Pin.STARTED], []
        for code in sorted(
            self.jobs, key=lambda code: (self.lots[code].due is None, self.lots[code].due)
        ):
            own = {(bar.variant, bar.step): bar for bar in jobs[code]}
            route = max(
                self.routes(code), key=lambda steps: (steps[0].variant, steps[0].step) in own
            )
            is_whole = True
            for step in route:
                is_whole = is_whole and (step.variant, step.step) in own
                if is_whole:
                    kept.append(own[step.variant, step.step]._replace(quantity=step.quantity))
                else:
                    missing.append(step)
        return kept, missing
