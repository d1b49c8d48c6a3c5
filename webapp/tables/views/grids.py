"""A table with two keys as a grid: a page of it to edit, or all of it as a workbook."""

from itertools import product
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from webapp.accounts.views import signed_in_user
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.plants.rows import Grid
from webapp.tables.cell_grid import CellGrid
from webapp.tables.reading.grids import FIGURE
from webapp.tables.saving import save
from webapp.tables.schema import Key, Table, definers
from webapp.tables.stored import Stored
from webapp.tables.views.editor import table_or_404
from webapp.tables.writing.responses import download
from webapp.tables.writing.sheets import TEXT, OutSheet
from webapp.tables.writing.workbooks import write_workbook

LINES_A_PAGE, COLUMNS_A_PAGE = 60, 12


def _gridded(name: str) -> tuple[Table, Grid]:
    table = table_or_404(name)
    if table.grid is None:
        raise Http404
    return table, table.grid


def _names(stored: Stored, table: Table, key: str) -> list[str]:
    """In their own table's order."""
    [(source, column)] = definers(table.columns[key].uses)
    order = ["position", "pk"] if "position" in source.columns else ["pk"]
    return list(stored.query(source).order_by(*order).values_list(column.name, flat=True))


def _key(table: Table, grid: Grid, down: str, across: str) -> Key:
    return table.key_of({grid.down: down, grid.across: across})


def _page(names: list[str], parameters: QueryDict, side: str, size: int) -> "Page[str]":
    wanted = parameters.get(f"find_{side}", "").strip().casefold()
    found = [name for name in names if wanted in name.casefold()]
    return Paginator(found, size).get_page(parameters.get(f"{side}_page"))


@plant_view()
def grid(request: HttpRequest, plant: Plant, name: str) -> HttpResponse:
    table, grid = _gridded(name)
    stored, formats = Stored(plant), Formats.of(plant)
    sides = {"down": grid.down, "across": grid.across}
    sizes = {"down": LINES_A_PAGE // len(grid.values), "across": COLUMNS_A_PAGE}
    known = {side: _names(stored, table, key) for side, key in sides.items()}
    pages = {side: _page(known[side], request.GET, side, sizes[side]) for side in sides}
    # A form names its own lines and columns, since the page may hold others by now.
    down, across = (
        request.POST.getlist(side)[: sizes[side]] or list(pages[side]) for side in sides
    )
    keys = [_key(table, grid, *pair) for pair in product(down, across)]
    with locked_if_posted(request, plant):
        cells = CellGrid(table, stored, formats, keys, grid.values)
        edits = cells.read(request.POST)
        if request.method == "POST" and not cells.faulty:
            save(plant, edits, signed_in_user(request))
            messages.success(request, _("Saved %s.") % table.label)
            return redirect(request.get_full_path())

    def line(name: str, value: str) -> dict[str, Any]:
        return {
            "name": name if value == grid.values[0] else "",
            "figure": formats.heading(table.columns[value]),
            "cells": [cells.cells[_key(table, grid, name, top), value] for top in across],
        }

    lacking = [table.columns[key].uses for side, key in sides.items() if not known[side]]
    context = {
        "table": table,
        "down": down,
        "across": across,
        "pages": pages,
        "labels": {side: table.columns[key].label for side, key in sides.items()},
        "has_figures": len(grid.values) > 1,
        "figure": formats.heading(table.columns[grid.values[0]]),
        "lines": [line(name, value) for name in down for value in grid.values],
        "faulty": cells.faulty,
        "missing": list(dict.fromkeys(definers(names)[0][0] for names in lacking)),
    }
    return render(request, "tables/grid.html", context)


@plant_view()
def export_grid(request: HttpRequest, plant: Plant, name: str) -> HttpResponse:
    table, grid = _gridded(name)
    stored, has_figures = Stored(plant), len(grid.values) > 1
    rows = {table.key_of(row): row for row in stored.rows(table).values()}
    across = _names(stored, table, grid.across)
    lines = (
        [
            (TEXT, down),
            *[(TEXT, value)] * has_figures,
            *(
                (table.columns[value], rows.get(_key(table, grid, down, top), {}).get(value))
                for top in across
            ),
        ]
        for down in _names(stored, table, grid.down)
        for value in grid.values
    )
    sheet = OutSheet(name, [grid.down, *[FIGURE] * has_figures, *across], lines)
    return download(write_workbook([sheet], Formats.of(plant)), name, "xlsx")
