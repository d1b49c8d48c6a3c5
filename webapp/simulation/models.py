from decimal import Decimal

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.simulation.problem import DAYS, HOURS
from webapp.plants import columns
from webapp.plants.columns import Row, Text
from webapp.plants.rows import About, PlantRow, PlantSettings, RowFaults, unique

SHOCKS: dict[str, Text] = {
    "demand": _("Demand step"),
    "late_material": _("Late material"),
    "absent_staff": _("Absent staff"),
}


class SimulationSettings(PlantSettings):
    about = About("simulation_settings", _("Simulation"), key=())

    simulate_arrivals = columns.choice(
        _("Orders come"),
        _("The order book's orders take their hours from Routings."),
        {"random": _("At random"), "steady": _("Evenly"), "order_book": _("From the order book")},
        default="random",
    )
    simulate_daily_hours = columns.number(
        _("Work coming in a day"),
        _("In production hours, on average. The order book brings its own."),
        unit=_("hours"),
        default=Decimal(400),
        at_least=0.01,
        at_most=10**7,
    )
    simulate_order_hours = columns.number(
        _("Size of an order"),
        _("On average. Also for an order in the book that has no routing."),
        unit=_("hours"),
        default=Decimal(40),
        at_least=0.01,
        at_most=10**7,
    )
    simulate_lead_days = columns.number(
        _("Time promised"),
        _("From an order's arrival until it is due, in working days, on average."),
        unit=_("days"),
        default=Decimal(8),
        at_most=DAYS,
    )
    simulate_paperwork_hours = columns.number(
        _("Paperwork"),
        _("Before an order reaches the floor."),
        unit=_("hours"),
        default=Decimal(4),
        at_most=HOURS,
    )
    simulate_people = columns.number(
        _("People at the start"), _("If blank, just enough for the work."), at_most=10**7
    )
    simulate_productivity_pct = columns.number(
        _("Productivity"),
        _("The share of people's time that becomes production."),
        unit="%",
        default=Decimal(80),
        at_least=1,
        at_most=100,
    )
    simulate_sequence_hours = columns.whole(
        _("Put the jobs in order every"), unit=_("hours"), default=8, at_least=1, at_most=HOURS
    )
    simulate_staffing_days = columns.whole(
        _("Decide on people and material every"),
        unit=_("days"),
        default=20,
        at_least=1,
        at_most=DAYS,
    )
    simulate_years = columns.whole(
        _("Years to play"),
        _("Each has other random orders. Together they show what chance can do."),
        default=10,
        at_least=1,
        at_most=200,
    )


class Shock(PlantRow):
    about = About(
        "shocks",
        _("Shocks"),
        _("Optional. What happens to the plant in the simulated year of 240 working days."),
        key=("kind", "day"),
    )

    kind = columns.choice(_("Kind"), "", SHOCKS, required=True)
    day = columns.whole(_("From day"), required=True, at_least=1, at_most=DAYS)
    days = columns.whole(
        _("Lasts"), _("If blank, to the year's end."), unit=_("days"), at_least=1, at_most=DAYS
    )
    size_pct = columns.number(
        _("Size"),
        _("The change in demand, the share of deliveries held up, or the share of people absent."),
        unit="%",
        required=True,
        at_least=-100,
        at_most=1000,
    )

    class Meta:
        constraints = [unique("kind", "day")]

    @staticmethod
    def row_faults(row: Row) -> RowFaults:
        if row["kind"] != "demand" and not 0 <= row["size_pct"] <= 100:
            yield "size_pct", gettext("A share of deliveries or of people is from 0 to 100.")
