"""A simulated year, played once with feedback and once without."""

from pathlib import Path

from benchmark.command import Figures, Plant, Suite, settings, solve

TARGET_SECONDS = 2
COSTS = {
    "staffing_wage": 20,
    "staffing_overtime_wage": 30,
    "staffing_hiring_cost": 1500,
    "staffing_layoff_cost": 2500,
    "staffing_holding_cost": 2,
    "staffing_shortage_cost": 15,
}
SHOCKS = [
    {"kind": "demand", "day": 41, "days": "", "size_pct": 20},
    {"kind": "late_material", "day": 101, "days": 25, "size_pct": 100},
    {"kind": "absent_staff", "day": 171, "days": 10, "size_pct": 25},
]


def synthetic_shop(has_shocks: bool, **changes: object) -> Plant:
    given = settings(simulate_years=1, **COSTS, **changes)
    return {"settings": given, "shocks": SHOCKS if has_shocks else []}


def years(_instances: Path | None) -> Figures:
    shops = {
        "calm": synthetic_shop(False),
        "three shocks": synthetic_shop(True),
        "three shocks, weekly staffing": synthetic_shop(True, simulate_staffing_days=5),
        "three shocks, small orders": synthetic_shop(True, simulate_order_hours=10),
    }
    for seed, (name, plant) in enumerate(shops.items()):
        measured = solve("simulate", plant, 60, "--seed", str(seed))
        yield {
            "Plant": name,
            "Orders": f"{len(measured.result['tables']['orders']):,}",
            "The year, both ways": f"{measured.result['seconds']:.2f} s",
            "Target": f"{TARGET_SECONDS} s",
            "Whole command": f"{measured.wall_seconds:.2f} s",
        }


SUITES: dict[str, Suite] = {"simulate": years}
