"""A port that is kept in files: where it is changed, and what still works when one of them is broken."""

import pytest

from support import edit
from support.desk import CALL, FORM
from support.forms import words_of
from support.register import imported, sound, with_notices
from ukc.desk.state import Desk

FEEDER = CALL | {"ship": {"known": "Example Feeder", "draught": "7 m"}}


def issue(client, call=CALL, key="one"):
    return client.post("/api/v1/clearances", json=call, headers={"Idempotency-Key": key})


def test_the_desk_says_that_changes_are_made_in_the_files(visitor):
    master = visitor("harbour-master")
    for path in ("/port", "/ships", "/policy", "/port/history", "/port/change/sounding"):
        page = master.get(path)
        assert "changes are made in the files" in page.text and 'href="/port/change' not in page.text
    assert master.submit(master.get("/"), "/logout").url.path == "/login"


@pytest.mark.parametrize("at_the_start", [False, True])
@pytest.mark.parametrize(
    "file, old, new, line",
    [
        ("port.yaml", "timezone: Europe/London", "timezone: Europe/London: x", 3),
        ("port.yaml", "depth: 8.2 m", "depth: 8.2", 42),
        ("policy.yaml", "quantity: net_ukc", "quantity: nett", 18),
        ("tide.csv", "00:20,0.85", "00:20,high", 3),
        ("ships/example-bulker.yaml", "beam: 32.2 m", "beam: wide", 6),
    ],
)
def test_a_broken_file_is_named_and_stops_no_revocation(desk, visitor, port, file, old, new, line, at_the_start):
    master = visitor("harbour-master")
    reference = issue(master).json()["id"]
    edit(port / file, old, new)
    if at_the_start:
        master.app.state.desk = Desk(desk.office, desk.port_file)
    for path in ("/", "/archive", f"/archive/{reference}", "/verify", "/audit", "/accounts"):
        page = master.get(path)
        assert page.status_code == 200 and f"{file}, line {line}" in words_of(page).replace("\\", "/"), path
    for path in ("/port", "/ships", "/policy", "/tides"):
        assert f"line {line}" in master.get(path).text
    assert issue(master, key="two").status_code >= 400 and master.get("/assessment", params=FORM).status_code >= 400
    master.submit(master.get(f"/archive/{reference}"), f"/archive/{reference}/revocation", reason="Doubt")
    report = master.get(f"/archive/{reference}/report.html").content
    public = visitor().post("/verify", files={"report": report})
    assert "Genuine, but revoked" in public.text and str(port) not in public.text
    edit(port / file, new, old)
    assert (
        issue(master, key="three").json()["verdict"] == "approved" and 'role="alert"' not in master.get("/archive").text
    )


def test_a_slip_in_one_ships_file_stops_only_her(visitor, port):
    edit(port / "ships" / "example-bulker.yaml", "beam: 32.2 m", "beam: [")
    master = visitor("harbour-master")
    assert (issue(master).status_code, issue(master, FEEDER, "two").status_code) == (422, 201)


def test_a_broken_station_stops_only_the_routes_that_use_it(visitor, port):
    with (port / "port.yaml").open("a") as file:
        file.write("  Roads: [*approach]\n")
    edit(port / "current.csv", "01:00,-0.07", "01:00,0.1.2")
    master = visitor("harbour-master")
    assert issue(master).status_code >= 400
    assert issue(master, CALL | {"route": "Roads"}, "two").json()["verdict"] == "approved"


def test_a_desk_on_a_stale_file_issues_only_with_the_flag(desk, visitor, run, port):
    master = visitor("harbour-master")
    imported(run, port)
    assert issue(master).status_code == 201
    sound("The Bar", "7 m")
    assert "depth 8.2 m to 7 m" in master.get("/").text and "option despite-register" in master.get("/").text
    assert issue(master, key="two").status_code == 409
    assert "Nothing was issued" in master.submit(master.get("/assessment", params=FORM), "/clearances").text
    desk.despite_register = True
    assert issue(master, key="two").status_code == 201


def test_a_slip_in_one_route_stops_only_that_route_and_lifts_no_notice(visitor, port):
    with_notices(port, "{name: Wreck, leg: The Bar, from: 2027-01-01T00:00Z, depth: 6 m}")
    edit(port / "port.yaml", "depth: 12.6 m", "depth: 12.6")
    master = visitor("harbour-master")
    assert issue(master, CALL | {"route": "Main Channel and a tide alongside"}).status_code == 503
    assert issue(master).json()["verdict"] == "refused"
    assert {master.get(path).status_code for path in ("/", "/port", "/tides", "/policy")} == {200}
