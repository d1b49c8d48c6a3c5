"""Calendars in whole hours, and working time counted hour by hour without the product."""

from datetime import UTC, datetime

from hypothesis import strategies as st

from planning.worktime import HOUR, Calendar, Shift

MONDAY = datetime(2027, 3, 1, tzinfo=UTC)


def hours(least, most):
    return st.integers(least, most).map(lambda count: count * HOUR)


@st.composite
def calendars(draw):
    start, length = draw(st.integers(0, 23)), draw(st.integers(6, 20))
    shifts = tuple(Shift(day, start * 60, (start + length) % 24 * 60) for day in range(7))
    stops = draw(st.lists(st.tuples(hours(0, 30), hours(1, 8)), max_size=2))
    downtime = tuple((begin, begin + lasts) for begin, lasts in stops)
    return Calendar(MONDAY, draw(st.sampled_from([(), shifts])), downtime)


def works(calendar, hour):
    if any(start <= hour * HOUR < end for start, end in calendar.downtime):
        return False
    if not calendar.shifts:
        return True
    shift = calendar.shifts[0]  # the same on every day
    return (hour * 60 - shift.start) % 1440 < (shift.end - shift.start) % 1440


def after(calendar, hour, work):
    while work:
        work -= works(calendar, hour)
        hour += 1
    return hour
