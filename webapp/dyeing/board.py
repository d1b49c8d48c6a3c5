"""Dye plans on the board."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.board.bars import Bar, Claim
from planning.dyeing.problem import Problem
from planning.dyeing.shop import DyeingShop
from planning.result import Status
from planning.worktime import DAY
from webapp.board.adapters import Adapter, Addition, ImpossibleError
from webapp.dyeing import charts, results
from webapp.dyeing.cloth import runs_awaited, waiting_for_cloth
from webapp.dyeing.lots import Cutter
from webapp.dyeing.problem import dyeing_problem, orders_of_lots
from webapp.dyeing.report import plan_report
from webapp.orders.terms import transit_days
from webapp.plants.columns import Row, amount
from webapp.plants.timeline import Timeline
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def _claims(problem: Problem, snapshot: Snapshot) -> list[Claim]:
    """An order waits for all its lots. A lot of no order stands for itself."""
    orders, customers = snapshot.by_code("orders"), snapshot.by_code("customers")
    orders_of, timeline = orders_of_lots(snapshot), snapshot.timeline()
    lots_of: dict[str, list[str]] = defaultdict(list)
    claims = []
    for lot in problem.lots:
        for order in orders_of[lot.code]:
            lots_of[order].append(lot.code)
        if not orders_of[lot.code] and lot.due is not None:
            claims.append(Claim(lot.code, (lot.code,), lot.due))
    for code, lots in lots_of.items():
        days = amount(snapshot.settings["dye_finishing_days"]) + float(
            transit_days(orders[code], customers)
        )
        claims.append(
            Claim(code, tuple(lots), timeline.seconds(orders[code]["due"]), round(days * DAY))
        )
    return claims


class DyeingAdapter(Adapter[DyeingShop]):
    machines_table, jobs_table, bars_table = "dye_machines", "dye_lots", "steps"
    variants_table, setups, job_label = "dye_recipes", results.CLEANINGS, _("Lot")
    follows = "weave"

    def shop(self, snapshot: Snapshot) -> DyeingShop:
        problem = dyeing_problem(snapshot)
        return DyeingShop(problem, _claims(problem, snapshot))

    def fields(self, row: Row) -> dict[str, Any]:
        own = {"job": row["lot"], "machine": row["machine"], "quantity": row["kg"] or 1}
        return own | {"variant": row["recipe"], "step": row["step"]}

    def write_up(self, shop: DyeingShop, bars: Sequence[Bar], snapshot: Snapshot) -> Report:
        return plan_report(shop.problem, shop.checked(bars), shop.work_left.unplanned, snapshot)

    def gantt(self, report: Report, snapshot: Snapshot) -> dict[str, Any]:
        return charts.gantt(report, snapshot)

    def details(self, bars: Sequence[Bar], snapshot: Snapshot) -> list[tuple[str, str]]:
        lots, details = snapshot.by_code("dye_lots"), []
        for bar in bars:
            step = gettext("Recipe %(recipe)s, step %(step)d") % {
                "recipe": bar.variant,
                "step": bar.step,
            }
            lot = lots[bar.job]
            details.append(
                (" · ".join(filter(None, [lot["shade"], step])), "kg" if lot["kg"] else "")
            )
        return details

    def holding(self, bar: Bar, snapshot: Snapshot) -> Row:
        return {"last_shade": snapshot.by_code("dye_lots")[bar.job]["shade"]}

    def supplied(self, snapshot: Snapshot, made: Sequence[Bar], clock: Timeline) -> Snapshot:
        return waiting_for_cloth(snapshot, made, clock)

    def awaited(self, snapshot: Snapshot, made: Sequence[Bar]) -> dict[str, list[Bar]]:
        return runs_awaited(snapshot, made)

    def takes(self, order: Row, catalog: Snapshot) -> bool:
        return bool(order["shade"])

    def addition(self, order: Row, snapshot: Snapshot, made: Sequence[Bar] | None) -> Addition:
        """Its lots are its own, and are released as the looms deliver their cloth."""
        code, text, cloth = order["code"], snapshot.timeline().text, None
        if made is not None:
            runs = [{"order": code, "metres": bar.quantity, "end": text(bar.end)} for bar in made]
            cloth = Report(
                "weave", Status.FEASIBLE, tables={"orders": [{"order": code}], "runs": runs}
            )
        tables = {**snapshot.tables, "orders": [order]}
        cutter = Cutter(replace(snapshot, tables=tables), cloth, share_within_days=0)
        lots = [lot.row for lot in cutter.cut(set())]
        if cutter.notes:
            raise ImpossibleError(cutter.notes[0])
        return Addition([lot["code"] for lot in lots], {"dye_lots": lots})


ADAPTER = DyeingAdapter()
