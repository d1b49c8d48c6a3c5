from pathlib import Path

from django.utils.translation import gettext_lazy as _

from webapp.aggregate import charts, results, summary, trades
from webapp.runs import picker
from webapp.runs.planners import Chart, Panel, Planner, ResultPage
from webapp.runs.report import Report
from webapp.tables.departments import Department, Example, Page, SourceResult

EXAMPLES = Path(__file__).parent / "examples"

DEPARTMENT = Department(
    name="aggregate",
    label=_("Looking ahead"),
    summary=_("Months or quarters of production, stock and overtime, by ranked goals."),
    tables=(
        *("periods", "forecasts", "work_centres", "centre_hours", "routings", "goals"),
        "aggregate_settings",
    ),
    needs=("products", "periods", "forecasts", "work_centres", "centre_hours", "routings"),
    pages=(Page("rank_goals", _("Goals"), stands_for="goals"),),
    examples=(
        Example(
            EXAMPLES / "textile-aggregate",
            _("Textile firm, two quarters"),
            _("8 products on 11 work centres, where the order of two goals halves the overtime."),
            "Figures from C. A. Coelho, Programação por objetivos aplicada ao planejamento da "
            "produção agregada, Universidade Federal de Santa Catarina, 1976.",
            SourceResult(_("Idle hours, weighted"), 7743, 7743),
        ),
    ),
)


def _pages(report: Report) -> list[ResultPage]:
    goals = Chart("goals", _("How far each goal is met"), charts.goals)
    loads = Chart("loads", _("Load, the tightest centres first"), charts.loads, picker.TEMPLATE)
    products = Chart("products", _("Production and stock"), charts.products, picker.TEMPLATE)
    has_products = bool(report.tables["stocks"])
    return [
        ResultPage(
            "plan",
            _("Plan"),
            summary.of_plan,
            [results.production_grid(report), results.PRODUCTION, results.GOAL_MISSES],
            [goals] if has_products and summary.goals_shown(report) else [],
        ),
        ResultPage(
            "load",
            _("Load"),
            summary.of_load,
            [results.CENTRES, results.LOADS],
            [loads] if report.tables["loads"] else [],
            action=("staff_for_plan", _("Plan the staffing…")),
        ),
        ResultPage(
            "products",
            _("Products"),
            summary.of_products,
            [results.STOCKS],
            [products] if has_products else [],
        ),
        ResultPage(
            "compare",
            _("Compare"),
            summary.of_comparison,
            [results.rankings(report), results.demands(report)],
            panel=Panel("aggregate/trades.html", "aggregate/trades.html", trades.panel),
        ),
    ]


PLANNERS = [
    Planner(
        name="aggregate",
        label=_("Aggregate plan"),
        help_text=_(
            "Chooses how much to make by each route in each period. "
            "It meets your goals strictly in the order that you rank them."
        ),
        department=DEPARTMENT.name,
        objective_label=_("First unmet goal misses by"),
        inputs=("general_settings", "products", "shifts", *DEPARTMENT.tables),
        options=("aggregate_compare",),
        solver="webapp.aggregate.solver",
        searches=False,
        figures=results.FIGURES,
        pages=_pages,
        show_objective=summary.show_objective,
    )
]
