"""The data that static/gantt.js draws, for any planner that puts work on machines."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from planning.worktime import Calendar
from webapp.plants.columns import Row
from webapp.plants.timeline import Timeline


class BarKind(IntEnum):
    WORK = 0
    LATE_WORK = 1
    SETUP = 2
    SHORT_SETUP = 3
    ACTUAL = 4
    DOWN = 5


def on_the_wall(moment: str) -> str:
    """A report's time without its offset, so that no browser converts it to its own zone."""
    return moment[: len("2027-03-25T14:00:00")]


def pauses_of(hours: list[tuple[Calendar, int]], finish: int, timeline: Timeline) -> dict[str, Any]:
    """For a report: when machines with these calendars, free from these moments, cannot work."""
    hours = [(calendar, min(free_from, finish)) for calendar, free_from in hours]
    places = {distinct: place for place, distinct in enumerate(dict.fromkeys(hours))}
    pauses = []
    for calendar, free_from in places:
        later = [(max(start, free_from), end) for start, end in calendar.pauses(finish)]
        spans = [(start, end) for start, end in [(0, free_from), *later] if start < end]
        pauses.append([[timeline.text(start), timeline.text(end)] for start, end in spans])
    return {"pauses": pauses, "pauses_of_rows": [places[own] for own in hours]}


@dataclass
class Gantt:
    legend: dict[BarKind, str]
    _rows: dict[str, dict[str, Any]] = field(default_factory=dict)
    _subjects: dict[str, dict[str, Any]] = field(default_factory=dict)
    _pauses: list[list[list[str]]] = field(default_factory=list)

    def add_rows(self, rows: list[tuple[str, str]], drawing: dict[str, Any]) -> None:
        """Each row is a name and a note; `drawing` is from `pauses_of`, or empty."""
        self._pauses = [
            [list(map(on_the_wall, span)) for span in spans]
            for spans in drawing.get("pauses", [[]])
        ]
        for (name, note), pauses in zip(
            rows, drawing.get("pauses_of_rows", [0] * len(rows)), strict=True
        ):
            self._rows[name] = {"name": name, "note": note, "pauses": pauses, "bars": []}

    def add_subject(
        self, name: str, family: str, lines: list[str], colour: str | None = None
    ) -> None:
        """What bars belong to, such as an order. With no colour, those of one family share one."""
        self._subjects[name] = {"name": name, "family": family, "lines": lines, "colour": colour}

    def add_bar(
        self, row: str, subject: str, kind: BarKind, span: tuple[str, str], line: str
    ) -> None:
        self._rows[row]["bars"].append([*map(on_the_wall, span), kind, subject, line])

    def add_work(
        self, row: str, subject: str, is_late: bool, source: Row, line: str, note: str = ""
    ) -> None:
        """From its row in the report. The note stands beside its name, where there is room."""
        kind = BarKind.LATE_WORK if is_late else BarKind.WORK
        self.add_bar(row, subject, kind, (source["start"], source["end"]), line)
        self._rows[row]["bars"][-1] += [note, source.get("bar"), source.get("pin")]

    def data(self) -> dict[str, Any]:
        return {
            "legend": self.legend,
            "rows": list(self._rows.values()),
            "subjects": list(self._subjects.values()),
            "pauses": self._pauses,
        }
