"""The whole answer, with all sensitivity, on the real catalog and on a large synthetic one."""

import random
from pathlib import Path

from benchmark.command import Figures, Plant, Suite, example, settings, solve

LOOM_GROUPS, FABRIC_GROUPS, VESSEL_KINDS, RECIPES = 8, 12, 3, 10


def synthetic_catalog(seed: int, count: int) -> Plant:
    """About three looms and a sixth of a vessel for each fabric, which keeps both tight."""
    draw, codes = random.Random(seed), [f"F{number:04}" for number in range(count)]
    return {
        "settings": settings(mix_hours=600, selling_cost_pct=12, weaving_cost=1e7, dyeing_cost=1e7),
        "products": [
            {
                "code": code,
                "price": draw.randint(30, 90),
                "unit_cost": round(draw.uniform(10, 35), 2),
                "min_quantity": draw.choice([0, 0, 2000, 4000]),
                "max_quantity": draw.choice([10_000, 20_000]),
            }
            for code in codes
        ],
        "fabrics": [
            {
                "product": code,
                "group": f"G{draw.randrange(FABRIC_GROUPS)}",
                "picks_per_cm": draw.randint(14, 32),
                "efficiency_pct": draw.randint(70, 92),
                "seconds_pct": draw.randint(4, 10),
                "grams_per_m": draw.randint(70, 400),
                "dye_recipe": f"R{draw.randrange(RECIPES)}",
            }
            for code in codes
        ],
        "looms": [
            {
                "code": f"L{n}",
                "group": f"W{n % LOOM_GROUPS}",
                "picks_per_min": draw.randint(180, 240),
            }
            for n in range(3 * count)
        ],
        "loom_fits": [
            {
                "loom_group": f"W{looms}",
                "fabric_group": f"G{group}",
                "panels": draw.choice([1, 1, 2]),
            }
            for group in range(FABRIC_GROUPS)
            for looms in draw.sample(range(LOOM_GROUPS), 3)
        ],
        "dye_machines": [
            {"code": f"V{n}", "kind": f"K{n % VESSEL_KINDS}", "max_kg": draw.choice([90, 120, 200])}
            for n in range(count // 6)
        ],
        "dye_recipes": [{"code": f"R{n}"} for n in range(RECIPES)],
        "dye_steps": [
            {
                "recipe": f"R{n}",
                "step": 1,
                "machine_kind": f"K{n % VESSEL_KINDS}",
                "hours": 3 + n % 4,
            }
            for n in range(RECIPES)
        ],
    }


def catalogs(_instances: Path | None) -> Figures:
    plants: dict[str, Plant | Path] = {"sperb-catalog, 47 fabrics": example("mix", "sperb-catalog")}
    plants |= {f"2,000 fabrics, seed {seed}": synthetic_catalog(seed, 2000) for seed in (0, 1)}
    for name, plant in plants.items():
        measured = solve("mix", plant, 60)
        yield {
            "Plant": name,
            "Status": measured.result["status"],
            "Solve": f"{measured.result['seconds']:.2f} s",
            "Whole command": f"{measured.wall_seconds:.2f} s",
            "Memory": f"{measured.peak_megabytes:.0f} MB",
        }


SUITES: dict[str, Suite] = {"mix": catalogs}
