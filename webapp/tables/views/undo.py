"""Takes an import back, after showing what that will do."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from webapp.accounts.views import signed_in_user
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.models import Plant, Role
from webapp.tables.edits import fingerprint
from webapp.tables.saving import save
from webapp.tables.tallies import tallied
from webapp.tables.undoing import undoing

MOST_FAULTS_SHOWN = 20


@plant_view(read=Role.SCHEDULER)
def undo_import(request: HttpRequest, plant: Plant, change_set_id: int) -> HttpResponse:
    with locked_if_posted(request, plant):
        done = get_object_or_404(plant.change_sets, pk=change_set_id, is_import=True)
        if done.is_undone:
            messages.error(request, _("That import has been undone already."))
            return redirect("files", plant.pk)
        undo = undoing(plant, done)
        seen = fingerprint(undo.edits)
        if request.method == "POST":
            if not undo.faults and seen == request.POST.get("fingerprint"):
                source = _("undoing %s") % done.source
                save(plant, undo.edits, signed_in_user(request), source)
                done.is_undone = True
                done.save(update_fields=["is_undone"])
                messages.success(request, _("The import of %s is undone.") % done.source)
                return redirect("files", plant.pk)
            messages.error(request, _("Nothing was undone: the plant has changed. Look again."))
    context = {
        "done": done,
        "when": undo.formats.moment(done.made_at),
        "fingerprint": seen,
        "faults": undo.faults[:MOST_FAULTS_SHOWN],
        "more_faults": len(undo.faults[MOST_FAULTS_SHOWN:]),
        "tallies": tallied(undo.edits, undo.formats),
        "kept": tallied(undo.kept, undo.formats),
    }
    return render(request, "tables/undo.html", context)
