"""Turns runs that are nearly a plan into one that keeps every rule. It uses no solver."""

from collections.abc import Sequence
from dataclasses import replace

from planning.result import NoPlanError, message
from planning.sieving.problem import Day, Mode, Plan, Problem, Run

LEAST_SHARE = 1e-9


def reject_clashing_pins(problem: Problem) -> None:
    text = (
        "Process %(process)s is fixed on %(day)s, but that day is also fixed to another process, "
        "or closed to this one. Remove one of the two under Fixed and forbidden."
    )
    reasons = [
        message(text, process=pin.process, day=problem.days[pin.day])
        for pin in problem.pins
        if pin.is_fixed and pin.process and not problem.allows(pin.day, pin.process)
    ]
    if reasons:
        raise NoPlanError(*reasons)


def idle_plan(problem: Problem) -> Plan:
    """Only what is fixed."""
    return fitted(problem, [()] * len(problem.days))


def fitted(problem: Problem, days: Sequence[Sequence[Run]]) -> Plan:
    """Applies the pins, drops needless setups, and trims what does not fit into its day."""
    pinned = [
        [Run(problem.fixed[day])]
        if day in problem.fixed
        else [run for run in runs if problem.allows(day, run.process)]
        for day, runs in enumerate(days)
    ]
    plan, mounted = [], problem.mounted
    for runs in _without_idle_setups(problem, pinned):
        plan.append(_trimmed(problem, runs, mounted))
        if plan[-1]:
            mounted = plan[-1][-1].process
    return tuple(plan)


def closed_up(problem: Problem, plan: Plan) -> Plan:
    """With the idle days last, which makes nothing later. Pinned days cannot move."""
    if problem.pins:
        return plan
    return tuple(sorted(plan, key=lambda runs: not runs))


def _without_idle_setups(problem: Problem, days: list[list[Run]]) -> list[list[Run]]:
    """A run that makes nothing stays only if it ends a day, and sets up for the next run."""
    kept: list[list[Run]] = []
    following = None
    for runs in reversed(days):
        own = [run for run in runs if run.share > LEAST_SHARE]
        is_empty_last = bool(runs) and runs[-1].share <= LEAST_SHARE
        if is_empty_last and problem.mode == Mode.SEQUENCED and runs[-1].process == following:
            own.append(Run(runs[-1].process, 0.0))
        following = own[0].process if own else following
        kept.append(own)
    return kept[::-1]


def _trimmed(problem: Problem, runs: list[Run], mounted: str | None) -> Day:
    if problem.mode == Mode.SPLIT_DAYS:
        mounted = None
    if runs and runs[0] == Run(mounted or "", 0.0):
        runs = runs[1:]
    changes = runs[1:] if runs and runs[0].process == mounted else runs
    free = 1 - sum(problem.setup_share(run.process) for run in changes)
    most = problem.change_limit
    if free < -LEAST_SHARE / 2 or (most is not None and len(changes) > most):
        shortest = min(changes, key=lambda run: run.share)
        return _trimmed(problem, [run for run in runs if run is not shortest], mounted)
    total, free = sum(run.share for run in runs), max(0.0, free)
    scale = free / total if total > free else 1.0
    return tuple(replace(run, share=round(run.share * scale, 13)) for run in runs)
