"""The three rules' orders as one Gantt chart."""

from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from webapp.plants.columns import Kind
from webapp.runs.gantt import BarKind, Gantt
from webapp.runs.report import Report
from webapp.sequencing.results import RULES
from webapp.tables.snapshot import Snapshot


def gantt(report: Report, snapshot: Snapshot) -> dict[str, Any]:
    formats = snapshot.formats
    chart = Gantt({BarKind.WORK: _("A colour for each job"), BarKind.LATE_WORK: _("Late job")})
    names = {rule: "✓ " * (rule == report.figures["rule"]) + str(RULES[rule]) for rule in RULES}
    chart.add_rows([(name, "") for name in names.values()], report.drawing)
    for job in report.tables["jobs"]:
        due = formats.moment(datetime.fromisoformat(job["due"]), Kind.DEADLINE)
        chart.add_subject(job["job"], job["job"], [_("Due %s") % due])
    for rule, name in names.items():
        for job in report.drawing["timings"][rule]:
            kind, line = BarKind.WORK, _("On time")
            if late := job["late_hours"]:
                kind, line = BarKind.LATE_WORK, _("%s h late") % formats.number(round(late, 2))
            chart.add_bar(name, job["job"], kind, (job["start"], job["end"]), line)
    return chart.data()
