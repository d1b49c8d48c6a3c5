"""A synthetic week in a dye house that is nearly full."""

import random
from datetime import UTC, datetime, timedelta
from itertools import product
from typing import Any

from benchmark.command import Plant, settings

START = datetime(2027, 3, 1, tzinfo=UTC)
DEPTHS = range(1, 6)
COLOURS = ("#f3efe2", "#f2d27a", "#7fb2d9", "#2f7d5b", "#1f2a52")
RECIPES: dict[str, tuple[str, list[tuple[str, float]]]] = {
    "P1": ("polyester", [("HT", 5), ("jigger", 4), ("stenter", 1.5)]),
    "P2": ("blend", [("HT", 5), ("jigger", 8), ("stenter", 1.5)]),
    "P3": ("blend", [("HT", 7), ("jigger", 5), ("stenter", 1.5)]),
    "C1": ("cotton", [("jigger", 9), ("stenter", 2)]),
}
VESSELS = ((40, 100), (60, 150), (100, 250))


def synthetic_week(seed: int, lots: int = 500, machines: int = 60) -> Plant:
    draw = random.Random(seed)
    kinds = (["HT"] * 22 + ["jigger"] * 31 + ["stenter"] * 7) * (machines // 60)
    return {
        "settings": settings(
            name=f"Synthetic dye house {seed}", start=START.date(), dye_goal="lateness"
        ),
        "shades": [{"code": f"S{d}", "depth": d, "colour": COLOURS[d - 1]} for d in DEPTHS],
        "cleaning": [
            {
                "machine_kind": kind,
                "from_depth": before,
                "to_depth": after,
                "hours": 0.5 + max(0, before - after),
            }
            for kind, before, after in product(("HT", "jigger"), DEPTHS, DEPTHS)
            if before != after
        ],
        "dye_machines": [_machine(draw, number, kind) for number, kind in enumerate(kinds)],
        "dye_recipes": [{"code": code, "fibres": fibre} for code, (fibre, _) in RECIPES.items()],
        "dye_steps": [
            {"recipe": code, "step": number, "machine_kind": kind, "hours": hours}
            for code, (_, steps) in RECIPES.items()
            for number, (kind, hours) in enumerate(steps, start=1)
        ],
        "dye_lots": [_lot(draw, number) for number in range(lots)],
    }


def _at(hours: int) -> str:
    return f"{START + timedelta(hours=hours):%Y-%m-%d %H:%M}"


def _machine(draw: random.Random, number: int, kind: str) -> dict[str, Any]:
    least, most = VESSELS[number % 3] if kind == "HT" else ("", "")
    return {
        "code": f"{kind}-{number:03}",
        "kind": kind,
        "min_kg": least,
        "max_kg": most,
        "free_from": _at(draw.randint(0, 5)),
        "last_shade": f"S{draw.choice(DEPTHS)}",
    }


def _lot(draw: random.Random, number: int) -> dict[str, Any]:
    release = max(0, draw.randint(-40, 100))
    return {
        "code": f"L{number:04}",
        "fibre": draw.choice(["polyester", "blend", "blend", "cotton"]),
        "shade": f"S{draw.choice(DEPTHS)}",
        "kg": draw.randint(*draw.choice(VESSELS)),
        "release": _at(release),
        "due": _at(release + draw.randint(16, 60)),
        "late_cost_per_day": draw.randint(20, 200),
    }
