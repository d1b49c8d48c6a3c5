"""Upload, preview, confirm. Nothing is written before the last step, and then all or nothing."""

from datetime import timedelta

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from webapp.accounts.views import signed_in_user
from webapp.plants.access import lock, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant, Role
from webapp.tables import questions
from webapp.tables.contents import Contents
from webapp.tables.departments import open_departments_for, tables_of
from webapp.tables.importing import Preview
from webapp.tables.listing import ids_in
from webapp.tables.models import Upload
from webapp.tables.reading.files import File
from webapp.tables.reading.limits import MEGABYTE, MOST_BYTES
from webapp.tables.reading.pasted import answers_for_pasted, pasted_file
from webapp.tables.remembering import described, remember
from webapp.tables.reviewing import forget_reviews, review
from webapp.tables.saving import save
from webapp.tables.schema import SETTINGS, row_tables
from webapp.tables.stored import Stored
from webapp.tables.tallies import tallied
from webapp.tables.views.editor import shown_columns, table_or_404

MOST_FAULTS_SHOWN = 200
IMPORTS_LISTED = 5
UPLOADS_KEPT = timedelta(days=1)


@plant_view()
def files(request: HttpRequest, plant: Plant) -> HttpResponse:
    chosen = request.POST.get("table") or request.GET.get("table", "")
    uploaded = request.FILES.getlist("files")
    if request.method == "POST" and not uploaded:
        messages.error(request, _("Choose a file first."))
    elif uploaded and _is_small_enough(request):
        contents = [(file.name or "", file.read()) for file in uploaded]
        return _keep(request, plant, contents, chosen if chosen in row_tables() else "", {})
    imports = plant.change_sets.filter(is_import=True).select_related("user").order_by("-pk")
    formats = Formats.of(plant)
    remembered = plant.remembered_answers.order_by("table", "written")
    context = {
        "tables": [table for table in tables_of(plant) if not table.is_settings],
        "chosen": chosen,
        "imports": [(done, formats.moment(done.made_at)) for done in imports[:IMPORTS_LISTED]],
        "remembered": [described(answer) for answer in remembered],
    }
    return render(request, "tables/files.html", context)


@require_POST
@plant_view()
def paste_rows(request: HttpRequest, plant: Plant, name: str) -> HttpResponse:
    """The page sends them as a file, since a form's other fields may hold far less."""
    table, sent = table_or_404(name), request.FILES.get("rows")
    if not _is_small_enough(request):
        return redirect("rows", plant.pk, name)
    text = sent.read().decode(errors="replace") if sent else request.POST.get("rows", "")
    if not text.strip():
        messages.error(request, _("Copy some rows in Excel first."))
        return redirect("rows", plant.pk, name)
    file, stored = pasted_file(text), Stored(plant)
    answers = answers_for_pasted(file, name, shown_columns(table, Contents(plant, table)), stored)
    return _keep(request, plant, [file], name, answers)


@require_POST
@plant_view()
def forget_answers(request: HttpRequest, plant: Plant) -> HttpResponse:
    plant.remembered_answers.filter(pk__in=ids_in(request.POST, "answer")).delete()
    return redirect(reverse("files", args=[plant.pk], fragment="remembered"))


@plant_view(read=Role.SCHEDULER)
def import_preview(request: HttpRequest, plant: Plant, upload_id: int) -> HttpResponse:
    upload = plant.uploads.filter(pk=upload_id, user=signed_in_user(request)).first()
    if upload is None:
        messages.error(request, _("That upload has been imported already, or has expired."))
        return redirect("files", plant.pk)
    if request.method != "POST":
        return _show(request, upload, review(upload))
    # Whichever button was pressed, what a new answer does must be seen before it is imported.
    answers = questions.answers_in(request.POST)
    if answers or "apply" in request.POST:
        upload.answers |= answers
        upload.save(update_fields=["answers"])
        return redirect(request.path)
    return _confirm(request, plant, upload)


def _is_small_enough(request: HttpRequest) -> bool:
    if sum(file.size or 0 for _name, sent in request.FILES.lists() for file in sent) <= MOST_BYTES:
        return True
    messages.error(request, _("An upload may be %d MB at most.") % (MOST_BYTES // MEGABYTE))
    return False


def _keep(
    request: HttpRequest, plant: Plant, contents: list[File], table: str, answers: dict[str, str]
) -> HttpResponse:
    Upload.objects.filter(made_at__lt=timezone.now() - UPLOADS_KEPT).delete()
    upload = plant.uploads.create(
        user=signed_in_user(request),
        table=table,
        replaces=request.POST.get("mode") == "replace",
        answers=answers,
    )
    for name, content in contents:
        upload.files.create(name=name, content=content)
    return redirect("import_preview", plant.pk, upload.pk)


def _source(upload: Upload) -> str:
    return ", ".join(upload.files.order_by("pk").values_list("name", flat=True))


def _confirm(request: HttpRequest, plant: Plant, upload: Upload) -> HttpResponse:
    source = _source(upload)
    review(upload)  # if it must be read again, others need not wait for that
    with transaction.atomic():
        lock(plant)
        preview = review(upload)
        if preview.faults or preview.fingerprint != request.POST.get("fingerprint"):
            messages.error(request, _("Nothing was imported: the plant has changed. Look again."))
            return _show(request, upload, preview)
        changed = {edit.table for edit in preview.edits if edit.before != edit.after}
        save(plant, preview.edits, signed_in_user(request), source, is_import=True)
        open_departments_for(plant, changed)
        remember(plant, preview)
        forget_reviews()
        upload.delete()
        done = _("Imported %s.") % source
        if changed:
            undo = plant.url("undo_import", plant.change_sets.latest("pk").pk)
            done = format_html('{} <a href="{}">{}</a>', done, undo, _("Undo…"))
    messages.success(request, done)
    if len(preview.tables) == 1 and preview.tables != [SETTINGS]:
        return redirect("rows", plant.pk, preview.tables[0])
    return redirect("plant", plant.pk)


def _show(request: HttpRequest, upload: Upload, preview: Preview) -> HttpResponse:
    edits = [*preview.edits, *preview.left_behind]
    tallies = [] if preview.faults else tallied(edits, preview.formats, preview.tables)
    sheets = questions.questions_on(preview)
    has_changes = any(tally.samples for tally in tallies)
    context = {
        "source": _source(upload),
        "preview": preview,
        "faults": questions.as_headed(preview.faults[:MOST_FAULTS_SHOWN], preview),
        "notes": questions.as_headed(preview.notes[:MOST_FAULTS_SHOWN], preview),
        "tallies": tallies,
        "has_changes": has_changes,
        "sheets": sheets,
        "has_questions": any(s.is_blocking if preview.faults else s.is_unsure for s in sheets),
    }
    return render(request, "tables/preview.html", context)
