from datetime import UTC, datetime

import pytest

from ukc.errors import BadValueError
from ukc.quantities.measures import ANGLE, DENSITY, DURATION, LENGTH, MASS, SPEED, read_measure
from ukc.quantities.times import read_moment, read_zone


@pytest.mark.parametrize(
    ("text", "dimension", "si"),
    [
        *((text, LENGTH, 12.5) for text in ("12.5 m", "12,5 m", "12.5m", " 12.5\u00a0Metres ", "1250 cm")),
        ("41 ft", LENGTH, 12.4968),
        *((text, LENGTH, 12.3444) for text in ("40'6\"", "40 ft 6 in", "40′ 6″", "40’6”")),
        ("6 fathoms", LENGTH, 10.9728),
        ("5 nm", LENGTH, 9260),
        ("3 cables", LENGTH, 555.6),
        ("−0.3 m", LENGTH, -0.3),
        ("1.250,5 m", LENGTH, 1250.5),
        ("8 kts", SPEED, 4.115556),
        ("14 km/h", SPEED, 3.888889),
        *((text, MASS, 8e7) for text in ("80000 mt", "80 000 t")),
        ("1.025 t/m3", DENSITY, 1025),
        ("1 h 30 min", DURATION, 5400),
        ("90°", ANGLE, 1.570796),
    ],
)
def test_as_mariners_type_them(text, dimension, si):
    assert read_measure(text, dimension) == pytest.approx(si, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "dimension", "words"),
    [
        (12.5, LENGTH, "as in '12.5 m'"),
        ("1,250 m", LENGTH, "1250 or 1.250"),
        ("5 ton", MASS, "long tons"),
        ("2 miles", LENGTH, "statute"),
        ("8 kn", LENGTH, "not a unit of length"),
        ("40 ft 13 in", LENGTH, "fewer than 12"),
        *((text, LENGTH, "not a") for text in ("nan m", "inf m", "9**9**9 m", "1.2.3 m", "", "m")),
        ("1e400 m", LENGTH, "too large"),
        (True, LENGTH, "single value"),
    ],
)
def test_what_could_be_misread_is_an_error(text, dimension, words):
    with pytest.raises(BadValueError, match=words):
        read_measure(text, dimension)


@pytest.mark.parametrize(
    "text",
    [
        "2027-01-15T01:00+01:00",
        "2027-01-14 24:00 UTC",
        "15 Jan 2027 00:00Z",
        "15.01.2027 00:00 GMT",
        "01/15/2027 12:00 AM UTC",
        "Friday, January 15, 2027 01:00 Europe/Oslo",
    ],
)
def test_common_spellings_of_a_time(text):
    assert read_moment(text) == datetime(2027, 1, 15, tzinfo=UTC)


@pytest.mark.parametrize(
    ("text", "zone", "words"),
    [
        ("2027-01-15T06:30", None, "no time zone"),
        ("03/04/2027 06:30Z", None, "2027-04-03 or 2027-03-04"),
        ("2027-01-15 06:30 CST", None, "could mean several"),
        ("2027-03-28 01:30", "Europe/London", "never came"),
        ("2027-10-31 01:30", "Europe/London", "came twice"),
        ("2027-02-30 06:30Z", None, "not a day"),
    ],
)
def test_a_time_is_never_guessed(text, zone, words):
    with pytest.raises(BadValueError, match=words):
        read_moment(text, zone and read_zone(zone))
