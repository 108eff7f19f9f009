"""The first four promises, each as a property."""

import re
from pathlib import Path

import pytest
from hypothesis import example, given, settings, strategies as st

import ukc
from support import NET_RULE, assess, formula_source, series, transit
from ukc.engine.assess import assess_departure
from ukc.report.budget import printed_budget

cases = st.fixed_dictionaries(
    {
        "lpp": st.floats(80, 330),
        "slenderness": st.floats(5, 8.5),
        "flatness": st.floats(2.1, 3.8),
        "cb": st.floats(0.55, 0.86),
        "depth_ratio": st.one_of(st.floats(1.03, 1.6), st.sampled_from([1.1, 1.19, 1.2, 1.25, 1.4])),
        "knots": st.floats(2, 13),
        "channel": st.sampled_from(["unrestricted", "restricted", "canal"]),
        "width_ratio": st.floats(2.5, 9),
    }
)


def ship_and_leg(case, deeper=0.0, shallower=0.0, faster=0.0):
    beam = case["lpp"] / case["slenderness"]
    draught = beam / case["flatness"]
    channel = {"type": case["channel"]}
    channel |= {} if case["channel"] == "unrestricted" else {"width": f"{beam * case['width_ratio']} m"}
    channel |= {"trench_height": f"{draught / 2} m"} if case["channel"] == "restricted" else {}
    ship = {
        "lpp": f"{case['lpp']} m",
        "beam": f"{beam} m",
        "draught": f"{draught + deeper} m",
        "block_coefficient": case["cb"],
    }
    leg = {"depth": f"{draught * case['depth_ratio'] - shallower} m", "speed": f"{case['knots'] + faster} kn"}
    return ship, leg | {"channel": channel}


def judged(*arguments, **changes):
    """Without the search for what would work, which takes most of the time."""
    plan = ukc.load_transit(transit(*arguments, **changes))
    return assess_departure(plan.transit, plan.rulebook)


OPTIONAL_OF_SHIP = {
    "loa": "340 m",
    "type": "tanker",
    "air_draught": "30 m",
}
OPTIONAL_OF_LEG = {"zone": "river", "current": "1 kn", "swell_height": "1 m", "wave_height": "0.4 m", "catzoc": "A1"}
DEMANDING = [
    NET_RULE,
    {"id": "river", "when": {"zone": "river"}, "quantity": "speed_over_ground", "at_most": "11 kn"},
    {
        "id": "long",
        "when": {"loa": {"above": "100 m"}, "ship_type": "tanker"},
        "quantity": "static_ukc",
        "at_least": "1 m",
    },
    {"id": "swell", "quantity": "static_ukc", "at_least": ["5% of draught + swell", "0.5 m"]},
]


@settings(max_examples=120)
@given(cases, st.sets(st.sampled_from([*OPTIONAL_OF_SHIP, *OPTIONAL_OF_LEG]), min_size=1, max_size=2))
def test_no_evidence_no_approval(case, left_out):
    ship, leg = ship_and_leg(case)
    leg |= {"overhead": {"name": "Bridge", "clearance": "40 m", "reference_level": "0 m"}}
    ship |= {key: value for key, value in OPTIONAL_OF_SHIP.items() if key not in left_out}
    leg |= {key: value for key, value in OPTIONAL_OF_LEG.items() if key not in left_out}
    found = judged(ship, leg, DEMANDING, {"allowances": {"wave_factor": 0.5, "require": ["survey"]}})
    assert found.verdict != "approved" and found.reasons


@settings(max_examples=60)
@given(cases, st.sets(st.sampled_from(["gm", "kg", "windage_area"]), min_size=1))
def test_leaving_out_her_stability_never_helps_her_and_never_refuses_her(case, left_out):
    ship, leg = ship_and_leg(case)
    leg |= {"bend_radius": "3000 m", "wind_speed": "10 kn"}
    ship |= {"gm": "2 m", "kg": f"{float(ship['draught'][:-2])} m", "windage_area": "1000 m2"}
    full, bare = (judged(each, leg).verdict for each in (ship, ship | dict.fromkeys(left_out)))
    assert bare in (full, "referred")


@settings(max_examples=60)
@given(cases, st.sets(st.sampled_from(["propellers", "bulbous_bow", "transom_stern"]), min_size=1))
def test_leaving_out_fittings_never_lessens_squat(case, left_out):
    ship, leg = ship_and_leg(case)
    full, bare = (judged(each, leg) for each in (ship, ship | dict.fromkeys(left_out)))
    assert (bare.legs[0].squat.value_m or 0) >= (full.legs[0].squat.value_m or 0) - 1e-12
    assert bare.verdict != "approved" or full.verdict == "approved"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"policy": {"formulas": ["norrbin"]}}, "no squat formula is eligible"),
        ({"policy": {"formulas": ["default", "gone"]}}, "not installed"),
        ({"rules": [NET_RULE | {"when": {"zone": "sea"}}]}, "needs the zone"),
        ({"rules": [NET_RULE | {"when": {"zone": "sea"}}], "leg": {"zone": "dock"}}, "no rule sets a least clearance"),
        ({"rules": [NET_RULE | {"advisory": True}]}, "no rule sets a least clearance"),
        ({"rules": [{"id": "slow", "quantity": "speed", "at_most": "9 kn"}]}, "no rule sets a least clearance"),
        ({"rules": [{"id": "cap", "quantity": "net_ukc", "at_most": "9 m"}]}, "no rule sets a least clearance"),
        ({"rules": [NET_RULE | {"in_force": {"from": "2028-01-01"}}]}, "no rule sets a least clearance"),
        ({"leg": {"depth": "14 m", "speed": "10 kn", "channel": {"type": "canal", "width": "24 m"}}}, "critical speed"),
        ({"policy": {"allowances": {"require": "list"}}}, "required by the policy"),
        ({"leg": {"current": "-8 kn"}}, "no headway"),
    ],
)
def test_what_cannot_be_vouched_for_is_referred_with_its_cause(changes, cause):
    found = assess(**changes)
    assert found.verdict == "referred" and cause in " ".join(found.reasons)


@pytest.mark.parametrize(
    "body",
    [
        "1 / 0",
        "Squat(bow=-speed)",
        "Squat(bow=speed * np.nan)",
        "Squat(bow=speed * np.inf)",
        "Squat(bow=speed / 99, stern=speed * np.nan)",
        "Squat(bow=speed / 99 + 0j)",
        "Squat(bow=np.zeros(7))",
        "Squat()",
        "Squat(bow=np.ma.sqrt(-speed), stern=speed / 99)",
        "Squat(maximum=np.ma.sqrt(-speed), stern=speed / 99)",
        "Squat(bow=speed > 99)",
        "Squat(bow='0.1')",
        "0.3",
        "exit(0)",
    ],
)
def test_a_selected_formula_that_misbehaves_refers(install, body):
    install("mine", formula_source(body))
    found = assess(policy={"formulas": ["default", "mine"]})
    assert found.verdict == "referred" and "mine cannot be relied on" in found.summary
    assert not found.legs[0].squat.predictions[-1].eligible


def test_a_fault_outside_the_envelope_matters_only_on_its_severe_side(install):
    verdicts = []
    for limit in ("at_most=1.2", "at_least=1.4"):
        install("mine", formula_source("1 / 0", declared=f"envelope=[Limit('depth_draught_ratio', {limit})]"))
        verdicts.append(assess(policy={"formulas": ["default", "mine"]}).verdict)
    assert verdicts == ["approved", "referred"]


def test_a_limit_that_cannot_be_checked_refers(install):
    install("mine", formula_source(declared="envelope=[Limit('loa', at_most=200)]"))
    assert assess(policy={"formulas": ["default", "mine"]}).verdict == "referred"
    assert assess({"loa": "126 m"}, policy={"formulas": ["default", "mine"]}).verdict == "approved"


def test_a_stacked_policys_formulas_do_not_stand_in_for_anothers():
    alone = transit(policy={"formulas": ["norrbin"]})
    found = ukc.assess(alone | {"policy": ["policy.json", "net-1.0m"]})
    assert found.verdict == "referred" and "that Test selects" in found.summary


def test_what_is_known_to_fail_is_refused_even_where_squat_is_not_known():
    found = assess(leg={"depth": "8 m"}, policy={"formulas": ["norrbin"]})
    assert (found.verdict, found.legs[0].net_ukc_m) == ("refused", None)
    assert assess(leg={"depth": "7.7 m"}, rules=[], policy={"formulas": ["norrbin"]}).legs[0].makes_contact


def test_no_policy_can_allow_touching_bottom():
    lax = [{"id": "lax", "quantity": "net_ukc", "at_least": "-1 m"}]
    assert assess(leg={"depth": "8 m"}, rules=lax).verdict == "refused"
    berth = {"distance": None, "speed": None, "duration": "1 h"}
    assert [assess(leg=berth | {"depth": depth}, rules=lax).verdict for depth in ("7.76 m", "7.761 m")] == [
        "refused",
        "approved",
    ]


def test_the_huuska_example():
    def in_water(depth, rules=(NET_RULE,)):
        leg = {"depth": depth, "speed": "6 kn", "channel": {"type": "canal", "width": "85 m"}}
        return assess({"draught": "7.26 m"}, leg, rules)

    deeper, shallower = in_water("8.00 m"), in_water("7.98 m")
    assert (deeper.verdict, deeper.legs[0].squat.governing) == ("refused", "huuska-guliev")
    assert deeper.legs[0].squat.value_m == pytest.approx(0.457, abs=0.0005)
    assert shallower.legs[0].squat.value_m == pytest.approx(0.419, abs=0.0005)
    assert shallower.verdict == "referred" and "huuska-guliev is excluded only because" in shallower.summary
    assert in_water("7.98 m", [NET_RULE | {"at_least": "0.2 m"}]).verdict == "approved"


def test_a_severe_side_formula_that_would_ground_her_refers_under_a_static_rule(install):
    install("mine", formula_source("Squat(bow=speed**2 / 28)", declared="envelope=[Limit('speed', at_most=1)]"))
    found = assess(rules=[NET_RULE | {"quantity": "static_ukc"}], policy={"formulas": ["default", "mine"]})
    assert found.verdict == "referred" and "would touch bottom" in found.summary


steps = st.one_of(st.just(0.0), st.floats(0, 0.03), st.floats(0, 0.5))


def severest_squat(*arguments):
    predictions = judged(*arguments).legs[0].squat.predictions
    return max(each.value_m for each in predictions if each.eligible or each.severe_side_only)


@settings(max_examples=250)
@given(cases, steps, steps, steps, st.booleans())
def test_a_worse_transit_is_never_approved_where_a_milder_one_is_not(case, deeper, shallower, faster, has_banks):
    worse = ship_and_leg(case, deeper, shallower, faster)
    milder = ship_and_leg(case if has_banks else case | {"channel": "unrestricted"})
    if judged(*milder, [NET_RULE | {"at_least": "0 m"}]).verdict != "approved":
        assert judged(*worse, [NET_RULE | {"at_least": "0 m"}]).verdict != "approved"
        return
    # The laxest rule that the milder transit fails is where an inversion would show.
    rules = [NET_RULE | {"at_least": f"{judged(*milder).legs[0].static_ukc_m - severest_squat(*milder) + 1e-6} m"}]
    assert judged(*milder, rules).verdict != "approved"
    assert judged(*worse, rules).verdict != "approved"


@settings(max_examples=100)
@given(st.integers(300, 2000), st.integers(50, 300), st.integers(-100, 400))
@example(776, 100, 10)
def test_a_bound_is_met_exactly_at_its_edge_and_not_a_hair_below(draught, needed, level):
    def verdict(short_by):
        leg = {"depth": f"{(draught + needed - level) / 100 - short_by:.8f} m", "water_level": f"{level / 100} m"}
        rule = {"id": "static", "quantity": "static_ukc", "at_least": f"{needed / 100} m"}
        return judged({"draught": f"{draught / 100} m"}, leg | {"speed": "1 kn"}, [rule]).verdict

    assert (verdict(0), verdict(1e-7)) == ("approved", "refused")


@settings(max_examples=100)
@given(cases, st.floats(0, 2), st.floats(0, 0.4))
def test_the_printed_budget_adds_up_and_never_flatters(case, degrees, siltation):
    ship, leg = ship_and_leg(case)
    leg |= {"catzoc": "A1", "water_density": "1.003 t/m3", "allowances": {"siltation": f"{siltation} m"}}
    result = judged(ship | {"list": f"{degrees} deg"}, leg).legs[0]
    printed, balance = {}, 0
    for line in printed_budget(result).table.lines:
        if line.cells[1] == "not known":
            return
        if line.cells[1] != "not assessed":
            printed[line.cells[0]] = centimetres = int(re.sub(r"[^-0-9]", "", line.cells[1].replace("−", "-")))
            assert line.style != "total" or centimetres == balance
            balance += centimetres * (line.style != "total")
    assert -0.01 < printed["Net clearance"] / 100 - result.net_ukc_m <= 1e-9
    assert printed["Static clearance"] / 100 <= result.static_ukc_m + 1e-9
    assert -printed["Squat"] / 100 >= result.squat.value_m - 1e-9


@settings(max_examples=15)
@given(cases, st.booleans())
def test_a_report_stands_alone(case, tidal):
    ship, leg = ship_and_leg(case)
    leg |= (
        {"water_level": None, "tide": series("tide.csv", [abs(hour % 12 - 6) / 3 for hour in range(30)])}
        if tidal
        else {}
    )
    clearance = ukc.clear(transit(ship, leg), "out", pdf=False)
    for name in ("policy.json", "tide.csv"):
        Path(name).unlink(missing_ok=True)
    (entry,) = ukc.audit(clearance.files[0]).entries
    assert (entry.outcome, entry.verdict) == ("reproduced", clearance.assessment.verdict)
