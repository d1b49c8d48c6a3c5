from pathlib import Path

from django.utils.translation import gettext_lazy as _

from webapp.runs.planners import Chart, Panel, Planner, ResultPage
from webapp.runs.report import Report
from webapp.sequencing import charts, results, summary
from webapp.tables.departments import Department, Example, SourceResult

EXAMPLES = Path(__file__).parent / "examples"

DEPARTMENT = Department(
    name="sequencing",
    label=_("One work centre"),
    summary=_("The order in which to work the jobs that wait for it."),
    tables=("jobs", "sequencing_settings"),
    needs=("jobs",),
    examples=(
        Example(
            EXAMPLES / "six-jobs",
            _("Six jobs"),
            _("One work centre's day, small enough to check in the head."),
            "Figures from M. L. C. de Moura, Conceitos de controle e de pesquisa operacional na "
            "gestão da produção, Universidade Federal do Rio de Janeiro, 1972.",
            SourceResult(_("Mean hours until a job is done"), 10, 10),
        ),
    ),
)


def _pages(report: Report) -> list[ResultPage]:
    tables = [results.JOBS, results.COMPARED, results.ORDERS]
    if not report.tables["jobs"]:
        return [ResultPage("plan", _("Plan"), summary.summarise, tables)]
    gantt = Chart("gantt", _("Gantt chart"), charts.gantt, "charts/gantt.html")
    rules = Panel("sequencing/rules.html", "sequencing/rules.html", summary.side_by_side)
    return [ResultPage("plan", _("Plan"), summary.summarise, tables, [gantt], rules)]


PLANNERS = [
    Planner(
        name="sequence",
        label=_("Job order"),
        help_text=_("Puts one work centre's jobs in order, and shows three rules side by side."),
        department=DEPARTMENT.name,
        objective_label=_("Mean time until done"),
        inputs=("general_settings", "shifts", "downtime", *DEPARTMENT.tables),
        options=("sequence_if_late",),
        solver="webapp.sequencing.solver",
        searches=False,
        figures=results.FIGURES,
        pages=_pages,
        show_objective=summary.show_objective,
    )
]
