from pathlib import Path

from django.utils.translation import gettext_lazy as _

from webapp.runs import picker
from webapp.runs.planners import Chart, Panel, Planner, ResultPage
from webapp.runs.report import Report
from webapp.sieving import adjusting, results, suggestions, summary
from webapp.sieving.charts import stock, strip
from webapp.tables.departments import SHARED_TABLES, Department, Example, Page, SourceResult

EXAMPLES = Path(__file__).parent / "examples"
WHOLE_DAYS = {"sieve_mode": "whole_days"}
CREDIT = (
    "Figures from J. R. D. Luche and R. Morabito, Otimização na programação da produção de grãos "
    "eletrofundidos: um estudo de caso."
)

DEPARTMENT = Department(
    name="sieving",
    label=_("Mill and sieves"),
    summary=_("Processes that yield many grain sizes at once, and which to run each day."),
    tables=("sieve_processes", "sieve_yields", "sieve_pins", "sieve_log", "sieving_settings"),
    needs=("products", "sieve_processes", "sieve_yields", "orders"),
    pages=(Page("size_distributions", _("Size distributions")),),
    examples=(
        Example(
            EXAMPLES / "grain-month",
            _("Grain plant, one month"),
            _("A real month: 126 orders for 50 grain sizes, and 159 processes to choose from."),
            CREDIT,
            SourceResult(
                _("Shortage (quantity × days late)"),
                10_475,
                10_475,
                options={"sieve_goal": "shortage", **WHOLE_DAYS},
            ),
        ),
        Example(
            EXAMPLES / "grain-small",
            _("Grain plant, small"),
            _("Ten processes and ten days. How soon can every order be made on time?"),
            CREDIT,
            SourceResult(_("Days used"), 8, 8, options={"sieve_goal": "days", **WHOLE_DAYS}),
        ),
    ),
)


def _stock_charts(report: Report) -> list[Chart]:
    if not report.tables["products"]:
        return []
    charts = [
        Chart("stock", _("Stock and shortage at the end of each day"), stock.heat_map),
        Chart("supply", _("Supply against demand"), stock.supply_and_demand, picker.TEMPLATE),
    ]
    unwanted = Chart("unwanted", _("Unwanted stock at the end"), stock.unwanted)
    return [*charts, unwanted] if report.figures["unwanted_stock"] else charts


def _pages(report: Report) -> list[ResultPage]:
    drawn = [Chart("strip", _("What runs each day"), strip.strip)] if report.tables["days"] else []
    pages = [
        ResultPage(
            "plan",
            _("Plan"),
            summary.of_plan,
            results.of_days(report),
            drawn,
            action=("record_days", _("Record days run…")),
        ),
        ResultPage("sales", _("For Sales"), summary.of_orders, results.of_orders(report)),
        ResultPage(
            "stock", _("Stock"), summary.of_stock, results.of_stock(report), _stock_charts(report)
        ),
        ResultPage(
            "adjust",
            _("Fix or forbid"),
            panel=Panel("sieving/adjust.html", "sieving/adjusted.html", adjusting.panel),
        ),
    ]
    panel = Panel("sieving/suggestions.html", "", suggestions.panel)
    if "suggestions" not in report.tables:
        return [*pages, ResultPage("suggestions", _("New processes"), panel=panel)]
    tables = results.of_suggestions(report) if report.tables["suggestions"] else []
    # They were asked for, so they come first.
    asked = ResultPage(
        "suggestions", _("New processes"), summary.of_suggestions, tables, panel=panel
    )
    return [asked, *pages]


PLANNERS = [
    Planner(
        name="sieve",
        label=_("Sieve plan"),
        help_text=_("Chooses which mill-and-sieve process runs on each working day."),
        department=DEPARTMENT.name,
        objective_label=_("Result"),
        inputs=(*SHARED_TABLES, *DEPARTMENT.tables),
        makes="sieve_yields",
        options=("sieve_goal", "sieve_mode", "sieve_suggest"),
        solver="webapp.sieving.solver",
        figures=results.FIGURES,
        pages=_pages,
        no_plan_template="sieving/no_plan.html",
        show_objective=summary.show_objective,
    )
]
