"""The figures and tables of a staffing plan."""

from django.utils.translation import gettext_lazy as _

from webapp.plants.columns import MONEY, Text
from webapp.runs.columns import choice, money, number, text
from webapp.runs.report import ResultTable

COSTS: dict[str, Text] = {
    "wage": _("Wages"),
    "overtime": _("Overtime"),
    "hiring": _("Hiring"),
    "layoff": _("Lay-offs"),
    "holding": _("Holding stock"),
    "shortage": _("Being short"),
}
FIGURES = (
    money("cost", _("Cost")),
    *(money(f"{part}_cost", label) for part, label in COSTS.items()),
)

MONTHS = ResultTable(
    "months",
    _("Month by month"),
    (
        text("name", _("Month")),
        number("demand_hours", _("Demand"), "h"),
        number("material_hours", _("Material"), "h"),
        number("people", _("People"), places=1),
        number("hired", _("Hired"), places=1),
        number("laid_off", _("Laid off"), places=1),
        number("overtime_hours", _("Overtime"), "h"),
        number("idle_hours", _("Idle"), "h"),
        number("stock_hours", _("Stock"), "h"),
        number("backlog_hours", _("Backlog"), "h"),
        number("cost", _("Cost"), MONEY),
    ),
    _("Material is what to buy and work, in production hours. People are full-time equivalents."),
)
POLICIES = ResultTable(
    "policies",
    _("Costs compared"),
    (
        choice(
            "policy",
            _("Policy"),
            {
                "plan": _("This plan"),
                "follow_demand": _("Hire and lay off with demand"),
                "level": _("The same people every month"),
            },
        ),
        number("cost", _("Cost"), MONEY),
        *(number(f"{part}_cost", label) for part, label in COSTS.items()),
    ),
    _("The two simple policies use no overtime. One that breaks a month's limit is not listed."),
)
