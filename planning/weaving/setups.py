"""The setup plan: every style change and tie-in of a checked plan, in time order."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from planning.weaving.check import CheckedPlan, Setup
from planning.weaving.problem import Loom, Problem, Run


class Work(StrEnum):
    STYLE_CHANGE = "style_change"
    TIE_IN = "tie_in"
    BEAM_CHANGE = "beam_change"  # a tie-in inside a run
    NONE = "none"  # the run is under way


@dataclass(frozen=True)
class Task:
    work: Work
    run: Run
    held: str | None
    product: str
    start: int
    end: int
    duration: int
    crew: int | None = None  # only where the crews are limited


def setup_plan(problem: Problem, plan: CheckedPlan) -> list[Task]:
    looms = {loom.code: loom for loom in problem.looms}
    crews_free_from = [0] * min(problem.rules.setup_crews or 0, len(looms))
    tasks = []
    for setup in plan.setups:
        run, crew = setup.run, None
        if crews_free_from and setup.is_style_change and setup.duration:
            longest_rested = crews_free_from.index(min(crews_free_from))
            crews_free_from[longest_rested] = setup.end
            crew = longest_rested + 1
        work = Work.STYLE_CHANGE if setup.is_style_change else Work.TIE_IN
        work = Work.NONE if setup.is_under_way else work
        times = (run.setup_start, setup.end, setup.duration)
        tasks.append(Task(work, run, setup.held, setup.product, *times, crew))
        tasks += _beam_changes(problem, looms[run.loom], setup)
    return sorted(tasks, key=lambda task: (task.start, task.run.loom))


def _beam_changes(problem: Problem, loom: Loom, setup: Setup) -> Iterator[Task]:
    rules, run, product, calendar = problem.rules, setup.run, setup.product, loom.calendar
    cloth_per_beam = (rules.beam_metres or 0) / problem.warp_per_metre(product, loom.group)
    seconds_per_beam = problem.weaving_time(product, loom, cloth_per_beam)
    for done in range(problem.beam_changes(product, loom, run.metres)):
        work = calendar.worked(run.start) + round((done + 1) * seconds_per_beam)
        work += done * rules.tie_in
        end = calendar.finish(work + rules.tie_in)
        start = min(calendar.resume(work), end)
        yield Task(Work.BEAM_CHANGE, run, product, product, start, end, rules.tie_in)
