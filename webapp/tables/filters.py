"""Narrows and orders a stored table by what the editor's toolbar asks for."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from html import escape
from typing import Any

from django.db.models import Case, F, Q, QuerySet, When
from django.http import QueryDict
from django.utils.functional import cached_property
from django.utils.safestring import SafeString

from webapp.plants.columns import LARGEST, Column, Kind
from webapp.tables.contents import Contents
from webapp.tables.forms import typing_style
from webapp.tables.listing import Listing
from webapp.tables.reading.cells import CellError, read_cell
from webapp.tables.schema import Table
from webapp.tables.stored import Stored


@dataclass
class Filter:
    """Either a choice among a column's values, or a range."""

    column: Column
    values: Callable[[], Iterable[str]] | None = None  # asked only if the choice is shown
    chosen: str = ""
    low: str = ""
    high: str = ""
    error: str = ""

    @property
    def is_set(self) -> bool:
        return bool(self.chosen or self.low or self.high)

    @property
    def is_range(self) -> bool:
        return self.values is None

    @cached_property
    def options(self) -> SafeString:
        """As markup, since there can be thousands."""
        if self.values is None:
            return SafeString()
        pairs = self.column.choices or [(own, own) for own in self.values()]
        return SafeString(
            "".join(
                f'<option value="{escape(value)}"{" selected" * (value == self.chosen)}>'
                f"{escape(str(label))}</option>"
                for value, label in pairs
            )
        )


class Selection:
    def __init__(
        self,
        table: Table,
        stored: Stored,
        contents: Contents,
        listing: Listing,
        parameters: QueryDict,
    ) -> None:
        self._table, self._contents, self.listing = table, contents, listing
        self.filters: list[Filter] = []
        self.query = self._sorted(self._searched(stored.query(table)))
        for name, column in table.columns.items():
            low, high = parameters.get(f"from-{name}", ""), parameters.get(f"to-{name}", "")
            if column.is_number or column.is_moment:
                self._limit(Filter(column, low=low, high=high))
            elif column.uses or column.suggests or column.choices:
                self._choose(Filter(column, chosen=parameters.get(f"is-{name}", "")))

    @property
    def filter_count(self) -> int:
        return sum(found.is_set for found in self.filters)

    def _searched(self, query: QuerySet[Any]) -> QuerySet[Any]:
        texts = [c.name for c in self._table.columns.values() if c.kind in (Kind.TEXT, Kind.CHOICE)]
        for word in self.listing.search.split()[:10]:
            matches = [(f"{self._table.lookup(name)}__icontains", word[:200]) for name in texts]
            query = query.filter(Q(*matches, _connector=Q.OR))
        return query

    def _sorted(self, query: QuerySet[Any]) -> QuerySet[Any]:
        column = self.listing.sort_column
        if column is None:
            return query
        key: Any = F(self._table.lookup(column.name))
        if column.choices:
            ranks = enumerate(column.choices)
            key = Case(*(When(Q((column.name, value)), rank) for rank, (value, _label) in ranks))
        direction = key.desc if self.listing.is_descending else key.asc
        return query.order_by(direction(nulls_last=True), "pk")

    def _choose(self, choice: Filter) -> None:
        column = choice.column
        choice.values = partial(self._contents.values, column.name)
        if choice.chosen:
            wanted = choice.chosen.replace("\0", "")
            self.query = self.query.filter(**{self._table.lookup(column.name): wanted})
        self.filters.append(choice)

    def _limit(self, span: Filter) -> None:
        self.filters.append(span)
        name, style = span.column.name, typing_style(self.listing.formats)
        free = replace(span.column, at_least=0, at_most=LARGEST)
        low, high, above, below = free, free, "gte", "lte"
        if free.is_moment:
            # Both days count whole. Midnight belongs to the day before it if it is a deadline.
            low, high = replace(free, kind=Kind.MOMENT), replace(free, kind=Kind.DEADLINE)
            above, below = ("gt", "lte") if free.kind == Kind.DEADLINE else ("gte", "lt")
        for text, column, test in ((span.low, low, above), (span.high, high, below)):
            try:
                if text.strip():
                    limit = read_cell(column, text, style)
                    self.query = self.query.filter(**{f"{name}__{test}": limit})
            except CellError as error:
                span.error = str(error)
