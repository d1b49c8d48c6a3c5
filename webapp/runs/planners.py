"""What the run machinery needs to know of a planner. Departments list theirs in `PLANNERS`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from webapp.plants.columns import Column, Text
from webapp.runs.report import Report, ResultTable
from webapp.tables.departments import department_modules
from webapp.tables.schema import Table, all_tables
from webapp.tables.snapshot import Snapshot


@dataclass(frozen=True)
class Tile:
    label: Text
    value: str
    note: str = ""


@dataclass(frozen=True)
class Summary:
    """The top of a result page: the answer in a sentence or two, and a few figures."""

    sentences: list[str]
    tiles: list[Tile]


@dataclass(frozen=True)
class Chart:
    """`data` is handed as JSON to the script that the template names."""

    title: Text
    template: str
    data: Callable[[Report, Snapshot], dict[str, Any]] = field(repr=False)


@dataclass(frozen=True)
class Planner:
    name: str  # on the command line
    label: Text
    help_text: Text
    department: str
    objective_label: Text
    inputs: tuple[str, ...]  # tables and groups of settings
    needs: tuple[str, ...]  # the tables among them without which it cannot plan
    options: tuple[str, ...]  # settings that can be chosen anew for each run
    # A module with `warm_up()` and `solve(snapshot, watch) -> Report`. It is named, not imported,
    # because the solvers take a second and a few hundred megabytes that a web server can spare.
    solver: str
    figures: tuple[Column, ...]
    tables: Callable[[Report], list[ResultTable]]
    charts: Callable[[Report], dict[str, Chart]]
    summarise: Callable[[Report, Snapshot], Summary]

    @property
    def input_tables(self) -> list[Table]:
        return [all_tables()[name] for name in self.inputs]


@cache
def all_planners() -> dict[str, Planner]:
    return {planner.name: planner for module in department_modules() for planner in module.PLANNERS}
