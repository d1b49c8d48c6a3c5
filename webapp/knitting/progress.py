"""Takes the hours that are gone, and what was knitted in them, out of a knitting problem."""

import math
from collections import Counter
from dataclasses import replace
from datetime import datetime, timedelta

from planning.knitting.problem import Machine, Problem, Style
from planning.worktime import HOUR
from webapp.board.reports import Reported, reports_in
from webapp.plants.timeline import Timeline
from webapp.tables.snapshot import Snapshot

MONTH = timedelta(days=31)


def _of_this_period(snapshot: Snapshot) -> list[Reported]:
    """With the runs from before it that are still under way."""
    return [
        report
        for report in reports_in(snapshot, "knitting_machines", "products")
        if not report.is_over
        or (report.row["started"] or snapshot.period_start) >= snapshot.period_start
    ]


def knitted(snapshot: Snapshot) -> dict[str, float]:
    """By style, in this period."""
    made: dict[str, float] = {}
    for report in _of_this_period(snapshot):
        if (report.row["started"] or snapshot.period_start) >= snapshot.period_start:
            made[report.work] = made.get(report.work, 0) + (report.made or 0)
    return made


def knitted_earlier(snapshot: Snapshot) -> list[str]:
    """The styles of the month before this period."""
    opened = snapshot.period_start
    reports = reports_in(snapshot, "knitting_machines", "products")
    return sorted(
        {r.work for r in reports if opened - MONTH < (r.row["started"] or opened) < opened}
    )


def after_progress(problem: Problem, snapshot: Snapshot) -> Problem:
    tables, made = snapshot.tables, knitted(snapshot)
    period = Timeline(
        {**snapshot.settings, "start": snapshot.period_start}, tables["shifts"], tables["downtime"]
    )
    gone = period.seconds(snapshot.settings["start"])
    last = {report.machine: report for report in _of_this_period(snapshot)}
    machines = []
    for machine, row in zip(problem.machines, tables["knitting_machines"], strict=True):
        used = period.calendar(machine.code, row["calendar"]).worked(gone)
        # The allowance is of the whole period, and a re-plan does not set it aside a second time.
        seconds = max(0, round(machine.seconds - used / (1 - problem.rules.allowance)))
        if end := snapshot.basis.get("period_end"):
            # A breakdown costs the machine its hours; it does not make the period longer.
            left = machine.calendar.worked(period.seconds(datetime.fromisoformat(end)) - gone)
            seconds = min(seconds, math.ceil(left / (1 - problem.rules.allowance)))
        machines.append(
            _reported(problem, replace(machine, seconds=seconds), last.get(machine.code))
        )
    mounted = Counter(machine.mounted for machine in machines)
    return replace(
        problem,
        machines=tuple(machines),
        # Two reports can put a cylinder in two places, where the floor has not said who gave it up.
        cylinders={code: max(owned, mounted[code]) for code, owned in problem.cylinders.items()},
        styles=tuple(
            Style(
                s.code,
                max(0.0, s.least - made.get(s.code, 0)),
                max(0.0, s.most - made.get(s.code, 0)),
            )
            for s in problem.styles
        ),
    )


def _reported(problem: Problem, machine: Machine, report: Reported | None) -> Machine:
    rates = [
        r for r in problem.rates if report and (r.machine, r.product) == (machine.code, report.work)
    ]
    if report is None or not rates:
        return machine
    rate = max(
        rates, key=lambda r: (r.cylinder == report.row["variant"], r.cylinder == machine.mounted)
    )
    machine = replace(machine, mounted=rate.cylinder)
    # With no quantity known, it goes on for the rest of the period, as far as the market allows.
    left = rate.per_hour * machine.seconds / HOUR if report.left is None else report.left
    return replace(machine, running=rate.product, running_quantity=left) if left > 0 else machine
