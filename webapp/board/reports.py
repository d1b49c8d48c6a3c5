"""Reads the floor's reports, and matches them to a plan's bars."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from planning.board.bars import Bar, Pin, in_sequence
from webapp.plants.columns import Row, amount
from webapp.tables.snapshot import Snapshot


@dataclass(frozen=True)
class Reported:
    """A run that has started. It is over once finished, or once its machine starts another."""

    row: Row
    is_over: bool

    @property
    def machine(self) -> str:
        return str(self.row["machine"])

    @property
    def work(self) -> str:
        return str(self.row["work"])

    @property
    def made(self) -> float | None:
        """None if it is finished, and nobody has said how much it was."""
        if self.row["done"] is None and self.row["finished"]:
            return None if self.row["quantity"] is None else float(self.row["quantity"])
        return amount(self.row["done"])

    @property
    def left(self) -> float | None:
        if self.is_over:
            return 0.0
        planned = self.row["quantity"]
        return None if planned is None else max(0.0, float(planned) - amount(self.row["done"]))


def reports_on(rows: Iterable[Row], machines: Collection[str]) -> list[Reported]:
    """In the order in which they started. With no times, the rows' own order stands for it."""

    def began(row: Row) -> datetime:
        moment: datetime = row["started"] or row["finished"] or datetime.max.replace(tzinfo=UTC)
        return moment

    own = sorted((row for row in rows if row["machine"] in machines), key=began)
    last = {row["machine"]: row for row in own}
    return [Reported(row, bool(row["finished"]) or row is not last[row["machine"]]) for row in own]


def reports_in(snapshot: Snapshot, machines_table: str) -> list[Reported]:
    return reports_on(snapshot.tables.get("progress", []), snapshot.by_code(machines_table))


def matched(
    bars: Sequence[Bar], then: Sequence[Reported], now: Sequence[Reported]
) -> dict[int, Reported]:
    """By bar. `then` is what had been reported when the plan was made."""
    under_way = {(bar.machine, bar.job) for bar in bars if bar.pin == Pin.STARTED}
    spent = {
        _identity(report)
        for report in then
        if report.is_over or (report.machine, report.work) not in under_way
    }
    fresh: dict[tuple[str, str], list[Reported]] = defaultdict(list)
    for report in now:
        if _identity(report) not in spent:
            fresh[report.machine, report.work].append(report)
    return {
        bar.id: fresh[bar.machine, bar.job].pop(0)
        for bar in in_sequence(bars)
        if fresh[bar.machine, bar.job]
    }


def _identity(report: Reported) -> tuple[object, ...]:
    return report.machine, report.work, report.row["run"], report.row["started"]
