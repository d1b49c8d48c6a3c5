"""A backup is a zip file of every table as lines of JSON, and the migrations that shaped them.

Both sides use the models as those migrations left them. So a backup of any earlier version can be
restored, into either kind of database, and is then upgraded like any other database.
"""

import base64
import json
import os
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

FORMAT_VERSION = 1
MANIFEST = "millplan-backup.json"
# Django makes the first two anew; the others hold only sign-ins.
LEFT_OUT = {"auth", "contenttypes", "sessions", "axes"}
BATCH = 200
Step = tuple[str, str]  # an app and one of its migrations


class BackupError(Exception):
    """Its text says why a backup cannot be made or restored."""


def write_backup(path: Path) -> int:
    """Returns the number of rows. The file appears whole or not at all."""
    steps = _applied_steps()
    if not steps:
        raise BackupError("There is no database here yet. Check --data and DATABASE_URL.")
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=f"{path.name}.")
    try:
        with os.fdopen(handle, "wb") as file, ZipFile(file, "w", ZIP_DEFLATED) as archive:
            with _one_moment():
                counts = {_name(model): _write_table(archive, model) for model in _models(steps)}
            manifest = {"format": FORMAT_VERSION, "migrations": steps, "rows": counts}
            archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return sum(counts.values())


def checked_steps(path: Path) -> list[Step]:
    """Reads all of the file, so that a damaged one is refused before anything is touched."""
    try:
        with ZipFile(path) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            steps = [(app, name) for app, name in manifest["migrations"]]
            if manifest["format"] > FORMAT_VERSION or not _are_known(steps):
                raise BackupError("It comes from a later version of Millplan. Upgrade this one.")
            for model in _models(steps):
                if sum(1 for _row in _rows(archive, model)) != manifest["rows"][_name(model)]:
                    raise BackupError(f"Rows of {_name(model)} are missing from it.")
    except (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError) as error:
        raise BackupError(f"It is damaged, or no backup of Millplan ({error}).") from error
    return steps


def restore_backup(path: Path, steps: list[Step]) -> None:
    """In place of all that the database holds."""
    _drop_tables()
    MigrationExecutor(connection).migrate(_newest(steps))
    restored = _models(steps)
    with ZipFile(path) as archive, transaction.atomic(), connection.cursor() as cursor:
        for model in restored:
            rows = _rows(archive, model)
            while batch := list(islice(rows, BATCH)):
                model._base_manager.bulk_create(batch)
        for statement in connection.ops.sequence_reset_sql(no_style(), restored):
            cursor.execute(statement)
    call_command("migrate", verbosity=0, interactive=False)


def has_accounts() -> bool:
    users = [model for model in _models(_applied_steps()) if _name(model) == "accounts.user"]
    return any(model._base_manager.exists() for model in users)


def _applied_steps() -> list[Step]:
    steps = sorted(MigrationLoader(connection).applied_migrations)
    if not _are_known(steps):
        raise BackupError("The database comes from a later version of Millplan. Upgrade this one.")
    return [step for step in steps if step[0] not in ("sessions", "axes")]


def _are_known(steps: list[Step]) -> bool:
    return set(steps) <= set(MigrationLoader(None).graph.nodes)


def _newest(steps: list[Step]) -> list[Step]:
    """Of each app."""
    return list(dict(sorted(steps)).items())


def _models(steps: list[Step]) -> list[type[models.Model]]:
    apps = MigrationLoader(None).project_state(_newest(steps)).apps
    kept = [model for model in apps.get_models() if model._meta.app_label not in LEFT_OUT]
    for field in (field for model in kept for field in model._meta.concrete_fields):
        if isinstance(field, models.DateField):
            field.auto_now = field.auto_now_add = False  # or rows would be dated anew
    return kept


def _name(model: type[models.Model]) -> str:
    return model._meta.label_lower


@contextmanager
def _one_moment() -> Iterator[None]:
    """All tables as they stood at one moment, without holding up those who write."""
    is_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED" if is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _write_table(archive: ZipFile, model: type[models.Model]) -> int:
    names = [field.attname for field in model._meta.concrete_fields]
    count = 0
    with archive.open(f"{_name(model)}.jsonl", "w", force_zip64=True) as file:
        for row in model._base_manager.order_by("pk").values(*names).iterator(BATCH):
            file.write(json.dumps(row, default=_as_text).encode() + b"\n")
            count += 1
    return count


def _as_text(value: Any) -> str:
    """As the fields' `to_python` reads it."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _rows(archive: ZipFile, model: type[models.Model]) -> Iterator[models.Model]:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    with archive.open(f"{_name(model)}.jsonl") as file:
        for row in map(json.loads, file):
            yield model(**{name: field.to_python(row[name]) for name, field in fields.items()})


def _drop_tables() -> None:
    """Only Millplan's own, since a PostgreSQL database may hold others."""
    apps = {*MigrationLoader(None).migrated_apps, "django"}
    with connection.schema_editor() as editor:
        for table in connection.introspection.table_names():
            if table.partition("_")[0] in apps:
                editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})
