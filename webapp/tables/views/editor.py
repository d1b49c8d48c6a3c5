"""The list of a table's rows, and the forms that open inside it."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import trigger_client_event

from webapp.accounts.views import signed_in_user
from webapp.plants.access import lock, plant_view
from webapp.plants.columns import Column
from webapp.plants.formats import Formats
from webapp.plants.models import Plant, Role
from webapp.tables.contents import Contents
from webapp.tables.edits import Edit, row_name
from webapp.tables.filters import Selection
from webapp.tables.forms import RowForm
from webapp.tables.integrity import Integrity
from webapp.tables.listing import Listing, ids_in
from webapp.tables.saving import save
from webapp.tables.schema import Table, row_tables
from webapp.tables.stored import Stored

MOST_REFUSALS_SHOWN = 10


def table_or_404(name: str) -> Table:
    if name not in row_tables():
        raise Http404
    return row_tables()[name]


def shown_columns(table: Table, contents: Contents) -> list[Column]:
    """Optional columns that no row fills are left out, so that the rest fit the screen."""
    filled = contents.filled_columns()
    return [c for name, c in table.columns.items() if c.required or name in filled or not filled]


def _selection(table: Table, plant: Plant, parameters: QueryDict) -> Selection:
    contents = Contents(plant, table)
    listing = Listing(parameters, shown_columns(table, contents), Formats.of(plant))
    return Selection(table, Stored(plant), contents, listing, parameters)


@plant_view()
@vary_on_headers("HX-Request")
def rows(request: HttpRequest, plant: Plant, name: str) -> HttpResponse:
    table, stored = table_or_404(name), Stored(plant)
    selection = _selection(table, plant, request.GET)
    listing = selection.listing
    page = listing.page(selection.query)
    shown = stored.rows(table, page.object_list)  # type: ignore[arg-type]
    context = {
        "table": table,
        "listing": listing,
        "selection": selection,
        "page": page,
        "rows": [listing.show(row, row_id) for row_id, row in shown.items()],
        "blank_columns": [c.label for c in table.columns.values() if c not in listing.columns],
    }
    is_partial = request.headers.get("HX-Target") == "listing"
    return render(request, "tables/listing.html" if is_partial else "tables/rows.html", context)


@plant_view(read=Role.SCHEDULER)
def edit_row(
    request: HttpRequest, plant: Plant, name: str, row_id: int | None = None
) -> HttpResponse:
    table = table_or_404(name)
    if request.method != "POST":
        form, context = _open(table, plant, row_id, None)
        return render(request, "tables/row_form.html", context)
    with transaction.atomic():
        lock(plant)
        form, context = _open(table, plant, row_id, request.POST)
        if not form.is_valid() or context["is_deleted"]:
            return render(request, "tables/row_form.html", context)
        written = save(plant, [form.edit], signed_in_user(request))
    done = _("Saved %s.") % row_name(table, form.edit.row, Formats.of(plant))
    saved = {
        "id": written[0] if written else row_id,
        "text": " ".join([done, *form.notes]),
        "isNew": context["row_id"] is None,
        "again": "again" in request.POST,
    }
    return trigger_client_event(HttpResponse(status=204), "rows-saved", saved)


def _open(
    table: Table, plant: Plant, row_id: int | None, data: QueryDict | None
) -> tuple[RowForm, dict[str, Any]]:
    """A row that has gone meanwhile comes back as a new one, so that nothing typed is lost."""
    stored = Stored(plant)
    current = stored.row(table, row_id) if row_id else None
    is_deleted = row_id is not None and current is None
    row_id = None if is_deleted else row_id
    form = RowForm(table, stored, Formats.of(plant), row_id, current, data)
    return form, {"table": table, "form": form, "row_id": row_id, "is_deleted": is_deleted}


@require_POST
@plant_view()
@transaction.atomic
def delete_rows(request: HttpRequest, plant: Plant, name: str) -> HttpResponse:
    """The address carries the list's search and filters."""
    lock(plant)
    table, stored = table_or_404(name), Stored(plant)
    if "all" in request.POST:
        query = _selection(table, plant, request.GET).query
    else:
        query = stored.query(table).filter(pk__in=ids_in(request.POST, "row"))
    edits = [Edit(table, row, None, pk) for pk, row in stored.rows(table, query).items()]
    if faults := list(Integrity(edits, stored, Formats.of(plant)).faults()):
        reasons = " ".join(fault.text for fault in faults[:MOST_REFUSALS_SHOWN])
        messages.error(request, _("Nothing was deleted.") + " " + reasons)
    else:
        save(plant, edits, signed_in_user(request))
        done = ngettext("%d row deleted.", "%d rows deleted.", len(edits))
        messages.success(request, done % len(edits))
    return redirect(reverse("rows", args=[plant.pk, name], query=request.GET))
