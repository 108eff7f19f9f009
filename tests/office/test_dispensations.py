"""A dispensation rests on what is known today, and not only on its clearance."""

import pytest

import ukc
from support import formula_source, transit
from support.errata import MINE, POOR_SURVEY, TOO_LITTLE
from support.records import plugin_erratum


@pytest.mark.parametrize(("source", "words"), [(TOO_LITTLE, "lacks the erratum too-little"), (None, "It needs mine")])
def test_no_dispensation_rests_on_an_older_or_absent_plugin(run, install, source, words):
    install("mine", TOO_LITTLE)
    ukc.clear(transit(leg=POOR_SURVEY, policy=MINE), "out", pdf=False)
    install("mine", formula_source("Squat(bow=speed**2 / 20)") + plugin_erratum(), "2.0")
    ukc.clear(transit(policy=MINE), "out", pdf=False)
    install("mine", source)
    result = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    assert result.code == 2 and words in " ".join(result.err.split()) and ukc.audit().records == 2


@pytest.mark.parametrize("choice", ["absent", {"id": "mine", "version": "0.9"}])
def test_no_dispensation_is_given_where_a_selected_formula_was_not_run(run, install, choice):
    install("mine", formula_source("Squat(bow=speed**2 / 20)"))
    ukc.clear(transit(policy={"formulas": ["default", choice]}), "out", pdf=False)
    result = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    assert result.code == 2 and "which was not run" in result.err and ukc.audit().records == 1


def test_an_overturned_approval_is_not_said_to_need_no_dispensation(run, wrongly_approved):
    result = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    assert result.code == 2 and "would now be referred" in result.err and "supersede" in result.err


def test_a_dispensation_is_overturned_if_she_would_now_touch(run, install):
    install("mine", TOO_LITTLE)
    ukc.clear(transit(leg=POOR_SURVEY, policy=MINE), "out", pdf=False)
    (granted,) = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf", "--json").json[
        "files"
    ]
    install("mine", formula_source("Squat(bow=speed**2 / 20)") + plugin_erratum(), "2.0")
    audit = ukc.audit()
    assert audit.ok and [each.kind for each in audit.not_given_today] == ["dispensation"]
    assert "would touch bottom" in ukc.verify(granted).not_given_today


@pytest.mark.parametrize(("divisor", "declared", "code"), [(20, plugin_erratum(), 2), (20, "", 2), (32, "", 0)])
def test_no_dispensation_is_given_if_she_would_now_touch(run, install, divisor, declared, code):
    install("mine", TOO_LITTLE)
    ukc.clear(transit(leg=POOR_SURVEY, policy=MINE), "out", pdf=False)
    install("mine", formula_source(f"Squat(bow=speed**2 / {divisor})") + declared, "2.0")
    result = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    assert result.code == code and ("would touch bottom" in result.err) == bool(code)
