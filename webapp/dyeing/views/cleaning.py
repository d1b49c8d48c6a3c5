"""The cleaning table as a grid for each kind of machine."""

from itertools import product

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from webapp.accounts.views import signed_in_user
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.tables.cell_grid import CellGrid
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

MOST_CELLS = 2000


@plant_view()
def cleaning_grid(request: HttpRequest, plant: Plant) -> HttpResponse:
    stored, table = Stored(plant), all_tables()["cleaning"]
    kinds = sorted({*stored.names("machine_kind"), *stored.counts(table, "machine_kind")})
    in_use = [*stored.counts(table, "from_depth"), *stored.counts(table, "to_depth")]
    depths = sorted({*stored.counts(all_tables()["shades"], "depth"), *in_use})
    if len(kinds) * len(depths) ** 2 > MOST_CELLS:
        return render(request, "dyeing/cleaning.html", {"is_too_large": True})

    with locked_if_posted(request, plant):
        grid = CellGrid(table, stored, Formats.of(plant), product(kinds, depths, depths), ["hours"])
        edits = grid.read(request.POST)
        if request.method == "POST" and not grid.faulty:
            save(plant, edits, signed_in_user(request))
            messages.success(request, _("The cleaning times are saved."))
            return redirect("cleaning_grid", plant.pk)
    for (key, _hours), cell in grid.cells.items():
        cell.label = _("%s, from depth %d to %d") % key
    grids = [
        (kind, [(a, [grid.cells[(kind, a, b), "hours"] for b in depths]) for a in depths])
        for kind in kinds
    ]
    context = {"grids": grids, "depths": depths, "faulty": grid.faulty}
    return render(request, "dyeing/cleaning.html", context)
