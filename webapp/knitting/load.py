"""The knitting machines' part of the load report."""

from collections import defaultdict
from statistics import mean

from django.utils.translation import gettext_noop

from planning.load import Machine
from webapp.knitting.progress import knitted
from webapp.load.departments import Load, work_beyond_stock
from webapp.tables.snapshot import Snapshot


def load(snapshot: Snapshot) -> Load:
    """Machines that take the same cylinders, directly or through others, are a group."""
    timeline, tables, groups = snapshot.timeline(), snapshot.tables, _groups(snapshot)
    paces: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for rate in tables["knitting_rates"]:
        paces[rate["product"]][groups[rate["machine"]]].append(float(rate["per_hour"]))
    ways = {
        style: [{group: 1 / mean(rates)} for group, rates in own.items()]
        for style, own in paces.items()
    }
    work = work_beyond_stock(snapshot, ways, knitted(snapshot))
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
