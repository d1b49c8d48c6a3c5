"""Why a style falls short of its minimum."""

from enum import StrEnum

from planning.knitting.check import CheckedPlan
from planning.knitting.problem import Change, Problem
from planning.worktime import HOUR, NEVER


class Lack(StrEnum):
    MACHINE = "machine"
    CYLINDER = "cylinder"
    HOURS = "hours"
    BAN = "ban"
    CHANGE = "change"  # a plan built by hand can still be mended


def lacks(problem: Problem, plan: CheckedPlan) -> dict[str, tuple[Lack, list[str]]]:
    """By style that falls short: what it lacks, and the machines or cylinders in question."""
    most_in_use = plan.most_in_use()
    held = _held_throughout(plan)
    room = _hours_not_needed(problem, plan)
    setups = problem.rules.setup_time(changes_cylinder=True) / HOUR
    found: dict[str, tuple[Lack, list[str]]] = {}
    for style in plan.shortfalls:
        pairs = [
            Change(rate.machine, rate.cylinder) for rate in problem.rates if rate.product == style
        ]
        possible = [pair for pair in pairs if pair not in held and room[pair.machine] > setups]
        banned = [pair for pair in possible if pair in problem.banned]
        wanting = [
            pair
            for pair in possible
            if pair not in banned and most_in_use[pair.cylinder] >= problem.cylinders[pair.cylinder]
        ]
        if not pairs:
            found[style] = (Lack.MACHINE, [])
        elif wanting or not any(problem.cylinders[pair.cylinder] for pair in pairs):
            found[style] = (Lack.CYLINDER, sorted({pair.cylinder for pair in wanting or pairs}))
        elif banned:
            found[style] = (Lack.BAN, sorted({pair.machine for pair in banned}))
        else:
            found[style] = (Lack.HOURS, sorted({pair.machine for pair in pairs}))
    return found


def _held_throughout(plan: CheckedPlan) -> set[Change]:
    """A machine that gives a cylinder up, or has to wait for it, may well lack it."""
    kept = {own.machine: own.cylinder for own in plan.holdings if own.end == NEVER}
    changing = {run.machine for run in plan.runs if run.cylinder != kept[run.machine]}
    return {Change(*pair) for pair in kept.items() if pair[0] not in changing}


def _hours_not_needed(problem: Problem, plan: CheckedPlan) -> dict[str, float]:
    """By machine: its hours that are idle, or go on styles that are above their minimums."""
    above = {style.code: plan.made[style.code] - style.least for style in problem.styles}
    machines = {machine.code: machine for machine in problem.machines}
    room = {code: problem.window(machine) / HOUR for code, machine in machines.items()}
    for run in plan.runs:
        worked = machines[run.machine].calendar.worked
        spare = min(run.quantity, max(0.0, above[run.product]))
        room[run.machine] -= (worked(run.end) - worked(run.setup_start)) / HOUR
        rate = problem.rate_by_key[run.machine, run.cylinder, run.product]
        room[run.machine] += spare / rate.per_hour
    return room
