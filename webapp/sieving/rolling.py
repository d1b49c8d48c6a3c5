"""Rolls the horizon: some days of a plan have been run, and what they made becomes stock."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from planning.sieving.problem import Run
from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.sieving.horizon import end_of
from webapp.tables.edits import Edit
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

CRUMB = Decimal("0.001")  # shares of a day leave stock this far from an order's quantity


@dataclass(frozen=True)
class Days:
    """The days to record, with their planned runs, and the working day after them."""

    runs: dict[date, tuple[Run, ...]]
    following: date
    left_in_plan: int


def as_stored(value: float) -> Decimal:
    return Decimal(f"{value:.6f}")


@dataclass(frozen=True)
class Roll:
    days: Days
    runs: list[tuple[date, str, float]]  # what really ran; a blank process is none
    stock: dict[str, Decimal]  # afterwards, for the sieve planner's own products
    delivered: dict[int, Row]  # orders, by id
    keeps_last_day: bool

    def edits(self, plant: Plant) -> list[Edit]:
        stored, formats = Stored(plant), Formats.of(plant)
        orders = [Edit(all_tables()["orders"], row, None, pk) for pk, row in self.delivered.items()]
        return [
            *self._log(formats),
            *self._stock(stored),
            *orders,
            *self._settings(stored, formats),
        ]

    def _log(self, formats: Formats) -> Iterator[Edit]:
        table = all_tables()["sieve_log"]
        shares: dict[date, dict[str, float]] = {day: defaultdict(float) for day in self.days.runs}
        for day, process, share in self.runs:
            if process:
                shares[day][process] += share
        for day, own in shares.items():
            idle = {**table.defaults(), "date": end_of(day, formats)}
            rows = [idle | {"process": code, "share": as_stored(min(1, own[code]))} for code in own]
            yield from (Edit(table, None, row) for row in rows or [idle])

    def _stock(self, stored: Stored) -> Iterator[Edit]:
        table = all_tables()["products"]
        for pk, row in stored.rows(table).items():
            if row["code"] not in self.stock:
                continue
            if (stock := max(Decimal(0), self.stock[row["code"]])) != (row["stock"] or 0):
                yield Edit(table, row, {**row, "stock": stock}, pk)

    def _settings(self, stored: Stored, formats: Formats) -> Iterator[Edit]:
        changes: Row = {}
        if ran := [process for _day, process, _share in self.runs if process]:
            changes["sieve_mounted_process"] = ran[-1]
        if self.keeps_last_day:
            changes["sieve_days"] = self.days.left_in_plan
        yield stored.settings_edit("sieving_settings", **changes)

        fixed_start = stored.settings_of("general_settings")["start"]
        start = formats.day_start(self.days.following)
        if fixed_start and fixed_start < start:
            yield stored.settings_edit("general_settings", start=start)
