"""Rules that nobody can have meant are errors, and right ones are not."""

import pytest

import ukc
from support import NET_RULE, assess, edit, problems, transit, write

OWN_TERMS = {"timezone": "Europe/London", "facts": {"tonnage": "number"}}


def rule(when, id="deep"):
    return {"id": id, "when": when, "quantity": "static_ukc", "at_least": "15% of draught"}


@pytest.mark.parametrize(
    ("when", "meant"),
    [
        ({"draught": ["11 m", "14 m"]}, "'draught: {at_least: 11 m, at_most: 14 m}'"),
        ({"speed": {"is": ["12 kn", "8 kn"]}}, "'speed: {at_least: 8 kn, at_most: 12 kn}'"),
        ({"deadweight": ["5000 t", "9000 t"]}, "{at_least: 5000 t, at_most: 9000 t}"),
        ({"block_coefficient": [0.7, 0.8]}, "{at_least: 0.7, at_most: 0.8}"),
        ({"draught": {"is_not": ["11 m", "14 m"]}}, "one for 'below: 11 m'"),
        *(({"draught": each}, "{at_least: 11 m, at_most: 14 m}") for each in ("11 m - 14 m", "11-14 m", "11 to 14 m")),
        ({"draught": {"at_least": "11 m - 14 m"}}, "{at_least: 11 m, at_most: 14 m}"),
        ({"draught": {"from": "11 m", "to": "14 m"}}, "{at_least: 11 m, at_most: 14 m}"),
        ({"loa": "over 130 m"}, "'loa: {above: 130 m}'"),
        ({"loa": "130 m or more"}, "'loa: {at_least: 130 m}'"),
        ({"loa": "130 m"}, "'loa: {at_least: 130 m}', or"),
        ({"speed": {"is_not": "8 kn"}}, "'speed: {at_least: 8 kn}', or"),
        ({"time_to_high_water": "1 h"}, "{at_most: 1 h}"),
        ({"beam": {"at_least": "32 m", "at_most": "32 m"}}, "'beam: {at_least: 32 m}', or"),
        ({"draught": {"at_least": "14 m", "at_most": "11 m"}}, "'draught: {at_least: 11 m, at_most: 14 m}'"),
        ({"draught": {"above": "40 ft", "below": "12 m"}}, "'draught: {above: 12 m, below: 40 ft}'"),
        ({"draught": {"above": "12 m", "at_most": "12 m"}}, "Nothing can meet this"),
        ({"draught": {"above": "12 m"}, "deepest_draught": {"below": "9 m"}}, "{above: 9 m, below: 12 m}"),
        ({"draught": {"above": "125 m"}}, "none above 40.00 m"),
        ({"current_speed": {"below": "-1 kn"}}, "none below 0.0 kn"),
        ({"time_since_high_water": {"at_least": "-2 h", "at_most": "0 h"}}, "Did you mean 'time_from_high_water'"),
        ({"tonnage": [5000, 20000]}, "'tonnage: {at_least: 5000, at_most: 20000}'"),
        ({"tonnage": 5000}, "'tonnage: {at_least: 5000}', or"),
        ({"tonnage": {"above": "5.000"}}, "as in '5000'"),
        ({"tugs": [1, 3]}, "'tugs: {at_least: 1, at_most: 3}'"),
        (
            {"time_to_high_water": {"at_most": "2 h"}, "time_since_high_water": {"at_most": "1 h"}},
            "'time_from_high_water: {at_least: -2 h, at_most: 1 h}'",
        ),
        ({"zone": "all"}, "leave the condition out"),
        ({"zone": "not sea"}, "'zone: {is_not: sea}'"),
        ({"tugs": {"above": 1, "below": 2}}, "Nothing can meet this"),
        ({"lpp": {"above": "200 m"}, "loa": {"below": "150 m"}}, "never more than the length overall"),
        ({"direction": {"is_not": ["inbound", "outbound"]}}, "Nothing can meet this"),
        ({"ship_type": {"is": "LNG carrier", "is_not": "gas carrier"}}, "Nothing can meet this"),
        ({"time_of_day": ["22:00", "06:00"]}, "'22:00 to 06:00'"),
        ({"season": ["1 Nov", "31 Mar"]}, "'1 Nov to 31 Mar'"),
        ({"season": ["November", "March"]}, "'November to March'"),
        ({"day_of_week": ["Monday", "Friday"]}, "'Monday to Friday'"),
        ({"zone": "sea", "river": None}, "'zone: [sea, river]'"),
    ],
)
def test_a_slip_is_an_error_that_shows_what_was_meant(when, meant):
    (problem,) = problems(assess, rules=[NET_RULE, rule(when)], policy=OWN_TERMS)
    assert meant in str(problem) and problem.file == "policy.json" and problem.line > 8


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"quantity": "speed", "at_least": None, "is": ["4 kn", "8 kn"]}, "two rules, one with 'at_least: 4 kn'"),
        ({"quantity": "block_coefficient", "at_least": 80}, "none above 1.00"),
        ({"in_force": {"before": "2020-01-01"}}, "not in force on any of this rule's dates"),
        ({"advisory": True, "otherwise": "refer"}, "never refers"),
    ],
)
def test_a_slip_in_the_rules_own_part(changes, words):
    (problem,) = problems(assess, rules=[NET_RULE | changes], policy={"in_force": {"from": "2026-01-01"}})
    assert words in str(problem)


@pytest.mark.parametrize(
    "when",
    [
        {"propellers": [1, 2]},
        {"tugs": 0},
        {"tugs": [1, 2]},
        {"tonnage": 2},
        {"trim": "0 m"},
        {"draught": {"at_least": "11 m", "below": "14 m"}},
        {"draught": {"above": "50% of beam", "below": "1 m"}},
        {"draught": {"above": "14 m - 1 ft"}},
        {"day_of_week": ["Saturday", "Sunday"]},
        {"day_of_week": ["Tuesday", "Thursday"]},
        {"day_of_week": "Monday and Friday"},
        {"season": ["25 Dec", "1 Jan"]},
        {"season": ["1 Mar to 1 Apr", "September"]},
    ],
)
def test_a_right_condition_is_read(when):
    assert ukc.load_transit(transit(rules=[NET_RULE, rule(when)], policy=OWN_TERMS))


NEAR = [
    *(("river", each) for each in ("rivr", "rivers", "rvier", "rivver", "the river")),
    *(("harbour", each) for each in ("harbor", "habour", "harbr")),
    ("sea", "see"),
    ("harbour", "harbour area"),
    ("approach", "aproch"),
    ("Berth 2", "Berth II"),
    ("Berth 1", "Berth1"),
    ("Berth 1", "Berth No. 01"),
    ("Berth 1", "Breth 1"),
    ("Berth 1", "Berth One"),
    ("north channel", "north chanel"),
    ("north channel", "nort channel"),
    ("north channel", "N Channel"),
    ("Göta älv", "Gota alv"),
    ("St Mary's Road", "St. Marys Roads"),
    ("Outer Harbour", "outerharbour"),
]
APART = [
    *(("Berth 1", each) for each in ("Berth 2", "Berth 10", "Berth 11", "Berth 1A")),
    *(("north", each) for each in ("south", "north east")),
    *(("north channel", each) for each in ("south channel", "channel", "north canal")),
    ("No. 1 Dock", "No. 2 Dock"),
    ("Quay A", "Quay B"),
    ("Reach II", "Reach III"),
    ("A1", "B1"),
    ("east basin", "west basin"),
    ("northeast approach", "northwest approach"),
    ("inner harbour", "outer harbour"),
    ("upper reach", "lower reach"),
    ("Oosthaven", "Westhaven"),
    ("inshore", "offshore"),
    ("Binnenhaven", "Buitenhaven"),
    ("Amerikahaven", "Afrikahaven"),
    ("Osthafen", "Ölhafen"),
    ("Port Wewnętrzny", "Port Zewnętrzny"),
    ("dock", "lock"),
    ("bar", "bay"),
    ("北航路", "南航路"),
]


@pytest.mark.parametrize("kind", ["zone", "leg"])
@pytest.mark.parametrize(("right", "slip"), NEAR)
def test_a_name_that_nearly_is_another_is_an_error_unless_both_are_listed(kind, right, slip):
    leg = {"zone" if kind == "zone" else "name": right}
    for rules in ([rule({kind: slip})], [rule({kind: right}, "first"), rule({kind: slip})]):
        (problem,) = problems(assess, leg=leg, rules=[NET_RULE, *rules])
        assert right in str(problem) and slip in str(problem)
        assert ukc.load_transit(transit(leg=leg, rules=[NET_RULE, *rules], policy={f"{kind}s": [right, slip]}))


@pytest.mark.parametrize(("one", "other"), APART)
def test_names_that_are_merely_alike_are_no_slips(one, other):
    for rules in ([rule({"zone": other})], [rule({"zone": one}, "first"), rule({"zone": other})]):
        assert ukc.load_transit(transit(leg={"zone": one}, rules=[NET_RULE, *rules]))


@pytest.mark.parametrize(
    ("written", "hers", "meant"),
    [
        *(
            (f"river{joint}harbour", "river", "[river, harbour]")
            for joint in (", ", " or ", " and ", "/", "; ", " & ", " und ")
        ),
        ("sea, bar", "river", "[sea, bar]"),
        ("Berths 1 and 2", "Berth 2", "Berth 2]"),
        ("Berth 1-3", "Berth 2", "[Berth 1, Berth 2, Berth 3]"),
        ("North and South Channel", "North Channel", "[North Channel, South Channel]"),
    ],
)
def test_several_names_written_as_one(written, hers, meant):
    (problem,) = problems(assess, leg={"zone": hers}, rules=[NET_RULE, rule({"zone": written})])
    assert meant in problem.fix


@pytest.mark.parametrize(("zone", "hers"), [("Tyne and Wear", "sea"), ("Quay 3, North", "Quay 3, North")])
def test_one_name_may_look_like_several(zone, hers):
    assert ukc.load_transit(transit(leg={"zone": hers}, rules=[NET_RULE, rule({"zone": zone})]))


@pytest.mark.parametrize("written", ["river-harbour", "river to harbour", "river harbour"])
def test_two_of_her_zones_side_by_side(written):
    legs = [{"zone": "river"}, {"name": "Basin", "zone": "harbour"}]
    (problem,) = problems(assess, legs=legs, rules=[NET_RULE, rule({"zone": written})])
    assert "[river, harbour]" in problem.fix


@pytest.mark.parametrize(("when", "meant"), [({"zone": "Canal"}, "'leg: Canal'"), ({"leg": "river"}, "'zone: river'")])
def test_a_zone_and_a_leg_that_are_mixed_up_are_noted(when, meant):
    assert meant in assess(leg={"zone": "river"}, rules=[NET_RULE, rule(when)]).notes[0]


def test_a_leg_in_several_zones_is_an_error():
    (problem,) = problems(assess, leg={"zone": "river, harbour"}, rules=[NET_RULE, rule({"zone": "river"})])
    assert "the rules for river do not apply here" in problem.cause


def test_a_policy_that_lists_its_zones_may_name_no_other():
    (problem,) = problems(assess, rules=[NET_RULE, rule({"zone": "estuary"})], policy={"zones": ["sea", "river"]})
    assert "list of zones does not have 'estuary'" in problem.cause


def test_a_slip_between_stacked_policies_or_in_a_table():
    write("other.json", {"name": "Other", "rules": [rule({"zone": "rivr"})]})
    stacked = transit(leg={"zone": "river"}, rules=[rule({"zone": "river"})]) | {
        "policy": ["policy.json", "other.json"]
    }
    assert [each.file for each in problems(ukc.assess, stacked)] == ["other.json"]
    policy = {"tables": {"least": {"by": "zone", "rows": {"rivr": "1 m"}}}}
    assert "rivr" in str(
        problems(assess, leg={"zone": "river"}, rules=[NET_RULE | {"at_least": "least"}], policy=policy)
    )


def test_the_name_that_is_no_word_is_taken_for_the_slip():
    (problem,) = problems(assess, leg={"zone": "river"}, rules=[NET_RULE, rule({"zone": "rivr"})])
    assert problem.fix.startswith("Did you mean 'river' in the policy?")
    (problem,) = problems(assess, rules=[rule({"zone": "rivr"}, "first"), rule({"zone": "river"})])
    assert (problem.field, problem.fix[:21]) == ("rules[1].when.zone", "Did you mean 'river'?")


def test_a_policy_alone_is_checked_too(run):
    write("policy.json", {"name": "Test", "rules": [rule({"zone": "river"}, "first"), rule({"zone": "rivr"})]})
    for command in ("show", "test", "check"):
        result = run("policy", command, "policy.json")
        assert result.code == 2 and "Did you mean 'river'?" in result.err


@pytest.mark.parametrize(
    ("when", "fix"),
    [
        ("{leg: Bar}", "Did you mean 'The Bar'?"),
        ("{leg: Town Reach and The Bar}", "[Town Reach, The Bar]"),
        ("{route: Main Chanel}", "Did you mean 'Main Channel'?"),
        ("{zone: sea, leg: [The Bar, Town Reach]}", "must hold at once"),
        ("{route: Main Channel, leg: Town Quay}", "must hold at once"),
        ("{berth: true, leg: Town Reach}", "must hold at once"),
        ("{route: Swash}", "Use one of: Main Channel"),
    ],
)
def test_a_leg_or_route_that_the_port_lacks(port, when, fix):
    edit(port / "policy.yaml", "{zone: harbour}", when)
    (problem,) = problems(ukc.assess, port / "transit.yaml")
    assert fix in problem.fix and problem.line == 32


def test_two_names_that_the_port_has_are_both_real(port):
    for file in ("policy.yaml", "port.yaml"):
        text = (port / file).read_text(encoding="utf-8")
        write(port / file, text.replace("zone: sea", "zone: rivet"))
    assert ukc.assess(port / "transit.yaml").verdict == "approved"


@pytest.mark.parametrize(
    "rules",
    [
        [rule({"draught": ["7 m", "14 m"]})],
        [rule({"draught": {"at_least": "14 m", "at_most": "7 m"}})],
        [rule({"zone": "river"}, "first"), rule({"zone": "rivr"})],
    ],
)
def test_a_record_whose_policy_is_now_an_error_still_replays_and_the_audit_says_so(monkeypatch, rules):
    call = transit(leg={"zone": "river"}, rules=[NET_RULE, *rules])
    with monkeypatch.context() as as_released:
        as_released.setattr("ukc.port.policies.slips_in", lambda *given: ())
        as_released.setattr("ukc.port.transit_fit.misnamed_in", lambda *given: [])
        report = ukc.clear(call, "out", pdf=False).files[0]
    assert problems(ukc.assess, call)
    (entry,) = ukc.audit(report).entries
    assert entry.outcome == "reproduced" and "would now be an error. In rule deep:" in " ".join(entry.remarks)
