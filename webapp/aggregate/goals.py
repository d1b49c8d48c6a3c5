"""The six goals in the mill's words, and a plant's ranking of them."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from planning.aggregate.problem import Goal, Ranking
from webapp.plants.columns import Row, Text


@dataclass(frozen=True)
class Wording:
    label: Text
    aim: Text
    pain: Text  # what it is to miss it
    counted: Text
    share: Text  # what the share that is met is a share of


GOALS: dict[str, Wording] = {
    Goal.KEY_DEMAND: Wording(
        _("Key demand"),
        _("Deliver key products on time"),
        _("Key products are delivered late"),
        _("the margin on their backlog, at the end of each period."),
        _("of key demand is on time"),
    ),
    Goal.DEMAND: Wording(
        _("Demand"),
        _("Deliver ordinary products on time"),
        _("Ordinary products are delivered late"),
        _("the margin on their backlog, at the end of each period."),
        _("of demand is on time"),
    ),
    Goal.STOCK: Wording(
        _("Stock"),
        _("Hold no more stock than planned"),
        _("Stock piles up ahead of demand"),
        _("the cost of stock above the closing stock, at the end of each period."),
        _("of goods are not held over"),
    ),
    Goal.IDLE: Wording(
        _("Idle time"),
        _("Keep regular hours busy"),
        _("People and machines stand idle in paid hours"),
        _("regular hours left unused, times each centre's idle weight."),
        _("of regular hours are used"),
    ),
    Goal.OVERTIME: Wording(
        _("Overtime"),
        _("Stay within regular hours"),
        _("Work runs over the regular hours"),
        _("all hours above regular, subcontracted ones too, times each centre's overtime weight."),
        _("of the work fits in regular hours"),
    ),
    Goal.SUBCONTRACT: Wording(
        _("Subcontracting"),
        _("Keep the work in the plant"),
        _("Work is sent out to subcontractors"),
        _("hours above regular and overtime together."),
        _("of the work stays in the plant"),
    ),
}
LABELS: dict[str, Text] = {str(goal): wording.label for goal, wording in GOALS.items()}
IN_MONEY = (Goal.KEY_DEMAND, Goal.DEMAND, Goal.STOCK)


def ranking_of(rows: Iterable[Row]) -> Ranking:
    """With no rows, the usual order."""
    ranked = sorted(rows, key=lambda row: row["priority"])
    return tuple(Goal(row["goal"]) for row in ranked) or tuple(Goal)


def in_words(ranking: Iterable[str]) -> str:
    return " › ".join(str(LABELS[goal]) for goal in ranking)
