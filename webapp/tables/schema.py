"""The tables, as found among the installed models."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from django.apps import apps

from webapp.plants.columns import Column, Row, Text
from webapp.plants.rows import About, Grid, Tabled

Key = tuple[Any, ...]
SETTINGS = "settings"  # in files, all groups of settings share this one table


@dataclass(frozen=True, eq=False)
class Table:
    """A table of rows, or a group of settings: one row with no key."""

    model: Any
    name: str
    label: Text
    help_text: Text
    key: tuple[str, ...]
    columns: dict[str, Column]

    @property
    def is_settings(self) -> bool:
        return not self.key

    @property
    def actions(self) -> tuple[tuple[str, Text], ...]:
        about: About = self.model.about
        return about.actions

    @property
    def grid(self) -> Grid | None:
        about: About = self.model.about
        return about.grid

    @property
    def route(self) -> str:
        """Of the page on which it is filled in."""
        return "grid" if self.grid else "rows"

    def key_of(self, row: Row) -> Key:
        return tuple(row[name] for name in self.key)

    def defaults(self) -> Row:
        return {name: column.default for name, column in self.columns.items()}

    def lookup(self, name: str) -> str:
        """The path by which a query reaches what a column shows."""
        return f"{name}__code" if self.columns[name].is_foreign_key else name


def _describe(model: type[Tabled]) -> Table:
    columns = {
        field.name: replace(field.declared, name=field.name)
        for field in model._meta.fields
        if hasattr(field, "declared")
    }
    about = model.about
    return Table(model, about.name, about.label, about.help_text, about.key, columns)


@cache
def all_tables() -> dict[str, Table]:
    """With the groups of settings. A table comes after those that its foreign keys point to."""
    models = [model for model in apps.get_models() if issubclass(model, Tabled)]
    return {model.about.name: _describe(model) for model in models}


def row_tables() -> dict[str, Table]:
    return {name: table for name, table in all_tables().items() if not table.is_settings}


def settings_groups() -> list[Table]:
    return [table for table in all_tables().values() if table.is_settings]


def all_settings() -> dict[str, Column]:
    return {name: column for group in settings_groups() for name, column in group.columns.items()}


def definers(names: str) -> list[tuple[Table, Column]]:
    """The columns whose values make up a list of names."""
    return [pair for pair in _all_columns() if names in pair[1].defines.split()]


def users(names: str) -> list[tuple[Table, Column]]:
    return [pair for pair in _all_columns() if pair[1].uses in names.split()]


def _all_columns() -> list[tuple[Table, Column]]:
    return [(table, column) for table in all_tables().values() for column in table.columns.values()]
