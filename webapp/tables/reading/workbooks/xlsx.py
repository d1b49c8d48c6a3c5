"""Excel's present format, through openpyxl."""

import re
import warnings
from io import BytesIO
from typing import Any
from zipfile import ZipFile

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple

from webapp.tables.reading.sheets import Cell, Sheet
from webapp.tables.reading.workbooks.book import Book
from webapp.tables.reading.workbooks.formatted import (
    as_shown,
    currency_in,
    error_cell,
    uncalculated_cell,
)

# Reading a sheet row by row, openpyxl tells of neither of these.
MERGED = re.compile(rb'<mergeCell ref="([A-Z]+\d+):([A-Z]+\d+)"')
NEVER_CALCULATED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
CARRIAGE_RETURN = "_x000D_"  # as Excel writes it, and openpyxl leaves it


def read(content: bytes, book: Book) -> None:
    with warnings.catch_warnings(), ZipFile(BytesIO(content)) as archive:
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        workbook = openpyxl.load_workbook(
            BytesIO(content), read_only=True, data_only=True, keep_links=False
        )
        book.titles = workbook.sheetnames
        for tab in workbook.worksheets:
            if book.wants(tab.title):
                _fill(book.new_sheet(tab.title), tab, archive)


def _fill(sheet: Sheet, tab: Any, archive: ZipFile) -> None:
    tab.reset_dimensions()  # some programs state a wrong size, which would cut rows off
    for row in tab.iter_rows():
        for position, cell in enumerate(row):
            if isinstance(cell.value, int | float):
                sheet.mark_currency(position, currency_in(cell.number_format or ""))
        sheet.add(["" if cell.value is None else _value(cell) for cell in row])

    markup = archive.read(tab._worksheet_path)
    for address in NEVER_CALCULATED.findall(markup) if b"<f" in markup else []:
        sheet.put(*coordinate_to_tuple(address.decode()), uncalculated_cell())
    for corners in MERGED.findall(markup):
        (top, column), (bottom, _right) = (coordinate_to_tuple(at.decode()) for at in corners)
        sheet.merge(top, bottom, column)


def _value(cell: Any) -> Cell:
    if cell.data_type == "e":
        return error_cell(cell.value)
    if cell.data_type == "s":
        return str(cell.value).replace(CARRIAGE_RETURN, " ").strip()
    return as_shown(cell.value, cell.number_format or "")
