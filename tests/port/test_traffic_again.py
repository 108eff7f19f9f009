"""A table of traffic is run again after an upgrade."""

import pytest

import ukc
from support import formula_source, write
from support.records import plugin_erratum, record_in
from support.zones import OLD_RULES, PACKAGE, VANCOUVER, rules_in_the_package

DECIDED = ("--by", "HM", "--reason", "Because", "--no-pdf")
# At 10 kn, a divisor of 100 gives 1 m of squat, and 5 gives 20 m.
LITTLE, TOO_MUCH = formula_source("Squat(bow=speed**2 / 100)"), formula_source("Squat(bow=speed**2 / 5)")


@pytest.fixture
def clear(run, port, install):
    install("mine", LITTLE)
    policy = port / "policy.yaml"
    policy.write_text(policy.read_text() + "formulas: [default, mine]\n")
    day = (port / "traffic.csv").read_text()

    def clear(old="", new=""):
        table = write("day.csv", day.replace(old, new))
        return run("clear", table, "--port", port / "port.yaml", "--no-pdf", "--json").json["transits"]

    return clear


def test_new_code_with_the_same_results_issues_nothing(run, install, clear, database):
    first = clear()
    run("revoke", first[1]["id"], *DECIDED)
    install("mine", f"{LITTLE}# Tidied.\n", "2.0")
    again = clear()
    assert [row["id"] for row in again] == [row["id"] for row in first] and ukc.audit().records == 5
    assert again[1]["summary"].startswith("It has been revoked.") and "still approves" not in again[0]["summary"]


def test_a_changed_result_is_issued_once_and_revives_nothing(run, install, clear):
    first = clear()
    run("revoke", first[1]["id"], *DECIDED)
    install("mine", TOO_MUCH + plugin_erratum(), "2.0")
    for is_repeat in (False, True):
        again = clear()
        assert [row["already_issued"] for row in again] == [is_repeat, True, is_repeat, is_repeat]
        assert (first[0]["verdict"], again[0]["verdict"], again[1]["status"]) == ("approved", "refused", "revoked")
        assert f"{first[0]['id']} still approves her for about this time, on the same inputs" in again[0]["summary"]
        assert again[1]["margin_m"] == first[1]["margin_m"] and "To clear her again" in again[1]["summary"]


def test_a_plugin_that_is_missing_for_one_run_leaves_no_twins(run, install, clear):
    first = clear()
    install("mine", None)
    run("revoke", clear()[0]["id"], *DECIDED)
    install("mine", f"{LITTLE}# Tidied.\n", "2.0")
    assert [(row["id"], row["status"]) for row in clear()] == [(row["id"], "standing") for row in first]


@pytest.mark.parametrize("file", ["port.yaml", "tide.csv"])
def test_new_time_zone_rules_revive_nothing(run, port, clear, file):
    zone = {"port.yaml": ("Europe/London", VANCOUVER), "tide.csv": ("(UTC)", f"({VANCOUVER})")}
    (port / file).write_text((port / file).read_text().replace(*zone[file]))
    with rules_in_the_package(**{VANCOUVER: OLD_RULES, "Europe/London": PACKAGE / "zoneinfo/Europe/London"}):
        first = clear()
    run("revoke", first[1]["id"], *DECIDED)
    again = clear()
    assert [row["already_issued"] for row in again] == [False, True, False, False] and again[1]["status"] == "revoked"
    standing = [new for old, new in zip(first, again, strict=True) if old["verdict"] == "approved" and new != again[1]]
    assert standing and all("are now read otherwise" in row["summary"] for row in standing)
    assert clear("14:00", "14:05")[1]["already_issued"] is False


def test_a_record_that_names_no_zone_for_its_tide_is_the_same_row(port, clear):
    """ukc 0.1.0 did not record that."""
    tide = port / "tide.csv"
    tide.write_text(tide.read_text().replace("(UTC)", "(Europe/London)"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ukc.tides.clock.name_of_zone", lambda zone: None)
        first = clear()
    assert [row["id"] for row in clear()] == [row["id"] for row in first]
    for row, zones in ((first[0], None), (clear("09:30", "09:31")[0], ["Europe/London"])):
        assert record_in(row["files"][0])["transit"]["tides"]["Exemplar Bar"].get("timezones") == zones


def test_a_changed_row_names_what_was_decided_about_her(run, clear):
    first = clear()
    run("revoke", first[1]["id"], *DECIDED)
    assert f"{first[1]['id']}, for about this time, was revoked" in clear("6.4", "6.5")[1]["summary"]
    unknown_waves = clear("09:30,0.8", "09:30,")[0]
    assert run("dispense", unknown_waves["id"], *DECIDED, "--condition", "Tugs").code == 0
    assert f"{unknown_waves['id']} has a dispensation for her" in clear("10.5", "10.6")[0]["summary"]
