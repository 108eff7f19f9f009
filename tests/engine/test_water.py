"""Credit needs evidence. Unless a test says otherwise, the predicted tide stands at 1 m."""

import math

import pytest

import ukc
from support import ROOT, SAMPLES, assess, on_tide, problems, read_csv, series, transit, write

FAULTS = ROOT / "tests" / "faults"
STATIC = {"id": "static", "quantity": "static_ukc", "at_least": "1 m"}
OVERHEAD = {"id": "bridge", "quantity": "overhead_clearance", "at_least": "0.5 m"}
BRIDGE = {"overhead": {"name": "Bridge", "clearance": "30 m", "reference_level": "0 m"}}
SHIP = {"air_draught": "20 m"}


def levels(found):
    """Under the keel, and overhead."""
    return pytest.approx((found.legs[0].water_level_m, 10 - found.legs[0].overhead_clearance_m))


def in_a_port(station_surge, **changes):
    station = {"file": series("tide.csv", [1] * 24), "surge": f"{station_surge} m"}
    port = {
        "name": "P",
        "timezone": "UTC",
        "chart_datum": "LAT",
        "policies": "net-1.0m",
        "tide_stations": {"Bar": station},
    }
    return assess(SHIP, on_tide("Bar", **BRIDGE), port=str(write("port.json", port)), **changes)


def reading(metres):
    return {"observed": {"at": "2027-01-15T05:00Z", "height": f"{metres} m"}}


@pytest.mark.parametrize(
    ("station", "transit", "expected"),
    [
        (0.6, {}, (1, 1.6)),
        (-0.3, {}, (0.7, 1)),
        (0, {"surge": "0.4 m"}, (1.4, 1.4)),
        (0.6, {"surge": "0.4 m"}, (1.4, 1.6)),
        (0.6, {"surge": "-0.2 m"}, (0.8, 1.6)),
        (-0.3, {"surge": "-0.2 m"}, (0.5, 1)),
        (-0.3, {"surge": "0.4 m"}, (1.1, 1.4)),
        (0, reading(1.5), (1, 1.5)),
        (0, reading(0.6), (0.6, 1)),
        (0.6, reading(0.9), (0.9, 1.6)),
        (-0.3, reading(0.5), (0.5, 1)),
        (-0.3, reading(0.9), (0.7, 1)),
    ],
)
def test_what_each_correction_earns(station, transit, expected):
    found = in_a_port(station, **transit)
    assert expected == levels(found)
    assert f"{abs(expected[0] - 1):.2f} m in all under the keel" in found.notes[-1]


def test_a_legs_own_surge_and_the_transits_do_not_add_up():
    leg = on_tide({"file": series("tide.csv", [1] * 24), "surge": "0.5 m"}, **BRIDGE)
    found = assess(SHIP, leg, surge="0.3 m")
    assert levels(found) == (1.5, 1.5) and found.holds.opens == found.holds.closes


def test_a_rule_that_more_water_breaks_is_not_passed_on_a_deficit():
    rules = [STATIC, {"id": "wash", "quantity": "water_level", "at_most": "0.9 m"}]
    found = assess(leg=on_tide(series("tide.csv", [1] * 24)), rules=rules, surge="-0.2 m")
    assert found.verdict == "referred" and "may have more water" in found.summary


def between_turns(depth, allowance=None, ship=None, observed=None, **leg):
    """She lies from 06:00 to 06:01, where the cosine from 1 m to 5 m gives 3 m."""
    table = write("turns.csv", "time (UTC),type,height (m CD)\n2027-01-15 03:00,L,1\n2027-01-15 09:00,H,5\n")
    tide = {"file": str(table)} | ({} if allowance is None else {"curve_allowance": allowance})
    berth = {"distance": None, "speed": None, "duration": "1 min", "depth": f"{depth} m"}
    return assess(ship, on_tide(tide, **berth, **leg), [STATIC, OVERHEAD], observed=observed)


@pytest.mark.parametrize(
    ("depth", "allowance", "verdict", "level"),
    [
        (7.76, None, "approved", 1),
        (7.75, None, "referred", 1),
        (5.76, None, "referred", 1),
        (5.75, None, "refused", 3),
        (5.76, "0 m", "approved", 3),
        (6.26, "0.5 m", "approved", 2.5),
        (6.25, "0.5 m", "refused", 2.5),
        (7.76, "3 m", "approved", 1),
    ],
)
def test_between_high_and_low_water(depth, allowance, verdict, level):
    found = between_turns(depth, allowance)
    assert (found.verdict, found.legs[0].water_level_m) == (verdict, pytest.approx(level))
    if verdict == "referred":
        assert "full series" in found.summary and "curve_allowance" in found.summary and "touch" not in found.summary


@pytest.mark.parametrize(
    ("air_draught", "allowance", "verdict"),
    [
        (24.5, None, "approved"),
        (24.6, None, "referred"),
        (26.6, None, "refused"),
        (25.9, "0.5 m", "approved"),
        (26.1, "0.5 m", "refused"),
    ],
)
def test_overhead_it_is_the_mirror_image(air_draught, allowance, verdict):
    assert between_turns(12, allowance, {"air_draught": f"{air_draught} m"}, **BRIDGE).verdict == verdict


@pytest.mark.parametrize(
    ("depth", "air_draught", "read", "verdict"),
    [
        (7.26, 20, 2.5, "approved"),  # 0.5 m off for the curve; and the true prediction may be 3.5 m, so 1 m of surge
        (7.25, 20, 2.5, "referred"),
        (6.26, 20, 2.5, "referred"),
        (6.2, 20, 2.5, "refused"),
        (12, 25.4, 3, "approved"),  # the true prediction may be 2.5 m, so there may be a surge of 0.5 m
        (12, 25.9, 3, "referred"),
    ],
)
def test_a_gauge_that_is_compared_with_a_cosine_leaves_its_surge_in_doubt(depth, air_draught, read, verdict):
    observed = {"at": "2027-01-15T06:00Z", "height": f"{read} m"}
    found = between_turns(depth, "0.5 m", {"air_draught": f"{air_draught} m"}, observed, **BRIDGE)
    assert found.verdict == verdict


def test_a_gauge_elsewhere_does_not_cancel_a_stations_own_deficit():
    file = series("tide.csv", [1] * 24)
    legs = [on_tide({"file": file, "name": "Bar"}), on_tide({"file": file, "name": "Quay", "surge": "-0.2 m"})]
    found = assess(legs=legs, observed=reading(0.7)["observed"] | {"station": "Bar"})
    assert [leg.water_level_m for leg in found.legs] == pytest.approx([0.7, 0.5])


@pytest.mark.parametrize(("hours", "level", "typed"), [(12, 1.5, "approved"), (13, 1, "referred")])
def test_neither_a_surge_nor_a_typed_level_lasts_beyond_twelve_hours(hours, level, typed):
    berth = {"distance": None, "speed": None, "duration": f"{hours} h"}
    assert assess(leg=on_tide(series("tide.csv", [1] * 24), **berth), surge="0.5 m").legs[0].water_level_m == level
    assert assess(leg=berth | {"water_level": "1 m"}).verdict == typed


def test_high_and_low_waters_cannot_be_passed_off_as_a_series():
    between_turns(12)
    (problem,) = problems(assess, leg=on_tide({"file": "turns.csv", "kind": "series"}))
    assert "high and low waters" in problem.cause


def test_the_tide_command_prints_the_cosine_and_what_would_count(run):
    between_turns(12)
    for options, counted in (((), (1, 5)), (("--curve-allowance", "0.5 m"), (2.5, 3.5))):
        found = run("tide", "turns.csv", "--at", "2027-01-15T06:00Z", "--json", *options).json
        assert (found["height_m"], found["counted_under_keel_m"], found["counted_overhead_m"]) == pytest.approx(
            (3, *counted)
        )
    assert "would count 1.000 m under the keel" in run("tide", "turns.csv", "--at", "2027-01-15T06:00Z").out


@pytest.mark.skipif(not SAMPLES.exists(), reason="the agencies' own files are not here")
@pytest.mark.parametrize("place", ["vlissingen", "hoek"])
def test_a_real_tide_is_never_below_what_is_counted(run, place):
    for at, height, *_ in (row.values() for row in read_csv(SAMPLES / "water" / f"{place}_series.csv")[100:670:37]):
        found = run(
            "tide", SAMPLES / "water" / f"{place}_hilo.csv", "--at", f"{at}Z", "--datum-offset", "0 m", "--json"
        ).json
        assert found["counted_under_keel_m"] <= float(height) + 1e-9


# High water is at 00:00, 12:00 and 24:00. The low waters are at 05:00 and 08:00, with a hump at 06:00.
DOUBLE_LOW = [3, 2.6, 2, 1.3, 0.7, 0.4, 0.6, 0.5, 0.3, 0.9, 1.8, 2.6] * 3
# The high waters are at 11:00 and 14:00, and the first is the higher.
DOUBLE_HIGH = [round(3.3 - each, 1) for each in DOUBLE_LOW[9:] + DOUBLE_LOW[:9]][::-1]


def tide_clock(heights, at, **station):
    tide = {"file": series("tide.csv", heights), **station}
    rules = [
        STATIC,
        {"id": "read", "when": {"tide_state": "ebb"}, "quantity": "time_from_high_water", "at_most": "9 h"},
    ]
    leg = on_tide(tide, distance=None, speed=None, duration="1 min")
    found = assess(leg=leg, rules=rules, departure=f"2027-01-15T{at}Z").legs[0]
    return (
        found.quantities["tide_state"],
        round(found.quantities["time_from_high_water_s"] / 3600, 1),
        found.water_level_m,
    )


@pytest.mark.parametrize(
    ("at", "state", "hours"),
    [("17:30", "ebb", 5.5), ("18:30", "ebb", -5.5), ("20:30", "flood", -3.5), ("12:30", "ebb", 0.5)],
)
def test_the_hump_of_a_double_low_water_is_no_high_water(at, state, hours):
    assert tide_clock(DOUBLE_LOW, at)[:2] == (state, hours)


def test_the_flood_begins_at_the_last_low_water():
    first_is_lower = [0.2 if each == 0.4 else each for each in DOUBLE_LOW]
    assert [tide_clock(first_is_lower, at)[0] for at in ("17:30", "18:30", "20:30")] == ["ebb", "ebb", "flood"]


def test_the_dip_of_a_double_high_water_is_no_low_water():
    first = 12 + DOUBLE_HIGH[12:24].index(max(DOUBLE_HIGH))
    for later in (0.5, 1.5, 2.5, 3.5):  # it rises again in the third hour
        assert tide_clock(DOUBLE_HIGH, f"{math.floor(first + later):02}:30")[:2] == ("ebb", later)


def test_at_a_secondary_port_the_hump_takes_the_differences_of_low_water():
    differences = {"high_water": {"time": "0 h", "height": "1.35 m"}, "low_water": {"time": "0 h", "height": "0 m"}}
    state, hours, level = tide_clock(DOUBLE_LOW, "18:00", **differences)
    assert (state, abs(hours)) == ("ebb", 6)
    assert level == pytest.approx(0.6 + 1.35 * (0.6 - 0.3) / (3 - 0.3), abs=0.003)


def test_steady_needs_a_typed_level():
    (problem,) = problems(ukc.assess, transit(leg=on_tide(series("tide.csv", [1] * 9), steady=True)))
    assert problem.field.endswith("steady") and "water_level" in problem.fix
