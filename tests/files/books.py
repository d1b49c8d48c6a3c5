"""Writes workbooks of each kind. A cell is a value, or a value and its number format."""

import io
import zipfile
from dataclasses import dataclass
from datetime import date, datetime
from xml.sax.saxutils import escape, quoteattr

import xlsxwriter
import xlwt

from webapp.tables.importing import preview_import
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

KINDS = ["xlsx", "xls", "ods"]
NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


@dataclass(frozen=True)
class Error:
    text: str = "#N/A"


def read(*files, **options):
    return preview_import(files, Stored(None), **options)


def told(faults):
    return [str(fault) for fault in faults]


def rows(table, *files, **options):
    preview = read(*files, **options)
    assert told(preview.faults) == []
    return preview.snapshot(all_tables().values()).tables[table]


def csv_file(name, text, encoding="utf-8"):
    return (f"{name}.csv", text.encode(encoding))


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return content.getvalue()


def book(kind, sheets, name="plant"):
    return (f"{name}.{kind}", {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](sheets))


def _cells(lines):
    for row, line in enumerate(lines):
        for column, cell in enumerate(line):
            if cell != "":
                yield row, column, *_formatted(cell)


def _formatted(cell):
    if isinstance(cell, date):
        return cell, "dd/mm/yyyy hh:mm" if isinstance(cell, datetime) else "dd/mm/yyyy"
    return cell if isinstance(cell, tuple) else (cell, "General")


def _xlsx(sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_formulas": False}) as made:
        for name, lines in sheets.items():
            sheet = made.add_worksheet(name)
            for row, column, value, pattern in _cells(lines):
                if isinstance(value, Error):
                    sheet.write_formula(row, column, "=NA()", None, value.text)
                else:
                    sheet.write(row, column, value, made.add_format({"num_format": pattern}))
    return content.getvalue()


def _xls(sheets):
    content, made = io.BytesIO(), xlwt.Workbook(style_compression=2)
    for name, lines in sheets.items():
        sheet = made.add_sheet(name)
        for row, column, value, pattern in _cells(lines):
            if isinstance(value, Error):
                sheet.row(row).set_cell_error(column, "#N/A!")
            else:
                sheet.write(row, column, value, xlwt.easyxf(num_format_str=pattern))
    made.save(content)
    return content.getvalue()


def _ods(sheets):
    def row(line):
        return (
            f"<table:table-row>{''.join(_ods_cell(*_formatted(c)) for c in line)}</table:table-row>"
        )

    return ods_of(
        "".join(
            f"<table:table table:name={quoteattr(name)}>{''.join(map(row, lines))}</table:table>"
            for name, lines in sheets.items()
        )
    )


def ods_of(tables, prologue=""):
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    document = f"{prologue}<office:document-content {NAMESPACES}>{body}</office:document-content>"
    return zipped({"content.xml": document, "META-INF/manifest.xml": ""})


def _ods_cell(value, pattern):
    if value == "":
        return "<table:table-cell/>"
    if isinstance(value, Error):
        typed, shown = '"error"', value.text
    elif isinstance(value, str):
        typed, shown = '"string"', value
    elif isinstance(value, date):
        typed, shown = f'"date" office:date-value="{value.isoformat()}"', str(value)
    else:
        typed = f'"{"percentage" if pattern.endswith("%") else "float"}" office:value="{value}"'
        shown = str(value).zfill(len(pattern)) if set(pattern) == {"0"} else str(value)
    text = f"<text:p>{escape(shown)}</text:p>"
    return f"<table:table-cell office:value-type={typed}>{text}</table:table-cell>"
