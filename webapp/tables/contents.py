"""What a table holds, for the pages that list it: worked out once for each change to the plant."""

from collections.abc import Callable
from typing import TypeVar, cast

from django.core.cache import cache

from webapp.plants.models import Plant
from webapp.tables.schema import Table
from webapp.tables.stored import Stored

Found = TypeVar("Found")
KEPT_SECONDS = 3600


class Contents:
    def __init__(self, plant: Plant, table: Table) -> None:
        self._table, self._stored = table, Stored(plant)
        newest = plant.change_sets.order_by("pk").values_list("pk", "made_at").last()
        stamp = f"{newest[0]}-{newest[1].timestamp()}" if newest else ""
        self._key = f"contents-{plant.pk}-{stamp}-{table.name}"

    def filled_columns(self) -> set[str]:
        return self._kept("", lambda: self._stored.filled_columns(self._table))

    def values(self, column: str) -> list[str]:
        return self._kept(
            column, lambda: sorted(self._stored.counts(self._table, column).keys() - {None})
        )

    def _kept(self, name: str, find: Callable[[], Found]) -> Found:
        return cast(Found, cache.get_or_set(f"{self._key}-{name}", find, KEPT_SECONDS))
