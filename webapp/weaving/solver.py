"""The `weave` planner's entry, imported only by the process that solves."""

from planning.limits import Watch
from planning.result import message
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
        report = pool_report(problem, pools.solve_pooled(problem, watch), timeline)
    else:
        report = loom_report(problem, looms.solve(problem, watch), timeline)
    if any(order["shade"] for order in snapshot.tables["orders"]):
        text = (
            "For orders with a shade, arrival here only allows the finishing time for dyeing. "
            "Cut them into lots: the dye plan then gives the date to tell the customer."
        )
        report.messages.append(message(text))
    return report
