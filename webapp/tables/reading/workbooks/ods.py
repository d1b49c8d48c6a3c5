"""OpenDocument spreadsheets.

The libraries for them either drop the mark of a percentage or hold the whole document in memory.
"""

import re
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from io import BytesIO
from zipfile import ZipFile

from defusedxml.ElementTree import DefusedXMLParser
from django.utils.dateparse import parse_duration

from webapp.tables.reading import limits
from webapp.tables.reading.csv_files import not_a_table
from webapp.tables.reading.sheets import Cell, DressedNumber, Percentage, Sheet
from webapp.tables.reading.workbooks.book import Book
from webapp.tables.reading.workbooks.formatted import error_cell, uncalculated_cell, whole_if_it_is

OFFICE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
SHEET, ROW, CELL, COVERED = (
    TABLE + name for name in ("table", "table-row", "table-cell", "covered-table-cell")
)
PARAGRAPH = TEXT + "p"
SPACES = {PARAGRAPH, TEXT + "s", TEXT + "tab", TEXT + "line-break"}
GROUPED_OR_FRACTION = re.compile(r"\d[.,'’\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}]\d")
CHUNK = 2**16


def read(content: bytes, book: Book) -> None:
    reader = _Reader(book)
    parser = DefusedXMLParser(target=reader)
    with ZipFile(BytesIO(content)) as archive, archive.open("content.xml") as file:
        while chunk := file.read(CHUNK):
            parser.feed(chunk)
    parser.close()
    if not reader.is_spreadsheet:
        raise not_a_table(book.file)


@dataclass
class _OpenCell:
    attributes: dict[str, str]
    texts: list[str] = field(default_factory=list)


class _Reader:
    """The parser's target. A run of equal cells or rows is written once, with its length."""

    _sheet: Sheet

    def __init__(self, book: Book) -> None:
        self.is_spreadsheet = False
        self._book = book
        self._merged: list[tuple[int, int, int]] = []
        self._row: list[Cell] = []
        self._row_count = self._width = 0
        self._cell: _OpenCell | None = None
        self._within_cell: list[str] = []  # the open elements, among them comments and drawings

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._cell:
            self._within_cell.append(tag)
            if tag in SPACES:
                self.data(" ")
        elif tag in (CELL, COVERED):
            self._cell = _OpenCell(attributes)
        elif tag == ROW:
            self._row, self._width = [], 0
            self._row_count = _count(attributes, "number-rows-repeated")
        elif tag == SHEET:
            self._book.titles.append(attributes.get(TABLE + "name", ""))
            self._sheet, self._merged = self._book.new_sheet(self._book.titles[-1]), []
        elif tag == OFFICE + "spreadsheet":
            self.is_spreadsheet = True

    def data(self, text: str) -> None:
        if self._cell and self._within_cell[:1] == [PARAGRAPH]:
            self._cell.texts.append(text)

    def end(self, tag: str) -> None:
        if self._within_cell:
            self._within_cell.pop()
        elif self._cell:
            self._add("" if tag == COVERED else _value(self._cell), self._cell.attributes)
            self._cell = None
        elif tag == ROW:
            self._sheet.add(self._row, self._row_count)
        elif tag == SHEET:
            for area in self._merged:
                self._sheet.merge(*area)

    def close(self) -> None:
        """The parser calls it."""

    def _add(self, cell: Cell, attributes: dict[str, str]) -> None:
        count = _count(attributes, "number-columns-repeated")
        if cell != "":
            if self._width + count > limits.MOST_COLUMNS:
                raise self._sheet.too_large()
            self._row += [""] * (self._width - len(self._row))
            self._row += [cell] * count
            if currency := attributes.get(OFFICE + "currency"):
                for position in range(self._width, self._width + count):
                    self._sheet.mark_currency(position, currency)
            if (height := _count(attributes, "number-rows-spanned")) > 1:
                top = self._sheet.next_row
                self._merged.append((top, top + height - 1, self._width + 1))
        self._width += count


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes.get(TABLE + name, 1)))


def _value(cell: _OpenCell) -> Cell:
    attributes, shown = cell.attributes, "".join(cell.texts).strip()
    kind = attributes.get(OFFICE + "value-type")
    if "error" in (kind, attributes.get(CALC + "value-type")):
        return error_cell(shown)
    if kind == "percentage":
        return Percentage(float(attributes[OFFICE + "value"]))
    if kind in ("float", "currency"):
        return _number(whole_if_it_is(float(attributes[OFFICE + "value"])), shown)
    if kind == "date":
        return _date(attributes[OFFICE + "date-value"], shown)
    if kind == "time":
        duration: timedelta | None = parse_duration(attributes[OFFICE + "time-value"])
        return shown if duration is None else duration
    if kind == "boolean":
        return attributes[OFFICE + "boolean-value"].title()
    if kind is None and TABLE + "formula" in attributes and not cell.texts:
        return uncalculated_cell()
    return shown or attributes.get(OFFICE + "string-value", "").strip()


def _number(value: float, shown: str) -> Cell:
    digits = "".join(filter(str.isdigit, shown))
    is_dressed = (
        shown != str(value) and digits != "" and digits.lstrip("0") == str(value).lstrip("0")
    )
    if isinstance(value, int) and is_dressed and not GROUPED_OR_FRACTION.search(shown):
        return DressedNumber(value, shown)
    return value


def _date(written: str, shown: str) -> Cell:
    try:
        moment = datetime.fromisoformat(written)
    except ValueError:
        return written
    return moment.date() if moment.time() == time() and ":" not in shown else moment
