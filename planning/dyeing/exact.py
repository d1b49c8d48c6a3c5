"""A small dye house as a CP-SAT model.

Past `horizon` every machine is taken to work round the clock. That can only make a plan better,
so the model's bound holds for the real problem.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExpr

from planning.cpsat import attempt, money_scale, whole_units
from planning.dyeing.bound import time_unit
from planning.dyeing.check import CheckedPlan
from planning.dyeing.problem import Goal, Machine, Plan, Problem
from planning.dyeing.routes import Job, Route, Visit
from planning.dyeing.rules import Timetable
from planning.limits import Watch
from planning.worktime import DAY, HOUR

TIME_SHARE = 0.4
TIE_BREAK_SECONDS = 1.0


@dataclass(frozen=True)
class Finding:
    plan: Plan | None
    bound: float
    proved_goals: int


@dataclass(frozen=True)
class _Choice:
    """One step of one lot, if it goes on this machine."""

    job: Job
    route: Route
    visit: Visit
    machine: int
    start: IntVar
    is_chosen: IntVar


def solve_exactly(
    problem: Problem, jobs: Sequence[Job], known: CheckedPlan, floor: float, watch: Watch
) -> Iterator[Finding]:
    """Yields the best plan for the goal, then for late days, as far as it can prove them."""
    house = _Model(problem, jobs, horizon=2 * known.score.finish + DAY)
    objective, late_seconds = house.goals
    house.model.add(
        objective <= math.ceil(known.score.objective * house.scale * (1 + 1e-9)) + house.slack
    )
    house.model.add(objective >= math.floor(floor * house.scale * (1 - 1e-9)) - house.slack)
    deadline, bound = watch.elapsed + TIME_SHARE * watch.limits.seconds, floor
    for place, goal in enumerate((objective, late_seconds)):
        house.model.minimize(goal)
        seconds = deadline - watch.elapsed if place == 0 or bound == 0 else TIE_BREAK_SECONDS
        result = attempt(house.model, watch, seconds)
        if not result.found:
            return
        if place == 0:
            bound = max(floor, result.solver.best_objective_bound / house.scale)
        yield Finding(house.plan(result.solver), bound, place + result.proved)
        if not result.proved:
            return
        house.model.add(goal <= result.solver.value(goal))


class _Model:
    """Times are counted in the problem's own unit."""

    def __init__(self, problem: Problem, jobs: Sequence[Job], horizon: int) -> None:
        self.model = cp_model.CpModel()
        self._problem = problem
        self._unit = unit = time_unit(problem, jobs, horizon)
        self._horizon = horizon // unit * unit
        longest_cleaning = max(problem.cleaning.values(), default=0)
        slowest = [job.routes[-1] for job in jobs]
        serial = sum(route.duration + 9 * longest_cleaning * len(route.visits) for route in slowest)
        self._latest = (max(horizon, *(m.free_from for m in problem.machines)) + serial) // unit + 1
        self._choices: list[_Choice] = []
        self._intervals: dict[str, list[cp_model.IntervalVar]] = {}
        ends = [self._route_lot(job) for job in jobs]
        for number, machine in enumerate(problem.machines):
            self._run_machine(machine, [c for c in self._choices if c.machine == number])
        # Implied by the machines' own rules, but it prunes far sooner.
        for kind, intervals in self._intervals.items():
            count = sum(machine.kind == kind for machine in problem.machines)
            self.model.add_cumulative(intervals, [1] * len(intervals), count)
        self.goals = self._state_goals(jobs, ends)

    def plan(self, solver: cp_model.CpSolver) -> Plan | None:
        timetable = Timetable(self._problem)
        chosen = [choice for choice in self._choices if solver.value(choice.is_chosen)]
        for choice in sorted(chosen, key=lambda c: (solver.value(c.start), c.visit.duration > 0)):
            timetable.place(choice.job.lot, choice.route, choice.visit, choice.machine)
        return timetable.plan

    def _new_time(self) -> IntVar:
        return self.model.new_int_var(0, self._latest, "")

    def _route_lot(self, job: Job) -> IntVar:
        """Returns the lot's end."""
        model, end = self.model, self._new_time()
        takes = [model.new_bool_var("") for _ in job.routes]
        model.add_exactly_one(takes)
        for route, is_taken in zip(job.routes, takes, strict=True):
            ready: LinearExpr | int = max(0, job.lot.release) // self._unit
            for visit in route.visits:
                start, duration = self._new_time(), visit.duration // self._unit
                model.add(start >= ready).only_enforce_if(is_taken)
                choices = [
                    _Choice(job, route, visit, n, start, model.new_bool_var(""))
                    for n in visit.machines
                ]
                model.add(sum(choice.is_chosen for choice in choices) == is_taken)
                self._choices += choices
                interval = model.new_optional_fixed_size_interval_var(start, duration, is_taken, "")
                self._intervals.setdefault(visit.kind, []).append(interval)
                ready = start + duration
            model.add(end >= ready).only_enforce_if(is_taken)
        return end

    def _run_machine(self, machine: Machine, choices: list[_Choice]) -> None:
        self.model.add_no_overlap(
            self.model.new_optional_fixed_size_interval_var(
                choice.start, choice.visit.duration // self._unit, choice.is_chosen, ""
            )
            for choice in choices
        )
        stretches = self._stretches(machine)
        works = [self._within_a_stretch(choice, stretches) for choice in choices]
        if choices and any(kind == machine.kind for kind, _, _ in self._problem.cleaning):
            self._clean_between(machine, choices, works)

    def _stretches(self, machine: Machine) -> list[tuple[int, int]]:
        """From the moment that the machine is free."""
        spans = machine.calendar.stretches(self._horizon)
        opens = spans.pop()[0] if spans and spans[-1][1] == self._horizon else self._horizon
        spans.append((opens, 2 * self._latest * self._unit))
        free = max(0, machine.free_from)
        return [
            (max(start, free) // self._unit, end // self._unit)
            for start, end in spans
            if end >= free
        ]

    def _within_a_stretch(self, choice: _Choice, stretches: list[tuple[int, int]]) -> LinearExpr:
        """Returns the machine's working time before the step starts."""
        model, duration = self.model, choice.visit.duration // self._unit
        inside, paused, worked = [], [], 0
        for start, end in stretches:
            if end - start >= duration:
                inside.append(choice.is_chosen if len(stretches) == 1 else model.new_bool_var(""))
                within = model.add_linear_constraint(choice.start, start, end - duration)
                within.only_enforce_if(inside[-1])
                paused.append(start - worked)
            worked += end - start
        model.add(sum(inside) == choice.is_chosen)
        return choice.start - LinearExpr.weighted_sum(inside, paused)

    def _clean_between(
        self, machine: Machine, choices: list[_Choice], works: list[LinearExpr]
    ) -> None:
        model = self.model

        def cleaning(depth: int | None, choice: _Choice) -> int:
            return (
                self._problem.cleaning_time(machine.kind, depth, choice.job.lot.depth) // self._unit
            )

        is_idle = model.new_bool_var("")
        arcs: list[cp_model.ArcT] = [(0, 0, is_idle)]
        for node, (choice, work) in enumerate(zip(choices, works, strict=True), start=1):
            is_first = model.new_bool_var("")
            arcs += [
                (0, node, is_first),
                (node, 0, model.new_bool_var("")),
                (node, node, ~choice.is_chosen),
            ]
            model.add_implication(choice.is_chosen, ~is_idle)
            model.add(work >= cleaning(machine.last_depth, choice)).only_enforce_if(is_first)
        for first, second in permutations(range(len(choices)), 2):
            before, after, follows = choices[first], choices[second], model.new_bool_var("")
            arcs.append((first + 1, second + 1, follows))
            gap = before.visit.duration // self._unit
            gap += 0 if before.job is after.job else cleaning(before.job.lot.depth, after)
            model.add(works[second] >= works[first] + gap).only_enforce_if(follows)
        model.add_circuit(arcs)

    def _state_goals(
        self, jobs: Sequence[Job], ends: list[IntVar]
    ) -> tuple[LinearExpr, LinearExpr]:
        model, last = self.model, self._latest * self._unit
        lates, rates = [], []
        for job, end in zip(jobs, ends, strict=True):
            if job.lot.due is not None:
                lates.append(model.new_int_var(0, max(0, last - job.lot.due), ""))
                model.add(lates[-1] >= end * self._unit - job.lot.due)
                rates.append(job.lot.late_cost_per_day / DAY)
        if self._problem.goal == Goal.MAKESPAN:
            finish = self._new_time()
            for end in ends:
                model.add(finish >= end)
            self.scale, self.slack = HOUR / self._unit, 0
            return LinearExpr.sum([finish]), LinearExpr.sum(lates)
        worst = sum(job.lot.late_days(last) * job.lot.late_cost_per_day for job in jobs)
        self.scale = money_scale(worst)
        # Rates are rounded down: the model never overstates a cost, and understates it by this.
        self.slack = math.ceil(
            DAY * sum(job.lot.late_days(last) for job in jobs) + 1e-6 * self.scale
        )
        weights = [whole_units(rate, self.scale) for rate in rates]
        return LinearExpr.weighted_sum(lates, weights), LinearExpr.sum(lates)
