"""Makes a plant, empty, from files or as a copy."""

from pathlib import Path

from webapp.accounts.models import User
from webapp.board.adapters import adapter_of, board_planners
from webapp.board.forward import brought_forward
from webapp.plants.columns import Row
from webapp.plants.models import Plant, Role
from webapp.runs.inputs import input_of
from webapp.tables.departments import open_departments_for
from webapp.tables.edits import Edit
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
    edits = edits_from_files(plant, folder)
    save(plant, edits, owner, source)
    open_departments_for(plant, {edit.table for edit in edits})
    return plant


def edits_from_files(plant: Plant, folder: Path, **settings: str) -> list[Edit]:
    preview = preview_import(files_at(folder), Stored(plant), overrides=settings)
    assert not preview.faults, preview.faults
    return preview.edits


def copy_of(plant: Plant, owner: User, name: str) -> Plant:
    """All its tables and settings. The caller holds the original's lock."""
    stored = Stored(plant)
    tables = [table for table in all_tables().values() if table.model is not Plant]
    general = stored.settings_of("general_settings") | {"name": name}
    copy = create(
        owner, **general, departments=plant.departments, credit=plant.credit, copied_from=plant
    )
    rows = {table.name: list(stored.rows(table).values()) for table in tables} | _held_up(plant)
    edits = [Edit(table, None, row) for table in tables for row in rows[table.name]]
    save(copy, edits, owner, source=plant.name)
    return copy


def _held_up(plant: Plant) -> dict[str, list[Row]]:
    """Work that waits for a published plan. The copy has none, so its rows must say it."""
    found = {}
    for planner in board_planners(plant):
        if (adapter := adapter_of(planner)).follows:
            today = brought_forward(plant, planner, input_of(planner, Stored(plant)))
            found[adapter.jobs_table] = today.tables[adapter.jobs_table]
    return found
