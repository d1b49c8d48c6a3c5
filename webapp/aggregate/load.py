"""The work centres' part of the load report."""

from collections import defaultdict

from django.utils.translation import gettext_noop

from planning.load import Machine
from planning.result import naming
from webapp.load.departments import Load, work_beyond_stock
from webapp.plants.columns import optional
from webapp.tables.snapshot import Snapshot


def load(snapshot: Snapshot) -> Load:
    """The orders of products with routings."""
    tables = snapshot.tables
    timeline = snapshot.timeline()
    routes: dict[str, dict[str, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
    for row in tables["routings"]:
        routes[row["product"]][row["route"]][row["centre"]] = float(row["hours_per_unit"])
    ways = {product: list(own.values()) for product, own in routes.items()}
    work = work_beyond_stock(snapshot, ways, made={})
    machines = [
        Machine(
            group=row["code"],
            calendar=timeline.calendar(None, row["calendar"]),
            count=optional(row["machines"]),
        )
        for row in tables["work_centres"]
    ]
    text = "To see their capacity, fill in Machines under Work centres for: %(names)s."
    unknown = [machine.group for machine in machines if machine.count is None and work]
    return Load(gettext_noop("centre %s"), machines, work, naming(text, unknown))
