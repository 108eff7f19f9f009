"""An honest record that older code got wrong is corrected. A doctored one still differs."""

from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

import ukc
from support import EXAMPLE_PORT, NET_RULE, transit
from support.errata import OVER_A_POOR_SURVEY, POOR_SURVEY, SENTENCE
from support.records import doctored, outcomes, record_in
from ukc.record.listed_erratum import ListedErratum


def test_an_erratum_corrects_an_honest_record(run, wrongly_approved):
    ukc.clear(transit(leg=POOR_SURVEY), "out", pdf=False)
    result = run("audit", "--json")
    assert (result.code, result.json["counts"]) == (0, {"corrected": 1, "reproduced": 1})
    (found,) = result.json["corrected"]
    assert (found["number"], found["corrections"], found["verdict"], found["verdict_now"]) == (
        1,
        ["made-up"],
        "approved",
        "referred",
    )
    replayed = run("replay", wrongly_approved, "--json")
    assert (replayed.code, replayed.json["outcome"]) == (0, "corrected")
    assert "made-up" not in record_in(wrongly_approved)["errata"]
    assert "made-up" in run("archive", "show", 2, "--json").json["record"]["errata"]
    assert SENTENCE in [each["sentence"] for each in run("errata", "--json").json["errata"]]


def test_every_reader_is_told_first_that_it_would_not_be_given_today(run, wrongly_approved):
    printed = run("audit", "--html", "audit.html").out
    assert printed.startswith("1 past approval would not be given today.")
    for text in (printed, Path("audit.html").read_text(encoding="utf-8")):
        lead = " ".join(text[: text.index("Entries")].split())
        assert all(each in lead for each in ("Example Trader", "15 Jan 2027", SENTENCE))
    verified = run("verify", wrongly_approved)
    assert verified.code == 0 and verified.out.startswith("Genuine, but it would not be given today.")
    found = ukc.verify(wrongly_approved)
    assert (found.valid, found.withdrawn, found.verdict_now) == (True, False, "referred") and SENTENCE in found.summary
    assert SENTENCE in run("archive", "get", 1).err


def test_it_excuses_only_the_results_that_it_names(wrongly_approved):
    genuine = wrongly_approved.read_bytes()
    figures = [
        "static_ukc_m",
        "dynamic_ukc_m",
        "net_ukc_m",
        "water_level_m",
        "draught_m",
        "charted_depth_m",
        "speed_m_s",
    ]

    @settings(max_examples=25)
    @given(st.sampled_from(figures), st.floats(1e-4, 5), st.sampled_from((-1, 1)))
    def any_other_figure_differs(key, size, sign):
        def change(record):
            record["assessment"]["legs"][0][key] += sign * size

        wrongly_approved.write_bytes(genuine)
        (entry,) = ukc.audit(doctored(wrongly_approved, change)).findings
        assert entry.outcome == "differs" and key in entry.detail and not entry.corrections

    any_other_figure_differs()
    assert "cannot be confirmed" in ukc.verify(wrongly_approved).warnings[0]


def test_it_excuses_no_record_that_it_does_not_affect_or_that_has_it(old_release, errata):
    unaffected = old_release(transit(leg={"catzoc": "D"}))
    errata.append(OVER_A_POOR_SURVEY)
    assert outcomes(unaffected) == outcomes(old_release(transit(leg=POOR_SURVEY))) == ["differs"]


def test_an_affected_record_with_the_right_result_is_reproduced(old_release, errata):
    report = old_release(transit(leg={"catzoc": "A1"}))
    errata.append(OVER_A_POOR_SURVEY)
    assert outcomes() == ["reproduced"] and ukc.verify(report).warnings == []


def test_an_erratum_for_a_misread_file_is_listed_and_excuses_nothing(run, old_release, errata):
    old_release(transit(leg=POOR_SURVEY))
    errata.append(ListedErratum(id="misread", sentence="Feet were read as metres.", layouts=["Tables headed 'Ht'"]))
    assert outcomes() == ["differs"] and "Tables headed 'Ht'" in run("errata").out
    assert any("1 came before the erratum misread" in each for each in ukc.audit().notes)


@pytest.mark.parametrize("replay", [True, False])
def test_a_record_cannot_pass_itself_off_as_older_than_one_before_it(run, old_release, errata, replay):
    errata.append(OVER_A_POOR_SURVEY)
    ukc.clear(transit(), "out", pdf=False)
    errata.remove(OVER_A_POOR_SURVEY)
    old_release(transit(leg=POOR_SURVEY))
    run("revoke", 1, "--by", "HM", "--reason", "Shoaling", "--no-pdf")
    run("keys", "rotate")
    old_release(transit())
    errata.append(OVER_A_POOR_SURVEY)
    found = ukc.audit(replay=replay).findings
    assert [(each.number, each.outcome) for each in found] == [(2, "outdated"), (3, "outdated")]
    assert "made-up, which entry 1 has" in found[0].detail


def test_a_record_with_an_erratum_that_is_not_known_here_asks_for_an_upgrade(old_release, errata):
    errata.append(OVER_A_POOR_SURVEY)
    old_release(transit(leg=POOR_SURVEY))
    errata.remove(OVER_A_POOR_SURVEY)
    (entry,) = ukc.audit().findings
    assert entry.outcome == "unreplayable" and "Upgrade" in entry.detail


def test_a_span_that_was_too_wide_is_an_approval_that_would_not_be_given(errata):
    (report,) = ukc.clear(EXAMPLE_PORT / "transit.yaml", "out", pdf=False).files
    opens, closes = (record_in(report)["assessment"]["holds"][end][11:16] for end in ("opens", "closes"))
    doctored(report, lambda record: record["assessment"]["holds"].update(closes="2027-01-15T14:00:00+00:00"))
    errata.append(ListedErratum(id="verdicts", sentence="Wrong verdicts.", affects=bool, results=["verdict"]))
    assert outcomes(report) == ["differs"]
    errata.append(ListedErratum(id="spans", sentence="Wide spans.", affects=bool, results=["holds"]))
    (entry,) = ukc.audit(report).not_given_today
    assert (entry.outcome, entry.corrections, entry.verdict_now) == ("corrected", ["spans"], "approved")
    assert f"{opens} to 14:00 UTC, but now holds only from 15 Jan 2027 {opens} to {closes} UTC" in entry.not_given_today
    doctored(report, lambda record: record["assessment"]["holds"].update(closes="2027-01-17T14:00:00+00:00"))
    assert outcomes(report) == ["differs"]


def test_wording_is_no_difference():
    def reword(record):
        leg = record["assessment"]["legs"][0]
        record["assessment"].update(summary="Yes.", notes=["A note."])
        leg["allowances"][0].update(method="Otherwise")
        leg["rules"][1].update(text="Otherwise", required="a canal")
        leg["squat"]["predictions"][0].update(note="Otherwise", reasons=["None"])

    rules = [NET_RULE, {"id": "only", "quantity": "channel", "is": "canal"}]
    assert outcomes(doctored(ukc.clear(transit(rules=rules), "out", pdf=False).files[0], reword)) == ["reproduced"]
