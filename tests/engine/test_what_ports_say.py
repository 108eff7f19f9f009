"""Rules on the tide's range, places, tugs, visibility, cross-current, facts and types; and rules that refer."""

from pathlib import Path

import pytest

import ukc
from support import KNOT, NET_RULE, assess, edit, on_tide, problems, series, transit, write

TUGS = {"id": "tugs", "quantity": "tugs", "at_least": 2}
FOG = {"id": "fog", "quantity": "visibility", "at_least": "0.5 NM"}
SET = {"id": "set", "quantity": "cross_current", "at_most": "1 kn"}
THRUSTER = {"id": "thruster", "quantity": "bow_thruster", "is": True}
FACTS = {"facts": {"bow_thruster": "yes/no", "ice class": ["none", "1C", "1A"], "bollard_pull": "mass"}}
# Low water is at 00:00, 12:00 and 24:00, and high water at 06:00 and 18:00. The ranges are 3, 2, 4 and 5 m.
HEIGHTS = [2, 1, 0, 1, 2, 3, 7 / 3, 5 / 3, 1, 7 / 3, 11 / 3, 5, 10 / 3, 5 / 3, 0, 1, 2]


def bounds(found, quantity):
    return [(each.leg, each.at_least, each.at_most) for each in found.conditions if each.quantity == quantity]


def tide():
    rows = (
        f"2027-01-{14 + (20 + 2 * n) // 24} {(20 + 2 * n) % 24:02}:00,{each:.4f}\n" for n, each in enumerate(HEIGHTS)
    )
    return on_tide(str(write("tide.csv", "time (UTC),height (m chart datum)\n" + "".join(rows))))


@pytest.mark.parametrize(
    ("at", "tidal_range", "from_low_water"), [("02:00", 3, 2), ("09:00", 2, -3), ("13:00", 4, 1), ("20:00", 5, -4)]
)
def test_the_range_of_the_present_tide_and_the_time_from_low_water(at, tidal_range, from_low_water):
    rules = [
        NET_RULE,
        {"id": "range", "quantity": "tidal_range", "at_most": "9 m"},
        {"id": "low", "quantity": "time_from_low_water", "at_least": "-9 h"},
    ]
    found = assess(leg=tide(), rules=rules, departure=f"2027-01-15T{at}Z").legs[0].rules
    assert [each.actual for each in found[1:]] == pytest.approx([tidal_range, from_low_water * 3600], abs=0.01)


def test_a_range_that_the_data_cut_short_is_not_known():
    rule = {"id": "range", "quantity": "tidal_range", "at_most": "9 m"}
    found = assess(leg=tide(), rules=[NET_RULE, rule], departure="2027-01-16T01:00Z")
    assert found.verdict == "referred" and "needs the tidal range" in found.summary


def test_a_gates_level_serves_for_every_range_in_it():
    rule = {"id": "springs", "quantity": "static_ukc", "at_least": "1 m + 50% of tidal range"}
    found = assess(leg=tide() | {"depth": "12 m"}, rules=[NET_RULE, rule], departure="2027-01-15T13:00Z")
    gate = found.legs[0].gate
    assert gate.closes.hour >= 18 and gate.least_water_level_m == pytest.approx(7.76 + 1 + 2.5 - 12, abs=0.002)


@pytest.mark.parametrize(
    ("when", "applies_on"),
    [
        ("{leg: the bar}", ["The Bar"]),
        ("{route: Main Channel and a tide alongside}", []),
        ("{route: Main Channel, leg: Town Reach}", ["Town Reach"]),
    ],
)
def test_a_rule_on_a_named_leg_or_route(port, when, applies_on):
    edit(port / "policy.yaml", "rules:\n", f"rules:\n  - {{id: slow, when: {when}, quantity: speed, at_most: 2 kn}}\n")
    assert [leg.name for leg in ukc.assess(port / "transit.yaml").legs if leg.verdict == "refused"] == applies_on


@pytest.mark.parametrize(
    ("rule", "passes", "fails"),
    [
        (TUGS, {"tugs": 2}, {"tugs": 1}),
        (
            FOG,
            {"weather": {"visibility": "926 m"}},
            {"weather": {"visibility": "3 NM"}, "leg": {"visibility": "4 cables"}},
        ),
        (SET, {"cross_current": "-1 kn"}, {"cross_current": "0.2 kn", "leg": {"cross_current": "-1.1 kn"}}),
        (
            {"quantity": "loading", "is": "ballast"},
            {"ship": {"loading": "In ballast"}},
            {"ship": {"loading": "loaded"}},
        ),
        (
            {"quantity": "dwt", "at_most": "8000 dwt"},
            {"ship": {"deadweight": "8000 t"}},
            {"ship": {"deadweight": "8001 dwt"}},
        ),
        (
            THRUSTER,
            {"ship": {"facts": {"bow thruster": "yes"}}},
            {"ship": {"facts": {"bow_thruster": True}}, "facts": {"bow_thruster": False}},
        ),
        ({"quantity": "ice class", "is_not": "none"}, {"facts": {"ice_class": "1a"}}, {"facts": {"ice_class": "None"}}),
        (
            {"quantity": "bollard_pull", "at_least": "60 t"},
            {"facts": {"bollard_pull": "60 t"}},
            {"facts": {"bollard_pull": "59 t"}},
        ),
    ],
)
def test_she_passes_or_fails_on_a_fact_and_is_referred_without_it(rule, passes, fails):
    calls = [transit(rules=[NET_RULE, {"id": "fact", **rule}], policy=FACTS, **each) for each in (passes, fails, {})]
    found = [ukc.clear(each, "out", pdf=False).assessment.verdict for each in calls]
    assert found == ["approved", "refused", "referred"] and ukc.audit().counts == {"reproduced": 3}


def test_a_thick_fog_is_signed_and_replays():
    ukc.clear(transit(rules=[NET_RULE, FOG], weather={"visibility": "20 metres"}), "out", pdf=False)
    assert [(each.verdict, each.outcome) for each in ukc.audit().entries] == [("refused", "reproduced")]


def test_advice_offers_more_tugs_or_a_clearer_day_if_that_alone_would_do():
    def advice(tugs, visibility):
        return assess(rules=[NET_RULE, TUGS, FOG], tugs=tugs, weather={"visibility": visibility}).alternatives.sentences

    assert advice(0, "1 NM") == ["Take 2 tugs."] and advice(1, "100 m") == []
    assert advice(2, "100 m") == ["Sail in a visibility of at least 926 m."]


def test_shelter_does_not_clear_a_fog():
    assert assess(leg={"sheltered": True}, rules=[NET_RULE, FOG], weather={"visibility": "2 NM"}).verdict == "approved"


def test_the_conditions_state_what_the_rules_need_and_where():
    rules = [NET_RULE, TUGS | {"when": {"leg": "Harbour"}}, FOG, SET, THRUSTER | {"when": {"loading": "laden"}}]
    given = {"tugs": 3, "weather": {"visibility": "5 NM"}, "cross_current": "0.2 kn", "facts": {"bow_thruster": "yes"}}
    found = assess({"loading": "laden"}, rules=rules, policy=FACTS, legs=[{}, {"name": "Harbour"}], **given)
    assert bounds(found, "tugs") == [("Harbour", 2, None)] and bounds(found, "visibility") == [(None, 926, None)]
    assert bounds(found, "cross_current") == [(None, None, pytest.approx(KNOT))]
    assert bounds(found, "bow_thruster") == [(None, 1, 1)]
    texts = {each.text for each in found.conditions}
    assert {
        "The number of tugs is at least 2 on Harbour.",
        "She is laden.",
        "The answer for bow thruster is yes.",
    } <= texts


def test_a_lighter_ship_may_not_come_under_a_rule_whose_fact_was_not_given():
    found = assess(rules=[NET_RULE, TUGS | {"when": {"draught": {"below": "6 m"}}}])
    assert found.verdict == "approved" and bounds(found, "aft_draught") == [(None, 6, 7.76)]


def test_a_cross_current_from_a_file_closes_a_window_and_a_gate():
    leg = {"cross_current": series("set.csv", [0, 0, 0, 0, -2, -2, 0], heading="current (kn)")}
    call = transit(leg=leg, rules=[NET_RULE, SET], departure="2027-01-15T01:00Z")
    windows = ukc.find_windows(call, "2027-01-15T00:00Z", "2027-01-15T09:00Z")
    assert [f"{w.opens:%H:%M} {w.closes:%H:%M}" for w in windows] == ["00:00 03:15", "05:30 05:45"]
    assert f"{ukc.clear(call, 'out', pdf=False).assessment.legs[0].gate.closes:%H:%M}" == "03:30"
    assert ukc.audit().counts == {"reproduced": 1}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"facts": {"bow_truster": True}}, "Did you mean 'bow_thruster'?"),
        ({"facts": {"bow_thruster": "broken"}}, "neither yes nor no"),
        ({"ship": {"facts": {"ice_class": "1B"}}}, "is not one of none, 1C, 1A"),
        ({"weather": {"visibility": "2 M"}}, "'2 NM' or '2 metres'"),
        ({"rules": [FOG | {"at_least": "1 M"}]}, "metres or miles"),
        ({"ship": {"deadweight": "8.000 t"}}, "as in '8000 t'"),
        ({"rules": [{"id": "size", "quantity": "deadweight", "above": "8,000 t"}]}, "as in '8000 t'"),
        ({"ship": {"deadweight": "8 t"}}, "has such a deadweight"),
        ({"ship": {"deadweight": "800000 t"}}, "has such a deadweight"),
        ({"facts": {"bollard_pull": "60.000 t"}}, "as in '60000 t'"),
        ({"tugs": 1.5}, "not a whole number"),
        ({"policy": {"facts": {"beam": "length"}}}, "has a quantity named beam already"),
        ({"policy": {"facts": {"power": "kW"}}}, "is not one of yes/no"),
    ],
)
def test_a_bad_fact_is_an_error(changes, words):
    (problem,) = problems(assess, **{"policy": FACTS} | changes)
    assert words in str(problem)


def test_a_ships_fact_that_no_policy_asks_for_is_noted():
    assert "No policy asks for her fact scrubber" in assess({"facts": {"scrubber": "open loop"}}).notes[0]


def test_her_loading_on_file_holds_only_at_that_draught():
    call = transit({"loading": "ballast"}, rules=[NET_RULE, {"id": "light", "quantity": "loading", "is": "ballast"}])
    write("ship.json", call["ship"])
    found = [ukc.assess(call | {"ship": {"file": "ship.json", "draught": each}}).verdict for each in ("7.76 m", "8 m")]
    assert found == ["approved", "referred"]


def test_a_plugins_quantity_keeps_a_name_that_ukc_took_later(install):
    source = '@quantity(unit="m")\ndef visibility(beam: Metres):\n    """Its own."""\n    return beam\n'
    install("mine", source + "@hookimpl\ndef ukc_quantities():\n    return [visibility]\n")
    assert assess(rules=[NET_RULE, FOG | {"at_least": "17 m"}]).verdict == "approved"


@pytest.mark.parametrize(
    ("named", "hers", "verdict"),
    [
        *(("gas carrier", each, "refused") for each in ("gas carrier", "LNG carrier", "LPG tanker")),
        *(("ro-ro", each, "refused") for each in ("PCTC", "Vehicles Carrier", "ro-pax")),
        *(("passenger", each, "refused") for each in ("cruise ship", "car ferry")),
        *(("other", each, "refused") for each in ("tugboat", "barge", "PSV", "warship", "fishing vessel", "yacht")),
        ("tanker", "chemical tanker", "refused"),
        ("passenger ferry", "car ferry", "refused"),
        ("passenger", "ferry", "refused"),
        ("ro-ro", "ferry", "referred"),
        ("ro-ro", "foot ferry", "approved"),
        ("passenger", "ro-ro", "approved"),
        ("tanker", "LNG tanker", "approved"),
        ("ro-ro", "passenger", "approved"),
        ("LNG carriers", "LPG carrier", "approved"),
        ("LNG carrier", "tanker", "approved"),
        ("LNG carrier", "gas carrier", "referred"),
        ("tug", "other", "referred"),
        (["LNG", "LPG"], "gas carrier", "refused"),
        ({"is_not": "other"}, "tug", "approved"),
        ({"is_not": "cruise ship"}, "passenger", "referred"),
    ],
)
def test_a_rule_on_a_broad_type_covers_the_narrow_ones(named, hers, verdict):
    rule = {"id": "slow", "when": {"ship_type": named}, "quantity": "speed", "at_most": "5 kn"}
    assert assess({"type": hers}, rules=[NET_RULE, rule]).verdict == verdict


def test_a_ship_of_a_broad_type_passes_a_narrow_rule_that_she_keeps_but_is_not_covered_by_it():
    for_lng = NET_RULE | {"id": "lng", "when": {"ship_type": "LNG carrier"}}
    assert assess({"type": "gas carrier"}, rules=[NET_RULE, for_lng]).verdict == "approved"
    alone = assess({"type": "gas carrier"}, rules=[for_lng])
    assert alone.verdict == "referred" and "say if it is LNG carrier or LPG carrier" in alone.summary


@pytest.mark.parametrize(
    ("quantity", "expected"),
    # A box floats deeper by the ratio of the densities.
    [
        ("tropical_fresh_water_draught", 7.76 * 1025 / 995.4),
        ("fresh water draft", 7.954),
        ("draught at 1.010 t/m3", 7.76 * 1025 / 1010),
    ],
)
def test_draught_at_a_stated_density_is_not_that_in_the_legs_water(quantity, expected):
    rule = {"id": "deepest", "quantity": quantity, "at_most": "7.8 m"}
    found = assess(leg={"water_density": "1.020 t/m3"}, rules=[NET_RULE, rule])
    assert found.verdict == "refused" and found.legs[0].rules[1].actual == pytest.approx(expected)


def test_a_rule_can_refer_her_and_the_harbour_master_can_then_consent(run):
    rules = [NET_RULE, FOG | {"otherwise": "refer"}, TUGS]
    assert assess(rules=rules, weather={"visibility": "500 m"}, tugs=1).verdict == "refused"
    call = transit(rules=rules, weather={"visibility": "500 m"}, tugs=2)
    found = ukc.clear(call, "out", pdf=False).assessment
    assert (
        found.verdict == "referred" and "500 m, and rule fog requires at least 926 m, so it is for the" in found.summary
    )
    assert ukc.find_windows(call, "2027-01-15T00:00Z", "2027-01-15T09:00Z") == []
    assert (
        run(
            "dispense", 1, "--by", "HM", "--reason", "Radar", "--condition", "Slow", "--no-pdf", "--out", "dispensed"
        ).code
        == 0
    )
    (page,) = Path("dispensed").glob("*.html")
    text = page.read_text(encoding="utf-8")
    assert "The visibility is at least 500 m." in text and "The number of tugs is at least 2." in text


def test_conditions_keep_her_clear_of_a_rule_that_refers():
    rule = {"id": "steerage", "quantity": "speed", "at_least": "4 kn", "otherwise": "refer"}
    assert bounds(assess(rules=[NET_RULE, rule]), "speed") == [
        ("Canal", pytest.approx(4 * KNOT), pytest.approx(8 * KNOT))
    ]


@pytest.mark.parametrize(
    ("rule", "verdict"),
    [
        ({"when": {"swell": {"above": "1 m"}}, "quantity": "static_ukc", "at_least": "2 m"}, "approved"),
        ({"when": {"swell": {"above": "1 m"}}, "quantity": "draught", "at_most": "8 m"}, "approved"),
        ({"quantity": "swell", "at_most": "3 m"}, "approved"),
        ({"when": {"swell": {"above": "1 m"}}, "quantity": "tugs", "at_least": 1}, "referred"),
        ({"when": {"swell": {"above": "1 m"}}, "quantity": "speed", "at_most": "9 kn"}, "referred"),
    ],
)
def test_only_a_rule_that_limits_a_swell_or_asks_water_for_it_allows_for_it(rule, verdict):
    assert assess(leg={"swell_height": "2 m"}, rules=[NET_RULE, {"id": "swell", **rule}], tugs=1).verdict == verdict
