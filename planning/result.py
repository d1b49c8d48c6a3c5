"""What every planner hands back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Protocol, TypeVar

MOST_NAMED = 10


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"


@dataclass(frozen=True)
class Message:
    """A sentence for the scheduler. Its values are kept apart so that it can be translated."""

    template: str
    values: Mapping[str, str | float] = field(default_factory=dict)

    def __str__(self) -> str:
        return self.template % self.values


def message(template: str, **values: str | float) -> Message:
    return Message(template, values)


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:MOST_NAMED]) + ("…" if len(names) > MOST_NAMED else "")


def naming(template: str, names: Sequence[str]) -> list[Message]:
    """A message about `%(names)s`, if there are any."""
    return [message(template, names=listed(names))] if names else []


@dataclass(frozen=True)
class Violation:
    """A rule that a plan breaks."""

    rule: str
    message: Message


class NoPlanError(Exception):
    """No plan exists; the reasons say which inputs clash."""

    def __init__(self, *reasons: Message) -> None:
        super().__init__(" ".join(str(reason) for reason in reasons))
        self.reasons = reasons


class BrokenPlanError(Exception):
    """A solver's plan failed its checker. This is a fault in Millplan, never in the input."""

    def __init__(self, violations: tuple[Violation, ...]) -> None:
        super().__init__(" ".join(str(violation.message) for violation in violations[:5]))


class _Judged(Protocol):
    @property
    def violations(self) -> tuple[Violation, ...]: ...


Checked = TypeVar("Checked", bound=_Judged)


def unbroken(checked: Checked) -> Checked:
    """For a solver's own plan, which must never break a rule."""
    if checked.violations:
        raise BrokenPlanError(checked.violations)
    return checked


def precise(checked: Checked) -> Checked:
    """For a linear programme's plan, which extreme figures can round past a limit."""
    if checked.violations:
        text = (
            "Rounding took the plan past a limit, so it is not shown. Look for a figure that is "
            "far too large or too small, such as one in the wrong unit."
        )
        raise NoPlanError(message(text), checked.violations[0].message)
    return checked


def meets_bound(cost: float, bound: float) -> bool:
    """Whether a bound proves a cost the least: they agree to a tenth of a cent."""
    return cost <= bound + 1e-3 + 1e-9 * abs(bound)
