"""From a plant's rows to an aggregate problem."""

from collections.abc import Iterable, Sequence

import numpy as np

from planning.aggregate.problem import Centres, Periods, Problem, Products, Routes
from planning.arrays import Floats
from webapp.aggregate.goals import ranking_of
from webapp.plants.columns import Row, amount
from webapp.tables.snapshot import Snapshot


def aggregate_problem(snapshot: Snapshot) -> Problem:
    """Products with no forecast and no route are left out."""
    tables = snapshot.tables
    in_order = sorted(tables["periods"], key=lambda row: row["position"])
    periods = Periods(
        tuple(row["code"] for row in in_order),
        np.array([row["must_clear"] == "yes" for row in in_order], bool),
    )
    planned = {row["product"] for row in [*tables["forecasts"], *tables["routings"]]}
    rows = [row for row in tables["products"] if row["code"] in planned]
    products = _products(rows, tables["forecasts"], periods)
    centres = _centres(tables["work_centres"], tables["centre_hours"], periods)
    routes = _routes(tables["routings"], products, centres)
    return Problem(periods, products, centres, routes, ranking_of(tables["goals"]))


def _places(codes: Iterable[object]) -> dict[object, int]:
    return {code: place for place, code in enumerate(codes)}


class _Grids:
    """Lays the columns of a table out by name and period."""

    def __init__(self, rows: list[Row], key: str, names: Sequence[str], periods: Periods) -> None:
        down, across = _places(names), _places(periods.codes)
        self._cells = [(down[row[key]], across[row["period"]], row) for row in rows]
        self._shape = len(names), len(across)

    def of(self, column: str, blank: float = 0.0) -> Floats:
        grid = np.full(self._shape, blank)
        for down, across, row in self._cells:
            if (value := row[column]) is not None:
                grid[down, across] = value == "yes" if isinstance(value, str) else value
        return grid


def _products(rows: list[Row], forecasts: list[Row], periods: Periods) -> Products:
    codes = tuple(row["code"] for row in rows)
    grids = _Grids(forecasts, "product", codes, periods)
    marks = grids.of("key_demand", blank=np.nan)
    for period in range(1, len(periods.codes)):
        blank = np.isnan(marks[:, period])
        marks[blank, period] = marks[blank, period - 1]
    return Products(
        codes,
        margin=np.array([_margin(row) for row in rows], float),
        unit_cost=np.array([amount(row["unit_cost"]) for row in rows], float),
        opening_stock=np.array([amount(row["stock"]) for row in rows], float),
        demand=grids.of("quantity"),
        closing_stock=grids.of("closing_stock"),
        is_key=marks == 1,
    )


def _margin(product: Row) -> float:
    """A product with no price must still be worth delivering."""
    if product["price"] is None:
        return 1.0
    return max(0.0, amount(product["price"] - (product["unit_cost"] or 0)))


def _centres(rows: list[Row], hours: list[Row], periods: Periods) -> Centres:
    codes = tuple(row["code"] for row in rows)
    grids = _Grids(hours, "centre", codes, periods)
    return Centres(
        codes,
        idle_weight=np.array([row["idle_weight"] for row in rows], float),
        overtime_weight=np.array([row["overtime_weight"] for row in rows], float),
        regular=grids.of("regular_hours"),
        overtime=grids.of("overtime_hours"),
        subcontract=grids.of("subcontract_hours", blank=np.inf),
    )


def _routes(rows: list[Row], products: Products, centres: Centres) -> Routes:
    product_at, centre_at = _places(products.codes), _places(centres.codes)
    distinct = dict.fromkeys((product_at[row["product"]], row["route"]) for row in rows)
    routes = sorted(distinct, key=lambda route: route[0])
    route_at, hours = _places(routes), np.zeros((len(routes), len(centre_at)))
    for row in rows:
        route = route_at[product_at[row["product"]], row["route"]]
        hours[route, centre_at[row["centre"]]] = row["hours_per_unit"]
    product_of = np.array([product for product, _code in routes], np.int64)
    return Routes(tuple(code for _product, code in routes), product_of, hours)
