"""Works on the lower bound in the background while the search runs."""

import math
import threading
from types import TracebackType
from typing import Self

from planning.limits import Watch
from planning.weaving.proof.floor import Floor
from planning.weaving.search.pack import Packing

PERIODS = (6, 18, 54, 162)
MOST_JOB_PERIODS = 40_000
JOB_PERIODS_A_SECOND = 4000  # a rough guide to which are worth starting
TIME_SHARE = 0.25
# GLOP meets its constraints only to a tolerance; this much is given back to stay on the safe side.
SAFETY = 1e-6


class BoundWorker:
    """Solves ever finer relaxations, as far as its share of the time allows."""

    def __init__(self, packing: Packing, floor: Floor, finish: int, watch: Watch) -> None:
        self.bound = floor.cost
        self._packing = packing
        self._floor = floor
        self._finish = finish
        self._watch = watch
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._refine, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        if self._watch.repeatable:
            self._thread.join()
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._closed.set()
        self._thread.join()

    def _refine(self) -> None:
        # OR-Tools takes a third of a second to import, for which the first plan need not wait.
        from planning.glop import solve_linear
        from planning.weaving.proof.relaxation import relax

        watch = self._watch
        deadline = watch.elapsed + TIME_SHARE * watch.limits.seconds
        for periods in PERIODS:
            size = periods * len(self._packing.jobs)
            seconds = math.inf if watch.repeatable else deadline - watch.elapsed
            is_too_slow = size / JOB_PERIODS_A_SECOND > seconds
            if size > MOST_JOB_PERIODS or is_too_slow or watch.expired:
                return
            programme = relax(self._packing, self._floor, self._finish, periods)
            least = solve_linear(programme, watch, seconds, ended=self._closed.is_set)
            if not least.is_proved or least.values is None:
                return
            self.bound = max(self.bound, least.cost * (1 - SAFETY))
