"""Reads a plant's rows from the database."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.db.models import Count, QuerySet

from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.tables.edits import Edit
from webapp.tables.schema import Table, all_tables, definers
from webapp.tables.snapshot import Snapshot


class Stored:
    """With no plant it is empty and never touches the database, as the command line needs."""

    def __init__(self, plant: Plant | None) -> None:
        self._plant = plant

    @property
    def plant(self) -> Plant | None:
        return self._plant

    def query(self, table: Table) -> QuerySet[Any]:
        everything: QuerySet[Any] = table.model.objects.order_by("pk")
        if self._plant is None:
            return everything.none()
        if table.model is Plant:
            return everything.filter(pk=self._plant.pk)
        return everything.filter(plant=self._plant)

    def rows(self, table: Table, query: QuerySet[Any] | None = None) -> dict[int, Row]:
        """By id; in the order in which they were added, unless `query` has its own."""
        if self._plant is None:
            return {}
        chosen = self.query(table) if query is None else query
        found = chosen.values_list("pk", *map(table.lookup, table.columns))
        return {pk: dict(zip(table.columns, values, strict=True)) for pk, *values in found}

    def row(self, table: Table, row_id: int) -> Row | None:
        return self.rows(table, self.query(table).filter(pk=row_id)).get(row_id)

    def filled_columns(self, table: Table) -> set[str]:
        counts = self.query(table).aggregate(*map(Count, table.columns))
        return {name for name in table.columns if counts[f"{name}__count"]}

    def matching(self, table: Table, values: Row, most: int) -> dict[int, Row]:
        lookups = {table.lookup(name): value for name, value in values.items()}
        return self.rows(table, self.query(table).filter(**lookups)[:most])

    def settings(self, group: Table) -> tuple[int | None, Row]:
        return next(iter(self.rows(group).items()), (None, group.defaults()))

    def settings_of(self, group: str) -> Row:
        return self.settings(all_tables()[group])[1]

    def settings_edit(self, group: str, **changes: Any) -> Edit:
        table = all_tables()[group]
        row_id, before = self.settings(table)
        return Edit(table, before, before | changes, row_id)

    def counts(self, table: Table, column: str) -> Counter[Any]:
        """How many rows hold each value."""
        if self._plant is None:
            return Counter()
        grouped = self.query(table).order_by().values_list(table.lookup(column))
        return Counter(dict(grouped.annotate(Count("pk"))))

    def names(self, names: str) -> list[str]:
        found = {name for table, by in definers(names) for name in self.counts(table, by.name)}
        return sorted(found - {None})

    def remembered_answers(self) -> dict[str, str]:
        if self._plant is None:
            return {}
        return dict(self._plant.remembered_answers.values_list("question", "answer"))

    def snapshot(self, tables: Iterable[Table]) -> Snapshot:
        snapshot = Snapshot({}, {})
        for table in tables:
            if table.is_settings:
                snapshot.settings.update(self.settings(table)[1])
            else:
                snapshot.tables[table.name] = list(self.rows(table).values())
        return snapshot
