"""The compiled mill's runs, as Python code sees and sets them."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planning.arrays import Floats, Numbers
from planning.jit import Records, records
from planning.knitting.problem import Plan, Run
from planning.knitting.search.anneal import anneal
from planning.knitting.search.descent import descend, impose
from planning.knitting.search.mill import RUN
from planning.knitting.search.pack import Packing
from planning.worktime import HOUR

Line = list[tuple[int, float, float]]  # each run's rate, hours and start
USUAL_REACH, WIDE_REACH = 28, 150  # runs that a trial loads anew
ROUND_UP = 0.5137


@dataclass(frozen=True)
class Layout:
    """A copy of every machine's runs."""

    runs: Records
    counts: Numbers
    value: float  # the contribution, less a large penalty for what falls short
    prices: tuple[Floats, Floats]  # of the machines and the styles; they only guide the search


class Floor:
    def __init__(self, packing: Packing, seed: int = 0, stream: int = 0) -> None:
        self.packing = packing
        self.mill = packing.new_mill(seed, stream)
        self.mill.trial["reach"], self.mill.trial["lean"] = USUAL_REACH, 0.5
        self.restore(self.layout())

    @cached_property
    def all_machines(self) -> Numbers:
        """Those that can knit anything."""
        machines = self.mill.machines
        return np.flatnonzero(machines["past"] > machines["first"]).astype(np.int32)

    @property
    def value(self) -> float:
        return float(self.mill.terms["value"][0])

    @property
    def contribution(self) -> float:
        return float(self.mill.machines["value"].sum())

    def shortfalls(self) -> Floats:
        styles = self.mill.styles
        short = styles["least"] - styles["made"]
        return np.where(short > styles["tolerance"], short * self.packing.units, 0.0)

    def layout(self) -> Layout:
        mill = self.mill
        prices = mill.machines["price"].copy(), mill.styles["price"].copy()
        return Layout(mill.runs.copy(), mill.machines["length"].copy(), self.value, prices)

    def restore(self, layout: Layout) -> None:
        """Sums are made afresh, which also rids them of the search's rounding."""
        mill, terms = self.mill, self.mill.terms[0]
        mill.runs[:], mill.machines["length"] = layout.runs, layout.counts
        mill.machines["saved_length"] = 0
        mill.machines["price"], mill.styles["price"] = layout.prices
        machine, place = np.nonzero(np.arange(mill.runs.shape[1]) < layout.counts[:, None])
        runs = mill.runs[machine, place]
        rates = mill.rates[runs["rate"]]
        held = np.where(
            place == 0, mill.machines["mounted"][machine], np.roll(rates["cylinder"], 1)
        )
        setups = terms["needle_cost"] + terms["change_cost"] * (held != rates["cylinder"])
        values = rates["gain"] * runs["hours"] - rates["cost"] - setups
        mill.machines["value"] = np.bincount(machine, values, len(mill.machines))
        mill.rates["runs"] = np.bincount(runs["rate"], minlength=len(mill.rates))
        made = rates["pace"] * runs["hours"]
        mill.styles["made"] = np.bincount(rates["style"], made, len(mill.styles))
        short = self.shortfalls() / self.packing.units
        penalty = short @ mill.styles["reward"] + np.count_nonzero(short) * terms["missed_cost"]
        terms["value"] = self.contribution - penalty

    def reseed(self) -> None:
        """So that what follows does not depend on what was tried before."""
        self.mill.dice[0] = 0

    @contextmanager
    def reaching_wide(self) -> Iterator[None]:
        """For the few trials that are worth loading many machines for."""
        self.mill.trial["reach"] = WIDE_REACH
        try:
            yield
        finally:
            self.mill.trial["reach"] = USUAL_REACH

    def line(self, machine: int) -> Line:
        line: Line = self.mill.runs[machine, : self.mill.machines["length"][machine]].tolist()
        return line

    def last_cylinders(self) -> Numbers:
        mill = self.mill
        last: Numbers = mill.machines["mounted"].copy()
        busy = np.flatnonzero(mill.machines["length"])
        last_rates = mill.runs["rate"][busy, mill.machines["length"][busy] - 1]
        last[busy] = mill.rates["cylinder"][last_rates]
        return last

    def impose(self, lines: Mapping[int, Line], keeps: bool = True) -> float:
        """What these lines gain once they are loaded; minus infinity if they cannot be timed."""
        packed = records((len(lines), self.mill.runs.shape[1]), **RUN)
        for entry, line in enumerate(lines.values()):
            if len(line) > packed.shape[1]:
                return -math.inf
            packed[entry, : len(line)] = line
        counts = np.array([len(line) for line in lines.values()], np.int32)
        return impose(self.mill, np.array(list(lines), np.int32), packed, counts, keeps)

    def descend(self, machines: Iterable[int]) -> None:
        descend(self.mill, np.array(list(machines), np.int32))

    def anneal(self, focus: Numbers, steps: int, heat: float, best: Layout) -> Layout:
        """Returns the best layout that it met, or `best`."""
        runs, counts = best.runs.copy(), best.counts.copy()
        value = anneal(self.mill, focus, steps, heat, runs, counts, best.value)
        return Layout(runs, counts, value, self.layout().prices) if value > best.value else best

    def plan(self) -> Plan:
        return tuple(run for number in self.all_machines for run in self._runs(number))

    def _runs(self, number: int) -> Iterable[Run]:
        problem = self.packing.problem
        machine, rules = problem.machines[number], problem.rules
        calendar, held, line = machine.calendar, machine.mounted, self.line(number)
        # Rounding off the centre keeps two sums for one moment from landing on different seconds.
        starts = [math.floor(at * HOUR + ROUND_UP) for _rate, _hours, at in line]
        for (chosen, hours, at), opens, closes in zip(
            line, starts, [*starts[1:], problem.window(machine)], strict=False
        ):
            rate = self.packing.rates[chosen]
            setups = rules.setup_time(rate.cylinder != held)
            ends = min(math.floor((at + hours) * HOUR + ROUND_UP) + setups, closes)
            moments = calendar.resume(opens), calendar.resume(opens + setups), calendar.finish(ends)
            yield Run(machine.code, rate.cylinder, rate.product, hours * rate.per_hour, *moments)
            held = rate.cylinder
