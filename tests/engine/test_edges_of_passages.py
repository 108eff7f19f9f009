"""Dates, searches and channels: the moments and figures that the rules are tried on."""

import math

import numpy as np
import pytest

import ukc
from support import KNOT, MIDNIGHT, NET_RULE, on_tide, series, transit
from ukc.engine.bounds import read_bound
from ukc.engine.situation import Situation
from ukc.engine.sweep import Sweep, safe_moments
from ukc.errors import BadValueError
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Values

STATIC = {"id": "static", "quantity": "static_ukc", "at_least": "0.1 m"}


def planned(**changes):
    plan = ukc.load_transit(transit(**changes))
    return plan.transit, plan.rulebook


def minutes(*after_midnight):
    return MIDNIGHT.timestamp() + 60 * np.array(after_midnight, dtype=float)


@pytest.mark.parametrize(
    ("of_policy", "of_rule", "in_force"),
    [
        ({"from": "2027-01-15"}, {"from": "2027-01-16"}, [False, True, True]),
        ({"before": "2027-01-17"}, {"before": "2027-01-16"}, [True, False, False]),
        ({"from": "2027-01-16"}, {"before": "2027-01-17"}, [False, True, False]),
    ],
)
def test_a_rule_covers_a_leg_only_while_both_it_and_its_policy_are_in_force(of_policy, of_rule, in_force):
    policy = {"in_force": of_policy, "timezone": "Europe/Oslo"}  # where midnight is at 23:00 UTC
    plan, rulebook = planned(policy=policy, rules=[NET_RULE | {"in_force": of_rule}])
    times = minutes(23 * 60 - 1, 23 * 60, 47 * 60)
    assert list(safe_moments(plan, plan.legs[0], rulebook, times)) == in_force
    (rule,) = rulebook.rules
    assert list(rule.applies({q.TIME: times}).yes) == in_force


def test_a_search_sees_too_little_water_as_she_enters_on_the_way_and_as_she_leaves():
    dip = on_tide(series("tide.csv", [2, 2, 2, 0, 2, 2, 2, 2, 2], minutes=10))  # under 1 m from 00:25 to 00:35
    rules = [STATIC | {"at_least": "3.24 m"}]
    departures, approved = minutes(0, 10, 10.5, 22, 34.5, 35, 50), [True, True, False, False, False, True, True]
    assert list(Sweep(*planned(leg=dip, rules=rules), departures).approved) == approved
    legs = [{"name": "Roads", "depth": "20 m"}, dip]
    assert list(Sweep(*planned(legs=legs, rules=rules), departures - 15 * 60).approved) == approved
    assert list(Sweep(*planned(legs=legs[::-1], rules=rules), departures).approved) == approved


def test_a_search_approves_no_departure_that_meets_a_current_she_cannot_stem():
    current = series("current.csv", [0, 0, -9, -9, 0, 0], heading="current (kn)")
    found = Sweep(*planned(leg={"current": current}), minutes(0, 130, 250))
    assert (list(found.approved), found.obstacle(1).rule) == ([True, False, True], "no-headway")


@pytest.mark.parametrize(
    ("channel", "section"),
    [
        ("unrestricted", (math.inf, 0, 0)),
        ({"type": "canal", "width": "90 m", "bank_slope": 3}, (90, 3, math.inf)),
        ({"type": "restricted", "width": "90 m", "bank_slope": 3, "trench_height": "4 m"}, (90, 3, 4)),
    ],
)
def test_formulas_and_rules_see_the_channel_and_the_draught_as_they_are(channel, section):
    ship = {"draught": {"forward": "8.2 m", "aft": "7.8 m"}}  # in fresh water she sinks 8 x 0.025 = 0.2 m
    plan, rulebook = planned(ship=ship, leg={"channel": channel, "water_density": "1.000 t/m3"})
    found = Situation(plan, plan.legs[0], rulebook, minutes(0)).values
    wanted = (q.CHANNEL_WIDTH, q.BANK_SLOPE, q.TRENCH_HEIGHT, q.FORWARD_DRAUGHT, q.AFT_DRAUGHT)
    assert [found[each] for each in wanted] == pytest.approx([*section, 8.4, 8.0])


@pytest.mark.parametrize(
    ("leg", "knots"),
    [
        ({"current": "2 kn"}, 10),
        ({"distance": None, "speed": None, "duration": "1 h", "current": "2 kn"}, 0),
        ({"distance": None, "speed": None, "duration": "1 h"}, 0),
    ],
)
def test_a_current_adds_to_her_speed_over_the_ground_except_at_a_berth(leg, knots):
    plan, rulebook = planned(leg=leg)
    found = Situation(plan, plan.legs[0], rulebook, minutes(0)).values
    assert found[q.SPEED_OVER_GROUND] == pytest.approx(knots * KNOT)


def test_a_legs_own_input_takes_the_place_of_the_ships():
    keel, mud = (ukc.own_input(name, unit="m", description="a length") for name in ("keel", "mud"))
    plan, rulebook = planned()
    plan = plan.model_copy(update={"ship": plan.ship.model_copy(update={"inputs": {"keel": "50 m", "mud": "0 m"}})})
    found = Situation(plan, plan.legs[0].model_copy(update={"inputs": {"mud": "2 m"}}), rulebook, minutes(0)).values
    assert (found[keel], found[mud]) == (50, 2)


def test_a_bound_converts_a_quantity_to_the_rules_unit_and_takes_only_numbers():
    mud = ukc.own_input("mud", unit="km", description="a length in a unit of its own")
    assert read_bound("50% of mud", q.NET_UKC, {"mud": mud}).value(Values({mud: 0.004})) == pytest.approx(2)
    with pytest.raises(BadValueError, match="measure different things"):
        read_bound("bulbous_bow", q.BLOCKAGE, q.VOCABULARY)
