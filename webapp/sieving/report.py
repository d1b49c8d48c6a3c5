"""From a checked sieve plan to the figures and tables of its report."""

import textwrap
from datetime import date
from itertools import zip_longest
from typing import Any

from planning.sieving.check import CheckedPlan
from planning.sieving.delivery import Delivery
from planning.sieving.problem import Goal, Order
from webapp.plants.columns import Row, amount
from webapp.sieving.horizon import Horizon, day_of
from webapp.sieving.problem import common_unit
from webapp.tables.snapshot import Snapshot

LATE_STATES = ("late", "incomplete")
DAYS_RUN_SHOWN = 5
INSTRUCTIONS_WIDTH = 32


def tidy(value: float) -> float:
    """Without the dust that shares of a day leave."""
    return round(float(value), 6) + 0.0


class Writer:
    def __init__(self, plan: CheckedPlan, horizon: Horizon, snapshot: Snapshot) -> None:
        self._plan, self._problem = plan, plan.problem
        self._horizon, self._snapshot = horizon, snapshot
        self._dates = [day.isoformat() for day in horizon.dates]
        self._orders = snapshot.by_code("orders")
        self._names = {row["code"]: row["name"] for row in snapshot.tables["customers"]}
        self._ordered_later = dict.fromkeys(plan.supply, 0.0)
        for order in plan.problem.orders:
            if order.due >= len(self._dates):
                self._ordered_later[order.product] += order.quantity

    def figures(self) -> Row:
        plan, costs = self._plan, self._plan.costs
        due = [each for each in plan.deliveries.values() if each.order.due < len(self._dates)]
        is_priced = bool(costs.total) or self._problem.goal == Goal.COST
        money = {
            "cost": costs.total,
            "setup_cost": costs.setups,
            "running_cost": costs.running,
            "holding_cost": costs.holding,
            "backlog_cost": costs.backlog,
        }
        return {
            "shortage": tidy(plan.shortage),
            "weighted_shortage": tidy(sum(each.order.weight * each.shortage for each in due)),
            "orders": len(due),
            "late_orders": sum(each.shortage > 0 for each in due),
            "days": len(self._dates),
            "days_used": plan.days_used,
            "last_day": plan.last_day,
            "setups": plan.setup_count,
            "stock_left": tidy(plan.stock_left),
            "unwanted_stock": tidy(sum(map(self._unwanted, plan.supply))),
            **{name: tidy(value) if is_priced else None for name, value in money.items()},
            "start": self._dates[0],
            "finish": self._dates[plan.last_day - 1] if plan.last_day else None,
        }

    def days(self) -> list[Row]:
        problem = self._problem
        return [
            {
                "date": self._dates[day],
                "process": run.process,
                "share": run.share,
                "setup": "change" if is_set_up else "none",
                "setup_share": is_set_up * problem.setup_share(run.process),
                "output": tidy(
                    run.share * sum(problem.process_by_code[run.process].yields.values())
                ),
                "fixed": "yes" if day in problem.fixed else None,
            }
            for day, runs in enumerate(self._plan.plan)
            for run, is_set_up in zip(runs, self._plan.setups[day], strict=True)
        ]

    def orders(self) -> list[Row]:
        return [self._order(self._plan.deliveries[order.code]) for order in self._problem.orders]

    def _order(self, delivery: Delivery) -> Row:
        order, day = delivery.order, delivery.complete_on
        complete_on = None if day is None else self._horizon.dates[day]
        leaves_by = self._horizon.leaves_by(self._orders[order.code])
        return {
            **order_row(order, self._orders[order.code], self._snapshot),
            "customer_name": self._names.get(self._orders[order.code]["customer"]),
            "complete_on": complete_on and complete_on.isoformat(),
            "late_days": complete_on and max(0, (complete_on - leaves_by).days),
            "short": tidy(delivery.short_when_due),
            "missing": tidy(delivery.missing[-1]),
            "state": self._state(delivery, leaves_by),
        }

    def _state(self, delivery: Delivery, leaves_by: date) -> str:
        if delivery.order.due >= len(self._dates):
            return "later"
        if delivery.shortage:
            return "incomplete" if delivery.complete_on is None else "late"
        return "overdue" if leaves_by < self._horizon.dates[0] else "on_time"

    def _unwanted(self, product: str) -> float:
        left = self._plan.supply[product][-1] - self._plan.demand[product][-1]
        return tidy(max(0.0, left - self._ordered_later[product]))

    def products(self) -> list[Row]:
        rows = []
        for product in self._problem.products:
            supply, demand = self._plan.supply[product.code], self._plan.demand[product.code]
            if supply[-1] or demand[-1]:
                short = demand - supply + self._plan.kept_back[product.code]
                rows.append(
                    {
                        "product": product.code,
                        "stock": product.stock,
                        "made": tidy(supply[-1] - product.stock),
                        "due": tidy(demand[-1]),
                        "left": tidy(max(0.0, supply[-1] - demand[-1])),
                        "unwanted": self._unwanted(product.code),
                        "shortage": tidy(short.clip(min=0).sum()),
                    }
                )
        return rows

    def drawing(self) -> dict[str, Any]:
        plan, shown = self._plan, [row["product"] for row in self.products()]
        products = self._snapshot.by_code("products")
        return {
            "dates": self._dates,
            "following": self._horizon.following.isoformat(),
            "unit": common_unit(products[code] for code in shown),
            # Lists, since PostgreSQL keeps no order in a JSON object.
            "supply": [plan.supply[code].round(3).tolist() for code in shown],
            "demand": [plan.demand[code].round(3).tolist() for code in shown],
            "kept_back": [plan.kept_back[code].round(3).tolist() for code in shown],
            "setup_sheet": self._setup_sheet(),
            "days_run": self._days_run(),
        }

    def _setup_sheet(self) -> list[Row]:
        """A line for each product of each run. What holds for the run stands on its first."""
        processes, rows = self._snapshot.by_code("sieve_processes"), []
        places = {product.code: place for place, product in enumerate(self._problem.products)}
        for run in self.days():
            code, yields = run["process"], self._problem.process_by_code[run["process"]].yields
            products = sorted(yields, key=places.__getitem__) if run["share"] else []
            lines: list[Row] = [
                {"product": product, "output": tidy(run["share"] * yields[product])}
                for product in products
            ] or [{}]
            lines[0] |= {"setup": run["setup"], "share_pct": 100 * run["share"]}
            # One long line would shrink the whole printed page.
            told = textwrap.wrap(processes[code]["instructions"] or "", INSTRUCTIONS_WIDTH)
            lines = [
                (line or {}) | {"instructions": text} for line, text in zip_longest(lines, told)
            ]
            rows += [{"date": run["date"], "process": code, **line} for line in lines]
        return rows

    def _days_run(self) -> list[Row]:
        rows = [
            {
                "date": day_of(row["date"], self._snapshot.formats).isoformat(),
                "process": row["process"],
                "share": 1.0 if row["share"] is None else amount(row["share"]),
            }
            for row in self._snapshot.tables["sieve_log"]
        ]
        shown = sorted({row["date"] for row in rows})[-DAYS_RUN_SHOWN:]
        return [row for day in shown for row in rows if row["date"] == day]


def order_row(order: Order, row: Row, snapshot: Snapshot) -> Row:
    return {
        "order": order.code,
        "customer": row["customer"],
        "product": order.product,
        "quantity": order.quantity,
        "due": day_of(row["due"], snapshot.formats).isoformat(),
    }
