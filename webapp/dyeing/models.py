from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import Row
from webapp.plants.rows import About, PlantRow, RowFaults, unique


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
    last_shade = columns.code(_("Last shade"), _("What it dyed last."))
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
