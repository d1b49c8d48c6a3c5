"""Reads .xlsx workbooks. openpyxl gives each cell's format, without which 85% would be 0.85."""

import re
import warnings
from datetime import datetime, time
from io import BytesIO
from typing import Any

from django.utils.translation import gettext as _

from webapp.tables.reading.sheets import BrokenCell, Cell, Percentage, Sheet, UnreadableError

# A downloaded plan holds its input on sheets named so, beside sheets of results.
INPUT_PREFIX = "Input "
LITERAL_TEXT = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')


def read_workbook(name: str, content: bytes) -> list[Sheet]:
    # Importing it takes a tenth of a second, which a folder of CSV files need not pay.
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            workbook = openpyxl.load_workbook(BytesIO(content), read_only=True, data_only=True)
            inputs = [tab for tab in workbook.worksheets if tab.title.startswith(INPUT_PREFIX)]
            return [_read_sheet(name, tab) for tab in inputs or workbook.worksheets]
    except UnreadableError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers happen to
        raise UnreadableError(name, _("The workbook is damaged and cannot be read.")) from error


def _read_sheet(file: str, tab: Any) -> Sheet:
    label = _("%(file)s, sheet %(sheet)s") % {"file": file, "sheet": tab.title}
    sheet = Sheet(file, tab.title.removeprefix(INPUT_PREFIX), label)
    tab.reset_dimensions()  # some programs state a wrong size, which would cut rows off
    for row in tab.iter_rows():
        sheet.add([_value(cell) for cell in row])
    return sheet


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return BrokenCell(str(value))
    if isinstance(value, str | bool):
        return str(value).strip()
    style = LITERAL_TEXT.sub("", cell.number_format or "").lower()
    if isinstance(value, datetime):
        return value.date() if value.time() == time() and "h" not in style else value
    if isinstance(value, int | float) and "%" in style:
        return Percentage(value)
    if isinstance(value, int) and re.fullmatch("00+", style):
        return str(value).zfill(len(style))  # a code such as 00120
    return value  # type: ignore[no-any-return]
