"""Hours of work by machine group and week, against what the groups can work.

Nothing is scheduled: work stands in the week in which it is due, however full that week is.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from planning.arrays import Floats
from planning.worktime import HOUR, Calendar

# Work that can go several ways is dealt out in parts of about this share of a group's week.
PART, MOST_PARTS = 0.01, 50


@dataclass(frozen=True)
class Machine:
    group: str
    calendar: Calendar
    free_from: int = 0
    count: float | None = 1.0  # machines like it; None if that is not known


@dataclass(frozen=True)
class Work:
    """Times are seconds from the plan's start."""

    code: str  # of its order or lot
    product: str | None
    due: int  # off these machines
    release: int
    ways: Sequence[Mapping[str, float]]  # each way to do all of it: hours by group
    is_expected: bool = False  # estimated from an order, and so not released whatever its date

    @property
    def is_released(self) -> bool:
        return self.release <= 0 and not self.is_expected


@dataclass(frozen=True)
class GroupLoad:
    """By column: what is overdue, each week, and what comes later."""

    machines: float | None
    capacity: Floats  # NaN where it is not known
    released: Floats
    unreleased: Floats
    by_release: Floats  # all its hours again, with a row for the column of their release

    @property
    def spare_so_far(self) -> Floats:
        """Below zero, more is due by then than could have been worked."""
        spare = np.cumsum(self.capacity - self.released - self.unreleased)
        # Hours that pass before work is released are of no use to it.
        for first in range(2, len(spare)):
            due = self.by_release[first:, first:].sum(axis=0)
            since, later = np.cumsum(self.capacity[first:] - due), spare[first:]
            np.copyto(later, since, where=since < np.minimum(later, 0))
        return spare


@dataclass(frozen=True)
class Loading:
    groups: dict[str, GroupLoad]
    shares: list[dict[str, float]]  # each piece of work's hours, by group


def column_of(work: Work, week_ends: Sequence[int]) -> int:
    """Work that is released after it is due stands where it can first be done."""
    moment = max(work.due, work.release + 1) if work.release > 0 else work.due
    return bisect_left([0, *week_ends], moment)


def load_of(machines: Sequence[Machine], work: Sequence[Work], week_ends: Sequence[int]) -> Loading:
    members: dict[str, list[Machine]] = defaultdict(list)
    for machine in machines:
        members[machine.group].append(machine)
    groups = {name: _empty_group(own, week_ends) for name, own in members.items()}
    columns = [column_of(piece, week_ends) for piece in work]
    dealer = _Dealer(groups)
    shares: list[dict[str, float]] = [{} for _ in work]
    # Work with no choice goes first, so that the rest can go round it.
    for place in sorted(range(len(work)), key=lambda at: (len(work[at].ways), columns[at])):
        shares[place] = dealer.deal(work[place], columns[place])
        released_in = min(bisect_right([0, *week_ends], work[place].release), columns[place])
        for name, hours in shares[place].items():
            load = groups[name].released if work[place].is_released else groups[name].unreleased
            load[columns[place]] += hours
            groups[name].by_release[released_in, columns[place]] += hours
    return Loading(groups, shares)


def _empty_group(machines: list[Machine], week_ends: Sequence[int]) -> GroupLoad:
    capacity, count = np.zeros(len(week_ends)), 0.0
    for machine in machines:
        alike = math.nan if machine.count is None else machine.count
        worked = [machine.calendar.worked(max(end, machine.free_from)) for end in [0, *week_ends]]
        capacity += alike * np.diff(worked) / HOUR
        count += alike
    capacity = np.r_[0.0, capacity, math.nan]
    known = None if math.isnan(count) else count
    released, unreleased = np.zeros_like(capacity), np.zeros_like(capacity)
    return GroupLoad(known, capacity, released, unreleased, np.zeros((len(capacity),) * 2))


class _Dealer:
    """Gives each part to the way on which the fullest group, from that week on, is least full."""

    def __init__(self, groups: dict[str, GroupLoad]) -> None:
        self._due_so_far = {name: np.zeros_like(group.capacity) for name, group in groups.items()}
        self._room, self._week = {}, {}
        for name, group in groups.items():
            weeks = np.nan_to_num(group.capacity[1:-1], nan=math.inf, posinf=math.inf)
            so_far = np.cumsum(weeks) + 1e-9
            # What is overdue competes for the first week, and what comes later for all of them.
            self._room[name] = np.r_[so_far[0], so_far, so_far[-1]]
            self._week[name] = so_far[-1] / len(weeks)

    def deal(self, work: Work, column: int) -> dict[str, float]:
        parts, shares = 1, defaultdict[str, float](float)
        if len(work.ways) > 1:
            weeks = [hours / self._week[name] for way in work.ways for name, hours in way.items()]
            parts = max(1, min(MOST_PARTS, math.ceil(max(weeks, default=0) / PART)))
        for _ in range(parts):
            way = work.ways[0]
            if len(work.ways) > 1:
                way = min(work.ways, key=lambda way: self._fullness(way, parts, column))
            for name, hours in way.items():
                shares[name] += hours / parts
                self._due_so_far[name][column:] += hours / parts
        return dict(shares)

    def _fullness(self, way: Mapping[str, float], parts: int, column: int) -> list[float]:
        fullest = (
            ((self._due_so_far[name][column:] + hours / parts) / self._room[name][column:]).max()
            for name, hours in way.items()
        )
        return sorted(fullest, reverse=True)
