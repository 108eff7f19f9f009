"""Code that lacks an erratum which its key has used signs nothing but a revocation."""

import ukc
from support import transit, write
from support.errata import MINE, OVER_A_POOR_SURVEY, POOR_SURVEY, RIGHT, TOO_LITTLE
from support.records import plugin_erratum


def test_code_that_lacks_an_erratum_which_its_key_has_used_only_revokes(run, install, errata):
    errata.append(OVER_A_POOR_SURVEY)
    install("mine", RIGHT + plugin_erratum(), "2.0")
    call = write("t.json", transit(leg=POOR_SURVEY, policy=MINE))
    assert run("clear", call, "--no-pdf").code == 3

    install("mine", TOO_LITTLE)
    refused = run("clear", call, "--no-pdf")
    assert refused.code == 2 and "provides mine lacks the erratum too-little, which entry 1 has" in refused.err
    errata.remove(OVER_A_POOR_SURVEY)
    decision = ("--by", "HM", "--reason", "Calm", "--no-pdf")
    assert "ukc that is running lacks the erratum made-up" in run("dispense", 1, *decision, "--condition", "Tugs").err
    assert run("revoke", 1, *decision).code == 0
    run("keys", "rotate")
    assert run("clear", call, "--no-pdf").code == 4 and ukc.audit().records == 3


def test_other_entries_do_not_hide_an_erratum_that_the_key_has_used(run, install, monkeypatch):
    monkeypatch.setattr("ukc.archive.store._ROWS_AT_ONCE", 4)
    install("mine", RIGHT + plugin_erratum(), "2.0")
    ukc.clear(transit(policy=MINE), "out", pdf=False)
    install("mine", TOO_LITTLE)
    for _ in range(12):
        ukc.clear(transit(), "out", pdf=False)
    refused = run("clear", write("t.json", transit(policy=MINE)), "--no-pdf")
    assert refused.code == 2 and "too-little, which entry 1 has" in refused.err


def test_a_revocation_by_older_code_does_not_hide_an_erratum(run, errata):
    errata.append(OVER_A_POOR_SURVEY)
    ukc.clear(transit(), "out", pdf=False)
    errata.remove(OVER_A_POOR_SURVEY)
    assert run("revoke", 1, "--by", "HM", "--reason", "Shoaling", "--no-pdf").code == 0
    assert "made-up, which entry 1 has" in run("clear", write("t.json", transit()), "--no-pdf").err
