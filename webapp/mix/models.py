from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import MONEY
from webapp.plants.rows import About, PlantSettings


class MixSettings(PlantSettings):
    about = About("mix_settings", _("Mix and margins"), key=())

    mix_days = columns.whole(
        _("Length of the period"),
        _("From the plan's start. Market limits and period costs are for this long."),
        unit=_("days"),
        default=30,
        at_least=1,
        at_most=3650,
    )
    mix_hours = columns.number(
        _("Working time in the period"),
        _("Of every loom and dye machine. If blank, shifts and downtime decide."),
        unit=_("hours"),
        at_most=100_000,
    )
    selling_cost_pct = columns.number(
        _("Selling cost"),
        _("Commission and sales tax, as a share of the price."),
        unit="%",
        at_most=99,
    )
    weaving_cost = columns.number(
        _("Weaving cost"), _("For the period, whatever is woven."), unit=MONEY
    )
    dyeing_cost = columns.number(
        _("Dyeing cost"), _("For the period, whatever is dyed."), unit=MONEY
    )
    admin_cost = columns.number(
        _("Administration cost"),
        _("For the period. It is shared out in proportion to the weaving and dyeing costs."),
        unit=MONEY,
    )
    target_margin_pct = columns.number(
        _("Margin to aim for"),
        _("The Margins page shows the price that would give it."),
        unit="%",
        default=Decimal(10),
        at_most=99,
    )
    mix_goal = columns.choice(
        _("Aim for the most"),
        _("Gross profit is price less unit cost. Contribution also takes off the selling cost."),
        {"contribution": _("Contribution"), "gross": _("Gross profit")},
        default="contribution",
    )
    mix_minimums = columns.choice(
        _("Make at least"),
        _("Firm orders count if they are due by the period's end, less what is in stock."),
        {"market": _("The market's minimums"), "orders": _("Minimums and firm orders")},
        default="market",
    )
