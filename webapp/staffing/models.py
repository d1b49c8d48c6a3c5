from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import MONEY
from webapp.plants.rows import About, PlantRow, PlantSettings, unique

MOST_PEOPLE = 1_000_000


class StaffingCosts(PlantSettings):
    about = About("staffing_costs", _("Costs of staffing"), key=())

    staffing_wage = columns.number(_("Wage"), _("For a regular hour, worked or not."), unit=MONEY)
    staffing_overtime_wage = columns.number(
        _("Overtime wage"), _("All that an hour of overtime costs."), unit=MONEY
    )
    staffing_hiring_cost = columns.number(
        _("Hiring a person"), _("Recruiting and training."), unit=MONEY
    )
    staffing_layoff_cost = columns.number(_("Laying a person off"), unit=MONEY)
    staffing_holding_cost = columns.number(
        _("Holding stock"), _("For a production hour's output, for a month."), unit=MONEY
    )
    staffing_shortage_cost = columns.number(
        _("Being short"), _("For a production hour's output that is a month late."), unit=MONEY
    )


class StaffingSettings(PlantSettings):
    about = About("staffing_settings", _("Staffing plan"), key=())

    staffing_labour_per_hour = columns.number(
        _("Labour for a production hour"),
        _("With 1.25, four hours of production take five hours of people's time."),
        unit=_("hours"),
        default=Decimal(1),
        at_least=0.001,
        at_most=1000,
    )
    staffing_person_hours = columns.number(
        _("A person's month"),
        _("Regular hours."),
        unit=_("hours"),
        default=Decimal(160),
        at_least=1,
        at_most=10_000,
    )
    staffing_people = columns.number(
        _("People now"),
        _("If blank, the first month's number costs nothing to reach."),
        at_most=MOST_PEOPLE,
    )
    staffing_stock_hours = columns.number(
        _("Stock now"), _("In production hours."), unit=_("hours")
    )
    staffing_backlog_hours = columns.number(
        _("Backlog now"), _("In production hours."), unit=_("hours")
    )
    staffing_end = columns.choice(
        _("At the end"),
        _("If a backlog may remain, work that costs more to do than to owe is left undone."),
        {"open": _("A backlog may remain"), "clear": _("No backlog remains")},
        default="open",
    )


class StaffingMonth(PlantRow):
    about = About(
        "staffing_months",
        _("Monthly demand"),
        _("The work that each month brings, typed in or taken from an aggregate plan."),
        key=("month",),
    )

    month = columns.whole(_("Month"), _("A number. Months go in this order."), required=True)
    name = columns.text(_("Name"), _("Such as March."))
    demand_hours = columns.number(
        _("Demand"), _("In production hours."), unit=_("hours"), required=True
    )
    max_people = columns.number(_("Most people"), at_most=MOST_PEOPLE)
    max_overtime_hours = columns.number(_("Most overtime"), _("Of all people."), unit=_("hours"))
    max_material_hours = columns.number(
        _("Most material"), _("The production hours that suppliers can feed."), unit=_("hours")
    )

    class Meta:
        constraints = [unique("month")]
