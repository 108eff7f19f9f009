"""In a lock, her squat is the policy's figure."""

import pytest

import ukc
from support import NET_RULE, ROOT, assess, problems, transit, write
from ukc.engine.dispensing import bar_to_dispensing

LOCK = {"name": "Sea Lock", "distance": "200 m", "depth": "8.4 m", "speed": "1 kn"}
LOCK |= {"channel": {"type": "lock", "width": "18 m"}}
IN_A_LOCK = {"id": "lock-speed", "when": {"channel": "lock"}, "quantity": "speed", "at_most": "3 kn"}
BY_SPEED = {"by": "speed", "rows": {"0 kn": "0.1 m", "1 kn": "0.1 m", "2 kn": "0.3 m"}}


def allowing(squat, **others):
    return {"allowances": {"lock_squat": squat}, **others}


def test_a_panamax_passes_a_lock_that_she_all_but_fills():
    clearance = ukc.clear(ROOT / "tests" / "faults" / "lock" / "lock.yaml", "out", pdf=False)
    (leg,) = clearance.assessment.legs
    assert (clearance.assessment.verdict, leg.squat.governing, leg.squat.predictions) == ("approved", "lock_squat", [])
    assert leg.net_ukc_m == pytest.approx(12.8 - 12.04 - 0.2)
    assert "lock_squat" in clearance.files[0].read_text(encoding="utf-8")
    assert [each.outcome for each in ukc.audit().entries] == ["reproduced"]


def test_it_replaces_the_formulas_their_guards_and_the_critical_speed():
    canal = LOCK | {"speed": "2 kn", "channel": {"type": "canal", "width": "18 m"}}
    as_a_canal = assess(leg=canal, policy=allowing("0.2 m"))
    assert as_a_canal.verdict != "approved" and "if this is a lock" in " ".join(as_a_canal.reasons)
    assert assess(leg=LOCK | {"speed": "2 kn"}, policy=allowing("0.2 m", formulas=["norrbin"])).verdict == "approved"


@pytest.mark.parametrize(
    ("squat", "metres"),
    [("0.2 m", 0.2), ("2% of draught", 0.1552), (["2% of draught", "0.25 m"], 0.25), ("0.1 m + 1% of draught", 0.1776)],
)
def test_it_is_written_like_any_bound(squat, metres):
    assert assess(leg=LOCK, policy=allowing(squat)).legs[0].squat.value_m == pytest.approx(metres)


def test_it_can_depend_on_speed():
    policy = allowing("by_speed", tables={"by_speed": BY_SPEED})
    found = [assess(leg=LOCK | {"speed": speed}, policy=policy) for speed in ("1 kn", "2 kn")]
    assert [each.legs[0].squat.value_m for each in found] == pytest.approx([0.1, 0.3])
    beyond = assess(leg=LOCK | {"speed": "2.5 kn"}, rules=[NET_RULE, IN_A_LOCK], policy=policy)
    assert beyond.verdict == "referred" and "has no figure" in beyond.summary


def test_it_counts_against_her_and_only_in_a_lock():
    assert assess(leg=LOCK, policy=allowing("0.35 m")).verdict == "refused"
    assert assess(policy=allowing("5 m")).verdict == "approved"


def test_of_stacked_policies_the_greatest_counts():
    write("other.json", {"name": "Other", "rules": [], **allowing("0.3 m")})
    stacked = transit(leg=LOCK, policy=allowing("0.2 m")) | {
        "policy": ["policy.json", "other.json", "static-10-percent"]
    }
    assert ukc.assess(stacked).legs[0].squat.value_m == pytest.approx(0.3)


def test_without_it_she_is_referred_with_the_remedy_and_cannot_be_dispensed():
    plan = ukc.load_transit(transit(leg=LOCK))
    found = ukc.assess(plan)
    assert found.verdict == "referred" and "'lock_squat' under 'allowances'" in found.summary
    assert "squat in the lock is not known" in str(bar_to_dispensing(plan.transit, plan.rulebook))
    assert assess(leg=LOCK | {"depth": "7.9 m"}).verdict == "refused"


@pytest.mark.parametrize(
    ("knots", "rule", "verdict"),
    [
        (2, None, "approved"),
        (2.01, None, "referred"),
        (3, IN_A_LOCK, "approved"),
        (3.1, IN_A_LOCK, "refused"),
        (3, IN_A_LOCK | {"when": {"leg": "Sea Lock"}}, "approved"),
        (3, IN_A_LOCK | {"when": {"leg": "Sea Lock", "draught": {"above": "9 m"}}}, "referred"),
        (3, IN_A_LOCK | {"when": {"channel": "canal"}}, "referred"),
        (3, IN_A_LOCK | {"when": {"channel": ["canal", "lock"]}}, "referred"),
        (3, IN_A_LOCK | {"when": {"channel": "Lock"}}, "approved"),
        (3, IN_A_LOCK | {"when": {}}, "referred"),
        (3, IN_A_LOCK | {"advisory": True}, "referred"),
        (3, IN_A_LOCK | {"in_force": {"from": "2028-01-01"}}, "referred"),
        (3, {"id": "way", "when": {"channel": "lock"}, "quantity": "speed", "at_least": "1 kn"}, "referred"),
    ],
)
def test_above_two_knots_she_needs_a_rule_on_speed_in_that_lock(knots, rule, verdict):
    rules = [NET_RULE, *filter(None, [rule])]
    assert assess(leg=LOCK | {"speed": f"{knots} kn"}, rules=rules, policy=allowing("0.2 m")).verdict == verdict


@pytest.mark.parametrize(
    ("channel", "words"),
    [
        ({"width": "17.1 m"}, "does not fit in a lock 17.1 m wide"),
        ({"width": "18 m", "offset": "1 m"}, "her side is outside"),
        ({}, "A lock needs a width"),
        ({"width": "18 m", "bank_slope": 2}, "A lock has walls"),
    ],
)
def test_she_must_fit_the_lock(channel, words):
    (problem,) = problems(assess, leg=LOCK | {"channel": {"type": "lock", **channel}}, policy=allowing("0.2 m"))
    assert words in str(problem)


@pytest.mark.parametrize(
    ("policy", "words"),
    [
        (allowing("-0.2 m"), "would lift her"),
        (allowing(0.2), "unit"),
        (allowing("2 kn"), "kn"),
        (allowing("50% of net_ukc"), "cannot depend on"),
        (allowing("10% of static_ukc"), "rises as the static clearance"),
        (allowing("1 m - 5% of draught"), "falls as the deepest draught"),
        (
            allowing("t", tables={"t": {"by": "speed_over_ground", "rows": {"1 kn": "0.3 m", "2 kn": "0.1 m"}}}),
            "falls as the speed over",
        ),
        (
            allowing("falling", tables={"falling": BY_SPEED | {"rows": {"1 kn": "0.3 m", "2 kn": "0.1 m"}}}),
            "falls as the speed",
        ),
    ],
)
def test_a_figure_that_cannot_be_right_is_an_error(policy, words):
    (problem,) = problems(assess, leg=LOCK, policy=policy)
    assert words in str(problem) and "lock_squat" in str(problem)


def test_a_lock_squat_outside_the_allowances_is_shown_where_to_go():
    (problem,) = problems(assess, leg=LOCK, policy={"lock_squat": "0.2 m"})
    assert problem.fix == "Put it under 'allowances:'."
