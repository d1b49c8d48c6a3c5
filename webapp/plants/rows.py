"""What makes a model one of a plant's tables, or a group of its settings."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

from django.db import models

from webapp.plants.columns import Row, Text

RowFaults = Iterator[tuple[str, str]]  # a column, and what is wrong with it


@dataclass(frozen=True)
class Grid:
    """How a table with two keys can also be edited, imported and exported."""

    down: str
    across: str
    values: tuple[str, ...]  # the columns in its cells; with several, each has a line


@dataclass(frozen=True)
class About:
    name: str  # of its file or sheet
    label: Text
    help_text: Text = ""
    key: tuple[str, ...] = ("code",)  # no key marks a group of settings
    actions: tuple[tuple[str, Text], ...] = ()  # routes that take the ticked rows, and their labels
    grid: Grid | None = None
    dates_plans: bool = True  # whether a change to it makes the plans that read it out of date
    checks: str = ""  # a module with the rules that need other tables: see `tables/checking.py`


class Tabled(models.Model):
    about: ClassVar[About]

    class Meta:
        abstract = True

    @staticmethod
    def row_faults(row: Row) -> RowFaults:
        """Rules between the columns of a row, each of which is valid alone."""
        yield from ()


class PlantRow(Tabled):
    plant = models.ForeignKey("plants.Plant", models.CASCADE, related_name="+")

    class Meta:
        abstract = True


class PlantSettings(Tabled):
    """Stored once a plant changes any of them; until then the defaults hold."""

    plant = models.OneToOneField("plants.Plant", models.CASCADE, related_name="+")

    class Meta:
        abstract = True


def unique(*key: str) -> models.UniqueConstraint:
    return models.UniqueConstraint(fields=["plant", *key], name="%(app_label)s_%(class)s_key")


def holds(name: str, **condition: Any) -> models.CheckConstraint:
    return models.CheckConstraint(
        condition=models.Q(**condition), name=f"%(app_label)s_%(class)s_{name}"
    )
