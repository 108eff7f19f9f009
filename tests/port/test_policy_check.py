import re

import pytest

import ukc
from support import EXAMPLE_PORT, NET_RULE, ROOT, assess, edit, on_tide, series, transit, write
from ukc.port.policies import shipped_policies

NO_CASES = "the policy has no test cases"
STARTER = ROOT / "templates" / "ukc_templates" / "starter" / "policy.yaml"


def band(id, when, at_least="1 m", **others):
    return {"id": id, "when": when, "quantity": "static_ukc", "at_least": at_least, **others}


def draughts(id, at_least="1 m", zone=None, **bounds):
    return band(id, {"draught": bounds} | ({"zone": zone} if zone else {}), at_least)


def limit(id, quantity, **others):
    return {"id": id, "quantity": quantity, **others}


@pytest.fixture
def check(run):
    def check(rules, cases=None, **policy):
        write("policy.json", {"name": "Test", "timezone": "UTC", "rules": rules, **policy})
        if cases:
            write("policy.tests.yaml", {"cases": [{"title": "A case.", **each} for each in cases]})
        result = run("policy", "check", "policy.json", "--json")
        assert result.code == (1 if result.json["findings"] else 0)
        return [each for each in result.json["findings"] if NO_CASES not in each["cause"]]

    return check


@pytest.mark.parametrize("name", [*shipped_policies(), EXAMPLE_PORT / "policy.yaml", STARTER])
def test_every_shipped_policy_passes(run, name):
    result = run("policy", "check", name, "--json")
    assert (result.code, result.json["findings"]) == (0, [])


def test_every_recipe_in_the_cookbook_is_read_and_is_sound(run):
    page = (ROOT / "docs" / "policies.md").read_text(encoding="utf-8")
    write("annex.csv", re.search(r"(?s)```csv\n(.*?)```", page)[1])
    recipes = [each for each in re.findall(r"(?s)```yaml\n(.*?)```", page) if "rules:" in each]
    assert len(recipes) == page.count("\n> ") > 20
    for recipe in recipes:
        write("recipe.yaml", recipe if recipe.startswith("name:") else f"name: Recipe\n{recipe}")
        (finding,) = run("policy", "check", "recipe.yaml", "--json").json["findings"]
        assert NO_CASES in finding["cause"], recipe


LOOPHOLES = [
    (
        [draughts("a", at_most="10 m"), draughts("b", at_least="2 m", above="10.5 m")],
        "above 10.00 m and at most 10.50 m",
        "gap",
    ),
    ([draughts("a", below="10 m"), draughts("b", "2 m", above="10 m")], "is exactly 10.00 m", "gap"),
    ([band("a", {"tugs": {"at_most": 1}}, "2 m"), band("b", {"tugs": {"at_least": 3}})], "number of tugs is 2", "gap"),
    (
        [
            draughts("a", zone=["sea", "river"], at_most="10 m"),
            draughts("c", "2 m", "sea", above="10 m"),
            draughts("b", "3 m", "river", above="11 m"),
        ],
        "above 10.00 m and at most 11.00 m",
        "gap",
    ),
    (
        [band("a", {"time_of_day": "06:00 to 17:59"}), band("b", {"time_of_day": "18:00 to 06:00"}, "2 m")],
        "17:59 to 18:00",
        "gap",
    ),
    ([band("a", {"season": "1 Nov to 30 Mar"}, "2 m"), band("b", {"season": "April to October"})], "is 31 Mar", "gap"),
    ([band("b", {"season": "1 Dec to 28 Feb"})], "leaves out 29 Feb", "gap"),
    ([band("b", {"day_of_week": "Friday", "time_of_day": "22:00 to 06:00"})], "past midnight", "gap"),
    ([limit("b", "current", at_most="1.5 kn")], "'current_speed' with 'at_most: 1.5 kn'", "one-sided"),
    ([limit("b", "current", at_least="-1.5 kn")], "any current from astern passes", "one-sided"),
    (
        [limit("b", "time_from_high_water", at_most="1 h")],
        "'time_either_side_of_high_water' with 'at_most: 1 h'",
        "one-sided",
    ),
    ([limit("b", "time_from_low_water", at_least="-1 h")], "any time after low water passes", "one-sided"),
    ([limit("b", "trim", at_most="2 m")], "any trim by the head passes", "one-sided"),
    ([band("b", {"current": {"above": "2 kn"}})], "not apply with any current from ahead", "one-sided"),
    (
        [limit("b", "time_from_high_water", at_most="1 h", when={"tide_state": "flood"})],
        "before high water passes",
        "one-sided",
    ),
    ([limit("b", "speed", when={"speed": {"below": "6 kn"}}, at_most="8 kn")], "can never fail", "pointless"),
    ([limit("b", "draught", at_most="125 m")], "can never fail", "pointless"),
    ([band("b", {"draught": {"at_least": ["11 m", "14 m"]}})], "A list is not a range", "pointless"),
    (
        [band("b", {"tide_state": "flood", "time_from_high_water": {"at_least": "1 h", "at_most": "2 h"}})],
        "never on the flood",
        "pointless",
    ),
    ([band("b", {"berth": True, "speed": {"above": "3 kn"}})], "both at a berth and making way", "pointless"),
    ([band("b", {"water_density": "1.025 t/m3"})], "an exact value", "exact"),
]
HARMLESS = [
    (
        [draughts("a", at_most="11 m"), draughts("b", "2 m", above="10 m")],
        "above 10.00 m and at most 11.00 m",
        "overlap",
    ),
    (
        [draughts("a", at_most="10 m"), band("b", {"draught": {"at_least": "10 m"}}, "2 m")],
        "exactly 10.00 m",
        "overlap",
    ),
    (
        [band("a", {}, "15% of draught"), band("b", {"zone": "river"}, "10% of draught")],
        "rule a asks at least as much",
        "pointless",
    ),
    (
        [band("a", {}, "1 m"), draughts("b", "10% of draught", at_most="10 m")],
        "rule a asks at least as much",
        "pointless",
    ),
    ([band("a", {}), band("b", {})], "rule a asks at least as much", "pointless"),
    ([limit("a", "net_ukc", at_least="1 m"), band("b", {}, "0.5 m")], "rule a asks at least as much", "pointless"),
    ([band("a", {"ship_type": "gas carrier"}), band("b", {"ship_type": "LNG carrier"})], "rule a asks", "pointless"),
    ([limit("a", "speed", at_most="6 kn"), limit("b", "speed", at_least="8 kn")], "keeps both", "pointless"),
]


@pytest.mark.parametrize(("rules", "words", "mark"), LOOPHOLES + HARMLESS)
def test_a_finding_names_its_rule_and_can_be_marked_as_meant(check, rules, words, mark):
    (finding,) = check(rules)
    assert finding.keys() == {"rule", "cause", "fix"} and finding["rule"] == "b"
    assert words in f"{finding['cause']} {finding['fix']}" and f"'as_meant: {mark}'" in finding["fix"]
    assert check([each | {"as_meant": mark} if each["id"] == "b" else each for each in rules]) == []


@pytest.mark.parametrize(("rules", "words", "mark"), LOOPHOLES + HARMLESS)
def test_what_could_let_a_ship_through_is_a_note_on_an_assessment(rules, words, mark):
    notes = assess(rules=rules, policy={"timezone": "UTC"}).notes
    assert any(words in each for each in notes) == ((rules, words, mark) in LOOPHOLES)


@pytest.mark.parametrize(
    "rules",
    [
        [
            draughts("a", at_most="8 m"),
            draughts("b", "2 m", above="8 m", below="12 m"),
            band("c", {"draught": {"at_least": "12 m"}}, "3 m"),
        ],
        [band("a", {"loa": {"below": "50 m"}}), band("b", {"loa": {"above": "200 m"}})],
        [limit("a", "time_from_high_water", at_least="-2 h"), limit("b", "tide_state", **{"is": "flood"})],
        [band("a", {"day_of_week": "Monday to Sunday", "time_of_day": "22:00 to 06:00"})],
        [draughts("a", above="10 m"), draughts("b", "2 m", above="12 m")],
        [draughts("a", zone="sea", at_most="10 m"), draughts("b", zone="river", above="12 m")],
        [band("a", {"tugs": {"at_most": 1}}, "2 m"), band("b", {"tugs": {"at_least": 2}})],
        [band("a", {"time_of_day": "07:00 to 09:00"}), band("b", {"time_of_day": "16:00 to 18:00"})],
        [band("a", {"current": {"above": "2 kn"}}), band("b", {"current": {"below": "-1 kn"}})],
        [limit("a", "current", at_most="1 kn"), limit("b", "current", at_least="-2 kn")],
        [
            limit("a", "trim", at_least="0 m"),
            limit("b", "time_from_high_water", at_most="1 h", when={"tide_state": "ebb"}),
        ],
        [band("a", {}, "1 m"), band("b", {}, "10% of draught"), limit("c", "net_ukc", at_least="0.5 m")],
        [band("a", {}, "2 m", advisory=True), band("b", {}, "1.5 m", otherwise="refer"), band("c", {})],
        [band("a", {}, in_force={"before": "2020-01-01"}), band("b", {}, "2 m", in_force={"from": "2020-01-01"})],
        [
            band("a", {}, in_force={"before": "2020-01-01"}, temporary=True),
            band("b", {}, "2 m", in_force={"before": "2199-01-01", "from": "2021-01-01"}),
        ],
        [limit("a", "leg", is_not="Reach", in_force={"from": "2020-01-01 13:00", "before": "2020-01-01 17:00"})],
    ],
)
def test_a_right_policy_has_no_findings(check, rules):
    assert check(rules) == []


def test_a_rule_that_has_lapsed_with_none_in_its_place(check):
    rules = [band("general", {}, "0.5 m"), band("deep", {}, "15% of draught", in_force={"before": "2020-01-01"})]
    (finding,) = check(rules)
    assert (finding["rule"], finding["cause"]) == (
        "deep",
        "Rule deep lapsed when 1 Jan 2020 began, and no rule has taken its place.",
    )
    assert [
        finding["cause"] in " ".join(assess(rules=rules, departure=f"{year}-06-01T00:00Z").notes)
        for year in (2019, 2027)
    ] == [False, True]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ({"zone": ["sea", "river"]}, [{"zone": "river"}], "the zone sea"),
        ({}, [{"direction": "inbound"}], "the direction outbound"),
        ({"draught": {"above": "10 m"}}, [{"draught": {"above": "11 m"}}], "some values of the deepest draught"),
        ({"zone": ["sea", "river"]}, [{"zone": "river"}, {"zone": "sea"}], None),
        ({}, [{"draught": {"above": "11 m"}}, {"draught": {"at_most": "11 m"}}], None),
    ],
)
def test_successors_must_cover_all_that_a_rule_did(check, old, new, words):
    successors = [band(f"new-{n}", each, "2 m", in_force={"from": "2020-01-01"}) for n, each in enumerate(new)]
    found = check([band("old", old, in_force={"before": "2020-01-01"}), *successors])
    assert [each["cause"].partition("covered: ")[2] for each in found] == ([f"{words}."] if words else [])


def test_notices_for_two_afternoons_are_no_lapse(check):
    days = [{"from": f"2020-0{month}-10 13:00", "before": f"2020-0{month}-10 17:00"} for month in (1, 2)]
    assert check([limit(f"notice-{n}", "speed", at_most="4 kn", in_force=each) for n, each in enumerate(days)]) == []


def test_a_table_that_has_lost_its_decimal_points(check):
    table = {"by": "beam", "rows": {"20 m": "85 m", "30 m": "75 m"}}
    (finding,) = check([limit("b", "draught", at_most="limits")], tables={"limits": table})
    assert "has 85.00 m, which no deepest draught can be" in finding["cause"]


def test_a_day_between_a_rule_and_its_successor(check):
    (finding,) = check(
        [band("old", {}, in_force={"before": "2099-02-28"}), band("new", {}, "2 m", in_force={"from": "2099-03-01"})]
    )
    assert "only before 28 Feb 2099" in finding["cause"] and "until 1 Mar 2099" in finding["cause"]


@pytest.mark.parametrize(
    ("policy", "words"),
    [
        ({"in_force": {"before": "2020-01-01"}}, "The policy lapsed"),
        ({"formulas": "mine"}, "not installed"),
        ({"facts": {"scrubber": "yes/no"}}, "No rule uses the fact scrubber"),
    ],
)
def test_findings_on_the_whole_policy(check, policy, words):
    (finding,) = check([NET_RULE], **policy)
    assert finding["rule"] is None and words in finding["cause"]


def test_a_table_with_a_figure_out_of_line(check):
    table = {"by": "beam", "rows": {"20 m": "12 m", "30 m": "11 m", "40 m": "19 m", "50 m": "9 m"}}
    (finding,) = check([limit("b", "draught", at_most="limits")], tables={"limits": table})
    assert "between 30 m and 40 m" in finding["cause"]


EDGES = [
    {"given": {"draught": "12.1 m", "static_ukc": "1 m"}, "verdict": "approved"},
    {"given": {"draught": "12.1 m", "static_ukc": "0.99 m"}, "verdict": "refused"},
    {"given": {"draught": "12 m", "static_ukc": "0.5 m"}, "verdict": "referred"},
]


@pytest.mark.parametrize(
    ("cases", "missed"),
    [
        (EDGES, []),
        (EDGES[:2], ["where the deepest draught is above 12 m"]),
        (EDGES[1:], ["the static clearance is at least 1 m"]),
        ([EDGES[0], EDGES[1] | {"given": {"draught": "12.1 m", "static_ukc": "0.2 m"}}, EDGES[2]], ["at least 1 m"]),
        ([*EDGES, EDGES[0] | {"verdict": "refused"}], ["A test case fails"]),
    ],
)
def test_a_threshold_that_no_case_touches(check, cases, missed):
    found = check([draughts("deep", above="12 m")], cases)
    assert len(found) == len(missed) and all(words in each["cause"] for words, each in zip(missed, found, strict=True))


def test_the_ends_of_a_period_and_a_date_of_effect_are_thresholds(check):
    rules = [NET_RULE, limit("night", "time_of_day", is_not="22:00 to 06:00", in_force={"from": "2027-01-15"})]
    cases = [
        {"given": {"net_ukc": metres}, "at": f"2027-01-15T{time}Z", "verdict": verdict}
        for metres, time, verdict in (("0.3 m", "21:59", "approved"), ("0.29 m", "22:00", "refused"))
    ]
    (finding,) = check(rules, cases)
    assert finding["cause"].endswith("the end of 22:00 to 06:00; its date of effect, 15 Jan 2027.")


def test_a_policy_with_no_cases(run):
    write("policy.json", {"name": "Test", "rules": [NET_RULE]})
    result = run("policy", "check", "policy.json")
    assert result.code == 1 and NO_CASES in result.out and "policy.tests.yaml" in result.out


def test_against_a_port(run, port):
    def causes():
        found = run("policy", "check", port / "policy.yaml", "--port", port / "port.yaml", "--json").json["findings"]
        return [each["cause"] for each in found if "test case" not in each["cause"]]

    assert causes() == []
    edit(port / "policy.yaml", "when: {berth: true}", "when: {berth: true, direction: inbound}")
    edit(port / "policy.yaml", "rules:\n", "rules:\n  - {id: by-day, quantity: daylight, is: true}\n")
    no_position, no_rule = causes()
    assert "the port has no position" in no_position
    assert "for the leg Town Quay, on Main Channel and a tide alongside, outbound" in no_rule


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "{berth: true}",
            "{berth: true, draught: {above: 8 m}}",
            "for some values of the deepest draught, so such a ship",
        ),
        ("{berth: true}", "{berth: true, loading: laden}", "for the loading ballast"),
        ("{zone: harbour}", "{zone: sea, channel: canal}", "Rule harbour-speed never applies in this port"),
    ],
)
def test_a_leg_that_is_covered_only_in_part_or_a_rule_that_applies_nowhere(run, port, old, new, words):
    edit(port / "policy.yaml", old, new)
    found = run("policy", "check", port / "policy.yaml", "--port", port / "port.yaml", "--json").json["findings"]
    assert [words in each["cause"] for each in found if "test case" not in each["cause"]] == [True]


@pytest.mark.parametrize(("day", "count"), [("Wednesday", 0), ("Thursday", 1)])
def test_a_notice_for_a_day_on_which_it_is_not_in_force(check, day, count):
    found = check([band("b", {"day_of_week": day}, in_force={"from": "2027-03-03", "before": "2027-03-04"})])
    assert ["never so on its dates of effect" in each["cause"] for each in found] == [True] * count


def test_the_note_reaches_a_search_a_table_of_traffic_and_the_reports_first_page(run, port):
    call = transit(
        leg=on_tide(series("tide.csv", [1] * 30), current="-4 kn"),
        rules=[NET_RULE, limit("b", "current", at_most="1 kn")],
    )
    page = ukc.clear(call, "out", pdf=False).files[0].read_text(encoding="utf-8")
    assert page.index("A rule may not say what was meant") < page.index("Annex A") < page.index("one side only")
    period = ("--from", "2027-01-15T06:00Z", "--to", "2027-01-15T07:00Z")
    assert "one side only" in run("windows", write("t.json", call), *period, "--json").json["notes"][0]
    edit(port / "policy.yaml", "rules:\n", "rules:\n  - {id: trim, quantity: trim, at_most: 2 m}\n")
    assert (
        " ".join(run("check", port / "traffic.csv", "--port", port / "port.yaml").err.split()).count("one side only")
        == 1
    )
