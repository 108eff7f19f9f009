"""An honest record that older code got wrong is corrected. A doctored one still differs."""

from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

import ukc
from support import EXAMPLE_PORT, NET_RULE, formula_source, on_tide, series, transit, write
from support.records import doctored, outcomes, plugin_erratum, record_in
from ukc.engine.judgement import Judgement
from ukc.record.errata import ERRATA, ListedErratum

SENTENCE = "A made-up release approved transits in waves that it could not allow for."
IN_WAVES = ListedErratum(
    id="made-up",
    sentence=SENTENCE,
    affects=lambda record: any("wave_height" in leg for leg in record.transit["legs"]),
    results=["verdict"],
)
WAVES = {"wave_height": "1 m"}
"""With no wave factor in the policy, this refers her."""


@pytest.fixture
def errata():
    before = list(ERRATA)
    yield ERRATA
    ERRATA[:] = before


@pytest.fixture
def old_release():
    def clear(call, out="out"):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Judgement, "_allowance_doubts", lambda self: ())
            patch.setattr("ukc.office.issuing.check_no_erratum_is_lacking", lambda *given: None)
            return ukc.clear(call, out, pdf=False).files[0]

    return clear


@pytest.fixture
def wrongly_approved(old_release, errata):
    report = old_release(transit(leg=WAVES))
    assert ukc.audit().counts == {"differs": 1}
    errata.append(IN_WAVES)
    return report


def test_an_erratum_corrects_an_honest_record(run, wrongly_approved):
    ukc.clear(transit(leg=WAVES), "out", pdf=False)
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
    assert run("errata", "--json").json["errata"][-1]["sentence"] == SENTENCE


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
    unaffected = old_release(transit(leg={"wind_speed": "20 kn"}))
    errata.append(IN_WAVES)
    assert outcomes(unaffected) == outcomes(old_release(transit(leg=WAVES))) == ["differs"]


def test_an_affected_record_with_the_right_result_is_reproduced(old_release, errata):
    report = old_release(transit(leg={"wave_height": "0 m"}))
    errata.append(IN_WAVES)
    assert outcomes() == ["reproduced"] and ukc.verify(report).warnings == []


def test_an_erratum_for_a_misread_file_is_listed_and_excuses_nothing(run, old_release, errata):
    old_release(transit(leg=WAVES))
    errata.append(ListedErratum(id="misread", sentence="Feet were read as metres.", layouts=["Tables headed 'Ht'"]))
    assert outcomes() == ["differs"] and "Tables headed 'Ht'" in run("errata").out
    assert any("1 came before the erratum misread" in each for each in ukc.audit().notes)


@pytest.mark.parametrize("replay", [True, False])
def test_a_record_cannot_pass_itself_off_as_older_than_one_before_it(run, old_release, errata, replay):
    errata.append(IN_WAVES)
    ukc.clear(transit(), "out", pdf=False)
    errata.remove(IN_WAVES)
    old_release(transit(leg=WAVES))
    run("revoke", 1, "--by", "HM", "--reason", "Shoaling", "--no-pdf")
    run("keys", "rotate")
    old_release(transit())
    errata.append(IN_WAVES)
    found = ukc.audit(replay=replay).findings
    assert [(each.number, each.outcome) for each in found] == [(2, "outdated"), (3, "outdated")]
    assert "made-up, which entry 1 has" in found[0].detail


def test_a_record_with_an_erratum_that_is_not_known_here_asks_for_an_upgrade(old_release, errata):
    errata.append(IN_WAVES)
    old_release(transit(leg=WAVES))
    errata.remove(IN_WAVES)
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


# A plugin's own errata. At 8 kn, in the 2.24 m that she has, version 1.0 gives 0.64 m and version 2.0 gives 2.00 m.
MINE = {"formulas": ["default", "mine"]}
TOO_LITTLE, RIGHT = formula_source("Squat(bow=speed**2 / 100)"), formula_source("Squat(bow=speed**2 / 32)")


@pytest.fixture
def by_version_1(install):
    install("mine", TOO_LITTLE)
    return ukc.clear(transit(policy=MINE), "out", pdf=False).files[0]


def test_a_plugin_can_correct_its_earlier_versions(run, install, by_version_1, old_release):
    install("mine", RIGHT + plugin_erratum(), "2.0")
    later = ukc.clear(transit(policy=MINE), "out", pdf=False)
    (entry,) = ukc.audit().not_given_today
    assert (entry.outcome, entry.corrections, entry.verdict_now) == ("corrected", ["too-little"], "refused")
    assert record_in(later.files[0])["formulas"][-1]["errata"] == ["too-little"] and ukc.audit().ok
    assert run("errata", "--json").json["errata"][-1]["package"] == "mine"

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


def test_code_that_lacks_an_erratum_which_its_key_has_used_only_revokes(run, install, errata):
    errata.append(IN_WAVES)
    install("mine", RIGHT + plugin_erratum(), "2.0")
    call = write("t.json", transit(leg=WAVES, policy=MINE))
    assert run("clear", call, "--no-pdf").code == 3

    install("mine", TOO_LITTLE)
    refused = run("clear", call, "--no-pdf")
    assert refused.code == 2 and "provides mine lacks the erratum too-little, which entry 1 has" in refused.err
    errata.remove(IN_WAVES)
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
    errata.append(IN_WAVES)
    ukc.clear(transit(), "out", pdf=False)
    errata.remove(IN_WAVES)
    assert run("revoke", 1, "--by", "HM", "--reason", "Shoaling", "--no-pdf").code == 0
    assert "made-up, which entry 1 has" in run("clear", write("t.json", transit()), "--no-pdf").err


@pytest.mark.parametrize(("source", "words"), [(TOO_LITTLE, "lacks the erratum too-little"), (None, "It needs mine")])
def test_no_dispensation_rests_on_an_older_or_absent_plugin(run, install, source, words):
    install("mine", TOO_LITTLE)
    ukc.clear(transit(leg=WAVES, policy=MINE), "out", pdf=False)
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


def test_a_dispensation_is_overturned_if_she_would_now_touch(run, install):
    install("mine", TOO_LITTLE)
    ukc.clear(transit(leg=WAVES, policy=MINE), "out", pdf=False)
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
    ukc.clear(transit(leg=WAVES, policy=MINE), "out", pdf=False)
    install("mine", formula_source(f"Squat(bow=speed**2 / {divisor})") + declared, "2.0")
    result = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    assert result.code == code and ("would touch bottom" in result.err) == bool(code)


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
