"""Writes workbooks with real numbers and dates, frozen headers and fitting widths."""

import io
import re
import textwrap
from collections.abc import Iterable
from datetime import date, datetime
from itertools import chain, count
from typing import Any

from webapp.plants.columns import Column
from webapp.plants.formats import ISO_DATE, Formats
from webapp.tables.writing.sheets import OutCell, OutSheet, file_value

WIDEST = 80
LINE_HEIGHT = 15
LEFT = {"align": "left", "indent": 1}
RIGHT = {"align": "right", "indent": 2}  # clear of the filter's button
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#33427A", "valign": "vcenter"}
NOTE = {"x_scale": 2, "font_size": 10}
LONGEST_SHEET_NAME = 31
NOT_IN_SHEET_NAMES = re.compile(r"[][:*?/\\]|^'|'$")


def write_workbook(sheets: Iterable[OutSheet], formats: Formats) -> bytes:
    import xlsxwriter  # slow to load, and most commands write no workbook

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        writer = _Writer(workbook, formats)
        for sheet in sheets:
            writer.add(sheet)
    return content.getvalue()


class _Writer:
    def __init__(self, workbook: Any, formats: Formats) -> None:
        self._workbook = workbook
        self._formats = formats
        self._styles: dict[tuple[Any, ...], Any] = {}

    def add(self, sheet: OutSheet) -> None:
        tab = self._workbook.add_worksheet(self._free_name(sheet.name))
        widths = [len(heading) + 6 for heading in sheet.headings]
        for place, heading in enumerate(sheet.headings):
            is_number = bool(sheet.columns) and sheet.columns[place].is_number
            style = self._style(**HEADER, **(RIGHT if is_number else LEFT))
            _write_text(tab, 0, place, heading, style)
            if sheet.columns and heading == sheet.columns[place].name:
                tab.write_comment(0, place, self._explanation(sheet.columns[place]), NOTE)
        last_row = 0
        page_starts: dict[tuple[Any, ...], int] = {}
        for last_row, cells in enumerate(sheet.rows, start=1):
            page = tuple(value for column, value in cells if column.name == sheet.page_by != "")
            page_starts.setdefault(page, last_row)
            for place, cell in enumerate(cells):
                width = self._write(tab, last_row, place, cell, is_table=bool(sheet.columns))
                widths[place] = max(widths[place], width + 4)
        for place, width in enumerate(widths):
            # Excel would turn a code typed into an ordinary cell, such as 00120, into a number.
            column = sheet.columns[place] if sheet.columns else None
            is_text = column and not (column.is_number or column.is_moment)
            width = max(width, 18) if column and column.is_moment else width
            style = self._style(num_format="@") if is_text else None
            tab.set_column(place, place, min(width, WIDEST), style)
        tab.set_row(0, 20)
        tab.freeze_panes(1, 0)
        if sheet.columns and last_row:
            tab.autofilter(0, 0, last_row, len(widths) - 1)
        tab.set_h_pagebreaks(list(page_starts.values())[1:])
        tab.set_landscape()
        tab.set_paper(9)  # A4
        tab.fit_to_pages(1, 0)
        tab.repeat_rows(0)

    def _write(self, tab: Any, row: int, place: int, cell: OutCell, is_table: bool) -> int:
        """Returns about how many characters wide the cell is."""
        value = file_value(*cell, self._formats)
        layout: dict[str, Any] = {
            **(RIGHT if is_table and cell[0].is_number else LEFT),
            "valign": "top",
        }
        if value is None or value == "":
            return 0
        if isinstance(value, str):
            if len(value) > WIDEST:
                layout["text_wrap"] = True
                tab.set_row(row, LINE_HEIGHT * len(textwrap.wrap(value, WIDEST - 8)))
            _write_text(tab, row, place, value, self._style(num_format="@", **layout))
            return len(value)
        if isinstance(value, date):
            pattern = self._formats.date_pattern or ISO_DATE
            pattern += " hh:mm" if isinstance(value, datetime) else ""
            tab.write_datetime(row, place, value, self._style(num_format=pattern, **layout))
            return len(pattern)
        style = self._style(num_format=_number_pattern(cell[0], value), **layout)
        tab.write_number(row, place, float(value), style)
        return len(f"{value:,.2f}")

    def _free_name(self, wanted: str) -> str:
        """Excel takes only short and plain names, and none twice."""
        taken = {tab.name.casefold() for tab in self._workbook.worksheets()}
        plain = NOT_IN_SHEET_NAMES.sub(" ", wanted[:LONGEST_SHEET_NAME]).strip()
        numbered = (f"{plain[: LONGEST_SHEET_NAME - 4]} {number}" for number in count(2))
        return next(name for name in chain([plain], numbered) if name.casefold() not in taken)

    def _explanation(self, column: Column) -> str:
        """A heading of the file format is a bare name, so its unit and meaning go in a note."""
        return f"{self._formats.heading(column)}. {column.help_text}".strip()

    def _style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self._workbook.add_format(properties)
        return self._styles[key]


def _write_text(tab: Any, row: int, place: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take it for its own markup, and copy it into the file unescaped.
        tab.write_rich_string(row, place, text[:1], text[1:2], text[2:], style)
    else:
        tab.write_string(row, place, text, style)


def _number_pattern(column: Column, value: Any) -> str:
    if column.places is None:
        return "#,##0" if value == int(value) else "#,##0.0########"
    return f"#,##0.{'0' * column.places}".rstrip(".")
