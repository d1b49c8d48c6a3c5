"""Makes a plan its department's current one."""

from webapp.accounts.models import User
from webapp.board.changes import counted, moves_from
from webapp.board.models import Publication
from webapp.board.plans import plan_of, publication_of
from webapp.board.today import complete_reports
from webapp.plants.models import Plant
from webapp.runs.models import Run

LONGEST_NOTE = 500


def publish(plant: Plant, run: Run, user: User, note: str) -> Publication:
    """The caller holds the plant's lock."""
    current = publication_of(plant, run.planner)
    if current and current.run_id == run.pk:
        return current
    complete_reports(plant, run.planner)
    moves = current and counted(moves_from(plan_of(current.run), plan_of(run)))
    note = " ".join(note.replace("\0", "").split())[:LONGEST_NOTE]
    return plant.publications.create(run=run, user=user, note=note, moves=moves)
