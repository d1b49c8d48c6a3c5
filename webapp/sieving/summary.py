"""A sieve plan in words."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.result import Status
from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report
from webapp.sieving.horizon import day_name
from webapp.sieving.results import keeps_back, late_orders, places_of, shortage_unit, weights_matter
from webapp.tables.snapshot import Snapshot


def day_count(count: float) -> str:
    return ngettext("%d day", "%d days", int(count)) % count


def rounded(value: float, formats: Formats) -> str:
    return formats.number(round(value, 0 if value >= 100 else 2))


def show_objective(objective: float, options: Row, formats: Formats) -> str:
    if options["sieve_goal"] == "cost":
        return formats.money(objective)
    if options["sieve_goal"] == "days":
        return day_count(objective)
    return _("%s short") % rounded(objective, formats)


def quantity(value: float, report: Report, formats: Formats) -> str:
    return formats.quantity(round(value, places_of(report)), report.drawing["unit"])


def shortage(value: float, report: Report, formats: Formats, is_weighted: bool = False) -> str:
    return f"{rounded(value, formats)}\N{NO-BREAK SPACE}{shortage_unit(report, is_weighted)}"


def of_plan(report: Report, snapshot: Snapshot) -> Summary:
    figures, formats, goal = report.figures, snapshot.formats, snapshot.settings["sieve_goal"]
    if not figures["orders"] and not figures["days_used"]:
        return Summary([_("No order is due in these days, so the mill stays idle.")], [])
    sentences = [_lateness(report, snapshot)]
    if goal == "cost":
        sentences.insert(0, _("This plan costs %s.") % formats.money(figures["cost"]))
    elif goal == "days" and figures["finish"]:
        values = {"days": day_count(figures["last_day"]), "finish": day_name(figures["finish"])}
        sentences.append(_("The mill is done after %(days)s, on %(finish)s.") % values)
    if report.status != Status.OPTIMAL:
        sentences.append(_bound(report, snapshot))
    elif report.objective:
        sentences.append(_("No plan can do better."))

    tiles = [
        Tile(_("Shortage"), rounded(figures["shortage"], formats), shortage_unit(report)),
        Tile(
            _("Late orders"), formats.number(figures["late_orders"]), _("of %(orders)d") % figures
        ),
        Tile(_("Days used"), str(figures["days_used"]), _("of %(days)d working days") % figures),
        Tile(_("Setups"), formats.number(figures["setups"])),
        Tile(
            _("Unwanted stock"),
            quantity(figures["unwanted_stock"], report, formats),
            _("left with no order"),
        ),
    ]
    if figures["cost"] is not None:
        if keeps_back(report):
            sentences.append(_("The cost counts stock that is kept back as delivered."))
        note = _("%s of it for shortage") % formats.money(figures["backlog_cost"])
        tiles.insert(
            0 if goal == "cost" else 5, Tile(_("Cost"), formats.money(figures["cost"]), note)
        )
    return Summary(sentences, tiles)


def _lateness(report: Report, snapshot: Snapshot) -> str:
    figures, formats = report.figures, snapshot.formats
    if not figures["late_orders"]:
        if late_orders(report):
            return _("Every order is on time or, if overdue already, complete on the first day.")
        return _("Every order is on time.")
    text = ngettext(
        "%(late_orders)d of %(orders)d orders is late, a shortage of %(short)s.",
        "%(late_orders)d of %(orders)d orders are late, a shortage of %(short)s.",
        figures["late_orders"],
    ) % {**figures, "short": shortage(figures["shortage"], report, formats)}
    if weights_matter(report) and snapshot.settings["sieve_goal"] == "shortage":
        weighted = rounded(figures["weighted_shortage"], formats)
        text += " " + _("Weighted by customer, that is %s.") % weighted
    return text


def _bound(report: Report, snapshot: Snapshot) -> str:
    if not report.bound:
        return _("A longer search may do better.")
    shown = show_objective(report.bound, snapshot.settings, snapshot.formats)
    if snapshot.settings["sieve_goal"] == "shortage":
        shown = shortage(report.bound, report, snapshot.formats, weights_matter(report))
    return _("A longer search may do better, but no plan can go below %s.") % shown


def of_orders(report: Report, snapshot: Snapshot) -> Summary:
    if not (late := late_orders(report)):
        return Summary([_("Sales has no delay to report.")], [])
    sentences = []
    if dated := [row for row in late if row["complete_on"]]:
        worst = max(dated, key=lambda row: row["late_days"])
        values = {
            **worst,
            "days": day_count(worst["late_days"]),
            "on": day_name(worst["complete_on"]),
        }
        sentences.append(
            _("The longest delay is %(days)s: %(order)s, complete on %(on)s.") % values
        )
    if count := len(late) - len(dated):
        text = ngettext(
            "%(count)d order still lacks %(missing)s when the plan ends, and has no date yet.",
            "%(count)d orders still lack %(missing)s when the plan ends, and have no date yet.",
            count,
        )
        missing = quantity(sum(row["missing"] for row in late), report, snapshot.formats)
        sentences.append(text % {"count": count, "missing": missing})
        yielded = {row["product"] for row in snapshot.tables["sieve_yields"] if row["per_day"]}
        if any(row["product"] in yielded for row in late if not row["complete_on"]):
            sentences.append(_("More working days, under Settings, may give one."))
    return Summary(sentences, [])


def of_stock(report: Report, snapshot: Snapshot) -> Summary:
    sentences = [_unwanted(report, snapshot)]
    if keeps_back(report):
        text = _(
            "On some days an order is short while stock is kept back for a customer of greater "
            "weight. Those days show the shortage; the table Kept back has the stock."
        )
        sentences.append(text)
    return Summary(sentences, [])


def _unwanted(report: Report, snapshot: Snapshot) -> str:
    if not report.figures["unwanted_stock"]:
        return _("The plan leaves no unwanted stock.")
    most = max(report.tables["products"], key=lambda row: row["unwanted"])
    values = {
        "all": quantity(report.figures["unwanted_stock"], report, snapshot.formats),
        "most": quantity(most["unwanted"], report, snapshot.formats),
        "product": most["product"],
    }
    text = _("The plan leaves %(all)s that nobody has ordered, led by %(product)s with %(most)s.")
    return text % values


def of_suggestions(report: Report, snapshot: Snapshot) -> Summary:
    figures, count = report.figures, len(report.tables["suggestions"])
    if not figures["shortage_without_suggestions"]:
        return Summary([_("Your processes can meet every order, so no new one is suggested.")], [])
    if not count:
        return Summary([_("No blend of your processes was found that removes shortage.")], [])
    text = ngettext(
        "%(count)d new process would cut the shortage from %(before)s to %(after)s.",
        "%(count)d new processes together would cut the shortage from %(before)s to %(after)s.",
        count,
    )
    before, after = figures["shortage_without_suggestions"], figures["shortage_with_suggestions"]
    values = {
        "count": count,
        "before": rounded(before, snapshot.formats),
        "after": shortage(after, report, snapshot.formats, weights_matter(report)),
    }
    sentences = [text % values]
    if snapshot.settings["sieve_goal"] == "cost" and before != figures["weighted_shortage"]:
        sentences.append(_("That starts from the plan with the least shortage, not the cheapest."))
    return Summary(sentences, [])
