"""The suite never touches a developer's own data, database or Redis."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

_folder = Path(tempfile.mkdtemp(prefix="millplan-tests-"))
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
(_folder / "static").mkdir()
os.environ["MILLPLAN_DATA"] = str(_folder)
os.environ["DATABASE_URL"] = os.environ.get("MILLPLAN_TEST_DATABASE_URL", "")
os.environ.pop("REDIS_URL", None)

from webapp.settings import *  # noqa: E402, F403
from webapp.settings import DATABASES, STORAGES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, because threads cannot wait for each other's locks on a database in memory.
    DATABASES["default"]["TEST"] = {"NAME": str(_folder / "test.sqlite3")}
STORAGES["staticfiles"] = {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
