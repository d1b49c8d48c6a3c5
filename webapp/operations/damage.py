"""A SQLite file that is damaged, as against one that is locked or out of reach."""

import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from django.db import connection

from webapp.operations.upgrading import backup_path

ADVICE = (
    "The database is damaged. `millplan restore FILE.zip --replace` moves it to backups/ "
    "in the data folder, and restores a backup in its place."
)


def tells_of_damage(error: BaseException | None) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF  # the higher bits only give details
    return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def is_damaged() -> bool:
    """Reads all of it. Read-only, since closing would otherwise fold its log into it."""
    if connection.vendor != "sqlite":
        return False
    try:
        with closing(sqlite3.connect(f"{_file().as_uri()}?mode=ro", uri=True)) as database:
            return database.execute("PRAGMA integrity_check(1)").fetchall() != [("ok",)]
    except sqlite3.Error as error:
        return tells_of_damage(error)


def set_aside() -> Path:
    """Its logs go with it, since they may hold the latest changes."""
    file, kept = _file(), backup_path("damaged", "sqlite3")
    for suffix in ("-wal", "-shm", "-journal", ""):
        with suppress(FileNotFoundError):
            shutil.move(f"{file}{suffix}", f"{kept}{suffix}")
    return kept


def _file() -> Path:
    return Path(connection.settings_dict["NAME"]).resolve()
