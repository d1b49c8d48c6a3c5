"""Two chains anneal the list of lots: a short list whole, a long one stretch by stretch."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import numpy.typing as npt

from planning.arrays import Floats
from planning.dyeing.problem import Plan
from planning.dyeing.rules import by_johnson
from planning.dyeing.search.anneal import TASK, anneal, play_all
from planning.dyeing.search.house import NOW
from planning.dyeing.search.pack import Packing
from planning.jit import Records, records
from planning.limits import CHAINS, Budget, Watch
from planning.worktime import DAY, HOUR

OFFERS_A_ROUND = 5_000_000  # machines asked about a lot: a few hundredths of a second
LONGEST_WHOLE_LIST = 210
STRETCH, STEPS_PER_LOT_OF_A_STRETCH = 45, 60
ENOUGH_STEPS_PER_LOT_PAIR = 300
# The first temperature, as a share of what a usual step's time is worth, and how far it falls.
MAKESPAN_HEAT, MAKESPAN_COOLING = 0.06, 10
LATENESS_HEAT, LATENESS_COOLING = 0.4, 30

# Hears of each better list: its objective as the search reckons it, and how to get its plan.
OnPlan = Callable[[float, Callable[[], Plan | None]], None]


class _Chain:
    def __init__(self, packing: Packing, seed: int, stream: int) -> None:
        self._packing = packing
        self._house = packing.new_house(seed, stream)
        self._lists = np.stack([packing.entries(np.arange(len(packing.jobs)))] * 3)
        self._task = records(1, **TASK)

    @property
    def best(self) -> Records:
        best: Records = self._lists[1]
        return best

    def rank(self, entries: Records) -> tuple[float, ...]:
        play_all(self._house, entries)
        tally = self._house.tallies[NOW]
        first = tally["finish"] / HOUR if self._packing.is_makespan else round(tally["cost"], 7)
        return tuple(map(float, (first, tally["late"] / DAY, tally["finish"], tally["cleaning"])))

    def plan(self, entries: Records) -> Plan | None:
        play_all(self._house, entries)
        return self._packing.plan(entries, self._house)

    def late_rates(self, entries: Records) -> Floats:
        """What a second's delay costs each lot of the list, counting those that are nearly late."""
        play_all(self._house, entries)
        lots, visits = self._packing.lots[entries["lot"]], self._packing.visits
        first = self._house.routes[lots["routes_from"] + entries["route"]]
        lasts = np.flatnonzero(visits["is_last"])
        last = lasts[np.searchsorted(lasts, first)]
        slack = lots["due"] - self._house.placed["start"][last] - visits["duration"][last]
        return np.asarray(lots["rate"] * np.clip(1 - slack / visits["duration"].mean(), 0.02, 1))

    def restart(self, entries: Records) -> None:
        self._lists[:] = entries
        self._task["best"] = math.inf

    def advance(self, **task: float) -> None:
        for name, value in task.items():
            self._task[name] = value
        anneal(self._house, self._lists, self._task)


class Search:
    def __init__(self, packing: Packing, watch: Watch, on_plan: OnPlan) -> None:
        self._packing, self._watch, self._on_plan = packing, watch, on_plan
        self._chains = [_Chain(packing, watch.limits.seed, stream) for stream in range(CHAINS)]
        self._count = len(packing.jobs)
        self._duration = max(1.0, float(packing.visits["duration"].mean()))
        offers = packing.visits["machines_count"] + 4  # a visit's upkeep is worth about four
        self._offers_a_lot = float(offers.sum() / packing.lots["routes_count"].sum())
        self._best = min(map(packing.entries, self._first_orders()), key=self._chains[0].rank)
        self._rank = self._chains[0].rank(self._best)
        self._announce()

    def _announce(self) -> None:
        entries = self._best
        self._on_plan(self._rank[0], lambda: _Chain(self._packing, 0, 0).plan(entries))

    def improve(self, share: float, is_least: Callable[[float, float], bool]) -> Plan | None:
        """`is_least(objective, late_days)` says when no better plan exists."""
        self._budget, self._is_least = Budget(self._watch, share), is_least
        with ThreadPoolExecutor(CHAINS) as self._threads:
            while not self._is_over():
                if self._count <= LONGEST_WHOLE_LIST:
                    self._cool_whole()
                else:
                    self._sweep()
        return self._chains[0].plan(self._best)

    def _is_over(self) -> bool:
        return self._budget.used >= 1 or self._is_least(*self._rank[:2])

    def _first_orders(self) -> Iterator[npt.ArrayLike]:
        jobs, lots = self._packing.jobs, self._packing.lots
        places = {job.lot.code: place for place, job in enumerate(jobs)}
        johnson = np.array([places[job.lot.code] for job in by_johnson(jobs)])
        yield johnson[np.argsort(lots["release"][johnson], kind="stable")]
        last_start = lots["due"] - [job.routes[0].duration for job in jobs]
        for lead in (0, 2, 5, 15, 1e9):
            urgency = np.maximum(lots["release"], last_start - lead * self._duration)
            yield np.lexsort((last_start, urgency))
            # Light shades before dark, among lots that are about equally urgent.
            for spread in (1, 4):
                yield np.lexsort((lots["depth"], urgency // (spread * self._duration)))

    def _weights(self) -> tuple[dict[str, float], float]:
        """What the energy counts, and the energy of a usual step's time."""
        # For the finish alone, first come first served is hard to beat, and tweaks only add noise.
        may_tweak = bool(self._packing.problem.cleaning) or not self._packing.is_makespan
        task = {
            "usual_duration": self._duration,
            "machine_weight": 0.0,
            "tweak_share": 0.1 * may_tweak,
        }
        if self._packing.is_makespan:
            weights = {"cost_weight": 0.0, "finish_weight": 1.0, "guide_weight": 0.5}
            return task | weights, MAKESPAN_HEAT * self._duration
        rate = float(self._packing.lots["rate"].mean())
        weights = {"cost_weight": 1.0, "finish_weight": 0.0, "guide_weight": rate}
        return task | weights, LATENESS_HEAT * rate * self._duration

    def _round(self, **task: float) -> None:
        list(self._threads.map(lambda chain: chain.advance(**task), self._chains))
        self._budget.spend(int(task["steps"]))
        for chain in self._chains:
            if (rank := chain.rank(chain.best)) < self._rank:
                self._best, self._rank = chain.best.copy(), rank
                self._announce()

    def _restart(self) -> None:
        for chain in self._chains:
            chain.restart(self._best)

    def _steps_a_round(self, lots: int) -> int:
        steps = OFFERS_A_ROUND / (self._offers_a_lot * lots)
        return int(max(1, min(steps, self._budget.steps / 50)))

    def _cool_whole(self) -> None:
        self._restart()
        task, hottest = self._weights()
        cool = MAKESPAN_COOLING if self._packing.is_makespan else LATENESS_COOLING
        enough = ENOUGH_STEPS_PER_LOT_PAIR * self._count**2
        steps = min(self._steps_a_round(self._count), 1 + int(enough) // 50)
        opened, done = self._budget.used, 0
        while not self._is_over() and done < enough:
            stage = max((self._budget.used - opened) / (1 - opened), done / enough)
            heat = hottest / cool**stage
            span = {"first": 0, "past": self._count, "seen": self._count}
            self._round(**task, **span, steps=steps, hottest=heat, coldest=heat)
            done += steps

    def _sweep(self) -> None:
        """A move early in a long list shakes up all that follows, and the noise drowns its worth.
        So a stretch is judged by its own lots, a few more, and how late it leaves the machines."""
        task, hottest = self._weights()
        side_by_side = float(self._packing.visits["machines_count"].mean())
        size = int(max(STRETCH, side_by_side))
        offset = int(self._budget.used * 1000) % (size // 2)
        for start in range(-offset, self._count - 1, size // 2):
            first, past = max(0, start), min(self._count, start + size)
            seen = min(self._count, past + size)
            if self._is_over():
                return
            if seen < self._count:
                later = self._chains[0].late_rates(self._best)[seen:].sum()
                weight = 1.0 if self._packing.is_makespan else float(later)
                ends = {"machine_weight": weight, "finish_weight": 0.0}
            else:
                ends = {}
            self._restart()
            heat = hottest / LATENESS_COOLING**self._budget.used
            steps = int(
                min(STEPS_PER_LOT_OF_A_STRETCH * size, 3 * self._steps_a_round(seen - first))
            )
            span = {"first": first, "past": past, "seen": seen}
            self._round(**(task | ends), **span, steps=steps, hottest=heat, coldest=heat / 5)
