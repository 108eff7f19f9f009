"""The edges of the verdict, with formulas simple enough to do by hand.

Unless a test says otherwise, the static clearance is 2.24 m, the squat 0.5 m, and the leg takes 15 minutes.
"""

import math

import numpy as np
import pytest

import ukc
from support import KNOT, MIDNIGHT, NET_RULE, on_tide, series, transit, write
from ukc import CANAL, RESTRICTED, UNRESTRICTED, Limit, Metres, Squat, formula
from ukc.engine.assess import assess_departure
from ukc.engine.judgement import Judgement
from ukc.engine.rulebook import Rulebook
from ukc.engine.situation import Situation
from ukc.engine.sweep import Sweep, safe_moments
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.installed import Installed
from ukc.plugins.loaded_code import LoadedFiles, PluginCode
from ukc.quantities import vocabulary as q

BERTH = {"distance": None, "speed": None, "duration": "1 h"}
STATIC = {"id": "static", "quantity": "static_ukc", "at_least": "0.1 m"}
SLOW = {"id": "slow", "quantity": "speed", "at_most": "1 kn"}
BRIDGE = {"overhead": {"name": "Bridge", "clearance": "30 m", "reference_level": "4 m"}}


def squatting(id, metres, *envelope):
    @formula(id=id, source="A test", channels=[UNRESTRICTED, RESTRICTED, CANAL], envelope=envelope)
    def squat(water_depth: Metres) -> Squat:
        return Squat(bow=metres(water_depth) if callable(metres) else metres)

    return Installed(squat, "test", "1", __name__, PluginCode("", LoadedFiles({})))


FORMULAS = {
    each.item.id: each
    for each in (
        squatting("half", 0.5),
        squatting("shoaling", lambda depth: 12 - depth),
        squatting("severe", 2.0, Limit("speed", at_most=0.1)),
        squatting("grounding", 2.24, Limit("speed", at_most=0.1)),
        squatting("none", 0),
        squatting("hair", 1e-9, Limit("speed", at_most=0.1)),
        squatting("excluded", 0.1, Limit("lpp", at_most=50)),
        squatting("shallow", 0.1, Limit("water_depth", at_most=11)),
        squatting("patchy", lambda depth: np.where(depth > 11, np.nan, 0.1)),
    )
}


def planned(formulas=("half",), policy=None, stacked=None, **changes):
    data = transit(policy={"formulas": list(formulas), **(policy or {})}, **changes)
    if stacked:
        data["policy"] = ["policy.json", str(write("second.json", {"name": "Second", "rules": [], **stacked}))]
    plan = ukc.load_transit(data).transit
    return plan, Rulebook.of(plan, Catalogue(FORMULAS))


def verdict(**changes):
    return assess_departure(*planned(**changes)).verdict


def minutes(*after_midnight):
    return MIDNIGHT.timestamp() + 60 * np.array(after_midnight, dtype=float)


def also(**rule):
    return {"rules": [NET_RULE, {"id": "other", **rule}]}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"leg": {"depth": "8.26 m"}, "rules": [STATIC]}, "refused"),
        ({"leg": {"depth": "8.2600001 m"}, "rules": [STATIC]}, "approved"),
        ({"leg": {"depth": "7.76 m"}, "rules": [], "formulas": ["excluded"]}, "refused"),
        ({"leg": {"depth": "7.77 m"}, "rules": [], "formulas": ["excluded"]}, "referred"),
        ({"leg": {"depth": "8 m"}, "formulas": ["excluded"]}, "refused"),
        ({"leg": BRIDGE, "ship": {"air_draught": "34 m"}}, "refused"),
        ({"leg": BRIDGE, "ship": {"air_draught": "33.99 m"}}, "referred"),
        ({"leg": BRIDGE, "ship": {"air_draught": "32 m"}}, "approved"),
        ({"leg": BRIDGE}, "referred"),
        ({"leg": {"speed": "0.1 kn"}, "formulas": ["excluded"], "rules": [STATIC]}, "referred"),
        ({"leg": {"depth": "7.9 m"}, "formulas": ["excluded"], "rules": [STATIC]}, "referred"),
        ({"leg": {"speed": "0.1 kn", "depth": "8.5 m"}}, "refused"),
        ({"leg": BERTH, "formulas": ["excluded"]}, "approved"),
        ({"leg": BERTH | {"current": "-0.1 kn", "depth": "8.5 m"}}, "refused"),
        ({"leg": {"current": "-8 kn"}}, "referred"),
        ({"leg": {"current": "-8 kn", "depth": "8.5 m"}}, "refused"),
        ({"legs": [{"wave_height": "1 m"}, {"name": "Bar", "depth": "8.5 m"}]}, "refused"),
        ({"leg": {"wave_height": "1 m", "depth": "8.5 m"}}, "refused"),
        ({"policy": {"allowances": {"require": "list"}}}, "referred"),
        ({"policy": {"allowances": {"require": "list"}}, "ship": {"list": "1 deg"}}, "approved"),
        ({"formulas": ["half", {"id": "shallow", "version": "2"}]}, "referred"),
        ({"formulas": ["half", {"id": "shallow", "digest": "sha256:00"}]}, "referred"),
        ({"formulas": ["excluded"], "stacked": {"formulas": ["half"]}}, "referred"),
        ({"formulas": ["excluded", "shallow"], "stacked": {"formulas": ["half"]}}, "approved"),
    ],
)
def test_the_engines_own_checks(changes, expected):
    assert verdict(**changes) == expected


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"rules": [SLOW | {"at_most": "9 kn"}]}, "referred"),
        ({"rules": [{"id": "brisk", "quantity": "speed", "at_least": "1 kn"}]}, "referred"),
        ({"rules": [{"id": "cap", "quantity": "net_ukc", "at_most": "9 m"}]}, "referred"),
        (also(quantity="net_ukc", above="1.74 m"), "refused"),
        (also(quantity="net_ukc", at_least=["1 m", "swell"]), "referred"),
        (also(quantity="net_ukc", at_least=["2 m", "swell"]), "refused"),
        (also(quantity="net_ukc", at_least=["2 m", "1 m", "swell"]), "refused"),
        (also(quantity="draught", at_most=["9 m", "loa"]), "referred"),
        (also(quantity="draught", at_most=["7 m", "9 m", "loa"]), "refused"),
        (also(quantity="draught", at_most=["7 m", "9 m"]), "refused"),
        (also(quantity="beam", is_not=["9 m", "loa"]), "referred"),
        (also(quantity="beam", is_not=["17.1 m", "loa"]), "refused"),
        (also(quantity="speed", at_most="9 kn", when={"zone": "river"}), "referred"),
        (also(quantity="speed", at_most="1 kn", when={"zone": "river"}), "referred"),
        (also(quantity="speed", at_most="1 kn", when={"beam": {"at_most": "9 m"}}), "approved"),
        (also(quantity="speed_over_ground", at_most="12 kn"), "referred"),
        (also(quantity="speed_over_ground", at_most="9 kn") | {"leg": {"current": "2 kn"}}, "refused"),
        (also(quantity="speed_over_ground", at_least="1 kn") | {"leg": BERTH | {"current": "2 kn"}}, "refused"),
        (also(quantity="zone", is_not="river") | {"leg": {"zone": "RIVER"}}, "refused"),
        (also(quantity="tide_state", is_not="ebb"), "referred"),
        (also(quantity="current_speed", at_most="1 kn"), "referred"),
    ],
)
def test_a_rule_decides_only_what_is_known(changes, expected):
    assert verdict(**changes) == expected


def test_a_bound_is_met_or_failed_but_never_neither_at_the_very_end_of_the_tolerance():
    def with_bound(**comparison):
        return verdict(**also(quantity="water_level", **comparison))

    assert with_bound(at_least="1e-9 m") == with_bound(**{"is": "1e-9 m"}) == "approved"
    assert with_bound(is_not="1e-9 m") == "refused"


@pytest.mark.parametrize(
    ("formulas", "rules", "expected"),
    [
        (["half", "severe"], [NET_RULE], "referred"),  # 0.24 m is left
        (["half", "severe"], [NET_RULE | {"at_least": "0.24 m"}], "approved"),
        (["half", "severe"], [NET_RULE | {"at_least": "5% of draught"}], "referred"),
        (["half", "severe"], [STATIC, NET_RULE | {"advisory": True}], "approved"),
        (["half", "severe"], [STATIC | {"at_least": "squat + 1 m"}], "referred"),
        (["half", "severe"], [STATIC, SLOW | {"when": {"squat": {"above": "1 m"}}}], "referred"),
        (["half", "severe"], [STATIC, {"id": "odd", "quantity": "squat", "is_not": "2 m"}], "referred"),
        (["half", "grounding"], [STATIC], "referred"),
    ],
)
def test_a_formula_out_on_its_severe_side_is_tried_on_every_rule_that_rests_on_squat(formulas, rules, expected):
    assert verdict(formulas=formulas, rules=rules) == expected


@pytest.mark.parametrize(
    ("wave_height", "changes", "expected"),
    [
        (None, {}, "referred"),
        ("0 m", {}, "referred"),
        ("0 m", also(quantity="swell_height", at_most="2 m"), "approved"),
        ("0 m", also(quantity="swell_height", at_most="2 m", advisory=True), "referred"),
        (
            "0 m",
            also(quantity="swell_height", at_most="2 m") | {"policy": {"allowances": {"wave_factor": 2}}},
            "refused",
        ),
        ("0.1 m", {"policy": {"allowances": {"wave_factor": 2}}}, "refused"),
        ("0.1 m", {"policy": {"allowances": {"wave_factor": 1.8}}}, "approved"),  # 1.44 m leaves 0.3 m
    ],
)
def test_a_swell_is_never_ignored(wave_height, changes, expected):
    assert verdict(leg={"swell_height": "0.8 m", "wave_height": wave_height}, **changes) == expected


@pytest.mark.parametrize(
    ("quantity", "value", "expected"),
    [
        (q.NET_UKC, 1e-9, ("refused", "afloat", True)),
        (q.OVERHEAD_CLEARANCE, 1e-9, ("refused", "overhead", True)),
        (q.STATIC_UKC, 2e-9, ("referred", "afloat", False)),  # the severe formula takes half of it
        (q.CRITICAL_SPEED_RATIO, 1 - 1e-9, ("referred", "critical-speed", False)),
    ],
)
def test_a_margin_no_greater_than_the_tolerance_is_no_margin(quantity, value, expected):
    lax = [NET_RULE | {"at_least": "-1 m"}]
    plan, rulebook = planned(["none", "hair"], leg=BRIDGE, ship={"air_draught": "9 m"}, rules=lax)
    found = Situation(plan, plan.legs[0], rulebook, minutes(0))
    found.values, found.field_values = (
        each.replacing({quantity: value}) for each in (found.values, found.field_values)
    )
    assert [(each.verdict, each.rule, each.is_contact) for each in Judgement(found).findings] == [expected]


def test_a_grounding_is_not_hidden_by_a_later_moment_whose_squat_is_not_known():
    leg = on_tide(series("tide.csv", [0] * 7), depth="8 m")  # it ends as she enters
    (found,) = assess_departure(*planned(leg=leg, rules=[STATIC])).legs
    assert (found.verdict, found.makes_contact) == ("refused", True)


def test_the_margin_that_is_reported_is_the_least_of_any_leg():
    legs = [{}, {"name": "Bar", "depth": "9 m"}, {"name": "Reach"}]
    found = assess_departure(*planned(legs=legs, rules=[STATIC, NET_RULE, SLOW | {"at_most": "8 kn"}]))
    assert (found.controlling.leg, found.controlling.leg_number, found.controlling.rule) == ("Bar", 2, "net")
    assert "the least margin is 0.44 m over rule net, on Bar" in found.summary


def test_the_critical_speed_itself_is_too_fast():
    blockage = 0.98 * 17.1 * 7.76 / (123 * 10)
    critical = (2 * math.sin(math.asin(1 - blockage) / 3)) ** 1.5 * math.sqrt(9.80665 * 10)
    assert [verdict(leg={"speed": f"{share * critical} m/s"}) for share in (0.9999, 1)] == ["approved", "referred"]


@pytest.mark.parametrize(
    "changes",
    [
        {"formulas": ["shallow"], "rules": [STATIC]},
        {"formulas": ["half", "patchy"]},
        {"formulas": ["shallow"], "stacked": {"formulas": ["half"]}},
        {"rules": [NET_RULE | {"when": {"water_level": {"at_most": "1 m"}}}]},
    ],
)
def test_a_doubt_at_one_moment_of_the_leg_is_enough(changes):
    leg = on_tide(series("tide.csv", [0, 1.1, 0]), distance="16 NM")
    plan, rulebook = planned(leg=leg, departure="2027-01-15T00:00Z", **changes)
    assert assess_departure(plan, rulebook).verdict == "referred"
    assert list(safe_moments(plan, plan.legs[0], rulebook, minutes(0, 60, 120))) == [True, False, True]


@pytest.mark.parametrize("unknown", ["tide", "current"])
def test_a_berth_is_referred_where_its_tide_or_current_runs_out(unknown):
    current = series("current.csv", [0] * 7, heading="current (kn)")
    leg = BERTH | ({"current": current} if unknown == "current" else on_tide(series("tide.csv", [0] * 7)))
    found = assess_departure(*planned(leg=leg, rules=[STATIC]))
    assert found.verdict == "referred" and f"the {unknown}" in found.summary


def test_a_rule_that_cannot_be_read_any_more_refers():
    plan, rulebook = planned(**also(quantity="beam", at_most="99 m"))
    (policy,) = plan.policies
    gone = policy.rules[1].model_copy(update={"quantity": "room_abeam"})
    policies = [policy.model_copy(update={"rules": [policy.rules[0], gone]})]
    rulebook = rulebook.with_policies(policies)
    assert assess_departure(plan, rulebook).verdict == "referred"
    assert not Sweep(plan, rulebook, minutes(0)).approved.any()
    assert not safe_moments(plan, plan.legs[0], rulebook, minutes(0)).any()


@pytest.mark.parametrize(
    "searches",
    [
        [(10, 11, 12), (11, 12), (9, 10), (10, 11)],
        [(10, 20, 30), (30, 10), (10, 15), (12, 10), (10, 11)],
        [(10, 12, 13), (12, 10), (11, 13)],
        [(10, 11, 12, 14), (14, 13, 12)],
    ],
)
def test_each_moment_has_the_squat_of_its_own_level_rounded_down_to_a_millimetre(searches):
    rising = on_tide(series("tide.csv", [0, 0.06]))  # a millimetre a minute
    plan, rulebook = planned(["shoaling"], leg=rising)
    worked = {}
    for millimetres in searches:
        found = Situation(plan, plan.legs[0], rulebook, minutes(*millimetres) + 59, worked)
        assert found.values[q.SQUAT] == pytest.approx([2 - each / 1000 for each in millimetres])


def test_a_typed_water_level_is_not_rounded():
    plan, rulebook = planned(["shoaling"], leg={"water_level": "0.0019 m"})
    assert Situation(plan, plan.legs[0], rulebook, minutes(0)).values[q.SQUAT] == pytest.approx(1.9981)


def test_at_a_berth_the_squat_follows_both_the_tide_and_the_current():
    current = series("current.csv", [0, -2], heading="current (kn)")
    plan, rulebook = planned(["shoaling"], leg=BERTH | on_tide(series("tide.csv", [0.06, 0]), current=current))
    found = Situation(plan, plan.legs[0], rulebook, minutes(0, 1.5, 30, 30))
    assert found.values[q.SQUAT] == pytest.approx([0, 1.942, 1.97, 1.97])
    assert found.values[q.SPEED] / KNOT == pytest.approx([0, 0.05, 1, 1])
