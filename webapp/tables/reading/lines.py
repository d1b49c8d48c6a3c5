"""Reads the cells of a table's rows."""

from collections import defaultdict
from dataclasses import dataclass

from django.utils.translation import gettext as _

from webapp.plants.columns import Row, Value
from webapp.tables.edits import Fault, Place
from webapp.tables.reading.cells import CellError, as_stored, read_cell
from webapp.tables.reading.layout import Layout
from webapp.tables.reading.limits import MOST_FAULTS
from webapp.tables.reading.sheets import Cell
from webapp.tables.reading.styles import Style


@dataclass(frozen=True)
class Line:
    """A row of a file, with the values of the cells that could be read."""

    place: Place
    values: Row
    is_whole: bool = True


def read_lines(layout: Layout, style: Style) -> tuple[list[Line], list[Fault]]:
    lines: list[Line] = []
    faults: list[Fault] = []
    # An order book has few dates and products, each many times.
    known: dict[str, dict[Cell, Value]] = defaultdict(dict)
    for place, record in layout.records:
        if len(faults) >= MOST_FAULTS:
            faults.append(layout.fault(_("After so many faults, the rest is not read."), place.row))
            layout.has_keys = False
            break
        values: Row = {}
        for name, cell in record.items():
            try:
                if cell not in known[name]:
                    known[name][cell] = read_cell(layout.columns[name], cell, style)
                values[name] = known[name][cell]
            except CellError as error:
                faults.append(Fault(str(error), place, layout.table, name))
        for name, divisor in layout.divisors.items():
            if values.get(name):
                values[name] = as_stored(values[name] / divisor)
        lines.append(Line(place, values, is_whole=len(values) == len(record)))
    return lines, faults
