"""From a snapshot to a report, the same for a run's child process and the command line."""

import threading
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

from planning.limits import Keep, Limits, Progress, Watch, forget
from planning.result import NoPlanError, Status
from webapp.runs.planners import Planner
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def warm_up(planner: Planner) -> None:
    solver = import_module(planner.solver)
    if planner.searches:
        solver.warm_up()


def solve(
    planner: Planner,
    snapshot: Snapshot,
    limits: Limits,
    on_progress: Callable[[Progress], None],
    stop: threading.Event,
    keep: Keep[object] = forget,
) -> Report:
    """Call `warm_up` first, or compiling will eat the time limit."""
    solver = import_module(planner.solver)
    watch = Watch(limits, on_progress, stop, keep)
    try:
        report: Report = solver.solve(snapshot, watch)
    except NoPlanError as error:
        report = Report(planner.name, Status.INFEASIBLE, messages=list(error.reasons))
    return replace(report, seconds=round(watch.elapsed, 2))
