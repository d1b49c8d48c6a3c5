from pathlib import Path

from django.utils.translation import gettext_lazy as _

from webapp.board.declaring import BOARD_TABLES, board_pages
from webapp.board.forward import brought_forward
from webapp.runs.planners import Planner, ResultPage
from webapp.runs.report import Report
from webapp.tables.departments import SHARED_TABLES, SPERB_CREDIT, Department, Example, SourceResult
from webapp.weaving import charts, results, summary

EXAMPLES = Path(__file__).parent / "examples"
TABLES = ("looms", "fabrics", "loom_fits", "changeovers", "weaving_settings")

DEPARTMENT = Department(
    name="weaving",
    label=_("Weaving"),
    summary=_("Which loom weaves which order, and when."),
    tables=(*TABLES, *BOARD_TABLES),
    needs=("products", "fabrics", "looms", "loom_fits", "orders"),
    pages=board_pages("weave"),
    examples=(
        Example(
            EXAMPLES / "sperb-orders",
            _("Sperb order book"),
            _("48 real orders and 114 looms of a Brazilian mill, a week before the month's end."),
            SPERB_CREDIT,
            SourceResult(
                _("Cost of the rough cut (Cr$)"), 177_394, 126_437, options={"weave_mode": "pooled"}
            ),
        ),
        Example(
            EXAMPLES / "weaving-mill",
            _("Synthetic weaving mill"),
            _("600 orders for 60 fabrics on 114 looms, over a month."),
        ),
    ),
)


def _pages(report: Report) -> list[ResultPage]:
    tables, drawn = results.tables_of(report), charts.charts_of(report)
    return [ResultPage("plan", _("Plan"), summary.summarise, tables, drawn)]


PLANNERS = [
    Planner(
        name="weave",
        label=_("Loom plan"),
        help_text=_(
            "Splits the orders over the looms and puts them in sequence, "
            "for the least cost of lateness and style changes."
        ),
        department=DEPARTMENT.name,
        objective_label=_("Cost"),
        inputs=(*SHARED_TABLES, *TABLES, "progress"),
        makes="fabrics",
        options=("weave_mode",),
        solver="webapp.weaving.solver",
        figures=results.FIGURES,
        pages=_pages,
        board="webapp.weaving.board",
        is_on_board=lambda report: not results.is_rough_cut(report),
        prepare=brought_forward,
    )
]
