"""The `dye` planner's entry, imported only by the process that solves."""

from planning.dyeing import solve as dyeing
from planning.limits import Watch
from webapp.dyeing.problem import dyeing_problem
from webapp.dyeing.report import dye_report
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

warm_up = dyeing.warm_up


def solve(snapshot: Snapshot, watch: Watch) -> Report:
    problem = dyeing_problem(snapshot)
    return dye_report(problem, dyeing.solve(problem, watch), snapshot)
