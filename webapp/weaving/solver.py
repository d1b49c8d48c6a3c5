"""The `weave` planner's entry, imported only by the process that solves."""

from planning.limits import Watch
from planning.weaving import replan
from planning.weaving import solve as looms
from planning.weaving.pooled import solve as pools
from planning.weaving.problem import Problem
from webapp.board.solving import solve_on
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot
from webapp.weaving.board import ADAPTER
from webapp.weaving.problem import weaving_problem
from webapp.weaving.reports.looms import loom_report
from webapp.weaving.reports.orders import dyeing_note
from webapp.weaving.reports.pools import pool_report

warm_up = looms.warm_up


def solve(snapshot: Snapshot, watch: Watch) -> Report:
    problem = weaving_problem(snapshot)
    if snapshot.settings["weave_mode"] == "pooled":
        return _rough_cut(problem, snapshot, watch)
    if "bars" in snapshot.basis or any(loom.running for loom in problem.looms):
        return solve_on(ADAPTER, replan.search, snapshot, watch)

    def write_up(solution: looms.Solution) -> Report:
        return loom_report(problem, solution, snapshot)

    return write_up(looms.solve(problem, watch, watch.keeper(write_up)))


def _rough_cut(problem: Problem, snapshot: Snapshot, watch: Watch) -> Report:
    def write_up(cut: pools.RoughCut) -> Report:
        report = pool_report(problem, cut, snapshot.timeline())
        report.messages.extend(dyeing_note(snapshot))
        return report

    return write_up(pools.solve_pooled(problem, watch, watch.keeper(write_up)))
