import math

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


def test_a_stand_of_the_tide_and_a_drying_harbour_are_not_stuck(gaps):
    assert gaps([round(each, -1) for each in TIDE]) == []
    assert gaps([max(each, 150) for each in TIDE]) == []


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("QC", "1", "4"),
        ("Flag", "0", "1"),
        ("Quality", "good", "suspect"),
        ("Valid", "yes", "no"),
        ("Remarks", "", "gauge fault"),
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
