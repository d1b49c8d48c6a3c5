"""The millplan command and its services, as real processes on loopback."""

import atexit
import os
import re
import shutil
import subprocess
import sys
import uuid
from contextlib import contextmanager
from functools import cache

import psycopg

from tests.samples import wait_for

# CI points this at an installed wheel, to try that in place of the checkout.
COMMAND = (
    [os.environ["MILLPLAN_TEST_COMMAND"]]
    if os.environ.get("MILLPLAN_TEST_COMMAND")
    else [sys.executable, "-m", "webapp.cli"]
)
_collected = []  # the static files of earlier servers, which spare the next compressing them


@cache
def postgres_database(_folder):
    """A new one for each folder, on the server of MILLPLAN_TEST_POSTGRES."""
    server, name = os.environ["MILLPLAN_TEST_POSTGRES"], f"millplan_test_{uuid.uuid4().hex}"

    def tell(statement):
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(statement)

    tell(f"CREATE DATABASE {name}")
    atexit.register(tell, f"DROP DATABASE {name} WITH (FORCE)")
    return f"{server}/{name}"


def environment(folder, **extra):
    own = {"MILLPLAN_DATA": str(folder / "data"), **extra}
    if "DATABASE_URL" not in own:
        is_on_postgres = os.environ.get("MILLPLAN_TEST_DATABASE_URL")
        own["DATABASE_URL"] = postgres_database(folder) if is_on_postgres else ""
    return {**os.environ, **own}


def millplan(folder, *arguments, typed=None, **extra):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=folder,
        env=environment(folder, **extra),
        input=typed,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


@contextmanager
def running(command, folder, ready, **extra):
    """Gives the process, and the match of `ready` in its output."""
    log = folder / f"{len(list(folder.glob('*.log')))}.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            command, cwd=folder, env=environment(folder, **extra), stdout=output, stderr=output
        )

    def has_started():
        assert process.poll() is None, log.read_text()
        return re.search(ready, log.read_text())

    try:
        yield process, wait_for(has_started, 300)
    finally:
        process.kill()
        process.wait()
    assert "Traceback" not in log.read_text(), log.read_text()


@contextmanager
def server(folder, port=0, **extra):
    command, static = [*COMMAND, "serve", "--port", str(port)], folder / "data" / "static"
    if _collected and not (static / "staticfiles.json").exists():
        shutil.copytree(_collected[0], static, dirs_exist_ok=True)
    with running(command, folder, r"http://localhost:\d+", **extra) as (_process, address):
        _collected.append(static)
        yield address[0]
