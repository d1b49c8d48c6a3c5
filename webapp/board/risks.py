"""Each order's arrival and its chance of being on time, as rows."""

import math
from collections.abc import Sequence

from planning.board.bars import Bar
from planning.board.risk import Mishaps, find_risks
from planning.board.shop import Shop
from planning.worktime import HOUR
from webapp.plants.columns import Row, amount
from webapp.plants.timeline import Timeline

RISK_SETTINGS = ("risk_speed_pct", "risk_breakdown_hours", "risk_repair_hours", "risk_redye_pct")
AT_RISK_BELOW = 0.9


def mishaps_of(settings: Row) -> Mishaps:
    speed, breakdown, repair, redye = (amount(settings[name]) for name in RISK_SETTINGS)
    return Mishaps(
        speed / 100,
        max(breakdown, 0.01) * HOUR if breakdown else math.inf,
        repair * HOUR,
        redye / 100,
    )


def delivery_rows(
    shop: Shop, bars: Sequence[Bar], timeline: Timeline, mishaps: Mishaps
) -> list[Row]:
    """The late ones first, then by their chance."""

    def moment(seconds: int | None) -> object:
        return None if seconds is None else timeline.moment(seconds)

    risks, rows = find_risks(shop, bars, mishaps), []
    for order, delivery in shop.deliveries(bars).items():
        risk, state = risks[order], "safe"
        if delivery.is_late:
            state = "late"
        elif delivery.ready is None:
            continue  # it is due after the period
        elif risk.chance < AT_RISK_BELOW:
            state = "at_risk"
        rows.append(
            {
                "order": order,
                "state": state,
                "due": moment(delivery.claim.due),
                "arrives": moment(delivery.arrives),
                "late_days": delivery.late_days or None,
                "chance": 100 * risk.chance,
                "likely": moment(risk.likely),
                "safe": moment(risk.safe),
            }
        )
    return sorted(rows, key=urgency)


def urgency(row: Row) -> tuple[bool, float, float]:
    late_days = math.inf if row["arrives"] is None else row["late_days"] or 0
    return row["state"] != "late", -late_days, row["chance"]
