from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import MONEY, Row
from webapp.plants.rows import About, Grid, PlantRow, PlantSettings, RowFaults, holds, unique

LONGEST_SETUP_HOURS = 10_000


class WeavingSettings(PlantSettings):
    about = About("weaving_settings", _("Weaving"), key=())

    interest_pct_per_month = columns.number(
        _("Interest on late orders"),
        _("A day late costs a thirtieth of this share of the order's value."),
        unit=_("% a month"),
        at_most=1000,
    )
    cutoff_loss_pct = columns.number(
        _("Loss at the cutoff"),
        _("The share of its value that an order loses, once, by arriving after its cutoff."),
        unit="%",
        at_most=100,
    )
    finishing_days = columns.number(
        _("Finishing time"),
        _("From the loom until the cloth leaves the plant."),
        unit=_("days"),
        at_most=365,
    )
    style_change_hours = columns.number(
        _("Style change"),
        _("To set a loom up for another fabric. Changeovers override it for chosen pairs."),
        unit=_("hours"),
        at_most=LONGEST_SETUP_HOURS,
    )
    style_change_cost = columns.number(
        _("Cost of a style change"), _("Labour and wasted yarn, each time."), unit=MONEY
    )
    tie_in_hours = columns.number(
        _("Tie-in"),
        _("To knot on a new warp of the fabric that the loom already holds."),
        unit=_("hours"),
        at_most=LONGEST_SETUP_HOURS,
    )
    setup_crews = columns.whole(
        _("Setup crews"),
        _("How many style changes can go on at once. If blank, any number."),
        at_least=1,
    )
    beam_metres = columns.number(
        _("Warp on a beam"),
        _("A run stops for a tie-in after so much warp. If blank, never."),
        unit="m",
        at_least=1,
    )
    min_run_metres = columns.number(
        _("Shortest run"), _("No order is split into pieces shorter than this."), unit="m"
    )
    weave_mode = columns.choice(
        _("Kind of plan"),
        _("The rough cut pools the looms and leaves out setups, to show how to share the looms."),
        {"looms": _("Loom by loom"), "pooled": _("Rough cut")},
        default="looms",
    )


class Fabric(PlantRow):
    about = About(
        "fabrics",
        _("Fabrics"),
        _("How each woven product runs on a loom. Add it under Products first."),
        key=("product",),
    )

    product = columns.reference("catalog.Product", _("Product"), required=True)
    group = columns.code(
        _("Group"),
        _("Fabrics that fit the same looms, such as “150 cm”."),
        required=True,
        defines="fabric_group",
        suggests="fabric_group",
    )
    picks_per_cm = columns.number(
        _("Picks per cm"), _("Weft density."), required=True, at_least=0.1, at_most=10_000
    )
    efficiency_pct = columns.number(
        _("Efficiency"),
        _("The share of the time in which the loom really runs."),
        unit="%",
        required=True,
        at_least=1,
        at_most=100,
    )
    seconds_pct = columns.number(
        _("Seconds"),
        _("The share that comes out as second quality."),
        unit="%",
        required=True,
        at_most=99,
    )
    fibre = columns.code(_("Fibre"), defines="fibre", suggests="fibre")
    grams_per_m = columns.number(_("Weight"), _("Of a running metre."), unit="g/m", at_most=100_000)
    redye_pct = columns.number(_("Re-dyed"), _("The share dyed twice."), unit="%", at_most=99)
    dye_recipe = columns.code(
        _("Dye recipe"), _("Blank for yarn-dyed fabrics."), suggests="dyerecipe"
    )

    class Meta:
        constraints = [unique("product"), holds("efficiency", efficiency_pct__gt=0)]


class Loom(PlantRow):
    about = About("looms", _("Looms"), _("Each loom, its speed, and what it holds at the start."))

    code = columns.code(_("Code"), required=True, defines="machine")
    group = columns.code(
        _("Group"),
        _("Looms that take the same fabrics, such as “wide”."),
        required=True,
        defines="loom_group",
        suggests="loom_group",
    )
    picks_per_min = columns.number(
        _("Speed"), unit=_("picks/min"), required=True, at_least=1, at_most=1_000_000
    )
    mounted_product = columns.reference(
        "catalog.Product", _("Holds"), _("The fabric on it now, which needs only a tie-in.")
    )
    free_from = columns.moment(_("Free from"), _("If it is still busy when the plan starts."))
    calendar = columns.code(
        _("Calendar"), _("From Shifts. If blank, it works round the clock."), uses="calendar"
    )

    class Meta:
        constraints = [unique("code"), holds("speed", picks_per_min__gt=0)]


class LoomFit(PlantRow):
    about = About(
        "loom_fits",
        _("Loom fits"),
        _("Which looms can weave which fabrics. A pair with no row does not fit."),
        key=("loom_group", "fabric_group"),
    )

    loom_group = columns.code(_("Loom group"), required=True, suggests="loom_group")
    fabric_group = columns.code(_("Fabric group"), required=True, suggests="fabric_group")
    panels = columns.whole(
        _("Panels"), _("Cloths woven side by side."), required=True, at_least=1, at_most=1000
    )
    pooled_looms = columns.whole(
        _("Looms in the rough cut"),
        _("How many of these looms the rough cut gives these fabrics. If blank, it chooses."),
    )

    class Meta:
        constraints = [unique("loom_group", "fabric_group"), holds("panels", panels__gt=0)]


class Changeover(PlantRow):
    about = About(
        "changeovers",
        _("Changeovers"),
        _("Optional. Style changes that take more or less than the usual time under Settings."),
        key=("from_product", "to_product"),
        grid=Grid("from_product", "to_product", ("hours",)),
    )

    from_product = columns.reference("catalog.Product", _("From product"), required=True)
    to_product = columns.reference("catalog.Product", _("To product"), required=True)
    hours = columns.number(_("Time"), unit=_("hours"), required=True, at_most=LONGEST_SETUP_HOURS)

    class Meta:
        constraints = [unique("from_product", "to_product")]

    @staticmethod
    def row_faults(row: Row) -> RowFaults:
        if row["from_product"] == row["to_product"]:
            yield "to_product", gettext("The same product again is a tie-in: see Settings.")
