from pathlib import Path

from django.utils.translation import gettext_lazy as _

from webapp.mix import charts, results, summary, what_if
from webapp.runs.planners import Chart, Panel, Planner, ResultPage
from webapp.runs.report import Report
from webapp.tables.departments import SHARED_TABLES, SPERB_CREDIT, Department, Example, SourceResult

EXAMPLES = Path(__file__).parent / "examples"

DEPARTMENT = Department(
    name="mix",
    label=_("Mix and margins"),
    summary=_("What to make, what it earns, and where to invest."),
    tables=(
        *("fabrics", "looms", "loom_fits"),
        *("dye_machines", "dye_recipes", "dye_steps"),
        "mix_settings",
    ),
    needs=("products", "fabrics", "looms", "loom_fits"),
    examples=(
        Example(
            EXAMPLES / "sperb-catalog",
            _("Sperb catalog"),
            _("47 real fabrics with their prices and costs, on 114 looms and six dye vessels."),
            SPERB_CREDIT,
            SourceResult(
                _("Net profit (Cr$)"), 3_731_380, 3_731_380, "net_profit", {"mix_goal": "gross"}
            ),
        ),
    ),
)


def _pages(report: Report) -> list[ResultPage]:
    has_machines, has_fabrics = bool(report.tables["capacities"]), bool(report.tables["products"])
    use = [Chart("use", _("Use of the machines"), charts.capacity_use)]
    by_fabric = [
        Chart("margins", _("Margin of each fabric"), charts.margins),
        Chart("costs", _("What a metre costs, against its price"), charts.cost_split),
        Chart("loom-hours", _("What a loom hour earns on each fabric"), charts.per_loom_hour),
    ]
    waterfall = Chart("waterfall", _("From revenue to net profit"), charts.waterfall)
    curves = [Chart("curves", _("With more or fewer machines"), charts.capacity_curves)]
    return [
        ResultPage(
            "plan",
            _("Plan"),
            summary.of_plan,
            [results.PRODUCTS, results.CAPACITIES],
            use if has_machines else [],
            action=("stock_orders", _("Make stock orders…")),
        ),
        ResultPage(
            "margins",
            _("Margins"),
            summary.of_margins,
            [results.MARGINS],
            [waterfall, *(by_fabric if has_fabrics else [])],
        ),
        ResultPage(
            "invest",
            _("Where to invest"),
            summary.of_investments,
            [
                results.INVESTMENTS,
                results.MARKETS,
                results.HELD_BACK,
                results.PRICE_RANGES,
                results.CURVES,
            ],
            curves if has_machines else [],
        ),
        ResultPage(
            "what-if",
            _("What if"),
            panel=Panel("mix/what_if.html", "mix/outcome.html", what_if.panel),
        ),
    ]


PLANNERS = [
    Planner(
        name="mix",
        label=_("Product mix"),
        help_text=_("Chooses how much of each fabric to make in a period, for the most profit."),
        department=DEPARTMENT.name,
        objective_label=_("Earns"),
        inputs=(*SHARED_TABLES, *DEPARTMENT.tables, "shades"),
        makes="fabrics",
        options=("mix_goal", "mix_minimums"),
        solver="webapp.mix.solver",
        searches=False,
        figures=results.FIGURES,
        pages=_pages,
    )
]
