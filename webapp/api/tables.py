"""Reads and writes any table, through the importer."""

from collections import Counter
from typing import Annotated, Any

from django.db import transaction
from django.http import Http404, HttpRequest
from django.utils.translation import gettext as _
from ninja import Field, Query, Router, Schema
from pydantic import StrictFloat, StrictInt, StrictStr

from webapp.api.access import caller
from webapp.api.errors import REFUSALS, Remark, invalid
from webapp.api.values import as_json
from webapp.plants.access import lock
from webapp.plants.columns import Column
from webapp.plants.formats import Formats
from webapp.tables.departments import open_departments_for
from webapp.tables.edits import Fault
from webapp.tables.importing import preview_import
from webapp.tables.integrity import did_you_mean
from webapp.tables.reading.answers import Question
from webapp.tables.reading.files import Opened
from webapp.tables.reading.limits import MOST_ROWS, Usage
from webapp.tables.reading.sheets import Sheet, UnreadableError
from webapp.tables.saving import save
from webapp.tables.schema import SETTINGS, all_settings, row_tables, settings_groups
from webapp.tables.stored import Stored

router = Router(tags=["Tables"])
SOURCE = "API"
SentRow = dict[str, StrictStr | StrictInt | StrictFloat | None]


class ColumnOut(Schema):
    name: str
    kind: str
    required: bool
    unit: str
    choices: list[str]


class TableOut(Schema):
    name: str
    key: list[str]
    columns: list[ColumnOut]


class RowsOut(Schema):
    count: int = Field(description="Of the whole table")
    rows: list[dict[str, Any]]


class RowsIn(Schema, extra="forbid"):
    rows: list[SentRow] = Field(
        min_length=1,
        max_length=MOST_ROWS,
        description="All with the same columns. A column left out keeps its value; null clears it",
        examples=[[{"code": "A-17", "product": "2106", "quantity": 1500, "due": "2027-03-25"}]],
    )
    replace: bool = Field(False, description="Also delete the rows that are not sent")
    dry_run: bool = Field(False, description="Check and count, but save nothing")


class Saved(Schema):
    added: int
    changed: int
    deleted: int
    notes: list[Remark]


@router.get("", response={200: list[TableOut], **REFUSALS})
def list_tables(request: HttpRequest) -> list[dict[str, Any]]:
    """The tables and their columns. Those of `settings` are the names of its rows."""
    tables = [(table.name, table.key, table.columns) for table in row_tables().values()]
    return [
        {"name": name, "key": key, "columns": [_described(column) for column in columns.values()]}
        for name, key, columns in [*tables, (SETTINGS, ("setting",), all_settings())]
    ]


def _described(column: Column) -> ColumnOut:
    return ColumnOut(
        name=column.name,
        kind=column.kind.name.lower(),
        required=column.required,
        unit=str(column.unit),
        choices=[value for value, _label in column.choices],
    )


@router.get("/{table}", response={200: RowsOut, **REFUSALS})
def list_rows(
    request: HttpRequest,
    table: str,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
    limit: Annotated[int, Query(ge=1, le=10_000)] = 1000,
) -> dict[str, Any]:
    """In the order in which they were added. `settings` has the columns `setting` and `value`."""
    plant, wanted = caller(request).plant, slice(offset, offset + limit)
    stored, formats = Stored(plant), Formats.of(plant)
    if table == SETTINGS:
        values = stored.snapshot(settings_groups()).settings
        rows = [
            {"setting": name, "value": as_json(column, values[name], formats)}
            for name, column in all_settings().items()
        ]
        return {"count": len(rows), "rows": rows[wanted]}
    if table not in row_tables():
        raise Http404
    found = row_tables()[table]
    rows = [
        {name: as_json(found.columns[name], value, formats) for name, value in row.items()}
        for row in stored.rows(found, stored.query(found)[wanted]).values()
    ]
    return {"count": stored.query(found).count(), "rows": rows}


@router.post("/{table}", response={200: Saved, **REFUSALS})
def upsert_rows(request: HttpRequest, table: str, sent: RowsIn) -> Saved:
    """Adds and updates rows by their key: all of them, or on any fault none."""
    member, sheet = caller(request), _sheet(table, sent.rows)
    with transaction.atomic():
        lock(member.plant)
        answers = {Question.HEADER_ROW.about(table): "1"}
        preview = preview_import(
            Opened([sheet]), Stored(member.plant), replace=sent.replace, answers=answers
        )
        if preview.faults:
            raise invalid([_remark(fault) for fault in preview.faults])
        edits = [edit for edit in preview.edits if edit.before != edit.after]
        if not sent.dry_run:
            save(member.plant, edits, member.user, SOURCE, is_import=True)
            open_departments_for(member.plant, {edit.table for edit in edits})
    counts = Counter((bool(edit.before), bool(edit.after)) for edit in edits)
    return Saved(
        added=counts[False, True],
        changed=counts[True, True],
        deleted=counts[True, False],
        notes=[_remark(note) for note in preview.notes],
    )


def _sheet(table: str, rows: list[SentRow]) -> Sheet:
    """A program's misspelt column or empty row is a fault, where a person's is passed over."""
    if table != SETTINGS and table not in row_tables():
        raise Http404
    known = ["setting", "value"] if table == SETTINGS else list(row_tables()[table].columns)
    header = list(rows[0])
    faults = [
        Remark(text=_("There is no such column.") + did_you_mean(name, known), row=1, column=name)
        for name in header
        if name not in known
    ]
    faults += [
        Remark(text=_("Every row must have the same columns as the first."), row=number)
        for number, row in enumerate(rows, start=1)
        if row.keys() != rows[0].keys()
    ]
    faults += [
        Remark(text=_("This row is empty."), row=number)
        for number, row in enumerate(rows, start=1)
        if all(cell in (None, "") for cell in row.values())
    ]
    if faults:
        raise invalid(faults)
    sheet = Sheet(SOURCE, table, SOURCE, Usage(), is_from_program=True)
    try:
        sheet.add([*header])
        for row in rows:
            sheet.add(["" if (cell := row[name]) is None else cell for name in header])
    except UnreadableError as error:
        raise invalid([_remark(error.fault)]) from error
    return sheet


def _remark(fault: Fault) -> Remark:
    row = fault.place.row and fault.place.row - 1
    return Remark(text=fault.text, row=row or None, column=fault.column or None)
