"""What stands in for an input or a rule that is missing. The static clearance is 2.24 m unless a test changes it."""

import math

import pytest

import ukc
from support import NET_RULE, ROOT, assess, formula_source, transit, write

FAULTS = ROOT / "tests" / "faults"
STATIC = {"id": "static", "quantity": "static_ukc", "at_least": "1 m"}
SWELL = {"id": "swell", "quantity": "static_ukc", "at_least": "2 m", "when": {"swell_height": {"above": "3 m"}}}
BRIDGE = {"overhead": {"name": "Bridge", "clearance": "60 m", "reference_level": "0 m"}}


@pytest.mark.parametrize(
    ("file", "verdict"),
    [
        ("dispensed-grounding/13kn", "refused"),
        ("dispensed-grounding/14kn", "refused"),
        ("swell/t-expired", "referred"),
        ("bridge/t", "referred"),
        ("bridge/surge", "refused"),
        ("surge/old-reading", "refused"),
        ("surge/twice", "refused"),
        ("lapsed-policy/t", "referred"),
        ("banks/open", "refused"),
        ("banks/trench", "referred"),
        ("ample-water/breeze", "approved"),
        ("ample-water/ripple", "approved"),
        ("ample-water/gale-little-water", "referred"),
        ("high-and-low-waters/no-allowance", "referred"),
        ("high-and-low-waters/allowance", "approved"),
        ("high-and-low-waters/deep-enough", "approved"),
        ("double-low-water/near-high-water", "refused"),
        ("typed-level/truth", "refused"),
    ],
)
def test_the_inputs_that_the_first_release_got_wrong(file, verdict):
    assert ukc.assess(FAULTS / f"{file}.yaml").verdict == verdict


def allowance(found, name):
    return next(each.value_m for each in found.legs[0].allowances if each.name == name)


def test_she_is_not_refused_by_a_rule_that_would_apply_only_if_her_unknown_heel_were_nothing():
    upright = STATIC | {"id": "upright", "at_least": "3 m", "when": {"heel_allowance": {"below": "0.01 m"}}}
    assert assess(leg={"wind_speed": "3 kn"}, rules=[STATIC, upright]).verdict == "referred"


def test_the_cautious_values():
    found = assess(leg={"depth": "40 m", "bend_radius": "5000 m", "wind_speed": "5 m/s", "wave_height": "0.5 m"})
    in_turn = 1.5 * (17.1 - 3.88) * (8 * 1852 / 3600) ** 2 / (9.81 * 5000 * 0.1)
    area, weight = 1.5 * 118 * 17.1, 0.667 * 118 * 17.1 * 7.76 * 1025 * 9.81
    in_wind = 0.625 * 1.3 * area * 25 * (3.88 + area / 236) / (weight * 0.1)
    expected = [8.55 * math.sin(math.atan(in_turn)), 8.55 * math.sin(math.atan(in_wind)), 3]
    assert [allowance(found, each) for each in ("heel_in_turn", "heel_in_wind", "waves")] == pytest.approx(
        expected, rel=1e-3
    )
    assumed = {each.quantity: (each.at_least, each.at_most) for each in found.conditions if "assumed, as" in each.text}
    assert (assumed["gm"][0], assumed["kg"][1], assumed["windage_area"][1]) == pytest.approx((0.1, 17.1, area))


@pytest.mark.parametrize(
    ("leg", "remedy"),
    [
        ({"wind_speed": "40 kn"}, "her GM and windage area"),
        ({"bend_radius": "300 m"}, "her GM and KG"),
        ({"wave_height": "1 m"}, "wave_factor"),
    ],
)
def test_failing_on_an_assumption_only_refers_her(leg, remedy):
    found = assess(leg=leg)
    assert (found.verdict, found.legs[0].makes_contact) == ("referred", False)
    assert len(found.reasons) == 1 and remedy in found.summary and "touch" not in found.summary
    assert assess(leg=leg | {"depth": "8.3 m"}).verdict == "refused"


@pytest.mark.parametrize(
    ("changes", "swell", "verdict"),
    [
        ({}, "1.5 m", "approved"),
        ({}, "4 m", "approved"),
        ({"in_force": {"before": "2020-01-01"}}, "1.5 m", "referred"),
        ({"in_force": {"from": "2030-01-01"}}, "1.5 m", "referred"),
        ({"advisory": True}, "1.5 m", "referred"),
        ({"when": SWELL["when"] | {"berth": True}}, "1.5 m", "referred"),
        ({"when": SWELL["when"] | {"lpp": {"above": "200 m"}}}, "1.5 m", "referred"),
        ({"when": SWELL["when"] | {"lpp": {"above": "100 m"}}}, "1.5 m", "approved"),
        ({"when": {"swell_height": {"below": "1 m"}}}, "1.5 m", "referred"),
        ({"advisory": True}, "0.1 m", "approved"),
    ],
)
def test_a_swell_is_allowed_for_only_by_a_rule_that_covers_her(changes, swell, verdict):
    assert assess(leg={"swell_height": swell}, rules=[STATIC, SWELL | changes]).verdict == verdict


@pytest.mark.parametrize(
    ("air_draught", "changes", "verdict"),
    [
        ("57.14 m", None, "approved"),  # 5% of it is 2.857 m
        ("57.15 m", None, "referred"),
        ("59 m", {}, "approved"),
        ("59 m", {"in_force": {"before": "2020-01-01"}}, "referred"),
        ("59 m", {"when": {"lpp": {"above": "200 m"}}}, "referred"),
        ("59 m", {"advisory": True}, "referred"),
    ],
)
def test_a_bridge_that_no_rule_covers_gets_the_cautious_margin(air_draught, changes, verdict):
    own = [] if changes is None else [{"id": "bridge", "quantity": "overhead_clearance", "at_least": "1 m"} | changes]
    assert assess({"air_draught": air_draught}, BRIDGE, [STATIC, *own]).verdict == verdict


def stacked(*policies, **changes):
    files = [str(write(f"{n}.json", {"name": "Notice", "rules": [STATIC]} | each)) for n, each in enumerate(policies)]
    return ukc.assess(transit(**changes) | {"policy": ["policy.json", *files]})


LAPSED, NEXT = {"in_force": {"before": "2027-01-01"}}, {"in_force": {"from": "2027-02-01"}}


@pytest.mark.parametrize(
    ("policies", "verdict"),
    [
        ([LAPSED], "referred"),
        ([LAPSED | {"rules": []}], "referred"),
        ([LAPSED | {"temporary": True}], "approved"),
        ([NEXT], "approved"),
        ([NEXT | {"allowances": {"siltation": "3 m"}}], "approved"),
        ([LAPSED | {"allowances": {"siltation": "3 m"}, "temporary": True}], "approved"),
        ([LAPSED | {"allowances": {"siltation": "3 m"}}], "refused"),
        ([NEXT | {"allowances": {"require": "survey", "wave_factor": 0.5}, "formulas": ["norrbin"]}], "approved"),
        ([LAPSED, NEXT], "referred"),
        ([LAPSED, {"name": "notice", "in_force": {"from": "2027-01-01"}}], "approved"),
        ([LAPSED, {"name": "Another"}], "referred"),
    ],
)
def test_a_policy_that_has_lapsed(policies, verdict):
    assert stacked(*policies).verdict == verdict


def test_an_approval_ends_when_its_policy_does():
    found = stacked({"in_force": {"before": "2027-01-16"}}, departure="2027-01-15T20:00Z")
    assert (f"{found.holds.closes:%H:%M}", found.holds.closed_by.rule) == ("23:44", "lapsed-policy")


@pytest.mark.parametrize(
    ("leg", "allowances"), [({"wave_height": "1 m"}, {"wave_factor": 0.1}), ({"catzoc": "U"}, {"survey_u": "0.1 m"})]
)
def test_a_policy_that_is_not_in_force_allows_for_nothing(leg, allowances):
    verdicts = [stacked(dates | {"allowances": allowances}, leg=leg).verdict for dates in ({}, NEXT)]
    assert verdicts == ["approved", "referred"]


@pytest.mark.parametrize("channels", ["UNRESTRICTED", "RESTRICTED"])
def test_a_formula_for_a_milder_channel_guards_in_a_canal(install, channels):
    install("mine", formula_source("Squat(bow=speed / 4)").replace("UNRESTRICTED, RESTRICTED, CANAL", channels))
    found = assess(policy={"formulas": ["default", "mine"]})
    assert found.verdict == "referred" and "banks only add squat, yet mine gives 2.00 m" in found.summary
    assert found.legs[0].squat.predictions[-1].severe_side_only and found.legs[0].squat.governing != "mine"


@pytest.mark.parametrize(("required", "verdict"), [("1.24 m", "referred"), ("1.25 m", "refused")])
def test_too_fast_for_every_formula_she_squats_at_least_as_at_the_fastest_covered(install, required, verdict):
    install(
        "mine",
        formula_source(
            "Squat(bow=speed / 3)", parameters="speed: MetresPerSecond", declared="envelope=[Limit('speed', at_most=3)]"
        ),
    )
    found = assess(rules=[NET_RULE | {"at_least": f"{float(required[:-2]) - 1e-6} m"}], policy={"formulas": ["mine"]})
    assert found.verdict == verdict and ("even with the 1.00 m of squat" in found.summary) == (verdict == "refused")


@pytest.mark.parametrize(
    ("depth", "words", "not_said"),
    [
        ("7.76 m", "she would touch bottom, with a dynamic clearance of 0.00 m", "allowances"),
        ("7.9 m", "the allowances use up", "touch"),
    ],
)
def test_only_no_dynamic_clearance_is_touching_bottom(depth, words, not_said):
    berth = {"distance": None, "speed": None, "duration": "1 h", "depth": depth, "allowances": {"siltation": "0.2 m"}}
    found = assess(leg=berth)
    assert found.verdict == "refused" and words in found.summary and not_said not in found.summary
