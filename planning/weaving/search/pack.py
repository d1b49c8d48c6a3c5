"""Turns a problem into the arrays of a `Mill`, and a mill's runs back into a plan."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from planning.arrays import NONE, Numbers
from planning.clock import pack_calendars
from planning.dice import new_dice
from planning.jit import Records, records
from planning.weaving.demand import Job, deadlines
from planning.weaving.problem import Plan, Problem, Run
from planning.weaving.search import mill as layout
from planning.weaving.search.mill import Mill, new_sequence
from planning.worktime import DAY, HOUR, NEVER

MILLIMETRES = 1000
SHORTEST_DUE_DATE_RUN_HOURS = 12
SPARE_RUNS = 100
QUICKEST_KIN = 8
SCREEN_BINS = 24


class Packing:
    """The numbering of one problem's jobs, looms and products, for plans that end by `horizon`."""

    def __init__(
        self, problem: Problem, jobs: Sequence[Job], horizon: int, move_cost: float = 0.0
    ) -> None:
        self.move_cost = move_cost
        self.problem = problem
        self.jobs = jobs
        self.horizon = horizon
        ordered = {job.order.product for job in jobs}
        wanted = ordered | {loom.mounted for loom in problem.looms if loom.mounted is not None}
        listed = sorted({product for pair in problem.changeovers for product in pair} & wanted)
        self._listed_count = len(listed)
        self._products = _numbered([*listed, *sorted(wanted.difference(listed))])
        self._groups = _numbered(sorted({loom.group for loom in problem.looms}))
        self.usual_change = self._mean_change()
        self._pace = self._pack_pace(ordered)
        self._changeovers = self._pack_changeovers()
        self._looms, self._stretches = self._pack_looms()
        self._jobs = self._pack_jobs()
        self._fitting = self._pack_fitting()
        self._kin = self._pack_kin()
        self._former = self._pack_former()

    def new_mill(self, seed: int = 0, stream: int = 0) -> Mill:
        """A mill with no runs yet."""
        useful_runs = np.ceil(self._jobs["hours"] / SHORTEST_DUE_DATE_RUN_HOURS) + 2
        capacity = int(np.minimum(self._jobs["max_runs"], useful_runs).sum())
        capacity += 5 * len(self._looms) + len(self._former) + SPARE_RUNS
        runs = records(capacity, **layout.RUN)
        runs["number"] = np.arange(capacity)
        for number, loom in enumerate(self.problem.looms):
            head = runs[number]
            head["product"] = self._products.get(loom.mounted or "", NONE)
            head["work_start"] = loom.calendar.worked(min(loom.free_from, self.horizon))
        deliveries = records(len(self.jobs), **layout.DELIVERY)
        deliveries["job"] = np.arange(len(self.jobs))
        return Mill(
            jobs=self._jobs,
            looms=self._looms,
            pace=self._pace,
            changeovers=self._changeovers,
            fitting=self._fitting,
            kin=self._kin,
            former=self._former,
            stretches=self._stretches,
            rules=self._pack_rules(),
            runs=runs,
            deliveries=deliveries,
            totals=records(2, **layout.TOTALS),
            bookings=np.zeros((2, capacity), np.int32),
            saved_runs=runs.copy(),
            saved_deliveries=deliveries.copy(),
            stale_looms=np.zeros(len(self._looms), np.int32),
            counts=records(1, **layout.COUNTS),
            screen=records(SCREEN_BINS, **layout.SCREEN),
            dice=new_dice(seed, stream),
        )

    def plan(self, runs: Records) -> Plan:
        plan = []
        fields = ["job", "loom", "length", "setup_start", "work_start", "end"]
        for job, number, length, setup_start, work_start, end in in_use(runs)[fields].tolist():
            loom = self.problem.looms[number]
            start = loom.calendar.resume(work_start)
            order = self.jobs[job].order.code
            plan.append(Run(order, loom.code, length / MILLIMETRES, setup_start, start, end))
        return tuple(plan)

    def _mean_change(self) -> float:
        listed = list(self.problem.changeovers.values())
        unlisted = max(0, len(self._products) * (len(self._products) - 1) - len(listed))
        total = sum(listed) + unlisted * self.problem.rules.style_change
        return max(1.0, total / max(1, len(listed) + unlisted))

    def _pack_rules(self) -> Records:
        rules = self.problem.rules
        packed = records(1, **layout.RULES)
        packed["tie_in"] = rules.tie_in
        packed["style_change"] = rules.style_change
        packed["style_change_cost"] = rules.style_change_cost
        packed["move_cost"] = self.move_cost
        packed["min_run"] = max(1, round(rules.min_run_metres * MILLIMETRES))
        if rules.setup_crews is not None and rules.setup_crews < len(self._looms):
            packed["crews"] = rules.setup_crews
        packed["usual_change"] = self.usual_change
        packed["changes_matter"] = self.usual_change > 1 or rules.style_change_cost > 0
        packed["listed_products"] = self._listed_count
        return packed

    def _pack_pace(self, ordered: set[str]) -> Records:
        problem = self.problem
        pace = records((len(self._products), len(self._groups)), **layout.PACE)
        for product in ordered:
            for group, number in self._groups.items():
                if problem.fits(product, group):
                    picks = problem.picks_per_metre(product, group)
                    beams = problem.beams_per_metre(product, group)
                    per_millimetre = (picks / MILLIMETRES, beams / MILLIMETRES)
                    pace[self._products[product], number] = per_millimetre
        return pace

    def _pack_changeovers(self) -> Numbers:
        size = self._listed_count
        seconds = np.full((size, size), self.problem.rules.style_change, np.int32)
        for (held, product), time in self.problem.changeovers.items():
            if held in self._products and product in self._products:
                seconds[self._products[held], self._products[product]] = time
        return seconds

    def _pack_looms(self) -> tuple[Records, Records]:
        looms = records(len(self.problem.looms), **layout.LOOM)
        looms["group"] = [self._groups[loom.group] for loom in self.problem.looms]
        looms["seconds_per_pick"] = [60 / loom.picks_per_min for loom in self.problem.looms]
        calendars = [loom.calendar for loom in self.problem.looms]
        return looms, pack_calendars(looms, calendars, self.horizon)

    def _pack_jobs(self) -> Records:
        jobs = records(len(self.jobs), **layout.JOB)
        orders = [job.order for job in self.jobs]
        dues, cutoffs = deadlines(self.problem, self.jobs)
        jobs["product"] = [self._products[order.product] for order in orders]
        jobs["max_runs"] = [job.max_runs for job in self.jobs]
        jobs["length"] = [round(job.metres * MILLIMETRES) for job in self.jobs]
        jobs["grain"] = [_grain(job.metres) for job in self.jobs]
        jobs["release"] = [max(0, order.release) for order in orders]
        jobs["due"] = dues
        jobs["cutoff"] = np.where(np.isinf(cutoffs), 2 * NEVER, cutoffs)
        jobs["cost_per_second"] = [order.late_cost_per_day / DAY for order in orders]
        jobs["cutoff_loss"] = [order.cutoff_loss for order in orders]
        return jobs

    def _pack_fitting(self) -> Numbers:
        fitting: list[int] = []
        slices: dict[bytes, int] = {}
        for product in np.unique(self._jobs["product"]):
            picks = self._pace["picks"][product, self._looms["group"]]
            looms = np.flatnonzero(picks)
            if looms.tobytes() not in slices:
                slices[looms.tobytes()] = len(fitting)
                fitting += looms.tolist()
            jobs = self._jobs["product"] == product
            self._jobs["fitting_from"][jobs] = slices[looms.tobytes()]
            self._jobs["fitting_count"][jobs] = len(looms)
            seconds = np.mean(picks[looms] * self._looms["seconds_per_pick"][looms])
            self._jobs["hours"][jobs] = self._jobs["length"][jobs] * seconds / HOUR
        return np.array(fitting, np.int32)

    def _pack_former(self) -> Records:
        looms = _numbered([loom.code for loom in self.problem.looms])
        entries = [
            (looms[loom], NONE if before is None else before, round(metres * MILLIMETRES))
            for job in self.jobs
            for loom, before, metres in job.former
        ]
        counts = [len(job.former) for job in self.jobs]
        self._jobs["former_count"], self._jobs["former_from"] = counts, np.cumsum(counts) - counts
        self._jobs["only_loom"] = [looms.get(job.only_loom or "", NONE) for job in self.jobs]
        former = records(len(entries), **layout.FORMER)
        former[:] = entries or 0
        return former

    def _pack_kin(self) -> Numbers:
        members: dict[str, list[int]] = defaultdict(list)
        for number, job in enumerate(self.jobs):
            members[job.order.product].append(number)
        for number, loom in enumerate(self.problem.looms):
            if loom.mounted is not None:
                members[loom.mounted].append(~number)
        changes_to: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for (held, product), seconds in self.problem.changeovers.items():
            if held in members and seconds < self.usual_change:
                changes_to[product].append((seconds, held))

        kin: list[int] = []
        for product, own in members.items():
            quickest = sorted(changes_to[product])[:QUICKEST_KIN]
            family = own + [member for _seconds, held in quickest for member in members[held]]
            jobs = [member for member in own if member >= 0]
            self._jobs["kin_from"][jobs] = len(kin)
            self._jobs["kin_count"][jobs] = len(family)
            kin += family
        return np.array(kin, np.int32)


def in_use(runs: Records) -> Records:
    """The real runs, earliest setup first."""
    used = runs[runs["length"] > 0]
    return used[np.argsort(used["setup_start"], kind="stable")]


def sequence_of(runs: Records) -> Records:
    used = in_use(runs)
    sequence = new_sequence(len(used))
    for field in ("job", "loom", "length"):
        sequence[field] = used[field]
    return sequence


def _numbered(names: list[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}


def _grain(metres: float) -> int:
    if metres >= 200:
        return MILLIMETRES
    return 100 if metres >= 20 else 10
