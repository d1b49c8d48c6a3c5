"""The figures and tables of a knitting plan."""

from django.utils.translation import gettext_lazy as _

from webapp.plants.columns import MONEY, Text
from webapp.runs.columns import choice, moment, money, number, text
from webapp.runs.report import ResultTable

HOURS = _("hours")
MACHINE = text("machine", _("Machine"))
CYLINDER = text("cylinder", _("Cylinder"))
STYLE = text("product", _("Style"))
START, END = moment("start", _("Start")), moment("end", _("End"))
LEAST, PLANNED = number("least", _("Least")), number("quantity", _("Planned"))
SETUP_KINDS: dict[str, Text] = {
    "cylinder_change": _("Cylinder and needles"),
    "needle_change": _("Needles"),
}

FIGURES = (
    money("contribution", _("Contribution after setups")),
    money("by_steps_contribution", _("The same, best change first")),
    money("setup_cost", _("Cost of setups")),
    number("cylinder_changes", _("Cylinder changes")),
    number("needle_changes", _("Needle changes")),
    number("machine_use_pct", _("Time spent knitting"), "%", 1),
    number("idle_hours", _("Idle"), HOURS, 1),
    number("short_styles", _("Styles below their minimum")),
    moment("start", _("The plan starts")),
    moment("finish", _("The period ends")),
)

RUNS = ResultTable(
    "runs",
    _("Load sheet"),
    (
        MACHINE,
        CYLINDER,
        STYLE,
        number("quantity", _("Quantity"), places=1),
        START,
        END,
        number("hours", _("Knitting"), HOURS, 1),
        number("margin", _("Margin"), MONEY),
    ),
    _("What each machine knits, in sequence. The workbook prints a page for each."),
    page_by="machine",
)
SETUPS = ResultTable(
    "setups",
    _("Setup sheet"),
    (
        START,
        MACHINE,
        choice("kind", _("Change"), SETUP_KINDS),
        text("from_cylinder", _("Take off")),
        CYLINDER,
        text("from_machine", _("Fetch it from")),
        text("product", _("Set needles for")),
        number("hours", _("Takes"), HOURS, 1),
        moment("end", _("Ready by")),
    ),
    _("For the mechanics. With no machine to fetch it from, a new cylinder is in the store."),
)
MACHINES = ResultTable(
    "machines",
    _("Machines"),
    (
        MACHINE,
        text("cylinders", _("Cylinders")),
        text("styles", _("Styles")),
        number("knitting_hours", _("Knitting"), HOURS, 1),
        number("setup_hours", _("Setups"), HOURS, 1),
        number("idle_hours", _("Idle"), HOURS, 1),
        money("hour_worth", _("One more hour earns")),
    ),
    _("The worth of an hour is with the same runs, made longer or shorter."),
)
STYLES = ResultTable(
    "styles",
    _("Styles"),
    (
        STYLE,
        LEAST,
        number("most", _("Most")),
        PLANNED,
        choice(
            "held_by",
            _("Stands at"),
            {
                "short": _("Falls short"),
                "least": _("Its least"),
                "most": _("Its most"),
                "none": _("Not made"),
            },
            tones=(("short", "error"),),
        ),
        money("most_worth", _("Most + 1 earns")),
        money("least_worth", _("Least − 1 saves")),
        text("machines", _("Machines")),
    ),
    _("Quantities are in each style's unit. A limit's worth is for one unit."),
)
SHORTFALLS = ResultTable(
    "shortfalls",
    _("Shortfalls"),
    (
        STYLE,
        LEAST,
        PLANNED,
        number("short", _("Short by"), places=1),
        choice(
            "lacks",
            _("Why"),
            {
                "machine": _("No machine"),
                "cylinder": _("No cylinder"),
                "hours": _("No hours"),
                "ban": _("Banned"),
                "change": _("Needs a change"),
            },
        ),
        text("names", _("Look at")),
    ),
    _("Lower a minimum, or give the style a machine, a cylinder or hours."),
)
CYLINDERS = ResultTable(
    "cylinders",
    _("Cylinders"),
    (
        CYLINDER,
        number("owned", _("Owned")),
        number("at_start", _("Mounted now")),
        number("most_in_use", _("Most in use")),
        number("at_end", _("Mounted at the end")),
        number("one_more_earns", _("One more earns"), MONEY),
        number("one_more_covers", _("One more covers")),
    ),
    _("In this period, by a checked plan that has one more. Blank where none is lacking."),
)
CHANGES = ResultTable(
    "changes",
    _("Cylinder changes"),
    (
        MACHINE,
        CYLINDER,
        text("styles", _("Would knit")),
        number("covers", _("Covers of the minimums")),
        number("earns", _("Earns after setups"), MONEY),
        text("giver", _("Cylinder from")),
        text("giver_takes", _("Which changes to")),
    ),
    _("What each further change would do, with the loads planned anew around it."),
)
CHOICES = ResultTable(
    "choices",
    _("Promising runs"),
    (
        MACHINE,
        CYLINDER,
        STYLE,
        number("per_hour", _("Output an hour"), places=1),
        money("reduced_margin", _("Gain a unit")),
        money("hourly_gain", _("Gain an hour")),
        choice("needs", _("Needs a change of"), SETUP_KINDS),
    ),
    _("Runs that would beat the work they displace, before their setups are paid for."),
)
