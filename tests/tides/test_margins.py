"""A port measures its own margins."""

import math

import pytest

from support import SAMPLES, series, write

WATER = SAMPLES / "water"
needs_samples = pytest.mark.skipif(not SAMPLES.exists(), reason="the agencies' files are not at hand")


def side_by_side(residuals, heading="predicted (m MSL),observed (m MSL)"):
    tide = [round(2 * math.cos(hour / 2), 2) for hour in range(len(residuals))]
    rows = [f"{level},{'' if by is None else round(level + by, 2)}" for level, by in zip(tide, residuals, strict=True)]
    return series("both.csv", rows, heading=heading)


def table_of(result):
    return {each["hours"]: (each["shortfall_m"], each["shortfall_with_credit_m"]) for each in result["ahead"]}


def test_shortfalls_are_as_worked_by_hand(run):
    file = side_by_side([0.3, 0.1, -0.1, -0.25, None, -0.05])
    result = run("margins", "tide-prediction", file, "--hours", "4", "--json").json
    assert table_of(result) == {1: (0.15, 0.2), 2: (0.25, 0.4), 3: (0.25, 0.55), 4: (0.05, 0.15), 5: (0.05, 0.35)}
    assert (result["tide_prediction_m"], result["greatest_deficit_m"]) == (0.25, 0.25)
    assert run("margins", "tide-prediction", file, "--json").json["tide_prediction_m"] is None
    assert "No two readings are 6 hours apart" in run("margins", "tide-prediction", file, "--hours", "6").err


def test_a_files_own_prediction_is_not_taken_for_its_readings(run):
    both = side_by_side([0, -0.1, -0.3], "predicted (m LAT),observed (m LAT)")
    tide = series("tide.csv", [2, 1.76, 1.08], heading="height (m LAT)")
    assert run("margins", "tide-prediction", both, "--predicted", tide, "--json").json["greatest_deficit_m"] == 0.3
    assert "no real water" in run("margins", "tide-prediction", tide, "--predicted", tide).err


@pytest.mark.parametrize(
    ("seen", "flags", "tide", "deficit"),
    [
        ("level (m NAP)", (), "level (m NAP)", 0.3),
        ("level (m NAP)", ("--datum-offset", "2.5m"), "level (m NAP)", 0.3),
        ("level (m NAP)", ("--datum-offset", "-0.1m"), "level (m LAT)", 0.4),
        ("level (m LAT)", ("--unit", "ft"), "level (LAT)", 0),
        ("level (m NAP)", (), "level (m LAT)", None),
        ("level (m NAP)", (), "level (m MSL)", None),
        ("level (m MLLW)", (), "level (m LAT)", None),
    ],
)
def test_an_option_goes_to_the_file_that_lacks_it_and_datums_must_agree(run, seen, flags, tide, deficit):
    files = series("seen.csv", [2, 1.66, 0.78], heading=seen), series("tide.csv", [2, 1.76, 1.08], heading=tide)
    result = run("margins", "tide-prediction", files[0], "--predicted", files[1], *flags, "--json")
    assert (result.code, result.json.get("greatest_deficit_m")) == (2 if deficit is None else 0, deficit)


def test_the_prediction_can_be_another_file(run):
    tide = [3 + round(math.sin(hour / 2), 2) for hour in range(5)]
    observed = series("seen.csv", [round(a + b, 3) for a, b in zip(tide, [0, 0, -0.101, -0.1, 0], strict=True)])
    result = run("margins", "tide-prediction", observed, "--predicted", series("tide.csv", tide), "--hours", "1")
    assert "'tide_prediction: 0.11 m'" in result.out


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("predicted (m LAT),observed (m MSL)", "above one datum"),
        ("predicted (m LAT),wind (kn)", "no column 'observation'"),
        ("observed (m LAT),wind (kn)", "No column is headed as predicted"),
    ],
)
def test_series_that_cannot_be_compared_are_an_error(run, heading, words):
    assert words in run("margins", "tide-prediction", side_by_side([0, 0.1, 0.2, 0.1], heading)).err


@needs_samples
@pytest.mark.parametrize(
    ("file", "published", "proposed"),
    [
        ("mayport_predicted_observed_msl.csv", [(0.16, 0.22), (0.18, 0.49), (0.19, 0.79), (0.18, 0.58)], 0.16),
        ("vlissingen_surge_1989.csv", [(0.21, 0.52), (0.53, 1.31), (0.71, 2.14), (0.73, 2.58)], 0.21),
    ],
)
def test_real_surges_give_the_figures_that_were_worked_independently(run, file, published, proposed):
    result = run("margins", "tide-prediction", WATER / file, "--hours", "1", "--json").json
    for hours, figures in zip((1, 3, 6, 12), published, strict=True):
        assert table_of(result)[hours] == pytest.approx(figures, abs=0.0051)
    assert (len(result["ahead"]), result["tide_prediction_m"]) == (24, pytest.approx(proposed, abs=0.0101))


def test_a_tide_that_runs_straight_strays_from_a_cosine_by_a_tenth_of_its_range(run):
    # The greatest of x - (1 - cos(pi x)) / 2 is 0.10526, where sin(pi x) = 2 / pi.
    heights = [round(abs(step % 120 - 60) / 15, 4) for step in range(400)]
    result = run("margins", "curve-allowance", series("straight.csv", heights, minutes=6), "--json").json
    assert (result["too_high_m"], result["too_low_m"]) == pytest.approx((0.421, 0.421), abs=0.001)
    assert result["curve_allowance_m"] == 0.43


def test_a_curve_is_measured_from_constants_but_not_from_turns(run):
    constants = write("constants.csv", "name,amplitude (m),Greenwich phase\nS2,2,0\n")
    assert run("margins", "curve-allowance", constants, "--mean-level", "2 m", "--json").json["too_high_m"] < 0.001
    run("tide", constants, "--mean-level", "2 m", "--from", "2027-01-01", "--to", "2027-01-05", "--csv", "turns.csv")
    assert "not a series" in run("margins", "curve-allowance", "turns.csv").err


@needs_samples
@pytest.mark.parametrize("with_its_table", [False, True])
@pytest.mark.parametrize(
    ("place", "too_high", "at"), [("vlissingen", 1.72, "2019-02-21T12:10"), ("hoek", 1.51, "2020-03-12T13:30")]
)
def test_real_estuaries_give_the_figures_that_were_worked_independently(run, place, too_high, at, with_its_table):
    turns = ("--turns", WATER / f"{place}_hilo.csv") if with_its_table else ()
    result = run("margins", "curve-allowance", WATER / f"{place}_series.csv", *turns, "--json").json
    assert (result["too_high_m"], result["too_low_m"]) == pytest.approx((too_high, 0.46), abs=0.0051)
    assert result["too_high_at"].startswith(at)
