"""Searching, sorting and paging, as every table on a page does them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, NamedTuple

from django.core.paginator import Page, Paginator
from django.http import QueryDict
from django.utils.safestring import SafeString

from webapp.plants.columns import Column, Row
from webapp.plants.formats import Formats

PAGE_SIZE = 50


def ids_in(parameters: QueryDict, name: str) -> list[int]:
    """Those of a parameter's values that could be a row's id."""
    return [int(text) for text in parameters.getlist(name) if text.isdecimal() and len(text) < 18]


@dataclass(frozen=True)
class Heading:
    column: Column
    unit: str
    order: str  # "ascending", "descending" or "", as aria-sort takes it
    sort_next: str


class ShownCell(NamedTuple):
    text: str
    is_number: bool
    tone: str

    def markup(self) -> str:
        text = escape(self.text)
        content = f'<span class="badge {self.tone}">{text}</span>' if self.tone else text
        return f'<td class="number">{content}</td>' if self.is_number else f"<td>{content}</td>"


@dataclass(frozen=True)
class ShownRow:
    row_id: int | None
    cells: list[ShownCell]

    @property
    def name(self) -> str:
        return self.cells[0].text

    def markup(self) -> SafeString:
        """A template's loop over every cell would take most of a page's time."""
        return SafeString("".join(cell.markup() for cell in self.cells))


class Listing:
    def __init__(self, parameters: QueryDict, columns: Iterable[Column], formats: Formats) -> None:
        self.columns = list(columns)
        self.formats = formats
        self.search = parameters.get("q", "").replace("\0", "").strip()
        self.sort = parameters.get("sort", "")
        by_name = {column.name: column for column in self.columns}
        self.sort_column = by_name.get(self.sort.removeprefix("-"))
        self.is_descending = self.sort.startswith("-")
        self._page_number = parameters.get("page")
        self._cells: dict[tuple[str, Any], ShownCell] = {}

    @property
    def headings(self) -> list[Heading]:
        headings = []
        for column in self.columns:
            order, sort_next = "", column.name
            if column is self.sort_column:
                order = "descending" if self.is_descending else "ascending"
                sort_next = "" if self.is_descending else f"-{column.name}"
            headings.append(Heading(column, self.formats.unit(column), order, sort_next))
        return headings

    def page(self, items: Any) -> "Page[Any]":
        pages = Paginator(items, PAGE_SIZE)
        return pages.get_page(pages.num_pages if self._page_number == "last" else self._page_number)

    def show(self, row: Row, row_id: int | None = None) -> ShownRow:
        return ShownRow(row_id, [self._cell(column, row[column.name]) for column in self.columns])

    def _cell(self, column: Column, value: Any) -> ShownCell:
        """A page has few dates and figures, each many times, and writing them is slow."""
        if (key := (column.name, value)) not in self._cells:
            tone = dict(column.tones).get(value, "")
            self._cells[key] = ShownCell(self.formats.show(column, value), column.is_number, tone)
        return self._cells[key]

    def select(self, rows: Sequence[Row]) -> list[Row]:
        """Search and sort rows that are not in the database. Blanks go last."""
        words = self.search.casefold().split()
        texts = [c.name for c in self.columns if not (c.is_number or c.is_moment)]
        found = [
            row
            for row in rows
            if all(any(word in str(row[n] or "").casefold() for n in texts) for word in words)
        ]
        if self.sort_column is None:
            return found
        name = self.sort_column.name
        filled = [row for row in found if row[name] is not None]
        filled.sort(key=lambda row: row[name], reverse=self.is_descending)
        return filled + [row for row in found if row[name] is None]
