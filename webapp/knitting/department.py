from pathlib import Path

from django.utils.translation import gettext_lazy as _

from webapp.board.declaring import BOARD_TABLES, board_pages
from webapp.board.forward import brought_forward
from webapp.knitting import charts, results, summary
from webapp.runs.planners import Chart, Planner, ResultPage
from webapp.runs.report import Report
from webapp.tables.departments import SHARED_TABLES, Department, Example, Page

EXAMPLES = Path(__file__).parent / "examples"
TABLES = (
    "knitting_machines",
    "cylinders",
    "knitting_rates",
    "knitting_choices",
    "knitting_settings",
)
GANTT = Chart("gantt", _("Gantt chart"), charts.gantt, "charts/gantt.html")

DEPARTMENT = Department(
    name="knitting",
    label=_("Knitting"),
    summary=_("Which cylinder goes on which machine, and what it knits."),
    tables=(*TABLES, *BOARD_TABLES),
    needs=("products", "cylinders", "knitting_machines", "knitting_rates"),
    pages=(
        Page("knitting_steps", _("Step by step"), stands_for="knitting_choices"),
        *board_pages("knit"),
    ),
    examples=(
        Example(
            EXAMPLES / "knitting-mill",
            _("Synthetic knitting mill"),
            _("A week of 34 styles on 48 machines, with 24 types of cylinder."),
        ),
    ),
)


def _pages(report: Report) -> list[ResultPage]:
    short = [results.SHORTFALLS] if report.tables["shortfalls"] else []
    in_use = Chart("cylinders", _("In use, against those owned"), charts.cylinders_in_use)
    options = ResultPage("options", _("Other options"), tables=[results.CHANGES, results.CHOICES])
    return [
        ResultPage(
            "plan",
            _("Plan"),
            summary.summarise,
            [*short, results.RUNS, results.SETUPS, results.MACHINES, results.STYLES],
            [GANTT] if report.tables["runs"] else [],
            action=("carry_cylinders", _("Accept and carry over")),
        ),
        ResultPage(
            "cylinders",
            _("Cylinders"),
            summary.summarise_cylinders,
            [results.CYLINDERS],
            [in_use] if report.tables["cylinders"] else [],
        ),
        *([options] if "changes" in report.tables else []),
    ]


KNIT = Planner(
    name="knit",
    label=_("Knitting plan"),
    help_text=_("Picks the cylinders, styles and quantities that earn the most after setups."),
    department=DEPARTMENT.name,
    objective_label=_("Contribution"),
    inputs=(*SHARED_TABLES, *TABLES, "progress"),
    makes="knitting_rates",
    options=("knit_mode", "knit_minimums"),
    solver="webapp.knitting.solver",
    figures=results.FIGURES,
    pages=_pages,
    board="webapp.knitting.board",
    prepare=brought_forward,
)
PLANNERS = [KNIT]
