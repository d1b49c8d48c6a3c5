"""Plays the plant through one year."""

import numpy as np

from planning.limits import Ended
from planning.simulation import office
from planning.simulation.floor import Floor
from planning.simulation.problem import (
    DT,
    LEAST_DELAY,
    STAGE_HOURS,
    STAGES,
    STEPS,
    USUAL_MATERIAL_HOURS,
    Arrivals,
    Order,
    Problem,
    ShockKind,
    Year,
)


def play(
    problem: Problem,
    orders: list[Order],
    has_feedback: bool = True,
    ended: Ended = lambda: False,
) -> Year | None:
    """With no feedback, the opening people and deliveries hold all year. None if it is ended."""
    opening_rate = 0.0 if problem.arrivals == Arrivals.ORDER_BOOK else problem.load
    stages = [opening_rate * STAGE_HOURS] * STAGES
    floor = Floor(orders, sum(stages))
    backlog = floor.release(arrived_before=-problem.paperwork_hours)
    material, held_up = problem.load * USUAL_MATERIAL_HOURS, 0.0
    present = problem.factors(ShockKind.ABSENT_STAFF).tolist()
    delivered = problem.factors(ShockKind.LATE_MATERIAL).tolist()

    decisions, queued = [office.opening_decision(problem)], {}
    levels, rates = [(backlog, sum(stages), material)], []
    arrivals: list[float] = []
    for step in range(STEPS):
        now, decision = step * DT, decisions[-1]
        if has_feedback and step and step % problem.staffing_steps == 0:
            decision = office.decide(
                problem, arrivals, decision.people, backlog, material + held_up
            )
            decisions.append(decision)
        staff = (decision.people + decision.overtime) * present[step]
        if step % problem.sequencing_steps == 0:
            if ended():
                return None
            until = now + problem.sequencing_steps * DT
            floor.sequence(now, until, problem.productivity * staff, problem.if_late)
            queued[step] = floor.queued

        working = min(staff, backlog / (LEAST_DELAY * problem.productivity))
        rate = min(problem.productivity * working, material / DT)
        flows = [rate, *(stage / STAGE_HOURS for stage in stages)]
        # What was held up comes all at once, when deliveries are back to normal.
        deliveries = decision.deliveries * delivered[step]
        deliveries += held_up / DT if delivered[step] == 1 else 0.0
        floor.begin(DT * rate, now)
        floor.finish(DT * flows[-1], now + DT)
        arrivals.append(floor.release(now + DT - problem.paperwork_hours) / DT)

        backlog += DT * (arrivals[-1] - rate)
        material = max(0.0, material + DT * (deliveries - rate))
        held_up = max(0.0, held_up + DT * (decision.deliveries - deliveries))
        stages = [stage + DT * (flows[at] - flows[at + 1]) for at, stage in enumerate(stages)]
        levels.append((backlog, sum(stages), material))
        rates.append((rate, flows[-1], deliveries, staff))

    backlogs, in_process, materials = np.array(levels).T
    begun, finished, received, staffs = np.array(rates).T
    return Year(
        backlog=backlogs,
        in_process=in_process,
        material=materials,
        arrivals=np.array(arrivals),
        rate=begun,
        finished=finished,
        deliveries=received,
        staff=staffs,
        decisions=tuple(decisions),
        fates=floor.fates(),
        queued=queued,
    )
