"""Some edits in figures, with a few of them in full, as a preview shows them."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from webapp.plants.columns import Text
from webapp.plants.formats import Formats
from webapp.tables.edits import Difference, Edit, differences, row_name
from webapp.tables.reading.names import table_labels
from webapp.tables.schema import SETTINGS

MOST_ROWS_SHOWN = 20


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


def tallied(edits: Iterable[Edit], formats: Formats, tables: Iterable[str] = ()) -> list[Tally]:
    """`tables` are listed even if no edit is theirs."""
    labels = table_labels()
    tallies = {name: Tally(labels[name]) for name in tables}
    for edit in edits:
        name = SETTINGS if edit.table.is_settings else edit.table.name
        tally = tallies.get(name) or tallies.setdefault(name, Tally(labels[name]))
        if edit.before == edit.after:
            tally.unchanged += 1
            continue
        tally.new += edit.before is None
        tally.deleted += edit.after is None
        tally.changed += edit.is_update
        if len(tally.samples) < MOST_ROWS_SHOWN:
            tally.samples.append(_sample(edit, formats))
    return list(tallies.values())


def _sample(edit: Edit, formats: Formats) -> Sample:
    action = _("Changed") if edit.is_update else _("New") if edit.after else _("Deleted")
    name = row_name(edit.table, edit.row, formats)
    return Sample(action, name, edit.is_update, differences(edit, formats))
