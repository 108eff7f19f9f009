import math
import random
from pathlib import Path

import pytest

from support import series, write

TIDE = [round(300 + 220 * math.sin(step * math.tau / 49.6)) for step in range(100)]
"""In centimetres, every 15 minutes from midnight."""


@pytest.fixture
def gaps(run):
    def gaps(values, heading="level (cm CD)"):
        found = run("tide", series("tide.csv", values, 15, heading), "--json").json
        return [(each["starts"][11:16], each["ends"][11:16]) for each in found["gaps"]]

    return gaps


@pytest.mark.parametrize("fill", ["999", "-999", "9999", "-9999", "999.9", "32767", "1e36", "NaN"])
def test_a_fill_value_is_a_gap(gaps, fill):
    assert gaps([*TIDE[:20], fill, fill, *TIDE[22:]]) == [("04:45", "05:30")]


def test_99_is_a_height_on_the_curve_and_a_gap_off_it(gaps):
    assert gaps([each - TIDE[30] + 99 for each in TIDE]) == []
    assert gaps([*TIDE[:12], 99, *TIDE[13:]]) == [("02:45", "03:15")]


def test_a_stuck_gauge_is_a_gap(gaps):
    assert gaps([*TIDE[:20], *[TIDE[20]] * 12, *TIDE[32:]]) == [("04:45", "08:00")]


def test_a_stand_of_the_tide_and_a_drying_harbours_predictions_are_not_stuck(gaps):
    assert gaps([round(each, -1) for each in TIDE]) == []
    assert gaps([max(each, 150) for each in TIDE], "predicted level (cm CD)") == []


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("QC", "1", "4"),
        ("Flag", "0", "1"),
        ("Quality", "good", "suspect"),
        ("Valid", "yes", "no"),
        ("Remarks", "", "gauge fault"),
        ("Alarm", "", "LOW BATT"),
        ("Grade", "good", "E"),
    ],
)
def test_a_flagged_reading_is_a_gap(gaps, heading, good, bad):
    rows = [f"{each},{bad if step == 20 else good}" for step, each in enumerate(TIDE)]
    assert gaps(rows, f"level (cm CD),{heading}") == [("04:45", "05:15")]


def test_marks_whose_meaning_is_not_clear_are_an_error(run):
    rows = [f"{each},{step % 2}" for step, each in enumerate(TIDE)]
    assert "quality mark" in run("tide", series("tide.csv", rows, 15, "level (cm CD),QC")).err


def test_a_file_of_nothing_but_fill_values_is_an_error(run):
    write("tide.csv", "time (UTC),level (cm CD)\n2027-01-15 00:00,-9999\n2027-01-15 01:00,-9999\n")
    assert "fill value" in run("tide", "tide.csv").err


def two_days(height, minutes=10):
    """In centimetres, from the phase of a semidiurnal tide."""
    return [height(step * minutes * math.tau / 745) for step in range(2880 // minutes)]


def gaps_in(run, values, title=""):
    path = series("tide.csv", values, 10, "level (cm CD)")
    path = write("tide.csv", f"{title}\n{Path(path).read_text()}")
    found = run("tide", path, "--json").json
    return [(each["starts"][8:16], each["ends"][8:16]) for each in found["gaps"]]


@pytest.mark.parametrize(("decimals", "flicker"), [(0, 1), (1, 0.1), (1, 0.4)])
@pytest.mark.parametrize("title", ["", "These readings may differ from the predictions"])
def test_a_stuck_gauge_whose_last_figure_flickers_is_a_gap(run, decimals, flicker, title):
    tide = two_days(lambda phase: round(300 + 220 * math.sin(phase), decimals))
    # For one whole tide, so that it takes up again with no jump.
    tide[78:153] = [round(tide[78] + flicker * (0, 1, 0, -1, 1)[step % 5], 1) for step in range(75)]
    assert gaps_in(run, tide, title) == [("15T12:50", "16T01:30")]


def test_a_disclaimer_about_predictions_does_not_excuse_a_stuck_gauge(run):
    tide = two_days(lambda phase: round(300 + 220 * math.sin(phase)))
    tide[78:153] = [tide[78]] * 75
    assert gaps_in(run, tide, "For predictions see the tide tables") == [("15T12:50", "16T01:30")]


@pytest.mark.parametrize("floor", [100, 150, 220])
@pytest.mark.parametrize("title", ["", "Observed levels", "For predictions see the tide tables"])
def test_a_gauge_that_dries_at_every_low_water_is_a_gap(run, height, floor, title):
    tide = two_days(lambda phase: max(floor, round(300 + 220 * math.sin(phase))))
    # The low waters are 9.3 hours after the start, and then 12.42 hours apart.
    assert gaps_in(run, tide, title)
    text = Path("tide.csv").read_text()
    for low in ("15T09:19", "15T21:44", "16T10:09", "16T22:35"):
        assert "Fix:" in height(text, f"2027-01-{low}Z")
    assert height(text, "2027-01-15T15:30Z") == pytest.approx(5.2)


def test_a_gauge_that_has_just_stuck_on_the_ebb_is_not_believed(height):
    rows = [*TIDE[:25], *[TIDE[24]] * 3]
    text = Path(series("tide.csv", rows, 15, "level (cm CD)")).read_text()
    assert height(text, "2027-01-15T05:45Z") == pytest.approx(TIDE[23] / 100)
    assert "Fix:" in height(text, "2027-01-15T06:30Z")


@pytest.mark.parametrize("overtide", [0.2, 0.25, 0.3, 0.35])
@pytest.mark.parametrize("amplitude", [40, 100, 220])
def test_a_predicted_double_high_water_is_not_stuck(run, overtide, amplitude):
    tide = two_days(lambda phase: round(300 + amplitude * (math.sin(phase) + overtide * math.cos(2 * phase))))
    assert gaps_in(run, tide, "Tide predictions") == []


@pytest.mark.parametrize("amplitude", [8, 30, 100, 400])
def test_a_gauge_with_ordinary_noise_is_not_stuck(run, amplitude):
    noise = random.Random(amplitude)
    assert gaps_in(run, two_days(lambda phase: round(500 + amplitude * math.sin(phase) + noise.gauss(0, 0.7)))) == []
