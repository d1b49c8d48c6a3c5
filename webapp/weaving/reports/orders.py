"""What both kinds of plan say about orders."""

from collections.abc import Mapping, Sequence

from planning.result import Message, message
from planning.weaving.check import Delivery
from planning.weaving.demand import Demand
from planning.weaving.problem import Problem
from webapp.plants.columns import Row
from webapp.plants.timeline import Timeline
from webapp.tables.snapshot import Snapshot


def order_rows(
    deliveries: Sequence[Delivery], looms: Mapping[str, int], timeline: Timeline
) -> list[Row]:
    dearest_first = sorted(deliveries, key=lambda d: (-d.cost, -d.late_days, d.arrives))
    return [
        {
            "order": delivery.order.code,
            "product": delivery.order.product,
            "metres": delivery.order.metres,
            "looms": looms.get(delivery.order.code, 0),
            "due": timeline.text(delivery.order.due),
            "arrives": timeline.text(delivery.arrives),
            "late_days": round(delivery.late_days, 6),
            "cost": round(delivery.cost, 6),
            "state": _state(delivery),
        }
        for delivery in dearest_first
    ]


def _state(delivery: Delivery) -> str:
    if delivery.order.misses_cutoff(delivery.arrives):
        return "past_cutoff"
    if delivery.late_days > 0:
        return "late"
    return "in_stock" if delivery.woven is None else "on_time"


def unplanned_rows(problem: Problem, demand: Demand) -> list[Row]:
    return [
        {"order": order.code, "product": order.product, "metres": order.metres}
        for order in problem.orders
        if order.code in demand.unplanned
    ]


def count_late(deliveries: Sequence[Delivery]) -> int:
    return sum(delivery.late_days > 0 for delivery in deliveries)


def order_figures(deliveries: Sequence[Delivery], demand: Demand) -> Row:
    return {
        "orders": len(deliveries),
        "unplanned_orders": len(demand.unplanned),
        "late_orders": count_late(deliveries),
        "missed_cutoffs": sum(d.order.misses_cutoff(d.arrives) for d in deliveries),
        "late_days": round(sum(delivery.late_days for delivery in deliveries), 6),
    }


def order_messages(problem: Problem, demand: Demand) -> list[Message]:
    messages = list(demand.unplanned.values())
    groups = {loom.group for loom in problem.looms}
    for group in sorted({looms for looms, _fabrics in problem.panels} - groups):
        text = "Loom fits names the loom group “%(group)s”, which no loom has. Check its spelling."
        messages.insert(0, message(text, group=group))
    partly = [job for job in demand.jobs if job.metres < job.order.metres - 0.001]
    if demand.stocked or partly:
        text = (
            "Finished stock covers orders in due-date order: %(whole)d in full, %(part)d in part."
        )
        messages.append(message(text, whole=len(demand.stocked), part=len(partly)))
    if demand.jobs and not any(order.late_cost_per_day for order in problem.orders):
        text = (
            "No order has a cost for being late, so the plan aims for the fewest late days. "
            "To weigh orders by value, give them prices and set the interest under Settings."
        )
        if problem.rules.style_change_cost:
            text = (
                "A style change has a cost but being late has none, so the plan saves changes "
                "however late orders get. Give orders prices and set the interest under Settings."
            )
        messages.append(message(text))
    return messages


def dyeing_note(snapshot: Snapshot) -> list[Message]:
    text = (
        "For orders with a shade, arrival here only allows the finishing time for dyeing. "
        "Cut them into lots: the dye plan then gives the date to tell the customer."
    )
    return [message(text)] if any(order["shade"] for order in snapshot.tables["orders"]) else []
