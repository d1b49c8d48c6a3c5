"""Reads the floor's reports, and matches them to a plan's bars."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from planning.board.bars import Bar, Pin, in_sequence
from webapp.plants.columns import Row, amount, optional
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
            return optional(self.row["quantity"])
        return amount(self.row["done"])

    @property
    def is_taken_off(self) -> bool:
        """Ended with nothing done."""
        return self.is_over and self.row["done"] == 0

    @property
    def left(self) -> float | None:
        if self.is_over:
            return 0.0
        planned = self.row["quantity"]
        return None if planned is None else max(0.0, float(planned) - amount(self.row["done"]))


def reports_in(snapshot: Snapshot, machines_table: str, jobs_table: str) -> list[Reported]:
    """One department's, in the order in which they started.

    A row with no times counts as started with its machine's row before it.
    """
    machines, jobs = snapshot.by_code(machines_table), snapshot.by_code(jobs_table)
    began = defaultdict[str, datetime](lambda: datetime.min.replace(tzinfo=UTC))
    timed = []
    for row in snapshot.tables.get("progress", []):
        if (machine := row["machine"]) in machines and row["work"] in jobs:
            began[machine] = row["started"] or row["finished"] or began[machine]
            timed.append((began[machine], row))
    own = [row for _began, row in sorted(timed, key=lambda pair: pair[0])]
    last = {row["machine"]: row for row in own}
    return [Reported(row, bool(row["finished"]) or row is not last[row["machine"]]) for row in own]


def matched(
    bars: Sequence[Bar],
    then: Sequence[Reported],
    now: Sequence[Reported],
    fits: Callable[[Bar, str], bool],
) -> dict[int, Reported]:
    """By bar. `then` is what had been reported when the plan was made.

    Work that is reported on a machine where it was not planned uses up its first bar elsewhere.
    """
    under_way = {(bar.machine, bar.job) for bar in bars if bar.pin == Pin.STARTED}
    spent = {
        _identity(report)
        for report in then
        if report.is_over or (report.machine, report.work) not in under_way
    }
    waiting: dict[str, list[Bar]] = defaultdict(list)
    for bar in sorted(in_sequence(bars), key=lambda bar: bar.step):
        waiting[bar.job].append(bar)
    found: dict[int, Reported] = {}

    def take(report: Reported, suits: Callable[[Bar, str], bool]) -> bool:
        for bar in waiting[report.work]:
            if bar.id not in found and suits(bar, report.machine):
                found[bar.id] = report
                return True
        return False

    fresh = [report for report in now if _identity(report) not in spent]
    strays = [r for r in fresh if not take(r, lambda bar, machine: bar.machine == machine)]
    for report in strays:
        take(report, lambda bar, machine: bar.pin != Pin.STARTED and fits(bar, machine))
    return found


def _identity(report: Reported) -> tuple[object, ...]:
    return report.machine, report.work, report.row["run"], report.row["started"]
