"""Searches and conditions agree with a single check, under rules on the clock, daylight, the range and tables."""

import math
import random
from datetime import timedelta

import numpy as np
import pytest

import ukc
from support import KNOT, MIDNIGHT, NET_RULE, on_tide, series, transit
from support.letter import verdict_of

HOURS = np.arange(0, 24 * 18, 1 / 2)
HEIGHTS = np.round(2.5 + (1.5 + 0.7 * np.sin(HOURS / 56)) * np.cos(2 * math.pi * HOURS / 12.42), 2)
TABLES = {
    "by_level": {
        "by": "water_level",
        "rows": {"0 m": "7 m", "1.9 m": "8 m", "3.003 m": "8 m", "3.005 m": "7 m", "3.007 m": "8 m", "4.4 m": "9 m"},
    },
    "smoothly": {"by": "water_depth", "interpolate": True, "rows": {"7 m": "0.2 m", "10 m": "2.5 m", "14 m": "4.4 m"}},
    "by_range": {
        "by": ["tidal_range", "daylight"],
        "columns": ["night", "day"],
        "rows": {"0 m": ["1 m", "0.5 m"], "3 m": ["1 m", "0.5 m"], "5 m": ["2.2 m", "1.8 m"]},
    },
    "by_draught": {
        "by": ["draught", "speed"],
        "columns": ["0 kn", "3 kn", "5 kn", "12 kn"],
        "rows": {"2 m": [0, 0, 0, 0], "5 m": [0, 3, 0, 0], "6 m": [0, 0, 0, 1], "9 m": [1, 1, 1, 2]},
    },
    "shares": {
        "by": "speed",
        "rows": {
            "0 kn": "10% of draught",
            "4 kn": "45% of draught",
            "5 kn": "20% of draught",
            "9 kn": "25% of draught",
        },
    },
    "by_the_clock": {
        "by": "time_from_high_water",
        "interpolate": True,
        "rows": {"-7 h": "0.5 m", "1 h": "2.4 m", "7 h": "0.5 m"},
    },
}
RULES = {
    "by day": {"quantity": "daylight", "is": True, "when": {"leg": "Inner"}},
    "at night": {"quantity": "net_ukc", "at_least": "1.2 m", "when": {"daylight": False}},
    "tugs at night": {"quantity": "tugs", "at_least": 2, "when": {"daylight": False}, "otherwise": "refer"},
    "hours": {"quantity": "static_ukc", "at_least": "2.6 m", "when": {"time_of_day": "23:10 to 02:05"}},
    "days": {"quantity": "speed", "at_least": "5 kn", "when": {"day_of_week": "weekend"}},
    "season": {"quantity": "static_ukc", "at_least": "1.9 m", "when": {"season": "18 Jan to 22 Jan"}},
    "notice": {
        "quantity": "leg",
        "is_not": "Outer",
        "in_force": {"from": "2027-01-19 13:00", "before": "2027-01-19 17:00"},
    },
    "springs": {"quantity": "static_ukc", "at_least": "2.3 m", "when": {"tidal_range": {"above": "3.5 m"}}},
    "share of the range": {"quantity": "static_ukc", "at_least": "60% of tidal range"},
    "by level": {"quantity": "draught", "at_most": "by_level"},
    "smoothly": {"quantity": "static_ukc", "at_least": "smoothly"},
    "by range": {"quantity": "net_ukc", "at_least": "by_range"},
    "by draught": {"quantity": "tugs", "at_least": "by_draught"},
    "shares": {"quantity": "static_ukc", "at_least": "shares"},
    "by the clock": {"quantity": "static_ukc", "at_least": "by_the_clock"},
}


def passage(names):
    tide = on_tide(series("tide.csv", HEIGHTS, 30), depth="7.5 m")
    rules = [NET_RULE, *({"id": name, **RULES[name]} for name in names)]
    legs = [tide | {"name": "Outer"}, tide | {"name": "Inner", "distance": "0.3 NM", "speed": "6 kn"}]
    return transit(
        legs=legs, rules=rules, policy={"timezone": "Europe/Oslo", "tables": TABLES}, position="60 5", tugs=2
    )


@pytest.mark.parametrize(
    "names", [*([each] for each in RULES), ["at night", "hours", "springs", "by level", "season"]], ids=", ".join
)
def test_a_long_search_finds_what_judging_every_moment_finds(monkeypatch, names):
    def spans():
        found = ukc.find_windows(passage(names), MIDNIGHT + timedelta(hours=13), MIDNIGHT + timedelta(days=16))
        return [(each.opens, each.closes) for each in found]

    quickly = spans()
    monkeypatch.setattr("ukc.engine.level_grid._MOMENTS_WORTH_A_GRID", math.inf)
    assert quickly == spans() and len(quickly) > 5
    for opens, closes in quickly[2:4]:
        minute = timedelta(minutes=1)
        found = [
            verdict_of(passage(names) | {"departure": each}).verdict
            for each in (opens - minute, opens, closes, closes + minute)
        ]
        assert [each == "approved" for each in found] == [False, True, True, False]


def an_approval(rng, names):
    call = passage(names)
    while verdict_of(call).verdict != "approved":
        call["departure"] = MIDNIGHT + timedelta(minutes=rng.randint(2000, 12000))
    return call, ukc.assess(call)


def another_within(rng, call, approval):
    """One leg alone, at a time and level in its gate, with a draught, speed and tugs that the conditions allow."""
    index = rng.randrange(2)
    leg, gate = call["legs"][index], approval.legs[index].gate

    def pick(quantity, least, most):
        here = [each for each in approval.conditions if each.quantity == quantity and each.leg in (None, leg["name"])]
        least = max([least, *(each.at_least for each in here if each.at_least is not None)])
        most = min([most, *(each.at_most for each in here if each.at_most is not None)])
        return rng.choice([least, most, rng.uniform(least, most)])

    enters = (
        gate.opens
        + (gate.closes - gate.opens - timedelta(seconds=3)) * rng.choice([0, 1, rng.random()])
        + timedelta(seconds=1)
    )
    highest = gate.greatest_water_level_m or gate.least_water_level_m + 3
    level = rng.choice([gate.least_water_level_m + 5e-4, rng.uniform(gate.least_water_level_m + 5e-4, highest - 5e-4)])
    rise = level - np.interp((enters - MIDNIGHT) / timedelta(hours=1), HOURS, HEIGHTS)
    speed = pick("speed", 2 * KNOT, 20 * KNOT)
    own_leg = leg | {
        "distance": "1 m",
        "speed": f"{speed:.9f} m/s",
        "tide": series("real.csv", np.round(HEIGHTS + rise, 6), 30),
    }
    ship = call["ship"] | {"draught": f"{pick('draught', 3, 20):.9f} m"}
    return call | {"ship": ship, "legs": [own_leg], "departure": enters, "tugs": math.ceil(pick("tugs", 0, 4))}


@pytest.mark.parametrize("name", RULES)
def test_a_ship_that_keeps_the_conditions_fails_no_rule(name):
    rng = random.Random(name)
    for names in ([name], [name, *rng.sample(sorted(RULES.keys() - {name}), 2)]):
        call, approval = an_approval(rng, names)
        for _ in range(15):
            other = another_within(rng, call, approval)
            found = verdict_of(other)
            assert not any(rule.passed is False for rule in found.legs[0].rules), (other, found.reasons)
            assert "has no bound" not in " ".join(found.reasons)
