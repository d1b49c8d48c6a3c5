"""The knitting machines as a board."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import mean

from planning.board.bars import (
    Bar,
    Claim,
    Pin,
    firmest_first,
    in_sequence,
)
from planning.board.shop import Shop, Station, Verdict
from planning.knitting.check import CheckedPlan, check
from planning.knitting.problem import Problem, Rate, Run
from planning.result import Message, message
from planning.worktime import HOUR


class KnittingShop(Shop):
    has_fixed_work = False

    def __init__(self, problem: Problem, claims: Sequence[Claim] = ()) -> None:
        self.problem = problem
        self._mounted = {machine.code: machine.mounted for machine in problem.machines}
        self._rates = problem.rate_by_key
        self._cylinders: dict[tuple[str, str], list[str]] = defaultdict(list)
        for rate in sorted(problem.usable_rates(), key=lambda rate: -rate.per_hour):
            self._cylinders[rate.machine, rate.product].append(rate.cylinder)
        # Every slot of one plan is asked about, so that plan's count is kept.
        self._counted: tuple[Sequence[Bar], Counter[str]] = ((), Counter())
        stations, under_way, ends = {}, [], []
        for number, machine in enumerate(problem.machines, start=1):
            window = problem.window(machine)
            stations[machine.code] = Station(machine.calendar, 0, window)
            ends.append(machine.calendar.finish(window))
            if machine.running:
                bar = Bar(-number, machine.running, machine.code, machine.running_quantity)
                under_way.append(bar._replace(variant=machine.mounted or "", pin=Pin.STARTED))
        self.period_end = max(ends, default=0)
        super().__init__(stations, claims, under_way)

    def rate(self, bar: Bar) -> Rate:
        return self._rates[bar.machine, bar.variant, bar.job]

    def placings(self, bar: Bar, machine: str) -> list[Bar]:
        cylinders = self._cylinders[machine, bar.job]
        return [bar._replace(machine=machine, variant=cylinder) for cylinder in cylinders]

    def misfit(self, bar: Bar, machine: str) -> Message:
        text = "%(machine)s has no rate for %(product)s on any cylinder that it may use."
        return message(text, machine=machine, product=bar.job)

    def setup(self, before: Bar | None, bar: Bar) -> int:
        return self.problem.rules.setup_time(self._held(before, bar) != bar.variant)

    def setup_cost(self, before: Bar | None, bar: Bar) -> float:
        rules, changes = self.problem.rules, self._held(before, bar) != bar.variant
        return rules.needle_change_cost + rules.cylinder_change_cost * changes

    def work(self, bar: Bar) -> int:
        """Rounded down, so that a machine that is just full stays so."""
        return max(1, math.floor(HOUR * bar.quantity / self.rate(bar).per_hour + 1e-6))

    def made_in(self, bar: Bar, seconds: float) -> float:
        return seconds * self.rate(bar).per_hour / HOUR

    def parts(self, job: str, bars: Sequence[Bar]) -> tuple[int, float]:
        return len(self.stations), 0.0

    def routes(self, job: str) -> list[list[Bar]]:
        return [[Bar(0, job, "", 0.0)]]

    def harm(self, bar: Bar, end: int) -> float:
        station, rate = self.stations[bar.machine], self.rate(bar)
        cut = min(station.calendar.worked(end) - (station.closes or 0), self.work(bar))
        return max(0.0, self.made_in(bar, cut) * abs(rate.margin))

    def handovers(self, lines: Mapping[str, list[Bar]]) -> list[tuple[int, int]]:
        gives, takes = defaultdict(list), defaultdict(list)
        for held, bar in self._changes([bar for line in lines.values() for bar in line]):
            gives[held].append(bar.id)
            takes[bar.variant].append(bar.id)
        spare = self._spare()
        return [
            pair
            for cylinder, takers in takes.items()
            for pair in zip(gives[cylinder], takers[spare[cylinder] :], strict=False)
        ]

    def has_tool(self, bars: Sequence[Bar], before: Bar | None, bar: Bar) -> bool:
        counted, most_in_use = self._counted
        if counted is not bars:
            most_in_use = self.checked(bars).most_in_use()
            self._counted = bars, most_in_use
        is_spare = most_in_use[bar.variant] < self.problem.cylinders[bar.variant]
        return is_spare or self._held(before, bar) == bar.variant

    def ready(self, claim: Claim, jobs: Mapping[str, list[Bar]]) -> int | None:
        """When the style's runs have made what the claim needs."""
        bars, needed = [bar for job in claim.jobs for bar in jobs.get(job, [])], claim.needed or 0
        if (planned := sum(bar.quantity for bar in bars)) < needed - 1e-3:
            return None
        needed = min(needed, planned)
        early, late = -1, max((bar.end for bar in bars), default=0)
        while late - early > 1:
            middle = (early + late) // 2
            is_made = sum(self._made_by(bar, middle) for bar in bars) >= needed - 1e-9
            early, late = (early, middle) if is_made else (middle, late)
        return late

    def checked(self, bars: Sequence[Bar]) -> CheckedPlan:
        return check(self.problem, tuple(map(_run, bars)))

    def verdict(self, bars: Sequence[Bar]) -> Verdict:
        plan = self.checked(bars)
        return Verdict(plan.violations, plan.contribution, plan.score, plan.shortfalls)

    def typical_hour(self) -> float:
        gains = [abs(rate.per_hour * rate.margin) for rate in self.problem.rates]
        return mean(gains) if any(gains) else 1.0

    def balanced(self, bars: list[Bar]) -> tuple[list[Bar], list[Bar]]:
        """It cuts what the market no longer takes, and the changes that have no cylinder now."""
        room, kept = {style.code: style.most for style in self.problem.styles}, []
        for bar in firmest_first(bars):
            if (quantity := min(bar.quantity, room[bar.job])) > 1e-6:
                kept.append(bar._replace(quantity=quantity))
                room[bar.job] -= quantity
        while taker := self._without_cylinder(kept):
            kept.remove(taker)
        return kept, []

    def _without_cylinder(self, bars: list[Bar]) -> Bar | None:
        free, last_taker = self._spare(), {}
        for held, bar in self._changes(bars):
            free[held or ""] += 1
            free[bar.variant] -= 1
            last_taker[bar.variant] = bar
        return next((bar for cylinder, bar in last_taker.items() if free[cylinder] < 0), None)

    def _spare(self) -> Counter[str]:
        spare = Counter(self.problem.cylinders)
        spare.subtract(filter(None, self._mounted.values()))
        return spare

    def _changes(self, bars: Sequence[Bar]) -> Iterator[tuple[str | None, Bar]]:
        """In time order, each with the cylinder that it takes off."""
        held = dict(self._mounted)
        for bar in in_sequence(bars):
            if held[bar.machine] != bar.variant:
                yield held[bar.machine], bar
            held[bar.machine] = bar.variant

    def _made_by(self, bar: Bar, moment: int) -> float:
        if moment >= bar.end:
            return bar.quantity
        worked = self.stations[bar.machine].calendar.worked
        return self.made_in(bar, max(0, worked(moment) - worked(bar.start)))

    def _held(self, before: Bar | None, bar: Bar) -> str | None:
        return before.variant if before else self._mounted[bar.machine]


def _run(bar: Bar) -> Run:
    times = (int(bar.setup_start), bar.start, bar.end)
    return Run(bar.machine, bar.variant, bar.job, bar.quantity, *times)
