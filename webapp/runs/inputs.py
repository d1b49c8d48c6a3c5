"""A planner's own part of a plant. Departments share tables, but not every row of them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple, Protocol

from django.db.models import Q, TextField, Value
from django.db.models.fields.json import KT
from django.db.models.functions import Coalesce
from django.db.models.lookups import In

from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.runs.planners import Planner, all_planners
from webapp.tables.models import FROM_THE_FLOOR, Change
from webapp.tables.schema import Table, all_tables, definers
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored


class Source(Protocol):
    """A plant in the database, or in files."""

    def snapshot(self, tables: Iterable[Table]) -> Snapshot: ...

    def counts(self, table: Table, column: str) -> Counter[Any]: ...


class Foreign(NamedTuple):
    """A table's rows are another department's if this column holds one of these names."""

    column: str
    names: set[str]


def input_of(planner: Planner, source: Source) -> Snapshot:
    whole = source.snapshot(planner.input_tables).starting_now_if_unset()
    own = {
        table: [row for row in whole.tables[table] if row[column] not in names]
        for table, (column, names) in _foreign_rows(planner, source).items()
    }
    return replace(whole, tables=whole.tables | own)


def usual_settings(planner: Planner, stored: Stored) -> Row:
    return stored.snapshot(table for table in planner.input_tables if table.is_settings).settings


def empty_tables(planner: Planner, stored: Stored) -> list[Table]:
    """Of those without which it cannot plan."""
    needed = [all_tables()[name] for name in planner.needs]
    return [table for table in needed if not stored.query(table).exists()]


def newest_change_id(plant: Plant, planner: Planner) -> int:
    """Of the changes that make its plans out of date."""
    tables = [table.name for table in planner.input_tables if table.model.about.dates_plans]
    changes = Change.objects.filter(change_set__plant=plant, table__in=tables)
    changes = changes.exclude(change_set__source=FROM_THE_FLOOR)
    for table, foreign in _foreign_rows(planner, Stored(plant)).items():
        was, becomes = (_is_foreign(side, foreign) for side in ("before", "after"))
        changes = changes.exclude(Q(table=table) & was & becomes)
    return changes.order_by("-pk").values_list("pk", flat=True).first() or 0


def _is_foreign(side: str, foreign: Foreign) -> Q:
    """Also where the row does not exist on that side of its change."""
    name = Coalesce(KT(f"{side}__{foreign.column}"), Value(""), output_field=TextField())
    return Q(**{f"{side}__isnull": True}) | Q(In(name, sorted(foreign.names)))


def _foreign_rows(planner: Planner, source: Source) -> dict[str, Foreign]:
    def only_elsewhere(tables: set[str], column: str) -> set[str]:
        """The names in some tables that the planner does not read, and in none that it does."""
        own = tables.intersection(planner.inputs)
        elsewhere = names_in(tables - own, column)
        return elsewhere - names_in(own, column) if elsewhere else elsewhere

    def names_in(tables: set[str], column: str) -> set[str]:
        counts = (source.counts(all_tables()[table], column) for table in tables)
        return {name for counted in counts for name in counted if name is not None}

    machine_tables = {table.name for table, _code in definers("machine")}
    machines = Foreign("machine", only_elsewhere(machine_tables, "code"))
    found = {"downtime": machines, "progress": machines}
    if planner.makes:
        catalogs = {other.makes for other in all_planners().values() if other.makes}
        products = only_elsewhere(catalogs, "product")
        found |= {"products": Foreign("code", products), "orders": Foreign("product", products)}
    return {table: own for table, own in found.items() if own.names and table in planner.inputs}
