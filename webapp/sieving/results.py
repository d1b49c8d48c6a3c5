"""The figures and tables of a sieve plan."""

from decimal import Decimal

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from webapp.plants.columns import Column, Row, Text
from webapp.runs.columns import choice, moment, money, number, text
from webapp.runs.report import Report, ResultTable
from webapp.sieving.horizon import day_name
from webapp.sieving.report import LATE_STATES

FIGURES = (
    number("shortage", _("Shortage (quantity × days late)")),
    number("weighted_shortage", _("The same, weighted by customer")),
    number("orders", _("Orders due in the plan")),
    number("late_orders", _("Late orders")),
    number("days", _("Working days")),
    number("days_used", _("Days used")),
    number("setups", _("Setups")),
    number("stock_left", _("Stock left at the end")),
    number("unwanted_stock", _("Of that, with no order")),
    money("cost", _("Cost")),
    money("setup_cost", _("Cost of setups")),
    money("running_cost", _("Cost of days run")),
    money("holding_cost", _("Cost of stock")),
    money("backlog_cost", _("Cost of shortage")),
    number("shortage_with_suggestions", _("Shortage with all suggestions, weighted by customer")),
    moment("start", _("The first day")),
    moment("finish", _("The last day used")),
)
DATE, PROCESS = moment("date", _("Day")), text("process", _("Process"))
PRODUCT = text("product", _("Product"))
SETUP = choice("setup", _("Setup"), {"change": _("Set up"), "none": _("Goes on")})
STATE = choice(
    "state",
    _("State"),
    {
        "on_time": _("On time"),
        "overdue": _("Overdue at the start"),
        "late": _("Late"),
        "incomplete": _("Not complete in this plan"),
        "later": _("Due after this plan"),
    },
    tones=(("overdue", "warning"), ("late", "warning"), ("incomplete", "error")),
)
SMALL_QUANTITIES = 1000  # up to which decimals are shown, as for tonnes


def places_of(report: Report) -> int:
    largest = max((row["stock"] + row["made"] for row in report.tables["products"]), default=0)
    return 2 if 0 < largest < SMALL_QUANTITIES else 0


def shortage_unit(report: Report, is_weighted: bool = False) -> str:
    unit = gettext("%s-days") % (report.drawing["unit"] or gettext("unit"))
    return gettext("%s, weighted by customer") % unit if is_weighted else unit


def weights_matter(report: Report) -> bool:
    """Whether the weighted shortage differs from the plain one, and so needs its own name."""
    return bool(report.figures["weighted_shortage"] != report.figures["shortage"])


def _quantity(report: Report, name: str, label: Text) -> Column:
    return number(name, label, report.drawing["unit"], places_of(report))


def _shortage(report: Report, name: str, label: Text, is_weighted: bool = False) -> Column:
    return number(name, label, shortage_unit(report, is_weighted), places_of(report))


def of_days(report: Report) -> list[ResultTable]:
    is_whole = all(row["share"] == 1 and not row["setup_share"] for row in report.tables["days"])
    places = 0 if is_whole else 3
    days = (
        DATE,
        PROCESS,
        number("share", _("Share"), _("of the day"), places),
        SETUP,
        *([] if is_whole else [number("setup_share", _("Setup takes"), _("of the day"), places)]),
        _quantity(report, "output", _("Output")),
        choice("fixed", _("Fixed"), {"yes": _("Yes")}),
    )
    sheet = (
        DATE,
        PROCESS,
        SETUP,
        text("instructions", _("Instructions")),
        number("share_pct", _("Part of the day"), "%"),
        PRODUCT,
        _quantity(report, "output", _("Planned")),
        _quantity(report, "real", _("Real output")),
    )
    return [
        ResultTable("days", _("Days"), days, _("A day with no line stays idle.")),
        ResultTable(
            "setup_sheet",
            _("Setup sheet"),
            sheet,
            _("For the floor. The workbook prints a page for each day, with room for real output."),
            derive=lambda report, _chosen: report.drawing["setup_sheet"],
            page_by="date",
        ),
    ]


def late_orders(report: Report, _chosen: Decimal | None = None) -> list[Row]:
    return [row for row in report.tables["orders"] if row["state"] in (*LATE_STATES, "overdue")]


def of_orders(report: Report) -> list[ResultTable]:
    columns = (
        text("order", _("Order")),
        text("customer", _("Customer")),
        text("customer_name", _("Name")),
        PRODUCT,
        _quantity(report, "quantity", _("Quantity")),
        moment("due", _("Due")),
        moment("complete_on", _("Complete on")),
        number("late_days", _("Late"), _("days")),
        _quantity(report, "short", _("Short when due")),
        STATE,
    )
    about = _("Complete is at the plant, at the end of that day. Late allows for transit.")
    return [
        ResultTable("late_orders", _("Late orders"), columns, about, derive=late_orders),
        ResultTable("orders", _("All orders"), columns, about),
    ]


def kept_back(report: Report) -> list[list[float]]:
    """By product and day. Older runs did not record it."""
    nothing = [[0.0] * len(own) for own in report.drawing["supply"]]
    kept: list[list[float]] = report.drawing.get("kept_back", nothing)
    return kept


def keeps_back(report: Report) -> bool:
    return any(map(any, report.drawing.get("kept_back", [])))


def balances(report: Report) -> list[list[float]]:
    """By product and day: the stock at its end, or below zero what the orders are short of."""
    drawing = report.drawing
    return [
        [round(made - kept - due, 3) for made, kept, due in zip(*own, strict=True)]
        for own in zip(drawing["supply"], kept_back(report), drawing["demand"], strict=True)
    ]


def _by_day(report: Report, amounts: list[list[float]]) -> list[Row]:
    return [
        {"product": row["product"], **dict(zip(report.drawing["dates"], own, strict=True))}
        for row, own in zip(report.tables["products"], amounts, strict=True)
    ]


def _balance_rows(report: Report, _chosen: Decimal | None) -> list[Row]:
    return _by_day(report, balances(report))


def _kept_back_rows(report: Report, _chosen: Decimal | None) -> list[Row]:
    rows = _by_day(report, kept_back(report))
    return [row for row in rows if any(row[day] for day in report.drawing["dates"])]


def of_stock(report: Report) -> list[ResultTable]:
    products = (
        PRODUCT,
        _quantity(report, "stock", _("Opening stock")),
        _quantity(report, "made", _("Made")),
        _quantity(report, "due", pgettext_lazy("a quantity", "Due")),
        _quantity(report, "left", _("Left")),
        _quantity(report, "unwanted", _("Unwanted")),
        _shortage(report, "shortage", _("Shortage")),
    )
    days = [number(day, day_name(day), places=places_of(report)) for day in report.drawing["dates"]]
    kept = ResultTable(
        "kept_back",
        _("Kept back"),
        (PRODUCT, *days),
        _("Stock that waits for a customer of greater weight, while another's order is short."),
        derive=_kept_back_rows,
    )
    return [
        ResultTable(
            "products",
            _("Products"),
            products,
            _("Unwanted is what is left with no order, not even a later one."),
        ),
        ResultTable(
            "stock_by_day",
            _("Stock by day"),
            (PRODUCT, *days),
            _("At the end of each day. Below zero is shortage."),
            derive=_balance_rows,
        ),
        *([kept] if keeps_back(report) else []),
    ]


def _yield_grid(report: Report, _chosen: Decimal | None) -> list[Row]:
    rows: dict[str, Row] = {}
    for row in report.tables["suggested_yields"]:
        rows.setdefault(row["product"], {"product": row["product"]})[row["process"]] = row[
            "per_day"
        ]
    return list(rows.values())


def of_suggestions(report: Report) -> list[ResultTable]:
    processes = (
        PROCESS,
        text("blend", _("Blend of")),
        _shortage(report, "removes", _("Removes, by itself"), weights_matter(report)),
    )
    codes = [row["process"] for row in report.tables["suggestions"]]
    yields = (PRODUCT, *(_quantity(report, code, code) for code in codes))
    about = _("What each blend must make in a day.")
    return [
        ResultTable("suggested_yields", _("Suggested yields"), yields, about, derive=_yield_grid),
        ResultTable("suggestions", _("Suggestions"), processes),
    ]
