"""The whole weaving problem as a CP-SAT model: an optional run for each job on each loom.

Runs are timed in their loom's working seconds. Past `horizon` every loom is taken to work round
the clock. That can only make a plan better, so the model's bound holds for the real problem.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExpr

from planning.cpsat import LARGEST_TERM, money_scale, whole_units
from planning.jit import Records
from planning.weaving.demand import Job
from planning.weaving.problem import Loom, Problem
from planning.weaving.search.mill import new_sequence
from planning.weaving.search.pack import MILLIMETRES
from planning.worktime import DAY

Expression = LinearExpr | int


@dataclass(frozen=True)
class _Run:
    job: int
    loom: int
    product: str
    is_present: IntVar
    length: IntVar
    is_style_change: IntVar
    setup: IntVar
    setup_work: IntVar
    end_work: IntVar
    setup_start: Expression
    end: Expression


class LoomModel:
    def __init__(self, problem: Problem, jobs: Sequence[Job], horizon: int) -> None:
        self.model = cp_model.CpModel()
        self._problem = problem
        self._jobs = jobs
        self._horizon = horizon
        self._longest_setup = max(
            [problem.rules.style_change, problem.rules.tie_in, *problem.changeovers.values()]
        )
        self._latest = self._latest_useful_end()
        self._runs = [
            self._optional_run(job, loom)
            for job in range(len(jobs))
            for loom in range(len(problem.looms))
            if problem.fits(jobs[job].order.product, problem.looms[loom].group)
        ]
        self._ends = [self._split_job(job) for job in range(len(jobs))]
        for loom in range(len(problem.looms)):
            self._sequence_loom(loom)
        self._limit_crews()
        self.cost_scale = self._choose_cost_scale()
        self.goals = self._state_goals()

    def sequence(self, solver: cp_model.CpSolver) -> Records:
        present = [run for run in self._runs if solver.value(run.is_present)]
        present.sort(key=lambda run: solver.value(run.setup_start))
        sequence = new_sequence(len(present))
        sequence[:] = [(run.job, run.loom, solver.value(run.length)) for run in present]
        return sequence

    def suggest(self, runs: Records) -> None:
        """Start from a plan of the search."""
        self.model.clear_hints()  # type: ignore[no-untyped-call]
        known = {(run["job"], run["loom"]): run for run in runs}
        for run in self._runs:
            match = known.get((run.job, run.loom))
            self.model.add_hint(run.is_present, match is not None)
            self.model.add_hint(run.length, 0 if match is None else int(match["length"]))
            if match is not None and match["end"] <= self._horizon:
                self.model.add_hint(run.end_work, int(match["work_start"]) + int(match["duration"]))

    def _latest_useful_end(self) -> int:
        """With nothing started late on purpose, all work is over once it has run end to end."""
        problem = self._problem
        releases = [job.order.release for job in self._jobs]
        latest = max(self._horizon, *releases, *(loom.free_from for loom in problem.looms))
        for job in self._jobs:
            product = job.order.product
            latest += job.max_runs * (self._longest_setup + 1) + max(
                math.ceil(problem.weaving_time(product, loom, job.metres))
                + problem.beam_changes(product, loom, job.metres) * problem.rules.tie_in
                for loom in problem.looms
                if problem.fits(product, loom.group)
            ) * min(2, job.max_runs)
        return latest

    def _new_time(self) -> IntVar:
        return self.model.new_int_var(0, self._latest, "")

    def _optional_run(self, job_number: int, loom_number: int) -> _Run:
        model, job, loom = self.model, self._jobs[job_number], self._problem.looms[loom_number]
        whole = round(job.metres * MILLIMETRES)
        shortest = max(1, round(self._problem.rules.min_run_metres * MILLIMETRES))
        is_present = model.new_bool_var("")
        length = model.new_int_var(0, whole, "")
        model.add(length >= (shortest if job.max_runs > 1 else whole) * is_present)
        model.add(length <= whole * is_present)

        setup = model.new_int_var(0, self._longest_setup, "")
        setup_work, end_work = self._new_time(), self._new_time()
        ready = self._worked(loom, max(0, loom.free_from, job.order.release))
        model.add(setup_work >= ready * is_present)
        duration = self._new_time()
        model.add(duration >= self._duration(job, loom, length, is_present))
        model.add(end_work == setup_work + setup + duration)
        model.add(end_work == 0).only_enforce_if(~is_present)
        return _Run(
            job=job_number,
            loom=loom_number,
            product=job.order.product,
            is_present=is_present,
            length=length,
            is_style_change=model.new_bool_var(""),
            setup=setup,
            setup_work=setup_work,
            end_work=end_work,
            setup_start=self._moment(loom, setup_work),
            end=self._moment(loom, end_work - is_present) + 1,
        )

    def _duration(self, job: Job, loom: Loom, length: IntVar, is_present: IntVar) -> Expression:
        problem, product = self._problem, job.order.product
        if job.max_runs == 1:
            return problem.run_time(product, loom, job.metres) * is_present
        seconds = self._at_least(problem.weaving_time(product, loom, 1 / MILLIMETRES), length, job)
        if problem.rules.beam_metres is None:
            return seconds
        warp = problem.warp_per_metre(product, loom.group) / MILLIMETRES
        beams = self._at_least(warp / problem.rules.beam_metres, length, job)
        return seconds + (beams - is_present) * problem.rules.tie_in

    def _at_least(self, rate: float, length: IntVar, job: Job) -> IntVar:
        """A whole number that is no less than rate × length."""
        most = math.ceil(rate * job.metres * MILLIMETRES) + 1
        ratio = Fraction(rate).limit_denominator(min(10**9, LARGEST_TERM // most))
        count = self.model.new_int_var(0, most, "")
        self.model.add(count * ratio.denominator >= length * ratio.numerator)
        return count

    def _worked(self, loom: Loom, moment: int) -> int:
        return loom.calendar.worked(min(moment, self._horizon)) + max(0, moment - self._horizon)

    def _moment(self, loom: Loom, work: Expression) -> Expression:
        """The moment at which the working second after so much work begins."""
        if loom.calendar.is_unbroken:
            return work
        stretches = [*loom.calendar.stretches(self._horizon), (self._horizon, 2 * self._latest)]
        paused: Expression = 0
        worked = previous_end = 0
        for start, end in stretches:
            has_reached = self.model.new_bool_var("")
            self.model.add(work >= worked).only_enforce_if(has_reached)
            self.model.add(work < worked).only_enforce_if(~has_reached)
            paused += (start - previous_end) * has_reached
            worked, previous_end = worked + end - start, end
        return work + paused

    def _split_job(self, number: int) -> IntVar:
        """Returns the job's end."""
        job, end = self._jobs[number], self._new_time()
        runs = [run for run in self._runs if run.job == number]
        self.model.add(sum(run.length for run in runs) == round(job.metres * MILLIMETRES))
        self.model.add_linear_constraint(sum(run.is_present for run in runs), 1, job.max_runs)
        for run in runs:
            self.model.add(end >= run.end).only_enforce_if(run.is_present)
            if self._problem.looms[run.loom].calendar.is_unbroken:
                self.model.add(end >= run.end_work)
        return end

    def _sequence_loom(self, number: int) -> None:
        model, mounted = self.model, self._problem.looms[number].mounted
        runs = dict(enumerate((run for run in self._runs if run.loom == number), start=1))
        arcs: list[cp_model.ArcT] = [(0, 0, model.new_bool_var(""))]
        entries: dict[int, list[tuple[str | None, IntVar]]] = {node: [] for node in runs}
        for node, run in runs.items():
            is_first = model.new_bool_var("")
            arcs += [(0, node, is_first), (node, 0, model.new_bool_var(""))]
            arcs.append((node, node, ~run.is_present))
            model.add_implication(run.is_present, ~arcs[0][2])
            entries[node].append((mounted, is_first))
        for before, after in permutations(runs, 2):
            follows = model.new_bool_var("")
            arcs.append((before, after, follows))
            model.add(runs[after].setup_work >= runs[before].end_work).only_enforce_if(follows)
            entries[after].append((runs[before].product, follows))
        model.add_circuit(arcs)

        for node, run in runs.items():
            setups = [
                self._problem.setup_time(held, run.product) * arc for held, arc in entries[node]
            ]
            changes = [arc for held, arc in entries[node] if held != run.product]
            model.add(run.setup == sum(setups))
            model.add(run.is_style_change == sum(changes))
        # Implied by the circuit, but it prunes far sooner.
        model.add_no_overlap(
            model.new_optional_interval_var(
                run.setup_work, self._new_time(), run.end_work, run.is_present, ""
            )
            for run in runs.values()
        )

    def _limit_crews(self) -> None:
        model, crews = self.model, self._problem.rules.setup_crews
        if crews is None or crews >= len(self._problem.looms):
            return
        changes = []
        for run in self._runs:
            needs_crew = model.new_bool_var("")
            model.add(run.setup == 0).only_enforce_if([run.is_style_change, ~needs_crew])
            start, end, loom = self._new_time(), self._new_time(), self._problem.looms[run.loom]
            last_second = self._moment(loom, run.setup_work + run.setup - 1)
            model.add(start == run.setup_start).only_enforce_if(needs_crew)
            model.add(end == last_second + 1).only_enforce_if(needs_crew)
            changes.append(
                model.new_optional_interval_var(start, self._new_time(), end, needs_crew, "")
            )
        model.add_cumulative(changes, [1] * len(changes), crews)

    def _choose_cost_scale(self) -> float:
        worst = len(self._runs) * self._problem.rules.style_change_cost
        for job in self._jobs:
            order = job.order
            worst += order.cost(self._latest + self._problem.lead(order))
        return money_scale(worst)

    def _scaled(self, money: float) -> int:
        return whole_units(money, self.cost_scale)

    def _state_goals(self) -> list[Expression]:
        """Cost, late seconds, style changes and the finish."""
        model, rules = self.model, self._problem.rules
        style_changes = LinearExpr.sum([run.is_style_change for run in self._runs])
        cost: Expression = self._scaled(rules.style_change_cost) * style_changes
        late_seconds: Expression = 0
        finish = self._new_time()
        for job, end in zip(self._jobs, self._ends, strict=True):
            order, lead = job.order, self._problem.lead(job.order)
            late = model.new_int_var(0, max(0, self._latest + lead - order.due), "")
            model.add(late >= end + lead - order.due)
            model.add(finish >= end)
            late_seconds += late
            cost += self._scaled(order.late_cost_per_day / DAY) * late
            if order.cutoff is not None and order.cutoff < self._latest + lead:
                misses = model.new_bool_var("")
                model.add(end + lead <= order.cutoff).only_enforce_if(~misses)
                cost += self._scaled(order.cutoff_loss) * misses
        return [cost, late_seconds, style_changes, finish]
