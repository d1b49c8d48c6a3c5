"""An upload's preview. The latest is kept, since a large file takes seconds to read again."""

from datetime import datetime
from functools import lru_cache

from django.db.models import Max
from django.utils.translation import get_language

from webapp.tables.importing import Preview, preview_import
from webapp.tables.models import Upload
from webapp.tables.reading.answers import Answers
from webapp.tables.reading.files import Opened, open_files
from webapp.tables.stored import Stored

Pairs = tuple[tuple[str, str], ...]
Which = tuple[Upload, datetime, str | None]  # with the time, as a database may use an id again


def review(upload: Upload) -> Preview:
    """Every write to a plant makes a change set, so the newest tells if its rows are the same."""
    plant = upload.plant
    newest = plant.change_sets.aggregate(newest=Max("pk"))["newest"]
    remembered = tuple(Stored(plant).remembered_answers().items())
    which = (upload, upload.made_at, get_language())
    return _previewed(which, tuple(upload.answers.items()), (newest, remembered))


def forget_reviews() -> None:
    """Frees their memory."""
    _previewed.cache_clear()
    _opened.cache_clear()


@lru_cache(maxsize=1)
def _previewed(which: Which, answers: Pairs, _state_of_plant: object) -> Preview:
    upload = which[0]
    opened = _opened(which, tuple(Answers(dict(answers)).code_pages().items()))
    return preview_import(
        opened,
        Stored(upload.plant),
        replace=upload.replaces,
        table=upload.table,
        answers=dict(answers),
    )


@lru_cache(maxsize=1)
def _opened(which: Which, code_pages: Pairs) -> Opened:
    files = which[0].files.order_by("pk")
    return open_files([(file.name, bytes(file.content)) for file in files], dict(code_pages))
