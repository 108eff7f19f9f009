"""Notices and later depths are judged at each moment at which she is on the leg."""

import math
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

import ukc
from support import LEG, MIDNIGHT, NET_RULE, SHIP, given as changed, on_tide, problems, series, write

# At 8 kn she is on Outer for the first 15 minutes after her departure, and on Inner for the next 15.
NOON = MIDNIGHT + timedelta(hours=12)
MINUTE = timedelta(minutes=1)
EFFECTS = {"shoal": {"depth": "7.9 m"}, "closure": {"closed": True}, "limit": {"speed_limit": "7 kn"}}
HEIGHTS = np.round(1.5 + 1.5 * np.cos(2 * math.pi * np.arange(0, 24 * 5, 1 / 2) / 12.42), 2)


def notice(effect, starts, ends=None, leg="Inner"):
    period = {"from": starts.isoformat()} | ({"before": ends.isoformat()} if ends else {})
    return {"name": "7/2027", "leg": leg, **period, **EFFECTS[effect]}


def call(*notices, inner=None, departure=NOON, direction="inbound"):
    legs = [changed(LEG, {"name": "Outer"}), changed(LEG, {"name": "Inner", **(inner or {})})]
    write("policy.json", {"name": "Test", "rules": [NET_RULE]})
    about = {"name": "Haven", "timezone": "UTC", "chart_datum": "LAT", "policies": "policy.json"}
    write("port.json", about | {"routes": {"Way": legs}, "notices": list(notices)})
    return {"port": "port.json", "ship": SHIP, "route": "Way", "direction": direction, "departure": departure}


def spans(transit, days=1):
    return [(each.opens, each.closes) for each in ukc.find_windows(transit, MIDNIGHT, MIDNIGHT + timedelta(days=days))]


@pytest.mark.parametrize("effect", EFFECTS)
@pytest.mark.parametrize("direction, enters", [("inbound", 15), ("outbound", 0)])
def test_even_a_notice_of_one_second_keeps_her_off_the_leg(effect, direction, enters):
    starts = NOON + timedelta(seconds=20)
    brief = call(notice(effect, starts, starts + timedelta(seconds=1)), direction=direction)
    (_, closes), (opens, _) = spans(brief)
    assert (closes, opens) == (NOON - (enters + 15) * MINUTE, NOON - (enters - 1) * MINUTE)
    departures = (closes, closes + MINUTE, opens - 8 * MINUTE, opens - MINUTE, opens)
    verdicts = [ukc.assess(brief | {"departure": each}).verdict for each in departures]
    assert verdicts == ["approved", "refused", "refused", "refused", "approved"]


@pytest.mark.parametrize("effect", EFFECTS)
def test_an_approval_and_its_gate_stop_short_of_a_notice(effect):
    starts = NOON + 50 * MINUTE
    found = ukc.assess(call(notice(effect, starts)))
    assert found.verdict == "approved" and NOON < found.holds.closes <= starts - 30 * MINUTE
    assert found.legs[1].gate.closes <= starts < found.legs[0].gate.closes


def test_an_approval_after_dredging_does_not_reach_back_before_it():
    dredged = {"depth": "7.9 m", "later_depths": [{"from": NOON.isoformat(), "depth": "10 m"}]}
    found = ukc.assess(call(inner=dredged))
    assert (found.verdict, found.legs[1].charted_depth_m) == ("approved", 10)
    assert found.legs[1].gate.opens >= NOON and found.holds.opens >= NOON - 15 * MINUTE
    assert ukc.assess(call(inner=dredged, departure=NOON - 16 * MINUTE)).verdict == "refused"


@pytest.mark.parametrize("starts", [NOON, NOON + 22 * MINUTE], ids=["before she comes", "while she is there"])
def test_a_shoal_gives_the_figures_of_a_leg_of_that_depth(starts):
    def figures(transit):
        found = ukc.assess(transit)
        leg = found.legs[1]
        return leg.charted_depth_m, leg.static_ukc_m, leg.net_ukc_m, ukc.max_draught(transit).draught_m

    surveyed = {"catzoc": "A1"}
    expected = figures(call(inner=surveyed | {"depth": "9.2 m"}))
    assert figures(call(notice("shoal", starts) | {"depth": "9.2 m"}, inner=surveyed)) == pytest.approx(expected)
    later = {"later_depths": [{"from": starts.isoformat(), "depth": "9.2 m"}]}
    assert figures(call(inner=surveyed | later)) == pytest.approx(expected)


def test_a_shoal_never_adds_water():
    assert ukc.assess(call(notice("shoal", MIDNIGHT) | {"depth": "30 m"})).legs[1].charted_depth_m == 10


def test_a_shoal_in_the_middle_of_a_stay_at_a_berth():
    berth = {"distance": None, "speed": None, "channel": None, "duration": "10 h"}
    shoal = notice("shoal", NOON + 300 * MINUTE, NOON + 301 * MINUTE)
    assert [ukc.assess(call(*each, inner=berth)).verdict for each in ((), (shoal,))] == ["approved", "refused"]


def test_a_speed_limit_is_met_at_the_limit_and_bounds_her_conditions():
    limited = call(notice("limit", MIDNIGHT)) | {"speeds": {"Inner": "7 kn"}}
    found = ukc.assess(limited)
    (speed,) = [each for each in found.conditions if (each.quantity, each.leg) == ("speed", "Inner")]
    assert found.verdict == "approved" and speed.at_most == pytest.approx(7 * 1852 / 3600)
    assert ukc.max_speed(limited)[1].speed_m_s == pytest.approx(7 * 1852 / 3600)


def test_a_notice_is_no_clearance_rule_and_vouches_for_no_lock():
    lock = {"channel": {"type": "lock", "width": "24 m"}, "speed": "2 kn", "distance": "300 m"}
    assert ukc.assess(call(notice("limit", MIDNIGHT), inner=lock)).verdict == "referred"


def test_her_own_legs_cannot_leave_a_notice_behind():
    own = call(notice("shoal", MIDNIGHT)) | {"route": None, "legs": [LEG | {"name": "INNER"}]}
    assert ukc.assess(changed({}, own)).verdict == "refused"


@pytest.mark.parametrize("effect", EFFECTS)
def test_the_report_names_the_notice_and_replays_without_the_port(effect, tmp_path):
    report = ukc.clear(call(notice(effect, MIDNIGHT)), "out", pdf=False).files[0]
    (tmp_path / "port.json").unlink()
    assert "7/2027" in report.read_text() and ukc.audit().counts == {"reproduced": 1}


@pytest.mark.parametrize(
    "slip, field",
    [({"leg": "Iner"}, "leg"), ({"before": "2027-01-01T00:00Z"}, "before"), ({"from": "2027-01-15 06:00"}, "from")],
)
def test_a_notice_that_could_never_apply_is_an_error(slip, field):
    assert problems(ukc.assess, call(notice("closure", MIDNIGHT) | slip))[0].field == f"notices[1].{field}"


@settings(max_examples=12)
@given(
    starts=st.integers(3600, 2 * 86400),
    lasts=st.sampled_from([40, 900, 30_000]),
    shoal=st.sampled_from(["6.5 m", "7.2 m", "7.9 m"]),
    later=st.tuples(st.integers(3600, 3 * 86400), st.sampled_from(["7 m", "9 m"])),
)
def test_a_search_on_a_tide_finds_what_single_checks_find(starts, lasts, shoal, later):
    start, end, change = (MIDNIGHT + timedelta(seconds=each) for each in (starts, starts + lasts, later[0]))
    inner = on_tide(series("tide.csv", HEIGHTS, 30), depth="8 m", catzoc="A1")
    inner["later_depths"] = [{"from": change.isoformat(), "depth": later[1]}]
    transit = call(notice("shoal", start, end) | {"depth": shoal}, inner=inner)
    windows = spans(transit, days=4)
    edges = [each for window in windows[:6] for each in window]
    near = [each.replace(second=0) - 23 * MINUTE for each in (start, end, change)]
    for departure in (*near, *(each + step * MINUTE for each in edges for step in (-1, 0, 1))):
        if MIDNIGHT <= departure <= MIDNIGHT + timedelta(days=4):
            is_open = any(opens <= departure <= closes for opens, closes in windows)
            assert (ukc.assess(transit | {"departure": departure}).verdict == "approved") == is_open
