"""Plans worked out from files as the command does it, and a walk through a run's pages."""

import io
import json
import threading

import openpyxl

from planning.limits import Limits
from webapp.load.planner import LOAD
from webapp.runs import downloads, solving
from webapp.runs.inputs import input_of
from webapp.runs.planners import all_planners
from webapp.runs.report import Report
from webapp.tables.importing import preview_import
from webapp.tables.stored import Stored


def solved(name, files, **settings):
    """The report, and its words. Its charts and files must be writable too."""
    planner = {**all_planners(), "load": LOAD}[name]
    preview = preview_import(files, Stored(None), overrides=settings)
    assert [str(fault) for fault in preview.faults] == []
    snapshot = input_of(planner, preview)
    report = solving.solve(planner, snapshot, Limits(600), lambda _: None, threading.Event())
    report = Report.thaw(json.loads(json.dumps(report.freeze(), allow_nan=False)))
    words = report.texts(snapshot.formats)
    if report.status != "infeasible":
        words = planner.sentences(report, snapshot) + words
        for chart in (chart for page in planner.pages(report) for chart in page.charts):
            json.dumps(chart.data(report, snapshot), allow_nan=False)
        downloads.plan_zip(planner, report, snapshot)
    return report, " ".join(" ".join(words).split())


def open_everything(mill, run):
    for page in run.planner.pages(run.report):
        for table in page.tables:
            assert mill.get("run_page", run.number, page.name, table=table.name).status_code == 200
        for chart in page.charts:
            assert mill.get("run_chart", run.number, chart.name).json()
    content = mill.get("download_plan", run.number, "xlsx").content
    sheets = openpyxl.load_workbook(io.BytesIO(content), read_only=True).sheetnames
    assert {str(table.label) for table in run.planner.tables(run.report)} < set(sheets)
