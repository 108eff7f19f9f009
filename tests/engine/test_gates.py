"""Gates and spans, on a tide that rises and falls 0.6 m an hour, with its high water of 3.6 m at 06:00."""

from datetime import timedelta
from itertools import pairwise

import pytest

import ukc
from support import MIDNIGHT, ROOT, assess, formula_source, on_tide, series, transit, write

FAULTS = ROOT / "tests" / "faults"
STATIC = {"id": "static", "quantity": "static_ukc", "at_least": "1 m"}
BRIDGE = {"overhead": {"name": "Bridge", "clearance": "30 m", "reference_level": "0 m"}}


def tide():
    return series("tide.csv", [round(3.6 - 0.6 * abs((hour + 12) % 12 - 6), 1) for hour in range(25)])


def bar(**changes):
    """She needs 7.76 + 1 - 6.36 = 2.4 m, which the tide gives from 04:00 to 08:00. The leg takes half an hour."""
    return on_tide(tide(), **{"name": "Bar", "depth": "6.36 m", "speed": "4 kn", "channel": "unrestricted"} | changes)


def times(span):
    return f"{span.opens:%H:%M}", f"{span.closes:%H:%M}"


def test_a_gate_is_the_stretch_in_which_the_rules_hold_and_the_least_level():
    found = assess(leg=bar(), rules=[STATIC])
    gate = found.legs[0].gate
    assert times(gate) == ("04:00", "08:00") and times(found.holds) == ("04:00", "07:30")
    assert (gate.least_water_level_m, gate.greatest_water_level_m) == (pytest.approx(2.4), None)
    assert found.conditions[0].text == (
        "Bar: enter after 04:00, be clear by 08:00, at most 4.0 kn, with at least 2.40 m above chart datum at tide.csv."
    )
    assert (found.controlling.margin_m, found.least_in_span.margin_m) == pytest.approx((0.9, 0))


def test_under_a_bridge_it_has_a_greatest_level():
    rules = [STATIC, {"id": "bridge", "quantity": "overhead_clearance", "at_least": "1 m"}]
    gate = assess({"air_draught": "26 m"}, bar(**BRIDGE), rules, departure="2027-01-15T04:15Z").legs[0].gate
    assert times(gate) == ("04:00", "05:00") and gate.greatest_water_level_m == pytest.approx(3)


def test_a_rule_that_is_stricter_in_deeper_water_gives_a_greatest_level():
    deep = STATIC | {"id": "deep", "at_least": "5 m", "when": {"water_depth": {"above": "10.5 m"}}}
    assert assess(leg=bar(), rules=[STATIC, deep]).legs[0].gate.greatest_water_level_m == pytest.approx(4.14)


def test_one_level_serves_for_the_whole_gate_and_the_span_is_cut_to_match():
    ebb = STATIC | {"id": "ebb", "at_least": "1.6 m", "when": {"tide_state": "ebb"}}
    found = assess(leg=bar(), rules=[STATIC, ebb])
    assert times(found.legs[0].gate) == ("05:00", "07:00") and found.legs[0].gate.least_water_level_m == pytest.approx(
        3
    )
    assert times(found.holds) == ("05:00", "06:30") and found.holds.opened_by.rule == "gate"


def test_where_no_one_level_serves_the_gate_is_her_own_passage():
    ebb = STATIC | {"id": "ebb", "at_least": "1.6 m", "when": {"tide_state": "ebb"}}
    found = assess(leg=bar(distance="8 NM"), rules=[STATIC, ebb], departure="2027-01-15T04:30Z")
    assert times(found.legs[0].gate) == ("04:30", "06:30") and "as they are predicted" in found.conditions[0].text


def test_a_gate_closes_before_a_rule_comes_into_force():
    closed = {"id": "closed", "quantity": "speed", "at_most": "1 kn", "in_force": {"from": "2027-01-16"}}
    assert times(assess(rules=[STATIC, closed], departure="2027-01-15T20:00Z").legs[0].gate) == ("08:00", "23:59")


@pytest.mark.parametrize(
    ("leg", "is_confined"),
    [
        ({"water_level": "0.01 m"}, True),
        ({"water_level": "0.5 m", "steady": True}, False),
        ({"water_level": "0 m"}, False),
        ({"water_level": "-0.2 m"}, False),
        ({"water_level": "0 m", **BRIDGE}, True),
        ({"water_level": "0 m", "steady": True, **BRIDGE}, False),
    ],
)
def test_a_typed_level_confines_an_approval_to_its_departure(leg, is_confined):
    found = assess({"air_draught": "20 m"}, legs=[bar(), leg], rules=[STATIC])
    assert times(found.holds) == (("06:00", "06:00") if is_confined else ("04:00", "07:30"))
    assert (times(found.legs[1].gate) == ("06:30", "06:45")) == is_confined


def test_a_positive_surge_is_credited_only_during_her_own_passage():
    found = assess(leg=bar(), rules=[STATIC], surge="0.6 m")
    assert times(found.holds) == ("06:00", "06:00") and times(found.legs[0].gate) == ("04:00", "08:00")
    late = assess(leg=bar(), rules=[STATIC], surge="0.6 m", departure="2027-01-15T08:15Z")
    assert times(late.legs[0].gate) == ("08:15", "08:45")


def test_windows_give_no_credit_for_a_surge_and_say_what_they_assume(run):
    call = transit(legs=[bar(), {"water_level": "1 m"}], rules=[STATIC], surge="0.6 m")
    (window,) = ukc.find_windows(call, "2027-01-15T00:00Z", "2027-01-15T12:00Z")
    assert times(window) == ("04:00", "07:30")
    said = run(
        "windows", FAULTS / "typed-level" / "mixed.yaml", "--from", "2027-01-15T00:00Z", "--to", "2027-01-16T00:00Z"
    )
    assert "typed water level on Sill is assumed to stay" in said.out


def test_advice_offers_a_departure_with_margin_in_hand():
    advice = assess(leg=bar(), rules=[STATIC], departure="2027-01-15T01:00Z").alternatives
    assert times(advice.next_window) == ("04:00", "07:30") and f"{advice.departure:%H:%M}" == "04:30"
    assert advice.departure_margin_m == pytest.approx(0.3) and "At 04:30 she has 0.30 m in hand." in advice.sentences[0]


def test_a_long_search_finds_the_same_windows_as_short_ones():
    plan = ukc.load_transit(ROOT / "examples" / "ukc_example_port" / "transit.yaml")
    days = [MIDNIGHT + timedelta(days=day, hours=3) for day in (0, 3, 6, 9)]
    in_parts = [each for start, end in pairwise(days) for each in ukc.find_windows(plan, start, end)]
    whole = ukc.find_windows(plan, days[0], days[-1])
    assert len(whole) > 5 and [(each.opens, each.closes) for each in whole] == [(e.opens, e.closes) for e in in_parts]


def bounds(found, quantity):
    return [(each.at_least, each.at_most) for each in found.conditions if each.quantity == quantity]


@pytest.mark.parametrize(
    ("folder", "quantity", "expected"),
    [
        ("berth", "stay", (None, 3 * 3600)),
        ("lighter", "draught", (7, 8)),
        ("lighter", "trim", (None, 2.7)),  # the rule allows 2.745 m, and trim is tried in steps of 0.05 m
        ("slower", "speed", (6 * 1852 / 3600, 8 * 1852 / 3600)),
        ("particulars", "current", (-1.5 * 1852 / 3600, 0.5 * 1852 / 3600)),
        ("particulars", "water_density", (1025, None)),
        ("particulars", "gm", (2.5, None)),
        ("particulars", "list", (None, 0)),
    ],
)
def test_what_the_first_release_left_out(folder, quantity, expected):
    assert bounds(ukc.assess(FAULTS / "conditions" / folder / "cleared.yaml"), quantity) == [pytest.approx(expected)]


def test_a_ship_that_a_head_current_makes_late_misses_her_gate():
    gate = ukc.assess(FAULTS / "conditions" / "current" / "cleared.yaml").legs[1].gate
    assert ukc.assess(FAULTS / "conditions" / "current" / "ebb.yaml").legs[1].enters > gate.closes


def test_what_the_verdict_does_not_rest_on_is_no_condition():
    found = assess({"gm": "1 m", "kg": "6 m", "windage_area": "900 m2", "air_draught": "25 m"}, {"current": "1 kn"})
    assert not {"gm", "kg", "windage_area", "air_draught", "current"} & {each.quantity for each in found.conditions}
    assert bounds(found, "draught") == [(None, 7.76)]


def test_only_an_approval_has_conditions_and_gates():
    found = assess(leg={"depth": "8 m"})
    assert (found.conditions, found.legs[0].gate, found.least_in_span) == ([], None, None)


def test_a_plugin_keeps_its_own_input_that_ukc_has_since_named(install):
    source = formula_source("Squat(bow=gm)", parameters="gm: Metres", declared="inputs=[GM]")
    install("mine", f'GM = own_input("gm", unit="m", description="its own")\n{source}')
    found = assess({"inputs": {"gm": "0.9 m"}}, policy={"formulas": ["mine"]})
    assert found.legs[0].squat.value_m == 0.9 and bounds(found, "gm") == [(0.9, 0.9)]


def test_a_rule_on_the_tide_refers_a_ship_that_never_reaches_its_leg():
    rules = [
        STATIC,
        {"id": "near", "when": {"tide_state": "ebb"}, "quantity": "time_from_high_water", "at_most": "3 h"},
    ]
    assert assess(legs=[bar(current="-5 kn"), bar()], rules=rules).verdict == "referred"


def test_when_the_clocks_change_every_time_of_a_gate_has_its_zone():
    port = {"name": "P", "timezone": "Europe/London", "chart_datum": "LAT", "policies": "net-1.0m"}
    found = assess(port=str(write("port.json", port)), departure="2027-10-30T20:00Z")
    assert "enter after 30 Oct 09:00 BST, be clear by 31 Oct 08:15 GMT," in found.conditions[0].text


def test_a_sheltered_leg_is_cleared_for_no_waves():
    legs = [{}, {"name": "Dock", "sheltered": True}]
    found = assess(legs=legs, weather={"wave_height": "1 m"}, policy={"allowances": {"wave_factor": 0.5}})
    waves = [each for each in found.conditions if each.quantity == "wave_height"]
    assert [(each.leg, each.at_most) for each in waves] == [("Canal", 1), ("Dock", 0)]
    assert "at most 1.00 m on Canal; nil in the shelter on Dock." in waves[0].text


def test_in_ample_water_her_trim_is_not_tied_by_a_level_that_no_tide_reaches():
    found = assess(leg={"depth": "25 m", "wind_speed": "12 kn", "channel": "unrestricted"})
    assert all((low or -9) < -1 and (high or 9) > 1 for low, high in bounds(found, "trim"))
    assert (0, 0) not in bounds(found, "trim") and found.legs[0].gate.least_water_level_m < -5
