"""Shares one solve's time among its stages."""

import math

from planning.limits import Limits, Watch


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
