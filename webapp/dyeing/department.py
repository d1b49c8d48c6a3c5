from pathlib import Path

from django.utils.translation import gettext_lazy as _

from webapp.board.declaring import BOARD_TABLES, board_pages
from webapp.board.forward import brought_forward
from webapp.dyeing import charts, results, summary
from webapp.runs.planners import Chart, Planner, ResultPage
from webapp.runs.report import Report
from webapp.tables.departments import (
    SHARED_TABLES,
    SPERB_CREDIT,
    Department,
    Example,
    Page,
    SourceResult,
)

EXAMPLES = Path(__file__).parent / "examples"
PLANNED_FROM = (
    *("dye_lots", "dye_machines", "dye_recipes", "dye_steps", "shades", "cleaning"),
    *("dye_lot_orders", "dye_least_loads", "dyeing_settings"),
)

DEPARTMENT = Department(
    name="dyeing",
    label=_("Dye house"),
    summary=_("Lots, recipes, cleaning, and a schedule for every vessel."),
    tables=(*PLANNED_FROM, "fabrics", *BOARD_TABLES),
    needs=("dye_machines", "dye_recipes", "dye_steps", "dye_lots"),
    pages=(
        *board_pages("dye"),
        Page("cut_lots", _("Cut into lots"), is_for_editors=True),
        Page("daily_capacity", _("Daily capacity"), stands_for="dye_least_loads"),
        Page("cleaning_grid", _("Cleaning"), stands_for="cleaning"),
    ),
    examples=(
        Example(
            EXAMPLES / "sperb-dyehouse",
            _("Sperb dye house"),
            _("A real day of 30 rolls on 6 pressure vessels and 8 jiggers."),
            SPERB_CREDIT,
            SourceResult(
                _("Hours until the last lot is out"), 24, 24, options={"dye_goal": "makespan"}
            ),
        ),
    ),
)


def _pages(report: Report) -> list[ResultPage]:
    gantt = Chart("gantt", _("Gantt chart"), charts.gantt, "charts/gantt.html")
    drawn = [gantt] if report.tables["steps"] else []
    return [ResultPage("plan", _("Plan"), summary.summarise, results.tables_of(report), drawn)]


PLANNERS = [
    Planner(
        name="dye",
        label=_("Dye plan"),
        help_text=_("Picks each lot's recipe and machines, and puts the lots in sequence."),
        department=DEPARTMENT.name,
        objective_label=_("Result"),
        inputs=(*SHARED_TABLES, *PLANNED_FROM, "progress"),
        options=("dye_goal",),
        solver="webapp.dyeing.solver",
        figures=results.FIGURES,
        pages=_pages,
        board="webapp.dyeing.board",
        prepare=brought_forward,
        show_objective=summary.show_objective,
        name_objective=summary.name_objective,
    )
]
