from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planning.worktime import DAY, HOUR, NEVER, Calendar, Shift

MONDAY = datetime(2027, 3, 1, tzinfo=UTC)


def every_day(start, end):
    return tuple(Shift(weekday, start * 60, end * 60) for weekday in range(7))


@pytest.mark.parametrize(("start", "end"), [(16, 24), (22, 6), (16, 0)])
def test_no_minute_is_lost_at_midnight_however_many_days(start, end):
    assert Calendar(MONDAY, every_day(start, end)).worked(400 * DAY) == 400 * 8 * HOUR


def test_the_shift_of_the_night_before_the_start_counts():
    sunday_night = Calendar(MONDAY, (Shift(6, 22 * 60, 6 * 60),))
    assert sunday_night.stretches(DAY) == [(0, 6 * HOUR)]


def test_a_shift_that_ends_when_it_starts_is_a_whole_day():
    assert Calendar(MONDAY, (Shift(0, 360, 360),)).stretches(3 * DAY) == [(6 * HOUR, 30 * HOUR)]


@pytest.mark.parametrize(("saturday", "hours"), [((3, 27), 7), ((10, 30), 9), ((6, 5), 8)])
def test_a_night_on_which_the_clocks_change_has_its_true_length(saturday, hours):
    noon = datetime(2027, *saturday, 12, tzinfo=ZoneInfo("Europe/Berlin"))
    assert Calendar(noon, every_day(22, 6)).worked(DAY) == hours * HOUR


def test_one_instant_in_two_zones_gives_each_its_own_shifts():
    in_sao_paulo = MONDAY.astimezone(ZoneInfo("America/Sao_Paulo"))
    assert Calendar(MONDAY, every_day(8, 16)).resume(0) == 8 * HOUR
    assert Calendar(in_sao_paulo, every_day(8, 16)).resume(0) == 11 * HOUR


def test_work_ends_with_the_shift_but_resumes_with_the_next():
    calendar = Calendar(MONDAY, every_day(8, 16))
    assert calendar.finish(8 * HOUR) == 16 * HOUR
    assert calendar.resume(8 * HOUR) == 32 * HOUR


def test_a_machine_that_is_down_for_good_never_finishes():
    assert Calendar(downtime=((0, 50 * 365 * DAY),)).finish(1) >= NEVER


@given(
    shifts=st.lists(st.tuples(st.integers(0, 6), st.integers(0, 23), st.integers(0, 24))),
    stops=st.lists(st.tuples(st.integers(-20, 300), st.integers(1, 60)), max_size=5),
)
def test_it_equals_counting_hour_by_hour(shifts, stops):
    hours = set() if shifts else set(range(500))
    for weekday, start, end in shifts:
        for week in range(-1, 3):
            first = (7 * week + weekday) * 24 + start
            hours.update(range(first, first + end - start + (24 if end <= start else 0)))
    for start, length in stops:
        hours.difference_update(range(start, start + length))
    hours = sorted(hour for hour in hours if 0 <= hour < 400)

    calendar = Calendar(
        MONDAY,
        tuple(Shift(weekday, start * 60, end * 60) for weekday, start, end in shifts),
        tuple((start * HOUR, (start + length) * HOUR) for start, length in stops),
    )
    assert calendar.worked(400 * HOUR) == len(hours) * HOUR
    for done, hour in enumerate(hours):
        assert calendar.worked(hour * HOUR + 60) == done * HOUR + 60
        assert calendar.resume(done * HOUR) == hour * HOUR
        assert calendar.finish((done + 1) * HOUR) == (hour + 1) * HOUR
