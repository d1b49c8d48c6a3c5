"""Loom plans on the board."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from planning.board.bars import Bar
from planning.weaving.shop import WeavingShop
from webapp.board.adapters import Adapter, Addition
from webapp.plants.columns import Row
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot
from webapp.weaving import charts, results
from webapp.weaving.problem import weaving_problem
from webapp.weaving.reports.looms import plan_report


class WeavingAdapter(Adapter[WeavingShop]):
    machines_table, jobs_table, bars_table = "looms", "orders", "runs"
    setups, job_label = results.SETUPS, _("Order")

    def shop(self, snapshot: Snapshot) -> WeavingShop:
        return WeavingShop(weaving_problem(snapshot))

    def fields(self, row: Row) -> dict[str, Any]:
        return {"job": row["order"], "machine": row["loom"], "quantity": row["metres"]}

    def write_up(self, shop: WeavingShop, bars: Sequence[Bar], snapshot: Snapshot) -> Report:
        return plan_report(shop.problem, shop.checked(bars), shop.demand, snapshot)

    def gantt(self, report: Report, snapshot: Snapshot) -> dict[str, Any]:
        return charts.gantt(report, snapshot)

    def details(self, bars: Sequence[Bar], snapshot: Snapshot) -> list[tuple[str, str]]:
        orders, products = snapshot.by_code("orders"), snapshot.by_code("products")
        fabrics = [products[orders[bar.job]["product"]] for bar in bars]
        return [(" ".join(filter(None, [row["code"], row["name"]])), "m") for row in fabrics]

    def holding(self, bar: Bar, snapshot: Snapshot) -> Row:
        return {"mounted_product": snapshot.by_code("orders")[bar.job]["product"]}

    def takes(self, order: Row, catalog: Snapshot) -> bool:
        return any(row["product"] == order["product"] for row in catalog.tables["fabrics"])

    def addition(self, order: Row, snapshot: Snapshot, made: Sequence[Bar] | None) -> Addition:
        return Addition([order["code"]])


ADAPTER = WeavingAdapter()
