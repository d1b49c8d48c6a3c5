"""A staffing plan in words."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def summarise(report: Report, snapshot: Snapshot) -> Summary:
    months, formats, cost = report.tables["months"], snapshot.formats, report.figures["cost"]
    if not months:
        return Summary([_("There is nothing to plan yet. Add rows under Monthly demand.")], [])

    def people(name: str) -> str:
        return formats.number(sum(row[name] for row in months), 1)

    def hours(name: str) -> str:
        return formats.hours(sum(row[name] for row in months), 0)

    sentences = [
        _people(months, formats),
        *_hidden_changes(months, snapshot),
        _("The plan costs %s.") % formats.money(cost),
    ]
    # Against a plan that leaves work undone, a saving would be no saving.
    if not months[-1]["backlog_hours"]:
        texts = {
            "follow_demand": _("Hiring and laying off with demand would cost %s more."),
            "level": _("The same people every month would cost %s more."),
        }
        sentences += [
            texts[row["policy"]] % formats.money(round(row["cost"] - cost))
            for row in report.tables["policies"][1:]
            if row["cost"] >= cost + 1
        ]
    tiles = [
        Tile(_("Cost"), formats.money(cost), _("%s of it wages") % _money(report, "wage", formats)),
        Tile(_("Hired"), people("hired"), _money(report, "hiring", formats)),
        Tile(_("Laid off"), people("laid_off"), _money(report, "layoff", formats)),
        Tile(_("Overtime"), hours("overtime_hours"), _money(report, "overtime", formats)),
        Tile(_("Material"), hours("material_hours"), _("of production")),
    ]
    return Summary(sentences, tiles)


def _money(report: Report, part: str, formats: Formats) -> str:
    return formats.money(report.figures[f"{part}_cost"])


def _count(people: float, formats: Formats) -> str:
    return formats.number(round(people, 1))


def _name(month: Row) -> str:
    name: str = month["name"]
    return _("month %s") % name if name == str(month["month"]) else name


def _hidden_changes(months: list[Row], snapshot: Snapshot) -> Iterator[str]:
    """Those that the first, highest and last numbers of people do not show."""
    formats, first, last = snapshot.formats, months[0], months[-1]
    fewest = min(months, key=lambda row: row["people"])
    if round(fewest["people"], 1) < round(min(first["people"], last["people"]), 1):
        names = {"people": _count(fewest["people"], formats), "month": _name(fewest)}
        yield _("The fewest are %(people)s, in %(month)s.") % names
    if round(first["hired"] + first["laid_off"], 1):
        yield _("The plant has %s now.") % _count(snapshot.settings["staffing_people"], formats)


def _people(months: list[Row], formats: Formats) -> str:
    shown = [_count(row["people"], formats) for row in months]
    if len(set(shown)) == 1:
        return _("Keep %s people in every month.") % shown[0]
    peak = max(range(len(months)), key=lambda place: months[place]["people"])
    names = {"first": shown[0], "most": shown[peak], "last": shown[-1]}
    names["month"] = _name(months[peak])
    if shown[peak] == shown[0]:
        return _("Start with %(first)s people, and end with %(last)s.") % names
    if shown[peak] == shown[-1]:
        return _("Start with %(first)s people, and rise to %(most)s by %(month)s.") % names
    text = _("Start with %(first)s people, rise to %(most)s by %(month)s, and end with %(last)s.")
    return text % names
