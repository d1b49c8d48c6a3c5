"""The `knit` planner's entry, imported only by the process that solves."""

from functools import partial

from planning.knitting import replan
from planning.knitting import solve as knitting
from planning.limits import Watch
from webapp.board.solving import solve_on
from webapp.knitting.board import ADAPTER
from webapp.knitting.problem import knitting_problem
from webapp.knitting.report import knit_report
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

warm_up = knitting.warm_up


def solve(snapshot: Snapshot, watch: Watch) -> Report:
    problem, notes = knitting_problem(snapshot)
    is_finished = snapshot.settings["knit_mode"] == "steps"
    if "bars" in snapshot.basis or any(machine.running for machine in problem.machines):
        return solve_on(ADAPTER, partial(replan.search, is_finished=is_finished), snapshot, watch)

    def write_up(solution: knitting.Solution) -> Report:
        return knit_report(problem, solution, snapshot, list(notes))

    return write_up(knitting.solve(problem, watch, is_finished, watch.keeper(write_up)))
