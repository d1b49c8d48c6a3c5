"""The `dye` planner's entry, imported only by the process that solves."""

from planning.dyeing import replan
from planning.dyeing import solve as dyeing
from planning.limits import Watch
from webapp.board.solving import solve_on
from webapp.dyeing.board import ADAPTER
from webapp.dyeing.problem import dyeing_problem
from webapp.dyeing.report import dye_report
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def warm_up() -> None:
    dyeing.warm_up()
    replan.warm_up()


def solve(snapshot: Snapshot, watch: Watch) -> Report:
    problem = dyeing_problem(snapshot)
    if "bars" in snapshot.basis or any(lot.running for lot in problem.lots):
        return solve_on(ADAPTER, replan.search, snapshot, watch)

    def write_up(solution: dyeing.Solution) -> Report:
        return dye_report(problem, solution, snapshot)

    return write_up(dyeing.solve(problem, watch, watch.keeper(write_up)))
