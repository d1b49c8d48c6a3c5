"""A finished run as a workbook or as CSV files."""

from dataclasses import replace

from django.utils.translation import gettext as _

from webapp.runs.planners import Planner
from webapp.runs.report import Report, ResultTable, typed
from webapp.tables.reading.workbooks import INPUT_PREFIX
from webapp.tables.snapshot import Snapshot
from webapp.tables.writing.csv_files import write_csv, write_zip
from webapp.tables.writing.sheets import (
    TEXT,
    OutCell,
    OutSheet,
    input_sheets,
    readable,
    table_sheet,
)
from webapp.tables.writing.workbooks import write_workbook


def plan_workbook(planner: Planner, report: Report, snapshot: Snapshot) -> bytes:
    formats = snapshot.formats
    results = [
        replace(
            table_sheet(str(table.label), table.columns, report.rows(table), formats),
            page_by=table.page_by,
        )
        for table in planner.tables(report)
    ]
    summary = _summary_sheet(planner, report, snapshot)
    return write_workbook([summary, *results, *input_sheets(snapshot, INPUT_PREFIX)], formats)


def plan_zip(planner: Planner, report: Report, snapshot: Snapshot) -> bytes:
    sheets = [_csv_sheet(table, report) for table in planner.tables(report)]
    return write_zip(sheets, snapshot.formats)


def plan_csv(table: ResultTable, report: Report, snapshot: Snapshot) -> bytes:
    return write_csv(_csv_sheet(table, report), snapshot.formats)


def _csv_sheet(table: ResultTable, report: Report) -> OutSheet:
    return table_sheet(table.name, table.columns, report.rows(table))


def _summary_sheet(planner: Planner, report: Report, snapshot: Snapshot) -> OutSheet:
    answer = " ".join(planner.sentences(report, snapshot))
    figures = typed(planner.figures, report.figures)
    rows: list[list[OutCell]] = [[(TEXT, _("Result")), (TEXT, answer)]]
    rows += [
        [
            (TEXT, snapshot.formats.heading(column)),
            readable(column, figures[column.name], snapshot.formats),
        ]
        for column in planner.figures
        if figures[column.name] is not None
    ]
    rows.append([(TEXT, _("Times are in")), (TEXT, snapshot.settings["time_zone"])])
    rows += [[(TEXT, _("Note")), (TEXT, text)] for text in report.texts(snapshot.formats)]
    return OutSheet(_("Summary"), [str(planner.label), snapshot.settings["name"]], rows)
