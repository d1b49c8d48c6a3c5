"""The demo mill: synthetic, with every textile department, and with its dates moved to today."""

from dataclasses import replace
from datetime import UTC, timedelta
from itertools import count
from pathlib import Path
from zoneinfo import ZoneInfo

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from webapp.accounts.models import User
from webapp.home.new_plants import create, edits_from_files
from webapp.plants.models import Plant
from webapp.tables.departments import Example
from webapp.tables.edits import Edit
from webapp.tables.saving import save

DEMO = Example(
    Path(__file__).parent / "examples" / "demo-mill",
    _("Demo mill"),
    _(
        "20 looms, a dye house and a knitting room, with three weeks of orders from today. "
        "A short tour leads from the product mix to a breakdown and a rush order."
    ),
)
DEPARTMENTS = ["weaving", "dyeing", "knitting", "mix", "aggregate"]


def create_demo(owner: User, zone: ZoneInfo) -> Plant:
    taken = set(owner.memberships.values_list("plant__name", flat=True))
    names = (f"{DEMO.title} {number}" if number > 1 else str(DEMO.title) for number in count(1))
    name = next(name for name in names if name not in taken)
    plant = create(owner, departments=DEPARTMENTS, credit=DEMO.credit, example=DEMO.name)
    general, *others = sorted(
        edits_from_files(plant, DEMO.folder, name=name, time_zone=zone.key),
        key=lambda edit: edit.table.model is not Plant,
    )
    days = timezone.now().astimezone(zone).date() - general.row["start"].astimezone(zone).date()
    from_now = replace(general, after=general.row | {"start": None})
    save(plant, [from_now, *(_later(edit, days, zone) for edit in others)], owner, str(DEMO.title))
    return plant


def _later(edit: Edit, days: timedelta, zone: ZoneInfo) -> Edit:
    """At the same clock readings, also if the clocks change in between."""
    moved = {
        name: (edit.row[name].astimezone(zone) + days).astimezone(UTC)
        for name, column in edit.table.columns.items()
        if column.is_moment and edit.row[name]
    }
    return replace(edit, after=edit.row | moved)
