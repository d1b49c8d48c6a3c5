"""A plan's own chart, with a strip for each report and each stop that it did not foresee."""

from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from webapp.board.reporting import Floor
from webapp.board.reports import Reported
from webapp.runs.gantt import BarKind, on_the_wall


def planned_against_actual(floor: Floor) -> dict[str, Any]:
    plan = floor.plan
    chart, opens = plan.adapter.gantt(plan.report, plan.snapshot), plan.timeline.moment(0)
    rows = {row["name"]: row for row in chart["rows"]}
    subjects = {subject["name"]: subject for subject in chart["subjects"]}
    # A new family would shift the colours.
    family = min((subject["family"] for subject in subjects.values()), default="")

    def clock(moment: datetime) -> str:
        return on_the_wall(moment.astimezone(plan.formats.zone).isoformat())

    def add(machine: str, name: str, kind: BarKind, span: list[datetime], line: str) -> None:
        if machine in rows and span[1] >= opens:
            rows[machine]["bars"].append([*map(clock, span), kind, name, line])
            subjects.setdefault(name, {"name": name, "family": family, "lines": [], "colour": None})

    for report in floor.reports:
        end = report.row["finished"] or floor.now
        start = max(opens, min(report.row["started"] or opens, end))
        add(report.machine, report.work, BarKind.ACTUAL, [start, end], _caption(report, floor))
    for stop in floor.today.tables["downtime"]:
        if stop not in plan.snapshot.tables["downtime"]:
            name = stop["reason"] or _("Down")
            add(stop["machine"], name, BarKind.DOWN, [stop["start"], stop["end"]], _("Down"))
    chart["legend"] |= {BarKind.ACTUAL: _("Actual, as reported"), BarKind.DOWN: _("Down")}
    return chart | {"subjects": list(subjects.values()), "now": clock(floor.now)}


def _caption(report: Reported, floor: Floor) -> str:
    state = _("Finished") if report.row["finished"] else _("Under way")
    if not report.made or floor.plan.shop.is_batch:
        return state
    return state + _(", %s made") % floor.plan.formats.number(round(report.made, 1))
