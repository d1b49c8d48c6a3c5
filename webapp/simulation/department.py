from pathlib import Path

from django.utils.translation import gettext_lazy as _

from webapp.runs import picker
from webapp.runs.planners import Chart, Planner, ResultPage
from webapp.runs.report import Report
from webapp.simulation import charts, day_chart, results, summary
from webapp.tables.departments import Department, Example

EXAMPLES = Path(__file__).parent / "examples"
# With the tables that these name, so that a plan's workbook imports again.
ORDER_BOOK = (
    *("general_settings", "orders", "routings"),
    *("products", "customers", "work_centres", "shifts"),
)

DEPARTMENT = Department(
    name="simulation",
    label=_("Simulation"),
    summary=_("How the plant would come through a year of chance and shocks."),
    tables=("shocks", "simulation_settings", "staffing_costs", "sequencing_settings"),
    examples=(
        Example(
            EXAMPLES / "job-shop-year",
            _("Synthetic job shop"),
            _("A year in which demand steps up, material comes late and people fall ill."),
        ),
    ),
)


def _pages(report: Report) -> list[ResultPage]:
    year = [
        Chart("backlog", _("Backlog"), charts.backlog, picker.TEMPLATE),
        Chart("year", _("People, material and work"), charts.year, picker.TEMPLATE),
    ]
    month = Chart("month", _("A month, day by day"), charts.month, picker.TEMPLATE)
    day = Chart("day", _("A day, by half hours"), day_chart.day, picker.TEMPLATE)
    feedback = Chart("feedback", _("Backlog, with and without"), charts.feedback, picker.TEMPLATE)
    return [
        ResultPage("year", _("Year"), summary.of_year, [results.MONTHS, results.DECISIONS], year),
        ResultPage("month", _("Month"), summary.of_months, [results.DAYS], [month]),
        ResultPage("day", _("Day"), summary.of_days, [results.ORDERS, results.STEPS], [day]),
        ResultPage(
            "feedback",
            _("Feedback on and off"),
            summary.of_feedback,
            [results.YEARS],
            [feedback] if report.tables["years"] else [],
        ),
    ]


PLANNERS = [
    Planner(
        name="simulate",
        label=_("Simulated year"),
        help_text=_(
            "Plays a make-to-order plant through a year. Jobs are put in order every day, and "
            "people and material are decided every month."
        ),
        department=DEPARTMENT.name,
        objective_label=_("Highest backlog"),
        inputs=(*ORDER_BOOK, *DEPARTMENT.tables),
        options=("simulate_arrivals", "sequence_if_late"),
        solver="webapp.simulation.solver",
        searches=False,
        figures=results.FIGURES,
        pages=_pages,
        show_objective=summary.show_objective,
    )
]
