"""The `weave` planner's entry, imported only by the process that solves."""

from planning.limits import Watch
from planning.weaving import solve as looms
from planning.weaving.pooled import solve as pools
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot
from webapp.weaving.problem import weaving_problem
from webapp.weaving.reports.looms import loom_report
from webapp.weaving.reports.pools import pool_report

warm_up = looms.warm_up


def solve(snapshot: Snapshot, watch: Watch) -> Report:
    problem, timeline = weaving_problem(snapshot), snapshot.timeline()
    if snapshot.settings["weave_mode"] == "pooled":
        return pool_report(problem, pools.solve_pooled(problem, watch), timeline)
    return loom_report(problem, looms.solve(problem, watch), timeline)
