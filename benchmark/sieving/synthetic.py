"""Synthetic grain plants of any size."""

import math
import random
from datetime import date, timedelta

from benchmark.command import Plant, settings

FIRST_DAY = date(2027, 3, 1)
SIZES_A_MATERIAL = 30


def synthetic_plant(seed: int, processes: int, products: int, days: int, load: float = 1) -> Plant:
    """Orders are for parts of what some run of processes would yield, due about when it would.

    With a `load` of 1 few plans are on time, and often none.
    """
    draw, sizes = random.Random(seed), [f"G{number:03}" for number in range(products)]
    yields = {f"P{number:04}": _distribution(draw, sizes) for number in range(processes)}
    orders = []
    for day, process in enumerate(draw.choices(list(yields), k=days)):
        for product, per_day in yields[process].items():
            if draw.random() < 0.7:
                due = min(days - 1, max(0, day + draw.randint(-3, 5)))
                quantity = max(50, 50 * round(load * per_day * draw.uniform(0.5, 1.3) / 50))
                orders.append((product, quantity, FIRST_DAY + timedelta(due)))
    return {
        "settings": settings(name="Synthetic grain plant", start=FIRST_DAY, sieve_days=days),
        "products": [
            {"code": code, "unit": "kg", "holding_cost": 0.002, "backlog_cost": 0.05}
            for code in sizes
        ],
        "orders": [
            {"code": f"D{number:04}", "product": product, "quantity": quantity, "due": due}
            for number, (product, quantity, due) in enumerate(orders)
        ],
        "sieve_processes": [
            {"code": code, "setup_cost": draw.choice([100, 200, 400]), "day_cost": 500}
            for code in yields
        ],
        "sieve_yields": [
            {"process": code, "product": product, "per_day": per_day}
            for code, own in yields.items()
            for product, per_day in own.items()
        ],
    }


def _distribution(draw: random.Random, sizes: list[str]) -> dict[str, int]:
    """A bell of sizes around the mill's setting, cut by some of one material's sieves."""
    first = SIZES_A_MATERIAL * draw.randrange(math.ceil(len(sizes) / SIZES_A_MATERIAL))
    material = sizes[first : first + SIZES_A_MATERIAL]
    middle, spread = draw.uniform(0, len(material)), draw.uniform(2, 6)
    nearest = sorted(range(len(material)), key=lambda place: abs(place - middle))[:16]
    sieves = sorted(draw.sample(nearest, min(len(nearest), draw.randint(4, 12))))
    bell = [0.05 + math.exp(-(((place - middle) / spread) ** 2) / 2) for place in sieves]
    output = draw.uniform(8_000, 24_000) / sum(bell)
    return {
        material[place]: max(50, 50 * round(output * height / 50))
        for place, height in zip(sieves, bell, strict=True)
    }
