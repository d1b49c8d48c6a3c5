"""What each process yields, a chart for each."""

from django.core.paginator import Page, Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from webapp.plants.access import plant_view
from webapp.plants.columns import Row, amount
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs import figures
from webapp.runs.figures import ACCENT, WARM, Figure, plain
from webapp.sieving.problem import common_unit
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

CHARTS_PER_PAGE = 12
FEWEST_LINES, LINE_HEIGHT = 3, 16


def _page(request: HttpRequest, plant: Plant) -> "Page[Row]":
    """A search finds processes by their own code, or by that of a product which they yield."""
    stored, tables = Stored(plant), all_tables()
    wanted = request.GET.get("q", "").replace("\0", "").strip()
    makers = stored.query(tables["sieve_yields"]).filter(product__code__icontains=wanted)
    found = Q(code__icontains=wanted) | Q(pk__in=makers.filter(per_day__gt=0).values("process"))
    rows = stored.rows(
        tables["sieve_processes"], stored.query(tables["sieve_processes"]).filter(found)
    )
    return Paginator(list(rows.values()), CHARTS_PER_PAGE).get_page(request.GET.get("page"))


@plant_view()
def size_distributions(request: HttpRequest, plant: Plant) -> HttpResponse:
    return render(request, "sieving/sizes.html", {"page": _page(request, plant)})


@plant_view()
def size_figures(request: HttpRequest, plant: Plant) -> HttpResponse:
    stored, tables, formats = Stored(plant), all_tables(), Formats.of(plant)
    processes = list(_page(request, plant))
    shown = stored.query(tables["sieve_yields"]).filter(
        process__code__in=[process["code"] for process in processes], per_day__gt=0
    )
    yields = stored.rows(tables["sieve_yields"], shown.order_by("product_id")).values()
    products = stored.snapshot([tables["products"]]).by_code("products")
    unit = common_unit(products[row["product"]] for row in yields)
    own = [[row for row in yields if row["process"] == each["code"]] for each in processes]
    lines = max([FEWEST_LINES, *map(len, own)])
    drawn = [_figure(*each, lines, unit, formats) for each in zip(processes, own, strict=True)]
    return JsonResponse(figures.as_data(drawn, formats))


def _figure(process: Row, yields: list[Row], lines: int, unit: str, formats: Formats) -> Figure:
    amounts = [amount(row["per_day"]) for row in yields]
    total = _("%s a day") % formats.quantity(round(sum(amounts), 2), unit)
    title = f"<b>{plain(process['code'])}</b> · {plain(total)}"
    if process["origin"]:
        title += " · " + _("suggestion")
    trace = {
        "type": "bar",
        "orientation": "h",
        "y": [plain(row["product"]) for row in yields],
        "x": amounts,
        "text": [formats.number(row["per_day"]) for row in yields],
        "textposition": "outside",
        "textfont": {"size": 11},
        "constraintext": "none",
        "customdata": [100 * each / sum(amounts) for each in amounts],
        "marker": {"color": WARM if process["origin"] else ACCENT},
        "hovertemplate": "%{y}: %{customdata:.1f}%<extra></extra>",
    }
    layout = {
        "height": 50 + LINE_HEIGHT * lines,
        "margin": {"t": 30, "b": 20, "l": 108},
        "title": {
            "text": title,
            "font": {"size": 13},
            "x": 0.01,
            "y": 1,
            "yanchor": "top",
            "pad": {"t": 8},
        },
        "xaxis": {"visible": False, "range": [0, 1.3 * max(amounts, default=1)]},
        "yaxis": {"type": "category", "dtick": 1, "tickfont": {"size": 11}, "showgrid": False}
        | {"range": [lines - 0.5, -0.5], "visible": bool(yields)},
    }
    return Figure([trace], layout)
