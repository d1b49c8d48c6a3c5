"""Verifies and costs a staffing plan."""

from collections.abc import Iterator
from dataclasses import dataclass

from planning.result import Violation, message
from planning.staffing.problem import Decision, Month, Plan, Problem

# As shares of the figures compared.
NOISE, TOLERANCE = 1e-9, 1e-6


@dataclass(frozen=True)
class CheckedMonth:
    material: float
    people: float
    hired: float
    laid_off: float
    regular: float  # this and the next two are hours of labour
    overtime: float
    idle: float
    stock: float
    backlog: float
    costs: dict[str, float]


@dataclass(frozen=True)
class CheckedPlan:
    months: tuple[CheckedMonth, ...]
    violations: tuple[Violation, ...]

    @property
    def cost(self) -> float:
        return sum(sum(month.costs.values()) for month in self.months)


def check(problem: Problem, plan: Plan) -> CheckedPlan:
    months: list[CheckedMonth] = []
    violations: list[Violation] = []
    people, supplied, demanded = problem.opening_people, problem.opening_stock, 0.0
    for month, decision in zip(problem.months, plan, strict=True):
        supplied, demanded = supplied + decision.material, demanded + month.demand
        before = decision.people if people is None else people
        months.append(_checked_month(problem, decision, before, supplied, demanded))
        violations += _broken_limits(problem, month, months[-1])
        people = decision.people
    if problem.must_clear and months and (short := _above(demanded, supplied, TOLERANCE)):
        text = message("The last month ends with a backlog of %(hours)s hours.", hours=short)
        violations.append(Violation("clearing", text))
    return CheckedPlan(tuple(months), tuple(violations))


def _above(amount: float, limit: float, noise: float = NOISE) -> float:
    return amount - limit if amount - limit > noise * max(1.0, abs(amount)) else 0.0


def _checked_month(
    problem: Problem, decision: Decision, people_before: float, supplied: float, demanded: float
) -> CheckedMonth:
    regular = decision.people * problem.hours_per_person
    labour = decision.material * problem.labour_per_hour
    hired, laid_off = _above(decision.people, people_before), _above(people_before, decision.people)
    overtime = _above(labour, regular)
    stock = _above(supplied, demanded)
    backlog = _above(demanded, supplied)
    rates = problem.costs
    return CheckedMonth(
        material=decision.material,
        people=decision.people,
        hired=hired,
        laid_off=laid_off,
        regular=regular,
        overtime=overtime,
        idle=_above(regular, labour),
        stock=stock,
        backlog=backlog,
        costs={
            "wage": rates.wage * regular,
            "overtime": rates.overtime_wage * overtime,
            "holding": rates.holding * stock,
            "shortage": rates.shortage * backlog,
            "hiring": rates.hiring * hired,
            "layoff": rates.layoff * laid_off,
        },
    )


def _broken_limits(problem: Problem, month: Month, checked: CheckedMonth) -> Iterator[Violation]:
    labour = checked.material * problem.labour_per_hour
    if _is_outside(checked.people, month.most_people):
        text = "In %(month)s, the number of people is outside its limits."
        yield Violation("people", message(text, month=month.name))
    if _is_outside(labour, checked.regular + month.most_overtime):
        text = "In %(month)s, overtime is outside its limits."
        yield Violation("overtime", message(text, month=month.name))
    if _is_outside(checked.material, month.most_material):
        text = "In %(month)s, material is outside its limits."
        yield Violation("material", message(text, month=month.name))


def _is_outside(amount: float, most: float) -> bool:
    return not amount >= 0 or bool(_above(amount, most, TOLERANCE))
