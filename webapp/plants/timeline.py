"""Between a plant's dates and the planners' seconds."""

from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from planning.worktime import Calendar, Shift, Span
from webapp.plants.columns import Row
from webapp.plants.models import WEEKDAYS

DAY_MINUTES = 24 * 60


class Timeline:
    def __init__(self, settings: Row, shifts: list[Row], downtime: list[Row]) -> None:
        self._zone = ZoneInfo(settings["time_zone"])
        self._start: datetime = settings["start"].astimezone(UTC)
        self._shifts: dict[str | None, list[Shift]] = defaultdict(list)
        for row in shifts:
            weekday = list(WEEKDAYS).index(row["weekday"])
            self._shifts[row["calendar"]].append(Shift(weekday, row["start"], row["end"]))
        self._stops: dict[tuple[str, str | None], list[Span]] = defaultdict(list)
        for row in downtime:
            span = (self.seconds(row["start"]), self.seconds(row["end"]))
            named = [(whose, row[whose]) for whose in ("machine", "calendar") if row[whose]]
            for whose in named or [("plant", None)]:
                self._stops[whose].append(span)
        self._calendars: dict[Calendar, Calendar] = {}

    def seconds(self, moment: datetime | None) -> int:
        """A blank moment is the plan's start."""
        return 0 if moment is None else round((moment - self._start).total_seconds())

    def moment(self, seconds: float) -> datetime:
        return (self._start + timedelta(seconds=round(seconds))).astimezone(self._zone)

    def text(self, seconds: float) -> str:
        """As reports hold it: ISO 8601 with the plant's offset."""
        return self.moment(seconds).isoformat()

    def shifts_on(self, day: date, calendar: Calendar) -> list[Span]:
        """Those that start on it. A machine that never stops has one shift a day."""
        midnight = datetime.combine(day, time(), self._zone)

        def moment(minutes: int) -> int:
            return self.seconds(midnight + timedelta(minutes=minutes))

        return [
            (moment(own.start), moment(own.end if own.end > own.start else own.end + DAY_MINUTES))
            for own in calendar.shifts or [Shift(day.weekday(), 0, DAY_MINUTES)]
            if own.weekday == day.weekday()
        ]

    def calendar(self, machine: str | None, calendar: str | None) -> Calendar:
        stops = [
            *self._stops["plant", None],
            *self._stops["machine", machine],
            *self._stops["calendar", calendar],
        ]
        ahead = tuple(sorted(span for span in stops if span[1] > 0))
        built = Calendar(self.moment(0), tuple(self._shifts[calendar]), ahead)
        # Machines with equal hours share one calendar, and so its running totals.
        return self._calendars.setdefault(built, built)
