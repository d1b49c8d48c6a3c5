"""Why an order is late, worked out from the plan."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from planning.board.bars import Bar, Delivery, Pin, jobs_of, lines_of
from planning.board.shop import Shop
from planning.board.timing import Wait, retime
from planning.worktime import Calendar, Span


@dataclass
class Causes:
    """Where the time goes until the order's last bar ends, in seconds."""

    last_job: str = ""
    machines: list[str] = field(default_factory=list)
    jobs: Counter[str] = field(default_factory=Counter)  # others' work and setups
    waits: Counter[Wait] = field(default_factory=Counter)
    awaited: Counter[str] = field(default_factory=Counter)  # jobs that a machine stands idle for
    downtime: list[tuple[str, Span]] = field(default_factory=list)
    release: int = 0
    not_free: int = 0  # a machine's earlier work, from before the plan
    off_shift: int = 0
    setups: int = 0
    work: int = 0


def causes_of(shop: Shop, bars: Sequence[Bar], delivery: Delivery) -> Causes:
    """It follows the bar that ends last, or all steps of that lot."""
    jobs, lines, causes = jobs_of(bars), lines_of(bars), Causes()
    own = [bar for job in delivery.claim.jobs for bar in jobs[job]]
    own = [bar for bar in own if delivery.ready is None or bar.start <= delivery.ready]
    if not own:
        return causes
    last, waits = max(own, key=lambda bar: bar.end), retime(shop, bars).waits
    causes.last_job = last.job
    since = causes.release = shop.release(last.job) if last.pin != Pin.STARTED else 0
    for bar in jobs[last.job] if shop.is_batch else [last]:
        until = min(bar.end, delivery.ready or bar.end)
        _account(shop, lines[bar.machine], bar, (since, until), waits, causes)
        since = bar.end
    causes.waits = +causes.waits
    causes.jobs = +causes.jobs
    causes.awaited = +causes.awaited
    return causes


def _account(
    shop: Shop, line: list[Bar], own: Bar, span: Span, waits: dict[int, Wait], causes: Causes
) -> None:
    station = shop.stations[own.machine]
    calendar, (since, until) = station.calendar, span

    def worked(start: float, end: float) -> int:
        start, end = max(int(start), since), min(int(end), until)
        return max(0, calendar.worked(end) - calendar.worked(start))

    causes.machines.append(own.machine)
    stops = list(_stops(calendar, span))
    causes.downtime += [(own.machine, stop) for stop in stops]
    stopped = sum(end - start for start, end in stops)
    causes.off_shift += until - since - worked(since, until) - stopped
    causes.not_free += worked(0, station.free_from) if own.pin != Pin.STARTED else 0
    before, free = None, station.free_from
    for bar in line[: line.index(own) + 1]:
        setup = 0 if bar.pin == Pin.STARTED else shop.setup(before, bar)
        sets_up = free if shop.is_batch else int(bar.setup_start)
        setting_up = worked(sets_up, calendar.after(sets_up, setup))
        wait, idle = waits.get(bar.id, Wait.PIN), worked(free, bar.start) - setting_up
        causes.waits[wait] += idle
        if wait in (Wait.RELEASE, Wait.STEP):
            causes.awaited[bar.job] += idle
        if bar is own:
            causes.setups += setting_up
            causes.work += worked(bar.start, bar.end)
        else:
            causes.jobs[bar.job] += setting_up + worked(bar.start, bar.end)
        before, free = bar, bar.end


def _stops(calendar: Calendar, span: Span) -> Iterator[Span]:
    last = span[0]
    for start, end in sorted(calendar.downtime):
        start, end = max(start, last), min(end, span[1])
        if start < end:
            yield start, end
            last = end
