"""The millplan command and its services, as real processes on loopback."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager

from tests.samples import wait_for

# CI points this at an installed wheel, to try that in place of the checkout.
COMMAND = (
    [os.environ["MILLPLAN_TEST_COMMAND"]]
    if os.environ.get("MILLPLAN_TEST_COMMAND")
    else [sys.executable, "-m", "webapp.cli"]
)


def environment(folder, **extra):
    return {**os.environ, "DATABASE_URL": "", "MILLPLAN_DATA": str(folder / "data"), **extra}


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
    command = [*COMMAND, "serve", "--port", str(port)]
    with running(command, folder, r"http://localhost:\d+", **extra) as (_process, address):
        yield address[0]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
