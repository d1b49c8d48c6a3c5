"""The looms' part of the load report."""

from collections import defaultdict
from statistics import mean

from django.utils.translation import gettext_noop

from planning.load import Machine, Work
from planning.weaving.demand import can_work, net_demand
from planning.worktime import HOUR
from webapp.load.departments import Load
from webapp.tables.snapshot import Snapshot
from webapp.weaving.problem import weaving_problem


def load(snapshot: Snapshot) -> Load:
    """What is left to weave after stock, at the mean speed of each group that it fits."""
    problem, speeds = weaving_problem(snapshot), defaultdict(list)
    for loom in filter(can_work, problem.looms):
        speeds[loom.group].append(loom.picks_per_min)
    picks_an_hour = {group: mean(own) * HOUR / 60 for group, own in speeds.items()}
    demand, work = net_demand(problem), []
    for job in demand.jobs:
        order = job.order
        ways = [
            {group: job.metres * problem.picks_per_metre(order.product, group) / picks}
            for group, picks in picks_an_hour.items()
            if problem.fits(order.product, group)
        ]
        due = order.due - problem.lead(order)
        work.append(Work(order.code, order.product, due, order.release, ways))
    woven = {order.code for order in problem.orders if order.product in problem.fabrics}
    return Load(
        gettext_noop("%s looms"),
        [Machine(loom.group, loom.calendar, loom.free_from) for loom in problem.looms],
        work,
        [reason for order, reason in demand.unplanned.items() if order in woven],
    )
