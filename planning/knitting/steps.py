"""Builds a plan one cylinder change at a time, after Akinc: by the scheduler, or greedily."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from planning.knitting.problem import Change, Step
from planning.knitting.search.floor import Floor, Layout, Line
from planning.knitting.search.pack import Packing
from planning.limits import Ended

MOST_GIVERS_TRIED = 12
CHANGES_A_BATCH = 150


@dataclass(frozen=True)
class Option:
    """What accepting a change would do. Its step may hold another that frees the cylinder."""

    change: Change
    step: Step
    value: float  # to rank by: minimums first, then money
    earns: float
    covers: dict[str, float]  # by style, of what fell short; negative where it falls shorter
    styles: tuple[str, ...]  # that the machine would knit on the cylinder


class Builder:
    """The same steps always give the same plan, so an option's figures are what accepting gives."""

    def __init__(self, packing: Packing) -> None:
        self.floor, self._packing = Floor(packing), packing
        self._rates_of: dict[Change, list[int]] = defaultdict(list)
        for number, rate in enumerate(packing.rates):
            self._rates_of[Change(rate.machine, rate.cylinder)].append(number)
        self._changes_of: dict[str, list[Change]] = defaultdict(list)
        for machine, cylinder in self._rates_of:
            if cylinder != packing.problem.machines[packing.machines[machine]].mounted:
                self._changes_of[machine].append(Change(machine, cylinder))
        self.kept: set[Change] = set()
        self.floor.descend(self.floor.all_machines)
        self._settled = self._settle()

    def accept(self, step: Step) -> bool:
        """False, with nothing done, if the cylinders or the hours do not allow it."""
        step = tuple(change for change in step if change not in self.kept)
        is_known = all(change in self._changes_of[change.machine] for change in step)
        if not is_known or not self._try(step):
            self.floor.restore(self._settled)
            return False
        self.kept |= set(step)
        self._keep(step, True)
        self._settled = self._settle()
        return True

    def keep_only(self, changes: Collection[Change]) -> None:
        """The other changes stay in the plan, but may leave it."""
        self._keep(tuple(self.kept.difference(changes)), False)
        self.kept &= set(changes)

    def start_at(self, layout: Layout) -> None:
        self.floor.restore(layout)
        self._settled = self._settle()

    def open_changes(self) -> list[Change]:
        """The most promising first, by their best reduced cost."""
        mill = self.floor.mill
        rates, styles = mill.rates, mill.styles
        prices = np.where(self.floor.shortfalls() > 0, -styles["reward"], styles["price"])
        promise = rates["gain"] - rates["pace"] * prices[rates["style"]]
        promise -= mill.machines["price"][rates["machine"]]
        changes = [
            change
            for own in self._changes_of.values()
            for change in own
            if not rates["runs"][self._rates_of[change]].any()
        ]
        return sorted(changes, key=lambda change: -promise[self._rates_of[change]].max())

    def option(self, change: Change) -> Option | None:
        """None if no cylinder can be had for it, or the machine has not the hours."""
        floor = self.floor
        short, money = floor.shortfalls(), floor.contribution
        step = self._step_for(change)
        found = None
        if step and self._try(step):
            covered = short - floor.shortfalls()
            styles, rates = self._packing.problem.styles, self._packing.rates
            found = Option(
                change,
                step,
                value=floor.value - self._settled.value,
                earns=floor.contribution - money,
                covers={styles[n].code: covered[n] for n in np.flatnonzero(abs(covered) > 1e-3)},
                styles=tuple(
                    rates[rate].product
                    for rate, _hours, _at in floor.line(self._packing.machines[change.machine])
                    if rates[rate].cylinder == change.cylinder
                ),
            )
        floor.restore(self._settled)
        return found

    def greedy(self, ended: Ended) -> Iterator[Option]:
        """Accepts the best option until none gains."""
        while not ended():
            before, changes = len(self.kept), self.open_changes()
            for first in range(0, len(changes), CHANGES_A_BATCH):
                yield from self._accept_best(changes[first : first + CHANGES_A_BATCH], ended)
            if len(self.kept) == before:
                return

    def _accept_best(self, changes: list[Change], ended: Ended) -> Iterator[Option]:
        """An option is worked out anew only when its last value leads."""
        queue = [(-math.inf, turn, change) for turn, change in enumerate(changes)]
        while queue and not ended():
            _last_value, turn, change = heapq.heappop(queue)
            option = None if change in self.kept else self.option(change)
            if option is None or option.value <= self.floor.mill.terms["tolerance"][0]:
                continue
            if queue and -queue[0][0] > option.value:
                heapq.heappush(queue, (-option.value, turn, change))
            elif self.accept(option.step):
                yield option

    def _settle(self) -> Layout:
        self.floor.restore(self.floor.layout())
        return self.floor.layout()

    def _keep(self, step: Step, is_kept: bool) -> None:
        for change in step:
            self.floor.mill.rates["is_kept"][self._rates_of[change]] = is_kept

    def _lines(self, step: Step) -> dict[int, Line]:
        """Each new cylinder comes last on its machine, with all its styles for the LP to pick."""
        lines: dict[int, Line] = {}
        for change in step:
            machine = self._packing.machines[change.machine]
            line = lines.setdefault(machine, self.floor.line(machine))
            end = float(self.floor.mill.machines["hours"][machine])
            line += [(rate, 0.0, end) for rate in self._rates_of[change]]
        return lines

    def _try(self, step: Step) -> bool:
        floor, lines = self.floor, self._lines(step)
        floor.reseed()
        self._keep(step, True)
        is_possible = floor.impose(lines) > -math.inf or floor.impose(self._lean(lines)) > -math.inf
        if is_possible:
            floor.descend(lines)
        self._keep(step, False)
        return is_possible

    def _lean(self, lines: dict[int, Line]) -> dict[int, Line]:
        """One run for each changed cylinder, for a machine with no time for more needle changes."""
        lean = {}
        for machine, line in lines.items():
            first = {self._packing.rates[run[0]].cylinder: run for run in reversed(line)}
            first.pop(self._packing.problem.machines[machine].mounted or "", None)
            lean[machine] = list(reversed(first.values()))
        return lean

    def _step_for(self, change: Change) -> Step | None:
        packing, last = self._packing, self.floor.last_cylinders()
        holders = np.flatnonzero(last == packing.cylinders[change.cylinder])
        if len(holders) < packing.problem.cylinders[change.cylinder]:
            return (change,)
        steps = [
            (giving, change)
            for holder in holders[:MOST_GIVERS_TRIED]
            for giving in self._changes_of[packing.problem.machines[holder].code]
            if giving.cylinder != change.cylinder and giving not in self.kept
        ]
        self.floor.reseed()
        gains = [self.floor.impose(self._lines(step), keeps=False) for step in steps]
        return steps[int(np.argmax(gains))] if max(gains, default=-math.inf) > -math.inf else None
