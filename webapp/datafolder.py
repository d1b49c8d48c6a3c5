"""The folder that holds a user's database, secret key and static files."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    chosen = os.environ.get("MILLPLAN_DATA") or platformdirs.user_data_dir("millplan", False)
    return Path(chosen).expanduser().resolve()


def create_data_folder() -> None:
    folder = data_folder()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    (folder / "static").mkdir(exist_ok=True)
    key = folder / "secret_key"
    if not key.exists():
        # Written aside first, so that a server and a worker starting together never read half.
        handle, draft = tempfile.mkstemp(dir=folder)
        with os.fdopen(handle, "w") as file:
            file.write(secrets.token_urlsafe(50))
        Path(draft).replace(key)


def secret_key() -> str:
    """A passing one until the folder is created, as for `millplan solve`, which signs nothing."""
    with suppress(OSError):
        return (data_folder() / "secret_key").read_text().strip()
    return secrets.token_urlsafe(50)
