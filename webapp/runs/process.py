"""The worker's side of the child process."""

import json
import os
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import psutil

import webapp

Event = dict[str, Any]
ENDED: Event = {"ended": True}


def start_module(*arguments: str, output: int | None = None) -> subprocess.Popen[str]:
    """Its input closes when this process ends, however that comes about."""
    search_path = [str(Path(webapp.__file__).parent.parent), os.environ.get("PYTHONPATH", "")]
    return subprocess.Popen(
        [sys.executable, "-P", "-m", *arguments],
        stdin=subprocess.PIPE,
        stdout=output,
        env={
            **os.environ,
            "DJANGO_SETTINGS_MODULE": "webapp.settings",
            "PYTHONPATH": os.pathsep.join(filter(None, search_path)),
        },
        text=True,
        bufsize=1,
    )


class SolverProcess:
    """With no job, the child only compiles the solvers."""

    def __init__(self, job: dict[str, Any] | None) -> None:
        self._process = start_module("webapp.runs.child", output=subprocess.PIPE)
        self._events: queue.SimpleQueue[Event] = queue.SimpleQueue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        self._send(json.dumps(job))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.kill()
        self._reader.join()
        with suppress(OSError), self._process:
            pass

    def megabytes(self) -> float:
        try:
            return psutil.Process(self._process.pid).memory_info().rss / 2**20
        except psutil.Error:
            return 0.0

    def ask_to_stop(self) -> None:
        self._send("stop")

    def next_event(self, timeout: float | None) -> Event:
        """Empty if there was none in time; ENDED once the child has gone."""
        try:
            return self._events.get(timeout=timeout)
        except queue.Empty:
            return {}

    def _send(self, line: str) -> None:
        assert self._process.stdin
        with suppress(OSError):  # a child that has died is noticed by its output ending
            self._process.stdin.write(line + "\n")

    def _read(self) -> None:
        assert self._process.stdout
        with suppress(ValueError):  # a child that is killed can leave half a line
            for line in self._process.stdout:
                self._events.put(json.loads(line))
        self._events.put(ENDED)


def compile_solvers() -> None:
    """Fills the cache, so that the first run does not wait for it."""
    with SolverProcess(None) as child:
        child.next_event(timeout=None)
