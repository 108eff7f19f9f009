import pytest

import ukc
from support import EXAMPLE_PORT, NET_RULE, assess, edit, on_tide, problems, series, transit, write
from ukc.port.policies import shipped_policies


@pytest.mark.parametrize("name", [*shipped_policies(), EXAMPLE_PORT / "policy.yaml"])
def test_a_shipped_policy_passes_its_cases_and_reads_in_plain_words(run, name):
    result = run("policy", "test", name, "--json")
    assert result.code == 0 and len(result.json["cases"]) >= 2
    assert " must be " in run("policy", "show", name).out or " should be " in run("policy", "show", name).out


def test_examples_cannot_be_mistaken_for_rules_in_force(run):
    examples = [each for each in run("policies", "--json").json["policies"] if each["id"].startswith("example-")]
    assert len(examples) == 20 and all(each["name"].startswith("EXAMPLE, not in force") for each in examples)


def test_a_failing_case_says_what_was_found(run, port):
    edit(port / "policy.yaml", "15% of draught", "14% of draught")
    result = run("policy", "test", port / "policy.yaml")
    assert result.code == 1 and "Expected refused, failing static-at-sea; found approved" in result.out


@pytest.mark.parametrize(
    ("bound", "required"),
    [
        (["10% of draught", "1.0 m"], 1.0),
        (["20% of draught", "1.0 m"], 1.6),
        ("10% of mean draught", 0.775),
        ("1.5% of beam", 0.2565),
        ("10% of draught + 0.2 m", 1.0),
        ("0.5 m + 10% of draught + 0.2 m", 1.5),
        ("20% of draught - 1 ft", 1.2952),
        ("2 m - 10% of draught", 1.2),
        ("1 m plus 10 per cent of draught minus 5 cm", 1.75),
        ("10% of draught + 5% of beam", 1.655),
        ("0.1 x draught + swell", 1.3),
        ("3 ft", 0.9144),
    ],
)
def test_required_actual_and_margin(bound, required):
    rule = {"id": "static", "quantity": "static_ukc", "at_least": bound}
    (found,) = assess({"draught": {"forward": "7.5 m", "aft": "8 m"}}, {"swell_height": "0.5 m"}, [rule]).legs[0].rules
    assert (found.required, found.actual, found.margin) == pytest.approx((required, 2.0, 2.0 - required))


@pytest.mark.parametrize(
    ("test", "verdict"),
    [
        ({"quantity": "speed", "at_most": "8 kn"}, "approved"),
        ({"quantity": "speed", "at_most": ["9 kn", "7.9 kn"]}, "refused"),
        ({"quantity": "speed", "below": "8 kn"}, "refused"),
        ({"quantity": "speed", "below": "8.01 kn"}, "approved"),
        ({"quantity": "static_ukc", "above": "2.24 m"}, "refused"),
        ({"quantity": "static_ukc", "above": "2.23 m"}, "approved"),
        ({"quantity": "static_ukc", "at_least": ["3 m", "swell"]}, "refused"),
        ({"quantity": "static_ukc", "at_least": ["1 m", "swell"]}, "referred"),
        ({"quantity": "draught", "at_most": ["7 m", "10% of loa"]}, "refused"),
        ({"quantity": "draught", "at_most": ["9 m", "10% of loa"]}, "referred"),
        ({"quantity": "channel", "is": ["canal", "restricted"]}, "approved"),
        ({"quantity": "channel", "is": "restricted"}, "refused"),
        ({"quantity": "channel", "is_not": "canal"}, "refused"),
        ({"quantity": "channel", "is_not": "restricted"}, "approved"),
        ({"quantity": "ship_type", "is_not": "tanker"}, "referred"),
        ({"quantity": "propellers", "is": [1, 3]}, "approved"),
        ({"quantity": "propellers", "is": [2, 3]}, "refused"),
        ({"quantity": "propellers", "is_not": [1, 3]}, "refused"),
        ({"quantity": "beam", "is_not": ["9 m", "loa"]}, "referred"),
        ({"quantity": "bulbous_bow", "is": False}, "refused"),
        ({"quantity": "speed_over_ground", "at_most": "12 kn"}, "referred"),
        ({"quantity": "speed", "at_most": "1 kn", "advisory": True}, "approved"),
        ({"quantity": "speed", "at_most": "1 kn", "when": {"draught": {"at_least": "7.76 m"}}}, "refused"),
        ({"quantity": "speed", "at_most": "1 kn", "when": {"draught": {"above": "7.76 m"}}}, "approved"),
        ({"quantity": "speed", "at_most": "1 kn", "when": {"draught": {"above": "7 m", "below": "7.5 m"}}}, "approved"),
        ({"quantity": "speed", "at_most": "1 kn", "when": {"channel": "canal", "zone": "river"}}, "referred"),
        ({"quantity": "speed", "at_most": "1 kn", "when": {"zone": "river", "channel": "restricted"}}, "approved"),
        ({"quantity": "speed", "at_most": "9 kn", "when": {"zone": "river"}}, "referred"),
    ],
)
def test_comparisons_and_conditions(test, verdict):
    assert assess(rules=[NET_RULE, {"id": "other", **test}]).verdict == verdict


def test_labels_match_whatever_their_case():
    assert (
        ukc.assess(transit(leg={"zone": "RIVER"}) | {"policy": ["policy.json", "river-4-knots"]}).verdict == "refused"
    )


def test_draught_in_salt_water():
    rule = {"id": "deepest", "quantity": "salt_water_draught", "at_most": "12 m"}
    ship = {"water_density": "1.000 t/m3", "waterplane_coefficient": 0.8}
    assert assess(ship, rules=[NET_RULE, rule]).legs[0].rules[1].actual == pytest.approx(7.76 - 0.157802, abs=1e-6)
    assert assess(rules=[NET_RULE, rule]).legs[0].rules[1].actual == 7.76


def test_of_stacked_policies_the_strictest_wins():
    write(
        "second.json", {"name": "Second", "rules": [NET_RULE], "allowances": {"siltation": "1.6 m", "require": "list"}}
    )
    stacked = transit(policy={"allowances": {"siltation": "0.1 m"}}) | {"policy": ["policy.json", "second.json"]}
    found = ukc.assess(stacked)
    assert found.verdict == "refused" and any("list is required" in each for each in found.reasons)


@pytest.mark.parametrize(
    ("in_force", "departure", "verdict"),
    [
        ({"from": "2027-01-16"}, "2027-01-15T23:44+01:00", "approved"),
        ({"from": "2027-01-16"}, "2027-01-15T23:45+01:00", "refused"),  # still on the leg at midnight
        ({"before": "2027-01-16"}, "2027-01-15T23:59+01:00", "refused"),
        ({"before": "2027-01-16"}, "2027-01-16T00:00+01:00", "approved"),
    ],
)
def test_dates_of_effect(in_force, departure, verdict):
    strict = NET_RULE | {"id": "strict", "at_least": "2 m", "in_force": in_force}
    assert assess(rules=[NET_RULE, strict], departure=departure).verdict == verdict


def test_a_policys_own_dates_and_time_zone():
    policy = {"timezone": "Pacific/Auckland", "in_force": {"before": "2027-01-16"}}
    verdicts = [assess(policy=policy, departure=at).verdict for at in ("2027-01-15T10:00Z", "2027-01-15T11:00Z")]
    assert verdicts == ["approved", "referred"]


def test_a_rule_in_force_only_in_mid_leg_is_met():
    strict = NET_RULE | {"id": "strict", "at_least": "2 m", "in_force": {"from": "2027-01-16", "before": "2027-01-17"}}
    assert assess(leg={"distance": "400 NM"}, rules=[NET_RULE, strict]).verdict == "refused"


def test_flood_ebb_and_time_from_high_water():
    tide = on_tide(series("tide.csv", [3 - abs(hour % 12 - 6) / 2 for hour in range(25)]))  # high at 06:00 and 18:00
    rules = [
        NET_RULE,
        {"id": "flood", "quantity": "tide_state", "is": "flood"},
        {"id": "early", "quantity": "time_to_high_water", "at_least": "1 h"},
    ]
    times = ("04:45", "04:46", "07:00", "13:00")
    verdicts = [assess(leg=tide, rules=rules, departure=f"2027-01-15T{time}Z").verdict for time in times]
    assert verdicts == ["approved", "refused", "refused", "approved"]
    near = [NET_RULE, {"id": "near", "quantity": "time_from_high_water", "at_least": "-90 min"}]
    times = ("16:29", "16:30", "07:00")
    assert [assess(leg=tide, rules=near, departure=f"2027-01-15T{t}Z").verdict for t in times] == [
        "refused",
        *["approved"] * 2,
    ]


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ({"quantity": "net_uck"}, "Did you mean 'net_ukc'?"),
        ({"at_least": "10%"}, "does not say of what"),
        ({"at_least": "0.5"}, "has no unit"),
        ({"at_least": "4 kn"}, "not a unit of length"),
        ({"at_least": "10% of speed"}, "measure different things"),
        ({"at_least": "__import__('os')"}, "not a number"),
        ({"at_least": "1 m +"}, "not a whole sum"),
        ({"at_most": "9 m"}, "one bound"),
        ({"when": {"direction": "inboud"}}, "Did you mean 'inbound'?"),
        ({"when": {"zone": {"above": "sea"}}}, "not a number"),
    ],
)
def test_a_bad_rule_is_an_error_with_its_line(rule, words):
    (problem,) = problems(assess, rules=[NET_RULE | rule])
    assert words in str(problem) and problem.file == "policy.json" and problem.line


def test_a_zone_that_the_port_lacks_is_an_error(port):
    edit(port / "policy.yaml", "{zone: harbour}", "{zone: harbor}")
    (problem,) = problems(ukc.assess, port / "transit.yaml")
    assert (problem.line, problem.fix.split("?")[0]) == (32, "Did you mean 'harbour'")
