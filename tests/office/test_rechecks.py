import pytest

import ukc
from support import edit, write
from support.desk import CALL
from support.register import DECIDED, call_file, imported, sound, with_notices

pytestmark = pytest.mark.usefixtures("three_days_before")


def cleared(port, **changes):
    return ukc.clear(ukc.load_transit(CALL | changes, port=port / "port.yaml"), "out", pdf=False)


def lower_the_tide(port):
    head, *rows = (port / "tide.csv").read_text().splitlines()
    write(port / "tide.csv", "\n".join([head, *(f"{e[:16]},{float(e[17:]) - 0.7:.2f}" for e in rows)]))


def limit_the_stream(port):
    edit(
        port / "policy.yaml",
        "rules:\n",
        "rules:\n  - {id: slack, when: {zone: river}, quantity: current_speed, at_most: 2 kn}\n",
    )


def double_the_stream(port):
    head, *rows = (port / "current.csv").read_text().splitlines()
    write(port / "current.csv", "\n".join([head, *(f"{e[:16]},{float(e[17:]) * 2:.2f}" for e in rows)]))


CHANGES = {
    "depth": lambda port: edit(port / "port.yaml", "depth: 8.2 m", "depth: 6 m"),
    "tide": lower_the_tide,
    "current": double_the_stream,
    "rule": lambda port: edit(port / "policy.yaml", "at_least: 0.3 m", "at_least: 1.3 m"),
    "notice": lambda port: with_notices(port, "{name: Divers, leg: The Bar, from: 2027-01-15T00:00Z, closed: true}"),
    "ship": lambda port: edit(port / "ships" / "example-bulker.yaml", "air_draught: 38 m", "air_draught: 45.5 m"),
    "removed ship": lambda port: (port / "ships" / "example-bulker.yaml").unlink(),
}


@pytest.mark.parametrize("change", CHANGES)
def test_every_command_says_that_it_no_longer_holds(run, port, change):
    limit_the_stream(port)
    clearance, given = cleared(port), ("--port", port / "port.yaml", "--json")
    before = run("recheck", *given)
    assert (before.code, [(e["id"], e["holds_now"], e["reasons"]) for e in before.json["clearances"]]) == (
        0,
        [(clearance.id, True, [])],
    )
    CHANGES[change](port)
    after, verified = run("recheck", *given), run("verify", clearance.files[0], *given)
    answers = [after.json["clearances"][0], verified.json, run("archive", "show", 1, *given).json]
    answers += [run("archive", "list", "--json").json["entries"][0], ukc.verify(clearance.files[0]).to_json()]
    assert [each["holds_now"] for each in answers] == [False] * 5 and len({*(str(e["reasons"]) for e in answers)}) == 1
    assert (after.code, verified.code, verified.json["status"], verified.json["withdrawn"]) == (1, 0, "standing", False)
    for command in (("recheck",), ("verify", clearance.files[0]), ("archive", "list"), ("archive", "show", 1)):
        assert "NO LONGER HOLDS" in run(*command).out


def test_the_register_is_used_when_no_port_is_named(run, port):
    imported(run, port)
    run("clear", call_file(), "--no-pdf")
    assert run("recheck").code == 0
    sound("The Bar", "7 m")
    assert "would now be refused: on The Bar" in run("recheck", "--json").json["clearances"][0]["reasons"][0]


def test_particulars_that_the_transit_gave_are_not_taken_from_her_file(run, port):
    cleared(port, ship=CALL["ship"] | {"air_draught": "36 m"})
    CHANGES["ship"](port)
    assert run("recheck").code == 0


def test_where_the_port_cannot_be_read_it_is_not_said_to_hold(run, port):
    report = cleared(port).files[0]
    (port / "port.yaml").unlink()
    found, result = ukc.verify(report), run("recheck")
    assert (found.valid, found.holds_now, result.code) == (True, None, 1) and "not known whether" in found.summary


def test_only_those_still_to_be_sailed_are_listed(run, port, clock):
    refused, revoked, standing = cleared(port, departure="2027-01-15T16:00Z"), cleared(port), cleared(port)
    run("revoke", revoked.id, *DECIDED)
    assert [ukc.verify(each.files[0]).holds_now for each in (refused, revoked, standing)] == [None, False, True]
    assert run("archive", "get", refused.id).out.startswith("Refusal")
    # Her window closes at about 11:30, and her passage takes over an hour.
    clock.set("2027-01-15T12:15Z")
    CHANGES["depth"](port)
    assert [(each["id"], each["holds_now"]) for each in run("recheck", "--json").json["clearances"]] == [
        (standing.id, False)
    ]
    clock.set("2027-01-15T13:00Z")
    assert (run("recheck", "--json").json, ukc.verify(standing.files[0]).holds_now) == ({"clearances": []}, None)


def test_a_dispensation_is_flagged_when_only_its_shortfall_overhead_grows(run, port):
    edit(port / "port.yaml", "clearance: 46 m", "clearance: 39.4 m")
    assert cleared(port).assessment.verdict == "refused"
    assert run("dispense", 1, *DECIDED, "--condition", "Lower the mast").code == 0 and run("recheck").code == 0
    edit(port / "port.yaml", "clearance: 39.4 m", "clearance: 38.4 m")
    assert "worse than when it was dispensed" in run("archive", "show", 2, "--json").json["reasons"][0]


def test_a_dispensation_is_flagged_when_a_gate_on_another_leg_fails(run, port):
    cleared(port, departure="2027-01-15T11:40Z", speeds={"The Bar": "7.5 kn"})
    assert run("dispense", 1, *DECIDED, "--condition", "Tugs").code == 0 and run("recheck").code == 0
    assert run("archive", "show", 2, "--json").json["id"] in run("recheck").out
    edit(port / "port.yaml", "depth: 8.4 m", "depth: 8.3 m")
    assert "on Town Reach not every time in her gate" in run("recheck", "--json").json["clearances"][0]["reasons"][0]


def test_what_a_compromised_key_signed_does_not_hold(run, port):
    cleared(port)
    key = run("keys", "list", "--json").json["keys"][0]["id"]
    assert run("keys", "compromised", key, "--from", "2026-01-01T00:00Z").code == 0
    assert "compromised" in run("recheck", "--json").json["clearances"][0]["reasons"][0]


def test_a_bad_address_of_the_desk_stops_no_revocation(run, port, monkeypatch):
    cleared(port)
    monkeypatch.setenv("UKC_DESK_URL", "desk.example.org")
    assert [run(*each).code for each in (("clear", port / "transit.yaml"), ("revoke", 1, *DECIDED))] == [2, 0]


def test_a_ship_that_cannot_keep_her_printed_air_draught_is_flagged_although_she_would_clear(run, port):
    cleared(port)
    edit(port / "ships" / "example-bulker.yaml", "air_draught: 38 m", "air_draught: 40 m")
    assert "air draught is now 40.20 m" in run("recheck", "--json").json["clearances"][0]["reasons"][0]


def test_what_cannot_happen_flags_nobody(run, port, clock):
    light = {"ship": {"known": "Example Trader", "draught": "4 m"}}
    cleared(port, **light)
    cleared(port, **light, speeds={"Town Reach": "7 kn"}, departure="2027-01-16T10:30Z")
    assert run("dispense", 2, *DECIDED, "--condition", "Tugs").code == 0
    clock.set("2027-01-15T08:10Z")
    edit(port / "port.yaml", "clearance: 46 m", "clearance: 45.9 m")
    edit(port / "port.yaml", "depth: 8.2 m", "depth: 8.19 m")
    with_notices(port, "{name: Past, leg: The Bar, from: 2027-01-15T03:00Z, before: 2027-01-15T05:00Z, closed: true}")
    assert [each["reasons"] for each in run("recheck", "--json").json["clearances"]] == [[], []]


def test_the_command_warns_of_a_twin_in_either_direction(run, port):
    first = cleared(port)

    def warnings(*options, **changes):
        return run("clear", call_file(**changes), "--port", port / "port.yaml", "--no-pdf", *options).err

    assert first.id in warnings(direction="outbound", departure="2027-01-15T16:00Z")
    assert first.id in warnings(ship=CALL["ship"] | {"name": "M/V EXAMPLE BULKER"})
    assert first.id not in warnings(departure="2027-01-16T10:30Z")
    assert first.id not in warnings("--supersedes", 1, "--reason", "Later")


def test_the_archive_is_searched_by_reference_status_and_kind(database, run, port):
    first, second = cleared(port), cleared(port)
    run("revoke", first.id, *DECIDED)

    def found(*options):
        return [each["number"] for each in run("archive", "search", *options, "--json").json["entries"]]

    assert found("--reference", second.id[9:].lower().replace("-", " ")) == found("--reference", 2) == [2]
    assert (found("--status", "standing"), found("--status", "revoked"), found("--kind", "revocation")) == (
        [2],
        [1],
        [3],
    )
    assert found("--reference", "%%%%") == []
    (revocation,) = run("archive", "get", 3, "--json").json["files"]
    assert f"It revokes {first.id}." in ukc.verify(revocation).summary
    assert not {"approved", "standing"} & {*run("archive", "show", 3).out.lower().split()}
