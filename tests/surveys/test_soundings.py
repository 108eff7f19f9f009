"""XYZ text."""

import numpy as np
import pytest

from support import write
from support.grids import flat, xyz
from support.places import HERE, UTM, Origin
from support.surveys import CORRIDOR_AREA, DOWN, is_at, notes, verdict

GIVEN = f"--crs EPSG:{UTM} {DOWN} --reach 8m"


def bottom():
    """The sounding at 45 m north is outside the corridor, though within its reach."""
    return flat(20, (105, -35, 9.25), (5, 45, 2))


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(lambda: f"Harbour survey 2026\nSheet 1 of 2\n\n{xyz(bottom())}", id="titles and spaces"),
        pytest.param(
            lambda: "\ufeffEasting,Northing,Depth\r\n" + xyz(bottom(), "{x:.2f},{y:.2f},{depth}\r\n"),
            id="BOM, headings, commas and CRLF",
        ),
        pytest.param(lambda: xyz(bottom()).replace(" ", ";").replace(".", ","), id="decimal commas"),
        pytest.param(lambda: xyz(bottom()).replace(" ", "\t").encode("utf-16"), id="tabs in UTF-16"),
    ],
)
def test_the_least_sounding_inside_the_corridor_counts_in_any_layout(survey, content):
    answer = survey(write("a.xyz", content()), options=GIVEN)
    assert verdict(answer) == (9.25,)
    assert is_at(answer, 105, -35)
    assert answer["feature"] == "sounding"
    assert "thinned" in notes(answer) and "shoal" in notes(answer)


def test_headings_put_latitude_first_and_heights_may_be_positive_up(survey):
    rows = [(east, north, -20) for east in range(-250, 251, 10) for north in range(-50, 51, 10)] + [(33, 12, 0.59)]
    text = "".join("{:.8f},{:.8f},{}\n".format(*HERE.degrees(east, north), z) for east, north, z in rows)
    path = write("a.csv", f"Latitude,Longitude,Z\n{text}")
    answer = survey(path, options="--unit m --positive up --datum LAT --reach 8m")
    assert verdict(answer) == (-0.59,)
    assert is_at(answer, 33, 12)


def test_a_place_beyond_the_reach_of_every_sounding_is_no_data(survey):
    """No sounding lies between 0.5 m west and 100.5 m east, so 10 m from each leaves 81 m."""
    grid = flat(size=1, bounds=(-250, -50, 250, 50))
    grid.depths[:, 250:350] = np.nan
    answer = survey(write("a.xyz", xyz(grid)), options=f"--crs EPSG:{UTM} {DOWN} --reach 10m")
    assert verdict(answer) == (20, "no data")
    assert answer["no_data_share"] == pytest.approx(81 * 80 / CORRIDOR_AREA, abs=0.01)


def test_one_small_hole_between_soundings_is_found(survey):
    """The hole's centre is 10 m from the nearest sounding, so about a square metre is beyond 9.5 m."""
    path = write("a.xyz", xyz(flat(20, (35, 15, np.nan))))
    assert verdict(survey(path, options=f"--crs EPSG:{UTM} {DOWN} --reach 9.5m")) == (20, "no data")


def test_us_survey_feet_are_not_taken_for_international_feet(survey):
    """Oregon's false easting puts the two 4 m apart, which would swap the shoal inside for the one outside."""
    origin, crs = Origin(44.6, -124.1), "ESRI:102726"
    rows = [(*origin.projected(crs, *place), feet) for *place, feet in [(38.5, 0, 30), (-41.5, 0, 9), (41.5, 0, 8)]]
    path = write("a.xyz", "".join("{:.2f} {:.2f} {}\n".format(*row) for row in rows))
    options = f"--crs {crs} --unit ft --positive down --datum MLLW --reach 25m"
    answer = survey(path, options=options, track=[(0, -200), (0, 200)], origin=origin)
    assert verdict(answer) == (9.14, "no data")
    assert is_at(answer, 38.5, 0, origin=origin)


def test_what_the_text_does_not_state_must_be_given(refusal):
    error = refusal(write("a.xyz", xyz(bottom())))
    assert [option for option in ("--crs", "--unit", "--positive", "--reach") if option not in error] == []


def test_a_damaged_line_is_refused_with_its_number(ask):
    lines = xyz(bottom()).splitlines()
    lines[1230] = lines[1230].replace("20.00", "2.O0")
    result = ask(write("a.xyz", "\n".join(lines)), options=GIVEN)
    assert (result.code, result.json["errors"][0]["line"]) == (2, 1231)
