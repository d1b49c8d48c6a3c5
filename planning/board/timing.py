"""Times bars: each as early as its machine, its job, the crews and the pins allow."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from planning.board.bars import (
    Bar,
    Pin,
    in_sequence,
    jobs_of,
    lines_of,
    with_befores,
)
from planning.board.crews import Diary, span_of
from planning.board.shop import Shop
from planning.worktime import Span

SHORTEST_CUT_RUN = 60


class Wait(StrEnum):
    """Why a machine stands idle before a bar."""

    RELEASE = "release"
    STEP = "step"
    CREW = "crew"
    TOOL = "tool"
    PIN = "pin"
    STRETCH = "stretch"  # too little of a shift is left for a batch


@dataclass(frozen=True)
class Timed:
    bars: list[Bar]
    waits: dict[int, Wait]


def retime(shop: Shop, bars: Sequence[Bar]) -> Timed:
    """Bars keep their sequence, but flow round those pinned in time. Nothing is checked here."""
    in_turn = _in_turn(shop, bars)
    handovers = shop.handovers(lines_of(bars))
    tools_from: dict[int, int] = {}
    for _ in range(len(handovers) + 2):
        timed = _Pass(shop, in_turn, tools_from).run()
        starts = {bar.id: int(bar.setup_start) for bar in timed.bars}
        early = {
            taker: starts[giver]
            for giver, taker in handovers
            if giver in starts and starts.get(taker, starts[giver]) < starts[giver]
        }
        if not early:
            break
        tools_from |= early
    return timed


def soonest(
    shop: Shop, before: Bar | None, bar: Bar, ready: int, diary: Diary | None = None
) -> Bar:
    """A bar timed after another. The diary is read, but nothing is booked."""
    station = shop.stations[bar.machine]
    calendar, free = station.calendar, station.free_after(before)
    setup, work = shop.setup(before, bar), shop.work(bar)
    if shop.is_batch:
        set_up_by = calendar.after(free, setup)
        start = calendar.fit(max(set_up_by, ready, bar.not_before), work)
        return bar.at(start, start, start + work)
    # A run may pause, so it is placed in its machine's working seconds.
    opens = calendar.worked(max(free, ready))
    if bar.not_before:
        opens = max(opens, calendar.worked(bar.not_before) - setup)
    if diary and shop.needs_crew(before, bar):
        opens = diary.first_free(calendar, opens, setup)
    starts = opens + setup
    return bar.at(calendar.resume(opens), calendar.resume(starts), calendar.finish(starts + work))


def crew_span(shop: Shop, before: Bar | None, bar: Bar) -> Span | None:
    if not shop.crews or bar.pin == Pin.STARTED or not shop.needs_crew(before, bar):
        return None
    calendar = shop.stations[bar.machine].calendar
    return span_of(calendar, calendar.worked(int(bar.setup_start)), shop.setup(before, bar))


def earlier_steps(shop: Shop, bars: Sequence[Bar]) -> dict[int, Bar]:
    """By bar: the step that it follows."""
    jobs = jobs_of(bars).values() if shop.is_batch else []
    return {later.id: earlier for steps in jobs for earlier, later in pairwise(steps)}


def _in_turn(shop: Shop, bars: Sequence[Bar]) -> list[Bar]:
    """No step takes its turn before the step that it follows."""
    if shop.is_batch:
        turns = []
        for steps in jobs_of(bars).values():
            last = -1.0
            for bar in steps:
                last = max(last + 1e-3, bar.setup_start)
                turns.append(bar._replace(setup_start=last))
        bars = turns
    return in_sequence(bars)


class _Pass:
    def __init__(self, shop: Shop, bars: list[Bar], tools_from: Mapping[int, int]) -> None:
        self._shop, self._bars, self._tools_from = shop, bars, tools_from
        self._timed = Timed([], {})
        self._last: dict[str, Bar] = {}
        self._ends: dict[int, int] = {}
        self._earlier = earlier_steps(shop, bars)
        self._diary = Diary(shop.crews) if shop.crews else None
        self._pinned: dict[str, deque[Bar]] = {}
        # A pinned bar's crew is kept for it, so that no earlier setup takes it.
        self._reserved: dict[int, Span] = {}
        for machine, line in lines_of(bars).items():
            self._pinned[machine] = deque(bar for bar in line if bar.pin == Pin.TIME)
            for before, bar in with_befores(line):
                if bar.pin == Pin.TIME and (span := crew_span(shop, before, bar)) and self._diary:
                    self._reserved[bar.id] = span
                    self._diary.book(span)

    def run(self) -> Timed:
        for bar in self._bars:
            pinned = self._pinned[bar.machine]
            if bar.pin == Pin.STARTED:
                self._keep(self._going_on(bar))
            elif bar.pin != Pin.TIME:
                self._place(bar)
            elif pinned and pinned[0].id == bar.id:
                self._place_pinned(pinned.popleft())
        return self._timed

    def _ready(self, bar: Bar) -> tuple[int, Wait]:
        earlier = self._earlier.get(bar.id)
        return max(
            (self._shop.release(bar.job), Wait.RELEASE),
            (self._ends[earlier.id] if earlier else 0, Wait.STEP),
            (self._tools_from.get(bar.id, 0), Wait.TOOL),
        )

    def _going_on(self, bar: Bar) -> Bar:
        if self._shop.is_batch:
            return bar
        calendar = self._shop.stations[bar.machine].calendar
        start, end = calendar.resume(0), calendar.finish(self._shop.work(bar))
        return bar.at(start, start, end)

    def _place(self, bar: Bar) -> None:
        shop, pinned = self._shop, self._pinned[bar.machine]
        ready, cause = self._ready(bar)
        while True:
            before = self._last.get(bar.machine)
            timed = soonest(shop, before, bar, ready, self._diary)
            if not pinned or self._leaves_room(timed, pinned[0]):
                break
            self._place_pinned(pinned.popleft())
        free = shop.stations[bar.machine].free_after(before)
        if timed.start > free:
            self._note_wait(before, timed, ready, cause)
        self._keep(timed)

    def _note_wait(self, before: Bar | None, bar: Bar, ready: int, cause: Wait) -> None:
        station, waits = self._shop.stations[bar.machine], self._timed.waits
        worked, free = station.calendar.worked, station.free_after(before)
        if self._shop.is_batch:
            free = station.calendar.after(free, self._shop.setup(before, bar))
        if worked(int(bar.setup_start)) <= worked(free):
            return
        if worked(int(bar.setup_start)) <= worked(ready):
            waits[bar.id] = cause
        elif worked(bar.start) <= worked(bar.not_before):
            waits[bar.id] = Wait.PIN
        else:
            waits[bar.id] = Wait.STRETCH if self._shop.is_batch else Wait.CREW

    def _leaves_room(self, bar: Bar, pinned: Bar) -> bool:
        calendar = self._shop.stations[bar.machine].calendar
        if calendar.after(bar.end, self._shop.setup(bar, pinned)) > pinned.start:
            return False
        return self._pinned_after(bar, pinned) is not None

    def _pinned_after(self, before: Bar | None, bar: Bar) -> Bar | None:
        """With its setup directly before it, or sooner if no crew is free then."""
        shop, calendar = self._shop, self._shop.stations[bar.machine].calendar
        if shop.is_batch:
            return bar._replace(setup_start=bar.start, end=bar.start + shop.work(bar))
        setup, starts = shop.setup(before, bar), calendar.worked(bar.start)
        free = shop.stations[bar.machine].free_after(before)
        first, opens = calendar.worked(max(free, shop.release(bar.job))), starts - setup
        if self._diary and shop.needs_crew(before, bar):
            diary = self._diary.copy()
            if bar.id in self._reserved:
                diary.cancel(self._reserved[bar.id])
            if diary.first_free(calendar, max(first, opens), setup) > opens:
                opens = diary.first_free(calendar, first, setup)
        if not first <= opens <= starts - setup:
            return None
        end = calendar.finish(starts + shop.work(bar))
        return bar._replace(setup_start=min(calendar.resume(opens), bar.start), end=end)

    def _place_pinned(self, bar: Bar) -> None:
        """One that cannot be set up in time stays as it is, for the checker to name."""
        timed = self._pinned_after(self._last.get(bar.machine), bar) or bar
        if self._diary and bar.id in self._reserved:
            self._diary.cancel(self._reserved.pop(bar.id))
        self._timed.waits[bar.id] = Wait.PIN
        self._keep(timed)

    def _keep(self, bar: Bar) -> None:
        station = self._shop.stations[bar.machine]
        if station.closes is not None and bar.pin in (Pin.NONE, Pin.STARTED):
            room = station.closes - station.calendar.worked(bar.start)
            if room < self._shop.work(bar):
                if room < SHORTEST_CUT_RUN:
                    return
                end = station.calendar.finish(station.closes)
                bar = bar._replace(quantity=self._shop.made_in(bar, room), end=end)
        if self._diary and (span := crew_span(self._shop, self._last.get(bar.machine), bar)):
            self._diary.book(span)
        self._last[bar.machine] = bar
        self._ends[bar.id] = bar.end
        self._timed.bars.append(bar)
