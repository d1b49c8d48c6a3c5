"""Reads .xlsx workbooks. openpyxl gives each cell's format, without which 85% would be 0.85."""

import re
import warnings
from datetime import datetime, time
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from django.utils.translation import gettext as _

from webapp.tables.reading.sheets import (
    BrokenCell,
    Cell,
    DressedNumber,
    Percentage,
    Sheet,
    UnreadableError,
)
from webapp.tables.schema import SETTINGS

# A downloaded plan holds its input on sheets named so, beside sheets of results.
INPUT_PREFIX = "Input "
GUIDE_SHEET = "Guide"  # of the blank workbook
LITERAL_TEXT = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')
CODE_FORMAT = re.compile(r'(?:0|[-/ ]|"[^"]*"|\\.)+')
# Reading a sheet row by row, openpyxl tells of neither of these.
MERGED = re.compile(rb'<mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
NEVER_CALCULATED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


def read_workbook(name: str, content: bytes, archive: ZipFile) -> list[Sheet]:
    # Importing it takes a tenth of a second, which a folder of CSV files need not pay.
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            workbook = openpyxl.load_workbook(BytesIO(content), read_only=True, data_only=True)
            prefix = INPUT_PREFIX if INPUT_PREFIX + SETTINGS in workbook.sheetnames else ""
            sheets = [
                _read_sheet(name, tab, prefix, archive)
                for tab in workbook.worksheets
                if tab.title.startswith(prefix) and tab.title != GUIDE_SHEET
            ]
    except UnreadableError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers happen to
        raise UnreadableError(name, _("The workbook is damaged and cannot be read.")) from error
    for sheet in sheets:
        sheet.is_from_blank_workbook = GUIDE_SHEET in workbook.sheetnames
    return sheets


def _read_sheet(file: str, tab: Any, prefix: str, archive: ZipFile) -> Sheet:
    from openpyxl.utils.cell import coordinate_to_tuple

    label = _("%(file)s, sheet %(sheet)s") % {"file": file, "sheet": tab.title}
    sheet = Sheet(file, tab.title.removeprefix(prefix), label)
    tab.reset_dimensions()  # some programs state a wrong size, which would cut rows off
    for row in tab.iter_rows():
        sheet.add([_value(cell) for cell in row])

    markup = archive.read(tab._worksheet_path)
    problem = _("The formula has no result. Open the file in Excel, and save it again.")
    for address in NEVER_CALCULATED.findall(markup):
        _put(sheet, *coordinate_to_tuple(address.decode()), BrokenCell(problem))
    for area in MERGED.findall(markup):
        (top, column), (bottom, _right) = map(coordinate_to_tuple, area.decode().split(":"))
        for shared in sheet.rows[top - 1][column - 1 : column] if top <= len(sheet.rows) else []:
            for number in range(top + 1, min(bottom, len(sheet.rows)) + 1):
                if sheet.rows[number - 1]:
                    _put(sheet, number, column, shared)
    return sheet


def _put(sheet: Sheet, row: int, column: int, cell: Cell) -> None:
    cells = sheet.rows[row - 1]
    cells += [""] * (column - len(cells))
    cells[column - 1] = cell


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return BrokenCell(_("The cell holds the error %s.") % value)
    if isinstance(value, str | bool):
        return str(value).strip()
    pattern = cell.number_format or ""
    style = LITERAL_TEXT.sub("", pattern).lower()
    if isinstance(value, datetime):
        return value.date() if value.time() == time() and "h" not in style else value
    if isinstance(value, int | float) and "%" in style:
        return Percentage(value)
    if isinstance(value, int) and value >= 0 and "0" in style and CODE_FORMAT.fullmatch(pattern):
        return DressedNumber(value, _dressed(value, pattern))
    return value  # type: ignore[no-any-return]


def _dressed(value: int, pattern: str) -> str:
    """Digits fill the zeros from the right, and the first zero takes all that are left."""
    parts = re.findall(r'"[^"]*"|\\.|.', pattern)
    digits = str(value).zfill(parts.count("0"))
    extra = len(digits) - parts.count("0")
    fillings = iter([digits[: extra + 1], *digits[extra + 1 :]])
    return "".join(next(fillings) if p == "0" else p.strip('"').removeprefix("\\") for p in parts)
