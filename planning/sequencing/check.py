"""Verifies and times an order of jobs."""

from dataclasses import dataclass
from itertools import accumulate

from planning.result import Violation, message
from planning.sequencing.problem import Plan, Problem


@dataclass(frozen=True)
class CheckedOrder:
    plan: Plan
    ends: tuple[int, ...]  # this and the next in the order of work
    lateness: tuple[int, ...]  # zero for a job that is on time
    violations: tuple[Violation, ...]

    @property
    def mean_flow(self) -> float:
        return sum(self.ends) / (len(self.ends) or 1)

    @property
    def worst_lateness(self) -> int:
        return max(self.lateness, default=0)

    @property
    def late_jobs(self) -> int:
        return len(self.lateness) - self.lateness.count(0)


def check(problem: Problem, plan: Plan) -> CheckedOrder:
    if sorted(plan) != list(range(len(problem.jobs))):
        violation = Violation("jobs", message("The order does not hold every job exactly once."))
        return CheckedOrder(plan, (), (), (violation,))
    jobs = [problem.jobs[place] for place in plan]
    ends = tuple(accumulate(job.work for job in jobs))
    lateness = tuple(max(0, end - job.due) for job, end in zip(jobs, ends, strict=True))
    return CheckedOrder(plan, ends, lateness, ())
