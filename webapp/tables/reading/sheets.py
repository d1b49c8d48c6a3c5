"""A grid of cells from a file, before anything is made of it."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from django.utils.translation import gettext as _

from webapp.tables.edits import Fault, Place

MOST_ROWS = 200_000
MOST_COLUMNS = 2_000
MOST_CELLS = 4_000_000


@dataclass(frozen=True)
class Percentage:
    """A cell that holds 0.85 and shows 85%."""

    share: float


@dataclass(frozen=True)
class BrokenCell:
    """A formula with an error, or with no result."""

    problem: str


@dataclass(frozen=True)
class DressedNumber:
    """A cell that holds 120 and shows 00120 or PO-0120: to a column of codes, the latter."""

    value: int
    shown: str


Cell = str | float | date | datetime | time | timedelta | Percentage | BrokenCell | DressedNumber


class UnreadableError(Exception):
    def __init__(self, file: str, text: str, row: int | None = None) -> None:
        super().__init__(text)
        self.fault = Fault(text, Place(file, row))


@dataclass
class Sheet:
    file: str  # number and date styles are decided for all the sheets of a file together
    name: str
    label: str  # how faults refer to it
    is_text: bool = False
    is_from_blank_workbook: bool = False  # then what was left unfilled means nothing
    rows: list[list[Cell]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _cell_count: int = 0

    def add(self, cells: list[Cell]) -> None:
        while cells and cells[-1] == "":
            cells.pop()
        self.rows.append(cells)
        self._cell_count += len(cells)
        is_too_long = bool(cells) and len(self.rows) > MOST_ROWS
        if is_too_long or len(cells) > MOST_COLUMNS or self._cell_count > MOST_CELLS:
            text = _("A table may have %(rows)d rows, %(columns)d columns and %(cells)d cells.")
            limits = {"rows": MOST_ROWS, "columns": MOST_COLUMNS, "cells": MOST_CELLS}
            raise UnreadableError(self.label, text % limits, len(self.rows))
