"""A sheet read as one table: its columns, its rows, and what is wrong with their arrangement."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from webapp.plants.columns import Column
from webapp.tables.edits import Fault, Place
from webapp.tables.integrity import did_you_mean
from webapp.tables.reading import units
from webapp.tables.reading.answers import Answers
from webapp.tables.reading.extras import extra_rows
from webapp.tables.reading.headings import (
    NO_HEADER,
    Ground,
    Heading,
    column_letters,
    header_row,
    read_headings,
)
from webapp.tables.reading.limits import MOST_FAULTS
from webapp.tables.reading.names import columns_of
from webapp.tables.reading.sheets import Cell, Sheet, shown
from webapp.tables.reading.words import plain
from webapp.tables.schema import SETTINGS, row_tables

MOST_NOTES = 20  # of one kind

Record = tuple[Place, dict[str, Cell]]


@dataclass
class Layout:
    sheet: Sheet
    table: str
    columns: dict[str, Column]
    has_keys: bool = False  # whether the columns that name its rows were found
    is_grid: bool = False
    header_row: int = NO_HEADER
    headings: list[Heading] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    emptied: list[Record] = field(default_factory=list)  # the keys of a grid's blank cells
    missing: list[str] = field(default_factory=list)  # required columns that it lacks
    needed: list[str] = field(default_factory=list)  # those of them that are a fault
    divisors: dict[str, int] = field(default_factory=dict)  # by column
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)

    def cells(self) -> Iterator[tuple[Column, Cell]]:
        """Of the columns of numbers and dates, since only they depend on a file's style."""
        for name, column in self.columns.items():
            if column.is_number or column.is_moment:
                yield from ((column, cells[name]) for _at, cells in self.records if name in cells)

    def fault(self, text: str, row: int | None, column: str = "") -> Fault:
        return Fault(text, Place(self.sheet.label, row), self.table, column)

    def demand_missing(self, reason: str = "") -> list[Fault]:
        """Makes a fault of each missing column, and returns them."""
        text = (_("This column is missing.") + " " + reason).strip()
        faults = [self.fault(text, self.header_row or None, name) for name in self.missing]
        self.needed = self.missing
        self.faults += faults
        return faults


def lay_out(sheet: Sheet, table: str, answers: Answers) -> Layout:
    layout = Layout(sheet, table, columns_of(table))
    if not sheet.rows:
        layout.faults.append(layout.fault(_("It is empty: even the header is missing."), None))
        return layout
    layout.header_row = header_row(sheet, table, answers)
    layout.headings = _headings(layout, answers)
    has_units_row = not sheet.is_from_program and _take_units_row(layout)
    positions = _positions(layout)
    _note_unread(layout, positions)
    key = () if table == SETTINGS else row_tables()[table].key
    layout.missing = [n for n, c in layout.columns.items() if c.required and n not in positions]
    layout.has_keys = not set(key) & set(layout.missing)
    # Otherwise it depends on whether a row is new, which only matching them tells.
    if table == SETTINGS or not layout.has_keys:
        layout.demand_missing()
    layout.records = list(_records(layout, positions, layout.header_row + has_units_row + 1))
    return layout


def _headings(layout: Layout, answers: Answers) -> list[Heading]:
    """Of the columns that have a heading or hold anything."""
    rows, number = layout.sheet.rows, layout.header_row
    header = rows[number - 1] if number else []
    # In a CSV file, cells past the header are a fault of their row.
    width = len(header) if number and layout.sheet.is_text else max(map(len, rows))
    padded = [*header, *[""] * (width - len(header))]
    blank = {position for position, cell in enumerate(padded) if cell == ""}
    for cells in rows[number:] if blank else []:
        blank -= {position for position, cell in enumerate(cells) if cell != ""}
    return [h for h in read_headings(padded, layout.table, answers) if h.position not in blank]


def _take_units_row(layout: Layout) -> bool:
    """Under the header: no digits, and a unit under a column of numbers."""
    below = (
        layout.sheet.rows[layout.header_row : layout.header_row + 1] if layout.header_row else []
    )
    cells = [shown(cell) for row in below for cell in row]
    found = {
        heading: cells[heading.position].strip("()[] ")
        for heading in layout.headings
        if heading.column and heading.position < len(cells) and cells[heading.position]
    }
    under_numbers = [text for h, text in found.items() if layout.columns[h.column].is_number]
    has_values = any(text[:1].isdigit() for text in found.values())
    filled = {heading.column for heading in found}
    could_be_a_row = all(name in filled for name, c in layout.columns.items() if c.required)
    if has_values or could_be_a_row or not any(map(units.is_unit, under_numbers)):
        return False
    layout.headings = [replace(h, unit=found.get(h, h.unit)) for h in layout.headings]
    layout.notes.append(layout.fault(_("This row is read as units."), layout.header_row + 1))
    return True


def _positions(layout: Layout) -> dict[str, int]:
    claimed: dict[str, Heading] = {}
    row = layout.header_row or None
    for heading in layout.headings:
        if first := claimed.get(heading.column):
            text = _("This column stands twice: as “%(first)s” and as “%(second)s”.")
            text %= {"first": _named(first), "second": _named(heading)}
            layout.faults.append(layout.fault(text, row, heading.column))
        elif heading.column:
            claimed[heading.column] = heading
            _note_multiple(layout, heading)
            _check_unit(layout, heading)
    return {name: heading.position for name, heading in claimed.items()}


def _named(heading: Heading) -> str:
    return heading.text or column_letters(heading.position)


def _note_unread(layout: Layout, positions: dict[str, int]) -> None:
    absent = [name for name in layout.columns if name not in positions]
    for heading in layout.headings:
        if heading.column or heading.ground == Ground.OWN:
            continue
        if heading.ground != Ground.NONE:
            text = _("This column is left out, as was chosen.")
        elif heading.text:
            text = _("This column is not known, and is left out.")
            text += did_you_mean(heading.text, absent)
        else:
            text = _("This column has no heading, and is left out.")
        layout.notes.append(layout.fault(text, None, _named(heading)))


def _note_multiple(layout: Layout, heading: Heading) -> None:
    for other, times in layout.columns[heading.column].multiples:
        if plain(other) == plain(heading.text):
            layout.divisors[heading.column] = times
            text = _("It is headed “%(heading)s”, so its values are divided by %(times)d.")
            text %= {"heading": heading.text, "times": times}
            layout.notes.append(layout.fault(text, layout.header_row, heading.column))


def _check_unit(layout: Layout, heading: Heading) -> None:
    column = layout.columns[heading.column]
    if not heading.unit or not column.is_number or units.is_own(heading.unit, column):
        return
    if problem := units.clash(heading.unit, column):
        layout.faults.append(layout.fault(problem, layout.header_row, column.name))
    else:
        text = _("It is headed “%s”. Its values are taken as they stand, not converted.")
        layout.notes.append(layout.fault(text % heading.unit, layout.header_row, column.name))


def _records(layout: Layout, positions: dict[str, int], first: int) -> Iterator[Record]:
    sheet = layout.sheet
    placed = {position: layout.columns[name] for name, position in positions.items()}
    extras = {} if sheet.is_from_program else extra_rows(sheet.rows, layout.header_row, placed)
    extras = {row: text for row, text in extras.items() if row >= first}
    layout.notes += [layout.fault(text, row) for row, text in sorted(extras.items())[:MOST_NOTES]]
    width = max((heading.position for heading in layout.headings), default=0) + 1
    for number, cells in enumerate(sheet.rows[first - 1 :], start=first):
        filled = len(cells)
        record = {name: cells[at] if at < filled else "" for name, at in positions.items()}
        if number in extras or all(cell == "" for cell in record.values()):
            continue
        if filled > width and sheet.is_text and len(layout.faults) < MOST_FAULTS:
            text = _("It has more cells than the header. Is there a separator inside a value?")
            layout.faults.append(layout.fault(text, number))
        yield Place(sheet.label, number), record
