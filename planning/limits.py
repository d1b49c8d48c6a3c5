"""How long a solve may run, how it is stopped, and how it reports progress."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

ABANDONED = "abandoned"  # the name of a thread whose native solver was left to end alone

CHAINS = 2  # searches side by side; fixed, so that a seed gives the same plan on any computer

Ended = Callable[[], bool]  # whether to stop now
Best = TypeVar("Best")
# Hears of each better plan, so that a crash does not lose it. It is handed a function that works
# the plan out, and may call that later from another thread, or never.
Keep = Callable[[Callable[[], Best]], None]


def forget(_make: Callable[[], object]) -> None:
    """The `Keep` of a solve that nobody could pick up."""


@dataclass(frozen=True)
class Limits:
    seconds: float = 30.0
    seed: int = 0
    # Search steps. When given they replace the clock, so a seed repeats exactly.
    iterations: int | None = None


@dataclass(frozen=True)
class Progress:
    seconds: float
    objective: float


class Watch:
    """The clock and the stop button of one solve. Any thread may use it."""

    def __init__(
        self,
        limits: Limits,
        on_progress: Callable[[Progress], None] | None = None,
        stop: threading.Event | None = None,
        keep: Keep[object] = forget,
    ) -> None:
        self.limits = limits
        self._keep = keep
        self._on_progress = on_progress
        self._stop = stop or threading.Event()
        self._started = time.monotonic()
        self._reserved = 0.0
        self._best: tuple[float, ...] = (math.inf,)

    @property
    def repeatable(self) -> bool:
        return self.limits.iterations is not None

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        if self._stop.is_set():
            return 0.0
        if self.repeatable:
            return math.inf
        return max(0.0, self.limits.seconds - self._reserved - self.elapsed)

    @property
    def share_left(self) -> float:
        """Of the effort. A stage that begins too late has no seconds to take a share of."""
        if (remaining := self.remaining) == 0:
            return 0.0
        return 1.0 if self.repeatable else remaining / self.limits.seconds

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    @property
    def is_overdue(self) -> bool:
        """Stopped, or past even the time that was kept back."""
        return self._stop.is_set() or (not self.repeatable and self.elapsed > self.limits.seconds)

    def reserve(self, seconds: float) -> None:
        """Keep some of the time limit back, to check the plan and write it up."""
        self._reserved = min(seconds, self.limits.seconds / 2)

    def found(self, objective: float, rank: tuple[float, ...] = ()) -> None:
        """Report a plan's objective, if it is the lowest so far; or if its `rank` is."""
        if (rank := rank or (objective,)) < self._best:
            self._best = rank
            if self._on_progress:
                self._on_progress(Progress(self.elapsed, objective))

    def keeper(self, write_up: Callable[[Best], object]) -> Keep[Best]:
        """Keeps a solver's plans in the form that `write_up` gives them."""
        return lambda make: self._keep(lambda: write_up(make()))


class Stage(Watch):
    """A share of the time that remains. It ends early with the whole, or when told to."""

    def __init__(
        self, whole: Watch, share: float, most_seconds: float = math.inf, is_quiet: bool = False
    ) -> None:
        iterations = whole.limits.iterations and math.ceil(share * whole.limits.iterations)
        seconds = min(share * whole.remaining, most_seconds)
        super().__init__(Limits(seconds, whole.limits.seed, iterations))
        self._whole, self._is_quiet = whole, is_quiet

    @property
    def remaining(self) -> float:
        return min(super().remaining, self._whole.remaining)

    def wait(self, seconds: float) -> None:
        """Or until this stage is told to end."""
        self._stop.wait(min(seconds, self.remaining))

    def end(self) -> None:
        self._stop.set()

    def found(self, objective: float, rank: tuple[float, ...] = ()) -> None:
        if not self._is_quiet:
            self._whole.found(objective, rank)


@contextmanager
def interrupting(when: Callable[[], bool], interrupt: Callable[[], None]) -> Iterator[None]:
    """Watches over a native solver, which holds its own thread until it is interrupted."""
    finished = threading.Event()

    def keep_watch() -> None:
        while not finished.wait(0.05):
            if when():
                interrupt()

    threading.Thread(target=keep_watch, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


class Budget:
    """A share of a solve's effort: of its iterations if it has a limit on them, else its time."""

    def __init__(self, watch: Watch, share: float, most_steps: float = math.inf) -> None:
        self._watch = watch
        self._opened = watch.elapsed
        self._steps_done = 0
        if watch.limits.iterations is None:
            self._seconds = min(share * watch.limits.seconds, watch.remaining)
            self._steps = most_steps
        else:
            self._seconds = math.inf
            self._steps = min(share * watch.limits.iterations, most_steps)

    def spend(self, steps: int) -> None:
        self._steps_done += steps

    @property
    def steps(self) -> float:
        return self._steps

    @property
    def used(self) -> float:
        """From 0 at the start to 1 when the work must end."""
        if self._watch.expired or self._seconds <= 0 or self._steps <= 0:
            return 1.0
        by_time = (self._watch.elapsed - self._opened) / self._seconds
        return min(1.0, max(by_time, self._steps_done / self._steps))
