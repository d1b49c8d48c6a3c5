"""From a knitting plan, and what could change it, to its report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from planning.knitting.check import CheckedPlan
from planning.knitting.problem import Problem, Step
from planning.knitting.shortfall import Lack, lacks
from planning.result import Message, Status, listed, message
from planning.worktime import HOUR
from webapp.knitting.sheets import Sheets
from webapp.plants.columns import Row
from webapp.runs.gantt import pauses_of
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

if TYPE_CHECKING:
    from planning.knitting.solve import Solution
    from planning.knitting.steps import Option
    from planning.knitting.study import Study

MOST_CHOICES = 200
SHORTEST_REAL_RUN = 60  # seconds
LACKS = {
    Lack.MACHINE: "%(product)s falls %(short)s short: no machine has a rate for it.",
    Lack.CYLINDER: "%(product)s falls %(short)s short: no cylinder is free for it (%(names)s).",
    Lack.HOURS: "%(product)s falls %(short)s short: its machines have no hours left (%(names)s).",
    Lack.BAN: "%(product)s falls %(short)s short: its cylinder is banned from %(names)s.",
    Lack.CHANGE: "%(product)s falls %(short)s short: a cylinder change would help (%(names)s).",
}


def plan_report(
    problem: Problem,
    plan: CheckedPlan,
    snapshot: Snapshot,
    notes: list[Message],
    options: Sequence["Option"] = (),
) -> Report:
    timeline = snapshot.timeline()
    sheets, shortfalls = Sheets(problem, plan, timeline), list(_shortfalls(problem, plan, options))
    machines = [sheets.machine(machine) for machine in problem.machines]
    hours = [(machine.calendar, 0) for machine in problem.machines]
    return Report(
        planner="knit",
        status=Status.INFEASIBLE if plan.shortfalls else Status.FEASIBLE,
        objective=plan.contribution,
        figures=_figures(problem, plan, machines)
        | {"start": timeline.text(0), "finish": timeline.text(sheets.end)},
        tables={
            "runs": sheets.runs(),
            "setups": sheets.setups(),
            "machines": machines,
            "styles": sheets.styles(),
            "shortfalls": [row for row, _reason in shortfalls],
            "cylinders": [sheets.cylinder(code) for code in problem.cylinders],
        },
        messages=[*(reason for _row, reason in shortfalls), *_freeing_changes(plan), *notes],
        drawing=pauses_of(hours, sheets.end, timeline) | {"in_use": sheets.cylinders_in_use()},
    )


def study_report(
    problem: Problem, study: "Study", snapshot: Snapshot, notes: list[Message]
) -> Report:
    """With what things are worth, and the changes that could be made."""
    notes, worths = [*map(_blocked, study.blocked), *notes], study.worths
    report = plan_report(problem, study.plan, snapshot, notes, study.options)
    for row in report.tables["machines"]:
        row["hour_worth"] = worths.hours[row["machine"]]
    for row in report.tables["styles"]:
        row["most_worth"] = worths.higher_most[row["product"]] or None
        row["least_worth"] = worths.lower_least[row["product"]] or None
    report.tables["changes"] = [_change(option) for option in study.options]
    report.tables["choices"] = [
        vars(choice.rate)
        | {
            "reduced_margin": choice.reduced_margin,
            "hourly_gain": choice.reduced_margin * choice.rate.per_hour,
            "needs": "needle_change" if choice.is_on_machine else "cylinder_change",
        }
        for choice in worths.choices[:MOST_CHOICES]
    ]
    return report


def knit_report(
    problem: Problem, solution: "Solution", snapshot: Snapshot, notes: list[Message]
) -> Report:
    report, plan = study_report(problem, solution.study, snapshot, notes), solution.study.plan
    for row in report.tables["cylinders"]:
        if (larger := solution.one_more.get(row["cylinder"])) is not None:
            covers = plan.score.shortfall - larger.score.shortfall
            is_better = larger.score < plan.score
            row["one_more_earns"] = larger.contribution - plan.contribution if is_better else 0.0
            row["one_more_covers"] = covers if covers > 0 else None
    figures = {
        "by_steps_contribution": solution.by_steps.contribution,
        "by_steps_shortfall": solution.by_steps.score.shortfall,
        "least_shortfall": solution.least_shortfall,
    }
    return replace(
        report, status=solution.status, bound=solution.bound, figures=report.figures | figures
    )


def _figures(problem: Problem, plan: CheckedPlan, machines: list[Row]) -> Row:
    available = sum(machine.seconds for machine in problem.machines) / HOUR
    return {
        "contribution": plan.contribution,
        "margin": plan.margin,
        "setup_cost": plan.setup_cost,
        "cylinder_changes": sum(setup.changes_cylinder for setup in plan.setups),
        "needle_changes": sum(not setup.is_under_way for setup in plan.setups),
        "machine_use_pct": 100 * sum(row["knitting_hours"] for row in machines) / (available or 1),
        "idle_hours": sum(row["idle_hours"] for row in machines),
        "short_styles": len(plan.shortfalls),
        "shortfall": plan.score.shortfall,
    }


def _shortfalls(
    problem: Problem, plan: CheckedPlan, options: Sequence["Option"]
) -> Iterator[tuple[Row, Message]]:
    for product, (lack, names) in lacks(problem, plan).items():
        helping = [o.change for o in options if o.value > 0 and o.covers.get(product, 0) > 0]
        if helping:
            lack, names = Lack.CHANGE, [f"{cylinder} → {machine}" for machine, cylinder in helping]
        short, named = plan.shortfalls[product], listed(names)
        row = {
            "product": product,
            "least": plan.made[product] + short,
            "quantity": plan.made[product],
            "short": short,
            "lacks": str(lack),
            "names": named,
        }
        yield (
            row,
            message(LACKS[lack], product=product, short=round(short, 1) or short, names=named),
        )


def _change(option: "Option") -> Row:
    giving = option.step[0] if len(option.step) > 1 else None
    covered = sum(option.covers.values())
    return {
        "machine": option.change.machine,
        "cylinder": option.change.cylinder,
        "styles": ", ".join(option.styles),
        "covers": covered if abs(covered) > 1e-3 else None,
        "covered_styles": ", ".join(code for code, amount in option.covers.items() if amount > 0),
        "earns": option.earns,
        "giver": giving and giving.machine,
        "giver_takes": giving and giving.cylinder,
    }


def _blocked(step: Step) -> Message:
    text = (
        "The accepted change of %(machine)s to %(cylinder)s is left out: it is mounted already, "
        "or lacks a free cylinder, a rate or the hours."
    )
    return message(text, machine=step[-1].machine, cylinder=step[-1].cylinder)


def _freeing_changes(plan: CheckedPlan) -> Iterator[Message]:
    text = (
        "%(machine)s knits next to nothing on %(cylinder)s. "
        "That change only frees its last cylinder for another machine, or was accepted by hand."
    )
    seconds: Counter[tuple[str, str]] = Counter()
    for run in plan.runs:
        seconds[run.machine, run.cylinder] += run.end - run.start
    for setup in plan.setups:
        run = setup.run
        if setup.changes_cylinder and seconds[run.machine, run.cylinder] < SHORTEST_REAL_RUN:
            yield message(text, machine=run.machine, cylinder=run.cylinder)
