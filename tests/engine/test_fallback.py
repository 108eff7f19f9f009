"""A policy's fallback is used wherever none of its own formulas is eligible."""

import random
from math import inf

import pytest
from hypothesis import given, settings, strategies as st

import ukc
from support import NET_RULE, assess, edit, formula_source, transit, write
from support.letter import PLUGIN, Letter, random_approval, verdict_of
from support.slender_by_hand import estimate_and_design

OPTED_IN = {"formulas": ["slender-body"], "fallback": ["default"]}
FEEDER = {"lpp": "160 m", "beam": "27 m", "draught": "9.2 m", "block_coefficient": 0.66}
OPEN = {"name": "Sea", "depth": "11 m", "speed": "4 m/s", "channel": "unrestricted"}
NARROW = {"name": "Cut", "depth": "11 m", "speed": "5 kn", "channel": {"type": "canal", "width": "150 m"}}


def squat(ship=None, leg=None, policy=OPTED_IN):
    return assess(FEEDER | (ship or {}), OPEN | (leg or {}), policy=policy).legs[0].squat


def by_hand(draught, depth, *banks):
    return pytest.approx(estimate_and_design(160, 27, draught, 0.66, depth, 4, *banks)[1], rel=0.003)


def test_the_report_shows_which_applied_on_each_leg_and_replays():
    clearance = ukc.clear(transit(FEEDER, legs=[OPEN, NARROW], policy=OPTED_IN), "out", pdf=False)
    sea, cut = (leg.squat for leg in clearance.assessment.legs)
    assert (sea.basis, sea.governing, sea.value_m) == ("own", "slender-body", by_hand(9.2, 11))
    assert sea.value_m < squat(policy={}).value_m
    assert (cut.basis, cut.value_m) == ("fallback", squat(leg=NARROW, policy={}).value_m)
    assert f"{cut.governing} (fallback) on Cut" in clearance.files[0].read_text(encoding="utf-8")
    assert [each.outcome for each in ukc.audit().entries] == ["reproduced"]


def test_without_a_fallback_she_is_referred_outside_the_envelope():
    assert assess(FEEDER, NARROW, policy={"formulas": ["slender-body"]}).verdict == "referred"


def test_a_ship_too_light_for_the_envelope_is_judged_at_its_edge():
    found = squat({"draught": "7.4 m"})
    assert (found.basis, found.governing, found.value_m) == ("edge", "slender-body", by_hand(27 / 3.6, 11))
    assert "a mean draught of 7.50 m" in found.predictions[0].note


def test_water_too_deep_for_the_envelope_is_judged_at_its_edge():
    found = squat({"draught": "10.8 m"}, {"depth": "24.5 m"})
    assert (found.basis, found.value_m) == ("edge", by_hand(10.8, 2.25 * 10.8))


def test_far_from_the_edge_the_fallback_gives_less_and_is_used():
    deep = {"depth": "150 m"}
    found = squat({"draught": "3 m"}, deep)
    assert (found.basis, found.value_m) == ("fallback", squat({"draught": "3 m"}, deep, {}).value_m)


def test_one_excluded_on_its_severe_side_still_guards_the_fallback(install):
    install("mine", formula_source("Squat(bow=speed / 4)", declared="envelope=[Limit('speed', at_most=1)]"))
    found = assess(policy={"formulas": ["mine"], "fallback": ["default"]})
    assert found.verdict == "referred" and "mine is excluded only because" in found.summary


def test_near_a_bank_a_fallback_for_mid_channel_does_not_serve():
    def near_a_bank(width):
        return OPEN | {"channel": {"type": "canal", "width": f"{width} m", "offset": "50 m"}}

    wide, narrow = (assess(FEEDER, near_a_bank(width), policy=OPTED_IN) for width in (300, 200))
    assert (wide.verdict, wide.legs[0].squat.value_m) == ("approved", by_hand(9.2, 11, 300, 0, inf, 50))
    assert narrow.verdict == "referred" and "no eligible formula allows for the bank" in narrow.summary


def test_a_stacked_policy_that_has_not_opted_in_brings_the_default_set_back():
    stacked = transit(FEEDER, OPEN, policy=OPTED_IN) | {"policy": ["policy.json", "static-10-percent"]}
    assert ukc.assess(stacked).legs[0].squat.value_m == squat(policy={}).value_m
    write("other.json", {"name": "Other", "rules": [NET_RULE], **OPTED_IN})
    both = transit(FEEDER, OPEN, policy=OPTED_IN) | {"policy": ["policy.json", "other.json"]}
    assert ukc.assess(both).legs[0].squat.value_m == by_hand(9.2, 11)


def test_the_policy_check_points_that_out(run, port):
    edit(port / "policy.yaml", "rules:\n", "formulas: [slender-body]\nfallback: [default]\nrules:\n")

    def findings():
        found = run("policy", "check", port / "policy.yaml", "--port", port / "port.yaml", "--json").json["findings"]
        return [each["cause"] for each in found if "default set" in each["cause"]]

    assert findings() == []
    edit(port / "port.yaml", "policies: policy.yaml", "policies: [policy.yaml, static-10-percent]")
    (cause,) = findings()
    assert "gains nothing by choosing slender-body" in cause


@pytest.mark.parametrize("fallback", [["gone"], [{"id": "romisch", "version": "0.0.1"}]])
def test_a_fallback_that_is_missing_or_not_as_pinned_refers(fallback):
    assert assess(FEEDER, NARROW, policy=OPTED_IN | {"fallback": fallback}).verdict == "referred"


def test_the_policy_check_finds_a_fallback_that_adds_nothing(run):
    transit(policy={"fallback": ["default"]})
    assert "The fallback adds nothing" in run("policy", "check", "policy.json").out


RAISED = {"formulas": [{"id": "slender-body", "calibration": {"factor": 1.9}}], "fallback": ["default"]}


def test_a_factor_above_1_is_said_not_to_raise_the_fallback(run):
    found = assess(FEEDER, NARROW, policy=RAISED)
    assert "the calibration factor of 1.9 is for slender-body, and does not raise the fallback" in " ".join(found.notes)
    assert "its factor does not raise the fallback" in " ".join(run("policy", "check", "policy.json").out.split())


def test_the_fallback_can_be_raised_by_a_calibration_of_its_own(run):
    plain = squat(leg=NARROW, policy={})
    policy = RAISED | {"fallback": ["default", {"id": plain.governing, "calibration": {"factor": 1.5}}]}
    assert squat(leg=NARROW, policy=policy).value_m == pytest.approx(1.5 * plain.value_m)
    assert "fallback" not in run("policy", "check", "policy.json").out


def near(*edges, low, high):
    return st.one_of(st.floats(low, high), *(st.floats(edge - 0.01, edge + 0.01) for edge in edges))


cases = st.fixed_dictionaries(
    {
        "slenderness": st.floats(5.4, 8.1),
        "flatness": near(2.5, 3.6, low=2.3, high=5),
        "cb": st.floats(0.59, 0.86),
        "depth_ratio": near(1.1, 2.25, low=1.05, high=3),
        "froude": near(0.52, low=0.1, high=0.55),
        "channel": st.sampled_from(["unrestricted", "restricted", "canal"]),
        "width_ratio": near(8, low=4, high=14),
        "offset": st.one_of(st.just(0.0), st.floats(0, 0.3)),
    }
)
steps = st.one_of(st.just(0.0), st.floats(0, 0.08), st.floats(0, 0.6))
POLICIES = [OPTED_IN, *({"formulas": [each], "fallback": ["default"]} for each in ("romisch", "huuska-guliev"))]


def judged(case, policy, least, deeper=0.0, shallower=0.0, faster=0.0, further=0.0):
    beam = 200 / case["slenderness"]
    draught = beam / case["flatness"]
    depth, width = draught * case["depth_ratio"], beam * case["width_ratio"]
    channel = {"type": case["channel"]}
    if case["channel"] != "unrestricted":
        channel |= {"width": f"{width} m", "offset": f"{width * case['offset'] + 10 * further:.6f} m"}
    channel |= {"trench_height": f"{draught / 2} m"} if case["channel"] == "restricted" else {}
    ship = {"lpp": "200 m", "beam": f"{beam} m", "draught": f"{draught + deeper} m", "block_coefficient": case["cb"]}
    leg = {"depth": f"{depth - shallower} m", "speed": f"{case['froude'] * (9.81 * depth) ** 0.5 + faster} m/s"}
    return verdict_of(transit(ship, leg | {"channel": channel}, [NET_RULE | {"at_least": f"{least:.9f} m"}], policy))


@settings(max_examples=150)
@given(cases, st.sampled_from(POLICIES), st.tuples(steps, steps, steps, steps))
def test_across_the_join_a_worse_transit_is_never_approved_where_a_milder_one_is_not(case, policy, worsening):
    worse = judged(case, policy, 0, *worsening)
    if worse.verdict == "approved":
        # The strictest rule that the worse transit keeps is where an inversion would show.
        least = worse.legs[0].net_ukc_m - 1e-6
        while least > 0 and judged(case, policy, least, *worsening).verdict != "approved":
            least -= 0.05
        assert judged(case, policy, max(least, 0)).verdict == "approved"


@pytest.mark.parametrize("seed", range(6))
def test_a_transit_that_keeps_the_conditions_is_never_refused(install, seed):
    install("mine", PLUGIN)
    rng = random.Random(seed)
    letter = Letter(*random_approval(rng, selecting=OPTED_IN))
    for other, found in filter(None, (letter.another(rng) for _ in range(12))):
        assert found.verdict != "refused", (other, found.reasons)
