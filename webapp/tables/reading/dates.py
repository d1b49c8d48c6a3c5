"""Dates and times of day as people write them."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

MONTHS = {
    name: number
    for names in (
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "jan fev mar abr mai jun jul ago set out nov dez",
    )
    for number, name in enumerate(names.split(), start=1)
}
WEEKDAY = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun|seg|ter|qua|qui|sex|s[aá]b|dom)[a-zç-]*\.?,? ", re.I
)
# 14:30, 14:30:15, 14h30, 14h and 2 PM, but not a bare 14.
CLOCK = re.compile(
    r"(\d{1,2})(?:[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?|min|h)?|h|(?= ?[ap]m))\s?([ap]m)?",
    re.I | re.ASCII,
)
TIME_OF_DAY = re.compile(
    rf"(?:T|,? (?:às |at )?)(?P<clock>{CLOCK.pattern}) ?(?P<offset>Z|UTC|[+-]\d\d(?::?\d\d)?)?$",
    CLOCK.flags,
)
# Two digits are a year only from 20 to 69. Lower ones are more likely the day of 27/03/15.
YEAR = r"\d{4}|[2-6]\d"
YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})|(\d{4})(\d\d)(\d\d)", re.ASCII)
# With hyphens, 27-03-25 is as often written with its year first.
YEAR_LAST = re.compile(rf"(\d{{1,2}})[-/.](\d{{1,2}})(?:[/.]|-(?=\d{{4}}))({YEAR})\b", re.ASCII)
_DAY, _MONTH = r"(?P<day>\d{1,2})(?:st|nd|rd|th|º)?", r"(?P<month>[a-zç]{3,9})"
NAMED_MONTH = (
    re.compile(rf"{_DAY}[-./ ]+(?:de )?{_MONTH}[-.,/ ]+(?:de )?(?P<year>{YEAR})", re.ASCII),
    re.compile(rf"{_MONTH}[. ]+{_DAY},? (?P<year>\d{{4}})", re.ASCII),
)
DAY_FIRST, MONTH_FIRST = ORDERS = ("day first", "month first")


def readings(text: str) -> dict[str, date | datetime]:
    """What a text means with the day first and with the month first, where it can have them."""
    text = WEEKDAY.sub("", " ".join(text.split()))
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
    hours, minutes, seconds = int(match[1]), int(match[2] or 0), int(match[3] or 0)
    if match[4]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + (12 if match[4].lower() == "pm" else 0)
    since_midnight = timedelta(hours=hours, minutes=minutes, seconds=seconds)
    is_valid = minutes < 60 and seconds < 60 and since_midnight <= timedelta(days=1)
    return since_midnight if is_valid else None


def _date_parts(text: str) -> dict[str, tuple[int, int, int]]:
    if match := YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in match.groups() if part)
        return dict.fromkeys(ORDERS, (year, month, day))
    if match := YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[2]), _year(match[3])
        return {DAY_FIRST: (year, second, first), MONTH_FIRST: (year, first, second)}
    for pattern in NAMED_MONTH:
        if (match := pattern.fullmatch(text.lower())) and match["month"][:3] in MONTHS:
            parts = (_year(match["year"]), MONTHS[match["month"][:3]], int(match["day"]))
            return dict.fromkeys(ORDERS, parts)
    return {}


def _year(written: str) -> int:
    return int(written) + (2000 if len(written) == 2 else 0)


def _at(day: date, time_of_day: re.Match[str]) -> datetime:
    since_midnight = clock_reading(time_of_day["clock"])
    if since_midnight is None:
        raise ValueError(time_of_day["clock"])
    offset = (time_of_day["offset"] or "").upper().replace("UTC", "Z")
    return datetime.combine(day, time.fromisoformat(f"00:00{offset}")) + since_midnight
