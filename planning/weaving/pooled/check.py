"""Verifies and costs a rough cut from the problem alone."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from planning.result import Violation, message
from planning.weaving.demand import Job, net_demand
from planning.weaving.pooled.pool import Pools, Slot, cost_of, schedule
from planning.weaving.problem import Loom, Problem


@dataclass(frozen=True)
class PoolPlan:
    looms: Sequence[Loom]
    sequence: Sequence[Job]


@dataclass(frozen=True)
class CheckedRoughCut:
    violations: tuple[Violation, ...]
    slots: dict[str, list[Slot]]  # by fabric group
    cost: float


def check(problem: Problem, plan: Mapping[str, PoolPlan]) -> CheckedRoughCut:
    demand, violations = net_demand(problem), []
    for code, count in Counter(loom.code for pool in plan.values() for loom in pool.looms).items():
        if count > 1:
            violations.append(
                Violation("loom", message("Loom %(loom)s is in two pools.", loom=code))
            )
    placed = Counter((group, job) for group, pool in plan.items() for job in pool.sequence)
    wanted = Counter((problem.fabrics[job.order.product].group, job) for job in demand.jobs)
    for _group, job in (placed - wanted) + (wanted - placed):
        text = "Order %(order)s is not planned exactly once, with its own fabric group."
        violations.append(Violation("quantity", message(text, order=job.order.code)))

    slots, pools = {}, Pools(problem)
    for group, pool in plan.items():
        if all((loom.group, group) in problem.panels for loom in pool.looms):
            slots[group] = schedule(problem, pools.of(pool.looms, group), pool.sequence)
        if group not in slots or math.isinf(cost_of(slots[group])):
            text = "The looms given to “%(group)s” cannot weave its orders."
            violations.append(Violation("fit", message(text, group=group)))
    cost = demand.stocked_cost + sum(cost_of(of_group) for of_group in slots.values())
    return CheckedRoughCut(tuple(violations), slots, cost)
