"""The report of a rough cut."""

from planning.result import Status, meets_bound
from planning.weaving.check import Delivery
from planning.weaving.pooled.check import CheckedRoughCut
from planning.weaving.pooled.pool import cost_of
from planning.weaving.pooled.solve import CurvePoint, RoughCut
from planning.weaving.problem import Problem
from webapp.plants.columns import Row
from webapp.plants.timeline import Timeline
from webapp.runs.report import Report
from webapp.weaving.reports import orders


def pool_report(problem: Problem, cut: RoughCut, timeline: Timeline) -> Report:
    plan, cost = cut.optimised, round(cut.optimised.cost, 6)
    deliveries = _deliveries(cut, plan)
    slots = [(group, slot) for group, of_group in plan.slots.items() for slot in of_group]
    looms = {group: sum(n for (_, g), n in cut.split.items() if g == group) for group in plan.slots}
    is_proved = meets_bound(cost, cut.demand.stocked_cost)  # nothing that is woven costs anything
    return Report(
        planner="weave",
        status=Status.OPTIMAL if is_proved else Status.FEASIBLE,
        objective=cost,
        bound=cost if is_proved else None,
        figures={
            "cost": cost,
            "due_date_cost": round(cut.due_date.cost, 6),
            "hodgson_cost": round(cut.hodgson.cost, 6),
            "saving": round(cut.due_date.cost - cost, 6),
            **orders.order_figures(deliveries, cut.demand),
            "due_date_late_orders": orders.count_late(_deliveries(cut, cut.due_date)),
            "start": timeline.text(0),
            "finish": timeline.text(max((slot.end for _, slot in slots), default=0)),
        },
        tables={
            "runs": [
                {
                    "order": slot.job.order.code,
                    "loom": group,
                    "product": slot.job.order.product,
                    "metres": slot.job.metres,
                    "start": timeline.text(slot.start),
                    "end": timeline.text(slot.end),
                }
                for group, slot in slots
            ],
            "orders": orders.order_rows(
                deliveries, {slot.job.order.code: looms[group] for group, slot in slots}, timeline
            ),
            "pools": [_pool_row(cut, group) for group in plan.slots],
            "sequences": [row for group in plan.slots for row in _sequence_rows(cut, group)],
            "splits": [_split_row(cut, point) for point in cut.curve],
            "unplanned": orders.unplanned_rows(problem, cut.demand),
        },
        messages=orders.order_messages(problem, cut.demand),
    )


def _deliveries(cut: RoughCut, plan: CheckedRoughCut) -> list[Delivery]:
    stocked = [Delivery(order, None, order.transit) for order in cut.demand.stocked]
    slots = [slot for of_group in plan.slots.values() for slot in of_group]
    return stocked + [Delivery(slot.job.order, slot.end, slot.arrives) for slot in slots]


def _pool_row(cut: RoughCut, group: str) -> Row:
    given = [f"{n} × {looms}" for (looms, g), n in cut.split.items() if g == group and n]
    return {
        "fabric_group": group,
        "looms": " + ".join(given),
        "orders": len(cut.optimised.slots[group]),
        "due_date_cost": round(cost_of(cut.due_date.slots[group]), 6),
        "hodgson_cost": round(cost_of(cut.hodgson.slots[group]), 6),
        "cost": round(cost_of(cut.optimised.slots[group]), 6),
    }


def _sequence_rows(cut: RoughCut, group: str) -> list[Row]:
    plans = {"due_date_": cut.due_date, "hodgson_": cut.hodgson, "": cut.optimised}
    rows: list[Row] = []
    for place in range(len(cut.optimised.slots[group])):
        rows.append({"fabric_group": group, "position": place + 1})
        for prefix, plan in plans.items():
            slot = plan.slots[group][place]
            rows[-1] |= {
                f"{prefix}order": slot.job.order.code,
                f"{prefix}cost": round(slot.cost, 6),
            }
    return rows


def _split_row(cut: RoughCut, point: CurvePoint) -> Row:
    return {
        "loom_group": point.pair[0],
        "fabric_group": point.pair[1],
        "looms": point.looms,
        "rest_go_to": point.rest_go_to,
        "is_chosen": cut.split[point.pair] == point.looms,
        "due_date_cost": round(point.due_date, 6),
        "hodgson_cost": round(point.hodgson, 6),
        "cost": round(point.optimised, 6),
    }
