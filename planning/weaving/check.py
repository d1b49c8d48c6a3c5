"""Verifies and costs a loom plan from the problem alone. It takes no figure from the search."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from planning.result import Violation, message
from planning.weaving.demand import Demand, Job, net_demand
from planning.weaving.problem import Loom, Order, Plan, Problem, Run

# Plans are exact to the millimetre and the second.
HALF_MILLIMETRE = 0.0005
ROUNDING_SECONDS = 0.001


@dataclass(frozen=True)
class Setup:
    """The style change or tie-in before a run."""

    run: Run
    held: str | None
    product: str
    duration: int
    end: int
    is_under_way: bool = False

    @property
    def is_style_change(self) -> bool:
        return self.held != self.product


@dataclass(frozen=True)
class Delivery:
    order: Order
    woven: float | None  # None when finished stock covers the order
    arrives: float

    @property
    def late_days(self) -> float:
        return self.order.late_days(self.arrives)

    @property
    def cost(self) -> float:
        return self.order.cost(self.arrives)


class Score(NamedTuple):
    """Plans are ranked by these in turn; less is better."""

    cost: float
    late_days: float
    style_changes: int
    finish: int


@dataclass(frozen=True)
class CheckedPlan:
    runs: Plan
    violations: tuple[Violation, ...]
    setups: tuple[Setup, ...]
    deliveries: tuple[Delivery, ...]
    score: Score


def check(
    problem: Problem, plan: Plan, demand: Demand | None = None, may_repeat: bool = False
) -> CheckedPlan:
    """`demand` only saves working it out again. A scheduler may put an order on one loom twice."""
    demand = demand or net_demand(problem)
    jobs = {job.order.code: job for job in demand.jobs}
    looms = {loom.code: loom for loom in problem.looms}

    violations: list[Violation] = []
    on_loom: dict[str, list[Run]] = defaultdict(list)
    of_order: dict[str, list[Run]] = defaultdict(list)
    for run in sorted(plan, key=lambda run: (run.start, run.end)):
        if misplaced := _misplaced(problem, run, jobs, looms):
            violations.append(misplaced)
        else:
            on_loom[run.loom].append(run)
            of_order[run.order].append(run)

    setups: list[Setup] = []
    for code, runs in on_loom.items():
        loom_setups = list(_setups(problem, looms[code], runs, jobs))
        violations += _check_loom(problem, looms[code], loom_setups, jobs)
        setups += loom_setups
    setups.sort(key=lambda setup: (setup.run.setup_start, setup.run.loom))
    under_way = {setup.run for setup in setups if setup.is_under_way}
    for code, job in jobs.items():
        violations += _check_split(problem, job, of_order[code], under_way)
        if not may_repeat and len({run.loom for run in of_order[code]}) < len(of_order[code]):
            text = "Order %(order)s has two runs on one loom."
            violations.append(Violation("repeat", message(text, order=code)))
    violations += _check_crews(problem, setups)

    deliveries = _deliveries(problem, demand, of_order)
    style_changes = sum(setup.is_style_change for setup in setups)
    lateness_cost = sum(delivery.cost for delivery in deliveries)
    score = Score(
        cost=round(lateness_cost + style_changes * problem.rules.style_change_cost, 6),
        late_days=round(sum(delivery.late_days for delivery in deliveries), 6),
        style_changes=style_changes,
        finish=max((run.end for run in plan), default=0),
    )
    return CheckedPlan(plan, tuple(violations), tuple(setups), deliveries, score)


def _broken(rule: str, template: str, run: Run, **values: str | float) -> Violation:
    return Violation(rule, message(template, order=run.order, loom=run.loom, **values))


def _misplaced(
    problem: Problem, run: Run, jobs: dict[str, Job], looms: dict[str, Loom]
) -> Violation | None:
    if run.order not in jobs:
        return _broken("order", "There is nothing to weave for order %(order)s.", run)
    if run.loom not in looms:
        return _broken("loom", "There is no loom %(loom)s.", run)
    if not problem.fits(jobs[run.order].order.product, looms[run.loom].group):
        return _broken("fit", "Order %(order)s does not fit loom %(loom)s.", run)
    return None


def _setups(problem: Problem, loom: Loom, runs: list[Run], jobs: dict[str, Job]) -> Iterator[Setup]:
    held = loom.mounted
    for run in runs:
        product = jobs[run.order].order.product
        is_under_way = run is runs[0] and run.order == loom.running
        duration = 0 if is_under_way else problem.setup_time(held, product)
        end = loom.calendar.after(run.setup_start, duration)
        yield Setup(run, held, product, duration, end, is_under_way)
        held = product


def _check_loom(
    problem: Problem, loom: Loom, setups: list[Setup], jobs: dict[str, Job]
) -> Iterator[Violation]:
    free = max(0, loom.free_from)
    for setup in setups:
        run = setup.run
        if run.setup_start < free:
            text = "Order %(order)s starts %(seconds)d s before loom %(loom)s is free."
            yield _broken("overlap", text, run, seconds=free - run.setup_start)
        early = jobs[run.order].order.release - run.setup_start
        if early > 0 and not setup.is_under_way:
            text = "Order %(order)s starts on loom %(loom)s %(seconds)d s before its release."
            yield _broken("release", text, run, seconds=early)
        if run.start < setup.end:
            text = "The setup for order %(order)s on loom %(loom)s is %(seconds)d s short."
            yield _broken("setup", text, run, seconds=setup.end - run.start)
        yield from _check_duration(problem, loom, setup.product, run)
        free = max(free, run.end)


def _check_duration(problem: Problem, loom: Loom, product: str, run: Run) -> Iterator[Violation]:
    tie_ins = problem.beam_changes(product, loom, run.metres) * problem.rules.tie_in
    needed = problem.weaving_time(product, loom, run.metres) + tie_ins
    given = loom.calendar.worked(run.end) - loom.calendar.worked(run.start)
    if not -ROUNDING_SECONDS <= given - needed <= 1 + ROUNDING_SECONDS:
        text = "Order %(order)s needs %(needed)d working seconds on loom %(loom)s, not %(given)d."
        yield _broken("duration", text, run, needed=needed, given=given)


def _check_split(
    problem: Problem, job: Job, runs: list[Run], under_way: set[Run]
) -> Iterator[Violation]:
    """What is under way is as it is, whatever the rules say."""
    code = job.order.code
    planned = sum(run.metres for run in runs)
    if abs(planned - job.metres) > HALF_MILLIMETRE:
        text = "Order %(order)s has %(planned).3f m planned, not %(needed).3f m."
        yield Violation("quantity", message(text, order=code, planned=planned, needed=job.metres))
    looms = len({run.loom for run in runs})
    begun = [run for run in runs if run in under_way]
    if job.order.max_looms is not None and looms > max(job.order.max_looms, len(begun)):
        text = "Order %(order)s is on %(looms)d looms; at most %(most)d are allowed."
        yield Violation(
            "max_looms", message(text, order=code, looms=looms, most=job.order.max_looms)
        )
    free = job.metres - sum(run.metres for run in begun)
    shortest = max(min(problem.rules.min_run_metres, free), 2 * HALF_MILLIMETRE)
    for run in runs:
        if run.metres < shortest - HALF_MILLIMETRE and run not in begun:
            text = "The run of order %(order)s on loom %(loom)s is under %(metres)g m."
            yield _broken("min_run", text, run, metres=shortest)


def _check_crews(problem: Problem, setups: list[Setup]) -> Iterator[Violation]:
    """A crew stays with a style change from its start to its end, also through a pause."""
    crews = problem.rules.setup_crews
    if crews is None:
        return
    busy_until: list[int] = []
    for setup in setups:
        if setup.is_style_change and setup.duration > 0:
            busy_until = [end for end in busy_until if end > setup.run.setup_start]
            if len(busy_until) >= crews:
                text = "No crew is free for the style change to order %(order)s on loom %(loom)s."
                yield _broken("crews", text, setup.run)
            busy_until.append(setup.end)


def _deliveries(
    problem: Problem, demand: Demand, of_order: dict[str, list[Run]]
) -> tuple[Delivery, ...]:
    deliveries = [Delivery(order, None, order.transit) for order in demand.stocked]
    for job in demand.jobs:
        if runs := of_order[job.order.code]:
            woven = max(run.end for run in runs)
            arrives = woven + problem.rules.finishing + job.order.transit
            deliveries.append(Delivery(job.order, woven, arrives))
    return tuple(deliveries)
