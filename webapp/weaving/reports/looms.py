"""The report of a loom-by-loom plan."""

from collections import Counter, defaultdict
from dataclasses import replace
from typing import TYPE_CHECKING

from planning.result import Status
from planning.weaving.check import CheckedPlan
from planning.weaving.demand import Demand
from planning.weaving.problem import Problem
from planning.weaving.setups import Task, Work, setup_plan
from planning.worktime import HOUR
from webapp.plants.columns import Row
from webapp.plants.timeline import Timeline
from webapp.runs.gantt import pauses_of
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot
from webapp.weaving.progress import woven_metres
from webapp.weaving.reports import orders

if TYPE_CHECKING:
    from planning.weaving.solve import Solution


def loom_report(problem: Problem, solution: "Solution", snapshot: Snapshot) -> Report:
    """The solver's plan, beside the due-date plan and the bound."""
    report = plan_report(problem, solution.plan, solution.demand, snapshot)
    by_due_date = solution.due_date_plan
    figures = {
        "due_date_cost": by_due_date.score.cost,
        "due_date_run_hours": solution.due_date_run_hours,
        "saving": round(by_due_date.score.cost - solution.plan.score.cost, 6),
        "bound": solution.bound,
        "due_date_late_orders": orders.count_late(by_due_date.deliveries),
        "due_date_style_changes": by_due_date.score.style_changes,
    }
    return replace(
        report, status=solution.status, bound=solution.bound, figures=report.figures | figures
    )


def plan_report(problem: Problem, plan: CheckedPlan, demand: Demand, snapshot: Snapshot) -> Report:
    score, tasks, timeline = plan.score, setup_plan(problem, plan), snapshot.timeline()
    setups = [task for task in tasks if task.work != Work.NONE]
    looms = _loom_rows(problem, tasks, score.finish, timeline)
    hours = {
        part: sum(row[f"{part}_hours"] for row in looms) for part in ("weaving", "setup", "idle")
    }
    change_cost = score.style_changes * problem.rules.style_change_cost
    figures = {
        "cost": score.cost,
        "lateness_cost": round(score.cost - change_cost, 6),
        "style_change_cost": change_cost,
        **orders.order_figures(plan.deliveries, demand),
        "style_changes": score.style_changes,
        "tie_ins": len(setups) - score.style_changes,
        "loom_use_pct": round(100 * hours["weaving"] / (sum(hours.values()) or 1), 2),
        "start": timeline.text(0),
        "finish": timeline.text(score.finish),
    }
    run_counts = Counter(run.order for run in plan.runs)
    return Report(
        planner="weave",
        status=Status.FEASIBLE,
        objective=score.cost,
        figures=figures,
        tables={
            "runs": _run_rows(problem, plan, timeline),
            "orders": orders.order_rows(plan.deliveries, run_counts, timeline),
            "setups": [_setup_row(task, timeline) for task in setups],
            "looms": looms,
            "unplanned": orders.unplanned_rows(problem, demand),
            "woven": [{"order": code, "metres": m} for code, m in woven_metres(snapshot).items()],
        },
        messages=[*orders.order_messages(problem, demand), *orders.dyeing_note(snapshot)],
        drawing=pauses_of(
            [(m.calendar, m.free_from) for m in problem.looms], score.finish, timeline
        ),
    )


def _run_rows(problem: Problem, plan: CheckedPlan, timeline: Timeline) -> list[Row]:
    places = {loom.code: place for place, loom in enumerate(problem.looms)}
    return [
        {
            "order": setup.run.order,
            "loom": setup.run.loom,
            "product": setup.product,
            "metres": setup.run.metres,
            "setup_start": timeline.text(setup.run.setup_start),
            "start": timeline.text(setup.run.start),
            "end": timeline.text(setup.run.end),
        }
        for setup in sorted(plan.setups, key=lambda s: (places[s.run.loom], s.run.start))
    ]


def _setup_row(task: Task, timeline: Timeline) -> Row:
    return {
        "start": timeline.text(task.start),
        "end": timeline.text(task.end),
        "loom": task.run.loom,
        "kind": task.work.value,
        "from_product": task.held,
        "to_product": task.product,
        "hours": round(task.duration / HOUR, 6),
        "crew": task.crew,
        "order": task.run.order,
    }


def _loom_rows(problem: Problem, tasks: list[Task], finish: int, timeline: Timeline) -> list[Row]:
    on_loom: dict[str, list[Task]] = defaultdict(list)
    for task in tasks:
        on_loom[task.run.loom].append(task)
    rows = []
    for loom in problem.looms:
        own, worked = on_loom[loom.code], loom.calendar.worked
        runs = [task.run for task in own if task.work != Work.BEAM_CHANGE]
        available = max(0, worked(finish) - worked(loom.free_from))
        busy = sum(worked(run.end) - worked(run.setup_start) for run in runs)
        setups = sum(task.duration for task in own)
        rows.append(
            {
                "loom": loom.code,
                "group": loom.group,
                "runs": len(runs),
                "metres": round(sum(run.metres for run in runs), 3),
                "weaving_hours": round((busy - setups) / HOUR, 3),
                "setup_hours": round(setups / HOUR, 3),
                "idle_hours": round((available - busy) / HOUR, 3),
                "use_pct": round(100 * (busy - setups) / (available or 1), 2),
                "free": timeline.text(max([loom.free_from, *(run.end for run in runs)])),
            }
        )
    return rows
