from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import MONEY
from webapp.plants.rows import About, PlantRow, holds, unique

LONGEST_TRANSIT_DAYS = 365


class Customer(PlantRow):
    about = About(
        "customers",
        _("Customers"),
        _("Optional. A customer gives its orders a transit time, and a weight when they are late."),
    )

    code = columns.code(_("Code"), required=True, defines="customer")
    name = columns.text(_("Name"))
    weight = columns.number(
        _("Weight"),
        _("With 2, a day late costs twice as much."),
        default=Decimal(1),
        at_most=1_000_000,
    )
    transit_days = columns.number(
        _("Transit"),
        _("From the plant to the customer."),
        unit=_("days"),
        at_most=LONGEST_TRANSIT_DAYS,
    )

    class Meta:
        constraints = [unique("code")]


class Order(PlantRow):
    about = About("orders", _("Orders"), _("The order book: what is still to be delivered."))

    code = columns.code(_("Code"), required=True, defines="order work")
    product = columns.reference("catalog.Product", _("Product"), required=True)
    quantity = columns.number(
        _("Quantity"), _("In the product's unit."), required=True, at_least=0.001, at_most=10**9
    )
    due = columns.deadline(
        _("Due"), _("At the customer. With no time, the end of that day."), required=True
    )
    customer = columns.reference("orders.Customer", _("Customer"))
    value = columns.number(_("Value"), _("If blank, price × quantity."), unit=MONEY)
    release = columns.moment(_("Release"), _("No work on it starts before this, not even a setup."))
    cutoff = columns.deadline(_("Cutoff"), _("Arriving after this slips the invoice by a month."))
    transit_days = columns.number(
        _("Transit"), _("If blank, the customer's."), unit=_("days"), at_most=LONGEST_TRANSIT_DAYS
    )
    late_cost_per_day = columns.number(
        _("Cost of a day late"), _("If blank, the interest on its value."), unit=MONEY
    )
    max_looms = columns.whole(
        _("Most looms"), _("1 keeps it in one piece. If blank, any number."), at_least=1
    )
    shade = columns.code(_("Shade"), _("The colour that it is dyed."), suggests="shade")
    for_stock = columns.choice(
        _("For stock"),
        _("An order for stock is not a firm order in the product mix."),
        {"yes": _("Yes"), "no": _("No")},
    )

    class Meta:
        constraints = [unique("code"), holds("quantity", quantity__gt=0)]
