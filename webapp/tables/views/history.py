from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from webapp.plants.access import plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.tables.departments import tables_of
from webapp.tables.edits import Edit, differences, row_name
from webapp.tables.listing import PAGE_SIZE, ids_in
from webapp.tables.models import FROM_THE_FLOOR, Change
from webapp.tables.schema import all_tables
from webapp.tables.snapshot import thaw_row


@plant_view()
def history(request: HttpRequest, plant: Plant) -> HttpResponse:
    changes = Change.objects.filter(change_set__plant=plant).select_related("change_set__user")
    table = all_tables().get(request.GET.get("table", ""))
    if table:
        changes = changes.filter(table=table.name)
    narrowed = {
        field: ids[0]
        for name, field in (("row", "row_id"), ("set", "change_set_id"))
        if (ids := ids_in(request.GET, name))
    }
    changes = changes.filter(**narrowed) if narrowed else changes.exclude(stands_for=0)
    page = Paginator(changes.order_by("-pk"), PAGE_SIZE).get_page(request.GET.get("page"))
    formats = Formats.of(plant)
    context = {
        "page": page,
        "chosen": table,
        "is_one_row": "row_id" in narrowed,
        "is_folded": not narrowed,
        "tables": tables_of(plant),
        "entries": [_entry(change, formats) for change in page],
    }
    return render(request, "tables/history.html", context)


def _entry(change: Change, formats: Formats) -> dict[str, Any]:
    table = all_tables()[change.table]
    before, after = (
        None if row is None else thaw_row(table.columns, row)
        for row in (change.before, change.after)
    )
    edit = Edit(table, before, after)
    return {
        "when": formats.moment(change.change_set.made_at),
        "change_set": change.change_set,
        "source": _(source) if (source := change.change_set.source) == FROM_THE_FLOOR else source,
        "count": change.stands_for,
        "edit": edit,
        "name": row_name(table, edit.row, formats),
        "differences": differences(edit, formats),
    }
