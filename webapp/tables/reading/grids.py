"""Reads a table that is written as a grid: one key down the side, the other across the top."""

import re
from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from webapp.plants.columns import Column
from webapp.plants.rows import Grid
from webapp.tables.edits import Fault, Place
from webapp.tables.reading.answers import Answers, Question
from webapp.tables.reading.headings import named_columns
from webapp.tables.reading.layout import Layout, Record, lay_out
from webapp.tables.reading.names import TOTALS, column_names
from webapp.tables.reading.sheets import HEADER_WITHIN_ROWS, Cell, Sheet, shown
from webapp.tables.reading.words import in_every_language, plain
from webapp.tables.schema import row_tables

FIGURE = "figure"  # heads the column that says which figure a line holds


def stands_for_none(column: Column, cell: Cell) -> bool:
    """Grids are often filled up with dashes, or with zeros where a row could not hold one."""
    if isinstance(cell, str) and cell.strip() in ("", "-", "–", "—"):
        return True
    return column.at_least > 0 and _is_zero(cell)


def _is_zero(cell: Cell) -> bool:
    return bool(re.fullmatch(r"0+([.,]0*)?", str(cell).strip()))


def lay_out_either_way(sheet: Sheet, table: str, answers: Answers) -> Layout:
    """As a grid if the table has one and the sheet is not headed as a list."""
    known = row_tables().get(table)
    if known is None or known.grid is None:
        return lay_out(sheet, table, answers)
    header = _grid_header(sheet, table, known.grid, answers)
    if header is None:
        return lay_out(sheet, table, answers)
    layout = Layout(sheet, table, known.columns, has_keys=True, is_grid=True)
    return _GridReader(layout, known.grid, header).read()


def _grid_header(sheet: Sheet, table: str, grid: Grid, answers: Answers) -> int | None:
    """Its index. Whoever says where the header is, says that it is a list's."""
    if answers.given.get(Question.HEADER_ROW.about(table), "").isdecimal():
        return None
    header = None
    for index, cells in enumerate(sheet.rows[:HEADER_WITHIN_ROWS]):
        filled = [cell for cell in cells if cell != ""]
        headed = named_columns(filled, table, answers)
        if header is None and len(filled) + (cells[:1] == [""]) > 1:
            header = index
            if headed & set(grid.values) and headed & {grid.down, grid.across}:
                return None
        if {grid.down, grid.across} <= headed:
            return None
    return header


class _GridReader:
    def __init__(self, layout: Layout, grid: Grid, header: int) -> None:
        self._layout, self._header = layout, header
        self._names = column_names(layout.table)
        rows = layout.sheet.rows[header:]
        self._side = min(
            next(place for place, cell in enumerate(cells) if cell != "") for cells in rows if cells
        )
        if self._names.meaning(rows[0][self._side]) == grid.across:
            grid = replace(grid, down=grid.across, across=grid.down)
        self._grid = grid
        beside = rows[0][self._side + 1 : self._side + 2]
        headings = {plain(text) for text in in_every_language(gettext_lazy("Figure"))}
        self._has_figures = any(plain(cell) in headings for cell in beside)

    def read(self) -> Layout:
        layout, grid = self._layout, self._grid
        is_square = layout.columns[grid.down].uses == layout.columns[grid.across].uses
        records: dict[tuple[Cell, Cell], Record] = {}
        for place, name, heading, figure, cell in self._cells():
            _first, record = records.setdefault(
                (name, heading), (place, {grid.down: name, grid.across: heading})
            )
            if figure in record:
                layout.faults.append(self._fault(_("“%s” stands twice.") % shown(name), place))
            is_on_diagonal = is_square and name == heading and _is_zero(cell)
            is_none = is_on_diagonal or stands_for_none(layout.columns[figure], cell)
            record[figure] = "" if is_none else cell
        given = {name for _place, record in records.values() for name in record}
        wanted = [name for name in grid.values if layout.columns[name].required]
        layout.missing = [name for name in wanted if given and name not in given]
        required = {name: "" for name in wanted if name in given}
        for place, record in records.values():
            if any(record.get(name, "") != "" for name in grid.values):
                layout.records.append((place, {**required, **record}))
            elif grid.values[0] in record:
                layout.emptied.append((place, {n: record[n] for n in (grid.down, grid.across)}))
        text = _("It is read as a grid: %(down)s down the side, %(across)s across the top.")
        layout.notes.append(layout.fault(text % {"down": grid.down, "across": grid.across}, None))
        return layout

    def _cells(self) -> Iterator[tuple[Place, Cell, Cell, str, Cell]]:
        layout, headings = self._layout, self._headings()
        name: Cell = ""
        first_row = self._header + 2
        for number, cells in enumerate(layout.sheet.rows[first_row - 1 :], start=first_row):
            if not cells or self._is_total(cells[self._side], number):
                continue
            place = Place(layout.sheet.label, number)
            # A name may be written once for all of its figures.
            name = cells[self._side] if cells[self._side] != "" or not self._has_figures else name
            self._check_headed(cells, place)
            if figure := self._figure(cells, place):
                for position, heading in headings.items():
                    cell = cells[position] if position < len(cells) else ""
                    yield replace(place, column=shown(heading)), name, heading, figure, cell

    def _headings(self) -> dict[int, Cell]:
        layout, number = self._layout, self._header + 1
        headings: dict[Cell, int] = {}
        for position, cell in enumerate(layout.sheet.rows[self._header]):
            if position <= self._side + self._has_figures or cell == "":
                continue
            if cell in headings:
                text = _("This column stands twice.")
                layout.faults.append(layout.fault(text, number, shown(cell)))
            elif not self._is_total(cell, number):
                headings[cell] = position
        return {position: cell for cell, position in headings.items()}

    def _is_total(self, cell: Cell, row: int) -> bool:
        if plain(cell) not in TOTALS:
            return False
        self._layout.notes.append(self._layout.fault(_("“%s” is left out.") % shown(cell), row))
        return True

    def _check_headed(self, cells: list[Cell], place: Place) -> None:
        header = self._layout.sheet.rows[self._header]
        for position in range(self._side + 1, len(cells)):
            if cells[position] != "" and header[position : position + 1] in ([], [""]):
                text = _("“%s” stands in a column with no heading.") % shown(cells[position])
                self._layout.faults.append(self._fault(text, place))
                return

    def _figure(self, cells: list[Cell], place: Place) -> str | None:
        values = self._grid.values
        if not self._has_figures:
            return values[0]
        written = "".join(map(str, cells[self._side + 1 : self._side + 2]))
        if (figure := self._names.meaning(written)) in values:
            return figure
        text = _("%(cell)s is not one of: %(all)s.")
        text %= {"cell": f"“{written}”", "all": ", ".join(values)}
        self._layout.faults.append(self._fault(text, replace(place, column=FIGURE)))
        return None

    def _fault(self, text: str, place: Place) -> Fault:
        return Fault(text, place, self._layout.table)
