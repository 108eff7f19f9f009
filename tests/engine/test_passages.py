"""Tides and currents along a route, and planning with them."""

from datetime import timedelta
from functools import cache

import pytest
from hypothesis import given, settings, strategies as st

import ukc
from support import EXAMPLE_PORT, KNOT, MIDNIGHT, NET_RULE, assess, on_tide, problems, read_csv, series, transit
from ukc.api.plans import PreparedTransit
from ukc.engine.assess import assess_departure
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import read_port
from ukc.port.transits import read_transit
from ukc.reading.yaml_files import ParsedFile

MINUTE = timedelta(minutes=1)
STATIC = [{"id": "static", "quantity": "static_ukc", "at_least": "3.24 m"}]  # so the tide must be at least 1 m


def zigzag():
    """Low water of 0 m at 00:00, 12:00 and so on, rising and falling 0.5 m an hour."""
    return series("tide.csv", [3 - abs(hour % 12 - 6) / 2 for hour in range(49)])


def clock(moment):
    return f"{moment:%H:%M}"


def test_a_leg_is_judged_at_a_low_water_in_its_middle():
    (leg,) = assess(leg=on_tide(zigzag(), distance="16 NM"), departure="2027-01-15T11:00Z").legs
    assert (clock(leg.at), leg.water_level_m, clock(leg.leaves)) == ("12:00", 0, "13:00")


def test_a_berth_lasts_its_duration_and_has_no_squat():
    berth = on_tide(zigzag(), name="Quay", distance=None, speed=None, channel=None, duration="9 h")
    leg = assess(legs=[{}, berth]).legs[1]
    assert (clock(leg.enters), clock(leg.leaves), clock(leg.at)) == ("06:15", "15:15", "12:00")
    assert (leg.squat.value_m, leg.net_ukc_m) == (0, pytest.approx(2.24))


def test_a_current_changes_the_time_but_not_the_squat():
    still, foul = (assess(leg={"current": rate}).legs[0] for rate in ("0 kn", "-2 kn"))
    assert (clock(still.leaves), clock(foul.leaves)) == ("06:15", "06:20")
    assert foul.speed_over_ground_m_s == pytest.approx(6 * KNOT) and foul.squat.value_m == still.squat.value_m


def test_a_changing_current_is_followed_along_the_leg():
    # From 06:00 it grows by 1 kn an hour, so in two hours she runs 8 x 2 + 2 = 18 NM.
    current = series("current.csv", [0] * 7 + [1, 2, 3], heading="current (kn)")
    assert clock(assess(leg={"distance": "18 NM", "current": current}).arrival) == "08:00"
    assert assess(leg={"distance": "40 NM", "current": current}).verdict == "referred"


@pytest.mark.parametrize(("heights", "departure"), [([1] * 7, "05:50"), ([1] * 6 + ["", 1, 1], "05:10")])
def test_no_tide_is_extrapolated_or_bridged(heights, departure):
    found = assess(leg=on_tide(series("tide.csv", heights)), departure=f"2027-01-15T{departure}Z")
    assert found.verdict == "referred" and "is not known" in found.summary


def test_surge_and_observed_height():
    def level(**correction):
        return assess(leg=on_tide(zigzag()), **correction).legs[0].water_level_m

    assert level() == pytest.approx(2.875)
    assert level(surge="−0.3 m") == pytest.approx(2.575)
    assert level(observed={"at": "2027-01-15T04:00Z", "height": "1.6 m"}) == pytest.approx(2.475)
    assert "12 hours" in problems(level, observed={"at": "2027-01-16T04:00Z", "height": "1.6 m"})[0].cause


def test_a_secondary_port():
    differences = {
        "high_water": {"time": "1 h", "height": "-0.5 m"},
        "low_water": {"time": "30 min", "height": "0.2 m"},
    }
    leg = on_tide({"file": zigzag(), **differences}, distance="4 NM")
    low = assess(leg=leg, departure="2027-01-15T12:15Z").legs[0]
    assert (clock(low.at), low.water_level_m) == ("12:30", pytest.approx(0.2))
    rising = assess(leg=leg | {"distance": "1 m"}, departure="2027-01-15T19:00Z").legs[0]
    assert rising.water_level_m == pytest.approx(2.5, abs=0.001)


def test_windows_by_hand(run):
    plan = transit(leg=on_tide(zigzag()), rules=STATIC)
    found = ukc.find_windows(plan, MIDNIGHT, MIDNIGHT + timedelta(hours=18))
    assert [(clock(each.opens), clock(each.closes)) for each in found] == [("02:00", "09:45"), ("14:00", "18:00")]
    assert (found[0].opened_by.leg, found[0].closed_by.rule, found[1].closed_by) == ("Canal", "static", None)
    assert ukc.assess(plan).holds == found[0]


def test_a_refusal_says_what_would_work():
    found = assess(leg=on_tide(zigzag()), rules=STATIC, departure="2027-01-15T13:00Z").alternatives
    assert (clock(found.next_window.opens), found.draught_m) == ("14:00", 7.26)
    slower = assess(rules=[NET_RULE, {"id": "slow", "quantity": "speed", "at_most": "4 kn"}]).alternatives
    assert slower.sentences == ["Make 4.0 kn on Canal."]


def test_the_deepest_draught_on_each_tide_by_hand():
    found = ukc.max_draught_by_tide(
        transit(leg=on_tide(zigzag()), rules=STATIC), MIDNIGHT, MIDNIGHT + timedelta(days=1)
    )
    # Her 15 minutes straddle high water, so she has 3 m less 8 minutes of fall: 10 + 2.9333 - 3.24.
    assert [(clock(each.high_water), each.draught_m) for each in found] == [("06:00", 9.69), ("18:00", 9.69)]


def test_a_long_search_joins_windows_across_its_parts():
    end = MIDNIGHT + timedelta(days=70)
    assert [(each.opens, each.closes) for each in ukc.find_windows(transit(), MIDNIGHT, end)] == [(MIDNIGHT, end)]


def test_no_window_or_limit_with_a_missing_formula():
    plan = transit(policy={"formulas": ["default", "gone"]})
    assert ukc.find_windows(plan, MIDNIGHT, MIDNIGHT + 9 * MINUTE) == []
    assert (ukc.max_draught(plan).draught_m, ukc.max_speed(plan)[0].speed_m_s) == (None, None)


@cache
def example_port():
    return read_port(EXAMPLE_PORT / "port.yaml", installed_catalogue())


def plan_of(call, **changes):
    data = call | changes
    data = data | {"ship": {"known": data["ship"], "draught": f"{data.pop('draught')} m"}}
    data["departure"] = data["departure"].isoformat()
    return PreparedTransit(*read_transit(ParsedFile(None, data), None, installed_catalogue(), example_port()))


def is_approved(call, **changes):
    plan = plan_of(call, **changes)
    return assess_departure(plan.transit, plan.rulebook).verdict == "approved"


calls = st.fixed_dictionaries(
    {
        "ship": st.sampled_from(["Example Bulker", "Example Feeder"]),
        "draught": st.integers(800, 1050).map(lambda cm: cm / 100),
        "route": st.sampled_from(["Main Channel", "Main Channel and a tide alongside"]),
        "direction": st.sampled_from(["inbound", "outbound"]),
        "departure": st.integers(0, 8 * 1440).map(lambda minutes: MIDNIGHT + minutes * MINUTE),
        "weather": st.sampled_from([{"wave_height": "0 m"}, {"wave_height": "0.7 m", "wind_speed": "25 kn"}]),
    }
)


@settings(max_examples=25)
@given(calls, st.floats(0, 1))
def test_check_agrees_with_every_window(call, share):
    for window in ukc.find_windows(plan_of(call), call["departure"], call["departure"] + timedelta(hours=26)):
        inside = window.opens + round(share * (window.closes - window.opens) / MINUTE) * MINUTE
        assert all(is_approved(call, departure=each) for each in (window.opens, inside, window.closes))
        assert not (window.opened_by and is_approved(call, departure=window.opens - MINUTE))
        assert not (window.closed_by and is_approved(call, departure=window.closes + MINUTE))


@settings(max_examples=25)
@given(calls)
def test_check_agrees_with_the_deepest_draught(call):
    deepest = ukc.max_draught(plan_of(call)).draught_m
    assert is_approved(call, draught=deepest) and not is_approved(call, draught=round(deepest + 0.01, 2))


@settings(max_examples=25)
@given(calls)
def test_check_agrees_with_the_fastest_speeds(call):
    knots = {each.name: round(each.speed_m_s / KNOT, 1) for each in ukc.max_speed(plan_of(call)) if each.speed_m_s}

    def at(speeds):
        return is_approved(call, speeds={name: f"{value:.1f} kn" for name, value in speeds.items()})

    assert at(knots) == bool(knots)
    assert not any(at(knots | {name: value + 0.1}) for name, value in knots.items())


def test_outbound_reverses_the_legs_and_the_current():
    call = {"ship": "Example Feeder", "draught": 8, "route": "Main Channel", "departure": MIDNIGHT + 480 * MINUTE}
    inward, outward = (ukc.assess(plan_of(call, direction=each)).legs for each in ("inbound", "outbound"))
    assert [each.name for each in outward] == [each.name for each in reversed(inward)]
    assert inward[2].speed_over_ground_m_s > 7 * KNOT > outward[1].speed_over_ground_m_s  # on the flood


def test_the_planning_commands(run, port):
    file, period = port / "transit.yaml", ("--from", "2027-01-15", "--to", "2027-01-16")
    found = run("windows", file, *period, "--json", "--csv", "w.csv", "--chart", "w.svg").json["windows"]
    assert len(found) == 4 and [each["opens"] for each in read_csv("w.csv")] == [each["opens"] for each in found]
    assert "under-way on The Bar" in run("windows", file, *period).out
    assert "not known for all" in run("windows", file, "--from", "2027-03-01", "--to", "2027-03-02").out
    assert len(run("max-draught", file, *period, "--json").json["tides"]) == 4
    assert "Limited by under-way on The Bar" in run("max-draught", file).out
    assert run("max-speed", file, "--json").json["legs"][3]["speed_m_s"] == pytest.approx(6 * KNOT)
    assert run("windows", file, "--from", "2027-01-15", "--to", "2047-01-15").code == 2
