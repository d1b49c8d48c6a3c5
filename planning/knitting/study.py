"""The plan that some accepted steps give, and the changes that could follow."""

from dataclasses import dataclass

from planning.knitting.check import CheckedPlan, check
from planning.knitting.problem import Problem, Step
from planning.knitting.search.floor import Floor
from planning.knitting.search.pack import Packing
from planning.knitting.steps import Builder, Option
from planning.knitting.worth import Worths, find_worths
from planning.result import unbroken


@dataclass(frozen=True)
class Study:
    """A plan, with what could change it."""

    plan: CheckedPlan
    worths: Worths
    options: list[Option]  # the best first
    blocked: tuple[Step, ...]  # accepted steps that cannot be made


def replay(problem: Problem) -> tuple[Builder, tuple[Step, ...]]:
    """With the accepted steps that cannot be made."""
    builder = Builder(Packing(problem))
    return builder, tuple(step for step in problem.accepted if not builder.accept(step))


def study(builder: Builder, blocked: tuple[Step, ...], options: int) -> Study:
    """So many of the most promising changes are worked out."""
    plan = checked_plan(builder.floor.packing.problem, builder.floor)
    tried = map(builder.option, builder.open_changes()[:options])
    ranked = sorted(filter(None, tried), key=lambda option: -option.value)
    return Study(plan, find_worths(builder.floor), ranked, blocked)


def checked_plan(problem: Problem, floor: Floor) -> CheckedPlan:
    return unbroken(check(problem, floor.plan()))
