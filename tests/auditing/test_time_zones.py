"""British Columbia stays on UTC-07:00 from 2026. Older rules put its January on UTC-08:00, as in Los Angeles.

old-zone-rules/ has a report that ukc 0.1.0 made on a computer with such rules.
"""

import os
import shutil
import subprocess
import sys
import tomllib
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
import tzdata

import ukc
from support import NET_RULE, ROOT, edit, on_tide, problems, transit, write
from support.records import doctored, outcomes, record_in
from support.zones import OLD_RULES, VANCOUVER, forget_zones, rules_in_the_package
from ukc.quantities import zones
from ukc.tides.accepted import files_of_acceptance

FROM_THE_15TH = [NET_RULE, NET_RULE | {"id": "deeper", "at_least": "2 m", "in_force": {"from": "2027-01-15"}}]
"""She has 1.79 m. Midnight is at 07:00 UTC, and was at 08:00 by the old rules."""
TIDE = "time,height (m chart datum)\n" + "".join(f"2027-01-15 {hour:02}:00,{hour / 10}\n" for hour in range(12))
DEPENDING_ON_THE_ZONE = {
    "departure": lambda: transit(departure=f"2027-01-15 09:30 {VANCOUVER}"),
    "date of effect": lambda: transit(
        rules=FROM_THE_15TH, policy={"timezone": VANCOUVER}, departure="2027-01-15T07:20Z"
    ),
    "tide at tide.csv": lambda: transit(
        leg=on_tide({"file": str(write("tide.csv", TIDE)), "timezone": VANCOUVER}), departure="2027-01-15T12:00Z"
    ),
    "tide at rows.csv": lambda: transit(
        leg=on_tide(str(write("rows.csv", TIDE.replace(":00,", f":00 {VANCOUVER},")))), departure="2027-01-15T12:00Z"
    ),
}


def test_the_computers_own_rules_are_not_used():
    shutil.copy(OLD_RULES, write(f"zoneinfo/{VANCOUVER}", b""))
    call = write("t.json", DEPENDING_ON_THE_ZONE["date of effect"]())
    stale = os.environ | {"PYTHONTZPATH": str(Path("zoneinfo").resolve())}
    assert subprocess.run([sys.executable, "-m", "ukc", "check", call], env=stale, capture_output=True).returncode == 3


def test_a_current_package_is_required(monkeypatch):
    required = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    assert f"tzdata>={zones.OLDEST_RULES}" in required
    report = ukc.clear(DEPENDING_ON_THE_ZONE["date of effect"](), "out", pdf=False).files[0]
    monkeypatch.setattr(tzdata, "__version__", "2025.2")
    forget_zones()
    assert "upgrade tzdata" in problems(ukc.assess, DEPENDING_ON_THE_ZONE["departure"]())[0].fix
    assert ukc.assess(transit()).verdict == "approved" and ukc.verify(report).valid and ukc.audit().ok


def test_rules_that_are_years_older_than_the_departure_get_a_warning(run):
    assert (
        "may be out of date for 2127"
        in run("check", write("t.json", transit(departure=f"2127-01-15 09:30 {VANCOUVER}"))).err
    )


def test_a_python_time_in_a_stale_zone_is_not_guessed_at():
    with OLD_RULES.open("rb") as file:
        stale = ZoneInfo.from_file(file, VANCOUVER)
    assert (
        "present rules say UTC-07:00"
        in problems(ukc.assess, transit(departure=datetime(2027, 1, 15, tzinfo=stale)))[0].cause
    )
    assert ukc.assess(transit(departure=datetime(2027, 7, 1, tzinfo=stale))).departure == datetime(
        2027, 7, 1, 7, tzinfo=UTC
    )


@pytest.mark.parametrize("what", DEPENDING_ON_THE_ZONE)
def test_a_replay_needs_no_rules_and_an_audit_says_when_they_have_changed(what):
    with rules_in_the_package(**{VANCOUVER: OLD_RULES}):
        cleared = ukc.clear(DEPENDING_ON_THE_ZONE[what](), "out", pdf=False)
        assert cleared.assessment.verdict == "approved" and "zone rules" not in ukc.audit().entries[0].detail
    record = record_in(cleared.files[0])
    assert record["tzdata_version"] == version("tzdata")
    assert {(each["what"], each["at"][-6:]) for each in record["local_times"]} == {(what, "-08:00")}
    with rules_in_the_package():
        assert ukc.audit().counts == {"reproduced": 1}
    (entry,) = ukc.audit().entries
    assert (
        entry.outcome == "reproduced" and f"For its {what}" in entry.remarks[0] and "60 min earlier" in entry.remarks[0]
    )
    assert ukc.verify(cleared.files[0]).warnings == entry.remarks[:1]


@pytest.mark.parametrize(
    ("zone", "day", "departure"),
    [("America/Santiago", "2027-09-05", "2027-09-05T04:30Z"), ("Europe/London", "2027-10-31", "2027-10-31T01:30Z")],
)
def test_a_night_on_which_the_clocks_change_is_no_change_of_rules(zone, day, departure):
    write("port.json", {"name": "Port", "timezone": zone, "chart_datum": "LAT", "policies": "policy.json"})
    ukc.clear(transit(policy={"in_force": {"from": day}}, port="port.json", departure=departure), "out", pdf=False)
    (entry,) = ukc.audit().entries
    assert entry.outcome == "reproduced" and "zone rules" not in entry.detail


def test_what_the_first_release_approved_under_old_rules_is_corrected():
    folder = Path(__file__).with_name("old-zone-rules")
    (entry,) = ukc.audit(folder / "report.html", trust=[folder / "port.pem"]).not_given_today
    assert (entry.outcome, entry.corrections, entry.verdict_now) == ("corrected", ["old-time-zone-rules"], "refused")
    assert "60 min earlier" in entry.remarks[0]


def test_an_accepted_tide_does_not_outlive_the_rules_that_it_was_read_by(port):
    curve = ukc.load_transit(DEPENDING_ON_THE_ZONE["tide at tide.csv"]()).transit.tides["file 1"]
    for name, content in files_of_acceptance("Exemplar Bar", curve, b"", "HM").items():
        write(port / name, content)
    edit(port / "port.yaml", "Europe/London", "UTC")
    assert ukc.load_transit(port / "transit.yaml")
    with rules_in_the_package(**{VANCOUVER: OLD_RULES}):
        assert "have changed since this tide was accepted" in problems(ukc.load_transit, port / "transit.yaml")[0].cause


def test_that_erratum_excuses_no_rule_without_a_date():
    with rules_in_the_package(**{VANCOUVER: OLD_RULES}):
        (report,) = ukc.clear(DEPENDING_ON_THE_ZONE["date of effect"](), "out", pdf=False).files
    assert outcomes(doctored(report, lambda record: record.update(errata=[]))) == ["reproduced"]
    doctored(report, lambda record: record["local_times"].clear())
    assert outcomes(report) == ["corrected"]
    doctored(report, lambda record: record["assessment"]["legs"][0]["rules"][0].update(required_m=0.1))
    assert outcomes(report) == ["differs"]


def test_no_dispensation_is_given_on_times_that_have_moved(run):
    with rules_in_the_package(**{VANCOUVER: OLD_RULES}):
        ukc.clear(transit(departure=f"2027-01-15 09:30 {VANCOUVER}", leg={"wave_height": "1 m"}), "out", pdf=False)
    result = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    assert result.code == 2 and "60 min earlier" in result.err and "Assess the transit again" in result.err


def test_an_audit_leads_with_the_standing_approvals_whose_times_have_moved(run):
    with rules_in_the_package(**{VANCOUVER: OLD_RULES}):
        call = DEPENDING_ON_THE_ZONE["tide at tide.csv"]() | {"departure": f"2027-01-15 04:00 {VANCOUVER}"}
        for each in (call, call, call | transit(departure=call["departure"], leg={"wave_height": "1 m"})):
            ukc.clear(each, "out", pdf=False)
    run("revoke", 2, "--by", "HM", "--reason", "Cancelled", "--no-pdf")
    assert [each["number"] for each in run("audit", "--json").json["times_in_doubt"]] == [1]
    result = run("audit")
    assert result.code == 0 and result.out.startswith("The local times of 1 approval have moved.")
    assert "tide at tide.csv have moved too" in result.out[: result.out.index("Entries")]
