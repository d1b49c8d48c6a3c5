"""A guide is a list of steps, each with the page on which it is done."""

from collections.abc import Sequence
from dataclasses import dataclass

from webapp.plants.columns import Text


@dataclass(frozen=True)
class Step:
    label: Text
    explanation: Text
    url: str
    is_done: bool
    is_optional: bool = False


@dataclass(frozen=True)
class Guide:
    title: Text
    steps: Sequence[Step]

    @property
    def next(self) -> Step | None:
        return next((step for step in self.steps if not (step.is_done or step.is_optional)), None)

    @property
    def next_number(self) -> int:
        return self.steps.index(self.next) + 1 if self.next else len(self.steps)
