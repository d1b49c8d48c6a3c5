"""The data that static/gantt.js draws, for any planner that puts work on machines."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum
from typing import Any


class BarKind(IntEnum):
    WORK = 0
    LATE_WORK = 1
    SETUP = 2
    SHORT_SETUP = 3


def on_the_wall(moment: str) -> str:
    """A report's time without its offset, so that no browser converts it to its own zone."""
    return datetime.fromisoformat(moment).replace(tzinfo=None).isoformat()


@dataclass
class Gantt:
    legend: dict[BarKind, str]
    _rows: dict[str, dict[str, Any]] = field(default_factory=dict)
    _subjects: dict[str, dict[str, Any]] = field(default_factory=dict)
    _pauses: list[list[list[str]]] = field(default_factory=list)

    def add_pauses(self, spans: list[list[str]]) -> None:
        """A list of times not worked. Rows refer to these lists by their place."""
        self._pauses.append([[on_the_wall(start), on_the_wall(end)] for start, end in spans])

    def add_row(self, name: str, note: str, pauses: int) -> None:
        self._rows[name] = {"name": name, "note": note, "pauses": pauses, "bars": []}

    def add_subject(self, name: str, family: str, lines: list[str]) -> None:
        """What bars belong to, such as an order. Those of one family share a colour."""
        self._subjects[name] = {"name": name, "family": family, "lines": lines}

    def add_bar(
        self, row: str, subject: str, kind: BarKind, span: tuple[str, str], line: str
    ) -> None:
        self._rows[row]["bars"].append([*map(on_the_wall, span), kind, subject, line])

    def data(self) -> dict[str, Any]:
        return {
            "legend": self.legend,
            "rows": list(self._rows.values()),
            "subjects": list(self._subjects.values()),
            "pauses": self._pauses,
        }
