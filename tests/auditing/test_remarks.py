"""What an audit points out without failing."""

from contextlib import closing

import pytest

import ukc
from support import NET_RULE, transit, write
from ukc.api.issuing import issue
from ukc.api.offices import open_office

FUTURE = {"departure": "2127-01-15T06:00Z"}


def remarks(run, *arguments):
    result = run("audit", *arguments, "--json")
    assert result.code == 0
    return {each["number"]: each["detail"] for each in result.json["remarks"]}


def test_an_ordinary_archive_has_none(run):
    for _ in range(2):
        ukc.clear(transit(**FUTURE), "out", pdf=False)
    assert remarks(run) == {}


def test_a_policy_that_changed_under_the_same_name_and_version(run):
    for version, least in (("1", "0.3 m"), ("2", "0.5 m"), ("1", "0.3 m"), ("2", "0.4 m"), ("2", "0.4 m")):
        ukc.clear(
            transit(rules=[NET_RULE | {"at_least": least}], policy={"version": version}, **FUTURE), "out", pdf=False
        )
    for source in ((), ("out",), ("--no-replay",)):
        ((number, remark),) = remarks(run, *source).items()
        assert number == 4 and "Test, version 2 has changed since entry 2" in remark and "in its rules." in remark


def test_a_clearance_issued_after_its_departure(run):
    for departure in ("2020-01-15T06:00Z", FUTURE["departure"]):
        ukc.clear(transit(departure=departure), "out", pdf=False)
    ((number, remark),) = remarks(run).items()
    assert number == 1 and "after its own departure on 15 Jan 2020 06:00 UTC" in remark


def test_demonstrations_only_among_real_records(run):
    with closing(open_office(pdf=False, demonstration=True)) as office:
        issue(office, ukc.load_transit(transit(**FUTURE)), by="Trainee")
    assert remarks(run) == {}
    ukc.clear(transit(**FUTURE), "out", pdf=False)
    assert remarks(run) == {1: "It is a demonstration, not for navigation, among real records."}


def test_an_empty_archive(run):
    assert "is empty" in remarks(run)[None] and "is empty" in run("audit").out


STRICT = NET_RULE | {"id": "strict", "at_least": "2 m"}


def proposing(run, rules, *options, **policy):
    """She has a net clearance of 1.79 m."""
    ukc.clear(transit(leg={"zone": "Inner Harbour"}), "out", pdf=False)
    write("new.json", {"name": "New", "rules": rules, **policy})
    result = run("audit", "--policy", "new.json", *options, "--json")
    assert result.code == 0 and all(each in result.err for each in result.json["warnings"])
    return [each["proposed_verdict"] for each in result.json["policy_changes"]], " ".join(result.json["warnings"])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            {"in_force": {"from": "2030-01-01"}},
            "only from 1 Jan 2030. To judge it all the same, give --as-if-in-force.",
        ),
        ({"when": {"zone": "Iner Harbour"}}, "zone 'Iner Harbour'. Did you mean 'Inner Harbour'?"),
        ({"when": {"draught": {"above": "12 m"}}}, "No transit met its conditions."),
    ],
)
def test_a_proposed_rule_that_never_applied(run, change, words):
    verdicts, warnings = proposing(run, [NET_RULE, STRICT | change])
    assert verdicts == [] and warnings.startswith("Rule strict of New never applied") and words in warnings


def test_a_proposal_that_applied_gets_no_warning(run):
    assert proposing(run, [STRICT]) == (["refused"], "")


def test_a_future_policy_can_be_judged_as_if_in_force(run):
    future = {"in_force": {"from": "2030-01-01"}}
    assert "The proposed rules never applied to any record" in proposing(run, [STRICT], **future)[1]
    assert proposing(run, [STRICT], "--as-if-in-force", **future) == (["refused"] * 2, "")


def test_a_rule_that_is_replaced_does_not_hide_its_successor(run):
    rules = [STRICT | {"in_force": {"before": "2030-01-01"}}, NET_RULE | {"in_force": {"from": "2030-01-01"}}]
    assert proposing(run, rules, "--as-if-in-force") == (
        [],
        f"Rule strict of New was left out, since {NET_RULE['id']} takes over.",
    )
    assert "would change none of the verdicts" in run("audit", "--policy", "new.json", "--as-if-in-force").out
    assert "--policy" in run("audit", "--as-if-in-force").err
