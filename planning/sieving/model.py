"""The mixed-integer programme of a mill, for any aim and with limits on others."""

import numpy as np

from planning.arrays import Flags, Floats, Indices
from planning.linear import LinearProgramme
from planning.sieving.check import find_setups
from planning.sieving.mill import Aim, Mill
from planning.sieving.needs import Needs
from planning.sieving.problem import Goal, Mode, Plan, Run

EVERY_DAY = slice(None)


def _setups_matter(mill: Mill, aims: list[Aim]) -> bool:
    is_limited = mill.problem.change_limit is not None
    return is_limited or bool(mill.setup_shares.any()) or any(aim.setup.any() for aim in aims)


def is_linear(mill: Mill, aims: list[Aim]) -> bool:
    """Whether there is nothing to choose but shares."""
    has_choices = _setups_matter(mill, aims) or any(aim.day for aim in aims)
    return mill.problem.mode != Mode.WHOLE_DAYS and not has_choices


class Model:
    """Arrays are by process and day, and hold only the processes that are `allowed` some day."""

    def __init__(self, mill: Mill, allowed: Flags, aims: list[Aim]) -> None:
        """`aims` are all that will be minimised or limited: they decide what must be modelled."""
        self.programme = LinearProgramme()
        self._mill, self._problem, self._mode = mill, mill.problem, mill.problem.mode
        is_mounted = np.array([code == mill.problem.mounted for code in mill.places], bool)
        self._places = np.flatnonzero(allowed.any(axis=1) | is_mounted)
        self._allowed, self._is_mounted = allowed[self._places], is_mounted[self._places]
        self._yields = mill.yields[self._places]
        self._setup_shares = mill.setup_shares[self._places, None]
        is_whole = self._mode == Mode.WHOLE_DAYS

        self._shares = self._by_process_and_day(self._allowed, whole=is_whole)
        self._needs = Needs(self.programme, mill, self._allowed, self._is_mounted)
        self._setups: Indices | None = None
        self._mounted: Indices | None = None  # at the end of each day
        self._used: Indices | None = None
        if _setups_matter(mill, aims):
            self._setups = self._by_process_and_day(self._allowed, whole=not is_whole)
            self._set_up_before_running(self._setups)
        self._fill_days(must_count=any(aim.day for aim in aims))
        if not (is_whole and self._needs.cover(self._shares, self._yields)):
            self._needs.supply(self._shares, self._yields)

    def minimise(self, aim: Aim) -> None:
        self.programme.set_costs(np.arange(self.programme.variable_count), 0.0)
        self.programme.offset = aim.offset
        for variables, factors in self._terms(aim):
            self.programme.set_costs(variables, factors)

    def limit(self, aim: Aim, most: float) -> None:
        row = self.programme.rows(highest=most - aim.offset)
        for variables, factors in self._terms(aim):
            self.programme.add_terms(row, variables, factors)

    def tighten(self) -> None:
        """Rows that cut off no plan, but help a proof: only what is set up yields anything."""
        if self._setups is None or self._mode == Mode.WHOLE_DAYS:
            return
        if self._mode == Mode.SEQUENCED:
            self._needs.cover(self._setups, self._yields, runs_on=True)
        else:
            self._needs.cover(self._setups, self._yields * (1 - self._setup_shares))

    def hold_choices(self, plan: Plan, days: Flags | slice = EVERY_DAY) -> None:
        """Leaves only their shares free. On every day, what remains is a linear programme."""
        runs, setups, mounted = (np.zeros(self._allowed.shape) for _ in range(3))
        rows = {self._problem.processes[place].code: n for n, place in enumerate(self._places)}
        last = self._problem.mounted
        for day, own in enumerate(find_setups(self._problem, plan)):
            for run, is_set_up in zip(plan[day], own, strict=True):
                last = run.process
                runs[rows[last], day], setups[rows[last], day] = 1, is_set_up
            if last is not None:
                mounted[rows[last], day] = 1
        used = runs.any(axis=0).astype(float)
        if self._has_no_gaps():
            used = np.maximum.accumulate(used[::-1])[::-1]
        held = [(self._setups, setups), (self._mounted, mounted), (self._used, used)]
        if self._mode == Mode.WHOLE_DAYS:
            held.append((self._shares, runs))
        for variables, values in held:
            if variables is not None:
                self.programme.set_bounds(
                    variables[..., days], values[..., days], values[..., days]
                )

    def runs(self, values: Floats) -> list[list[Run]]:
        shares = values[self._shares].clip(0, 1)
        if self._mode == Mode.WHOLE_DAYS:
            shares = shares.round()
        is_run = shares > 1e-10
        days, last = [], np.flatnonzero(self._is_mounted).tolist()
        for day in range(self._mill.day_count):
            rows = np.flatnonzero(is_run[:, day]).tolist()
            if self._mode != Mode.WHOLE_DAYS and self._setups is not None:
                is_set_up = values[self._setups[:, day]] > 0.5
                rows = [n for n in rows if is_set_up[n] or n in last]
            if self._mode == Mode.SEQUENCED:
                rows = self._in_sequence(values, is_run, day, rows, last)
                last = rows[-1:] or last
            processes = [self._problem.processes[self._places[n]] for n in rows]
            own = shares[rows, day].tolist()
            days.append([Run(p.code, share) for p, share in zip(processes, own, strict=True)])
        return days

    def _in_sequence(
        self, values: Floats, is_run: Flags, day: int, rows: list[int], carried: list[int]
    ) -> list[int]:
        if self._mounted is None:  # any order will do, so take one with few changes
            goes_on = is_run[:, min(day + 1, self._mill.day_count - 1)]
            return sorted(rows, key=lambda n: (n not in carried, goes_on[n]))
        final = np.flatnonzero(values[self._mounted[:, day]] > 0.5).tolist()
        others = sorted((n for n in rows if n not in final), key=lambda n: n not in carried)
        return others + final if rows or final != carried else []

    def _terms(self, aim: Aim) -> list[tuple[Indices, Floats | float]]:
        terms: list[tuple[Indices | None, Floats | float]] = [
            (self._needs.short, aim.short),
            (self._shares, aim.running[self._places]),
            (self._setups, aim.setup[self._places, None]),
            (self._used, aim.day),
        ]
        return [(variables, factors) for variables, factors in terms if variables is not None]

    def _by_process_and_day(self, highest: Flags | float = 1.0, whole: bool = False) -> Indices:
        return self.programme.variables(np.zeros(self._allowed.shape), 0, highest, whole)

    def _add_rows(
        self, *terms: tuple[Indices, Floats | float], highest: Floats | float = 0.0
    ) -> Indices:
        """One for each process and day."""
        rows = self.programme.rows(highest=highest + np.zeros(self._allowed.shape))
        for variables, factors in terms:
            self.programme.add_terms(rows, variables, factors)
        return rows

    def _add_rows_after_yesterday(self, mounted: Indices, *terms: tuple[Indices, float]) -> None:
        """The terms are at most 1 for the process that the day before left set up, else 0."""
        at_first = np.outer(self._is_mounted, np.arange(self._mill.day_count) == 0)
        rows = self._add_rows(*terms, highest=at_first.astype(float))
        self.programme.add_terms(rows[:, 1:], mounted[:, :-1], -1)

    def _set_up_before_running(self, setups: Indices) -> None:
        if self._mode == Mode.SPLIT_DAYS:
            self._add_rows((self._shares, 1), (setups, self._setup_shares - 1))
            return
        mounted = self._mounted = self._by_process_and_day(whole=self._mode == Mode.SEQUENCED)
        at_most_one = self.programme.rows(highest=np.ones(self._mill.day_count))
        self.programme.add_terms(at_most_one, mounted, 1)
        if self._mode == Mode.WHOLE_DAYS:
            self._add_rows((self._shares, 1), (mounted, -1))
            self._add_rows_after_yesterday(mounted, (mounted, 1), (setups, -1))
        else:
            self._carry_setups_over(setups, mounted)

    def _carry_setups_over(self, setups: Indices, mounted: Indices) -> None:
        """A day ends with a process that it set up; or, if it set up none, as it began."""
        programme, each_day = self.programme, np.zeros(self._mill.day_count)
        kept, has_change = self._by_process_and_day(), programme.variables(each_day, 0, 1)
        self._add_rows_after_yesterday(mounted, (self._shares, 1), (setups, -1))
        self._add_rows((mounted, 1), (setups, -1), (kept, -1))
        self._add_rows_after_yesterday(mounted, (kept, 1))
        self._add_rows((setups, 1), (has_change, -1))
        either = programme.rows(highest=each_day + 1)
        programme.add_terms(either, kept, 1)
        programme.add_terms(either, has_change, 1)

        after_a_change = programme.rows(lowest=each_day)
        programme.add_terms(after_a_change, mounted, 1)
        programme.add_terms(after_a_change, has_change, -1)
        stays = programme.rows(lowest=np.append(self._is_mounted.sum(), each_day[1:]))
        programme.add_terms(stays, mounted, 1)
        programme.add_terms(stays[1:], mounted[:, :-1], -1)
        if self._problem.most_changes is not None:
            few = programme.rows(highest=each_day + self._problem.most_changes)
            programme.add_terms(few, setups, 1)
        # A fixed day must not shorten its run with a setup that it does not need.
        for day in np.flatnonzero(self._mill.is_fixed):
            once = programme.rows(highest=1.0 - self._is_mounted * (day == 0))
            programme.add_terms(once, setups[:, day], 1)
            programme.add_terms(once, mounted[:, day - 1], float(day > 0))

    def _has_no_gaps(self) -> bool:
        """Whether a day counts as used up to the last that is. With no pins, gaps close freely."""
        return self._problem.goal == Goal.DAYS or not self._problem.pins

    def _fill_days(self, must_count: bool) -> None:
        programme, is_fixed = self.programme, self._mill.is_fixed
        if must_count:
            self._used = programme.variables(np.zeros(len(is_fixed)), is_fixed, 1, whole=True)
            days = programme.rows(np.where(is_fixed, 0, -np.inf), 0)
            programme.add_terms(days, self._used, -1)
            if self._has_no_gaps():
                in_order = programme.rows(lowest=np.zeros(len(is_fixed) - 1))
                programme.add_terms(in_order, self._used[:-1], 1)
                programme.add_terms(in_order, self._used[1:], -1)
            if self._mode == Mode.SEQUENCED and self._setups is not None:
                self._add_rows((self._setups, 1), (self._used, -1))
        else:
            days = programme.rows(np.where(is_fixed, 1, -np.inf), 1)
        programme.add_terms(days, self._shares, 1)
        if self._setups is not None:
            programme.add_terms(days, self._setups, self._setup_shares)
