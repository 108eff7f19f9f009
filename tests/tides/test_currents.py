import json
import math

import numpy as np
import pytest

import ukc
from support import KNOT, MIDNIGHT, ROOT, problems
from ukc.plugins.catalogue import installed_catalogue
from ukc.tides.curve_files import read_current
from ukc.tides.options import SeriesOptions

EVENTS = [("00:00", "slack", "0"), ("03:00", "flood", "2.0"), ("06:00", "slack", "0"), ("09:00", "ebb", "-3.0")]
CSV = "Date_Time (GMT), Event, Speed (knots)\n" + "".join(f"2027-01-15 {t}, {e}, {v}\n" for t, e, v in EVENTS)
SERIES = "2027-01-15 00:00,2\n2027-01-15 01:00,-1\n"
API_CSV = "Time, Depth, Type, Velocity_Major, meanFloodDir, meanEbbDir, Bin\n" + "".join(
    f"2027-01-15 {t},4,{e},{v},51,230,1\n" for t, e, v in EVENTS
)


def reply(bins=("1",), units="feet, knots"):
    rows = [{"Time": f"2027-01-15 {t}", "Type": e, "Velocity_Major": v, "Bin": b} for b in bins for t, e, v in EVENTS]
    return json.dumps({"current_predictions": {"units": units, "cp": rows}})


def knots(text, *hours, **options):
    curve = read_current(text.encode(), "current", SeriesOptions(timezone="UTC", **options), installed_catalogue())
    return (curve.at(MIDNIGHT.timestamp() + 3600 * np.array(hours)) / KNOT).tolist()


@pytest.mark.parametrize(
    "text", [CSV, CSV.replace("slack, 0", "slack, -"), CSV.replace("-3.0", "3.0"), API_CSV, reply()]
)
def test_slack_and_greatest_rates_are_joined_by_a_sine(text):
    expected = [2 * math.sin(math.radians(30)), 2 * math.sin(math.radians(125)), -3 * math.sin(math.radians(45))]
    assert knots(text, 1, 125 / 30, 7.5, unit="kn") == pytest.approx(expected, abs=0.0025 * 3)


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        ("Time,Rate", ["00:00,-", "03:00,2.0", "06:00,-", "09:00,-3.0"]),
        ("Time,Rate", ["00:00,–", "03:00,2.0F", "06:00,–", "09:00,3.0E"]),
        ("Time,Rate", ["00:00,Slack", "03:00,2.0", "06:00,slack", "09:00,-3.0"]),
        ("Slack,Maximum,Rate", ["00:00,03:00,2.0", "06:00,09:00,-3.0", "12:00,,"]),
        ("Slack,Max,Rate,Stream", ["00:00,03:00,2.0,flood", "06:00,09:00,3.0,ebb"]),
    ],
)
def test_slack_water_with_no_column_of_events(headings, rows):
    text = f"Date,{headings}\n" + "".join(f"2027-01-15,{row}\n" for row in rows)
    assert knots(text, 1, 6, 7.5, unit="kn") == pytest.approx([1, 0, -3 * math.sqrt(0.5)], abs=0.0025 * 3)


@pytest.mark.parametrize("rates", [(2, 1.5, "-", -1, -2), (-2, 0, "-", 0, -2), (-2, 2, "-", 2, -2)])
def test_a_dash_that_may_be_a_missing_rate_is_a_gap(rates):
    rows = "".join(f"2027-01-15 {3 * step:02}:00,{rate}\n" for step, rate in enumerate(rates))
    assert math.isnan(knots(f"time,rate (kn)\n{rows}", 6)[0])


def test_a_series_is_still_joined_by_straight_lines():
    rows = "".join(f"2027-01-15 0{hour}:00,{rate}\n" for hour, rate in enumerate([0, 1, 1.7, 2, 1.7, 1, 0]))
    assert knots(f"time,rate (kn)\n{rows}", 0.5) == pytest.approx([0.5])


def test_a_missing_greatest_rate_is_a_gap():
    longer = (
        CSV.replace("2027-01-15 03:00, flood, 2.0\n", "") + "2027-01-15 12:00, slack, 0\n2027-01-15 15:00, flood, 2\n"
    )
    assert math.isnan(knots(longer, 3)[0])


def test_noaas_unit_and_bin_are_used():
    assert knots(reply(units="meters, cm/s"), 3) == pytest.approx([0.02 / KNOT])
    assert "'bin 1', 'bin 7'" in problems(knots, reply(bins=("1", "7")), 3)[0].cause
    assert knots(reply(bins=("1", "7")), 3, station="bin 7") == pytest.approx([2])


def test_a_current_is_not_a_tide(height):
    assert "holds currents" in height(reply(), "2027-01-15T03:00Z")


@pytest.mark.parametrize("name", ["max-slack", "slack-dash", "api"])
def test_a_stream_that_straight_lines_understated_refuses_her(name):
    assert ukc.assess(ROOT / "tests" / "faults" / "currents" / f"{name}.yaml").verdict == "refused"


@pytest.mark.parametrize(
    "top",
    [
        "Time,Rate (kn; +ve = ebb)",
        "Time,Ebb rate (kn)",
        "Flood is negative\nTime,Rate (kn)",
        "Time,Eastward velocity (kn)",
    ],
)
def test_a_sign_that_is_not_the_floods_is_an_error(top):
    assert top.partition("\n")[0].removeprefix("Time,") in problems(knots, f"{top}\n{SERIES}", 1)[0].cause


def test_a_sign_that_is_the_floods_is_read():
    assert knots(f"Time,Rate (kn; flood +ve and ebb -ve)\n{SERIES}", 1) == pytest.approx([-1])
    assert knots("Time,Rate (kn)\n2027-01-15 00:00,2.0F\n2027-01-15 01:00,1.0E\n", 0, 1) == pytest.approx([2, -1])


@pytest.mark.parametrize("slack", [0.1, -0.1, 0.2])
def test_slack_water_need_not_be_labelled_or_quite_still(slack):
    events = [("00:05", slack), ("03:05", 2), ("06:20", slack), ("09:25", -3), ("12:30", slack)]
    text = "time,rate (kn)\n" + "".join(f"2027-01-15 {time},{rate}\n" for time, rate in events)
    assert knots(text, 1 + 5 / 60) == pytest.approx([slack + (2 - slack) * math.sin(math.radians(30))], abs=0.01)
