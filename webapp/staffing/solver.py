"""The `staffing` planner's entry, and its report."""

from planning.limits import Watch
from planning.result import Message, Status, message
from planning.staffing import solve as staffing
from planning.staffing.check import CheckedMonth, CheckedPlan, check
from planning.staffing.problem import Problem
from webapp.plants.columns import Row
from webapp.runs.report import Report
from webapp.staffing.problem import months_of, notes_on, staffing_problem
from webapp.staffing.results import COSTS
from webapp.tables.snapshot import Snapshot


def solve(snapshot: Snapshot, watch: Watch) -> Report:
    problem = staffing_problem(snapshot)
    plan, is_proved = staffing.solve(problem, lambda: watch.expired)
    policies = {
        "plan": plan,
        "follow_demand": check(problem, staffing.following_demand(problem)),
        "level": check(problem, staffing.level_staff(problem)),
    }
    messages = notes_on(problem.costs)
    if plan.months and plan.months[-1].backlog:
        messages = [*_on_backlog(problem, round(plan.months[-1].backlog, 1)), *messages]
    return Report(
        planner="staffing",
        status=Status.OPTIMAL if is_proved else Status.FEASIBLE,
        objective=plan.cost,
        bound=plan.cost if is_proved else None,
        figures=_costs(plan),
        tables={
            "months": list(map(_month_row, months_of(snapshot), plan.months)),
            "policies": [
                {"policy": name, **_costs(checked)}
                for name, checked in policies.items()
                if not checked.violations
            ],
        },
        messages=messages,
    )


def _on_backlog(problem: Problem, hours: float) -> list[Message]:
    if short := staffing.least_backlog(problem):
        text = (
            "A backlog of %(hours)s hours is left at the end. The limits allow only %(most)s of "
            "the %(needed)s production hours that are needed, so it cannot all be made unless you "
            "raise one under Monthly demand."
        )
        values = {"hours": hours, "most": problem.needed - short, "needed": problem.needed}
        return [message(text, **values), *staffing.limits_reached(problem, short)]
    text = (
        "A backlog of %(hours)s hours is left at the end. "
        "To have it all made, plan again with “No backlog remains”."
    )
    return [message(text, hours=hours)]


def _costs(plan: CheckedPlan) -> Row:
    parts = {f"{part}_cost": sum(month.costs[part] for month in plan.months) for part in COSTS}
    return {"cost": plan.cost, **parts}


def _month_row(given: Row, month: CheckedMonth) -> Row:
    figures = {
        "demand_hours": float(given["demand_hours"]),
        "material_hours": month.material,
        "people": month.people,
        "hired": month.hired,
        "laid_off": month.laid_off,
        "regular_hours": month.regular,
        "overtime_hours": month.overtime,
        "idle_hours": month.idle,
        "stock_hours": month.stock,
        "backlog_hours": month.backlog,
        "cost": sum(month.costs.values()),
    }
    rounded = {name: round(value, 6) for name, value in figures.items()}
    return {"month": given["month"], "name": given["name"] or str(given["month"]), **rounded}
