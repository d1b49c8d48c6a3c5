from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from webapp.aggregate.goals import LABELS
from webapp.plants import columns
from webapp.plants.columns import Text
from webapp.plants.rows import About, Grid, PlantRow, PlantSettings, unique

YES_OR_NO: dict[str, Text] = {"yes": _("Yes"), "no": _("No")}


class AggregateSettings(PlantSettings):
    about = About("aggregate_settings", _("Aggregate plan"), key=())

    aggregate_compare = columns.choice(
        _("Compare"),
        _("With other rankings of the goals, and with 10% more or less demand."),
        {"quick": _("Quick comparison"), "full": _("Full comparison")},
        default="quick",
    )


class Period(PlantRow):
    about = About("periods", _("Periods"), _("The months or quarters that you plan ahead."))

    code = columns.code(_("Code"), _("Such as Q1 or 2027-03."), required=True, defines="period")
    position = columns.whole(_("Position"), _("Periods go in this order."), required=True)
    must_clear = columns.choice(
        _("Must clear"), _("It must end with no backlog, and with its closing stock."), YES_OR_NO
    )

    class Meta:
        constraints = [unique("code")]


class Forecast(PlantRow):
    about = About(
        "forecasts",
        _("Forecasts"),
        _("What will be sold in each period. The list also has closing stocks and key products."),
        key=("product", "period"),
        # One line for each product, so that a block from a spreadsheet can be pasted in.
        grid=Grid("product", "period", ("quantity",)),
    )

    product = columns.reference("catalog.Product", _("Product"), required=True)
    period = columns.reference("aggregate.Period", _("Period"), required=True)
    quantity = columns.number(_("Quantity"), _("In the product's unit."), required=True)
    key_demand = columns.choice(
        _("Key product"),
        _("Its backlog counts under the goal Key demand. If blank, as in the period before."),
        YES_OR_NO,
    )
    closing_stock = columns.number(_("Closing stock"), _("The stock wanted at the period's end."))

    class Meta:
        constraints = [unique("product", "period")]


class WorkCentre(PlantRow):
    about = About(
        "work_centres", _("Work centres"), _("Machines or people whose hours are planned as one.")
    )

    code = columns.code(_("Code"), required=True, defines="workcentre")
    idle_weight = columns.number(
        _("Idle weight"),
        _("With 5, an idle hour here counts as five."),
        default=Decimal(1),
        at_most=1_000_000,
    )
    overtime_weight = columns.number(
        _("Overtime weight"),
        _("The same, for an hour above regular."),
        default=Decimal(1),
        at_most=1_000_000,
    )
    machines = columns.number(
        _("Machines"),
        _("Or people: how many work at once. Only the load report uses it."),
        at_most=1_000_000,
    )
    calendar = columns.code(
        _("Calendar"),
        _("From Shifts, for the load report. If blank, they work round the clock."),
        uses="calendar",
    )

    class Meta:
        constraints = [unique("code")]


class CentreHours(PlantRow):
    about = About(
        "centre_hours",
        _("Centre hours"),
        _("The hours that each work centre has in each period."),
        key=("centre", "period"),
        grid=Grid("centre", "period", ("regular_hours", "overtime_hours", "subcontract_hours")),
    )

    centre = columns.reference("aggregate.WorkCentre", _("Work centre"), required=True)
    period = columns.reference("aggregate.Period", _("Period"), required=True)
    regular_hours = columns.number(_("Regular"), unit=_("hours"), required=True)
    overtime_hours = columns.number(
        _("Overtime"), _("What it can work on top. If blank, zero."), unit=_("hours")
    )
    subcontract_hours = columns.number(
        _("Most to subcontract"), _("If blank, any amount."), unit=_("hours")
    )

    class Meta:
        constraints = [unique("centre", "period")]


class Routing(PlantRow):
    about = About(
        "routings",
        _("Routings"),
        _("The hours that a product takes at each work centre. It may have several routes."),
        key=("product", "route", "centre"),
    )

    product = columns.reference("catalog.Product", _("Product"), required=True)
    route = columns.code(_("Route"), _("A name of your choice, such as 1."), required=True)
    centre = columns.reference("aggregate.WorkCentre", _("Work centre"), required=True)
    hours_per_unit = columns.number(
        _("Time for a unit"), unit=_("hours"), required=True, at_most=10**9
    )

    class Meta:
        constraints = [unique("product", "route", "centre")]


class RankedGoal(PlantRow):
    about = About(
        "goals",
        _("Goals"),
        _("What matters most. With no rows, all six count, in their usual order."),
        key=("goal",),
    )

    priority = columns.whole(_("Priority"), _("The lowest number comes first."), required=True)
    goal = columns.choice(_("Goal"), "", LABELS, required=True)

    class Meta:
        constraints = [unique("goal")]
