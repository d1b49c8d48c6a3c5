"""Rows that a report has beside its data: totals, the header on each page, lines at the foot."""

import math
import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from webapp.plants.columns import Column
from webapp.tables.reading import numbers
from webapp.tables.reading.names import TOTALS
from webapp.tables.reading.sheets import Cell, DressedNumber
from webapp.tables.reading.words import plain

# Also “Total March” and “Denim Total”, as Excel labels its subtotals.
TOTAL_LABEL = re.compile(
    r"(?:^|\s)(?:(?:sub[- ]?|grand )?tota(?:ls?|is)|sum|soma)(?:$|[\s:.])", re.I
)
WORDS_OF_A_SENTENCE = 3

Rows = list[list[Cell]]


def extra_rows(rows: Rows, header_row: int, placed: dict[int, Column]) -> dict[int, str]:
    """Why each is left out, by its number. `placed` has the table's columns by position."""
    header = rows[header_row - 1] if header_row else None
    footer = _footer(rows, header_row) if len(header or ()) > 1 else []
    body = {
        number: cells
        for number, cells in enumerate(rows[header_row:], start=header_row + 1)
        if cells and number not in footer
    }
    repeated = [number for number, cells in body.items() if cells == header and len(cells) > 1]
    for number in repeated:
        del body[number]
    return {
        **dict.fromkeys(_totals(body, placed), _("This row of totals is left out.")),
        **dict.fromkeys(repeated, _("This row repeats the header, and is left out.")),
        **dict.fromkeys(footer, _("This line under the table is left out.")),
    }


def _footer(rows: Rows, header_row: int) -> list[int]:
    """Lone sentences at the end, set off by a blank row or by totals, and unlike any code above."""
    end = len(rows)
    while end > header_row and (not rows[end - 1] or _is_remark(rows[end - 1])):
        end -= 1
    lines = [number for number in range(end + 1, len(rows) + 1) if rows[number - 1]]
    if not lines or end == header_row or len(lines) > 10:
        return []
    is_set_off = lines[0] > end + 1 or _is_total_label(_first(rows[end - 1]))
    data = (cells for cells in rows[header_row : end - 1] if cells)
    is_unlike = not any(_is_remark([_first(cells)]) for cells in data)
    return lines if is_set_off and is_unlike else []


def _is_remark(cells: list[Cell]) -> bool:
    text = cells[-1]
    if cells.count("") < len(cells) - 1 or not isinstance(text, str):
        return False
    return len(text.split()) >= WORDS_OF_A_SENTENCE or ": " in text


def _totals(body: dict[int, list[Cell]], placed: dict[int, Column]) -> Iterator[int]:
    """A customer may be called Total, so the word alone is not enough."""
    texts = [position for position, column in placed.items() if not column.is_number]
    required = [position for position, column in placed.items() if column.required]
    sums = _Sums([position for position in placed if position not in texts])
    last = max(body, default=0)
    for number, cells in body.items():
        words = [cell for position in texts if (cell := _at(cells, position)) != ""]
        label = words[0] if len(words) == 1 else _first(cells)
        could_be_a_row = all(_at(cells, position) != "" for position in required)
        if not _is_total_label(label):
            is_totals = not could_be_a_row and not words and sums.are_in(cells)
        elif could_be_a_row and len(words) <= 1 and TOTAL_LABEL.match(str(label)):
            is_plainly_last = number == last and plain(label) in TOTALS and len(placed) > 1
            is_totals = is_plainly_last or sums.are_in(cells)
        else:
            # Beside the bare word there may be a count, such as “48 orders”.
            is_totals = not could_be_a_row and len(words) <= (2 if plain(label) in TOTALS else 1)
        if is_totals:
            sums.start_group()
            yield number
        else:
            sums.add(cells)


class _Sums:
    """Of the rows so far and of those since the last subtotal, under either decimal mark."""

    def __init__(self, positions: list[int]) -> None:
        self._all = {(position, mark): 0.0 for position in positions for mark in numbers.MARKS}
        self._group = dict(self._all)
        self._count = 0
        self._waiting: Rows = []  # most tables have no totals, and are never added up

    def add(self, cells: list[Cell]) -> None:
        self._waiting.append(cells)
        self._count += 1

    def start_group(self) -> None:
        self._add_up()
        self._group = dict.fromkeys(self._all, 0.0)

    def are_in(self, cells: list[Cell]) -> bool:
        self._add_up()
        return self._count > 1 and any(
            total != 0 and math.isclose(total, _amount(_at(cells, position), mark), abs_tol=0.005)
            for sums in (self._all, self._group)
            for (position, mark), total in sums.items()
        )

    def _add_up(self) -> None:
        for position, mark in self._all:
            amount = sum(_amount(_at(cells, position), mark) for cells in self._waiting)
            self._all[position, mark] += amount
            self._group[position, mark] += amount
        self._waiting = []


def _amount(cell: Cell, mark: str) -> float:
    if isinstance(cell, str):
        return float(numbers.readings(cell).get(mark, 0))
    value = cell.value if isinstance(cell, DressedNumber) else cell
    return value if isinstance(value, int | float) and abs(value) < 1e300 else 0


def _is_total_label(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(TOTAL_LABEL.search(cell))


def _first(cells: list[Cell]) -> Cell:
    return next((cell for cell in cells if cell != ""), "")


def _at(cells: list[Cell], position: int) -> Cell:
    return cells[position] if position < len(cells) else ""
