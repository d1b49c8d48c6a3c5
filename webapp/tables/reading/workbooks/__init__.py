"""Reads workbooks. Each kind has a module, which gives a cell as it shows: 85% is not 0.85."""

from importlib import import_module

from django.utils.translation import gettext as _

from webapp.tables.reading.limits import Usage
from webapp.tables.reading.sheets import Sheet, UnreadableError
from webapp.tables.reading.workbooks.book import GUIDE_SHEET, INPUT_PREFIX, Book

__all__ = ["GUIDE_SHEET", "INPUT_PREFIX", "read_workbook"]


def read_workbook(kind: str, name: str, content: bytes, usage: Usage) -> list[Sheet]:
    # Their libraries take a tenth of a second to load, which a folder of CSV files need not pay.
    reader, book = import_module(f"{__name__}.{kind}"), Book(name, usage)
    try:
        reader.read(content, book)
    except UnreadableError:
        raise
    except Exception as error:  # the libraries raise whatever their parsers happen to
        text = _("The workbook is damaged, or has a password. Save it again as .xlsx.")
        raise UnreadableError(name, text) from error
    return book.sheets()
