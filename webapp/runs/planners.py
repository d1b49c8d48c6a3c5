"""What the run machinery needs to know of a planner. Departments list theirs in `PLANNERS`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.http import QueryDict

from webapp.plants.columns import Column, Row, Text
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.report import Report, ResultTable
from webapp.tables.departments import all_departments, department_modules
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

    name: str
    title: Text
    data: Callable[[Report, Snapshot], dict[str, Any]]
    template: str = "charts/figures.html"


@dataclass(frozen=True)
class Panel:
    """A part of a page that answers to its own form. It reads the run and writes nothing."""

    template: str
    outcome_template: str  # for the element "outcome" alone
    context: Callable[[Report, Snapshot, QueryDict], dict[str, Any]]


@dataclass(frozen=True)
class ResultPage:
    name: str
    label: Text
    summarise: Callable[[Report, Snapshot], Summary] | None = None
    tables: Sequence[ResultTable] = ()
    charts: Sequence[Chart] = ()
    panel: Panel | None = None
    action: tuple[str, Text] | None = None  # a route that takes the run's number, and its label


def _as_money(objective: float, _options: Row, formats: Formats) -> str:
    return formats.money(objective)


@dataclass(frozen=True)
class Planner:
    name: str  # on the command line
    label: Text
    help_text: Text
    department: str
    objective_label: Text
    inputs: tuple[str, ...]  # tables and groups of settings
    options: tuple[str, ...]  # settings that can be chosen anew for each run
    # A module with `solve(snapshot, watch) -> Report` and, if it searches, `warm_up()`. It is only
    # named, as the solvers take a second and hundreds of megabytes that a web server can spare.
    solver: str
    figures: tuple[Column, ...]
    pages: Callable[[Report], list[ResultPage]]
    makes: str = ""  # the table that names its products, if other departments make others
    # For a planner of machines: the module with its `ADAPTER`, and whether a report has them all.
    board: str = ""
    is_on_board: Callable[[Report], bool] = lambda _report: True
    prepare: Callable[[Plant, "Planner", Snapshot], Snapshot] | None = None  # amends its input
    searches: bool = True  # whether more time gives a better plan
    no_plan_template: str = "runs/no_plan.html"
    show_objective: Callable[[float, Row, Formats], str] = _as_money  # given the run's options
    name_objective: Callable[[Row], Text] | None = None  # if the options change what it means

    def objective_name(self, options: Row) -> Text:
        return self.name_objective(options) if self.name_objective else self.objective_label

    def tables(self, report: Report) -> list[ResultTable]:
        return [table for page in self.pages(report) for table in page.tables]

    def summaries(self, report: Report, snapshot: Snapshot) -> list[Summary]:
        return [page.summarise(report, snapshot) for page in self.pages(report) if page.summarise]

    def sentences(self, report: Report, snapshot: Snapshot) -> list[str]:
        return [text for summary in self.summaries(report, snapshot) for text in summary.sentences]

    @property
    def needs(self) -> tuple[str, ...]:
        return all_departments()[self.department].needs if self.department else ()

    @property
    def input_tables(self) -> list[Table]:
        return [all_tables()[name] for name in self.inputs]


@cache
def all_planners() -> dict[str, Planner]:
    return {planner.name: planner for module in department_modules() for planner in module.PLANNERS}


def planners_of(plant: Plant) -> list[Planner]:
    return [own for own in all_planners().values() if own.department in plant.departments]
