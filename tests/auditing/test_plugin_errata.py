"""A plugin's change is excused by its own errata, and only as far as they reach."""

import pytest

import ukc
from support import formula_source, on_tide, series, transit
from support.errata import MINE, RIGHT, TOO_LITTLE
from support.records import doctored, outcomes, plugin_erratum, record_in


def test_a_plugin_can_correct_its_earlier_versions(run, install, by_version_1, old_release):
    install("mine", RIGHT + plugin_erratum(), "2.0")
    later = ukc.clear(transit(policy=MINE), "out", pdf=False)
    (entry,) = ukc.audit().not_given_today
    assert (entry.outcome, entry.corrections, entry.verdict_now) == ("corrected", ["too-little"], "refused")
    assert record_in(later.files[0])["formulas"][-1]["errata"] == ["too-little"] and ukc.audit().ok
    assert {each["package"] for each in run("errata", "--json").json["errata"]} == {"ukc", "mine"}

    install("mine", TOO_LITTLE)
    ukc.clear(transit(), "out", pdf=False), old_release(transit(policy=MINE))
    install("mine", RIGHT + plugin_erratum(), "2.0")
    assert outcomes() == ["corrected", "reproduced", "reproduced", "outdated"]


@pytest.mark.parametrize(
    "changes",
    [
        {"versions": '["0.9"]'},
        {"results": '["verdict"]'},
        {"affects": 'lambda record: record["transit"]["ship"]["name"] == "Another"'},
        {"corrects": '"hooft"', "versions": '["0.0"]'},
    ],
)
def test_a_plugins_erratum_reaches_no_further_than_it_says(install, by_version_1, changes):
    install("mine", RIGHT + plugin_erratum(**changes), "2.0")
    assert outcomes() == ["differs"]


@pytest.mark.parametrize(
    ("source", "words"), [(None, "It needs mine (mine 1.0)"), (RIGHT, "It would now be refused."), (TOO_LITTLE, None)]
)
def test_verifying_says_when_a_plugin_keeps_a_result_from_being_confirmed(install, by_version_1, source, words):
    install("mine", source and f"{source}# Tidied.\n", "2.0")
    found = ukc.verify(by_version_1)
    assert found.valid and [words in each for each in found.warnings] == ([True] if words else [])


def test_an_erratum_whose_test_fails_is_reported(install, by_version_1):
    install("mine", RIGHT + plugin_erratum(affects="lambda record: 1 / 0"), "2.0")
    (entry,) = ukc.audit().findings
    assert entry.outcome == "unreplayable" and "ZeroDivisionError" in entry.detail and entry.verdict_now == "refused"
    assert "too-little of mine cannot say" in ukc.verify(by_version_1).warnings[0]


@pytest.mark.parametrize(
    "change",
    [
        lambda leg: leg.update(static_ukc_m=3),
        lambda leg: leg.update(net_ukc_m=2),
        lambda leg: leg["squat"].update(value_m=0.1),
        lambda leg: leg["rules"][0].update(passed=False),
        lambda leg: next(each for each in leg["squat"]["predictions"] if each["eligible"]).update(value_m=0),
    ],
)
def test_a_plugins_erratum_excuses_neither_the_engine_nor_another_formula(install, by_version_1, change):
    install("mine", RIGHT + plugin_erratum(), "2.0")
    assert outcomes(doctored(by_version_1, lambda record: change(record["assessment"]["legs"][0]))) == ["differs"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"results": '["static_ukc"]'}, "not a result that it can change"),
        ({"versions": '"1.0"'}, "versions must list"),
        ({"versions": '["2.0"]'}, "names the installed version"),
        ({"corrects": '"hooft"'}, "no formula of that package"),
        ({"sentence": '" "'}, "the sentence is empty"),
    ],
)
def test_a_bad_erratum_is_reported(run, install, changes, words):
    install("mine", RIGHT + plugin_erratum(**changes), "2.0")
    result = run("errata", "--json")
    assert words in result.err and "too-little" not in result.out


def test_a_correction_may_move_the_worst_moment(install):
    # The tide rises 0.1 m while she is on the leg. The new squat grows by twice that, so her last moment is the worst.
    call = {"leg": on_tide(series("tide.csv", [0, 0.4, 0.8])), "departure": "2027-01-15T00:00Z", "policy": MINE}
    install("mine", TOO_LITTLE)
    (report,) = ukc.clear(transit(**call), "out", pdf=False).files
    rising = formula_source("Squat(bow=1 + 2 * (water_depth - 10))", parameters="water_depth: Metres")
    install("mine", rising + plugin_erratum(), "2.0")
    assert ukc.assess(transit(**call)).legs[0].at.minute == 15 and outcomes() == ["corrected"]
    assert outcomes(doctored(report, lambda record: record["assessment"]["legs"][0].update(static_ukc_m=2.34))) == [
        "differs"
    ]


@pytest.mark.parametrize(
    ("limit", "then", "now", "outcome"),
    [
        ("at_least=9", 100, 20, "reproduced"),  # too slow for it, which is its mild side
        ("at_most=1", 100, 90, "reproduced"),  # too fast for it, but she passes with either value
        ("at_most=1", 30, 31, "differs"),  # it referred her, and still does
        ("at_most=1", 100, 30, "differs"),  # it now refers her
    ],
)
def test_a_formula_that_was_not_eligible_counts_only_if_it_decided_something(install, limit, then, now, outcome):
    def source(divisor):
        declared = f"envelope=[Limit('speed', {limit})]"
        return formula_source(f"Squat(bow=speed**2 / {divisor})", declared=declared)

    install("mine", source(then))
    ukc.clear(transit(policy=MINE), "out", pdf=False)
    install("mine", source(now), "2.0")
    assert outcomes() == [outcome]
