"""Reads delimited text in whatever encoding and with whatever separator it was saved."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import PurePath

from django.utils.translation import gettext as _

from webapp.tables.reading import code_pages
from webapp.tables.reading.limits import Usage
from webapp.tables.reading.sheets import Cell, Sheet, UnreadableError

SEPARATORS = ";\t,|"
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
DECLARED_SEPARATOR = re.compile(r'"?sep=([^"\r\n])"?[;,]*(\r\n|\r|\n)', re.I)
# What `writing.csv_files` puts before text that Excel would take for a formula.
FORMULA_GUARD = re.compile(r"^'(?='*[=+\-@])")
# How business systems keep Excel from dropping the zeros of 00120.
TEXT_FORMULA = re.compile(r'="([^"]*)"')
MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|meta|head|body|style|div)\b", re.I)
OTHER_FORMATS = ("%PDF-", "{\\rtf")
CONTROL = re.compile(r"[\x01-\x08\x0e-\x1a]")
FIRST_LINES = 50_000  # characters, enough to tell what kind of file it is
LONGEST_LINE = 1_000_000


def read_csv(name: str, content: bytes, usage: Usage, code_page: str = "") -> Sheet:
    """`code_page` is the user's word on text that is not Unicode."""
    sheet = Sheet(name, PurePath(name).stem, name, usage, is_text=True)
    text = _decode(sheet, content, code_page).lstrip("\ufeff").rstrip("\x1a")
    # Further down, a stray zero byte is a fault of its cell.
    if "\0" in text[:FIRST_LINES].partition("\n")[0] or text.startswith(OTHER_FORMATS):
        raise not_a_table(name)
    if text.count("\0", 0, FIRST_LINES) > 1 and CONTROL.search(text, 0, FIRST_LINES):
        raise not_a_table(name)
    if MARKUP.match(text):
        advice = _("This is a web page or XML, not a table. Open it in Excel and save it as .xlsx.")
        raise UnreadableError(name, advice)
    if declared := DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    try:
        for cells in _records(_lines(sheet, text), separator, strict=True):
            sheet.add([_unguarded(cell.strip()) for cell in cells])
    except csv.Error as error:
        advice = _("A quotation mark here is not closed, or a cell is far too long.")
        raise UnreadableError(name, advice, sheet.next_row) from error
    return sheet


def not_a_table(name: str) -> UnreadableError:
    advice = _("This is not a table. Use a CSV file, or an .xlsx, .xls or .ods workbook.")
    return UnreadableError(name, advice)


def _unguarded(cell: str) -> Cell:
    if not cell.startswith(("'", "=")):
        return cell
    formula = TEXT_FORMULA.fullmatch(cell)
    return formula[1].strip() if formula else FORMULA_GUARD.sub("", cell)


def _decode(sheet: Sheet, content: bytes, code_page: str) -> str:
    if encoding := _wide_encoding(content):
        try:
            return content.decode(encoding)
        except UnicodeDecodeError as error:
            if content.startswith(tuple(mark for mark, _encoding in MARKS)):
                raise UnreadableError(sheet.label, _("The file is damaged.")) from error
            raise not_a_table(sheet.label) from error
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError as error:
        if _is_mostly_utf8(content):
            advice = _("The file is UTF-8 text, but a character here is not. Retype it.")
            raise UnreadableError(sheet.label, advice, _row_at(content, error.start)) from error
    is_chosen = code_page in code_pages.CODE_PAGES
    sheet.code_page = code_page if is_chosen else code_pages.likeliest(content)
    sheet.spellings = code_pages.spellings(content)
    return content.decode(sheet.code_page, "replace")


def _wide_encoding(content: bytes) -> str:
    for mark, encoding in MARKS:
        if content.startswith(mark):
            return encoding
    if b"\0" in content[:4]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    return ""


def _is_mostly_utf8(content: bytes) -> bool:
    lenient = content.decode("utf-8", "replace")
    bad = lenient.count("\ufffd")
    good = len(lenient) - len(lenient.encode("ascii", "ignore")) - bad
    return good > bad or content.startswith(codecs.BOM_UTF8)


def _row_at(content: bytes, position: int) -> int:
    return max(content.count(line_end, 0, position) for line_end in (b"\n", b"\r")) + 1


def _lines(sheet: Sheet, text: str) -> Iterator[str]:
    for line in io.StringIO(text, newline=""):
        if len(line) > LONGEST_LINE:
            raise sheet.too_large()
        yield line


def _records(lines: Iterable[str], separator: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict)


def _separator(text: str) -> str:
    """The one that cuts the most lines to one and the same width, the header among them."""

    def merit(separator: str) -> tuple[int, int]:
        lines = io.StringIO(text[:FIRST_LINES], newline="")
        try:
            widths = Counter(map(len, islice(_records(lines, separator), 50)))
        except csv.Error:
            return (0, 0)
        return max(((count, width) for width, count in widths.items() if width > 1), default=(0, 0))

    return max(SEPARATORS, key=merit)
