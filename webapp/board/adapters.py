"""What a department adds so that its plans can be edited, published and followed.

A planner names the module that holds its `ADAPTER`. None of this loads a solver.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from importlib import import_module
from typing import Any, Generic, TypeVar

from planning.board.bars import Bar, Pin
from planning.board.shop import Shop
from planning.result import Message
from webapp.board.reports import Reported, reports_in
from webapp.plants.columns import Row, Text
from webapp.plants.models import Plant
from webapp.plants.timeline import Timeline
from webapp.runs.planners import Planner, planners_of
from webapp.runs.report import Report, ResultTable
from webapp.tables.snapshot import Snapshot

OwnShop = TypeVar("OwnShop", bound=Shop)


class ImpossibleError(Exception):
    """No date can be given for an order. It says why."""


@dataclass(frozen=True)
class Addition:
    """What a new order asks of a department."""

    jobs: list[str]
    rows: dict[str, list[Row]] = field(default_factory=dict)  # for its tables, beside the order


class Adapter(ABC, Generic[OwnShop]):
    machines_table: str
    jobs_table: str
    variants_table = ""
    bars_table: str  # of its report
    setups: ResultTable
    job_label: Text
    follows = ""  # the planner on whose output it works

    @abstractmethod
    def shop(self, snapshot: Snapshot) -> OwnShop: ...

    @abstractmethod
    def fields(self, row: Row) -> dict[str, Any]:
        """A row of `bars_table` as a bar's job, machine, quantity, variant and step."""

    @abstractmethod
    def write_up(self, shop: OwnShop, bars: Sequence[Bar], snapshot: Snapshot) -> Report: ...

    @abstractmethod
    def gantt(self, report: Report, snapshot: Snapshot) -> dict[str, Any]: ...

    @abstractmethod
    def details(self, bars: Sequence[Bar], snapshot: Snapshot) -> list[tuple[str, str]]:
        """For each bar, what an operator must know of it, and the unit of its quantity."""

    @abstractmethod
    def holding(self, bar: Bar, snapshot: Snapshot) -> Row:
        """What its machine's row says once a bar has started."""

    @abstractmethod
    def takes(self, order: Row, catalog: Snapshot) -> bool:
        """Whether a new order is its business."""

    @abstractmethod
    def addition(self, order: Row, snapshot: Snapshot, made: Sequence[Bar] | None) -> Addition:
        """`made` is the order's work in the department before. Raises ImpossibleError."""

    def supplied(self, snapshot: Snapshot, made: Sequence[Bar], clock: Timeline) -> Snapshot:
        """If it `follows`: with its work held back until the bars before it have ended."""
        return snapshot

    def awaited(self, snapshot: Snapshot, made: Sequence[Bar]) -> dict[str, list[Bar]]:
        """If it `follows`: by job, the bars of the department before it that must end first."""
        return {}

    def reports(self, snapshot: Snapshot) -> list[Reported]:
        return reports_in(snapshot, self.machines_table, self.jobs_table)

    def bars(self, report: Report, timeline: Timeline) -> list[Bar]:
        def seconds(text: str | None) -> int:
            return timeline.seconds(datetime.fromisoformat(text)) if text else 0

        return [
            Bar(
                id=row.get("bar", number),
                setup_start=seconds(row.get("setup_start", row["start"])),
                start=seconds(row["start"]),
                end=seconds(row["end"]),
                pin=Pin(row.get("pin") or ""),
                not_before=seconds(row.get("not_before")),
                **self.fields(row),
            )
            for number, row in enumerate(report.tables[self.bars_table], start=1)
        ]

    def report(
        self, shop: OwnShop, bars: Sequence[Bar], snapshot: Snapshot, notes: Sequence[Message] = ()
    ) -> Report:
        """Its rows keep what only the bars know."""
        report, text = self.write_up(shop, bars, snapshot), snapshot.timeline().text
        by_place = {(bar.machine, bar.job, bar.step, text(bar.start)): bar for bar in bars}
        for row in report.tables[self.bars_table]:
            own = self.fields(row)
            bar = by_place[own["machine"], own["job"], own.get("step", 0), row["start"]]
            row |= {"bar": bar.id, "pin": bar.pin.value or None}
            row |= {"not_before": text(bar.not_before)} if bar.not_before else {}
        return replace(report, messages=[*notes, *report.messages])


def adapter_of(planner: Planner) -> Adapter[Any]:
    adapter: Adapter[Any] = import_module(planner.board).ADAPTER
    return adapter


def board_planners(plant: Plant) -> list[Planner]:
    """Those whose work comes first stand first."""
    found = [planner for planner in planners_of(plant) if planner.board]
    return sorted(found, key=lambda planner: adapter_of(planner).follows)
