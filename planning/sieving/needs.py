"""The part of a mill's programme that says what is short."""

import numpy as np

from planning.arrays import Flags, Floats, Indices
from planning.linear import LinearProgramme
from planning.sieving.mill import Mill

MOST_COVER_TERMS = 500_000


class Needs:
    """Either `cover` or `supply` ties the shortage to the runs; both together do no harm."""

    def __init__(
        self, programme: LinearProgramme, mill: Mill, allowed: Flags, is_mounted: Flags
    ) -> None:
        self._programme, self._mill = programme, mill
        self._allowed, self._is_mounted = allowed, is_mounted
        self.short = programme.variables(np.zeros(mill.needs.shape))  # by need and day
        self._never_take_back()

    def cover(self, chosen: Indices, yields: Floats, runs_on: bool = False) -> bool:
        """A yes-or-no choice counts for no more than the need, which makes proofs far shorter.

        With `runs_on`, a choice yields on every later day too, and so does the mounted process.
        Each row lists every earlier day, so this is left out of a large model.
        """
        needs, (process, need) = self._mill.needs, np.nonzero(yields)
        days_so_far = self._allowed.cumsum(axis=1)
        if (days_so_far[process] * (needs[need] > 0)).sum() > MOST_COVER_TERMS:
            return False
        days_run = 1 + runs_on * np.arange(self._mill.day_count)
        if runs_on:
            needs = np.maximum(0, needs - np.outer(self._is_mounted @ yields, days_run))
        rows = self._programme.rows(lowest=needs)
        self._programme.add_terms(rows, self.short, 1)
        for day in range(len(days_run)):
            pairs = self._allowed[process, day]
            own, made = process[pairs], need[pairs]
            most = np.outer(yields[own, made], days_run[: len(days_run) - day])
            counted = np.minimum(most, needs[made, day:])
            self._programme.add_terms(rows[made, day:], chosen[own, day, None], counted)
        return True

    def supply(self, shares: Indices, yields: Floats) -> None:
        programme, needs = self._programme, self._mill.needs
        supply = programme.variables(np.zeros(needs.shape))
        balance = programme.rows(np.zeros(needs.shape), 0)
        programme.add_terms(balance, supply, -1)
        programme.add_terms(balance[:, 1:], supply[:, :-1], 1)
        process, need = np.nonzero(yields)
        pair, day = np.nonzero(self._allowed[process])
        process, need = process[pair], need[pair]
        per_day = yields[process, need]
        programme.add_terms(balance[need, day], shares[process, day], per_day)
        met = programme.rows(lowest=needs)
        programme.add_terms(met, supply, 1)
        programme.add_terms(met, self.short, 1)

    def _never_take_back(self) -> None:
        """What one weight of customer is owed grows only as its orders fall due."""
        programme, mill = self._programme, self._mill
        lighter = np.flatnonzero(~mill.is_last_need) + 1
        heaviest = np.setdiff1d(lighter - 1, lighter)
        signed = [(self.short[lighter], 1), (self.short[lighter - 1], -1)]
        at_least_none = programme.rows(lowest=np.zeros((len(lighter), mill.day_count)))
        for short, sign in signed:
            programme.add_terms(at_least_none, short, sign)
        for owed, terms in (
            (mill.owed[lighter] - mill.owed[lighter - 1], signed),
            (mill.owed[heaviest], [(self.short[heaviest], 1)]),
        ):
            growth = programme.rows(highest=np.diff(owed, prepend=0.0))
            for short, sign in terms:
                programme.add_terms(growth, short, sign)
                programme.add_terms(growth[:, 1:], short[:, :-1], -sign)
