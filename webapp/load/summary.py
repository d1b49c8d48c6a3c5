"""The load in words."""

from datetime import datetime

from django.utils.translation import gettext as _

from webapp.load import results
from webapp.plants.columns import Kind, Row
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

MOST_TOLD = 2


def summarise(report: Report, snapshot: Snapshot) -> Summary:
    formats, groups = snapshot.formats, results.weeks_by_group(report)
    if not groups:
        return Summary([_("There are no machines or work centres to load yet.")], [])
    if not report.tables["work"]:
        return Summary([_("No work is waiting. Add some under Orders.")], [])
    behind = [rows for rows in groups.values() if any(row["state"] == "behind" for row in rows)]
    sentences = [_falls_behind(rows, formats) for rows in behind[:MOST_TOLD]]
    if others := [rows[0]["machine_group"] for rows in behind[MOST_TOLD:]]:
        sentences.append(_("Also behind: %s.") % ", ".join(others))
    known = [row for rows in groups.values() for row in rows if row["load_pct"] is not None]
    if known and not behind:
        fullest = max(known, key=lambda row: row["load_pct"])
        text = _(
            "There are enough hours for all that is due. The fullest week ends on "
            "%(week)s, at %(share)s%% on %(group)s."
        )
        names = {"group": fullest["machine_group"], "share": formats.number(fullest["load_pct"], 0)}
        sentences.append(text % (names | {"week": _day(fullest, formats)}))
        if fullest["state"] == "early":
            sentences.append(_("Some of its work must be done in the weeks before."))
        if report.figures["overdue_hours"]:
            sentences.append(_("What is overdue already fits into the first week."))
    tiles = [
        Tile(column.label, formats.hours(report.figures[column.name], 0), note)
        for column, note in zip(
            results.FIGURES,
            (
                _("can be started now"),
                _("waits for its release, or for lots"),
                _("due before %s") % formats.moment(snapshot.settings["start"]),
            ),
            strict=True,
        )
    ]
    return Summary(sentences or [_("No capacity is known to hold the work against.")], tiles)


def _day(row: Row, formats: Formats) -> str:
    return formats.moment(datetime.fromisoformat(row["week_end"]), Kind.DEADLINE)


def _falls_behind(rows: list[Row], formats: Formats) -> str:
    weeks = [row for row in rows if row["spare_hours"] is not None]
    worst = min(weeks, key=lambda row: row["spare_hours"])
    last = max(place for place, row in enumerate(weeks) if row["state"] == "behind")
    names = {
        "group": worst["machine_group"],
        "hours": formats.number(-worst["spare_hours"], 0 if worst["spare_hours"] < -10 else 1),
        "worst": _day(worst, formats),
        "then": _day(weeks[min(last + 1, len(weeks) - 1)], formats),
    }
    if last + 1 == len(weeks):
        return _("Work on %(group)s is %(hours)s h behind on %(worst)s.") % names
    text = _("Work on %(group)s is %(hours)s h behind on %(worst)s, and catches up by %(then)s.")
    return text % names
