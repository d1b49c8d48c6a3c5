"""Public instances with known optima: Millplan beside PyJobShop."""

import csv
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean
from typing import Protocol, TypeVar

from benchmark.command import Figures, Plant, Suite, solve


class Known(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def optimum(self) -> float: ...


Instance = TypeVar("Instance", bound=Known)


def listed_optima(folder: Path) -> list[dict[str, str]]:
    with (folder / "values.csv").open() as file:
        return list(csv.DictReader(file))


def against_optima(
    planner: str,
    read: Callable[[Path], Iterator[Instance]],
    as_plant: Callable[[Instance], Plant],
    rival: Callable[[Instance, float], float],
    seconds: float,
) -> Suite:
    def suite(instances: Path | None) -> Figures:
        if instances is None:
            yield {"Left out": "it needs --instances"}
            return
        ours, theirs = [], []
        for problem in read(instances):
            ours.append(
                100 * (solve(planner, as_plant(problem), seconds).objective / problem.optimum - 1)
            )
            theirs.append(100 * (rival(problem, seconds) / problem.optimum - 1))
            yield _excesses(problem.name, f"{problem.optimum:,.0f}", ours[-1], theirs[-1])
        reached = sum(above < 1e-6 for above in ours)
        yield _excesses("Mean", f"{reached} of {len(ours)} reached", mean(ours), mean(theirs))

    return suite


def _excesses(name: str, optimum: str, ours: float, theirs: float) -> dict[str, str]:
    return {
        "Instance": name,
        "Optimum": optimum,
        "Millplan": f"{ours:+.3f}%",
        "PyJobShop": f"{theirs:+.1f}%",
    }
