"""Improves a plan while its pins hold, moving no more than pays."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from planning.board.bars import (
    Bar,
    Pin,
    RefusedError,
    lines_of,
    next_id,
    with_befores,
)
from planning.board.carrying import Carried, freeze
from planning.board.edits import settle
from planning.board.shop import Shop, Verdict
from planning.limits import Keep, Watch, forget

AnyShop = TypeVar("AnyShop", bound=Shop)


@dataclass(frozen=True)
class Start:
    """A valid plan to search from."""

    bars: list[Bar]
    known: frozenset[int]  # the bars whose moving the floor would notice
    move_cost: float  # in the objective's unit
    keep: Keep[list[Bar]] = forget  # for the plans that the search meets on its way

    @property
    def under_way(self) -> list[Bar]:
        return [bar for bar in self.bars if bar.pin == Pin.STARTED]

    @property
    def first_new_id(self) -> int:
        return next_id(self.bars)

    def places(self) -> Iterator[tuple[Bar | None, Bar]]:
        """Each known bar that has not started, after the one that it follows."""
        for line in lines_of(self.bars).values():
            yield from with_befores(
                [bar for bar in line if bar.id in self.known and bar.pin != Pin.STARTED]
            )


# A department's search. It yields plans that still need timing, the most promising first.
Search = Callable[[AnyShop, Start, Watch], Iterator[list[Bar]]]


def improve(
    shop: AnyShop,
    carried: Carried,
    move_hours: float | None,
    search: Search[AnyShop],
    watch: Watch,
    keep: Keep[list[Bar]] = forget,
) -> list[Bar]:
    """A move must save as much as `move_hours` of a typical delay costs. None moves nothing."""
    bars = carried.bars
    best, verdict = list(bars), shop.verdict(bars)
    watch.found(verdict.objective, verdict.rank)
    held = [bar._replace(not_before=0) for bar in freeze(carried)]
    if move_hours is None or (all(bar.pin.holds_time for bar in held) and shop.has_fixed_work):
        return best
    watch.reserve(0.1 + len(bars) / 5000)
    pins = {bar.id: bar.pin for bar in bars}

    def better_of(found: list[Bar]) -> tuple[list[Bar], Verdict]:
        try:
            timed = settle(shop, found, *(bar for bar in held if bar.pin))
        except RefusedError:
            return best, verdict
        if (theirs := shop.verdict(timed)).rank < verdict.rank:
            return [bar._replace(pin=pins.get(bar.id, Pin.NONE)) for bar in timed], theirs
        return best, verdict

    def keep_timed(make: Callable[[], list[Bar]]) -> None:
        keep(lambda: better_of(make())[0])

    start = Start(held, carried.known, move_hours * shop.typical_hour(), keep_timed)
    keep(lambda: best)
    for found in search(shop, start, watch):
        best, verdict = better_of(found)
        watch.found(verdict.objective, verdict.rank)
        keep(best.copy)
    return best
