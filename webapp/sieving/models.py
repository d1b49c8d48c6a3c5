from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import MONEY, Row
from webapp.plants.rows import About, Grid, PlantRow, PlantSettings, RowFaults, unique

LONGEST_HORIZON = 366


class SievingSettings(PlantSettings):
    about = About("sieving_settings", _("Mill and sieves"), key=())

    sieve_days = columns.whole(
        _("Working days to plan"),
        _("If blank, until the last order is due."),
        at_least=1,
        at_most=LONGEST_HORIZON,
    )
    sieve_calendar = columns.code(
        _("Calendar"), _("From Shifts. If blank, the mill works every day."), uses="calendar"
    )
    sieve_goal = columns.choice(
        _("Aim"),
        _("Shortage is quantity × days late, times the customer's weight."),
        {
            "shortage": _("Least shortage"),
            "days": _("Fewest days with nothing late"),
            "cost": _("Least cost"),
        },
        default="shortage",
    )
    sieve_mode = columns.choice(
        _("Use of a day"),
        _("On a split day, each process that is set up loses its setup time."),
        {
            "whole_days": _("One process a day"),
            "split_days": _("Split days"),
            "sequenced": _("Split days with setups carried over"),
        },
        default="whole_days",
    )
    sieve_setup_share = columns.number(
        _("Usual setup"),
        _("With 0.1, a setup takes a tenth of a day. It counts only on split days."),
        unit=_("days"),
        at_most=1,
    )
    sieve_changes_per_day = columns.whole(
        _("Most changes a day"),
        _("Where setups are carried over. If blank, any number."),
        at_least=1,
        at_most=1000,
    )
    sieve_mounted_process = columns.code(
        _("Set up at the start"), _("This process needs no setup to go on."), uses="sieveprocess"
    )
    sieve_suggest = columns.choice(
        _("New processes"),
        _("Suggestions are blends of your processes that would remove shortage."),
        {"no": _("No suggestions"), "yes": _("With suggestions")},
        default="no",
    )


class SieveProcess(PlantRow):
    about = About(
        "sieve_processes",
        _("Processes"),
        _("A mill setting with a stack of sieves. Each yields several sizes at once."),
    )

    code = columns.code(_("Code"), required=True, defines="sieveprocess")
    setup_share = columns.number(
        _("Setup"), _("If blank, the usual setup under Settings."), unit=_("days"), at_most=1
    )
    setup_cost = columns.number(_("Cost of a setup"), unit=MONEY)
    day_cost = columns.number(
        _("Cost of a day"), _("A share of a day costs its share."), unit=MONEY
    )
    instructions = columns.text(
        _("Instructions"), _("Mill setting and sieves, for the setup sheet.")
    )
    origin = columns.choice(
        _("Origin"),
        _("A suggestion's yields are worked out, not measured. Clear this once it is proven."),
        {"suggestion": _("Suggestion")},
        tones=(("suggestion", "warning"),),
    )

    class Meta:
        constraints = [unique("code")]


class SieveYield(PlantRow):
    about = About(
        "sieve_yields",
        _("Yields"),
        _("What each process makes of each product in a whole day."),
        key=("process", "product"),
        grid=Grid(down="product", across="process", values=("per_day",)),
    )

    process = columns.reference("sieving.SieveProcess", _("Process"), required=True)
    product = columns.reference("catalog.Product", _("Product"), required=True)
    per_day = columns.number(
        _("Yield a day"), _("In the product's unit."), required=True, at_most=10**9
    )

    class Meta:
        constraints = [unique("process", "product")]


class SievePin(PlantRow):
    about = About(
        "sieve_pins",
        _("Fixed and forbidden"),
        _("Optional. What must or must not run on a day. Every new plan keeps to it."),
        key=("date", "process"),
    )

    date = columns.deadline(_("Day"), _("A date with no time."), required=True)
    process = columns.reference(
        "sieving.SieveProcess", _("Process"), _("Forbid a blank process to stop the mill that day.")
    )
    rule = columns.choice(
        _("Rule"),
        _("A fixed process has the whole day to itself."),
        {"fix": _("Fix"), "forbid": _("Forbid")},
        required=True,
    )

    class Meta:
        constraints = [unique("date", "process")]

    @staticmethod
    def row_faults(row: Row) -> RowFaults:
        if row["rule"] == "fix" and not row["process"]:
            yield "process", gettext("Name the process to fix. To stop the mill, choose Forbid.")


class SieveLog(PlantRow):
    about = About(
        "sieve_log",
        _("Days run"),
        _("Recorded from a sieve plan. New plans begin after the last of these days."),
        key=("date", "process"),
    )

    date = columns.deadline(_("Day"), _("A date with no time."), required=True)
    process = columns.reference(
        "sieving.SieveProcess", _("Process"), _("If blank, the mill stood idle.")
    )
    share = columns.number(_("Ran for"), _("If blank, all day."), unit=_("days"), at_most=1)

    class Meta:
        constraints = [unique("date", "process")]
