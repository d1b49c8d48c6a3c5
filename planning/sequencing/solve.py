"""Chooses the rule for a set of jobs, and orders them by it."""

from itertools import accumulate

from planning.result import unbroken
from planning.sequencing import rules
from planning.sequencing.check import CheckedOrder, check
from planning.sequencing.problem import Plan, Problem, Rule


def solve(problem: Problem) -> tuple[Rule, CheckedOrder]:
    due_dates = _checked(problem, rules.by_due_date(problem.jobs))
    rule = problem.if_late if due_dates.late_jobs else Rule.LEAST_FLOW
    return rule, _by_rule(problem, rule, due_dates)


def by_every_rule(problem: Problem) -> dict[Rule, CheckedOrder]:
    due_dates = _checked(problem, rules.by_due_date(problem.jobs))
    return {rule: _by_rule(problem, rule, due_dates) for rule in Rule}


def has_least_flow(problem: Problem, rule: Rule, orders: dict[Rule, CheckedOrder]) -> bool:
    """Whether it is proved that no order that meets the rule's aim flows faster than its own."""
    if rule == Rule.FEWEST_LATE:
        least = sum(accumulate(sorted(job.work for job in problem.jobs)))
    else:
        least = sum(orders[Rule.LEAST_FLOW].ends)
    return sum(orders[rule].ends) == least


def _by_rule(problem: Problem, rule: Rule, due_dates: CheckedOrder) -> CheckedOrder:
    if rule == Rule.LEAST_FLOW:
        return _checked(
            problem, rules.smith(problem.jobs, due_dates.plan, due_dates.worst_lateness)
        )
    if rule == Rule.FEWEST_LATE:
        return _checked(problem, rules.moore_hodgson(problem.jobs, due_dates.plan))
    return due_dates


def _checked(problem: Problem, plan: Plan) -> CheckedOrder:
    return unbroken(check(problem, plan))
