"""The period of a mix, and the orders that fall in it."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, timedelta
from decimal import Decimal

from webapp.plants.columns import Row
from webapp.tables.snapshot import Snapshot


def period_end(snapshot: Snapshot) -> datetime:
    start: datetime = snapshot.settings["start"].astimezone(snapshot.formats.zone)
    return start + timedelta(days=snapshot.settings["mix_days"])


def ordered_by(end: datetime, orders: Iterable[Row]) -> dict[str, Decimal]:
    """By product. Overdue orders count: they are still to be made."""
    ordered: dict[str, Decimal] = defaultdict(Decimal)
    for order in orders:
        if order["due"] <= end:
            ordered[order["product"]] += order["quantity"]
    return ordered
