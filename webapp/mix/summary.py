"""A mix result in words."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.result import listed
from webapp.mix.results import by_margin, markets_to_grow
from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def machines_named(row: Row) -> str:
    text = _("%(resource)s looms") if row["department"] == "looms" else _("%(resource)s machines")
    return text % row


def goal_label(snapshot: Snapshot) -> str:
    return _("Gross profit") if snapshot.settings["mix_goal"] == "gross" else _("Contribution")


def _bottlenecks(report: Report) -> list[Row]:
    rows = [row for row in report.tables["capacities"] if row["state"] == "bottleneck"]
    return sorted(rows, key=lambda row: -row["machine_worth"])


def of_plan(report: Report, snapshot: Snapshot) -> Summary:
    figures, formats = report.figures, snapshot.formats
    shown = {name: formats.money(abs(figures[name])) for name in ("revenue", "net_profit")}
    if figures["net_profit"] >= 0:
        result = _("The best mix sells %(revenue)s and leaves a net profit of %(net_profit)s.")
    else:
        result = _("The best mix sells %(revenue)s and still leaves a net loss of %(net_profit)s.")
    limit = _("More machines would earn nothing: the markets set the limit.")
    unpriced = [row["product"] for row in report.tables["products"] if row["price"] is None]
    if unpriced:
        limit = _(
            "Fabrics with no price earn nothing, so only their minimums are made: %s. "
            "Enter their prices under Products."
        ) % listed(unpriced)
    # Where two kinds run out together, neither earns alone, but more hours on both do.
    full = [
        row
        for row in report.tables["capacities"]
        if row["state"] == "full" and figures["hour_worth"]
    ]
    if bottlenecks := _bottlenecks(report) or full:
        limit = _("The bottleneck is the %s.") % _(" and the ").join(
            map(machines_named, bottlenecks)
        )
    made = sum(row["quantity"] > 0 for row in report.tables["products"])
    ideal = sum(row["ideal_quantity"] > 0 for row in report.tables["products"])
    tiles = [
        Tile(
            _("Revenue"),
            shown["revenue"],
            _("%s m of cloth") % formats.number(figures["metres"], 0),
        ),
        Tile(goal_label(snapshot), formats.money(report.objective or 0), _("before period costs")),
        Tile(_("Net profit"), formats.money(figures["net_profit"]), _fabrics(made)),
        Tile(
            _("With no market limits"), formats.money(figures["ideal_net_profit"]), _fabrics(ideal)
        ),
    ]
    return Summary([result % shown, limit], tiles)


def _fabrics(count: int) -> str:
    return ngettext("net profit from %d fabric", "net profit from %d fabrics", count) % count


def of_margins(report: Report, snapshot: Snapshot) -> Summary:
    formats = snapshot.formats
    priced = [row for row in by_margin(report) if row["margin_pct"] is not None]
    if not priced:
        return Summary([_("No fabric has a price, so there are no margins to show.")], [])
    losers = [row for row in priced if row["margin_pct"] < 0]
    text = _("Margins run from %(low)s%% (%(worst)s) to %(high)s%% (%(best)s).")
    sentences = [
        text
        % {
            "low": formats.number(priced[-1]["margin_pct"], 0),
            "worst": priced[-1]["product"],
            "high": formats.number(priced[0]["margin_pct"], 0),
            "best": priced[0]["product"],
        }
    ]
    if losers:
        text = ngettext(
            "%d fabric sells below its full cost.",
            "%d fabrics sell below their full cost.",
            len(losers),
        )
        sentences.append(text % len(losers))
    if any(row["contribution_per_m"] > 0 for row in losers):
        sentences.append(_("Full cost includes period costs, which stay if a fabric is dropped."))
    if losers and {row["department"] for row in _bottlenecks(report)} == {"looms"}:
        sentences.append(_("With the looms full, what counts is what a loom hour earns."))
    if unallocated := report.figures["unallocated_cost"]:
        text = _("%s of the period costs is in no fabric's cost, as no load carries it.")
        sentences.append(text % formats.money(unallocated))
    return Summary(sentences, [])


def of_investments(report: Report, snapshot: Snapshot) -> Summary:
    formats, figures = snapshot.formats, report.figures
    sentences = [_more_machines(row, formats) for row in _bottlenecks(report)[:2]]
    sentences = sentences or [_("No one kind of machine would earn more if you had more of it.")]
    if markets := markets_to_grow(report):
        text = _("The best market to grow is %(product)s: each metre more earns %(worth)s.")
        sentences.append(text % {**markets[0], "worth": formats.money(markets[0]["market_worth"])})
    tiles = [
        Tile(
            machines_named(row),
            formats.money(row["machine_worth"]),
            _("%s from one more") % goal_label(snapshot).lower(),
        )
        for row in report.tables["capacities"][:5]
    ]
    hours = figures["hour_worth_holds_for"] if figures["hour_worth"] else None
    note = _("for up to %s hours") % formats.number(hours, 1) if hours else ""
    tiles.append(
        Tile(_("An hour more on every machine"), formats.money(figures["hour_worth"]), note)
    )
    return Summary(sentences, tiles)


def _more_machines(row: Row, formats: Formats) -> str:
    count = row["holds_for_machines"]
    values = {"name": row["resource"], "worth": formats.money(row["machine_worth"])}
    if row["department"] == "looms":
        first = _("One more %(name)s loom earns %(worth)s in the period") % values
    else:
        first = _("One more %(name)s machine earns %(worth)s in the period") % values
    if count is None:
        return _("%s, and so does every further one.") % first
    if count < 2:
        return _("%s; further ones earn less.") % first
    return _("%(first)s; that holds for up to %(count)d.") % {"first": first, "count": count}
