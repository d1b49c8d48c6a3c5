"""Jobs that all wait for one work centre. Times are its working seconds from now."""

from dataclasses import dataclass
from enum import StrEnum


class Rule(StrEnum):
    DUE_DATE = "due_date"
    LEAST_FLOW = "least_flow"  # Smith's
    FEWEST_LATE = "fewest_late"  # Moore and Hodgson's


@dataclass(frozen=True, slots=True)
class Job:
    code: str
    work: int
    due: int


@dataclass(frozen=True)
class Problem:
    jobs: tuple[Job, ...]
    if_late: Rule = Rule.DUE_DATE  # for when some job must be late


Plan = tuple[int, ...]  # the jobs' places in the problem, in the order of work
