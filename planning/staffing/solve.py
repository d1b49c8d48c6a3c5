"""The staffing programme, and the two simple policies that it is compared with."""

from contextlib import suppress
from dataclasses import astuple, replace

import numpy as np

from planning.arrays import Floats
from planning.equations import Equations
from planning.limits import Ended
from planning.linear import LinearProgramme
from planning.ranked import Choice, UnfinishedError
from planning.result import Message, NoPlanError, message, precise
from planning.staffing.check import CheckedPlan, check
from planning.staffing.problem import Decision, Plan, Problem

# The programme's variables, each with one for every month.
MATERIAL, REGULAR, OVERTIME, IDLE, STOCK, BACKLOG, HIRED, LAID_OFF = KINDS = range(8)


def solve(problem: Problem, ended: Ended = lambda: False) -> tuple[CheckedPlan, bool]:
    """The plan, and whether it is proved to cost the least."""
    start = check(problem, _at_full_speed(problem))
    if start.violations:
        raise NoPlanError(*_why_not(problem, start))
    if not problem.months:
        return start, True
    model = _Model(problem)
    choice, is_proved = model.starting_from(start), False
    with suppress(UnfinishedError):
        choice, is_proved = choice.narrowed(model.costs(), ended), True
        if 0 in astuple(problem.costs):  # what costs nothing should still not happen for nothing
            choice = choice.narrowed(model.untidiness(), ended)
    checked = precise(check(problem, model.plan(choice)))
    return checked, is_proved


def following_demand(problem: Problem) -> Plan:
    """Hire and lay off so as to make each month's demand in regular hours."""
    wanted = np.cumsum([month.demand for month in problem.months]) - problem.opening_stock
    return _in_regular_hours(problem, np.diff(wanted.clip(0), prepend=0).tolist())


def level_staff(problem: Problem) -> Plan:
    """The same people every month, just enough to end with no backlog."""
    return _in_regular_hours(
        problem, [problem.needed / len(problem.months) for _ in problem.months]
    )


def _in_regular_hours(problem: Problem, materials: list[float]) -> Plan:
    per_hour = problem.labour_per_hour / problem.hours_per_person
    return tuple(Decision(material, material * per_hour) for material in materials)


def _at_full_speed(problem: Problem) -> Plan:
    """If this plan does not clear the backlog, none does."""
    left, plan = problem.needed, []
    for month in problem.months:
        material = min(left, problem.most_production(month))
        people = material * problem.labour_per_hour / problem.hours_per_person
        plan.append(Decision(material, min(people, month.most_people)))
        left -= material
    return tuple(plan)


def least_backlog(problem: Problem) -> float:
    """What the limits leave undone at the end, whatever is spent."""
    fastest = check(replace(problem, must_clear=True), _at_full_speed(problem))
    return fastest.months[-1].backlog if fastest.violations else 0.0


def _why_not(problem: Problem, fastest: CheckedPlan) -> list[Message]:
    short = fastest.months[-1].backlog
    text = (
        "The backlog cannot be cleared: %(needed)s production hours are needed, and the limits "
        "allow %(most)s, which is %(short)s too few. Raise a limit, or let a backlog remain."
    )
    values = {"needed": problem.needed, "most": problem.needed - short, "short": short}
    return [message(text, **values), *limits_reached(problem, short)]


def limits_reached(problem: Problem, short: float) -> list[Message]:
    """What holds each month back, when even full speed leaves `short` hours undone."""
    reasons = []
    by_material = [m.name for m in problem.months if m.most_material == problem.most_production(m)]
    if by_material:
        text = "Material sets the limit in: %(months)s."
        reasons.append(message(text, months=", ".join(by_material)))
    if by_labour := [month.name for month in problem.months if month.name not in by_material]:
        text = (
            "People and overtime set the limit in: %(months)s. "
            "The work that is left takes %(hours)s hours of labour."
        )
        labour = short * problem.labour_per_hour
        reasons.append(message(text, months=", ".join(by_labour), hours=labour))
    return reasons


class _Model:
    """All variables count in `unit` hours: of production, or of labour in a month."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        demand = np.array([month.demand for month in problem.months], float)
        # In units of a demand that has all but died away, the people would be beyond any solver.
        at_work = (problem.opening_people or 0) * problem.hours_per_person
        self._unit = max(
            demand.max(), abs(problem.opening_stock) / len(demand), at_work / 1000, 1e-6
        )
        demand[0] -= problem.opening_stock
        highest = np.full((len(KINDS), len(demand)), np.inf)
        highest[MATERIAL] = [month.most_material for month in problem.months]
        highest[REGULAR] = [m.most_people * problem.hours_per_person for m in problem.months]
        highest[OVERTIME] = [month.most_overtime for month in problem.months]
        highest[BACKLOG, -1] = 0 if problem.must_clear else np.inf

        programme = LinearProgramme()
        variables = programme.variables(0.0, 0.0, highest / self._unit)
        carried = programme.rows(demand / self._unit, demand / self._unit)
        programme.add_terms(carried, variables[[MATERIAL, STOCK, BACKLOG]], [[1], [-1], [1]])
        programme.add_terms(carried[1:], variables[[STOCK, BACKLOG], :-1], [[1], [-1]])

        worked = programme.rows(np.zeros(len(demand)), 0.0)
        programme.add_terms(worked, variables[MATERIAL], problem.labour_per_hour)
        programme.add_terms(worked, variables[[REGULAR, OVERTIME, IDLE]], [[-1], [-1], [1]])

        before = np.zeros(len(demand))
        before[0] = at_work / self._unit
        first = 0 if problem.opening_people is not None else 1
        staffed = programme.rows(before, before)
        changes = variables[[REGULAR, HIRED, LAID_OFF], first:]
        programme.add_terms(staffed[first:], changes, [[1], [-1], [1]])
        programme.add_terms(staffed[1:], variables[REGULAR, :-1], -1)
        self._equations = Equations.of(programme)

    def starting_from(self, checked: CheckedPlan) -> Choice:
        hours = np.array(
            [
                [m.material, m.regular, m.overtime, m.idle, m.stock, m.backlog, m.hired, m.laid_off]
                for m in checked.months
            ],
            float,
        ).T
        hours[[HIRED, LAID_OFF]] *= self._problem.hours_per_person
        return Choice.of(self._equations, hours.ravel() / self._unit)

    def costs(self) -> Floats:
        rates, person = self._problem.costs, self._problem.hours_per_person
        return self._every_month(
            {
                REGULAR: rates.wage,
                OVERTIME: rates.overtime_wage,
                STOCK: rates.holding,
                BACKLOG: rates.shortage,
                HIRED: rates.hiring / person,
                LAID_OFF: rates.layoff / person,
            }
        )

    def untidiness(self) -> Floats:
        slight = dict.fromkeys([HIRED, LAID_OFF], 1e-3)
        return self._every_month({BACKLOG: 2, STOCK: 1, OVERTIME: 0.1, IDLE: 0.1, **slight})

    def _every_month(self, costs: dict[int, float]) -> Floats:
        by_kind = np.array([costs.get(kind, 0.0) for kind in KINDS])
        return np.repeat(by_kind, len(self._problem.months))

    def plan(self, choice: Choice) -> Plan:
        hours = choice.values.reshape(len(KINDS), -1) * self._unit
        people = hours[REGULAR] / self._problem.hours_per_person
        return tuple(map(Decision, hours[MATERIAL].tolist(), people.tolist()))
