"""A knitting plan in words."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.result import Status, listed
from webapp.knitting.problem import unpriced_rates
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def summarise(report: Report, snapshot: Snapshot) -> Summary:
    figures, formats = report.figures, snapshot.formats
    sentences, unpriced = _shortfall(report, snapshot), unpriced_rates(snapshot)
    has_prices = len(unpriced) < len(snapshot.tables["knitting_rates"])
    if unpriced and not (has_prices and report.tables["runs"]):
        text = _(
            "Styles with no price earn nothing, so only their minimums are made: %s. "
            "Enter their prices under Products."
        )
        sentences.append(text % listed(list(dict.fromkeys(row["product"] for row in unpriced))))
    if not report.tables["runs"]:
        if not figures["idle_hours"]:
            why = _("The machines have no hours left in this period. Make a new plan for the next.")
            sentences.append(why)
        elif has_prices or not unpriced:
            sentences.append(_("Nothing pays its setups, so the machines stay idle."))
        return Summary(sentences, [])
    changes = figures["cylinder_changes"]
    text = ngettext(
        "The plan earns %(money)s after setups, with %(changes)d cylinder change.",
        "The plan earns %(money)s after setups, with %(changes)d cylinder changes.",
        changes,
    )
    sentences.append(text % {"money": formats.money(figures["contribution"]), "changes": changes})
    is_bound_by_steps = snapshot.settings["knit_mode"] != "automatic"
    if report.status == Status.OPTIMAL:
        best = _("No plan with your steps earns more.")
        sentences.append(best if is_bound_by_steps else _("No plan earns more."))
    elif report.bound is not None:
        text = _("No plan can earn more than %s.")
        text = _("No plan with your steps can earn more than %s.") if is_bound_by_steps else text
        sentences.append(text % formats.money(report.bound))

    margin = _("of a margin of %s") % formats.money(figures["margin"])
    tiles = [
        Tile(_("Contribution"), formats.money(figures["contribution"]), _("after setups")),
        Tile(_("Setups cost"), formats.money(figures["setup_cost"]), margin),
        Tile(_("Cylinder changes"), str(changes), _("and %d runs") % figures["needle_changes"]),
        Tile(
            _("Time spent knitting"),
            f"{formats.number(figures['machine_use_pct'], 0)}%",
            _("%s idle") % formats.hours(figures["idle_hours"], 0),
        ),
    ]
    if "by_steps_contribution" in figures and snapshot.settings["knit_mode"] != "steps":
        note = _("but falls short") if figures["by_steps_shortfall"] else _("as in Step by step")
        money = formats.money(figures["by_steps_contribution"])
        tiles.insert(1, Tile(_("Best change first"), money, note))
    return Summary(sentences, tiles)


def _shortfall(report: Report, snapshot: Snapshot) -> list[str]:
    figures, count = report.figures, report.figures["short_styles"]
    if not count:
        return []
    text = ngettext(
        "%(count)d style falls short, by %(short)s.",
        "%(count)d styles fall short, by %(short)s in all.",
        count,
    )
    short = text % {"count": count, "short": _quantity(figures["shortfall"], report, snapshot)}
    least = figures.get("least_shortfall", 0)
    if snapshot.settings["knit_mode"] == "steps" or "least_shortfall" not in figures:
        return [_("The minimums are not met yet."), short]
    if least > figures["shortfall"] * (1 - 1e-4) - 0.01:
        return [_("The minimums cannot be met, and no plan comes closer than this one."), short]
    if least > 1e-3:
        return [_("The minimums cannot be met. This is the closest plan found."), short]
    return [_("No plan was found that meets the minimums. This is the closest."), short]


def _quantity(quantity: float, report: Report, snapshot: Snapshot) -> str:
    products = snapshot.by_code("products")
    units = {products[row["product"]]["unit"] for row in report.tables["shortfalls"]}
    unit = units.pop() if len(units) == 1 else _("units")
    return snapshot.formats.quantity(round(quantity, 1) or quantity, unit)


def summarise_cylinders(report: Report, snapshot: Snapshot) -> Summary:
    rows = report.tables["cylinders"]
    full = [row["cylinder"] for row in rows if row["most_in_use"] >= row["owned"] > 0]
    sentences = [_("Every type of cylinder has one to spare at all times.")]
    if full:
        sentences = [_("All cylinders of these types are in use at some time: %s.") % listed(full)]
    tried = [row for row in rows if row.get("one_more_earns") is not None]
    best = max(tried, key=lambda r: (r["one_more_covers"] or 0, r["one_more_earns"]), default=None)
    if best and best["one_more_covers"]:
        covers = _quantity(best["one_more_covers"], report, snapshot)
        text = _("One more %(cylinder)s would cover %(covers)s of what falls short.")
        sentences.append(text % {"cylinder": best["cylinder"], "covers": covers})
    elif best and best["one_more_earns"] >= 0.01:
        money = snapshot.formats.money(best["one_more_earns"])
        text = _("One more %(cylinder)s would earn the most: %(money)s in this period.")
        sentences.append(text % {"cylinder": best["cylinder"], "money": money})
    elif tried:
        sentences.append(_("A short search found no gain from one more of any of them."))
    return Summary(sentences, [])
