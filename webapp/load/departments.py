"""What a department tells the load report.

A department takes part by having a module `load` with `def load(snapshot) -> Load`. The snapshot
holds all of the plant's tables.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec

from django.conf import settings

from planning.load import Machine, Work
from planning.result import Message
from webapp.tables.snapshot import Snapshot


@dataclass(frozen=True)
class Load:
    """Every group that the work names must have a machine."""

    name: str  # of a group, marked with `gettext_noop`, such as "%s looms"
    machines: Sequence[Machine]
    work: Sequence[Work]
    notes: Sequence[Message] = ()  # on what could not be counted


def loads_of(snapshot: Snapshot) -> dict[str, Load]:
    """By the department's app, for those that have machines."""
    loads = {
        app.rpartition(".")[2]: import_module(f"{app}.load").load(snapshot)
        for app in settings.DEPARTMENT_APPS
        if find_spec(f"{app}.load")
    }
    return {department: load for department, load in loads.items() if load.machines}
