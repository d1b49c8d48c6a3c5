"""Cells that can each be read, but together suggest that they were not meant so."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from webapp.tables.reading import dates, numbers
from webapp.tables.reading.layout import Layout
from webapp.tables.reading.sheets import Cell, Percentage, shown

Cells = dict[int | None, Cell]  # of one column, by row


def raise_doubts(layout: Layout) -> None:
    for name, column in layout.columns.items():
        if not (column.is_moment or column.unit == "%"):
            continue
        cells = {place.row: r[name] for place, r in layout.records if r.get(name, "") != ""}
        if column.is_moment:
            _doubt_dates(layout, name, cells)
        elif column.at_least < 1:  # otherwise a share is too small, and refused as that
            _doubt_shares(layout, name, cells)


def _doubt_shares(layout: Layout, name: str, cells: Cells) -> None:
    """0.05 is 5% to a spreadsheet, once the cell has lost its format."""
    bare = {row: cell for row, cell in cells.items() if not _has_percent_sign(cell)}
    shares = [row for row, cell in bare.items() if any(0 < abs(n) < 1 for n in _amounts(cell))]
    if not shares:
        return
    values = {"cell": shown(cells[shares[0]])}
    if len(bare) < len(cells):
        text = _("“%(cell)s” has no percent sign, though others here do. Write it with one.")
        layout.faults.append(layout.fault(text % values, shares[0], name))
    elif all(abs(number) < 1 for cell in bare.values() for number in _amounts(cell)):
        text = _(
            "“%(cell)s” is read as %(cell)s%%. If it is a share of 1, format it as a percentage."
        )
        layout.notes.append(layout.fault(text % values, shares[0], name))


def _has_percent_sign(cell: Cell) -> bool:
    return isinstance(cell, Percentage) or (isinstance(cell, str) and cell.endswith("%"))


def _amounts(cell: Cell) -> Iterator[float]:
    if isinstance(cell, str):
        yield from map(float, numbers.readings(cell).values())
    elif isinstance(cell, int | float):
        yield cell


def _doubt_dates(layout: Layout, name: str, cells: Cells) -> None:
    """Given dates in the other order, Excel misreads those it can and leaves the rest as text."""
    real = {row: cell for row, cell in cells.items() if isinstance(cell, date)}
    texts = {cell for cell in cells.values() if isinstance(cell, str)}
    swappable = [row for row, cell in real.items() if cell.day != cell.month]
    if not (swappable and texts) or any(cell.day > 12 for cell in real.values()):
        return
    if all(len(dates.readings(text)) == 1 for text in texts):
        text = _(
            "Days up to the 12th are dates here, and later ones are text. Excel may have swapped "
            "day and month in the former: this one is read as %s."
        )
        day = real[swappable[0]].isoformat()[:10]
        layout.notes.append(layout.fault(text % day, swappable[0], name))
