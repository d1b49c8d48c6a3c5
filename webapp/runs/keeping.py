"""Writes up a solver's best plan now and then, so that a crash does not lose it."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from webapp.runs.report import Report

logger = logging.getLogger(__name__)
LEAST_PAUSE_SECONDS = 2.0
PAUSES_PER_WRITE_UP = 30  # so it takes the search about 3% of one core


class Keeper:
    def __init__(self, send: Callable[[Report], None]) -> None:
        self._send, self._started = send, time.monotonic()
        self._newest: Callable[[], Report]
        self._has_news = threading.Event()
        threading.Thread(target=self._work, name="keeper", daemon=True).start()

    def keep(self, write_up: Callable[[], Any]) -> None:
        self._newest = write_up
        self._has_news.set()

    def _work(self) -> None:
        pause = LEAST_PAUSE_SECONDS
        while True:
            time.sleep(pause)
            self._has_news.wait()
            self._has_news.clear()
            opened, seconds = time.thread_time(), round(time.monotonic() - self._started, 2)
            try:
                self._send(replace(self._newest(), seconds=seconds))
            except Exception:  # the search itself may yet end well
                logger.exception("The best plan so far could not be written up")
            pause = max(LEAST_PAUSE_SECONDS, PAUSES_PER_WRITE_UP * (time.thread_time() - opened))
