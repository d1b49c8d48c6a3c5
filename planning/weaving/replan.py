"""Searches on from a plan, keeping its pins.

A run under way becomes its loom's starting state. A pinned run becomes a job of its own on that
loom; pinned in time, it is released just in time and may not be late at any price.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from planning.board.bars import Bar, Pin, in_sequence, jobs_of
from planning.board.improving import Start
from planning.jit import Records
from planning.limits import Watch
from planning.result import NoPlanError
from planning.weaving.baseline import due_date_plan
from planning.weaving.demand import Job
from planning.weaving.problem import Order
from planning.weaving.search.anneal import FINISH
from planning.weaving.search.build import load
from planning.weaving.search.improve import Search
from planning.weaving.search.mill import new_sequence
from planning.weaving.search.pack import MILLIMETRES, Packing, in_use
from planning.weaving.shop import WeavingShop
from planning.worktime import DAY, HORIZON


def search(shop: WeavingShop, start: Start, watch: Watch) -> Iterator[list[Bar]]:
    started = start.under_way
    ends = {bar.machine: bar.end for bar in started}
    looms = tuple(
        replace(loom, free_from=ends.get(loom.code, loom.free_from)) for loom in shop.problem.looms
    )
    problem, pieces = replace(shop.problem, looms=looms), _Pieces(shop, start)
    if not pieces.jobs:
        return
    horizon = min(HORIZON, 4 * max(bar.end for bar in start.bars) + 64 * DAY)
    packing = Packing(problem, pieces.jobs, horizon, start.move_cost)
    places = {loom.code: place for place, loom in enumerate(looms)}
    bars = [bar for bar in in_sequence(start.bars) if bar.pin != Pin.STARTED]
    sequence = new_sequence(len(bars))
    sequence[:] = [
        (pieces.of_bar[bar.id], places[bar.machine], round(bar.quantity * MILLIMETRES))
        for bar in bars
    ]
    if not start.known and not pieces.pinned:
        try:
            baseline = due_date_plan(problem, pieces.jobs)
        except NoPlanError:
            pass
        else:
            packing, sequence = baseline.packing, baseline.sequence

    def is_least(goal: int, measure: float) -> bool:
        return goal != FINISH and measure <= 1e-9

    def bars_of(best: Records) -> list[Bar]:
        return started + list(pieces.bars(packing, best, start.first_new_id))

    annealing: Search = Search(
        packing, watch, lambda _cost: start.keep(partial(bars_of, annealing.best_sequence()))
    )
    yield bars_of(annealing.improve(sequence, watch.share_left, is_least))


class _Pieces:
    """Each order as jobs: one for each pinned run, and one for the rest."""

    def __init__(self, shop: WeavingShop, start: Start) -> None:
        self._shop, self.jobs = shop, list[Job]()
        self.of_bar: dict[int, int] = {}
        self.pinned: dict[int, Bar] = {}
        self._is_priced = any(job.order.late_cost_per_day for job in shop.jobs.values())
        verdict = shop.verdict(start.bars)
        # A second late then costs more than the whole plan does.
        self._dear = DAY * (
            1 + verdict.objective + verdict.rank[1] + start.move_cost * len(start.bars)
        )
        bars = jobs_of(start.bars)
        for code, job in shop.jobs.items():
            self._add_order(job, bars[code])
        for before, bar in start.places():
            job = self.jobs[self.of_bar[bar.id]]
            place = (bar.machine, self.of_bar[before.id] if before else None, bar.quantity)
            self.jobs[self.of_bar[bar.id]] = replace(job, former=(*job.former, place))

    def bars(self, packing: Packing, sequence: Records, first_id: int) -> Iterator[Bar]:
        mill, looms = packing.new_mill(), packing.problem.looms
        load(mill, sequence)
        runs = in_use(mill.runs)[["job", "loom", "length", "setup_start"]].tolist()
        for number, (job, loom, length, turn) in enumerate(runs, start=first_id):
            order = packing.jobs[job].order.code
            bar = self.pinned.get(job) or Bar(number, order, looms[loom].code, length / MILLIMETRES)
            yield bar if bar.pin == Pin.TIME else bar._replace(setup_start=turn)

    def _add_order(self, job: Job, bars: list[Bar]) -> None:
        order, free = self._open_part(job.order, bars), [bar for bar in bars if not bar.pin]
        pinned_looms = {bar.machine for bar in bars if bar.pin}
        looms_left = (order.max_looms or len(self._shop.stations) * 2) - len(pinned_looms)
        is_crowded = len({bar.machine for bar in free}) > looms_left
        for bar in bars:
            if bar.pin in (Pin.MACHINE, Pin.TIME) or (is_crowded and not bar.pin):
                self.pinned[len(self.jobs)] = bar
                self._add(Job(self._held(order, bar), bar.quantity, 1, bar.machine), [bar])
        if free and not is_crowded:
            metres = round(sum(bar.quantity for bar in free), 3)
            by_length = int(metres / max(self._shop.problem.rules.min_run_metres, 0.001))
            most = max(len(free), min(job.max_runs, looms_left, by_length))
            self._add(Job(order, metres, most), free)

    def _add(self, job: Job, bars: list[Bar]) -> None:
        self.of_bar |= {bar.id: len(self.jobs) for bar in bars}
        self.jobs.append(job)

    def _open_part(self, order: Order, bars: list[Bar]) -> Order:
        """Up to the end of its fixed runs, an order's delay costs nothing more."""
        fixed = max((bar.end for bar in bars if bar.pin.holds_time), default=0)
        arrives = fixed + self._shop.problem.lead(order) if fixed else order.due
        return replace(
            order,
            due=max(order.due, arrives),
            cutoff=None if fixed and order.misses_cutoff(arrives) else order.cutoff,
            late_cost_per_day=order.late_cost_per_day if self._is_priced else 1.0,
        )

    def _held(self, order: Order, bar: Bar) -> Order:
        if bar.pin != Pin.TIME:
            return order
        return replace(
            order,
            release=int(bar.setup_start),
            due=bar.end + self._shop.problem.lead(order),
            cutoff=None,
            late_cost_per_day=self._dear,
        )
