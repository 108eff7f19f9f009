"""Whatever an approval rests on is among its conditions."""

import pytest

import ukc
from support import EXAMPLE_PORT, NET_RULE, edit, problems, transit, write

WAVES = {"allowances": {"wave_factor": 0.5}}
BERTH = {"name": "Quay", "distance": None, "speed": None, "duration": "6 h"}
ON_TIDE = {"water_level": None, "tide": str(EXAMPLE_PORT / "tide.csv")}


def rule(quantity, **bound):
    return {"rules": [NET_RULE, {"id": "own", "quantity": quantity, **bound}]}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"weather": {"wave_height": "0 m"}}, "The wave height is at most 0.00 m."),
        ({"weather": {"wind_speed": "0 kn"}}, "The wind speed is at most 0.0 kn."),
        ({"weather": {"wind_speed": "4 m/s"}}, "The wind speed is at most 4.0 m/s."),
        ({}, "No list, wind, waves or swell was given, so none is allowed for."),
        (
            {
                "legs": [{"name": "Offing", "wave_height": "2 m"}, {}, {"name": "Cut"}],
                "weather": {"wave_height": "0.3 m"},
                "policy": WAVES,
            },
            "at most 2.00 m on Offing; at most 0.30 m on Canal and Cut.",
        ),
        ({"legs": [{}, {"speed": "5 kn"}]}, "Canal (leg 2): enter after"),
        ({"leg": ON_TIDE, "surge": "0.4 m"}, "0.40 m ABOVE prediction"),
        ({"leg": ON_TIDE, "chart_datum": "LAT"}, "m below chart datum (LAT) at tide.csv."),
        ({"legs": [BERTH, {}]}, "That departure is when her stay begins."),
        ({"legs": [BERTH, {}]}, "stay at most 6 h,"),
        ({"leg": {"speed": "7.25 kn"}}, "at most 7.25 kn,"),
        ({"ship": {"draught": "37 ft"}, "leg": {"depth": "14 m"}}, "Her draught is at most 11.2776 m, forward and aft"),
        (
            {"leg": {"depth": "30 m", "wind_speed": "3 kn"}},
            "assumed, as it was not given, that her GM is at least 0.10 m",
        ),
        ({"leg": {"wave_height": "0.1 m"}}, "assumed to dip at most 6 times that"),
        (rule("aft_draught", at_least="5 m"), "between 5.00 m and 7.76 m, forward and aft"),
        (rule("speed", at_least="6 kn"), "between 6.0 kn and 8.0 kn"),
        (rule("trim", at_least="0 m"), "Her trim is never by the head"),
        (
            rule("current", at_most="1 kn") | {"leg": {"current": "0.4 kn"}},
            "The current is at most 1.0 kn from astern.",
        ),
    ],
)
def test_the_conditions(run, changes, words):
    result = run("check", write("t.json", transit(**changes)))
    assert result.code == 0 and words in result.out


def test_outbound_from_a_berth_she_departs_when_she_lets_go():
    call = {"ship": "Example Bulker", "direction": "outbound", "route": "Main Channel and a tide alongside"}
    plan = ukc.load_transit(call, port=EXAMPLE_PORT / "port.yaml", departure="2027-01-15T09:30Z")
    assert f"{ukc.assess(plan).legs[1].enters:%H:%M}" == "09:31"


def test_beyond_its_tides_a_port_refers_and_invents_no_level():
    found = ukc.assess(ukc.load_transit(EXAMPLE_PORT / "transit.yaml", departure="2026-12-22T09:00Z"))
    assert found.verdict == "referred" and [leg.water_level_m for leg in found.legs] == [None] * 4


def test_a_misspelt_zone_on_one_leg_does_not_switch_its_rules_off(port):
    edit(port / "port.yaml", "zone: harbour", "zone: harbor")
    assert "Did you mean 'harbour'?" in problems(ukc.assess, port / "transit.yaml")[0].fix
    edit(port / "port.yaml", "routes:", "zones: [harbor]\nroutes:")
    assert ukc.assess(port / "transit.yaml").legs[3].rules_not_applicable
