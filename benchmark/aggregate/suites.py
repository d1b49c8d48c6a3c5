"""500 products, 50 work centres and 24 periods, to a proof for every goal."""

from pathlib import Path

from benchmark.aggregate.synthetic import synthetic_firm
from benchmark.command import Figures, Suite, solve

TARGET_SECONDS = 30
USUAL = ("key_demand", "demand", "stock", "idle", "overtime", "subcontract")
# These two move work between periods, which makes the programme far harder.
LEVEL = ("key_demand", "demand", "subcontract", "overtime", "stock", "idle")
NO_OVERTIME = ("overtime", "key_demand", "demand", "idle", "stock", "subcontract")
FIRMS = (
    ("usual order", USUAL, False),
    ("overtime above stock", LEVEL, False),
    ("overtime first", NO_OVERTIME, False),
    ("usual order, with clearing periods and limits", USUAL, True),
)


def firms(_instances: Path | None) -> Figures:
    for seed, (name, ranking, is_strict) in enumerate(FIRMS):
        plant = synthetic_firm(seed, ranking, is_strict=is_strict)
        measured = solve("aggregate", plant, 2 * TARGET_SECONDS)
        yield {
            "500 × 50 × 24": name,
            "Status": measured.result["status"],
            "Whole command": f"{measured.wall_seconds:.1f} s",
            "Target": f"{TARGET_SECONDS} s",
            "Memory": f"{measured.peak_megabytes:.0f} MB",
        }


SUITES: dict[str, Suite] = {"aggregate": firms}
