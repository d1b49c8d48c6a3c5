"""The format of Excel 97 to 2003, through xlrd."""

from io import BytesIO, StringIO
from typing import Any

import olefile
import xlrd
from openpyxl.styles.numbers import is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from webapp.tables.reading.csv_files import not_a_table
from webapp.tables.reading.sheets import Cell
from webapp.tables.reading.workbooks.book import Book
from webapp.tables.reading.workbooks.formatted import (
    as_shown,
    currency_in,
    error_cell,
    whole_if_it_is,
)


def read(content: bytes, book: Book) -> None:
    workbook = xlrd.open_workbook(
        file_contents=_workbook_stream(content, book),
        logfile=StringIO(),  # it would write to standard output, in among a command's JSON
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
    )
    book.titles = workbook.sheet_names()
    for number, title in enumerate(book.titles):
        if book.wants(title):
            sheet, tab = book.new_sheet(title), workbook.sheet_by_index(number)
            for row in range(tab.nrows):
                cells = tab.row(row)
                for position, cell in enumerate(cells):
                    if cell.ctype == xlrd.XL_CELL_NUMBER:
                        sheet.mark_currency(position, currency_in(_pattern(cell, workbook)))
                sheet.add([_value(cell, workbook) for cell in cells])
            for top, bottom, left, _right in tab.merged_cells:
                sheet.merge(top + 1, bottom, left + 1)
            workbook.unload_sheet(number)


def _workbook_stream(content: bytes, book: Book) -> bytes:
    """xlrd can open the container too, but never returns from one whose sectors form a loop."""
    with olefile.OleFileIO(BytesIO(content)) as container:
        if container.exists("EncryptedPackage"):
            raise ValueError("an .xlsx workbook with a password")
        for name in ("Workbook", "Book"):
            if container.exists(name):
                if container.get_size(name) > len(content):
                    raise ValueError("a stream larger than its file")
                return bytes(container.openstream(name).read())
    raise not_a_table(book.file)


def _pattern(cell: Any, workbook: Any) -> str:
    return workbook.format_map[workbook.xf_list[cell.xf_index].format_key].format_str or ""


def _value(cell: Any, workbook: Any) -> Cell:
    if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK, xlrd.XL_CELL_TEXT):
        return str(cell.value).strip()
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    pattern = _pattern(cell, workbook)
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return as_shown(whole_if_it_is(cell.value), pattern)
    epoch = MAC_EPOCH if workbook.datemode else WINDOWS_EPOCH
    try:
        return as_shown(from_excel(cell.value, epoch, is_timedelta_format(pattern)), pattern)
    except (OverflowError, ValueError):
        return error_cell("#####")
