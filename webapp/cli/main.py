"""Reads the command line. Django is set up afterwards, since `--data` bears on its settings."""

import argparse
import gc
import io
import math
import os
import sys
import threading
import time
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, OperationalError

from planning.limits import ABANDONED
from webapp.datafolder import create_data_folder

BAD_INPUT = 2


def main(arguments: list[str] | None = None) -> int:
    options = _parser().parse_args(arguments, argparse.Namespace(started=time.monotonic()))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old Windows console cannot show every name
    os.environ["DJANGO_SETTINGS_MODULE"] = "webapp.settings"
    if options.command == "solve":
        gc.disable()  # sweeping while the libraries load would delay the first plan
    else:
        if options.data:
            os.environ["MILLPLAN_DATA"] = str(options.data.expanduser().resolve())
        try:
            create_data_folder()
        except OSError as error:
            print(f"The data folder cannot be used: {error}", file=sys.stderr)
            return BAD_INPUT
    try:
        django.setup()
        status: int = import_module(f"webapp.cli.{options.command}").run(options)
    except ImproperlyConfigured as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except OperationalError as error:
        print(f"The database cannot be used: {error}", file=sys.stderr)
        return BAD_INPUT
    except DatabaseError as error:
        from webapp.operations import damage  # it loads the migrations, which would delay `solve`

        if not damage.tells_of_damage(error.__cause__):
            raise
        print(damage.ADVICE, file=sys.stderr)
        return BAD_INPUT
    if any(thread.name == ABANDONED for thread in threading.enumerate()):
        # A normal exit would unload the libraries under it.
        sys.stdout.flush()
        os._exit(status)
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("millplan", description="Production planning for mills.")
    parser.add_argument("--version", action="version", version=version("millplan"))
    commands = parser.add_subparsers(dest="command", required=True)
    data = argparse.ArgumentParser(add_help=False)
    data.add_argument("--data", type=Path, metavar="DIR", help="the data folder")

    serve = commands.add_parser("serve", parents=[data], help="serve the web application")
    serve.add_argument("--host", default="127.0.0.1", help="0.0.0.0 opens it to the network")
    serve.add_argument("--port", type=int, default=8000)

    solve = commands.add_parser("solve", help="plan from files, with no server or database")
    solve.add_argument("planner", metavar="PLANNER", help="such as weave")
    solve.add_argument("path", type=Path, metavar="PATH", help="CSV folder, zip or workbook")
    solve.add_argument(
        "--set",
        type=_setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="override a row of settings",
    )
    solve.add_argument("--time-limit", type=_seconds, default=10.0, metavar="SECONDS")
    solve.add_argument("--seed", type=_count, default=0, metavar="N")
    solve.add_argument(
        "--iterations",
        type=_count,
        metavar="N",
        help="search steps, in place of the time limit; with a seed the plan repeats exactly",
    )
    solve.add_argument("--json", action="store_true", help="print the result as one JSON object")
    solve.add_argument("--out", type=Path, metavar="FILE", help=".xlsx, .zip, .csv or .json")

    worker = commands.add_parser("worker", parents=[data], help="solve what Celery hands out")
    worker.add_argument("--partner", dest="is_partner", action="store_true", help=argparse.SUPPRESS)
    account = commands.add_parser("account", parents=[data], help="create or reset an account")
    account.add_argument("username")
    backup = commands.add_parser("backup", parents=[data], help="write everything to one file")
    backup.add_argument("file", type=Path, metavar="FILE")
    restore = commands.add_parser("restore", parents=[data], help="read a backup back")
    restore.add_argument("file", type=Path, metavar="FILE")
    restore.add_argument(
        "--replace", action="store_true", help="overwrite a database in use, or a damaged one"
    )
    commands.add_parser("health", parents=[data], help="check the database and Redis")
    return parser


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write {text!r} as NAME=VALUE")
    return name, value


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above zero")


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, zero or more")
    return int(text)
