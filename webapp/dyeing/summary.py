"""A dye plan in words."""

from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.result import Status
from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def show_objective(objective: float, options: Row, formats: Formats) -> str:
    is_money = options["dye_goal"] == "lateness"
    return formats.money(objective) if is_money else formats.hours(objective)


def name_objective(options: Row) -> str:
    is_money = options["dye_goal"] == "lateness"
    return _("Cost of lateness") if is_money else _("Time to finish")


def summarise(report: Report, snapshot: Snapshot) -> Summary:
    figures, formats = report.figures, snapshot.formats
    sentences = []
    if count := figures["unplanned_lots"]:
        text = ngettext("%d lot could not be planned.", "%d lots could not be planned.", count)
        sentences.append(text % count)
    if not figures["lots"]:
        return Summary(sentences or [_("There is nothing to dye, so the machines stay idle.")], [])

    def shown(objective: float) -> str:
        return show_objective(objective, snapshot.settings, formats)

    is_lateness = snapshot.settings["dye_goal"] == "lateness"
    values = {**figures, "objective": shown(report.objective or 0)}
    values["days"] = formats.number(figures["late_days"], 1)
    if is_lateness:
        sentences.append(
            _(
                "%(late_lots)d of %(lots)d lots are late, by %(days)s days in all. "
                "That costs %(objective)s."
            )
            % values
        )
    else:
        sentences.append(_("The last lot is out after %(objective)s.") % values)
    if report.status != Status.OPTIMAL and report.bound is not None:
        bounded = _("No plan can do better than %s.") % shown(report.bound or 0)
        sentences.append(bounded if report.bound else _("A longer search may do better."))
    elif report.status == Status.OPTIMAL and report.objective:
        sentences.append(_("No plan can do better."))

    finish = formats.moment(datetime.fromisoformat(figures["finish"]))
    tiles = [Tile(_("This plan"), shown(report.objective or 0), _("until %s") % finish)]
    for rule, label in (("johnson", _("Johnson's rule")), ("due_date", _("By due time"))):
        rival = figures.get(f"{rule}_cost" if is_lateness else f"{rule}_hours")
        if rival is not None and (
            rule == "johnson" or any(r["due"] for r in report.tables["lots"])
        ):
            note = _("%s of cleaning") % formats.hours(figures[f"{rule}_cleaning_hours"])
            if is_lateness:
                note = _("%s days late in all") % formats.number(figures[f"{rule}_late_days"], 1)
            tiles.append(Tile(label, shown(rival), note))
    tiles.append(
        Tile(_("Cleaning"), formats.hours(figures["cleaning_hours"]), _("on all machines"))
    )
    if figures["fill_pct"] is not None:
        tiles.append(
            Tile(_("Vessel fill"), f"{formats.number(figures['fill_pct'], 0)}%", _("on average"))
        )
    return Summary(sentences, tiles)
