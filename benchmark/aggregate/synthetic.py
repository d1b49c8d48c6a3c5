"""Synthetic firms with seasonal demand, whose work centres are about full over the year."""

import math
import random
from collections import defaultdict
from collections.abc import Sequence

from benchmark.command import Plant

CENTRES_A_ROUTE = 5


def synthetic_firm(
    seed: int,
    ranking: Sequence[str],
    size: tuple[int, int, int] = (500, 50, 24),
    is_strict: bool = False,
) -> Plant:
    """A strict firm has closing stocks, clears each year, and can subcontract only so much."""
    draw, plant = random.Random(seed), Plant()
    products, centres, periods = size
    plant["goals"] = [{"priority": at, "goal": goal} for at, goal in enumerate(ranking, start=1)]
    plant["periods"] = [
        {"code": f"M{t}", "position": t, "must_clear": "yes" if is_strict and t % 12 == 0 else ""}
        for t in range(1, periods + 1)
    ]
    plant |= {"products": [], "forecasts": [], "routings": []}
    usual_load: dict[int, float] = defaultdict(float)
    for code in (f"P{number:03}" for number in range(products)):
        usual, cost = draw.lognormvariate(5.5, 1.1), draw.lognormvariate(3, 0.8)
        plant["products"].append(
            {
                "code": code,
                "price": round(cost * draw.uniform(1.2, 1.8), 2),
                "unit_cost": round(cost, 2),
                "stock": round(usual * draw.choice([0, 0, 0.3, 2])),
            }
        )
        is_key = draw.random() < 0.2
        plant["forecasts"] += [
            {
                "product": code,
                "period": f"M{t}",
                "quantity": round(usual * _season(t) * draw.uniform(0.7, 1.3)),
                "key_demand": "yes" if is_key else "",
                "closing_stock": round(usual / 10) if is_strict else "",
            }
            for t in range(1, periods + 1)
        ]
        routes = draw.randint(1, 3)
        for route in range(1, routes + 1):
            for centre in draw.sample(range(centres), min(centres, CENTRES_A_ROUTE)):
                hours = round(draw.uniform(0.1, 2), 2)
                usual_load[centre] += hours * usual / routes
                row = {"product": code, "route": route, "centre": f"C{centre}"}
                plant["routings"].append(row | {"hours_per_unit": hours})
    plant["work_centres"] = [
        {"code": f"C{centre}", "idle_weight": draw.choice([1, 1, 5])} for centre in range(centres)
    ]
    regular = [usual_load[centre] * draw.uniform(0.85, 1.15) for centre in range(centres)]
    plant["centre_hours"] = [
        {
            "centre": f"C{centre}",
            "period": f"M{t}",
            "regular_hours": round(hours * draw.uniform(0.95, 1.05)),
            "overtime_hours": round(hours * 0.15),
            "subcontract_hours": round(hours * 0.2) if is_strict else "",
        }
        for centre, hours in enumerate(regular)
        for t in range(1, periods + 1)
    ]
    return plant


def _season(month: int) -> float:
    return 1 + 0.3 * math.sin(month * math.pi / 6)
