"""How long a run takes to end with its plan saved, once Stop is pressed."""

import os
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import django
from django.core.management import call_command

from planning.limits import Limits


def stop_delays(folder: Path, pressed_after: tuple[float, ...]) -> Iterator[float]:
    with tempfile.TemporaryDirectory() as data:
        os.environ.update(
            DJANGO_SETTINGS_MODULE="webapp.settings",
            MILLPLAN_DATA=data,
            DATABASE_URL="",
            REDIS_URL="",
        )
        django.setup()
        call_command("migrate", verbosity=0)
        yield from _time_stops(folder, pressed_after)


def _time_stops(folder: Path, pressed_after: tuple[float, ...]) -> Iterator[float]:
    # Models can be imported only once Django is set up.
    from webapp.accounts.models import User
    from webapp.plants.models import Plant
    from webapp.runs import executing, queueing
    from webapp.runs.planners import all_planners
    from webapp.tables import importing, saving
    from webapp.tables.reading.files import files_at
    from webapp.tables.stored import Stored

    user, plant = User.objects.create(), Plant.objects.create(name="Benchmark", time_zone="UTC")
    saving.save(plant, importing.preview_import(files_at(folder), Stored(plant)).edits, user)
    for seconds in pressed_after:
        run = queueing.start(plant, all_planners()["weave"], user, Limits(600), {})
        worker = threading.Thread(target=executing.execute, args=[run.pk])
        worker.start()
        while (run.seconds or 0) < seconds:
            time.sleep(0.02)
            run.refresh_from_db()
        pressed = time.monotonic()
        queueing.stop(run)
        worker.join()
        delay = time.monotonic() - pressed
        run.refresh_from_db()
        assert run.state == "finished"
        yield delay
