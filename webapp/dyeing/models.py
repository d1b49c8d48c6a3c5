import re

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import MONEY, Row
from webapp.plants.rows import About, PlantRow, PlantSettings, RowFaults, unique


class DyeMachine(PlantRow):
    about = About("dye_machines", _("Dye machines"), _("Vessels, jiggers and ranges."))

    code = columns.code(_("Code"), required=True, defines="machine")
    kind = columns.code(
        _("Kind"),
        _("Machines that do the same step, such as “HT” or “jigger”."),
        required=True,
        defines="machine_kind",
        suggests="machine_kind",
    )
    min_kg = columns.number(_("Least load"), unit="kg", at_most=1_000_000)
    max_kg = columns.number(
        _("Most load"), _("If blank, any."), unit="kg", at_least=0.001, at_most=1_000_000
    )
    free_from = columns.moment(_("Free from"), _("If it is still busy when the plan starts."))
    last_shade = columns.code(_("Last shade"), _("What it dyed last."), uses="shade")
    calendar = columns.code(
        _("Calendar"), _("From Shifts. If blank, it works round the clock."), uses="calendar"
    )

    class Meta:
        constraints = [unique("code")]

    @staticmethod
    def row_faults(row: Row) -> RowFaults:
        if row["min_kg"] and row["max_kg"] and row["min_kg"] > row["max_kg"]:
            yield "min_kg", gettext("The least load is above the most.")


class DyeRecipe(PlantRow):
    about = About("dye_recipes", _("Dye recipes"), _("The ways to dye. Each has its steps."))

    code = columns.code(_("Code"), required=True, defines="dyerecipe")
    fibres = columns.text(_("Fibres"), _("Those it suits, separated by |. If blank, any."))
    min_metres = columns.number(_("Shortest lot"), unit="m")
    max_depth = columns.whole(_("Darkest shade"), _("Its depth; 1 is the lightest."), at_least=1)

    class Meta:
        constraints = [unique("code")]


class DyeStep(PlantRow):
    about = About(
        "dye_steps",
        _("Dye steps"),
        _("How long each recipe takes on each kind of machine."),
        key=("recipe", "step"),
    )

    recipe = columns.reference("dyeing.DyeRecipe", _("Recipe"), required=True)
    step = columns.whole(_("Step"), _("Steps go in this order."), required=True)
    machine_kind = columns.code(_("Machine kind"), required=True, suggests="machine_kind")
    hours = columns.number(_("Time"), unit=_("hours"), required=True, at_most=10_000)
    metres_per_min = columns.number(
        _("Speed"), _("Of a continuous range."), unit="m/min", at_least=0.01, at_most=1_000_000
    )

    class Meta:
        constraints = [unique("recipe", "step")]


class DyeingSettings(PlantSettings):
    about = About("dyeing_settings", _("Dye house"), key=())

    dye_finishing_days = columns.number(
        _("Finishing after dyeing"),
        _("From a lot's last step until the cloth leaves the plant."),
        unit=_("days"),
        at_most=365,
    )
    dye_goal = columns.choice(
        _("Aim"),
        _("Lateness counts each lot's due time and its cost of a day late."),
        {"makespan": _("Finish soonest"), "lateness": _("Least lateness")},
        default="makespan",
    )


class Shade(PlantRow):
    about = About("shades", _("Shades"), _("The colours that you dye. Cleaning goes by depth."))

    code = columns.code(_("Code"), required=True, defines="shade")
    depth = columns.whole(
        _("Depth"), _("1 is the lightest."), required=True, at_least=1, at_most=1000
    )
    name = columns.text(_("Name"))
    colour = columns.code(_("Colour"), _("For the chart, such as #1f3a93 or navy."))

    class Meta:
        constraints = [unique("code")]

    @staticmethod
    def row_faults(row: Row) -> RowFaults:
        if row["colour"] and not re.fullmatch(r"#?([0-9a-fA-F]{3}){1,2}|[a-zA-Z ]+", row["colour"]):
            yield "colour", gettext("Write a colour like #1f3a93, or by its English name.")


class Cleaning(PlantRow):
    about = About(
        "cleaning",
        _("Cleaning"),
        _("Between two lots on a machine, by their shades' depths. A pair with no row needs none."),
        key=("machine_kind", "from_depth", "to_depth"),
    )

    machine_kind = columns.code(_("Machine kind"), required=True, suggests="machine_kind")
    from_depth = columns.whole(_("From depth"), required=True, at_least=1, at_most=1000)
    to_depth = columns.whole(_("To depth"), required=True, at_least=1, at_most=1000)
    hours = columns.number(_("Time"), unit=_("hours"), required=True, at_most=1000)

    class Meta:
        constraints = [unique("machine_kind", "from_depth", "to_depth")]


class DyeLot(PlantRow):
    about = About(
        "dye_lots",
        _("Dye lots"),
        _("Cloth that goes through the dye house together. Tick lots to mark them dyed or failed."),
        actions=(("mark_dyed", _("Mark as dyed")), ("redye", _("Failed: dye again"))),
    )

    code = columns.code(_("Code"), required=True, defines="dyelot work")
    order = columns.reference("orders.Order", _("Order"), _("For several, see Shared lots."))
    fibre = columns.code(_("Fibre"), suggests="fibre")
    shade = columns.reference("dyeing.Shade", _("Shade"))
    kg = columns.number(
        _("Weight"), _("If blank, any machine takes it."), unit="kg", at_least=0.001, at_most=10**6
    )
    metres = columns.number(_("Length"), unit="m", at_least=0.001, at_most=10**6)
    recipe = columns.reference(
        "dyeing.DyeRecipe", _("Recipe"), _("If blank, the planner picks one.")
    )
    release = columns.moment(_("Release"), _("When the cloth is there."))
    due = columns.deadline(_("Due"), _("Out of the dye house. With no time, the end of that day."))
    late_cost_per_day = columns.number(_("Cost of a day late"), unit=MONEY)
    state = columns.choice(
        _("State"),
        _("Only lots with none are planned."),
        {"dyed": _("Dyed"), "failed": pgettext_lazy("a dye lot", "Failed")},
    )

    class Meta:
        constraints = [unique("code")]


class LotShare(PlantRow):
    about = About(
        "dye_lot_orders",
        _("Shared lots"),
        _("The orders of each lot that holds more than one."),
        key=("lot", "order"),
    )

    lot = columns.reference("dyeing.DyeLot", _("Lot"), required=True)
    order = columns.reference("orders.Order", _("Order"), required=True)
    metres = columns.number(_("Length"), unit="m", required=True)

    class Meta:
        constraints = [unique("lot", "order")]


class LeastLoads(PlantRow):
    about = About(
        "dye_least_loads",
        _("Least daily loads"),
        _("For the daily capacity: what some recipes must get together."),
        key=("recipes",),
    )

    recipes = columns.text(_("Recipes"), _("One, or several separated by |."), required=True)
    loads = columns.whole(_("Loads a day"), required=True)

    class Meta:
        constraints = [unique("recipes")]
