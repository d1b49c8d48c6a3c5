"""What a simulation shows, in words."""

from statistics import mean

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.simulation.problem import DAYS_A_MONTH, HOURS_A_DAY
from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report
from webapp.simulation import results
from webapp.tables.snapshot import Snapshot


def _hours(hours: float, formats: Formats) -> str:
    return formats.quantity(hours, "h", 0 if hours >= 10 else 1)


def _share(share_pct: float, formats: Formats) -> str:
    """Only all of them reads 100."""
    return f"{formats.number(share_pct if share_pct == 100 else min(share_pct, 99), 0)}%"


def show_objective(objective: float, _options: Row, formats: Formats) -> str:
    return _hours(objective, formats)


def month_of(day: int) -> int:
    return (day - 1) // DAYS_A_MONTH + 1


def of_year(report: Report, snapshot: Snapshot) -> Summary:
    figures, formats, decisions = report.figures, snapshot.formats, report.tables["decisions"]
    names = {
        "peak": _hours(figures["peak_backlog"], formats),
        "day": figures["peak_day"],
        "month": month_of(figures["peak_day"]),
    }
    text = _("The backlog peaks at %(peak)s of work on day %(day)d, in month %(month)d.")
    sentences = [text % names, _settling(report, formats)]
    if all(_hours(row["backlog"], formats) == names["peak"] for row in report.tables["days"]):
        sentences[0] = _("The backlog stays at %(peak)s of work all year.") % names
    if starved := figures["starved_hours"]:
        days = formats.number(round(starved / HOURS_A_DAY, 1))
        sentences.append(_("Lack of material holds work back for %s working days.") % days)
    people = [formats.number(row["people"], 0) for row in (decisions[0], decisions[-1])]
    lead = figures["mean_lead_days"]
    tiles = [
        Tile(results.PEAK.label, str(names["peak"]), _("on day %d") % figures["peak_day"]),
        Tile(
            _("Orders on time"),
            _share(figures["on_time_pct"], formats),
            _("%(late)s of %(all)s late")
            % {
                "late": formats.number(figures["late_orders"]),
                "all": formats.number(figures["orders"]),
            },
        ),
        Tile(results.LEAD.label, _("%s days") % formats.number(lead, 1) if lead else "–"),
        Tile(results.RUSH.label, formats.number(figures["rush_orders"])),
        Tile(_("People"), " → ".join(people), _("start → end")),
    ]
    return Summary(sentences, tiles)


def _settling(report: Report, formats: Formats) -> str:
    figures = report.figures
    if not figures["high_days"]:
        return _("The plant is steady: the backlog is never above twice its usual size.")
    if figures["settles_on"]:
        return (
            _("It settles: from day %(settles_on)d it stays under twice its usual size.") % figures
        )
    closing = _hours(figures["closing_backlog"], formats)
    if figures["closing_backlog"] <= report.drawing["high"][-1]:
        return _("It is back at %s by the end, too late to tell whether it has settled.") % closing
    if figures["closing_backlog"] > report.tables["days"][-1 - DAYS_A_MONTH]["backlog"]:
        return _("It does not settle: the year ends at %s, and rising.") % closing
    return _("It does not settle: the year ends at %s, over twice its usual size.") % closing


def of_months(report: Report, snapshot: Snapshot) -> Summary:
    worst = max(results.months(report), key=lambda row: row["arrived"] - row["finished"])
    if worst["arrived"] <= 1.001 * worst["finished"]:
        return Summary([_("Every month finishes as much work as comes in.")], [])
    text = _("The plant falls furthest short in month %(month)d: %(in)s come in, %(out)s go out.")
    hours = {"in": worst["arrived"], "out": worst["finished"]}
    names = {name: _hours(amount, snapshot.formats) for name, amount in hours.items()}
    return Summary([text % {**names, "month": worst["month"]}], [])


def of_days(report: Report, _snapshot: Snapshot) -> Summary:
    worst = max(report.tables["days"], key=lambda row: row["rush_orders"])
    if not worst["rush_orders"]:
        return Summary([_("No order ever becomes a rush.")], [])
    text = _("Day %(day)d brings the most new rush orders: %(rush_orders)d.")
    return Summary([text % worst], [])


def of_feedback(report: Report, snapshot: Snapshot) -> Summary:
    formats, years = snapshot.formats, report.tables["years"]
    if not years:
        return Summary([_("There was no time to play the year without feedback.")], [])
    sides = [[row for row in years if row["feedback"] == side] for side in ("on", "off")]

    def means(name: str) -> list[float]:
        return [mean(row[name] for row in rows) for rows in sides]

    peaks = [_hours(peak, formats) for peak in means("peak_backlog")]
    shares = [_share(share, formats) for share in means("on_time_pct")]
    settled = [sum(row["settles_on"] is not None for row in rows) for rows in sides]
    count = len(sides[0])
    names = {"on": shares[0], "off": shares[1], "count": count}
    text = ngettext(
        "With feedback, %(on)s of orders are on time. With people and material left as they "
        "began, %(off)s are.",
        "Over %(count)d years, %(on)s of orders are on time with feedback. With people and "
        "material left as they began, %(off)s are.",
        count,
    )
    sentences = [text % names]
    if count > 1:
        text = _("The backlog settles in %(on)d of those years with feedback, in %(off)d without.")
        sentences.append(text % {"on": settled[0], "off": settled[1]})

    def tile(label: str, both: list[str]) -> Tile:
        return Tile(label, both[0], _("%s without feedback") % both[1])

    tiles = [tile(_("Orders on time"), shares), tile(_("Highest backlog"), peaks)]
    tiles.append(tile(_("Rush orders"), [formats.number(n, 0) for n in means("rush_orders")]))
    if any(costs := means("labour_cost")):
        tiles.append(tile(_("Labour cost"), list(map(formats.money, costs))))
    return Summary(sentences, tiles)
