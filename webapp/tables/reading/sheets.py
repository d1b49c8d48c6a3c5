"""A grid of cells from a file, before anything is made of it."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from django.utils.translation import gettext as _

from webapp.tables.edits import Fault, Place
from webapp.tables.reading import limits

LONGEST_CURRENCY = 8
HEADER_WITHIN_ROWS = 20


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
    usage: limits.Usage
    is_text: bool = False
    is_alone: bool = True  # in its file, whose name may then say what it holds
    is_from_blank_workbook: bool = False  # then what was left unfilled means nothing
    is_from_program: bool = False  # then each row is taken or is a fault: nobody sees a preview
    code_page: str = ""  # of text that is not Unicode
    spellings: dict[str, str] = field(default_factory=dict)  # some of its words, by code page
    rows: list[list[Cell]] = field(default_factory=list)  # up to the last that is filled
    # Of the numbers that are formatted as money: by position in the row, then by row number.
    currencies: dict[int, dict[int, str]] = field(default_factory=dict)
    next_row: int = 1
    _cell_count: int = 0

    def add(self, cells: list[Cell], times: int = 1) -> None:
        width = len(cells)
        while cells and cells[-1] == "":
            cells.pop()
        self.usage.blanks += width - len(cells) + (0 if cells else limits.CELLS_OF_A_BLANK_ROW)
        self._cell_count += len(cells) * times
        if cells:
            self._check_size(len(cells), self.next_row + times - 1)
            skipped = self.next_row - 1 - len(self.rows)
            self.usage.cells += len(cells) * times + skipped
            self.rows += [[] for _row in range(skipped)]
            self.rows += [cells] if times == 1 else [list(cells) for _row in range(times)]
        self._check_usage()
        self.next_row += times

    def mark_currency(self, position: int, currency: str) -> None:
        """Of a cell in the row that is added next."""
        if currency:
            self.currencies.setdefault(position, {})[self.next_row] = currency[:LONGEST_CURRENCY]

    def put(self, row: int, column: int, cell: Cell) -> None:
        """Both count from 1."""
        self._check_size(column, row)
        self.rows += [[] for _row in range(row - len(self.rows))]
        cells = self.rows[row - 1]
        self.usage.cells += max(0, column - len(cells))
        self._check_usage()
        cells += [""] * (column - len(cells))
        cells[column - 1] = cell

    def merge(self, top: int, bottom: int, column: int) -> None:
        """A merged cell counts for each of its rows."""
        if top > len(self.rows) or column > len(self.rows[top - 1]):
            return
        shared = self.rows[top - 1][column - 1]
        below = range(top + 1, min(bottom, len(self.rows)) + 1)
        self.usage.blanks += len(below)
        self._check_usage()
        for row in below:
            if self.rows[row - 1] and shared != "":
                self.put(row, column, shared)

    def too_large(self) -> UnreadableError:
        text = _("A table may have %(rows)d rows, %(columns)d columns and %(cells)d cells.")
        most = {
            "rows": limits.MOST_ROWS,
            "columns": limits.MOST_COLUMNS,
            "cells": limits.MOST_CELLS,
        }
        return UnreadableError(self.label, text % most, self.next_row)

    def _check_size(self, columns: int, rows: int) -> None:
        # A title and the header come on top of a table's rows.
        is_too_long = rows > limits.MOST_ROWS + HEADER_WITHIN_ROWS
        if is_too_long or columns > limits.MOST_COLUMNS or self._cell_count > limits.MOST_CELLS:
            raise self.too_large()

    def _check_usage(self) -> None:
        usage = self.usage
        if usage.cells > limits.MOST_CELLS_IN_ALL or usage.blanks > limits.MOST_BLANKS_IN_ALL:
            text = _(
                "The files hold too many cells for one import. "
                "Delete unused sheets, rows and columns, or import them in parts."
            )
            raise UnreadableError(self.label, text, self.next_row)


def shown(cell: Cell) -> str:
    """Roughly as the spreadsheet shows it."""
    match cell:
        case DressedNumber():
            return cell.shown
        case Percentage():
            return f"{cell.share * 100:.10g}%"
        case BrokenCell():
            return "#"
        case float():
            return str(cell).removesuffix(".0")
    return str(cell)
