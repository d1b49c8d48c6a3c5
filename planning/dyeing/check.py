"""Verifies and scores a dye plan from the problem alone. It takes no figure from the search."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from planning.dyeing.problem import Goal, Load, Lot, Machine, Plan, Problem
from planning.dyeing.routes import allowed_recipes
from planning.result import Violation, message
from planning.worktime import HOUR


@dataclass(frozen=True)
class Cleaning:
    """It is done as soon as the machine is empty."""

    before: Load
    start: int
    end: int
    duration: int


class Score(NamedTuple):
    """Plans are ranked by these in turn; less is better."""

    objective: float  # hours, or the cost of lateness
    late_days: float
    finish: int
    cleaning: int


@dataclass(frozen=True)
class CheckedPlan:
    loads: Plan
    violations: tuple[Violation, ...]
    cleanings: tuple[Cleaning, ...]
    ends: dict[str, int]  # by lot
    lateness_cost: float
    score: Score


def check(problem: Problem, plan: Plan, left_out: Collection[str] = ()) -> CheckedPlan:
    """`left_out` names the lots that the plan does not claim to dye."""
    lots = {lot.code: lot for lot in problem.lots if lot.code not in left_out}
    machines = {machine.code: machine for machine in problem.machines}
    violations: list[Violation] = []
    of_lot: dict[str, list[Load]] = defaultdict(list)
    on_machine: dict[str, list[Load]] = defaultdict(list)
    # The sort is stable, so steps that take no time keep the plan's order.
    for load in sorted(plan, key=lambda load: (load.start, load.end)):
        if load.lot in lots and load.machine in machines:
            of_lot[load.lot].append(load)
            on_machine[load.machine].append(load)
        else:
            violations.append(
                _broken("unknown", "There is no lot %(lot)s or no %(machine)s.", load)
            )
    for lot in lots.values():
        violations += _check_lot(problem, lot, of_lot[lot.code], machines)
    cleanings: list[Cleaning] = []
    for code, loads in on_machine.items():
        violations += _check_machine(problem, machines[code], loads, lots, cleanings)

    ends = {code: max(load.end for load in loads) for code, loads in of_lot.items() if loads}
    late = {code: lots[code].late_days(end) for code, end in ends.items()}
    cost = round(sum(days * lots[code].late_cost_per_day for code, days in late.items()), 6)
    finish = max(ends.values(), default=0)
    score = Score(
        objective=finish / HOUR if problem.goal == Goal.MAKESPAN else cost,
        late_days=round(sum(late.values()), 6),
        finish=finish,
        cleaning=sum(cleaning.duration for cleaning in cleanings),
    )
    return CheckedPlan(plan, tuple(violations), tuple(cleanings), ends, cost, score)


def _broken(rule: str, template: str, load: Load) -> Violation:
    return Violation(rule, message(template, lot=load.lot, machine=load.machine, step=load.step))


def _check_lot(
    problem: Problem, lot: Lot, loads: list[Load], machines: dict[str, Machine]
) -> Iterator[Violation]:
    followed = [(load.recipe, load.step) for load in loads]
    for recipe in allowed_recipes(problem, lot):
        steps = recipe.steps[lot.steps_done :]
        if followed and followed == [(recipe.code, step.number) for step in steps]:
            break
    else:
        text = "Lot %(lot)s does not go once, in order, through a recipe that it may have."
        yield Violation("recipe", message(text, lot=lot.code))
        return
    ready = max(0, lot.release)
    if lot.running:
        if (loads[0].machine, loads[0].end) != lot.running:
            yield _broken("started", "Lot %(lot)s is under way, and stays as it is.", loads[0])
        ready, loads, steps = loads[0].end, loads[1:], steps[1:]
    for load, step in zip(loads, steps, strict=True):
        machine = machines[load.machine]
        if machine.kind != step.kind:
            yield _broken(
                "kind", "Step %(step)d of lot %(lot)s cannot be done on %(machine)s.", load
            )
        if not machine.takes(lot.kg):
            yield _broken("load", "Lot %(lot)s is outside the load limits of %(machine)s.", load)
        if load.start < ready:
            yield _broken(
                "ready", "Step %(step)d of lot %(lot)s starts before the lot is there.", load
            )
        if load.end - load.start != step.duration(lot.metres):
            yield _broken("duration", "Step %(step)d of lot %(lot)s has the wrong length.", load)
        worked = machine.calendar.worked
        if worked(load.end) - worked(load.start) != load.end - load.start:
            yield _broken("pause", "Lot %(lot)s is on %(machine)s outside its working time.", load)
        ready = load.end


def _check_machine(
    problem: Problem,
    machine: Machine,
    loads: list[Load],
    lots: dict[str, Lot],
    cleanings: list[Cleaning],
) -> Iterator[Violation]:
    """Adds the machine's cleanings to the list."""
    calendar = machine.calendar
    free, depth, last_lot = max(0, machine.free_from), machine.last_depth, None
    for load in loads:
        wanted = lots[load.lot].depth
        if (load.machine, load.end) == lots[load.lot].running and load is loads[0]:
            last_lot = load.lot  # it needs no cleaning any more
        duration = 0 if load.lot == last_lot else problem.cleaning_time(machine.kind, depth, wanted)
        clean = calendar.after(free, duration)
        if load.start < free:
            yield _broken("overlap", "Lot %(lot)s starts before %(machine)s is free.", load)
        elif load.start < clean:
            yield _broken("cleaning", "Lot %(lot)s starts before %(machine)s is clean.", load)
        if duration:
            cleanings.append(
                Cleaning(load, calendar.resume(calendar.worked(free)), clean, duration)
            )
        free, depth, last_lot = max(free, load.end), wanted, load.lot
