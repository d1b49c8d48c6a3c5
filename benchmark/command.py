"""Runs `millplan solve` on a plant, as a user would, and measures it from outside."""

import csv
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import webapp

# A child starts with its parent's peak memory, so a small process stands between.
MEASURER = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
sys.exit(status)
"""
Plant = dict[str, list[dict[str, Any]]]  # rows by table
Figures = Iterator[dict[str, str]]  # the rows of a printed table
Suite = Callable[[Path | None], Figures]


@dataclass(frozen=True)
class Measured:
    result: dict[str, Any]
    first_plan_seconds: float  # this and the next count from the start of the process
    wall_seconds: float
    peak_megabytes: float

    @property
    def objective(self) -> float:
        return float(self.result["objective"])

    @property
    def effort(self) -> dict[str, str]:
        return {
            "First plan": f"{self.first_plan_seconds:.1f} s",
            "Ended": f"{self.wall_seconds:.1f} s",
            "Memory": f"{self.peak_megabytes:.0f} MB",
        }


def settings(**values: object) -> list[dict[str, Any]]:
    return [{"setting": name, "value": value} for name, value in values.items()]


def example(department: str, name: str) -> Path:
    return Path(webapp.__file__).parent / department / "examples" / name


def read_plant(folder: Path) -> Plant:
    files = folder.glob("*.csv")
    return {path.stem: list(csv.DictReader(path.read_text().splitlines())) for path in files}


def write_plant(plant: Plant, folder: Path) -> None:
    for name, rows in plant.items():
        if rows:
            with (folder / f"{name}.csv").open("w", newline="") as file:
                writer = csv.DictWriter(file, list(rows[0]))
                writer.writeheader()
                writer.writerows(rows)


def solve(planner: str, plant: Plant | Path, seconds: float, *options: str) -> Measured:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        if not isinstance(plant, Path):
            write_plant(plant, Path(folder))
            plant = Path(folder)
        command = [sys.executable, "-m", "webapp.cli", "solve", planner, str(plant)]
        command += ["--json", "--time-limit", str(seconds), *options]
        started = time.monotonic()
        process = subprocess.Popen(
            [sys.executable, "-c", MEASURER, *command],
            stdout=output,
            stderr=subprocess.PIPE,
            text=True,
        )
        assert process.stderr
        lines = [(time.monotonic() - started, line) for line in process.stderr]
        status = process.wait()
        wall_seconds = time.monotonic() - started
        if status:
            raise RuntimeError("".join(line for _seconds, line in lines))
        output.seek(0)
        first_plan = next((at for at, line in lines if " s  " in line), wall_seconds)
        megabytes = int(lines[-1][1]) / (2**20 if sys.platform == "darwin" else 2**10)
        return Measured(json.load(output), first_plan, wall_seconds, megabytes)
