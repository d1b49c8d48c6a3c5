"""What a change to a sieve plan gains or loses, by the plan's own aim."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.sieving.check import CheckedPlan
from planning.sieving.problem import Goal
from webapp.plants.formats import Formats
from webapp.runs.planners import Summary, Tile
from webapp.runs.report import Report
from webapp.sieving import summary
from webapp.sieving.results import places_of

LEAST_CHANGE = 0.005  # anything smaller would be shown as 0


def compared(old: CheckedPlan, new: CheckedPlan, report: Report, formats: Formats) -> Summary:
    same = _("With the other days as they are, this loses nothing.")
    verdict = next(_changes(old, new, report, formats), same)
    return Summary([verdict], _tiles(old, new, formats))


def _changes(old: CheckedPlan, new: CheckedPlan, report: Report, formats: Formats) -> Iterator[str]:
    """In the order of `CheckedPlan.score`, so the first decides which plan is the better."""
    goal = old.problem.goal
    if goal == Goal.COST:
        yield from _cost(new.costs.total - old.costs.total, formats)
    weighted = new.weighted_shortage - old.weighted_shortage
    yield from _shortage(weighted, report, formats, _weights_matter(old, new))
    if goal == Goal.DAYS and new.last_day != old.last_day:
        yield ngettext(
            "With the other days as they are, the mill is done after %(new)d day, not %(old)d.",
            "With the other days as they are, the mill is done after %(new)d days, not %(old)d.",
            new.last_day,
        ) % {"new": new.last_day, "old": old.last_day}
    if goal == Goal.SHORTAGE and new.days_used != old.days_used:
        yield ngettext(
            "With the other days as they are, the mill runs on %(new)d day, not %(old)d.",
            "With the other days as they are, the mill runs on %(new)d days, not %(old)d.",
            new.days_used,
        ) % {"new": new.days_used, "old": old.days_used}
    if goal != Goal.COST:
        yield from _stock(new.stock_left - old.stock_left, report, formats)
    if new.setup_count != old.setup_count:
        yield ngettext(
            "With the other days as they are, this takes %(new)d setup, not %(old)d.",
            "With the other days as they are, this takes %(new)d setups, not %(old)d.",
            new.setup_count,
        ) % {"new": new.setup_count, "old": old.setup_count}
    # The score overlooks a customer of no weight, who still loses something.
    yield from _shortage(new.shortage - old.shortage, report, formats)


def _weights_matter(*plans: CheckedPlan) -> bool:
    return any(abs(plan.weighted_shortage - plan.shortage) >= LEAST_CHANGE for plan in plans)


def _cost(change: float, formats: Formats) -> Iterator[str]:
    if abs(change) >= LEAST_CHANGE:
        more = _("With the other days as they are, this costs %s more.")
        less = _("With the other days as they are, this saves %s.")
        yield (more if change > 0 else less) % formats.money(abs(change))


def _shortage(
    change: float, report: Report, formats: Formats, is_weighted: bool = False
) -> Iterator[str]:
    if abs(change) >= LEAST_CHANGE:
        more = _("With the other days as they are, this adds a shortage of %s.")
        less = _("With the other days as they are, this removes a shortage of %s.")
        amount = summary.shortage(abs(change), report, formats, is_weighted)
        yield (more if change > 0 else less) % amount


def _stock(change: float, report: Report, formats: Formats) -> Iterator[str]:
    if round(change, places_of(report)):
        more = _("With the other days as they are, this leaves %s more in stock.")
        less = _("With the other days as they are, this leaves %s less in stock.")
        yield (more if change > 0 else less) % summary.quantity(abs(change), report, formats)


def _tiles(old: CheckedPlan, new: CheckedPlan, formats: Formats) -> list[Tile]:
    def figures(plan: CheckedPlan) -> dict[str, str]:
        late = sum(delivery.shortage > 0 for delivery in plan.deliveries.values())
        shown = {_("Shortage"): summary.rounded(plan.shortage, formats)}
        if _weights_matter(old, new):
            shown[_("Weighted by customer")] = summary.rounded(plan.weighted_shortage, formats)
        shown[_("Late orders")] = formats.number(late)
        shown[_("Days used")] = str(plan.days_used)
        if old.problem.goal == Goal.DAYS:
            shown[_("Done after")] = summary.day_count(plan.last_day)
        if old.problem.goal == Goal.COST:
            return {_("Cost"): formats.money(plan.costs.total), **shown}
        return shown

    now = figures(old)
    return [Tile(label, value, _("now %s") % now[label]) for label, value in figures(new).items()]
