"""The dye house's part of the load report."""

from collections import defaultdict

from django.utils.translation import gettext_noop

from planning.dyeing.routes import Route, find_routes
from planning.load import Machine, Work
from planning.result import message
from planning.worktime import HOUR
from webapp.dyeing.lots import Cutter
from webapp.dyeing.problem import dyeing_problem, orders_of_lots
from webapp.load.departments import Load
from webapp.tables.snapshot import Snapshot


def load(snapshot: Snapshot) -> Load:
    """The lots still to dye, and those that the orders with a shade would be cut into."""
    orders_of, orders = orders_of_lots(snapshot), snapshot.by_code("orders")
    cutter = Cutter(snapshot, loom_plan=None, share_within_days=0)
    expected = {
        lot.row["code"]: lot
        for lot in cutter.cut(already_cut={code for own in orders_of.values() for code in own})
    }
    lots = [*snapshot.tables["dye_lots"], *(lot.row for lot in expected.values())]
    problem = dyeing_problem(Snapshot(snapshot.settings, snapshot.tables | {"dye_lots": lots}))
    routed, work = find_routes(problem), []
    for job in routed.jobs:
        lot, new = job.lot, expected.get(job.lot.code)
        own = list(new.shares if new else orders_of[lot.code])
        work.append(
            Work(
                code=", ".join(own) if new else lot.code,
                product=orders[own[0]]["product"] if own else None,
                due=lot.release + 1 if lot.due is None else lot.due,  # as soon as it is there
                release=lot.release,
                ways=list(map(_hours, job.routes)),
                is_expected=new is not None,
            )
        )
    return Load(
        gettext_noop("%s machines"),
        [
            Machine(machine.kind, machine.calendar, machine.free_from)
            for machine in problem.machines
        ],
        work,
        [*routed.unplanned.values(), *(message("%(note)s", note=note) for note in cutter.notes)],
    )


def _hours(route: Route) -> dict[str, float]:
    hours: dict[str, float] = defaultdict(float)
    for visit in route.visits:
        hours[visit.kind] += visit.duration / HOUR
    return hours
