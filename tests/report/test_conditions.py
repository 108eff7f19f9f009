"""Whatever an approval rests on is among its conditions."""

import pytest

import ukc
from support import EXAMPLE_PORT, NET_RULE, edit, problems, transit, write

WAVES = {"allowances": {"wave_factor": 0.5}}
BERTH = {"name": "Quay", "distance": None, "speed": None, "duration": "6 h"}
ON_TIDE = {"water_level": None, "tide": str(EXAMPLE_PORT / "tide.csv")}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"weather": {"wave_height": "0 m"}}, "The wave height is no more than 0.00 m."),
        ({"weather": {"wind_speed": "0 kn"}}, "The wind speed is no more than 0.0 kn."),
        (
            {
                "legs": [{"name": "Offing", "wave_height": "2 m"}, {}],
                "weather": {"wave_height": "0.3 m"},
                "policy": WAVES,
            },
            "no more than 2.00 m on Offing; 0.30 m on Canal.",
        ),
        ({"leg": ON_TIDE, "surge": "0.4 m"}, "0.40 m ABOVE prediction"),
        ({"legs": [BERTH, {}]}, "when her stay begins. She stays 6 h at Quay"),
        ({"rules": [NET_RULE, {"id": "screw", "quantity": "aft_draught", "at_least": "5 m"}]}, "neither more nor less"),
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
