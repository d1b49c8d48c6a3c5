from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from webapp.plants.access import lock, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.tables.departments import departments_of, tables_of
from webapp.tables.schema import all_tables, row_tables
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored
from webapp.tables.views.editor import table_or_404
from webapp.tables.writing.csv_files import write_csv, write_zip
from webapp.tables.writing.guide import guide_sheet
from webapp.tables.writing.responses import download
from webapp.tables.writing.sheets import input_sheets
from webapp.tables.writing.workbooks import write_workbook


@plant_view()
def export_plant(request: HttpRequest, plant: Plant, extension: str) -> HttpResponse:
    writers = {"xlsx": write_workbook, "zip": write_zip}
    if extension not in writers:
        raise Http404
    stored = Stored(plant)
    with transaction.atomic():
        lock(plant)
        filled = [table for table in row_tables().values() if stored.query(table).exists()]
        snapshot = stored.snapshot(dict.fromkeys([*tables_of(plant), *filled]))
    content = writers[extension](input_sheets(snapshot), snapshot.formats)
    return download(content, plant.name, extension)


@plant_view()
def export_table(request: HttpRequest, plant: Plant, name: str, extension: str) -> HttpResponse:
    [sheet] = input_sheets(Stored(plant).snapshot([table_or_404(name)]))
    if extension == "csv":
        return download(write_csv(sheet, Formats.of(plant)), name, extension)
    if extension == "xlsx":
        return download(write_workbook([sheet], Formats.of(plant)), name, extension)
    raise Http404


@plant_view()
def blank_workbook(request: HttpRequest, plant: Plant) -> HttpResponse:
    """The tables that a first plan needs come first, in the order in which to fill them."""
    needed = [name for department in departments_of(plant) for name in department.needs]
    tables = list(dict.fromkeys([*(all_tables()[name] for name in needed), *tables_of(plant)]))
    settings = {name: None for table in tables if table.is_settings for name in table.columns}
    blank = Snapshot(settings, {table.name: [] for table in tables if not table.is_settings})
    sheets = [guide_sheet(tables, needed), *input_sheets(blank, explain=True)]
    return download(write_workbook(sheets, Formats.of(plant)), _("Millplan blank workbook"), "xlsx")
