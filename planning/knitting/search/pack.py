"""Turns a problem into the arrays of a `Mill`."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from planning.arrays import NONE, Numbers, point_to_own
from planning.clock import pack_calendars
from planning.dice import new_dice
from planning.jit import Records, records
from planning.knitting.check import tolerance
from planning.knitting.problem import Problem, Rate
from planning.knitting.search.mill import (
    BLOCK,
    CYLINDER,
    EVENT,
    MACHINE,
    MOST_TRIAL_RUNS,
    RATE,
    RUN,
    SHORTEST_RUN,
    STYLE,
    TERMS,
    TRIAL,
    Mill,
)
from planning.worktime import HORIZON, HOUR

MOST_RUNS_A_MACHINE = 96
# A unit below a minimum outweighs this many hours of the best-paying work.
SHORTFALL_HOURS = 1e4


class Packing:
    """Numbers the machines, rates, styles and cylinders."""

    def __init__(self, problem: Problem, pinned: Sequence[Rate] = ()) -> None:
        """`pinned` are rates of their own, for runs that must stay."""
        self.problem = problem
        self.machines = {machine.code: place for place, machine in enumerate(problem.machines)}
        self.styles = {style.code: place for place, style in enumerate(problem.styles)}
        self.cylinders = {code: place for place, code in enumerate(problem.cylinders)}
        self.rates = sorted(
            [*problem.usable_rates(), *pinned], key=lambda r: self.machines[r.machine]
        )
        self.units = np.zeros(len(self.styles))
        for rate in self.rates:
            style = self.styles[rate.product]
            self.units[style] = max(self.units[style], rate.per_hour)
        self.units[self.units == 0] = 1
        self._rates = self._pack_rates()
        self._machines, self._stretches = self._pack_machines()
        self._terms, self.setup_worth, unit_reward = self._pack_terms()
        self._styles, self._style_rates = self._pack_styles(unit_reward)
        self._cylinders, self._holders = self._pack_cylinders()

    def new_mill(self, seed: int = 0, stream: int = 0) -> Mill:
        """With every machine idle."""
        count, most = len(self.machines), MOST_TRIAL_RUNS
        rates_each = self._machines["past"] - self._machines["first"]
        width = min(int(rates_each.max(initial=0)) + 2, MOST_RUNS_A_MACHINE)
        rows, columns = 5 * most + 1, 3 * most + 1
        return Mill(
            self._terms.copy(),
            self._machines.copy(),
            self._stretches,
            self._rates.copy(),
            self._styles.copy(),
            self._style_rates,
            self._cylinders.copy(),
            self._holders,
            records((count, width), **RUN),
            records(1, **TRIAL),
            records((count, width), **RUN),
            np.zeros(count, np.int32),
            np.zeros(len(self.styles), np.int32),
            np.zeros(len(self.cylinders), np.int32),
            records(most, **BLOCK),
            records(most, giver="i4", taker="i4", overlap="f8"),
            records((2, count * width), **EVENT),
            np.empty(rows * columns),
            np.zeros(rows + columns, np.int32),
            np.zeros(rows + columns),
            np.zeros(count, np.int32),
            new_dice(seed, stream),
        )

    def _pack_rates(self) -> Records:
        packed = records(len(self.rates), **RATE)
        packed["machine"] = [self.machines[rate.machine] for rate in self.rates]
        packed["cylinder"] = [self.cylinders[rate.cylinder] for rate in self.rates]
        packed["style"] = [self.styles[rate.product] for rate in self.rates]
        packed["pace"] = [rate.per_hour for rate in self.rates] / self.units[packed["style"]]
        packed["gain"] = [rate.per_hour * rate.margin for rate in self.rates]
        packed["least"], packed["starts"] = SHORTEST_RUN, -1
        return packed

    def _pack_machines(self) -> tuple[Records, Records]:
        machines = self.problem.machines
        packed = records(len(machines), **MACHINE)
        windows = [self.problem.window(machine) for machine in machines]
        packed["hours"] = np.array(windows) / HOUR
        packed["mounted"] = [self.cylinders.get(m.mounted or "", NONE) for m in machines]
        point_to_own(packed, self._rates["machine"])
        calendars = [machine.calendar for machine in machines]
        ends = [own.finish(window + 1) for own, window in zip(calendars, windows, strict=True)]
        return packed, pack_calendars(packed, calendars, min(max(ends, default=0), HORIZON))

    def _pack_terms(self) -> tuple[Records, tuple[float, float], float]:
        rules, gains = self.problem.rules, np.abs(self._rates["gain"])
        hours = float(self._machines["hours"].max(initial=1))
        costs = rules.cylinder_change_cost + rules.needle_change_cost
        best_gain = max(float(gains.max(initial=0)), costs / hours) or 1.0
        usual_gain = (float(gains.mean()) if gains.any() else 0.0) or best_gain
        trifle = 1e-5 * usual_gain  # so that no setup is made for nothing
        terms = records(1, **TERMS)
        terms["change_hours"] = rules.cylinder_change / HOUR
        terms["change_cost"] = rules.cylinder_change_cost + trifle
        terms["needle_hours"] = rules.needle_change / HOUR
        terms["needle_cost"] = rules.needle_change_cost + trifle
        terms["missed_cost"] = 3 * (costs + best_gain * hours)
        terms["tolerance"] = trifle / 4
        needle = rules.needle_change_cost + usual_gain * rules.needle_change / HOUR
        change = rules.cylinder_change_cost + usual_gain * rules.cylinder_change / HOUR
        # Where setups are next to free, the search still needs some scale for its steps.
        period = usual_gain * hours
        slowest = min((rate.per_hour for rate in self.rates), default=1.0)
        return (
            terms,
            (max(needle, period / 500), max(change, period / 10)),
            SHORTFALL_HOURS * best_gain / slowest,
        )

    def _pack_styles(self, unit_reward: float) -> tuple[Records, Numbers]:
        styles = records(len(self.styles), **STYLE)
        point_to_own(styles, self._rates["style"])
        least = np.array([style.least for style in self.problem.styles])
        # A style that nothing can make is short in every plan, and would only drown the sums.
        styles["least"] = np.where(styles["past"] > styles["first"], least / self.units, 0)
        styles["most"] = [style.most for style in self.problem.styles] / self.units
        styles["reward"] = unit_reward * self.units
        styles["tolerance"] = [tolerance(amount) / 2 for amount in least] / self.units
        return styles, np.argsort(self._rates["style"], kind="stable").astype(np.int32)

    def _pack_cylinders(self) -> tuple[Records, Numbers]:
        mounted = self._machines["mounted"].tolist()
        pairs = {*self._rates[["cylinder", "machine"]].tolist()}
        pairs |= {(cylinder, place) for place, cylinder in enumerate(mounted) if cylinder != NONE}
        of_cylinder, holders = np.array(sorted(pairs), np.int32).reshape(-1, 2).T
        cylinders = records(len(self.cylinders), **CYLINDER)
        point_to_own(cylinders, of_cylinder)
        in_use = Counter(mounted)
        cylinders["owned"] = list(self.problem.cylinders.values())
        cylinders["spare"] = cylinders["owned"] - [in_use[n] for n in range(len(cylinders))]
        return cylinders, holders.copy()
