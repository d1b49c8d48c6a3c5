"""Synthetic knitting mills of any size."""

import random
from collections import Counter

from benchmark.command import Plant, settings

GAUGES = (18, 20, 24, 28)
MACHINES_A_DIAMETER = 8


def synthetic_mill(seed: int, machine_count: int = 48, hours: int = 120, spares: int = 3) -> Plant:
    """A cylinder fits the machines of its diameter. Each type has up to `spares` unmounted."""
    dice = random.Random(seed)
    diameters = range(max(1, machine_count // MACHINES_A_DIAMETER))
    styles = [f"S{number:03}" for number in range(machine_count * 5 // 6)]
    suited = {gauge: styles[place :: len(GAUGES)] for place, gauge in enumerate(GAUGES)}
    machines, rates = [], []
    for number in range(machine_count):
        code, diameter = f"K{number:03}", diameters[number % len(diameters)]
        gauges = dice.sample(GAUGES, dice.randint(2, 4))
        own_hours = dice.choice((hours, hours, hours * 14 // 15))
        mounted = f"D{diameter}G{gauges[0]}"
        machines.append({"code": code, "hours": own_hours, "mounted_cylinder": mounted})
        rates += [
            {
                "machine": code,
                "cylinder": f"D{diameter}G{gauge}",
                "product": style,
                "per_hour": round(dice.uniform(8, 25), 1),
            }
            for gauge in gauges
            for style in dice.sample(suited[gauge], min(len(suited[gauge]), dice.randint(1, 4)))
        ]
    in_use = Counter(machine["mounted_cylinder"] for machine in machines)
    types = [f"D{diameter}G{gauge}" for diameter in diameters for gauge in GAUGES]
    return {
        "settings": settings(
            start="2027-03-01 00:00",
            knit_hours=hours,
            cylinder_change_hours=8,
            cylinder_change_cost=250,
            needle_change_hours=1.5,
            needle_change_cost=40,
        ),
        "cylinders": [
            {"code": code, "count": max(1, in_use[code] + dice.randint(0, spares))}
            for code in types
        ],
        "knitting_machines": machines,
        "knitting_rates": rates,
        "products": [
            _style(dice, code, hours) for code in sorted({str(rate["product"]) for rate in rates})
        ],
    }


def _style(dice: random.Random, code: str, hours: int) -> dict[str, object]:
    cost, most = round(dice.uniform(3, 6), 2), round(dice.uniform(5, 45) * hours, -1)
    return {
        "code": code,
        "price": round(cost + dice.uniform(0.5, 2.1), 2),
        "unit_cost": cost,
        "min_quantity": round(most * dice.choice((0, 0, 0.15, 0.3)), -1),
        "max_quantity": most,
    }
