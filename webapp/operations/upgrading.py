"""Brings the database up to this version of Millplan."""

import logging
import sqlite3
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

logger = logging.getLogger(__name__)


def upgrade() -> None:
    """A SQLite database is copied first. PostgreSQL has tools of its own, and an administrator."""
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    if executor.loader.applied_migrations and connection.vendor == "sqlite":
        copy = backup_path("before-upgrade", "sqlite3")
        with closing(sqlite3.connect(copy)) as target:
            connection.connection.backup(target)
        logger.info("The database is being upgraded. As it was, it is in %s", copy)
    call_command("migrate", verbosity=0, interactive=False)


def backup_path(occasion: str, extension: str) -> Path:
    folder: Path = settings.DATA_FOLDER / "backups"
    folder.mkdir(exist_ok=True)
    return folder / f"{occasion}-{timezone.now():%Y%m%d-%H%M%S}.{extension}"
