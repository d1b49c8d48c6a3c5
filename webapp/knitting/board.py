"""Knitting plans on the board."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.board.bars import Bar, Claim
from planning.knitting.problem import Problem, Style
from planning.knitting.shop import KnittingShop
from webapp.board.adapters import Adapter, Addition
from webapp.knitting import charts, results
from webapp.knitting.problem import knitting_problem, period_end
from webapp.knitting.progress import knitted
from webapp.knitting.report import plan_report
from webapp.orders.terms import transit_seconds
from webapp.plants.columns import Row, amount
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def _promised(snapshot: Snapshot) -> list[Row]:
    orders = snapshot.by_code("orders")
    return [orders[code] for code in snapshot.basis.get("promised", []) if code in orders]


def _claims(problem: Problem, snapshot: Snapshot) -> list[Claim]:
    """Stock and output go to the period's orders by due date, then to those promised since."""
    timeline = snapshot.timeline()
    customers = snapshot.by_code("customers")
    promised = _promised(snapshot)
    products, made = snapshot.by_code("products"), knitted(snapshot)
    needed = {
        r.product: -amount(products[r.product]["stock"]) - made.get(r.product, 0)
        for r in problem.rates
    }
    end, claims = period_end(problem.machines), []

    def leaves_by(order: Row) -> int:
        return timeline.seconds(order["due"]) - transit_seconds(order, customers)

    of_period = [o for o in snapshot.tables["orders"] if leaves_by(o) <= end and o not in promised]
    for order in [*sorted(of_period, key=leaves_by), *promised]:
        if (style := order["product"]) in needed:
            needed[style] += float(order["quantity"])
            due, lead = timeline.seconds(order["due"]), transit_seconds(order, customers)
            claims.append(Claim(order["code"], (style,), due, lead, needed[style]))
    return claims


class KnittingAdapter(Adapter[KnittingShop]):
    machines_table, jobs_table, bars_table = "knitting_machines", "products", "runs"
    variants_table, setups, job_label = "cylinders", results.SETUPS, _("Style")

    def shop(self, snapshot: Snapshot) -> KnittingShop:
        """A promised order must be made, on top of what the market was thought to take."""
        problem = knitting_problem(snapshot)[0]
        claims = {claim.order: claim for claim in _claims(problem, snapshot)}
        styles = {style.code: style for style in problem.styles}
        for order in _promised(snapshot):
            if claim := claims.get(order["code"]):
                style = styles[order["product"]]
                least = max(style.least, claim.needed or 0)
                most = max(style.most + float(order["quantity"]), least)
                styles[style.code] = Style(style.code, least, most)
        return KnittingShop(replace(problem, styles=tuple(styles.values())), list(claims.values()))

    def fields(self, row: Row) -> dict[str, Any]:
        own = {"job": row["product"], "machine": row["machine"], "quantity": row["quantity"]}
        return own | {"variant": row["cylinder"]}

    def write_up(self, shop: KnittingShop, bars: Sequence[Bar], snapshot: Snapshot) -> Report:
        return plan_report(shop.problem, shop.checked(bars), snapshot, [])

    def gantt(self, report: Report, snapshot: Snapshot) -> dict[str, Any]:
        return charts.gantt(report, snapshot)

    def details(self, bars: Sequence[Bar], snapshot: Snapshot) -> list[tuple[str, str]]:
        products, details = snapshot.by_code("products"), []
        for bar in bars:
            parts = [products[bar.job]["name"], gettext("Cylinder %s") % bar.variant]
            details.append((" · ".join(filter(None, parts)), products[bar.job]["unit"] or ""))
        return details

    def holding(self, bar: Bar, snapshot: Snapshot) -> Row:
        return {"mounted_cylinder": bar.variant}

    def takes(self, order: Row, catalog: Snapshot) -> bool:
        return any(row["product"] == order["product"] for row in catalog.tables["knitting_rates"])

    def addition(self, order: Row, snapshot: Snapshot, made: Sequence[Bar] | None) -> Addition:
        return Addition([order["product"]])


ADAPTER = KnittingAdapter()
