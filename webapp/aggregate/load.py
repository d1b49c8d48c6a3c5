"""The work centres' part of the load report."""

from collections import defaultdict

from django.utils.translation import gettext_noop

from planning.load import Machine, Work
from planning.result import naming
from planning.worktime import DAY
from webapp.load.departments import Load
from webapp.orders.terms import transit_days
from webapp.plants.columns import amount
from webapp.tables.snapshot import Snapshot


def load(snapshot: Snapshot) -> Load:
    """The orders of products with routings. Stock goes to the most urgent."""
    tables = snapshot.tables
    timeline = snapshot.timeline()
    customers = snapshot.by_code("customers")
    routes: dict[str, dict[str, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
    for row in tables["routings"]:
        routes[row["product"]][row["route"]][row["centre"]] = float(row["hours_per_unit"])
    stock = {row["code"]: amount(row["stock"]) for row in tables["products"]}
    dated = [
        (timeline.seconds(order["due"]) - round(transit_days(order, customers) * DAY), order)
        for order in tables["orders"]
        if order["product"] in routes
    ]
    work = []
    for due, order in sorted(dated, key=lambda pair: pair[0]):
        product = order["product"]
        quantity = float(order["quantity"]) - stock[product]
        stock[product] = max(0.0, -quantity)
        if quantity > 0:
            ways = [{c: quantity * h for c, h in way.items()} for way in routes[product].values()]
            work.append(Work(order["code"], product, due, timeline.seconds(order["release"]), ways))
    machines = [
        Machine(
            group=row["code"],
            calendar=timeline.calendar(None, row["calendar"]),
            count=None if row["machines"] is None else float(row["machines"]),
        )
        for row in tables["work_centres"]
    ]
    text = "To see their capacity, fill in Machines under Work centres for: %(names)s."
    unknown = [machine.group for machine in machines if machine.count is None and work]
    return Load(gettext_noop("centre %s"), machines, work, naming(text, unknown))
