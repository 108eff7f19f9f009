from datetime import UTC, datetime, timedelta

import pytest

from ukc.errors import BadValueError
from ukc.quantities.times import read_clock
from ukc.tides.zone_settling import settle_zones
from ukc.tides.zone_words import zone_in, zones_named_in


def hours_ahead(stated, given, day):
    zones = settle_zones(stated, given)
    noon = datetime.fromisoformat(f"{day} 12:00").replace(tzinfo=zones.read_in)
    zones.check(noon.timestamp(), noon.utcoffset().total_seconds(), day)
    return noon.utcoffset() / timedelta(hours=1)


@pytest.mark.parametrize(
    ("title", "given", "in_july"),
    [
        ("Movements - all times UTC", None, 0),
        ("all times gmt", "UTC", 0),
        ("All times are Greenwich Mean Time", None, 0),
        ("Times are GMT. Add one hour for BST", None, 0),
        ("Times are UT (GMT), not adjusted for summer time", None, 0),
        ("Zeitzone: UTC+ 1h00min (MEZ)", None, 1),
        ("Times in GMT+5.5", None, 5.5),
        ("Times in UTC \u22123", None, -3),
        ("# TIME ZONE HOURS 0", None, 0),
        ("Time zone: +01:00", None, 1),
        ("Time zone -0100", "UTC+01:00", 1),
        ("Times: Europe/Oslo", None, 2),
        ("All times are Central European Summer Time", None, 2),
        ("All times are BST", "Europe/London", 1),
        ("All times are BST (UTC+1)", None, 1),
        ("All times are BST", "UTC+01:00", 1),
        ("TZ: UT(GMT)/BST", "Europe/London", 1),
        ("Times are GMT, corrected for British Summer Time", "Europe/London", 1),
        ("Times in CET/CEST", "Europe/Paris", 2),
        ("Times are Pacific Daylight Time", None, -7),
        ("Times are local", "Europe/Oslo", 2),
        ("Times are local standard time", "Europe/Oslo", 1),
        ("Times are local standard time", "Europe/Dublin", 0),
        ("Times are local standard time", "Australia/Sydney", 10),
        ("No allowance is made for daylight saving", "Pacific/Auckland", 12),
        ("Times are adjusted for daylight saving", "America/New_York", -4),
    ],
)
def test_a_title_settles_the_zone(title, given, in_july):
    assert hours_ahead([zones_named_in(title)], given, "2027-07-14") == in_july


@pytest.mark.parametrize(
    ("title", "given"),
    [
        ("All times UTC", "Europe/London"),
        ("All times UTC", "UTC+01:00"),
        ("All times are BST", "UTC"),
        ("All times are BST", None),
        ("Not for navigation - all times are BST", "UTC"),
        ("Times are BST. Not for navigation", "UTC"),
        ("There is no need to add one hour for BST", "UTC"),
        ("All times are BST", "Europe/Oslo"),
        ("All times are in British Summer Time", "UTC"),
        ("All times are summer time", "UTC"),
        ("TZ: UT(GMT)/BST", None),
        ("TZ: UT(GMT)/BST", "UTC"),
        ("TZ: UT(GMT)/BST", "Europe/Paris"),
        ("All times GMT (BST from 28 March)", None),
        ("Times are GMT, adjusted for summer time", None),
        ("Times are local", "UTC"),
        ("All times are Sydney time", "UTC"),
        ("Local time (UTC+1)", None),
        ("Times are one hour ahead of GMT", None),
        ("Time zone -0100", None),
        ("Time zone -0100", "UTC"),
        ("Times are EST", "UTC"),
        ("Times are WEST", "UTC"),
    ],
)
def test_a_title_that_does_not_settle_the_zone_or_contradicts_the_user(title, given):
    with pytest.raises(BadValueError, match="option 'timezone'"):
        hours_ahead([zones_named_in(title)], given, "2027-07-14")


@pytest.mark.parametrize(
    "title",
    ["TIDE TIMES WEST PIER", "WET DOCK", "Local notice 5", "BST begins on 28 March", "EST. 1850", "Das ist Cuxhaven"],
)
def test_words_that_only_look_like_a_zone(title):
    assert zones_named_in(title) is None


@pytest.mark.parametrize(
    "heading", ["Time (GMT)", "time_utc", "timeUTC", "Date & UTC Time", "Time (Z)", "Time [+00:00]"]
)
def test_a_heading_in_utc(heading):
    assert settle_zones([zone_in(heading)], None).read_in == UTC


def test_a_title_and_a_heading_must_agree():
    with pytest.raises(BadValueError, match="says both"):
        settle_zones([zones_named_in("All times CET"), zone_in("Time (UTC)")], None)


def test_standard_time_is_that_of_the_year_of_the_rows():
    # Yukon kept UTC-8 in winter until 2020, and has kept UTC-7 since.
    standard = [zone_in("LST")]
    assert [hours_ahead(standard, "America/Whitehorse", day) for day in ("2019-07-01", "2027-01-15")] == [-8, -7]
    with pytest.raises(BadValueError, match="changed its standard time during 2020"):
        hours_ahead(standard, "America/Whitehorse", "2020-12-01")


def test_two_digit_years_are_read_only_where_their_place_is_known():
    def read(text, order=None):
        return read_clock(f"{text} 09:30", order, short_years=True).date().isoformat()

    assert [read("15-Jan-27"), read("15 Jan 27"), read("01/15/27", "month-first")] == ["2027-01-15"] * 3
    assert read("15.01.89", "day-first") == "1989-01-15"
    with pytest.raises(BadValueError, match="ambiguous"):
        read("15/01/27")
    with pytest.raises(BadValueError, match="year in full"):
        read_clock("15-Jan-27 09:30")
