"""Problems of whole jobs on identical machines, which both Millplan and PyJobShop can state."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path

from benchmark.command import Plant, settings
from benchmark.optima import listed_optima

START = datetime(2027, 3, 1, tzinfo=UTC)
AT_START = -1  # in `setups`, what a machine holds before its first job


@dataclass(frozen=True)
class Jobs:
    """Times are hours; the cost is weight × hours late."""

    name: str
    machines: int
    hours: list[int]
    weights: list[int]
    dues: list[int]
    optimum: float
    setups: dict[tuple[int, int], int] = field(default_factory=dict)


def parallel_tardiness(instances: Path) -> Iterator[Jobs]:
    folder = instances / "parallel-tardiness"
    for row in listed_optima(folder):
        count, *numbers = map(int, (folder / row["file"]).read_text().split())
        hours, weights, dues = (numbers[part * count :][:count] for part in range(3))
        name = Path(row["file"]).stem
        yield Jobs(name, int(row["machines"]), hours, weights, dues, float(row["value"]))


def changeovers(instances: Path) -> Iterator[Jobs]:
    folder = instances / "changeovers"
    for row in listed_optima(folder):
        labels = "Process Times:|Weights:|Duedates:|Setup Times:|End Problem"
        blocks = re.split(labels, (folder / row["file"]).read_text())[1:5]
        hours, weights, dues, triples = ([int(word) for word in block.split()] for block in blocks)
        setups = {(triples[n], triples[n + 1]): triples[n + 2] for n in range(0, len(triples), 3)}
        yield Jobs(Path(row["file"]).stem, 1, hours, weights, dues, float(row["value"]), setups)


def as_plant(jobs: Jobs) -> Plant:
    """Every loom weaves a metre an hour. With setups, each job has a fabric of its own."""
    numbers = range(len(jobs.hours))
    fabrics = [f"F{job}" for job in ([AT_START, *numbers] if jobs.setups else [AT_START])]
    cloth = {"group": "cloth", "picks_per_cm": 60, "efficiency_pct": 100, "seconds_pct": 0}
    loom = {"group": "loom", "picks_per_min": 100, "mounted_product": fabrics[0]}
    return {
        "settings": settings(start=START.isoformat()),
        "products": [{"code": fabric} for fabric in fabrics],
        "fabrics": [{"product": fabric, **cloth} for fabric in fabrics],
        "looms": [{"code": f"L{number}", **loom} for number in range(jobs.machines)],
        "loom_fits": [{"loom_group": "loom", "fabric_group": "cloth", "panels": 1}],
        "changeovers": [
            {"from_product": f"F{before}", "to_product": f"F{after}", "hours": hours}
            for (before, after), hours in jobs.setups.items()
        ],
        "orders": [
            {
                "code": f"J{job}",
                "product": f"F{job}" if jobs.setups else fabrics[0],
                "quantity": jobs.hours[job],
                "due": (START + timedelta(hours=jobs.dues[job])).isoformat(),
                "late_cost_per_day": 24 * jobs.weights[job],
                "max_looms": 1,
            }
            for job in numbers
        ],
    }
