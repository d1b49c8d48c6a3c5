"""`millplan worker`."""

import sys
from argparse import Namespace

from django.conf import settings

from webapp.cli.main import BAD_INPUT
from webapp.runs.celery import app
from webapp.runs.process import compile_solvers


def run(options: Namespace) -> int:
    if not settings.REDIS_URL:
        print("Set REDIS_URL. Without it, `millplan serve` is its own worker.", file=sys.stderr)
        return BAD_INPUT
    compile_solvers()
    # Solves have child processes of their own, so the worker needs no pool of them.
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.worker_main(["worker", "--pool=solo", "--loglevel=INFO", *quiet])
    return 0
