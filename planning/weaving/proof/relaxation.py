"""The strong bound: a linear programme that every real plan satisfies at no greater cost.

Time is cut into periods. Each order ends in some period and pays the cost of that period's first
second. By each period's end, the orders that have ended must fit into what each loom group can
have woven, less its style changes; and each product must have been on enough looms.
"""

from collections import defaultdict

import numpy as np

from planning.arrays import Floats, Indices
from planning.linear import LinearProgramme
from planning.weaving.demand import deadlines
from planning.weaving.problem import Loom, Order
from planning.weaving.proof.floor import Floor
from planning.weaving.search.pack import Packing
from planning.worktime import DAY, HOUR

MILLION = 1e6  # picks are counted in millions, which keeps the programme well scaled


def relax(packing: Packing, floor: Floor, finish: int, periods: int) -> LinearProgramme:
    """`finish` is about when a good plan ends; the periods before it are the finest."""
    problem = packing.problem
    dues, cutoffs = deadlines(problem, packing.jobs)
    ends = _period_ends(packing, dues, cutoffs, finish, periods)
    programme = LinearProgramme()
    groups = {
        name: _Group(programme, [loom for loom in problem.looms if loom.group == name], ends)
        for name in sorted({loom.group for loom in problem.looms})
    }
    jobs_of: dict[str, list[int]] = defaultdict(list)
    for number, job in enumerate(packing.jobs):
        jobs_of[job.order.product].append(number)

    is_woven = programme.rows(np.ones(len(packing.jobs)), 1.0)
    for product, jobs in jobs_of.items():
        is_mounted = programme.rows([float(product in floor.unmounted)])
        for name, group in groups.items():
            if not problem.fits(product, name):
                continue
            woven, looms_changed = group.add_product(
                product, floor.least_change[product], problem.rules.style_change_cost
            )
            programme.add_terms(is_mounted, looms_changed, 1.0)
            for number in jobs:
                job, earliest = packing.jobs[number], floor.earliest[number]
                first, costs = _ending_costs(
                    job.order, earliest, dues[number], cutoffs[number], ends
                )
                shares = programme.variables(costs)
                programme.add_terms(is_woven[number], shares, 1.0)
                picks = job.metres * problem.picks_per_metre(product, name)
                programme.add_terms(woven[first:], shares[:-1], -picks / MILLION)
    return programme


class _Group:
    """A loom group's capacity by the end of each period."""

    def __init__(self, programme: LinearProgramme, looms: list[Loom], ends: Indices) -> None:
        self._programme = programme
        self._mounted = np.array([loom.mounted for loom in looms], object)
        self._speeds = np.array([loom.picks_per_min / 60 / MILLION for loom in looms])
        worked = {
            calendar: np.array([calendar.worked(end) for end in ends.tolist()])
            for calendar in {loom.calendar for loom in looms}
        }
        self._seconds = np.array(
            [worked[loom.calendar] - loom.calendar.worked(loom.free_from) for loom in looms]
        ).clip(0)
        self._capacity = programme.rows(highest=self._speeds @ self._seconds)

    def add_product(self, product: str, change: int, change_cost: float) -> tuple[Indices, Indices]:
        """Returns the rows that take each period's picks, and the count of looms changed to it."""
        programme, count = self._programme, len(self._capacity)
        picks_so_far = programme.variables(np.zeros(count))
        woven = programme.rows(np.zeros(count), 0.0)
        programme.add_terms(woven, picks_so_far, 1.0)
        programme.add_terms(woven[1:], picks_so_far[:-1], -1.0)
        programme.add_terms(self._capacity, picks_so_far, 1.0)

        changed_so_far = programme.variables([*np.zeros(count), change_cost])
        never_falls = programme.rows(np.zeros(count))
        programme.add_terms(never_falls, changed_so_far[1:], 1.0)
        programme.add_terms(never_falls, changed_so_far[:-1], -1.0)
        programme.add_terms(self._capacity, changed_so_far[:-1], change * self._speeds.min())

        holds = self._mounted == product
        best_changed_loom = (self._speeds[:, None] * (self._seconds - change)).max(0).clip(0)
        enough_looms = programme.rows(highest=self._speeds[holds] @ self._seconds[holds])
        programme.add_terms(enough_looms, picks_so_far, 1.0)
        programme.add_terms(enough_looms, changed_so_far[:-1], -best_changed_loom)
        return woven, changed_so_far[-1:]


def _period_ends(
    packing: Packing, dues: Floats, cutoffs: Floats, finish: int, periods: int
) -> Indices:
    """Even steps, and the cutoffs with most at stake. One more period runs on for ever."""
    at_stake: dict[float, float] = defaultdict(float)
    for job, cutoff in zip(packing.jobs, cutoffs, strict=True):
        at_stake[cutoff] += job.order.cutoff_loss
    priced = [cutoff for cutoff, loss in at_stake.items() if loss > 0]
    dearest = sorted(priced, key=lambda cutoff: -at_stake[cutoff])

    step = max(1, finish // periods)
    # Due dates tend to be whole days apart; periods that end on them lose nothing.
    for unit in (DAY, 12 * HOUR, 6 * HOUR, 3 * HOUR, HOUR):
        if step >= unit:
            step -= step % unit
            break
    even = np.arange(np.sort(dues)[len(dues) // 2] % step, finish + step, step)
    ends = np.unique([*even, *dearest[: max(4, periods // 2)], finish])
    return ends[(ends > 0) & (ends <= finish)].astype(np.int64)


def _ending_costs(
    order: Order, earliest: int, due: float, cutoff: float, ends: Indices
) -> tuple[int, Floats]:
    """The first period in which it is worth ending a job, and the cost from that one on."""
    # Of the periods that begin in time, the last costs no more and needs least capacity.
    first = int(np.searchsorted(ends, max(earliest, min(due, cutoff))))
    moments = np.maximum(np.concatenate([[0], ends])[first:] + 1, earliest)
    late_days = (moments - due).clip(0) / DAY
    return first, late_days * order.late_cost_per_day + (moments > cutoff) * order.cutoff_loss
