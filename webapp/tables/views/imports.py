"""Upload, preview, confirm. Nothing is written before the last step, and then all or nothing."""

from dataclasses import dataclass, field
from datetime import timedelta

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from webapp.accounts.views import signed_in_user
from webapp.plants.access import lock, plant_view
from webapp.plants.columns import Text
from webapp.plants.models import Plant, Role
from webapp.tables.departments import open_departments_for, tables_of
from webapp.tables.edits import Difference, differences, row_name
from webapp.tables.importing import Preview, preview_import
from webapp.tables.models import Upload
from webapp.tables.reading.files import MEGABYTE, MOST_BYTES
from webapp.tables.saving import save
from webapp.tables.schema import SETTINGS, row_tables
from webapp.tables.stored import Stored

MOST_FAULTS_SHOWN = 200
MOST_ROWS_SHOWN = 20
UPLOADS_KEPT = timedelta(days=1)


@dataclass(frozen=True)
class Sample:
    action: str
    name: str
    is_update: bool
    differences: list[Difference]


@dataclass
class Tally:
    label: Text
    new: int = 0
    changed: int = 0
    unchanged: int = 0
    deleted: int = 0
    samples: list[Sample] = field(default_factory=list)

    @property
    def more(self) -> int:
        return self.new + self.changed + self.deleted - len(self.samples)


@plant_view()
def files(request: HttpRequest, plant: Plant) -> HttpResponse:
    chosen = request.POST.get("table") or request.GET.get("table", "")
    uploaded = request.FILES.getlist("files")
    if request.method == "POST" and not uploaded:
        messages.error(request, _("Choose a file first."))
    elif sum(file.size or 0 for file in uploaded) > MOST_BYTES:
        messages.error(request, _("An upload may be %d MB at most.") % (MOST_BYTES // MEGABYTE))
    elif uploaded:
        Upload.objects.filter(made_at__lt=timezone.now() - UPLOADS_KEPT).delete()
        upload = plant.uploads.create(
            user=signed_in_user(request),
            table=chosen if chosen in row_tables() else "",
            replaces=request.POST.get("mode") == "replace",
        )
        for file in uploaded:
            upload.files.create(name=file.name or "", content=file.read())
        return redirect("import_preview", plant.pk, upload.pk)
    tables = [table for table in tables_of(plant) if not table.is_settings]
    return render(request, "tables/files.html", {"tables": tables, "chosen": chosen})


@plant_view(read=Role.SCHEDULER)
def import_preview(request: HttpRequest, plant: Plant, upload_id: int) -> HttpResponse:
    upload = plant.uploads.filter(pk=upload_id, user=signed_in_user(request)).first()
    if upload is None:
        messages.error(request, _("That upload has been imported already, or has expired."))
        return redirect("files", plant.pk)
    contents = [(file.name, bytes(file.content)) for file in upload.files.order_by("pk")]
    source = ", ".join(name for name, _content in contents)

    def review() -> Preview:
        return preview_import(contents, Stored(plant), replace=upload.replaces, table=upload.table)

    if request.method != "POST":
        return _show(request, review(), source)
    with transaction.atomic():
        lock(plant)
        preview = review()
        if preview.faults or preview.fingerprint != request.POST.get("fingerprint"):
            messages.error(request, _("Nothing was imported: the plant has changed. Look again."))
            return _show(request, preview, source)
        save(plant, preview.edits, signed_in_user(request), source)
        open_departments_for(plant, {e.table for e in preview.edits if e.before != e.after})
        upload.delete()
    messages.success(request, _("Imported %s.") % source)
    if len(preview.tables) == 1 and preview.tables != [SETTINGS]:
        return redirect("rows", plant.pk, preview.tables[0])
    return redirect("plant", plant.pk)


def _show(request: HttpRequest, preview: Preview, source: str) -> HttpResponse:
    tallies = [] if preview.faults else _tally(preview)
    context = {
        "source": source,
        "preview": preview,
        "faults": preview.faults[:MOST_FAULTS_SHOWN],
        "notes": preview.notes[:MOST_FAULTS_SHOWN],
        "tallies": tallies,
        "has_changes": any(tally.samples for tally in tallies),
    }
    return render(request, "tables/preview.html", context)


def _tally(preview: Preview) -> list[Tally]:
    tallies = {
        name: Tally(_("Settings") if name == SETTINGS else row_tables()[name].label)
        for name in preview.tables
    }
    for edit in preview.edits:
        tally = tallies[SETTINGS if edit.table.is_settings else edit.table.name]
        if edit.before == edit.after:
            tally.unchanged += 1
            continue
        if edit.before is None:
            action, tally.new = _("New"), tally.new + 1
        elif edit.after is None:
            action, tally.deleted = _("Deleted"), tally.deleted + 1
        else:
            action, tally.changed = _("Changed"), tally.changed + 1
        if len(tally.samples) < MOST_ROWS_SHOWN:
            name = row_name(edit.table, edit.row, preview.formats)
            shown = differences(edit, preview.formats)
            tally.samples.append(Sample(action, name, edit.is_update, shown))
    return list(tallies.values())
