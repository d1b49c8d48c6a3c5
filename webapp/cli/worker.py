"""`millplan worker`: one Celery worker for long runs, and a second process for quick ones."""

import os
import sys
import threading
import time
from argparse import Namespace

from django.conf import settings

from webapp.cli.main import BAD_INPUT
from webapp.runs.celery import app, queue_name
from webapp.runs.lanes import Lane
from webapp.runs.process import compile_solvers, start_module

RESTART_SECONDS = 5


def run(options: Namespace) -> int:
    if not settings.REDIS_URL:
        print("Set REDIS_URL. Without it, `millplan serve` is its own worker.", file=sys.stderr)
        return BAD_INPUT
    if options.is_partner:
        lane, companion = Lane.QUICK, _end_with_parent
    else:
        compile_solvers()
        lane, companion = Lane.LONG, _keep_partner_running
    threading.Thread(target=companion, daemon=True).start()
    # Solves have child processes of their own, so the worker needs no pool of them.
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    names = [f"--queues={queue_name(lane)}", f"--hostname={lane}@%h"]
    app.worker_main(["--quiet", "worker", "--pool=solo", "--loglevel=INFO", *names, *quiet])
    return 0


def _keep_partner_running() -> None:
    while True:
        with start_module("webapp.cli", "worker", "--partner") as partner:
            partner.wait()
        time.sleep(RESTART_SECONDS)


def _end_with_parent() -> None:
    sys.stdin.read()
    os._exit(0)
