"""Departments. Each app in `DEPARTMENT_APPS` describes itself in its `department` module."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

from django.conf import settings

from webapp.plants.columns import Text
from webapp.plants.models import Plant
from webapp.tables.schema import Table, all_tables

SHARED_TABLES = ("general_settings", "orders", "products", "customers", "shifts", "downtime")
SPERB_CREDIT = (
    "Figures from M. Blauth, Aplicações de pesquisa operacional na indústria têxtil, "
    "Universidade Federal da Paraíba, 1978."
)
SYNTHETIC = "Synthetic data."


@dataclass(frozen=True)
class SourceResult:
    """What an example's source reports, and what Millplan reaches. A test holds it to that."""

    label: Text
    theirs: float
    ours: float
    figure: str = ""  # of the report; else its objective
    options: Mapping[str, str] = field(default_factory=dict)  # with which the two compare


@dataclass(frozen=True)
class Example:
    folder: Path
    title: Text
    summary: Text
    credit: str = SYNTHETIC
    result: SourceResult | None = None

    @property
    def name(self) -> str:
        return self.folder.name


@dataclass(frozen=True)
class Page:
    """One of a department's own pages in the side bar."""

    route: str
    label: Text
    stands_for: str = ""  # a table that is reached from it, and so needs no link of its own
    is_for_editors: bool = False
    arguments: tuple[str, ...] = ()  # of its route, after the plant


@dataclass(frozen=True)
class Department:
    name: str
    label: Text
    summary: Text
    tables: tuple[str, ...]  # with its groups of settings
    needs: tuple[
        str, ...
    ] = ()  # the tables without which it cannot plan, in the order to fill them
    pages: tuple[Page, ...] = ()
    examples: tuple[Example, ...] = ()


def department_modules() -> list[ModuleType]:
    return [import_module(f"{app}.department") for app in settings.DEPARTMENT_APPS]


@cache
def all_departments() -> dict[str, Department]:
    return {module.DEPARTMENT.name: module.DEPARTMENT for module in department_modules()}


@cache
def all_examples() -> dict[str, tuple[Department, Example]]:
    return {
        example.name: (department, example)
        for department in all_departments().values()
        for example in department.examples
    }


def departments_of(plant: Plant) -> list[Department]:
    return [found for name, found in all_departments().items() if name in plant.departments]


def open_departments(plant: Plant, names: Iterable[str]) -> None:
    plant.departments = [name for name in all_departments() if name in {*plant.departments, *names}]
    plant.save(update_fields=["departments"])


def open_departments_for(plant: Plant, tables: Iterable[Table]) -> None:
    """So that no table that has been filled stays out of the side bar."""
    for table in tables:
        if table not in tables_of(plant):
            owners = [
                name for name, found in all_departments().items() if table.name in found.tables
            ]
            open_departments(plant, owners[:1])


def tables_of(plant: Plant) -> list[Table]:
    """The tables and groups of settings that a plant's departments use."""
    own = [name for department in departments_of(plant) for name in department.tables]
    return [all_tables()[name] for name in dict.fromkeys([*SHARED_TABLES, *own])]
