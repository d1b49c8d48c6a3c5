"""The process that solves one run. A crash or a runaway in here cannot harm the server.

It reads the job as one line of JSON, and writes events as lines of JSON. Any further line asks it
to stop. It exits when its input closes, so it never outlives its worker.
"""

import json
import os
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

import django

from planning.limits import Limits

NICENESS = 10  # of a long run, and of compiling ahead: pages and quick runs come first


def main() -> None:
    # Ctrl+C in the server's terminal is the server's business.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Native solvers may print; events keep the real output to themselves.
    events = os.fdopen(os.dup(sys.stdout.fileno()), "w", buffering=1)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    telling = threading.Lock()

    def tell(**event: Any) -> None:
        line = json.dumps(event) + "\n"
        with telling:
            events.write(line)

    job = json.loads(sys.stdin.readline())
    if (job is None or job.get("is_long")) and hasattr(os, "nice"):
        os.nice(NICENESS)
    stop = threading.Event()
    threading.Thread(target=_listen, args=[stop], daemon=True).start()

    django.setup()
    work(job, tell, stop)
    telling.acquire()
    events.close()
    os._exit(0)  # the listener holds the input, on which a normal exit would wait


def work(job: dict[str, Any] | None, tell: Callable[..., None], stop: threading.Event) -> None:
    """Django must be set up before these are imported."""
    from webapp.runs import solving
    from webapp.runs.keeping import Keeper
    from webapp.runs.planners import all_planners
    from webapp.tables.snapshot import Snapshot

    if job is None:
        for planner in all_planners().values():
            solving.warm_up(planner)
    else:
        planner = all_planners()[job["planner"]]
        solving.warm_up(planner)
        tell(started=True)
        report = solving.solve(
            planner,
            Snapshot.thaw(job["input"]),
            Limits(job["time_limit"], job["seed"]),
            lambda progress: tell(progress=[round(progress.seconds, 2), progress.objective]),
            stop,
            Keeper(lambda best: tell(kept=best.freeze())).keep,
        )
        tell(report=report.freeze())


def _listen(stop: threading.Event) -> None:
    for _line in sys.stdin:
        stop.set()
    os._exit(1)


if __name__ == "__main__":
    main()
