from pathlib import Path

from django.utils.translation import gettext_lazy as _

from webapp.runs import picker
from webapp.runs.planners import Chart, Planner, ResultPage
from webapp.runs.report import Report
from webapp.staffing import charts, results, summary
from webapp.tables.departments import Department, Example, Page

EXAMPLES = Path(__file__).parent / "examples"

DEPARTMENT = Department(
    name="staffing",
    label=_("Staffing"),
    summary=_("How many people and how much material, month by month."),
    tables=("staffing_months", "staffing_costs", "staffing_settings"),
    needs=("staffing_months",),
    pages=(Page("staffing_demand", _("Demand from a plan"), is_for_editors=True),),
    examples=(
        Example(
            EXAMPLES / "seasonal-workshop",
            _("Synthetic seasonal workshop"),
            _("A year with an autumn peak: hire for it, work overtime, or build stock?"),
        ),
    ),
)


def _pages(report: Report) -> list[ResultPage]:
    chart = Chart("months", _("Month by month"), charts.months, picker.TEMPLATE)
    tables, drawn = [results.MONTHS, results.POLICIES], [chart] if report.tables["months"] else []
    return [ResultPage("plan", _("Plan"), summary.summarise, tables, drawn)]


PLANNERS = [
    Planner(
        name="staffing",
        label=_("Staffing plan"),
        help_text=_(
            "Chooses each month's people and material, for the least cost of wages, overtime, "
            "hiring, lay-offs, stock and backlog."
        ),
        department=DEPARTMENT.name,
        objective_label=_("Cost"),
        inputs=("general_settings", *DEPARTMENT.tables),
        options=("staffing_end",),
        solver="webapp.staffing.solver",
        searches=False,
        figures=results.FIGURES,
        pages=_pages,
    )
]
