"""The working days that a sieve plan covers, and on which of them each order is due."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import date, datetime, timedelta

from django.utils.dateformat import format as format_date

from planning.result import NoPlanError, message
from planning.worktime import DAY, HORIZON
from webapp.orders.terms import transit_days
from webapp.plants.columns import Kind, Row
from webapp.plants.formats import Formats
from webapp.plants.timeline import Timeline
from webapp.sieving.models import LONGEST_HORIZON
from webapp.tables.snapshot import Snapshot

ONE_DAY = timedelta(days=1)


def day_name(day: date | str) -> str:
    return format_date(date.fromisoformat(day) if isinstance(day, str) else day, "D j M")


def day_of(deadline: datetime, formats: Formats) -> date:
    reading = formats.reading(deadline, Kind.DEADLINE)
    return reading.date() if isinstance(reading, datetime) else reading


def end_of(day: date, formats: Formats) -> datetime:
    """As a table holds a date with no time."""
    return formats.day_start(day + ONE_DAY)


def leaves_by(order: Row, customers: dict[str, Row], formats: Formats) -> date:
    transit = timedelta(days=float(transit_days(order, customers)))
    # On the plant's clock, so that a night on which it changes moves no date.
    return day_of(order["due"].astimezone(formats.zone) - transit, formats)


def last_day_run(log: list[Row], formats: Formats) -> date | None:
    return max((day_of(row["date"], formats) for row in log), default=None)


class Horizon:
    """A date works if a shift starts on it, unless downtime takes over half of its hours."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._formats = snapshot, snapshot.formats
        self._customers = snapshot.by_code("customers")
        self.start = snapshot.settings["start"].astimezone(self._formats.zone).date()
        self.last_run = last_day_run(snapshot.tables["sieve_log"], self._formats)
        count = snapshot.settings["sieve_days"]
        last_due = max(map(self.leaves_by, snapshot.tables["orders"]), default=self.start)
        self.dates: list[date] = []
        self.shortened: list[date] = []  # those that count in full, though some hours are lost
        for day, is_shortened in self._working_days():
            is_past_orders = count is None and bool(self.dates) and day > last_due
            if is_past_orders or len(self.dates) == (count or LONGEST_HORIZON):
                self.following = day
                return
            self.dates.append(day)
            self.shortened += [day] * is_shortened
        text = "The mill has too few working days in the next ten years. Check Shifts and Downtime."
        raise NoPlanError(message(text))

    def leaves_by(self, order: Row) -> date:
        return leaves_by(order, self._customers, self._formats)

    def place_of(self, day: date) -> int:
        """Of the last working day up to a date. Overdue is day one; later is past the end."""
        if day >= self.following:
            return len(self.dates)
        return max(0, bisect_right(self.dates, day) - 1)

    def _working_days(self) -> Iterator[tuple[date, bool]]:
        settings, tables = self._snapshot.settings, self._snapshot.tables
        first = max(self.start, self.last_run + ONE_DAY) if self.last_run else self.start
        midnight = {**settings, "start": self._formats.day_start(first)}
        timeline = Timeline(midnight, tables["shifts"], tables["downtime"])
        calendar, start = timeline.calendar(None, settings["sieve_calendar"]), settings["start"]

        for day in (first + ONE_DAY * offset for offset in range(HORIZON // DAY - 2)):
            spans = timeline.shifts_on(day, calendar)
            usual = sum(end - opens for opens, end in spans)
            worked = sum(calendar.worked(end) - calendar.worked(opens) for opens, end in spans)
            ahead = sum(max(0, end - max(opens, timeline.seconds(start))) for opens, end in spans)
            if ahead and 2 * worked >= usual:
                yield day, worked < usual or 2 * ahead < usual
