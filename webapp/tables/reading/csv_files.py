"""Reads delimited text in whatever encoding and with whatever separator it was saved."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import PurePath

import charset_normalizer
from django.utils.translation import gettext as _

from webapp.tables.reading.sheets import MOST_ROWS, Sheet, UnreadableError

SEPARATORS = ";\t,|"
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What `writing.csv_files` puts before text that Excel would take for a formula.
FORMULA_GUARD = re.compile(r"^'(?='*[=+\-@])")


def read_csv(name: str, content: bytes) -> Sheet:
    sheet = Sheet(file=name, name=PurePath(name).stem, label=name, is_text=True)
    text = _decode(sheet, content).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise UnreadableError(name, _("This is not a table. Use a CSV file or an .xlsx workbook."))
    if declared := re.match(r'"?sep=(.)"?[;,]*(\r\n|\r|\n)', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    try:
        for cells in islice(_records(text, separator, strict=True), 10 * MOST_ROWS):
            sheet.add([FORMULA_GUARD.sub("", cell.strip()) for cell in cells])
    except csv.Error as error:
        advice = _("A quotation mark here is not closed, or a cell is far too long.")
        raise UnreadableError(name, advice, len(sheet.rows) + 1) from error
    return sheet


def _decode(sheet: Sheet, content: bytes) -> str:
    for mark, encoding in MARKS:
        if content.startswith(mark):
            try:
                return content.decode(encoding)
            except UnicodeDecodeError as error:
                raise UnreadableError(sheet.label, _("The file is damaged.")) from error
    if b"\0" in content[:4]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", "replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError as error:
        lenient = content.decode("utf-8", "replace")
        bad = lenient.count("\ufffd")
        if sum(not letter.isascii() for letter in lenient) - bad > bad:
            advice = _("The file is UTF-8 text, but a character here is not. Retype it.")
            row = content.count(b"\n", 0, error.start) + 1
            raise UnreadableError(sheet.label, advice, row) from error
    encoding = _legacy_encoding(content)
    note = _("Read as %s text. If accents look wrong, save it as “CSV UTF-8”.")
    sheet.notes.append(note % encoding)
    return content.decode(encoding, "replace")


def _legacy_encoding(content: bytes) -> str:
    """Western text has its accents among plain letters, too few to detect from. Others do not."""
    accented = len(re.findall(rb"[\x80-\xff]", content))
    in_long_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", content)))
    guess = charset_normalizer.from_bytes(content).best() if 2 * in_long_runs > accented else None
    return guess.encoding if guess else "cp1252"


def _records(text: str, separator: str, strict: bool = False) -> "csv.Reader":  # type: ignore[name-defined]
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _separator(text: str) -> str:
    """The one that cuts the most lines to one and the same width, the header among them."""

    def merit(separator: str) -> tuple[int, int]:
        try:
            widths = Counter(map(len, islice(_records(text[:50_000], separator), 50)))
        except csv.Error:
            return (0, 0)
        return max(((count, width) for width, count in widths.items() if width > 1), default=(0, 0))

    return max(SEPARATORS, key=merit)
