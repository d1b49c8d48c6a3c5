"""The mixed-integer model. It counts a cylinder's hours and where it ends, but not its moments.

So every timed plan is feasible here and the model's bound holds for all of them, while the model's
own plans have still to be timed.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from planning.arrays import Floats, Indices
from planning.knitting.check import CheckedPlan
from planning.knitting.problem import Change, Problem, Rate
from planning.linear import LinearProgramme
from planning.worktime import HOUR, union

USED_HOURS = 1e-6


class Model:
    """It minimises the contribution negated or, if `is_for_shortfall`, what falls short."""

    def __init__(
        self,
        problem: Problem,
        rates: Sequence[Rate],
        kept: Collection[Change],
        is_for_shortfall: bool = False,
    ) -> None:
        self._problem, self._rates, self._kept = problem, rates, kept
        self._money = 0.0 if is_for_shortfall else 1.0
        self._machines = {machine.code: machine for machine in problem.machines}
        self._hours = {machine.code: problem.window(machine) / HOUR for machine in problem.machines}
        self._change_hours = problem.rules.cylinder_change / HOUR
        self._needle_hours = problem.rules.needle_change / HOUR
        self.programme = LinearProgramme()
        mounted = [Change(m.code, m.mounted) for m in problem.machines if m.mounted]
        pairs = [Change(rate.machine, rate.cylinder) for rate in rates]
        self._pairs = {pair: place for place, pair in enumerate(dict.fromkeys(mounted + pairs))}
        self._pair_of_rate = np.array([self._pairs[pair] for pair in pairs], np.int64)
        self._is_mounted = np.arange(len(self._pairs)) < len(mounted)
        self._add_variables()
        self._limit_runs()
        self._limit_machines()
        self._limit_styles(is_for_shortfall)
        self._follow_last_cylinders()
        self._limit_cylinders()

    def start_from(self, plan: CheckedPlan) -> Floats:
        values = np.zeros(self.programme.variable_count)
        places = {(r.machine, r.cylinder, r.product): n for n, r in enumerate(self._rates)}
        for setup in plan.setups:
            run = setup.run
            place = places[run.machine, run.cylinder, run.product]
            values[self._knitting[place]] += run.quantity / self._rates[place].per_hour
            values[self._is_run[place]] = 1
            if setup.changes_cylinder:
                values[self._is_changed[self._pair_of_rate[place]]] = 1
        for machine, cylinder in {h.machine: h.cylinder for h in plan.holdings}.items():
            values[self._is_last[self._pairs[Change(machine, cylinder)]]] = 1
        values[self._short] = [plan.shortfalls.get(s.code, 0.0) for s in self._problem.styles]
        return values

    def sequences(self, values: Floats) -> dict[str, list[tuple[int, float]]]:
        """By machine: each run's rate and hours, from the mounted cylinder to the last."""
        is_changed = values[self._is_changed] > 0.5
        turn = np.where(self._is_mounted & ~is_changed, -1, values[self._is_last])
        hours = values[self._knitting]
        used = hours > USED_HOURS
        for pair in np.flatnonzero(is_changed):
            own = np.flatnonzero(self._pair_of_rate == pair)
            used[own[np.argmax(values[self._is_run[own]])]] |= not used[own].any()
        sequences: dict[str, list[tuple[int, float]]] = {code: [] for code in self._machines}
        pair_of = self._pair_of_rate
        for rate in sorted(
            np.flatnonzero(used).tolist(), key=lambda n: (turn[pair_of[n]], pair_of[n])
        ):
            sequences[self._rates[rate].machine].append((rate, float(hours[rate])))
        return sequences

    def _add_variables(self) -> None:
        programme, rules, rates = self.programme, self._problem.rules, self._rates
        gains = np.array([rate.per_hour * rate.margin for rate in rates])
        self._knitting = programme.variables(-self._money * gains)
        has_needle_changes = bool(rules.needle_change or rules.needle_change_cost)
        needle_costs = np.full(len(rates), self._money * rules.needle_change_cost)
        self._is_run = programme.variables(needle_costs, highest=1, whole=has_needle_changes)
        # For the mounted cylinder, a change is a return to it.
        self._is_changed = programme.variables(
            self._money * rules.cylinder_change_cost,
            lowest=[pair in self._kept for pair in self._pairs],
            highest=1,
            whole=True,
        )
        self._is_last = programme.variables(np.zeros(len(self._pairs)), highest=1)

    def _add_work(self, rows: Indices, pairs: Indices) -> None:
        """Each pair's hours of setups and knitting, into its row."""
        programme, row_of_pair = self.programme, np.full(len(self._pairs), -1)
        row_of_pair[pairs] = rows
        row_of_rate = row_of_pair[self._pair_of_rate]
        counted = row_of_rate >= 0
        programme.add_terms(row_of_rate[counted], self._knitting[counted], 1)
        programme.add_terms(row_of_rate[counted], self._is_run[counted], self._needle_hours)
        programme.add_terms(rows, self._is_changed[pairs], self._change_hours)

    def _limit_runs(self) -> None:
        programme, pair_of = self.programme, self._pair_of_rate
        most = {style.code: style.most for style in self._problem.styles}
        needs_change = ~self._is_mounted[pair_of]
        room = np.array([self._hours[rate.machine] for rate in self._rates]) - self._needle_hours
        sold = [most[rate.product] / rate.per_hour for rate in self._rates]
        rows = programme.rows(highest=np.zeros(len(pair_of)))
        programme.add_terms(rows, self._knitting, 1)
        programme.add_terms(
            rows, self._is_run, -np.minimum(room - self._change_hours * needs_change, sold)
        )
        needs_its_cylinder = programme.rows(highest=np.zeros(needs_change.sum()))
        programme.add_terms(needs_its_cylinder, self._is_run[needs_change], 1)
        programme.add_terms(needs_its_cylinder, self._is_changed[pair_of[needs_change]], -1)
        change_needs_a_run = programme.rows(highest=np.zeros(len(self._pairs)))
        programme.add_terms(change_needs_a_run, self._is_changed, 1)
        programme.add_terms(change_needs_a_run[pair_of], self._is_run, -1)

    def _limit_machines(self) -> None:
        programme, places = self.programme, {code: n for n, code in enumerate(self._machines)}
        hours = np.array(list(self._hours.values()))
        self._machine_of_pair = np.array([places[pair.machine] for pair in self._pairs], np.int64)
        self._add_work(
            programme.rows(highest=hours)[self._machine_of_pair], np.arange(len(self._pairs))
        )
        new = np.flatnonzero(~self._is_mounted)
        rows = programme.rows(highest=np.zeros(len(new)))
        self._add_work(rows, new)
        programme.add_terms(rows, self._is_changed[new], -hours[self._machine_of_pair[new]])

    def _limit_styles(self, may_fall_short: bool) -> None:
        programme, styles = self.programme, self._problem.styles
        least = np.array([style.least for style in styles])
        self._short = programme.variables(1.0, highest=least * may_fall_short)
        rows = programme.rows(least, [style.most for style in styles])
        row_of = dict(zip((style.code for style in styles), rows, strict=True))
        programme.add_terms(rows, self._short, 1)
        programme.add_terms(
            [row_of[rate.product] for rate in self._rates],
            self._knitting,
            [rate.per_hour for rate in self._rates],
        )

    def _follow_last_cylinders(self) -> None:
        """A machine ends with a cylinder that it changed to or, with no change, with its own."""
        programme, machine_of = self.programme, self._machine_of_pair
        has_one = np.array([machine.mounted is not None for machine in self._machines.values()])
        programme.add_terms(programme.rows(has_one, 1)[machine_of], self._is_last, 1)
        own_pair = dict(
            zip(machine_of[self._is_mounted], np.flatnonzero(self._is_mounted), strict=True)
        )
        for pair in np.flatnonzero(~self._is_mounted):
            changed = self._is_changed[pair]
            programme.add_terms(programme.rows(highest=0), [self._is_last[pair], changed], [1, -1])
            if (own := own_pair.get(machine_of[pair])) is not None:
                variables = [self._is_last[own], changed, self._is_changed[own]]
                programme.add_terms(programme.rows(highest=1), variables, [1, 1, -1])
            else:
                row = programme.rows(highest=0)
                programme.add_terms(row, changed, 1)
                programme.add_terms(row, self._is_last[machine_of == machine_of[pair]], -1)

    def _limit_cylinders(self) -> None:
        """The period counts the hours in which any machine works."""
        problem, programme = self._problem, self.programme
        machines = problem.machines
        ends = {
            machine.code: machine.calendar.finish(problem.window(machine)) for machine in machines
        }
        worked = union({(machine.calendar, ends[machine.code]) for machine in machines})
        until = {
            end: sum(min(closes, end) - opens for opens, closes in worked if opens < end)
            for end in {*ends.values()}
        }
        period = max(until.values(), default=0) / HOUR
        of_type: dict[str, list[Change]] = defaultdict(list)
        for pair in self._pairs:
            of_type[pair.cylinder].append(pair)
        for cylinder, pairs in of_type.items():
            if len(pairs) > (owned := problem.cylinders[cylinder]):
                places = np.array([self._pairs[pair] for pair in pairs])
                programme.add_terms(programme.rows(highest=owned), self._is_last[places], 1)
                row = programme.rows(highest=owned * period)
                self._add_work(np.full(len(places), row), places)
                held_idle = [period - until[ends[pair.machine]] / HOUR for pair in pairs]
                programme.add_terms(row, self._is_last[places], held_idle)
