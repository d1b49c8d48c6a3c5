"""What another ranking would gain and lose against the plan, in words."""

from dataclasses import dataclass
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from planning.aggregate.problem import turned_pairs
from webapp.aggregate.goals import IN_MONEY, LABELS, in_words
from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

MOST_OFFERED = 6
# What a trade must gain for each pair of goals that it asks the plant to turn round.
RELUCTANCE = 0.25


@dataclass(frozen=True)
class Trade:
    option: int
    ranking: list[str]
    title: str
    gains: list[str]
    losses: list[str]
    balance: float  # the shares by which misses shrink, less those by which they grow


def miss_text(goal: str, miss: float, formats: Formats) -> str:
    if goal in IN_MONEY:
        return formats.money(miss)
    return formats.quantity(miss, "h", 1 if 0 < miss < 100 else 0)


def joined(parts: list[str]) -> str:
    if len(parts) < 2:
        return "".join(parts)
    return _("%(some)s and %(last)s") % {"some": ", ".join(parts[:-1]), "last": parts[-1]}


def changes(report: Report, own: Row, other: Row, formats: Formats) -> tuple[list[str], list[str]]:
    """The misses that are smaller in `other`, and those that are larger."""
    smaller, larger = [], []
    for goal in report.drawing["goals"]:
        before, after = own[goal], other[goal]
        if abs(after - before) <= 1e-6 * max(after, before):
            continue
        names = {
            "goal": _name(goal),
            "amount": miss_text(goal, abs(after - before), formats),
            "share": formats.number(100 * abs(after - before) / (before or 1), 0),
        }
        if after < before:
            text = _("%(amount)s less %(goal)s")
            smaller.append((_("no %(goal)s") if not after else text) % names)
        else:
            larger.append(_("%(amount)s more %(goal)s") % names)
        if after and before and before / 200 < abs(after - before) < 2 * before:
            changed, sign = (smaller, "−") if after < before else (larger, "+")
            changed[-1] += f" ({sign}{names['share']}%)"
    return smaller, larger


def _name(goal: str) -> str:
    backlogs = {"key_demand": _("key backlog"), "demand": _("backlog")}
    return backlogs.get(goal, str(LABELS[goal]).lower())


def trades(report: Report, formats: Formats) -> list[Trade]:
    """The most promising first."""
    found, plans = [], report.tables["rankings"]
    for option, other in enumerate(plans[1:], start=2):
        own, ranking = plans[0], other["ranking"].split("|")
        balance = sum((own[g] - other[g]) / (max(own[g], other[g]) or 1) for g in ranking)
        balance -= RELUCTANCE * turned_pairs(own["ranking"].split("|"), ranking)
        title = _title(own["ranking"].split("|"), ranking)
        found.append(Trade(option, ranking, title, *changes(report, own, other, formats), balance))
    return sorted(found, key=lambda trade: -round(trade.balance, 6))


def _title(own: list[str], other: list[str]) -> str:
    """As a move of one goal where that is all it is."""
    for place, goal in enumerate(other):
        rest = [[name for name in ranking if name != goal] for ranking in (own, other)]
        if rest[0] == rest[1]:
            if place < own.index(goal):
                text, beside = _("%(goal)s above %(other)s"), other[place + 1]
            else:
                text, beside = _("%(goal)s below %(other)s"), other[place - 1]
            return text % {"goal": LABELS[goal], "other": str(LABELS[beside]).lower()}
    return in_words(other)


def panel(report: Report, snapshot: Snapshot, _query: QueryDict) -> dict[str, Any]:
    return {"trades": trades(report, snapshot.formats)[:MOST_OFFERED]}
