"""`millplan serve` with no other service, and one plant."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmark.command import Plant, write_plant
from benchmark.visitor import Visitor, prepare


@contextmanager
def serving(plant: Plant | Path) -> Iterator[Visitor]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if not isinstance(plant, Path):
            write_plant(plant, folder)
        (folder / "data").mkdir()
        own = {"MILLPLAN_DATA": str(folder / "data"), "DATABASE_URL": "", "REDIS_URL": ""}
        environment = {**os.environ, **own}
        prepare(environment, plant if isinstance(plant, Path) else folder)
        command = [sys.executable, "-m", "webapp.cli", "serve", "--port", "0"]
        with subprocess.Popen(
            command, env=environment, stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                assert server.stdout
                yield Visitor(server.stdout.readline().split()[-1])
            finally:
                server.terminate()
