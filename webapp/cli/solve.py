"""`millplan solve`."""

import gc
import json
import signal
import sys
import threading
import time
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from planning.limits import Limits, Progress
from planning.result import Status
from webapp.cli.main import BAD_INPUT
from webapp.load.planner import LOAD
from webapp.runs import downloads, solving
from webapp.runs.inputs import input_of
from webapp.runs.planners import Planner, all_planners
from webapp.runs.report import Report, typed
from webapp.tables.importing import preview_import
from webapp.tables.reading.files import files_at
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored

NO_PLAN = 1
OUT_SUFFIXES = (".xlsx", ".zip", ".csv", ".json")
# Starting up and reading count against the time limit, past a second. Compiling never does.
FREE_START_SECONDS = 1
USUAL_WARM_UP_SECONDS = 2
SLOW_START_SECONDS = 4
PROGRESS_SECONDS = 1


class InputError(Exception):
    """Its arguments are the lines to print."""


def run(options: Namespace) -> int:
    try:
        planner = _planner(options.planner)
        _check_out(options.out, options.path)
        snapshot = _read(planner, options.path, dict(options.set))
        spent = time.monotonic() - options.started
        spent += min(_warm_up(planner), USUAL_WARM_UP_SECONDS)
        seconds = options.time_limit - min(
            max(0, spent - FREE_START_SECONDS), options.time_limit / 2
        )
        report = _solve(planner, snapshot, Limits(seconds, options.seed, options.iterations))
        print(
            _json(report, snapshot)
            if options.json
            else "\n".join(_summary(planner, report, snapshot))
        )
        if options.out:
            _write(options.out, planner, report, snapshot)
    except InputError as error:
        print(*error.args, sep="\n", file=sys.stderr)
        return BAD_INPUT
    return NO_PLAN if report.status == Status.INFEASIBLE else 0


def _planner(name: str) -> Planner:
    planners = {**all_planners(), LOAD.name: LOAD}
    if name not in planners:
        raise InputError(f"There is no planner “{name}”. Choose from: {', '.join(planners)}.")
    return planners[name]


def _check_out(out: Path | None, source: Path) -> None:
    if out is None:
        return
    if out.suffix.lower() not in OUT_SUFFIXES:
        raise InputError(f"--out {out}: the name must end in {', '.join(OUT_SUFFIXES)}.")
    if not out.parent.is_dir():
        raise InputError(f"--out {out}: there is no folder {out.parent}.")
    if out.resolve() == source.resolve():
        raise InputError(f"--out {out}: that is the input, which would be lost.")


def _read(planner: Planner, path: Path, overrides: dict[str, str]) -> Snapshot:
    try:
        preview = preview_import(files_at(path), Stored(None), overrides=overrides)
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}.") from error
    for note in preview.notes:
        print(f"Note: {note}", file=sys.stderr)
    own = {"", "settings", *planner.inputs}
    faults = [str(fault) for fault in preview.faults if fault.table in own]
    missing = [name for name in planner.needs if name not in preview.tables and preview.tables]
    faults += [f"{path}: the table {name} is missing." for name in missing]
    if faults:
        raise InputError(*faults)
    return input_of(planner, preview)


def _warm_up(planner: Planner) -> float:
    """Returns the seconds that it took."""
    started = time.monotonic()
    notice = "Compiling the search. This happens once, and can take a minute."
    timer = threading.Timer(SLOW_START_SECONDS, print, [notice], {"file": sys.stderr})
    timer.start()
    try:
        solving.warm_up(planner)
    finally:
        timer.cancel()
    gc.freeze()  # the libraries' many objects need no sweeping, in the search or at exit
    gc.enable()
    return time.monotonic() - started


def _solve(planner: Planner, snapshot: Snapshot, limits: Limits) -> Report:
    next_line = 0.0

    def show(progress: Progress) -> None:
        nonlocal next_line
        if progress.seconds >= next_line:
            next_line = progress.seconds + PROGRESS_SECONDS
            print(f"{progress.seconds:6.1f} s  {progress.objective:,.2f}", file=sys.stderr)

    stop = threading.Event()
    previous = signal.signal(signal.SIGINT, lambda *_: stop.set())  # Ctrl+C keeps the best plan
    try:
        return solving.solve(planner, snapshot, limits, show, stop)
    finally:
        signal.signal(signal.SIGINT, previous)


def _json(report: Report, snapshot: Snapshot) -> str:
    return json.dumps(report.public(snapshot.formats), allow_nan=False)


def _summary(planner: Planner, report: Report, snapshot: Snapshot) -> Iterable[str]:
    if report.objective is None:
        return ["No plan was found.", *report.texts(snapshot.formats)]
    formats, figures = snapshot.formats, typed(planner.figures, report.figures)
    lines = [
        f"  {formats.heading(column):<44}{formats.show(column, figures[column.name]):>20}"
        for column in planner.figures
        if figures[column.name] is not None
    ]
    return [*planner.sentences(report, snapshot), "", *lines, *report.texts(snapshot.formats)]


def _write(out: Path, planner: Planner, report: Report, snapshot: Snapshot) -> None:
    suffix = out.suffix.lower()
    if suffix == ".json":
        content = _json(report, snapshot).encode()
    elif report.objective is None:
        return
    elif suffix == ".csv":
        [main_table] = [t for t in planner.tables(report) if t.name == next(iter(report.tables))]
        content = downloads.plan_csv(main_table, report, snapshot)
    else:
        write = downloads.plan_workbook if suffix == ".xlsx" else downloads.plan_zip
        content = write(planner, report, snapshot)
    try:
        out.write_bytes(content)
    except OSError as error:
        raise InputError(f"--out {out}: {error.strerror}.") from error
