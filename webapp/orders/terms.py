"""What an order is worth and what its lateness costs, and what is due in a period."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from planning.worktime import DAY
from webapp.plants.columns import Row

DAYS_A_MONTH = 30


@dataclass(frozen=True)
class Terms:
    value: Decimal
    late_cost_per_day: Decimal  # with the customer's weight
    transit_days: Decimal


def transit_days(order: Row, customers: dict[str, Row]) -> Decimal:
    usual = customers.get(order["customer"], {}).get("transit_days")
    return (usual if order["transit_days"] is None else order["transit_days"]) or Decimal(0)


def transit_seconds(order: Row, customers: dict[str, Row]) -> int:
    return round(transit_days(order, customers) * DAY)


def terms_of(
    order: Row, products: dict[str, Row], customers: dict[str, Row], settings: Row
) -> Terms:
    value = order["value"]
    if value is None:
        value = (products[order["product"]]["price"] or 0) * order["quantity"]
    late_cost = order["late_cost_per_day"]
    if late_cost is None:
        late_cost = value * (settings["interest_pct_per_month"] or 0) / 100 / DAYS_A_MONTH
    weight = customers.get(order["customer"], {}).get("weight", 1)
    return Terms(value, late_cost * weight, transit_days(order, customers))


def ordered_by(end: datetime, orders: Iterable[Row]) -> dict[str, Decimal]:
    """By product. Overdue orders count: they are still to be made."""
    ordered: dict[str, Decimal] = defaultdict(Decimal)
    for order in orders:
        if order["due"] <= end:
            ordered[order["product"]] += order["quantity"]
    return ordered
