"""Replays a plan many times with mishaps, to give each order its chance of being on time.

The sequence on every machine and crew stays as planned, and nothing starts before its planned
time, so this is the risk of a plan that nobody mends. All replays are done at once, as arrays.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from planning.arrays import Floats
from planning.board.bars import Bar, Claim, Pin, in_sequence, jobs_of, lines_of
from planning.board.shop import Shop
from planning.board.timing import crew_span, earlier_steps
from planning.worktime import DAY, HORIZON, NEVER, Calendar

REPLAYS = 400
SUPPLY_SEED = 1


@dataclass(frozen=True)
class Mishaps:
    speed_spread: float = 0.0  # the standard deviation of a bar's time, as a share of it
    breakdown_every: float = math.inf  # working seconds, on average
    repair: float = 0.0  # seconds, on average
    redye_share: float = 0.0


@dataclass(frozen=True)
class Risk:
    chance: float
    likely: int | None  # half of the replays arrive by then
    safe: int | None  # nine in ten do


class _Clock:
    """A calendar for arrays of moments."""

    def __init__(self, calendar: Calendar, until: int) -> None:
        spans = np.array([*calendar.stretches(until), (NEVER, 2 * NEVER)], float)
        self._starts, self._lengths = spans[:, 0], spans[:, 1] - spans[:, 0]
        self._totals = np.cumsum(self._lengths) - self._lengths

    def worked(self, moments: Floats) -> Floats:
        index = np.maximum(np.searchsorted(self._starts, moments, "right") - 1, 0)
        inside = np.clip(moments - self._starts[index], 0, self._lengths[index])
        return np.asarray(self._totals[index] + inside)

    def after(self, moments: Floats, work: Floats | float) -> Floats:
        total = self.worked(moments) + work
        index = np.maximum(np.searchsorted(self._totals, total, "left") - 1, 0)
        return np.asarray(np.maximum(moments, self._starts[index] + total - self._totals[index]))

    def fit(self, moments: Floats, duration: float) -> Floats:
        long = self._lengths >= duration
        starts, last_starts = self._starts[long], (self._starts + self._lengths - duration)[long]
        index = np.minimum(np.searchsorted(last_starts, moments), len(starts) - 1)
        return np.asarray(np.maximum(moments, starts[index]))


def find_risks(
    shop: Shop,
    bars: Sequence[Bar],
    mishaps: Mishaps,
    seed: int = 0,
    releases: Mapping[str, Floats] | None = None,
) -> dict[str, Risk]:
    """`releases` holds, for batches that another department supplies, a moment for each replay."""
    replay, jobs = _Replay(shop, bars, mishaps, seed, releases or {}), jobs_of(bars)
    return {claim.order: _risk(claim, replay, jobs) for claim in shop.claims}


def replayed_ends(shop: Shop, bars: Sequence[Bar], mishaps: Mishaps) -> dict[int, Floats]:
    """By bar. Its draws are not those of `find_risks`, which they may feed."""
    return _Replay(shop, bars, mishaps, SUPPLY_SEED, {}).ends


def risk_of(claim: Claim, shop: Shop, bars: Sequence[Bar], mishaps: Mishaps) -> Risk:
    """Quicker than all of them: only the machines of its own work are replayed."""
    machines = {bar.machine for bar in bars if bar.job in claim.jobs}
    own = [bar for bar in bars if bar.machine in machines]
    return _risk(claim, _Replay(shop, own, mishaps, 0, {}), jobs_of(own))


def _risk(claim: Claim, replay: "_Replay", jobs: Mapping[str, list[Bar]]) -> Risk:
    arrivals = replay.ready(claim, [jobs[job] for job in claim.jobs]) + claim.lead
    likely, safe = np.quantile(arrivals, [0.5, 0.9], method="higher")
    known = [round(moment) if moment < HORIZON else None for moment in (likely, safe)]
    return Risk(float(np.mean(arrivals <= claim.due + 0.5)), *known)


class _Replay:
    def __init__(
        self,
        shop: Shop,
        bars: Sequence[Bar],
        mishaps: Mishaps,
        seed: int,
        releases: Mapping[str, Floats],
    ) -> None:
        self._shop, self._mishaps, self._releases = shop, mishaps, releases
        self._random = np.random.default_rng(seed)
        until = min(HORIZON, 4 * max((bar.end for bar in bars), default=0) + 30 * DAY)
        calendars = {station.calendar for station in shop.stations.values()}
        clocks = {calendar: _Clock(calendar, until) for calendar in calendars}
        self._clocks = {code: clocks[station.calendar] for code, station in shop.stations.items()}
        self._starts: dict[int, Floats] = {}
        self.ends: dict[int, Floats] = {}
        self._repeats = {
            job: 1 + (self._random.random(REPLAYS) < mishaps.redye_share)
            for job in (jobs_of(bars) if shop.is_batch else ())
        }
        self._play(bars)

    def _play(self, bars: Sequence[Bar]) -> None:
        shop, earlier = self._shop, earlier_steps(self._shop, bars)
        lines = lines_of(bars)
        givers = {taker: giver for giver, taker in shop.handovers(lines)}
        # When each is free: as planned, and in the replays.
        crews = [(0, np.zeros(REPLAYS))] * (shop.crews or 0)
        befores = {bar.id: before for line in lines.values() for before, bar in pairwise(line)}
        for bar in in_sequence(bars):
            before, clock = befores.get(bar.id), self._clocks[bar.machine]
            setup = 0 if bar.pin == Pin.STARTED else shop.setup(before, bar)
            free = self.ends[before.id] if before else np.zeros(REPLAYS)
            if shop.is_batch:
                ready = self._releases.get(bar.job, 0)
                if bar.id in earlier:
                    ready = self.ends.get(earlier[bar.id].id, 0)
                start = np.maximum(np.maximum(clock.after(free, setup), ready), bar.start)
                start = start if bar.pin == Pin.STARTED else clock.fit(start, shop.work(bar))
                end = start + self._lasts(bar.end - bar.start) * self._repeats[bar.job]
            else:
                opens = np.maximum(free, bar.setup_start)
                if bar.id in givers and (ahead := befores.get(givers[bar.id])):
                    opens = np.maximum(opens, self.ends.get(ahead.id, 0))
                if span := crew_span(shop, before, bar):
                    crew = min(range(len(crews)), key=lambda place: crews[place][0])
                    opens = np.maximum(opens, crews[crew][1])
                    crews[crew] = span[1], clock.after(opens, setup)
                start = np.maximum(clock.after(opens, setup), bar.start)
                end = clock.after(start, self._lasts(shop.work(bar)))
            self._starts[bar.id], self.ends[bar.id] = start, end

    def _lasts(self, seconds: int) -> Floats:
        mishaps, random = self._mishaps, self._random
        sigma = math.sqrt(math.log1p(mishaps.speed_spread**2))
        breakdowns = random.poisson(seconds / mishaps.breakdown_every, REPLAYS)
        repairs = random.gamma(breakdowns, mishaps.repair)
        return seconds * random.lognormal(-(sigma**2) / 2, sigma, REPLAYS) + repairs

    def ready(self, claim: Claim, jobs: list[list[Bar]]) -> Floats:
        bars = [bar for own in jobs for bar in own]
        if claim.needed is None:
            ends = [np.zeros(REPLAYS), *(self.ends[bar.id] for bar in bars)]
            return np.max(ends, axis=0) if all(jobs) else np.full(REPLAYS, np.inf)
        low, high = np.zeros(REPLAYS), np.full(REPLAYS, float(self._shop.period_end))
        is_made = self._made_by(bars, high) >= claim.needed - 1e-6
        while (high - low).max() > 1:
            middle = (low + high) / 2
            is_enough = self._made_by(bars, middle) >= claim.needed - 1e-6
            low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
        return np.where(is_made, np.floor(low), np.inf)

    def _made_by(self, bars: list[Bar], moments: Floats) -> Floats:
        made = np.zeros(REPLAYS)
        for bar in bars:
            worked = self._clocks[bar.machine].worked
            closes = self._shop.stations[bar.machine].closes
            start, end = worked(self._starts[bar.id]), worked(self.ends[bar.id])
            so_far = np.minimum(worked(moments), closes or np.inf) - start
            made += bar.quantity * np.clip(so_far / np.maximum(end - start, 1e-9), 0, 1)
        return made
