"""Carries an older plan over to today: today's work, in the old sequence, from now."""

from bisect import insort
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from planning.board.bars import Bar, Pin, RefusedError, lines_of, next_id, with_befores
from planning.board.edits import settle
from planning.board.shop import Shop
from planning.board.timing import retime, soonest
from planning.result import Message, NoPlanError, naming

MOST_PUT_IN_GAPS = 100  # steps; more go behind the rest, since each looks through the whole plan


@dataclass(frozen=True)
class Carried:
    bars: list[Bar]
    known: frozenset[int]  # the bars that come from the older plan
    notes: list[Message]
    frozen: frozenset[int] = frozenset()  # those that were to start within the window, and still do


def carry_over(shop: Shop, older: Sequence[Bar], frozen: int = 0) -> Carried:
    """`older` is what has not started. Bars due to start within `frozen` start no sooner."""
    first_id = next_id([*older, *shop.under_way])
    fitting = [
        bar
        for bar in older
        if bar.machine in shop.stations
        and any(placing.variant == bar.variant for placing in shop.placings(bar, bar.machine))
    ]
    pinned = [bar for bar in fitting if bar.pin]
    for kept in (fitting, pinned):
        with suppress(RefusedError):
            return _carried(shop, older, kept, frozen, first_id)
    try:
        return _carried(shop, older, [], frozen, first_id)
    except RefusedError as error:
        raise NoPlanError(error.reason) from error


def _carried(
    shop: Shop, older: Sequence[Bar], kept: list[Bar], frozen: int, first_id: int
) -> Carried:
    """Pins are first tried as they are. If the day has overtaken one, all of them may slip."""
    held = [bar._replace(not_before=bar.start) if bar.start < frozen else bar for bar in kept]
    bars = _with_pins_kept(shop, held, first_id) or _with_pins_slipping(shop, held, first_id)
    now = {bar.id: bar for bar in bars}
    pinned = [bar for bar in older if bar.pin]
    in_time = [bar for bar in pinned if bar.pin == Pin.TIME and bar.id in now]
    slipped = [bar.job for bar in in_time if now[bar.id].start != bar.start]
    notes = naming("These pinned bars could not keep their time: %(names)s.", slipped)
    lost = [bar.job for bar in pinned if bar.id not in now]
    notes += naming("These pinned bars are no longer needed, or no longer fit: %(names)s.", lost)
    known = [bar for bar in older if bar.id in now]
    near = [bar.id for bar in known if max(bar.setup_start, now[bar.id].setup_start) < frozen]
    return Carried(bars, frozenset(bar.id for bar in known), notes, frozenset(near))


def _with_pins_kept(shop: Shop, held: list[Bar], first_id: int) -> list[Bar] | None:
    if not any(bar.pin == Pin.TIME and bar.start < 0 for bar in held):
        with suppress(RefusedError):
            return _completed(shop, held, first_id)
    return None


def _with_pins_slipping(shop: Shop, held: list[Bar], first_id: int) -> list[Bar]:
    pins = {bar.id: bar.pin for bar in held}
    loose = [
        bar._replace(pin=Pin.NONE, not_before=bar.start if bar.pin == Pin.TIME else bar.not_before)
        for bar in held
    ]
    return [
        bar._replace(pin=pins.get(bar.id, bar.pin)) for bar in _completed(shop, loose, first_id)
    ]


def _completed(shop: Shop, kept: list[Bar], first_id: int) -> list[Bar]:
    bars, missing = shop.balanced([*shop.under_way, *kept])
    bars = retime(shop, bars).bars
    lines = lines_of(bars)
    ends: dict[str, int] = {}
    for bar in bars if shop.is_batch else []:
        ends[bar.job] = max(ends.get(bar.job, 0), bar.end)
    for number, bar in enumerate(missing, start=first_id):
        ready = max(shop.release(bar.job), ends.get(bar.job, 0))
        timed = [
            soonest(shop, lines[machine][-1] if lines[machine] else None, placing, ready)
            for machine in shop.stations
            for placing in shop.placings(bar, machine)
        ]
        if shop.is_batch and len(missing) <= MOST_PUT_IN_GAPS:
            timed += _in_gaps(shop, lines, bar, ready)
        placed = min(timed, key=lambda option: option.end)._replace(id=number)
        insort(lines[placed.machine], placed, key=lambda own: own.end)
        ends[bar.job] = placed.end if shop.is_batch else 0
        bars.append(placed)
    return settle(shop, bars)


def _in_gaps(shop: Shop, lines: Mapping[str, list[Bar]], bar: Bar, ready: int) -> Iterator[Bar]:
    """On each machine, a batch in the first gap where it delays nothing."""
    for machine, station in shop.stations.items():
        for placing in shop.placings(bar, machine):
            for before, after in with_befores(lines[machine]):
                if after.start > ready and after.pin != Pin.STARTED:
                    timed = soonest(shop, before, placing, ready)
                    if station.calendar.after(timed.end, shop.setup(timed, after)) <= after.start:
                        yield timed
                        break


def freeze(carried: Carried) -> list[Bar]:
    return [bar._replace(pin=Pin.TIME) if bar.id in carried.frozen else bar for bar in carried.bars]
