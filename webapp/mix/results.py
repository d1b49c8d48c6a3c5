"""The figures and tables of a mix result."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from planning.mix.costing import price_for_margin
from webapp.plants.columns import MONEY, Column, Kind, Row
from webapp.runs.columns import choice, money, number, text
from webapp.runs.report import Report, ResultTable

FABRIC, PRICE = text("product", _("Fabric")), money("price", _("Price"))
QUANTITY = number("quantity", _("Make"), "m")
RESOURCE = text("resource", _("Machines"))
DEPARTMENT = choice("department", _("Department"), {"looms": _("Weaving"), "dyeing": _("Dyeing")})

FIGURES = (
    money("revenue", _("Revenue")),
    money("unit_costs", _("Unit costs")),
    money("gross_profit", _("Gross profit")),
    money("selling_cost", _("Selling cost")),
    money("contribution", _("Contribution")),
    money("weaving_cost", _("Weaving cost")),
    money("dyeing_cost", _("Dyeing cost")),
    money("admin_cost", _("Administration cost")),
    money("net_profit", _("Net profit")),
    money("unallocated_cost", _("Period costs that no fabric carries")),
    number("metres", _("Cloth"), "m"),
    money("ideal_net_profit", _("Net profit with no market limits")),
    money("hour_worth", _("One more hour on every machine earns")),
)


def _by_contribution(report: Report, _chosen: Decimal | None) -> list[Row]:
    return sorted(report.tables["products"], key=lambda row: -row["contribution"])


def by_margin(report: Report, target_pct: Decimal | None = None) -> list[Row]:
    """Best first, with the prices for a chosen margin in place of the settings' own."""
    rows = []
    for row in report.tables["products"]:
        margin = row["margin_pct"]
        verdict = "no_price" if margin is None else "loss" if margin < 0 else "profit"
        rows.append({**row, "verdict": verdict})
        if target_pct is not None:
            costs = row["full_cost"] - row["selling_share"]
            selling = report.figures["selling_cost_pct"]
            rows[-1]["target_price"] = price_for_margin(
                costs, selling / 100, float(target_pct) / 100
            )
    return sorted(rows, key=lambda row: (row["margin_pct"] is None, -(row["margin_pct"] or 0)))


def markets_to_grow(report: Report, _chosen: Decimal | None = None) -> list[Row]:
    rows = [
        r for r in report.tables["products"] if r["market_worth"] > 0 and r["price"] is not None
    ]
    return sorted(rows, key=lambda row: -row["market_worth"])


def _held_back(report: Report, _chosen: Decimal | None) -> list[Row]:
    """The smallest rise first."""
    rows = [
        {**row, "rise_pct": 100 * (row["highest_price"] / row["price"] - 1)}
        for row in report.tables["products"]
        if row["held_by"] in ("least", "unprofitable") and row["price"] and row["highest_price"]
    ]
    return sorted(rows, key=lambda row: row["rise_pct"])


PRODUCTS = ResultTable(
    "products",
    _("What to make"),
    (
        FABRIC,
        QUANTITY,
        number("min_quantity", _("Least"), "m"),
        number("max_quantity", _("Most"), "m"),
        choice(
            "held_by",
            _("Held by"),
            {
                "most": _("Its market"),
                "capacity": _("The machines"),
                "least": _("Its minimum"),
                "unprofitable": _("Not worth making"),
                "fixed": _("Fixed quantity"),
            },
            tones=(("most", "success"), ("capacity", "warning")),
        ),
        number("revenue", _("Revenue"), MONEY),
        number("contribution", _("Earns"), MONEY),
        number("ideal_quantity", _("With no market limits"), "m"),
    ),
    _("A fabric held by its market would earn more if more could be sold."),
    derive=_by_contribution,
)
CAPACITIES = ResultTable(
    "capacities",
    _("Capacity"),
    (
        RESOURCE,
        DEPARTMENT,
        number("machines", _("Number")),
        number("used", _("Used")),
        number("available", _("Available")),
        number("use_pct", _("Use"), "%", 1),
        choice(
            "state",
            _("State"),
            {"bottleneck": _("Bottleneck"), "full": _("Just enough"), "spare": _("Has room")},
            tones=(("bottleneck", "warning"),),
        ),
    ),
    _("Looms count in picks, dye machines in kilogram-hours."),
)
MARGINS = ResultTable(
    "margins",
    _("Margins"),
    (
        FABRIC,
        PRICE,
        number("unit_cost", _("Unit cost"), places=2),
        number("weaving_share", _("Weaving"), places=2),
        number("dyeing_share", _("Dyeing"), places=2),
        number("selling_share", _("Selling"), places=2),
        number("full_cost", _("Full cost"), places=2),
        number("margin_pct", _("Margin"), "%", 1),
        choice(
            "verdict",
            _("Result"),
            {"profit": _("Profit"), "loss": _("Loss"), "no_price": _("No price")},
            tones=(("loss", "error"),),
        ),
        number("per_loom_hour", _("Earns a loom hour"), places=2),
        number("target_price", _("Price for the aim"), places=2),
    ),
    _("For one metre."),
    derive=by_margin,
    parameter=Column(
        Kind.NUMBER, _("Aim for a margin of"), unit="%", name="target_margin_pct", at_most=99
    ),
)
INVESTMENTS = ResultTable(
    "investments",
    _("More machines"),
    (
        RESOURCE,
        number("machine_worth", _("One more earns"), MONEY),
        number("holds_for_machines", _("For up to"), places=1),
        money("hour_worth", _("An hour earns")),
        number("shadow_price", _("A unit earns"), places=7),
        number("holds_for_more", _("For up to")),
        number("unit_loss", _("One less loses"), places=7),
        number("holds_for_fewer", _("For up to")),
    ),
    _("A unit is a pick or a kilogram-hour. Each range is for one change alone; blank has no end."),
    derive=lambda report, _chosen: report.tables["capacities"],
)
MARKETS = ResultTable(
    "markets",
    _("Markets to grow"),
    (
        FABRIC,
        number("max_quantity", _("Sells now"), "m"),
        number("market_worth", _("A metre more earns"), MONEY, 2),
        number("market_worth_holds_for", _("Holds for"), _("m more")),
    ),
    _("After what it would push off the machines. A blank range has no end."),
    derive=markets_to_grow,
)
HELD_BACK = ResultTable(
    "held_back",
    _("Worth making at"),
    (
        FABRIC,
        QUANTITY,
        PRICE,
        money("highest_price", _("Worth making from")),
        number("rise_pct", _("A rise of"), "%", 1),
        money("minimum_saving", _("A metre less of minimum earns")),
        number("minimum_saving_holds_for", _("Holds for"), _("m less")),
    ),
    _("Fabrics of which only the minimum is made, and the price at which more would pay."),
    derive=_held_back,
)
PRICE_RANGES = ResultTable(
    "price_ranges",
    _("Price ranges"),
    (FABRIC, QUANTITY, money("lowest_price", _("From")), PRICE, money("highest_price", _("To"))),
    _("While one price stays in its range, this plan stays the best. A blank has no end."),
    derive=lambda report, _chosen: report.tables["products"],
)
CURVES = ResultTable(
    "curves",
    _("Earnings by machines"),
    (RESOURCE, DEPARTMENT, number("machines", _("Number")), number("objective", _("Earns"), MONEY)),
    _("The chart as a table. With fewer machines than it lists, the minimums do not fit."),
)
