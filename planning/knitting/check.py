"""Verifies and values a knitting plan from the problem alone, with no figure from the search."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from planning.knitting.problem import Change, Machine, Plan, Problem, Run
from planning.result import Violation, message
from planning.worktime import HOUR, NEVER

# Both ends of a run are rounded to the second.
ROUNDING_SECONDS = 1.001


@dataclass(frozen=True)
class Setup:
    """What comes before a run: perhaps a cylinder change, then the needle change."""

    run: Run
    held: str | None
    needles_start: int
    is_under_way: bool = False

    @property
    def changes_cylinder(self) -> bool:
        return self.held != self.run.cylinder


@dataclass(frozen=True)
class Holding:
    """A cylinder is on a machine from the start of its change to the start of the next."""

    cylinder: str
    machine: str
    start: int
    end: int  # NEVER if it stays


class Score(NamedTuple):
    """Plans are ranked by these in turn; less is better."""

    shortfall: float
    loss: float  # the contribution, negated


@dataclass(frozen=True)
class CheckedPlan:
    runs: Plan
    violations: tuple[Violation, ...]
    setups: tuple[Setup, ...]  # machine by machine, in sequence
    holdings: tuple[Holding, ...]
    made: dict[str, float]
    shortfalls: dict[str, float]  # only of styles that fall short
    margin: float
    setup_cost: float

    @property
    def contribution(self) -> float:
        return round(self.margin - self.setup_cost, 6)

    @property
    def score(self) -> Score:
        return Score(round(sum(self.shortfalls.values()), 4), -self.contribution)

    def most_in_use(self) -> Counter[str]:
        """By cylinder type: how many are on machines at once, at the most."""
        return Counter(
            {
                cylinder: max(count for _moment, count in in_use(holdings))
                for cylinder, holdings in by_cylinder(self.holdings).items()
            }
        )


def tolerance(quantity: float) -> float:
    return 1e-6 + 1e-9 * quantity


def check(problem: Problem, plan: Plan) -> CheckedPlan:
    """Unmet minimums are no violation: they are listed, and rank the plan below any other."""
    violations: list[Violation] = []
    on_machine: dict[str, list[Run]] = defaultdict(list)
    made = {style.code: 0.0 for style in problem.styles}
    margin = 0.0
    for run in sorted(plan, key=lambda run: (run.setup_start, run.end)):
        if rate := problem.rate_by_key.get((run.machine, run.cylinder, run.product)):
            on_machine[run.machine].append(run)
            made[run.product] += run.quantity
            margin += run.quantity * rate.margin
        else:
            text = "%(machine)s has no rate for %(product)s on cylinder %(cylinder)s."
            violations.append(_broken("rate", text, run))

    setups: list[Setup] = []
    holdings: list[Holding] = []
    for machine in problem.machines:
        own = list(_setups(problem, machine, on_machine[machine.code]))
        violations += _check_machine(problem, machine, own)
        setups += own
        holdings += _holdings(machine, own)
    violations += _check_cylinders(problem, holdings)
    violations += _check_limits(problem, made)

    rules = problem.rules
    changes = sum(setup.changes_cylinder for setup in setups)
    needles = sum(not setup.is_under_way for setup in setups)
    setup_cost = changes * rules.cylinder_change_cost + needles * rules.needle_change_cost
    shortfalls = {
        style.code: style.least - made[style.code]
        for style in problem.styles
        if style.least - made[style.code] > tolerance(style.least)
    }
    return CheckedPlan(
        plan,
        tuple(violations),
        tuple(setups),
        tuple(holdings),
        made,
        shortfalls,
        margin,
        setup_cost,
    )


def in_use(holdings: list[Holding]) -> list[tuple[int, int]]:
    """Each moment at which the number of these on machines changes, with the new number."""
    differences: dict[int, int] = defaultdict(int, {0: 0})
    for holding in holdings:
        differences[holding.start] += 1
        differences[holding.end] -= 1
    count = 0
    steps: list[tuple[int, int]] = []
    for moment in sorted(differences.keys() - {NEVER}):
        count += differences[moment]
        if differences[moment] or not steps:
            steps.append((moment, count))
    return steps


def by_cylinder(holdings: tuple[Holding, ...] | list[Holding]) -> dict[str, list[Holding]]:
    grouped: dict[str, list[Holding]] = defaultdict(list)
    for holding in holdings:
        grouped[holding.cylinder].append(holding)
    return grouped


def _broken(rule: str, template: str, run: Run) -> Violation:
    names = {"machine": run.machine, "cylinder": run.cylinder, "product": run.product}
    return Violation(rule, message(template, **names))


def _setups(problem: Problem, machine: Machine, runs: list[Run]) -> Iterator[Setup]:
    held, calendar = machine.mounted, machine.calendar
    for run in runs:
        change = problem.rules.cylinder_change if held != run.cylinder else 0
        is_under_way = run is runs[0] and (run.product, run.cylinder) == (machine.running, held)
        yield Setup(run, held, calendar.after(run.setup_start, change), is_under_way)
        held = run.cylinder


def _holdings(machine: Machine, setups: list[Setup]) -> Iterator[Holding]:
    held, since = machine.mounted, 0
    for setup in setups:
        if setup.changes_cylinder:
            if held:
                yield Holding(held, machine.code, since, setup.run.setup_start)
            held, since = setup.run.cylinder, setup.run.setup_start
    if held:
        yield Holding(held, machine.code, since, NEVER)


def _check_machine(problem: Problem, machine: Machine, setups: list[Setup]) -> Iterator[Violation]:
    worked, free = machine.calendar.worked, 0
    for setup in setups:
        run = setup.run
        if run.setup_start < free:
            yield _broken("overlap", "%(product)s starts before %(machine)s is free.", run)
        needles = 0 if setup.is_under_way else problem.rules.needle_change
        if worked(run.start) - worked(setup.needles_start) != needles:
            text = "The setups for %(product)s on %(machine)s do not end as its run starts."
            yield _broken("setup", text, run)
        rate = problem.rate_by_key[run.machine, run.cylinder, run.product]
        needed = HOUR * run.quantity / rate.per_hour
        given = worked(run.end) - worked(run.start)
        if not run.quantity > 0 or abs(given - needed) > ROUNDING_SECONDS:
            yield _broken(
                "duration", "The run of %(product)s on %(machine)s has the wrong length.", run
            )
        if worked(run.end) > problem.window(machine):
            yield _broken("hours", "%(product)s ends after the hours of %(machine)s are over.", run)
        if Change(run.machine, run.cylinder) in problem.banned and run.cylinder != machine.mounted:
            yield _broken("ban", "Cylinder %(cylinder)s is banned from %(machine)s.", run)
        free = max(free, run.end)


def _check_cylinders(problem: Problem, holdings: list[Holding]) -> Iterator[Violation]:
    for cylinder, own in by_cylinder(holdings).items():
        owned = problem.cylinders[cylinder]
        clash = next((moment for moment, count in in_use(own) if count > owned), None)
        if clash is not None:
            names = ", ".join(one.machine for one in own if one.start <= clash < one.end)
            text = "Cylinder %(cylinder)s would be on %(machines)s at once. You own %(owned)d."
            yield Violation(
                "cylinders", message(text, cylinder=cylinder, machines=names, owned=owned)
            )


def _check_limits(problem: Problem, made: dict[str, float]) -> Iterator[Violation]:
    for style in problem.styles:
        if (excess := made[style.code] - style.most) > tolerance(style.most):
            text = "%(product)s is %(excess)s above the most to sell."
            yield Violation("most", message(text, product=style.code, excess=excess))
