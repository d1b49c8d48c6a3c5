"""The places where a new bar could go in a plan, and what it would do there to those behind it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum

from planning.board.bars import (
    Bar,
    Pin,
    jobs_of,
    lines_of,
    turn_between,
    with_befores,
)
from planning.board.crews import Diary
from planning.board.shop import Shop
from planning.board.timing import crew_span, earlier_steps, soonest
from planning.worktime import NEVER

FURTHEST_PUSH = 60  # bars; past these a push is only judged by timing the whole plan


class Upset(IntEnum):
    """The worst that happens to other orders."""

    NOTHING = 0
    DELAYED = 1  # but not past its due date
    LATER = 2  # late, or later than it was
    PIN = 3  # a pinned bar would have to move


@dataclass(frozen=True)
class Slot:
    bar: Bar  # on its machine, not yet timed
    before: Bar | None
    after: Bar | None


class Slots:
    def __init__(self, shop: Shop, bars: Sequence[Bar], frozen: int = 0) -> None:
        """Nothing goes before a bar whose setup starts within `frozen` seconds."""
        self.shop, self.bars, self._frozen = shop, bars, frozen
        self.lines = lines_of(bars)
        self._next: dict[int, Bar] = {}
        self._before: dict[int, Bar] = {}
        self.diary = Diary(shop.crews) if shop.crews else None
        for line in self.lines.values():
            for before, bar in with_befores(line):
                if before:
                    self._next[before.id], self._before[bar.id] = bar, before
                if self.diary and (span := crew_span(shop, before, bar)):
                    self.diary.book(span)
        self._earlier = earlier_steps(shop, bars)
        by_id = {bar.id: bar for bar in bars}
        self._later = {earlier.id: by_id[number] for number, earlier in self._earlier.items()}
        self._starts = {bar.id: bar.start for bar in bars}
        self._ends = {job: max(bar.end for bar in own) for job, own in jobs_of(bars).items()}
        # By job: the moments past which some order is delayed, and is made later than due.
        self._limits: dict[str, tuple[float, float]] = {}
        for delivery in shop.deliveries(bars).values():
            claim, ready = delivery.claim, NEVER if delivery.ready is None else delivery.ready
            for job in claim.jobs:
                delayed, later = self._limits.get(job, (math.inf, math.inf))
                self._limits[job] = (
                    min(delayed, ready),
                    min(later, max(ready, claim.due - claim.lead)),
                )

    def for_bar(self, bar: Bar, ready: int) -> Iterator[Slot]:
        for machine in self.shop.stations:
            line: list[Bar | None] = [*self.lines[machine]]
            for placing in self.shop.placings(bar, machine):
                for before, after in zip([None, *line], [*line, None], strict=True):
                    if after is None or self._may_yield(after, ready):
                        yield Slot(placing, before, after)

    def timed(self, slot: Slot, quantity: float, ready: int, diary: Diary | None) -> Bar:
        return soonest(self.shop, slot.before, slot.bar._replace(quantity=quantity), ready, diary)

    def in_turn(self, slot: Slot, timed: Bar, number: int) -> Bar:
        """Ready to join the plan: it keeps its time, and so takes no crew from another bar."""
        turn = turn_between(slot.before, slot.after, timed.setup_start)
        return timed._replace(id=number, setup_start=turn, not_before=timed.start)

    def push(self, slot: Slot, timed: Bar) -> tuple[Upset, float]:
        """The upset and the cost, leaving crews and tools aside."""
        shop = self.shop
        pushed: dict[int, Bar] = {}
        cost = shop.setup_cost(slot.before, timed)
        waiting = []
        if slot.after:
            cost += shop.setup_cost(timed, slot.after) - shop.setup_cost(slot.before, slot.after)
            waiting.append(slot.after)
        while waiting and len(pushed) < FURTHEST_PUSH:
            bar = waiting.pop()
            before = timed if bar is slot.after else self._before.get(bar.id)
            before = pushed.get(before.id, before) if before else None
            earlier = self._earlier.get(bar.id)
            ready = pushed.get(earlier.id, earlier).end if earlier else shop.release(bar.job)
            moved = soonest(shop, before, bar, ready)
            if moved.start > pushed.get(bar.id, bar).start:
                if bar.pin.holds_time:
                    return Upset.PIN, math.inf
                pushed[bar.id] = moved
                waiting += filter(None, (self._next.get(bar.id), self._later.get(bar.id)))
        upset = Upset.LATER if waiting else Upset.NOTHING
        last_of_job = {bar.job: bar for bar in sorted(pushed.values(), key=lambda bar: bar.end)}
        for bar in last_of_job.values():
            delayed, later = self._limits.get(bar.job, (math.inf, math.inf))
            if self._starts[bar.id] < delayed:  # else no order waits for it
                upset = max(upset, Upset((bar.end > delayed) + (bar.end > later)))
            cost += max(0.0, shop.harm(bar, bar.end) - shop.harm(bar, self._ends[bar.job]))
        return upset, cost

    def _may_yield(self, after: Bar, ready: int) -> bool:
        return after.pin != Pin.STARTED and after.setup_start >= self._frozen and after.end > ready
