from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import LARGEST, MONEY
from webapp.plants.rows import About, PlantRow, PlantSettings, unique

LONGEST_PERIOD_HOURS = 10_000
USUAL_PERIOD_HOURS = 168
HOURS = _("hours")


class Cylinder(PlantRow):
    about = About("cylinders", _("Cylinders"), _("Each type of cylinder, and how many you own."))

    code = columns.code(_("Code"), required=True, defines="cylinder")
    count = columns.whole(_("Owned"), _("With those that are mounted."), required=True)

    class Meta:
        constraints = [unique("code")]


class KnittingMachine(PlantRow):
    about = About(
        "knitting_machines", _("Knitting machines"), _("Circular machines, and what they hold now.")
    )

    code = columns.code(_("Code"), required=True, defines="machine knittingmachine")
    hours = columns.number(
        _("Working time"),
        _("From the plan's start. If blank, and at most, the period under Settings."),
        unit=HOURS,
        at_most=LONGEST_PERIOD_HOURS,
    )
    mounted_cylinder = columns.reference(
        "knitting.Cylinder", _("Mounted cylinder"), _("It needs no change."), limited_by="count"
    )
    calendar = columns.code(
        _("Calendar"), _("From Shifts. If blank, it works round the clock."), uses="calendar"
    )

    class Meta:
        constraints = [unique("code")]


class KnittingRate(PlantRow):
    about = About(
        "knitting_rates",
        _("Knitting rates"),
        _("What each machine can knit with each cylinder, and how fast."),
        key=("machine", "cylinder", "product"),
    )

    machine = columns.reference("knitting.KnittingMachine", _("Machine"), required=True)
    cylinder = columns.reference("knitting.Cylinder", _("Cylinder"), required=True)
    product = columns.reference("catalog.Product", _("Style"), required=True)
    per_hour = columns.number(
        _("Output an hour"),
        _("In the style's unit. A file may have per_24h in its place, which is divided by 24."),
        required=True,
        at_least=0.0001,
        at_most=10**7,
        multiples=(("per_24h", 24), ("per_24_hours", 24), ("per_day", 24)),
    )
    margin = columns.number(
        _("Margin"), _("For a unit. If blank, price less unit cost."), unit=MONEY, at_least=-LARGEST
    )

    class Meta:
        constraints = [unique("machine", "cylinder", "product")]


class KnittingChoice(PlantRow):
    about = About(
        "knitting_choices",
        _("Knitting steps"),
        _("The cylinder changes that were accepted or banned on the page Step by step."),
        key=("machine", "cylinder"),
    )

    machine = columns.reference("knitting.KnittingMachine", _("Machine"), required=True)
    cylinder = columns.reference("knitting.Cylinder", _("Cylinder"), required=True)
    choice = columns.choice(
        _("Choice"), "", {"accept": _("Accepted"), "ban": _("Banned")}, required=True
    )
    step = columns.whole(_("Step"), _("Changes with one number are made together."))

    class Meta:
        constraints = [unique("machine", "cylinder")]


class KnittingSettings(PlantSettings):
    about = About("knitting_settings", _("Knitting"), key=())

    knit_hours = columns.number(
        _("Length of the period"),
        _("In working hours; market limits are for this long. If blank, each machine's, or 168."),
        unit=HOURS,
        at_most=LONGEST_PERIOD_HOURS,
    )
    cylinder_change_hours = columns.number(_("Cylinder change"), unit=HOURS, at_most=1000)
    cylinder_change_cost = columns.number(_("Cost of a cylinder change"), unit=MONEY)
    needle_change_hours = columns.number(
        _("Needle change"), _("Before every run."), unit=HOURS, at_most=1000
    )
    needle_change_cost = columns.number(_("Cost of a needle change"), unit=MONEY)
    knit_allowance_pct = columns.number(
        _("Allowance for needle changes"),
        _("Keeps this share of each machine free, in place of their time and cost. 15 is usual."),
        unit="%",
        at_most=99,
    )
    knit_mode = columns.choice(
        _("Kind of plan"),
        _("Your steps are the cylinder changes accepted and banned under Step by step."),
        {
            "automatic": _("Automatic"),
            "finish": _("Finish from my steps"),
            "steps": _("My steps as they stand"),
        },
        default="automatic",
    )
    knit_minimums = columns.choice(
        _("Make at least"),
        _("Orders count if they are due by the period's end, less what is in stock."),
        {"market": _("The market's minimums"), "orders": _("Minimums and open orders")},
        default="market",
    )
