"""A job order in words."""

from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary
from webapp.runs.report import Report
from webapp.sequencing.results import RULES
from webapp.tables.snapshot import Snapshot

MOST_NAMED = 8


def show_objective(objective: float, _options: Row, formats: Formats) -> str:
    return formats.hours(objective)


def summarise(report: Report, snapshot: Snapshot) -> Summary:
    jobs, figures, formats = report.tables["jobs"], report.figures, snapshot.formats
    if not jobs:
        return Summary([_("There is nothing to put in order. Add rows under Jobs.")], [])
    text = _("Work the jobs in this order: %s.")
    if len(jobs) > MOST_NAMED:
        text = _("Begin with these jobs: %s.")
    sentences = [text % ", ".join(row["job"] for row in jobs[:MOST_NAMED])]
    late = figures["late_jobs"]
    if not late:
        text = _(
            "None is late. A job is done after %s on average, and no on-time order is quicker."
        )
        return Summary([*sentences, text % formats.hours(figures["mean_flow_hours"])], [])

    text = ngettext(
        "%(late)d job is late, by %(worst)s.", "%(late)d jobs are late, by up to %(worst)s.", late
    )
    sentences.append(text % {"late": late, "worst": formats.hours(figures["worst_late_hours"])})
    fewest = next(row for row in report.tables["rules"] if row["rule"] == "fewest_late")
    if figures["rule"] == "fewest_late":
        sentences.append(_("No order has fewer late jobs."))
    else:
        sentences.append(_("No order makes the longest delay shorter."))
    if fewest["late_jobs"] < late:
        text = _("With “%(rule)s” it would be %(late)d, by up to %(worst)s.")
        worst = formats.hours(fewest["worst_late_hours"])
        names = {"rule": RULES["fewest_late"], "late": fewest["late_jobs"], "worst": worst}
        sentences.append(text % names)
    return Summary(sentences, [])


def side_by_side(report: Report, snapshot: Snapshot, _query: QueryDict) -> dict[str, Any]:
    rows, formats = report.tables["rules"], snapshot.formats
    aims = {
        "due_date": _("Keeps the longest delay as short as it can be."),
        "least_flow": _("Smith's rule: gets jobs out soonest, and makes that delay no longer."),
        "fewest_late": _("Moore and Hodgson's rule: puts off a few long jobs to save the rest."),
    }

    def measures(row: Row) -> list[tuple[str, str]]:
        return [
            (_("Late jobs"), formats.number(row["late_jobs"])),
            (_("Longest delay"), formats.hours(row["worst_late_hours"])),
            (_("Mean time until done"), formats.hours(row["mean_flow_hours"])),
        ]

    rules = [
        {
            "label": RULES[row["rule"]],
            "aim": aims[row["rule"]],
            "is_chosen": row["rule"] == report.figures["rule"],
            "measures": measures(row),
        }
        for row in rows
    ]
    return {"rules": rules}
