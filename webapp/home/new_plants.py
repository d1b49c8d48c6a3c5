"""Makes a plant, empty or from files."""

from pathlib import Path

from webapp.accounts.models import User
from webapp.plants.models import Plant, Role
from webapp.tables.departments import open_departments_for
from webapp.tables.importing import preview_import
from webapp.tables.reading.files import files_at
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


def create(owner: User, **fields: object) -> Plant:
    plant = Plant.objects.create(**{**all_tables()["general_settings"].defaults(), **fields})
    plant.memberships.create(user=owner, role=Role.OWNER)
    return plant


def create_from_files(owner: User, folder: Path, source: str = "", **fields: object) -> Plant:
    """For files that are known to be sound."""
    plant = create(owner, **fields)
    preview = preview_import(files_at(folder), Stored(plant))
    assert not preview.faults, preview.faults
    save(plant, preview.edits, owner, source)
    open_departments_for(plant, {edit.table for edit in preview.edits})
    return plant
