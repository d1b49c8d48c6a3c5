"""A weaving result in words."""

from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.result import Status
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot
from webapp.weaving.results import is_rough_cut


def summarise(report: Report, snapshot: Snapshot) -> Summary:
    formats = snapshot.formats
    if not report.figures["orders"]:
        idle = _unplanned(report) or _("There is nothing to weave, so the looms stay idle.")
        return Summary([idle], [])
    if "due_date_cost" not in report.figures:
        return _summarise_amended(report, formats)
    last = _split(report) if is_rough_cut(report) else _distance_from_best(report, formats)
    sentences = [_unplanned(report), _cost(report, formats), _lateness(report), last]
    return Summary([sentence for sentence in sentences if sentence], _tiles(report, formats))


def _summarise_amended(report: Report, formats: Formats) -> Summary:
    """A plan that was edited, or goes on from another, has no rivals and no bound."""
    figures = report.figures
    cost = _("This plan costs %s.") % formats.money(figures["cost"]) if figures["cost"] else ""
    tiles = [
        Tile(_("Cost"), formats.money(figures["cost"])),
        Tile(
            _("Late orders"), formats.number(figures["late_orders"]), _("of %d") % figures["orders"]
        ),
        Tile(_("Style changes"), formats.number(figures["style_changes"])),
        _use_tile(report, formats),
    ]
    return Summary(list(filter(None, [_unplanned(report), cost, _lateness(report)])), tiles)


def _use_tile(report: Report, formats: Formats) -> Tile:
    finish = formats.moment(datetime.fromisoformat(report.figures["finish"]))
    use = formats.number(report.figures["loom_use_pct"], 0)
    return Tile(_("Loom use"), f"{use}%", _("until %s") % finish)


def _unplanned(report: Report) -> str:
    count = report.figures["unplanned_orders"]
    text = ngettext(
        "%d order could not be planned, and is in no figure here.",
        "%d orders could not be planned, and are in no figure here.",
        count,
    )
    return text % count if count else ""


def _cost(report: Report, formats: Formats) -> str:
    figures = report.figures
    values = {"cost": formats.money(figures["cost"]), "saving": formats.money(figures["saving"])}
    if figures["saving"] >= 0.005:
        return (
            _("This plan costs %(cost)s, which is %(saving)s less than planning by due date.")
            % values
        )
    if figures["cost"] > 0:
        return _("This plan costs %(cost)s, the same as planning by due date.") % values
    return ""


def _lateness(report: Report) -> str:
    late, orders = report.figures["late_orders"], report.figures["orders"]
    if not late:
        return _("Every planned order arrives on time.")
    text = ngettext(
        "%(late)d of %(orders)d orders arrives late.",
        "%(late)d of %(orders)d orders arrive late.",
        late,
    )
    return text % {"late": late, "orders": orders}


def _distance_from_best(report: Report, formats: Formats) -> str:
    cost, bound = report.figures["cost"], report.bound or 0
    if report.status == Status.OPTIMAL:
        return _("No cheaper plan exists.") if cost else ""
    text = _(
        "No plan can cost less than %(bound)s, so a perfect one would save %(gap)s more at most."
    )
    return text % {"bound": formats.money(bound), "gap": formats.money(cost - bound)}


def _split(report: Report) -> str:
    pools = [
        _("%(looms)s on %(fabrics)s") % {"looms": row["looms"], "fabrics": row["fabric_group"]}
        for row in report.tables["pools"]
    ]
    return _("It is a rough cut without setups, with %s.") % "; ".join(pools) if pools else ""


def _tiles(report: Report, formats: Formats) -> list[Tile]:
    figures = report.figures
    saved = round(100 * figures["saving"] / (figures["due_date_cost"] or 1))
    beside = _("%s by due date")
    late_note = beside % formats.number(figures["due_date_late_orders"])
    tiles = [
        Tile(_("Cost"), formats.money(figures["cost"]), _("%d%% saved") % saved if saved else ""),
        Tile(
            _("Due-date plan"),
            formats.money(figures["due_date_cost"]),
            _("most urgent order first"),
        ),
        Tile(_("Late orders"), formats.number(figures["late_orders"]), late_note),
    ]
    if is_rough_cut(report):
        hodgson = formats.money(figures["hodgson_cost"])
        tiles.insert(2, Tile(_("Hodgson's rule"), hodgson, _("slow, cheap orders set aside")))
        return tiles
    changes_note = beside % formats.number(figures["due_date_style_changes"])
    return [
        *tiles,
        Tile(_("Style changes"), formats.number(figures["style_changes"]), changes_note),
        _use_tile(report, formats),
    ]
