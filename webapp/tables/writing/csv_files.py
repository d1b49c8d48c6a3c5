"""Writes CSV that opens correctly in the plant's Excel, and reads back unchanged."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal

from webapp.plants.formats import Formats
from webapp.tables.reading import numbers
from webapp.tables.writing.sheets import OutCell, OutSheet, file_value

LOOKS_LIKE_FORMULA = re.compile(r"^(?='*[=+\-@])")


def write_csv(sheet: OutSheet, formats: Formats) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if formats.decimal_mark == "," else ",")
    writer.writerow(LOOKS_LIKE_FORMULA.sub("'", heading) for heading in sheet.headings)
    writer.writerows([_text(cell, formats) for cell in row] for row in sheet.rows)
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    return text.getvalue().encode("utf-8-sig")


def write_zip(sheets: Iterable[OutSheet], formats: Formats) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for sheet in sheets:
            archive.writestr(f"{sheet.name}.csv", write_csv(sheet, formats))
    return content.getvalue()


def number_text(number: Decimal | float, decimal_mark: str) -> str:
    return format(Decimal(str(number)).normalize(), "f").replace(".", decimal_mark)


def clear_number_text(number: Decimal | float, decimal_mark: str) -> str:
    """1.125 could be taken for 1,125; 1.1250 cannot."""
    text = number_text(number, decimal_mark)
    return text + "0" if len(set(numbers.readings(text).values())) > 1 else text


def _text(cell: OutCell, formats: Formats) -> str:
    value = file_value(*cell, formats)
    if value is None:
        return ""
    if isinstance(value, str):
        return LOOKS_LIKE_FORMULA.sub("'", value)
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    if isinstance(value, date):
        return value.isoformat()
    return clear_number_text(value, formats.decimal_mark)
