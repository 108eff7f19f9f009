"""Which of a gauge's readings are good."""

import csv
import math

import pytest
from hypothesis import given, strategies as st

from support import SAMPLES
from ukc.tides.gauge_checks import STUCK, SUDDEN_RISE, Sample, check_readings


def samples(residuals, start=0):
    tide = [2 * math.cos((start + step) / 19.8) for step in range(len(residuals))]
    return [Sample(step * 360, level + by, level) for step, (level, by) in enumerate(zip(tide, residuals, strict=True))]


def lowest(given):
    return min(each.residual for each in check_readings(given, first_is_good=True).counted)


@given(st.integers(0, 124), st.integers(1, 80), st.floats(0.3, 4))
def test_a_gauge_that_steps_up_gives_no_water_back_wherever_the_tide_is(start, steps, metres):
    assert lowest(samples([-0.6] * 10 + [-0.6 + metres] * steps, start)) <= -0.6 + 1e-9


@given(st.integers(0, 124), st.integers(1, 130), st.sampled_from([0, 0.009, 0.015, 0.028, 0.035, 0.055]))
def test_nor_does_one_that_sticks(start, steps, flicker):
    true = samples([-0.6] * (10 + steps), start)
    assert (
        lowest(
            [
                each._replace(height=true[9].height + flicker * (-1) ** (each.at // 360))
                if each.at > true[9].at
                else each
                for each in true
            ]
        )
        <= -0.6 + 1e-9
    )


def test_a_gauge_that_reads_high_is_not_back_because_the_water_falls():
    falling = [0.5 - step / 50 for step in range(60)]
    checked = check_readings(samples([0] * 5 + [0.5] * 12 + falling), first_is_good=True)
    assert set(checked.faults[5:]) == {SUDDEN_RISE}
    assert min(each.residual for each in checked.doubted) == pytest.approx(-1.18)


def test_a_spike_among_its_first_readings_does_not_set_the_rest_aside():
    assert check_readings(samples([0.9, 0, 0, 0], 30), first_is_good=False).faults == [SUDDEN_RISE, "", "", ""]


@pytest.mark.parametrize(("ripple", "is_doubted"), [(0, False), (0.02, True)])
def test_living_water_that_stays_level_against_the_flood_raises_a_doubt(ripple, is_doubted):
    flood = samples([0] * 25, 75)
    held = [e._replace(height=flood[9].height + ripple * (-1) ** n) if n > 9 else e for n, e in enumerate(flood)]
    assert (held[-1] in check_readings(held, first_is_good=True).doubted) == is_doubted


def test_the_stand_at_high_water_is_not_stuck():
    assert STUCK not in check_readings(samples([0] * 200), first_is_good=False).faults


@pytest.mark.skipif(not SAMPLES.exists(), reason="the agencies' files are not at hand")
@pytest.mark.parametrize(
    ("file", "step", "observed", "predicted"),
    [("mayport_predicted_observed_msl.csv", 360, 4, 2), ("vlissingen_surge_1989.csv", 3600, 1, 2)],
)
def test_real_storms_are_hardly_ever_set_aside(file, step, observed, predicted):
    rows = list(csv.reader((SAMPLES / "water" / file).read_text().splitlines()))[1:]
    real = [Sample(n * step, float(r[observed]), float(r[predicted])) for n, r in enumerate(rows) if r[observed] != "-"]
    faults = [*filter(None, check_readings(real, first_is_good=False).faults)]
    # Two hourly readings on either side of a turn can be level, and one is then taken for stuck.
    assert (set(faults) <= {STUCK}, len(faults) <= 2) == (True, True), faults
