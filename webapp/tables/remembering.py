"""The names in a plant's files that its users have explained."""

from django.utils.translation import gettext as _

from webapp.plants.models import Plant
from webapp.tables.importing import Preview
from webapp.tables.models import RememberedAnswer
from webapp.tables.questions import MOST_HEADINGS
from webapp.tables.reading.headings import Ground
from webapp.tables.reading.names import columns_of, table_labels


def remember(plant: Plant, preview: Preview) -> None:
    """What the user said of names holds for the plant's next files."""
    lasting = [
        (placed.lasting_question, "", placed.name, placed.table)
        for placed in preview.sheets
        if placed.ground == Ground.ANSWERED and placed.lasting_question
    ]
    for table, layout in preview.layouts.items():
        named = [h for h in layout.headings[:MOST_HEADINGS] if not h.is_known_by_position]
        # Whoever has gone through the headings has also chosen to leave the unknown ones out.
        if any(heading.ground == Ground.ANSWERED for heading in named):
            chosen = [h for h in named if h.ground in (Ground.ANSWERED, Ground.NONE)]
            lasting += [(h.question, table, h.text, h.column) for h in chosen]
    for question, table, written, answer in lasting:
        details = {"table": table, "written": written, "answer": answer}
        plant.remembered_answers.update_or_create(question=question, defaults=details)


def described(remembered: RememberedAnswer) -> dict[str, object]:
    """For the list of them."""
    labels = table_labels()
    if remembered.table in labels:
        column = columns_of(remembered.table).get(remembered.answer)
        meant, where = column and column.label, labels[remembered.table]
    else:
        meant, where = labels.get(remembered.answer), _("A file or sheet")
    return {"id": remembered.pk, "written": remembered.written, "where": where, "meant": meant}
