"""The times are from PyEphem 4.2.1, for the sun's centre at 50 minutes of arc, and at 6 degrees, below the horizon."""

from datetime import UTC, datetime

import numpy as np
import pytest

from ukc.errors import BadValueError
from ukc.quantities.positions import Position, read_position
from ukc.quantities.sun import CIVIL_TWILIGHT, SUNRISE_TO_SUNSET, daylight_between

SINGAPORE, SYDNEY, FALMOUTH = Position(1.26, 103.84), Position(-33.85, 151.21), Position(50.10, -5.05)
TROMSO, LONGYEARBYEN, SUVA = Position(69.65, 18.96), Position(78.23, 15.6), Position(-18.13, 178.42)


def seconds(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()


@pytest.mark.parametrize(
    ("position", "meaning", "day", "begins", "ends"),
    [
        (SINGAPORE, SUNRISE_TO_SUNSET, "2027-03-10", "23:11:50", "11:17:55"),
        (SINGAPORE, CIVIL_TWILIGHT, "2027-12-21", "22:38:49", "11:26:31"),
        (SUVA, SUNRISE_TO_SUNSET, "2027-06-21", "18:36:56", "05:39:14"),
        (SYDNEY, SUNRISE_TO_SUNSET, "2027-06-21", "21:00:04", "06:53:48"),
        (SYDNEY, SUNRISE_TO_SUNSET, "2027-12-21", "18:41:02", "09:05:12"),
        (FALMOUTH, SUNRISE_TO_SUNSET, "2027-06-21", "04:10:18", "20:33:37"),
        (FALMOUTH, SUNRISE_TO_SUNSET, "2027-12-21", "08:16:24", "16:19:51"),
        (FALMOUTH, CIVIL_TWILIGHT, "2027-03-10", "06:13:08", "18:48:50"),
        (TROMSO, SUNRISE_TO_SUNSET, "2027-03-10", "05:30:22", "16:20:31"),
        (TROMSO, CIVIL_TWILIGHT, "2027-12-21", "08:31:04", "12:53:01"),
        (LONGYEARBYEN, SUNRISE_TO_SUNSET, "2027-03-10", "06:12:51", "16:06:13"),
    ],
)
def test_daylight_is_within_two_minutes_of_an_ephemeris_and_no_longer(position, meaning, day, begins, ends):
    dawn, dusk = seconds(f"{day} {begins}"), seconds(f"{day} {ends}")
    times = np.array([dawn - 10, dawn + 120, dusk - 120, dusk + 10])
    assert daylight_between(position, meaning, times.min(), times.max()).at(times).tolist() == [0, 1, 1, 0]


@pytest.mark.parametrize(
    ("position", "meaning", "day", "is_light"),
    [
        (TROMSO, SUNRISE_TO_SUNSET, "2027-06-21", 1),
        (TROMSO, SUNRISE_TO_SUNSET, "2027-12-21", 0),
        (LONGYEARBYEN, CIVIL_TWILIGHT, "2027-12-21", 0),
        (Position(-77.85, 166.67), SUNRISE_TO_SUNSET, "2027-12-21", 1),
        (Position(90, 0), SUNRISE_TO_SUNSET, "2027-12-21", 0),
    ],
)
def test_a_polar_day_or_night_lasts_all_day(position, meaning, day, is_light):
    times = seconds(day) + 60.0 * np.arange(1441)
    assert set(daylight_between(position, meaning, times[0], times[-1]).at(times)) == {is_light}


@pytest.mark.parametrize(("position", "count"), [(SUVA, 730), (TROMSO, 496), (LONGYEARBYEN, 250)])
def test_a_year_has_as_many_sunrises_and_sunsets_as_the_ephemeris(position, count):
    start, end = seconds("2027-01-01"), seconds("2028-01-01")
    changes = daylight_between(position, SUNRISE_TO_SUNSET, start, end).changes
    assert np.count_nonzero((start < changes) & (changes < end)) == count


@pytest.mark.parametrize(
    "written",
    [
        *("50.10 -5.05", "50.10, -5.05", "50,10 -5,05", "50.1,-5.05", "50.1N 5.05W", "Lat 50.1 Long -5.05"),
        *("50°06.0'N 005°03.0'W", "50 06 00 N, 5 03 00 W", "N50 06.0 W005 03.0", "5006.0N 00503.0W"),
        ["50.1", "-5.05"],
        {"latitude": "50 06 N", "longitude": -5.05},
    ],
)
def test_a_position_as_mariners_write_it(written):
    assert read_position(written) == FALMOUTH


@pytest.mark.parametrize(
    "written", ["5.05W 50.1N", "50 06 5 03", "50.1", "95 5", "-50.1N 5W", "Long 5 Lat 50", "50,5", [1]]
)
def test_a_position_that_is_in_doubt_is_an_error(written):
    with pytest.raises(BadValueError):
        read_position(written)
