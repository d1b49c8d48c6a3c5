from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import MONEY, Row
from webapp.plants.rows import About, PlantRow, RowFaults, unique


class Product(PlantRow):
    about = About("products", _("Products"), _("Everything that the plant makes and sells."))

    code = columns.code(_("Code"), required=True, defines="product work")
    name = columns.text(_("Name"))
    unit = columns.text(_("Unit"), _("Such as m or kg. Fabrics are in metres."), max_length=32)
    price = columns.number(_("Price"), _("For one unit."), unit=MONEY)
    unit_cost = columns.number(
        _("Unit cost"), _("Materials and other costs that come with each unit."), unit=MONEY
    )
    min_quantity = columns.number(_("Least to make"), _("What the market must get in a period."))
    max_quantity = columns.number(_("Most to sell"), _("What the market can take in a period."))
    stock = columns.number(_("Stock"), _("Finished and free. It goes to the most urgent orders."))
    holding_cost = columns.number(
        _("Cost of stock"), _("For one unit and working day, in a sieve plan."), unit=MONEY
    )
    backlog_cost = columns.number(
        _("Cost of shortage"), _("For one unit and working day, in a sieve plan."), unit=MONEY
    )

    class Meta:
        constraints = [unique("code")]

    @staticmethod
    def row_faults(row: Row) -> RowFaults:
        least, most = row["min_quantity"], row["max_quantity"]
        if least is not None and most is not None and least > most:
            yield "min_quantity", gettext("The least to make is above the most to sell.")
