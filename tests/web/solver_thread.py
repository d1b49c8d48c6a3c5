"""Does a solver process's work in a thread, which spares each run the loading of the libraries."""

import json
import queue
import threading

from webapp.runs.child import work
from webapp.runs.process import ENDED


class SolverThread:
    def __init__(self, job):
        self._events, self._stop = queue.SimpleQueue(), threading.Event()
        self._thread = threading.Thread(target=self._work, args=[json.loads(json.dumps(job))])

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *exception):
        self._stop.set()
        self._thread.join()

    def megabytes(self):
        return 0

    def ask_to_stop(self):
        self._stop.set()

    def next_event(self, timeout):
        try:
            return self._events.get(timeout=timeout)
        except queue.Empty:
            return {}

    def _work(self, job):
        try:
            work(job, lambda **event: self._events.put(json.loads(json.dumps(event))), self._stop)
        finally:
            self._events.put(ENDED)
