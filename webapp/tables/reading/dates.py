"""Dates and times of day as people write them."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
CLOCK = re.compile(r"(\d{1,2})[:h](\d\d)(?::(\d\d)(?:\.\d+)?)?\s?([ap]m)?", re.I | re.ASCII)
TIME_OF_DAY = re.compile(
    rf"(?:T|,? )(?P<clock>{CLOCK.pattern}) ?(?P<offset>Z|UTC|[+-]\d\d(?::?\d\d)?)?$", CLOCK.flags
)
YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})", re.ASCII)
YEAR_LAST = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})", re.ASCII)
NAMED_MONTH = (
    re.compile(r"(?P<day>\d{1,2})[-. ]+(?P<month>[a-z]{3,9})[-., ]+(?P<year>\d{4})", re.ASCII),
    re.compile(r"(?P<month>[a-z]{3,9})[. ]+(?P<day>\d{1,2}),? (?P<year>\d{4})", re.ASCII),
)
DAY_FIRST, MONTH_FIRST = ORDERS = ("day first", "month first")


def readings(text: str) -> dict[str, date | datetime]:
    """What a text means with the day first and with the month first, where it can have them."""
    text = " ".join(text.split())
    time_of_day = TIME_OF_DAY.search(text)
    found: dict[str, date | datetime] = {}
    for order, parts in _date_parts(text[: time_of_day.start()] if time_of_day else text).items():
        with suppress(ValueError, OverflowError):
            day = date(*parts)
            found[order] = _at(day, time_of_day) if time_of_day else day
    return found


def clock_reading(text: str) -> timedelta | None:
    """The time since midnight, up to 24:00."""
    match = CLOCK.fullmatch(" ".join(text.split()))
    if not match:
        return None
    hours, minutes, seconds = int(match[1]), int(match[2]), int(match[3] or 0)
    if match[4]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + (12 if match[4].lower() == "pm" else 0)
    since_midnight = timedelta(hours=hours, minutes=minutes, seconds=seconds)
    is_valid = minutes < 60 and seconds < 60 and since_midnight <= timedelta(days=1)
    return since_midnight if is_valid else None


def _date_parts(text: str) -> dict[str, tuple[int, int, int]]:
    if match := YEAR_FIRST.fullmatch(text):
        return dict.fromkeys(ORDERS, (int(match[1]), int(match[2]), int(match[3])))
    if match := YEAR_LAST.fullmatch(text):
        first, second, year = map(int, match.groups())
        return {DAY_FIRST: (year, second, first), MONTH_FIRST: (year, first, second)}
    for pattern in NAMED_MONTH:
        if (match := pattern.fullmatch(text.lower())) and match["month"][:3] in MONTHS:
            month = MONTHS.index(match["month"][:3]) + 1
            return dict.fromkeys(ORDERS, (int(match["year"]), month, int(match["day"])))
    return {}


def _at(day: date, time_of_day: re.Match[str]) -> datetime:
    since_midnight = clock_reading(time_of_day["clock"])
    if since_midnight is None:
        raise ValueError(time_of_day["clock"])
    offset = (time_of_day["offset"] or "").upper().replace("UTC", "Z")
    return datetime.combine(day, time.fromisoformat(f"00:00{offset}")) + since_midnight
