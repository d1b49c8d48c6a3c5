"""Synthetic weaving mills: a month's orders that just about fill the looms."""

import random
from datetime import date, timedelta
from itertools import permutations
from typing import Any

from benchmark.command import Plant, settings

START = date(2027, 3, 1)
DAYS = 31
LOAD = 0.97
PANELS = {("wide", "shirting"): 2, ("wide", "suiting"): 1, ("narrow", "suiting"): 1}
WORKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat")


def synthetic_mill(
    seed: int, orders: int = 600, looms: int = 114, every_rule: bool = False
) -> Plant:
    """`every_rule` adds calendars, crews, beams, releases, weights, stock and changeovers."""
    draw = random.Random(seed)
    codes = [f"F{number:04}" for number in range(max(2, orders // 10))]
    popularity = [1 / (rank + 5) for rank in range(len(codes))]
    fabrics = {code: _fabric(draw, code) for code in codes}
    plant: Plant = {
        "settings": settings(
            name=f"Synthetic mill {seed}",
            start=START,
            interest_pct_per_month=4,
            cutoff_loss_pct=2,
            finishing_days=1,
            style_change_hours=6,
            style_change_cost=40,
            tie_in_hours=0.25,
            min_run_metres=100,
        ),
        "products": [{"code": code, "price": round(draw.uniform(3, 12), 2)} for code in codes],
        "fabrics": list(fabrics.values()),
        "loom_fits": [
            {"loom_group": loom, "fabric_group": fabric, "panels": panels}
            for (loom, fabric), panels in PANELS.items()
        ],
        "looms": [_loom(draw, number, fabrics, popularity) for number in range(looms)],
    }
    working_share = 6 / 7 if every_rule else 1
    picks = LOAD * working_share * DAYS * 1440 * sum(row["picks_per_min"] for row in plant["looms"])
    products = draw.choices(codes, popularity, k=orders)
    sizes = [draw.lognormvariate(0, 0.9) for _ in products]
    wanted = sum(size * _picks(fabrics[code]) for code, size in zip(products, sizes, strict=True))
    plant["orders"] = [
        _order(draw, number, products[number], sizes[number] * picks / wanted)
        for number in range(orders)
    ]
    if every_rule:
        _add_every_rule(draw, plant)
    return plant


def _fabric(draw: random.Random, code: str) -> dict[str, Any]:
    return {
        "product": code,
        "group": draw.choice(["shirting", "suiting", "suiting"]),
        "picks_per_cm": draw.randint(18, 34),
        "efficiency_pct": draw.randint(75, 92),
        "seconds_pct": draw.randint(3, 8),
    }


def _picks(fabric: dict[str, Any]) -> float:
    good_share = fabric["efficiency_pct"] / 100 * (1 - fabric["seconds_pct"] / 100)
    return float(100 * fabric["picks_per_cm"] / good_share / PANELS["wide", fabric["group"]])


def _loom(
    draw: random.Random, number: int, fabrics: dict[str, dict[str, Any]], popularity: list[float]
) -> dict[str, Any]:
    group = "wide" if number % 10 < 7 else "narrow"
    fits = [(group, fabric["group"]) in PANELS for fabric in fabrics.values()]
    weights = [weight * (fit or 1e-9) for weight, fit in zip(popularity, fits, strict=True)]
    return {
        "code": f"L{number:04}",
        "group": group,
        "picks_per_min": draw.choice([450, 500, 550] if group == "wide" else [550, 600]),
        "mounted_product": draw.choices(list(fabrics), weights)[0],
    }


def _order(draw: random.Random, number: int, product: str, metres: float) -> dict[str, Any]:
    due = START + timedelta(days=draw.randint(6, DAYS + 3))
    next_month = (due.replace(day=1) + timedelta(days=32)).replace(day=1)
    return {
        "code": f"SO{number:05}",
        "product": product,
        "quantity": max(100, 50 * round(metres / 50)),
        "due": due,
        "cutoff": next_month - timedelta(days=1),
        "transit_days": draw.randint(1, 3),
    }


def _add_every_rule(draw: random.Random, plant: Plant) -> None:
    plant["settings"] += settings(
        time_zone="Europe/Berlin", setup_crews=max(1, len(plant["looms"]) // 38), beam_metres=2000
    )
    plant["shifts"] = [
        {"calendar": "six days", "weekday": day, "start": "06:00", "end": "06:00"}
        for day in WORKDAYS
    ]
    plant["customers"] = [{"code": f"C{weight}", "weight": weight} for weight in (1, 2, 3)]
    plant["downtime"] = []
    for loom in plant["looms"]:
        loom |= {"calendar": "six days", "free_from": f"{START} {draw.randint(0, 23):02}:00"}
        if draw.random() < 0.1:
            day = START + timedelta(days=draw.randint(1, DAYS))
            plant["downtime"].append(
                {"start": day, "end": day + timedelta(1), "machine": loom["code"]}
            )
    for product in plant["products"]:
        product["stock"] = draw.choice([0, 0, 0, 500])
    for order in plant["orders"]:
        order["customer"] = draw.choice(["C1", "C1", "C2", "C3"])
        order["release"] = order["due"] - timedelta(days=draw.randint(14, 60))
        order["max_looms"] = draw.choice(["", "", 2, 4])
    plant["changeovers"] = [
        {"from_product": a["product"], "to_product": b["product"], "hours": 3}
        for a, b in permutations(plant["fabrics"][:60], 2)
        if a["group"] == b["group"] and abs(a["picks_per_cm"] - b["picks_per_cm"]) <= 1
    ]
