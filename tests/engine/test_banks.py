"""A ship off the centre line."""

import pytest

import ukc
from support import NET_RULE, assess, formula_source, problems, transit
from ukc.engine.dispensing import bar_to_dispensing

FEELS_THE_BANK = formula_source("Squat(bow=0.3 + offset / 100)", parameters="offset: Metres")


def off_centre(offset, **leg):
    return {"channel": {"type": "canal", "width": "123 m", "offset": offset}, **leg}


def offsets_allowed(found):
    return [(e["leg"], e["at_least"], e["at_most"]) for e in found.to_json()["conditions"] if e["quantity"] == "offset"]


def words_of(found):
    return " ".join([*found.notes, *(each.text for each in found.conditions)])


def test_an_approval_that_assumed_mid_channel_says_so():
    found = assess(legs=[{"name": "Sea", "channel": "unrestricted"}, {}])
    assert offsets_allowed(found) == [("Canal", None, 0)]
    assert "She keeps to mid-channel on Canal." in words_of(found) and "not allowed for" not in words_of(found)


@pytest.mark.parametrize("offset", ["12.3 m", "-12.3 m", "1230 cm"])
def test_up_to_a_tenth_of_the_width_she_is_approved_and_the_report_says_what_was_left_out(offset):
    clearance = ukc.clear(transit(leg=off_centre(offset)), "out", pdf=False)
    found = clearance.assessment
    assert found.verdict == "approved" and offsets_allowed(found) == [("Canal", None, pytest.approx(12.3))]
    assert "the bank was not allowed for" in clearance.files[0].read_text(encoding="utf-8")
    assert [each.outcome for each in ukc.audit().entries] == ["reproduced"]


@pytest.mark.parametrize("offset", ["12.31 m", "-40 m"])
def test_further_off_she_is_referred_however_deep_the_water(offset):
    found = assess(leg=off_centre(offset, depth="20 m"))
    assert found.verdict == "referred" and "keep her within 12.30 m" in found.summary


def test_what_fails_in_mid_channel_is_still_refused_near_a_bank():
    assert assess(leg=off_centre("40 m", depth="8.3 m")).verdict == "refused"


def test_a_formula_that_uses_her_offset_allows_for_the_bank(install):
    install("mine", FEELS_THE_BANK)
    found = assess(leg=off_centre("-40 m"), policy={"formulas": ["default", "mine"]})
    assert (found.verdict, found.legs[0].squat.value_m) == ("approved", pytest.approx(0.7))
    assert "not allowed for: she" not in words_of(found) and offsets_allowed(found) == [("Canal", None, 40)]


def test_it_must_be_eligible_to_count(install):
    install(
        "mine",
        formula_source(parameters="speed: Knots, offset: Metres", declared="envelope=[Limit('lpp', at_least=200)]"),
    )
    found = assess(leg=off_centre("40 m"), policy={"formulas": ["default", "mine"]})
    assert found.verdict == "referred" and "bring her inside the envelope of mine" in found.summary


def test_a_rule_can_limit_it():
    rules = [NET_RULE, {"id": "middle", "quantity": "offset", "at_most": "5 m"}]
    verdicts = [assess(leg=leg, rules=rules).verdict for leg in (None, off_centre("-5 m"), off_centre("-6 m"))]
    assert verdicts == ["approved", "approved", "refused"]


def test_a_berth_has_no_squat_for_the_bank_to_raise():
    assert assess(leg=off_centre("50 m", distance=None, speed=None, duration="2 h")).verdict == "approved"


@pytest.mark.parametrize(
    ("leg", "words"),
    [
        (off_centre("53 m"), "her side is outside a channel 123 m wide. With a beam of 17.1 m, she has room for 52.95"),
        (off_centre("-53 m"), "her side is outside"),
        (off_centre("70 m"), "outside a channel 123 m wide"),
        (off_centre(20), "unit"),
        ({"channel": {"type": "unrestricted", "offset": "20 m"}}, "no centre line"),
    ],
)
def test_her_side_must_stay_inside_the_channel(leg, words):
    (problem,) = problems(assess, leg=leg)
    assert words in str(problem) and "offset" in str(problem)


@pytest.mark.parametrize(("depth", "is_barred"), [("8.6 m", True), ("10 m", False)])
def test_no_dispensation_is_given_where_twice_the_squat_would_ground_her(depth, is_barred):
    plan = ukc.load_transit(transit(leg=off_centre("40 m", depth=depth), rules=[NET_RULE | {"at_least": "0.1 m"}]))
    assert ukc.assess(plan).verdict == "referred"
    assert ("double her squat, which " in str(bar_to_dispensing(plan.transit, plan.rulebook))) == is_barred


def test_an_offset_outside_its_channel_group_is_shown_where_to_go():
    (problem,) = problems(assess, leg={"offset": "5 m"})
    assert problem.fix == "Put it under 'channel:'."


BERTH = {"distance": None, "speed": None, "duration": "2 h"}
IN_THE_MIDDLE = {"id": "middle", "quantity": "offset", "at_most": "3 m"}


@pytest.mark.parametrize(
    ("leg", "rule", "is_stated"),
    [
        (BERTH, None, False),
        (BERTH, IN_THE_MIDDLE, True),
        (BERTH | {"current": "1 kn"}, None, True),
        ({"speed": "1 kn", "channel": {"type": "lock", "width": "30 m"}}, None, False),
        ({"speed": "1 kn", "channel": {"type": "lock", "width": "30 m"}}, IN_THE_MIDDLE, True),
        ({"channel": "unrestricted"}, IN_THE_MIDDLE, False),
    ],
)
def test_mid_channel_is_a_condition_wherever_an_offset_could_fail_her(leg, rule, is_stated):
    found = assess(leg=leg, rules=[NET_RULE, *filter(None, [rule])], policy={"allowances": {"lock_squat": "0.1 m"}})
    assert found.verdict == "approved" and offsets_allowed(found) == [("Canal", None, 0)] * is_stated
