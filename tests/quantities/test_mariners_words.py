import re
from datetime import UTC, datetime

import pytest
from hypothesis import given, strategies as st

from support import KNOT
from ukc.errors import BadValueError
from ukc.quantities.feet import lengths_in
from ukc.quantities.figures import compared, exactly, figure, limit_figure
from ukc.quantities.measures import LENGTH, read_measure, with_unit
from ukc.quantities.times import moment_at, read_zone, recorded_moment, written, written_span
from ukc.quantities.wind import read_wind


@pytest.mark.parametrize(
    ("typed", "unit", "metres"),
    [
        *((each, "ft", 10.5156) for each in ("34-06", "34-6", "34.5", "34' 6", "34′ 6", "34ft6", "34 FT 6")),
        *((each, "m", 10.5156) for each in ("34-06 ft", "34-06'", "34' 6", "34'6\"", "34'-6")),
        ("34-11", "ft", 10.6426),
        ("-1-06", "ft", -0.4572),
        *((each, "ft", 10.5) for each in ("10m50", "10M50", "10 m 50 cm", "10.5 m")),
        ("10m05", "m", 10.05),
    ],
)
def test_lengths_as_they_are_typed(typed, unit, metres):
    assert read_measure(with_unit(typed, unit), LENGTH) == pytest.approx(metres)


@pytest.mark.parametrize(
    ("typed", "unit", "example"),
    [
        ("10-05", "m", "10 ft 5 in"),
        ("10m5", "m", "10.50 m"),
        ("34' 13", "ft", "fewer than 12"),
        ("2-3", "ft", "3 ft"),
        ("6-10", "ft", "10 ft"),
        ("10-11", "ft", "range"),
    ],
)
def test_a_length_that_could_mean_two_things_is_refused(typed, unit, example):
    with pytest.raises(BadValueError, match=example):
        read_measure(with_unit(typed, unit), LENGTH)


@pytest.mark.parametrize(
    ("typed", "knots"),
    [
        *(
            (each, 15)
            for each in (
                "15",
                "SW 15",
                "SW15",
                "sw 15 kts",
                "220/15",
                "E 15",
                "10-15",
                "NNE 10G15",
                "sw 15",
                "10 gusting 15",
                "22015KT",
                "22010G15KT",
            )
        ),
        # The Beaufort scale: force 5 is 17 to 21 kn, and force 8 is 34 to 40.
        *((each, 21) for each in ("F5", "f 5", "SW F5", "force 5", "5 Bft", "F4-5", "SW'ly force 4 to 5")),
        ("F8", 40),
        ("Calm", 0),
        ("SW 5 kn", 5),
    ],
)
def test_winds_as_they_are_typed(typed, knots):
    assert read_wind(with_unit(typed, "kn")) == pytest.approx(knots * KNOT)


@pytest.mark.parametrize("typed", ["SW 5", "sw 5", "6-8", "E 7", "SW 5-6", "SW 10-12", "F12", "fresh", "F5 kn", "SW"])
def test_a_wind_that_is_not_plain_is_refused_with_an_example(typed):
    with pytest.raises(BadValueError, match=r"'[0-9]+ kn'"):
        read_wind(with_unit(typed, "kn"))


def test_figures_in_feet_and_inches():
    with lengths_in("feet"):
        assert [figure(10.5, "m", each) for each in ("down", "up")] == ["34 ft 5 in", "34 ft 6 in"]
        assert [figure(each, "m", "down") for each in (-0.31, 0.0, 0.2, 0.3047)] == [
            "-1 ft 1 in",
            "0 in",
            "7 in",
            "11 in",
        ]
        assert (figure(0.3047, "m", "up"), figure(190, decimals=1)) == ("1 ft 0 in", "623.4 ft")
        assert (exactly(10.5156, "m"), exactly(10.5, "m")) == ("34 ft 6 in", "34 ft 5.3 in (10.50 m)")
        # In whole inches she would seem to fail: 0.30 m is 11.81 in, and 0.304 m is 11.97 in.
        assert compared(0.3, 0.304, "m", minimum=True) == ("11.9 in", "11.9 in", "0.0 in")
        assert exactly(22.11 * 0.3048, "m") == "22.11 ft"
    assert figure(10.5) == "10.50 m"


@given(st.floats(-20, 60))
def test_rounding_to_inches_never_helps(metres):
    def read(words):
        return read_measure(re.sub(r" \(.*", "", words), LENGTH)

    with lengths_in("feet"):
        for shown in (lambda way: figure(metres, "m", way), lambda way: limit_figure(metres, "m", way, metres)):
            assert (
                metres - 0.0255 <= read(shown("down")) <= metres + 1e-9 <= read(shown("up")) + 2e-9 <= metres + 0.0255
            )


@pytest.mark.parametrize(
    ("zone", "month", "shown"),
    [
        ("America/Chicago", 1, "06:00 CST"),
        ("America/Chicago", 7, "07:00 CDT"),
        ("America/Sao_Paulo", 1, "09:00 UTC-03:00"),
        ("UTC+01:00", 1, "13:00 UTC+01:00"),
    ],
)
def test_a_time_has_its_zones_name(zone, month, shown):
    assert written(moment_at(datetime(2027, month, 15, 12, tzinfo=UTC).timestamp(), read_zone(zone))).endswith(shown)


def test_the_two_halves_of_a_repeated_hour_are_told_apart():
    span = (recorded_moment(f"2027-11-07T01:30-0{each}:00", "America/Chicago") for each in (5, 6))
    assert written_span(*span) == "7 Nov 2027 01:30 CDT to 7 Nov 2027 01:30 CST"


def test_a_record_whose_offset_is_not_its_zones_keeps_the_offset():
    assert written(recorded_moment("2027-01-15T06:00-05:00", "America/Chicago")) == "15 Jan 2027 06:00 UTC-05:00"
