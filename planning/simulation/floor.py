"""The lower level of control: the single orders behind the backlog, and their sequence."""

from collections import deque
from dataclasses import dataclass

from planning.sequencing import solve as sequencing
from planning.sequencing.problem import Job, Problem, Rule
from planning.simulation.problem import HOURS_A_DAY, STAGE_HOURS, STAGES, Fate, Order
from planning.worktime import HOUR

# A backlog that runs dry only ever nears zero, so an order is through with this share left.
CRUMB = 0.01
# Smith's rule leaves long jobs to their last moment, so it is given due times a day early.
SAFETY_HOURS = HOURS_A_DAY


@dataclass(slots=True)
class _Ticket:
    order: Order
    left: float
    was_sequenced: bool = False
    started: float | None = None
    finished: float | None = None
    rush_from: float | None = None


class Floor:
    def __init__(self, orders: list[Order], in_process: float) -> None:
        self._tickets = [_Ticket(order, order.hours) for order in orders]
        self._released = 0
        self._waiting: deque[_Ticket] = deque()
        self._crumbs = 0.0
        # Work leaves in the order in which it began: an order is out once this much has left.
        self._leaving: deque[tuple[float, _Ticket]] = deque()
        self._work_begun, self._work_out = in_process, 0.0

    @property
    def queued(self) -> float:
        return self._crumbs + sum(ticket.left for ticket in self._waiting)

    def release(self, arrived_before: float) -> float:
        """New orders wait behind the present sequence. Returns their hours."""
        hours, tickets = 0.0, self._tickets
        while self._released < len(tickets):
            ticket = tickets[self._released]
            if ticket.order.arrives >= arrived_before:
                break
            self._waiting.append(ticket)
            self._released += 1
            hours += ticket.left
        return hours

    def sequence(self, now: float, until: float, capacity: float, if_late: Rule) -> None:
        """An order left from an earlier sequence is a rush if it cannot wait for the next."""
        waiting, earliest_out = list(self._waiting), now + STAGES * STAGE_HOURS + SAFETY_HOURS
        pace = HOUR / (capacity or 1)
        jobs = tuple(
            Job(t.order.code, round(t.left * pace), round((t.order.due - earliest_out) * HOUR))
            for t in waiting
        )
        _rule, checked = sequencing.solve(Problem(jobs, if_late))
        self._waiting = deque(waiting[place] for place in checked.plan)
        next_out = until + STAGES * STAGE_HOURS
        for ticket in waiting:
            if ticket.was_sequenced and ticket.rush_from is None and ticket.order.due < next_out:
                ticket.rush_from = now
            ticket.was_sequenced = True

    def begin(self, hours: float, now: float) -> None:
        swept = min(hours, self._crumbs)
        self._crumbs -= swept
        self._work_begun += swept
        hours -= swept
        while hours > 0 and self._waiting:
            ticket = self._waiting[0]
            worked = min(hours, ticket.left)
            ticket.left -= worked
            self._work_begun += worked
            hours -= worked
            if ticket.started is None:
                ticket.started = now
            crumb = CRUMB * ticket.order.hours
            if ticket.left <= crumb:
                self._crumbs += self._waiting.popleft().left
                self._leaving.append((self._work_begun - crumb, ticket))

    def finish(self, hours: float, by: float) -> None:
        self._work_out += hours
        while self._leaving and self._leaving[0][0] <= self._work_out:
            self._leaving.popleft()[1].finished = by

    def fates(self) -> tuple[Fate, ...]:
        return tuple(Fate(t.order, t.started, t.finished, t.rush_from) for t in self._tickets)
