"""The knitting machines' part of the load report."""

from collections import defaultdict
from statistics import mean

from django.utils.translation import gettext_noop

from planning.load import Machine, Work
from planning.worktime import DAY
from webapp.knitting.progress import knitted
from webapp.load.departments import Load
from webapp.orders.terms import transit_days
from webapp.plants.columns import amount
from webapp.tables.snapshot import Snapshot


def load(snapshot: Snapshot) -> Load:
    """Machines that take the same cylinders, directly or through others, are a group."""
    timeline, tables, groups = snapshot.timeline(), snapshot.tables, _groups(snapshot)
    paces: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for rate in tables["knitting_rates"]:
        paces[rate["product"]][groups[rate["machine"]]].append(float(rate["per_hour"]))
    customers, made = snapshot.by_code("customers"), knitted(snapshot)
    stock = {
        row["code"]: amount(row["stock"]) + made.get(row["code"], 0) for row in tables["products"]
    }
    dues = {
        o["code"]: timeline.seconds(o["due"]) - round(transit_days(o, customers) * DAY)
        for o in tables["orders"]
    }
    work = []
    for order in sorted(tables["orders"], key=lambda order: dues[order["code"]]):
        style = order["product"]
        left = float(order["quantity"]) - stock[style]
        stock[style] = max(0, stock[style] - float(order["quantity"]))
        if left > 0 and style in paces:
            ways = [{group: left / mean(own)} for group, own in paces[style].items()]
            work.append(
                Work(
                    order["code"],
                    style,
                    dues[order["code"]],
                    timeline.seconds(order["release"]),
                    ways,
                )
            )
    machines = [
        Machine(groups[row["code"]], timeline.calendar(row["code"], row["calendar"]))
        for row in tables["knitting_machines"]
        if row["code"] in groups
    ]
    return Load(gettext_noop("Knitting on %s"), machines, work)


def _groups(snapshot: Snapshot) -> dict[str, str]:
    """By machine: its group, named after its first and last cylinder."""
    own: dict[str, set[str]] = defaultdict(set)
    for rate in snapshot.tables["knitting_rates"]:
        own[rate["machine"]].add(rate["cylinder"])
    family: dict[str, set[str]] = {}
    for cylinders in own.values():
        joined = cylinders.union(*(family.get(cylinder, ()) for cylinder in cylinders))
        family |= dict.fromkeys(joined, joined)
    families = {machine: family[min(cylinders)] for machine, cylinders in own.items()}
    return {
        machine: "–".join(dict.fromkeys([min(codes), max(codes)]))
        for machine, codes in families.items()
    }
