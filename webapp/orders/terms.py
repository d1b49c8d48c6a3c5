"""What an order is worth and what its lateness costs, with the defaults filled in."""

from dataclasses import dataclass
from decimal import Decimal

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
