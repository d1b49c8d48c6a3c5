"""Fits more work into a plan: as soon as it can be without upsetting others, or by a date."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from planning.board.bars import Bar, Delivery, RefusedError, next_id
from planning.board.edits import settle
from planning.board.sharing import Sharer
from planning.board.shop import Shop
from planning.board.slots import Slot, Slots, Upset
from planning.board.timing import retime
from planning.worktime import DAY, NEVER

# What a day of the new work's time is worth against the others' lateness, from little to much.
HASTES = (0.01, 1.0, 30.0, 1e3, 1e9)


@dataclass(frozen=True)
class Fitted:
    """A checked plan with the new work in it."""

    bars: list[Bar]
    end: int  # of the new work
    upset: Upset
    rank: tuple[float, ...]


def _to_the_second(end: int) -> int:
    return end


def _any_slot(_slot: Slot) -> bool:
    return True


def _pushes_nothing(slot: Slot) -> bool:
    return slot.after is None


class Inserter:
    """`work` holds each new job's routes. `bars` is the plan without it."""

    def __init__(
        self, shop: Shop, bars: Sequence[Bar], work: Sequence[list[list[Bar]]], frozen: int = 0
    ) -> None:
        self._shop, self._work, self._frozen = shop, work, frozen
        self._bars = retime(shop, bars).bars
        self._slots = Slots(shop, self._bars, frozen)
        self._jobs = {routes[0][0].job for routes in work}
        self._before = shop.deliveries(self._bars)

    def soonest(
        self, allowed: Upset, as_good_until: Callable[[int], int] = _to_the_second
    ) -> Fitted | None:
        """An estimate that the whole plan does not bear out is tried again with fewer liberties."""
        for bars in self._soonest_ways(allowed, as_good_until):
            if (fitted := self._fitted(bars)) and fitted.upset <= allowed:
                return fitted
        return None

    def unchecked(self) -> list[Bar] | None:
        """The soonest way, for a plan that leaves other work out."""
        bars = next(self._soonest_ways(Upset.LATER, _to_the_second))
        return bars and retime(self._shop, bars).bars

    def by(self, moment: int) -> Fitted | None:
        """The cheapest way that is found to end by a moment."""
        if self._shop.is_batch:
            ways = [self._batches(Upset.LATER, haste) for haste in HASTES]
        else:
            ways = [self._bars + parts for parts in self._sharer(_any_slot).cheapest(moment)]
        found = [fitted for bars in ways if (fitted := self._fitted(bars)) and fitted.end <= moment]
        return min(found, key=lambda fitted: (fitted.rank, fitted.upset), default=None)

    def _soonest_ways(
        self, allowed: Upset, as_good_until: Callable[[int], int]
    ) -> Iterator[list[Bar] | None]:
        if self._shop.is_batch:
            yield self._batches(allowed, math.inf)
            yield self._batches(allowed, math.inf, _pushes_nothing)
            return
        for is_usable in (_any_slot, self._moves_no_crew, _pushes_nothing):
            parts = self._sharer(is_usable).soonest(allowed, as_good_until)
            yield parts and self._bars + parts

    def _moves_no_crew(self, slot: Slot) -> bool:
        line = self._slots.lines[slot.bar.machine]
        behind = [slot.bar, *(line[line.index(slot.after) :] if slot.after else [])]
        return not any(self._shop.needs_crew(*pair) for pair in pairwise(behind))

    def _sharer(self, is_usable: Callable[[Slot], bool]) -> Sharer:
        [[[job]]] = self._work
        slots = filter(is_usable, self._slots.for_bar(job, self._shop.release(job.job)))
        return Sharer(self._slots, job, [slot for slot in slots if self._has_tool(slot)])

    def _has_tool(self, slot: Slot) -> bool:
        return self._shop.has_tool(self._bars, slot.before, slot.bar)

    def _batches(
        self, allowed: Upset, haste: float, is_usable: Callable[[Slot], bool] = _any_slot
    ) -> list[Bar] | None:
        """One job after another, each step in the slot that looks best."""
        bars = self._bars
        for routes in self._work:
            slots = Slots(self._shop, bars, self._frozen)
            ways = [
                way
                for route in routes
                if (way := self._steps(slots, route, allowed, haste, is_usable))
            ]
            if not ways:
                return None
            bars = retime(self._shop, [*bars, *min(ways, key=lambda way: way[-1].end)]).bars
        return bars

    def _steps(
        self,
        slots: Slots,
        route: list[Bar],
        allowed: Upset,
        haste: float,
        is_usable: Callable[[Slot], bool],
    ) -> list[Bar] | None:
        steps: list[Bar] = []
        job = route[0].job
        ready = max([self._shop.release(job), *(bar.end for bar in slots.bars if bar.job == job)])
        for number, step in enumerate(route, start=next_id(slots.bars)):
            candidates = filter(is_usable, slots.for_bar(step, ready))
            timed = [(slot, slots.timed(slot, step.quantity, ready, None)) for slot in candidates]
            best, least = None, math.inf
            for slot, bar in sorted(timed, key=lambda pair: pair[1].end):
                if bar.end >= min(least, NEVER):
                    break
                upset, cost = slots.push(slot, bar)
                end_with_harm = bar.end + DAY * cost / haste
                if upset <= allowed and end_with_harm < least:
                    best, least = slots.in_turn(slot, bar, number), end_with_harm
            if best is None:
                return None
            steps.append(best)
            ready = best.end
        return steps

    def _fitted(self, bars: list[Bar] | None) -> Fitted | None:
        """None unless the plan is valid, and holds all of the new work."""
        if not bars:
            return None
        try:
            timed = settle(self._shop, bars)
        except RefusedError:
            return None
        known = {bar.id for bar in self._bars}
        wanted = sum(bar.quantity for bar in bars if bar.id not in known)
        new = [bar for bar in timed if bar.id not in known]
        if not new or sum(bar.quantity for bar in new) <= wanted - 1e-3:
            return None
        deliveries = self._shop.deliveries(timed).values()
        upset = max(map(self._upset, deliveries), default=Upset.NOTHING)
        return Fitted(timed, max(bar.end for bar in new), upset, self._shop.verdict(timed).rank)

    def _upset(self, delivery: Delivery) -> Upset:
        before = self._before[delivery.claim.order]
        if before.ready is None or (delivery.ready is not None and delivery.ready <= before.ready):
            return Upset.NOTHING
        if self._jobs.intersection(delivery.claim.jobs):
            return Upset.NOTHING
        return Upset.LATER if delivery.is_late else Upset.DELAYED
