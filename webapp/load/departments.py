"""What a department tells the load report.

A department takes part by having a module `load` with `def load(snapshot) -> Load`. The snapshot
holds all of the plant's tables.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec

from django.conf import settings

from planning.load import Machine, Work
from planning.result import Message
from webapp.orders.terms import transit_seconds
from webapp.plants.columns import Row, amount
from webapp.tables.snapshot import Snapshot

Hours = Mapping[str, float]  # by machine group


@dataclass(frozen=True)
class Load:
    """Every group that the work names must have a machine."""

    name: str  # of a group, marked with `gettext_noop`, such as "%s looms"
    machines: Sequence[Machine]
    work: Sequence[Work]
    notes: Sequence[Message] = ()  # on what could not be counted


def work_beyond_stock(
    snapshot: Snapshot, hours_per_unit: Mapping[str, Sequence[Hours]], made: Mapping[str, float]
) -> list[Work]:
    """The orders of some products, each of which has its ways. Stock goes to the most urgent."""
    timeline, customers = snapshot.timeline(), snapshot.by_code("customers")
    stock = {
        code: amount(row["stock"]) + made.get(code, 0)
        for code, row in snapshot.by_code("products").items()
    }

    def leaves_by(order: Row) -> int:
        return timeline.seconds(order["due"]) - transit_seconds(order, customers)

    work = []
    for order in sorted(snapshot.tables["orders"], key=leaves_by):
        product = order["product"]
        left = float(order["quantity"]) - stock[product]
        stock[product] = max(0.0, -left)
        if left > 0 and product in hours_per_unit:
            ways = [
                {group: left * hours for group, hours in way.items()}
                for way in hours_per_unit[product]
            ]
            release = timeline.seconds(order["release"])
            work.append(Work(order["code"], product, leaves_by(order), release, ways))
    return work


def loads_of(snapshot: Snapshot) -> dict[str, Load]:
    """By the department's app, for those that have machines."""
    loads = {
        app.rpartition(".")[2]: import_module(f"{app}.load").load(snapshot)
        for app in settings.DEPARTMENT_APPS
        if find_spec(f"{app}.load")
    }
    return {department: load for department, load in loads.items() if load.machines}
