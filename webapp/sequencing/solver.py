"""The `sequence` planner's entry, and its report."""

from planning.limits import Watch
from planning.result import NoPlanError, Status, message
from planning.sequencing import solve as sequencing
from planning.sequencing.check import CheckedOrder
from planning.sequencing.problem import Job, Problem, Rule
from planning.worktime import HORIZON, HORIZON_YEARS, HOUR, NEVER, Calendar
from webapp.plants.columns import Row
from webapp.runs.gantt import pauses_of
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def solve(snapshot: Snapshot, _watch: Watch) -> Report:
    """It takes no notice of the time limit: each rule is little more than a sort."""
    timeline, rows = snapshot.timeline(), snapshot.tables["jobs"]
    calendar = timeline.calendar(None, snapshot.settings["sequence_calendar"])
    dues = [timeline.seconds(row["due"]) for row in rows]
    jobs = tuple(
        # A job that is overdue is late by the hours on the clock since it fell due.
        Job(row["code"], round(row["hours"] * HOUR), calendar.worked(due) + min(0, due))
        for row, due in zip(rows, dues, strict=True)
    )
    finish = _finish(jobs, calendar)
    problem = Problem(jobs, Rule(snapshot.settings["sequence_if_late"]))
    rule, chosen = sequencing.solve(problem)
    orders = sequencing.by_every_rule(problem)

    def timed(order: CheckedOrder) -> list[Row]:
        return [
            {
                "position": turn + 1,
                "job": jobs[place].code,
                "hours": jobs[place].work / HOUR,
                "start": timeline.text(
                    min(calendar.resume(end - jobs[place].work), calendar.finish(end))
                ),
                "end": timeline.text(calendar.finish(end)),
                "due": timeline.text(dues[place]),
                "late_hours": order.lateness[turn] / HOUR,
                "state": "late" if order.lateness[turn] else "on_time",
            }
            for turn, (place, end) in enumerate(zip(order.plan, order.ends, strict=True))
        ]

    timings = {str(name): timed(order) for name, order in orders.items()}
    is_best = sequencing.has_least_flow(problem, rule, orders)
    return Report(
        planner="sequence",
        status=Status.OPTIMAL if is_best else Status.FEASIBLE,
        objective=chosen.mean_flow / HOUR,
        bound=chosen.mean_flow / HOUR if is_best else None,
        figures={"rule": str(rule), **_measures(chosen), "finish": timeline.text(finish)},
        tables={
            "jobs": timings[rule],
            "rules": [{"rule": str(name), **_measures(order)} for name, order in orders.items()],
        },
        drawing={"timings": timings, **pauses_of([(calendar, 0)] * len(orders), finish, timeline)},
    )


def _finish(jobs: tuple[Job, ...], calendar: Calendar) -> int:
    work = sum(job.work for job in jobs)
    if calendar.finish(work) >= NEVER:
        text = (
            "The jobs take %(hours)s hours, and the work centre has only %(has)s in the next "
            "%(years)d years. Check their times, and its shifts and downtime."
        )
        has = calendar.worked(HORIZON) / HOUR
        raise NoPlanError(message(text, hours=work / HOUR, has=has, years=HORIZON_YEARS))
    return calendar.finish(work)


def _measures(order: CheckedOrder) -> Row:
    return {
        "mean_flow_hours": order.mean_flow / HOUR,
        "late_jobs": order.late_jobs,
        "worst_late_hours": order.worst_lateness / HOUR,
        "late_hours": sum(order.lateness) / HOUR,
    }
