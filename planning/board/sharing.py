"""Shares a divisible job among slots: to end soonest, or to end by a moment at the least cost."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from planning.board.bars import Bar, next_id
from planning.board.slots import Slot, Slots, Upset
from planning.board.timing import crew_span
from planning.worktime import DAY, HORIZON

HALVINGS = 7
FILLS = (1.0, 0.5, 0.2)
CLOSE_ENOUGH = 60  # seconds


@dataclass(frozen=True)
class Opening:
    slot: Slot
    start: int  # in its machine's working seconds, after the setup
    room: float  # the most that it may take


class Sharer:
    def __init__(self, slots: Slots, job: Bar, candidates: Sequence[Slot]) -> None:
        self._slots, self._shop, self._job = slots, slots.shop, job
        self._candidates, self._ready = candidates, slots.shop.release(job.job)
        self._most_parts, least = self._shop.parts(job.job, slots.bars)
        self._least = min(max(least, job.quantity / 1000), job.quantity)

    def soonest(self, allowed: Upset, as_good_until: Callable[[int], int]) -> list[Bar] | None:
        """Where a later end is as good, fewer machines will do."""
        openings = list(filter(None, (self._opening(slot, allowed) for slot in self._candidates)))
        low, high = 0, self._late_enough(openings)
        best = self._share(openings, high)
        while best and high - low > CLOSE_ENOUGH:
            middle = (low + high) // 2
            if found := self._share(openings, middle):
                best, high = found, middle
            else:
                low = middle
        return best and (self._share(openings, as_good_until(high)) or best)

    def cheapest(self, moment: int) -> list[list[Bar]]:
        """A few ways, by how little each slot's work upsets the others for what it takes."""
        rated = []
        for slot in self._candidates:
            opening = self._opening(slot, Upset.PIN)
            most = self._takes(opening, moment) if opening else 0.0
            for quantity in {most * fill for fill in FILLS if most * fill >= self._least}:
                upset, cost = self._slots.push(slot, self._timed(slot, quantity))
                if opening and upset < Upset.PIN:
                    rated.append((cost, Opening(slot, opening.start, quantity)))
        # The second ranking favours large shares, for a job that may have only a few.
        rankings = [
            sorted(rated, key=lambda pair: (pair[0] / pair[1].room ** power, -pair[1].room))
            for power in (1, 2)
        ]
        ways = [
            self._share([opening for _cost, opening in ranking], moment, is_ranked=True)
            for ranking in rankings
        ]
        ways.append(self._share([opening for _cost, opening in rated], moment))
        return [way for way in ways if way]

    def _timed(self, slot: Slot, quantity: float) -> Bar:
        return self._slots.timed(slot, quantity, self._ready, self._slots.diary)

    def _opening(self, slot: Slot, allowed: Upset) -> Opening | None:
        def is_allowed(quantity: float) -> bool:
            if allowed == Upset.PIN or not slot.after:
                return True
            return self._slots.push(slot, self._timed(slot, quantity))[0] <= allowed

        if not is_allowed(self._least):
            return None
        low, high = self._least, self._job.quantity
        if is_allowed(high):
            low = high
        for _ in range(HALVINGS if low < high else 0):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if is_allowed(middle) else (low, middle)
        calendar = self._shop.stations[slot.bar.machine].calendar
        return Opening(slot, calendar.worked(self._timed(slot, self._least).start), low)

    def _takes(self, opening: Opening, moment: int, start: int | None = None) -> float:
        station = self._shop.stations[opening.slot.bar.machine]
        until = min(station.calendar.worked(moment), station.closes or HORIZON)
        seconds = until - (opening.start if start is None else start)
        return min(opening.room, self._shop.made_in(opening.slot.bar, max(0, seconds)))

    def _late_enough(self, openings: list[Opening]) -> int:
        moment = DAY
        while moment < HORIZON and not self._share(openings, moment):
            moment *= 3
        return min(moment, HORIZON)

    def _share(
        self, openings: list[Opening], moment: int, is_ranked: bool = False
    ) -> list[Bar] | None:
        """Each part books its crew in turn, and so may have less time than its opening promised."""
        slots, diary = self._slots, self._slots.diary and self._slots.diary.copy()
        if not is_ranked:
            openings = sorted(openings, key=lambda opening: -self._takes(opening, moment))
        parts: dict[str, tuple[Slot, Bar]] = {}
        left = self._job.quantity
        for opening in openings:
            slot = opening.slot
            if left <= 0 or len(parts) == self._most_parts:
                break
            if slot.bar.machine in parts or self._takes(opening, moment) < self._least:
                continue
            timed = slots.timed(slot, self._least, self._ready, diary)
            start = self._shop.stations[timed.machine].calendar.worked(timed.start)
            quantity = self._takes(opening, moment, start)
            if start > opening.start and slot.after:
                lost_waiting = self._shop.made_in(timed, start - opening.start)
                quantity = min(quantity, opening.room - lost_waiting)
            quantity = quantity if quantity >= left else _round_down(quantity)
            if quantity >= self._least:
                parts[timed.machine] = slot, timed._replace(quantity=quantity)
                left -= quantity
                if diary and (span := crew_span(self._shop, slot.before, timed)):
                    diary.book(span)
        return self._without_excess(list(parts.values()), -left) if left <= 0 else None

    def _without_excess(self, parts: list[tuple[Slot, Bar]], excess: float) -> list[Bar] | None:
        bars = []
        for number, (slot, bar) in enumerate(reversed(parts), start=next_id(self._slots.bars)):
            cut = min(excess, bar.quantity - self._least)
            excess -= cut
            shorter = bar._replace(quantity=round(bar.quantity - cut, 3))
            bars.append(self._slots.in_turn(slot, shorter, number))
        return bars if excess < 1e-6 else None


def _round_down(quantity: float) -> float:
    """So that the floor gets round figures."""
    return math.floor(quantity) if quantity >= 20 else math.floor(quantity * 100) / 100
