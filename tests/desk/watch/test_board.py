import html
import re
import shutil

import pytest

import ukc
from support import ROOT, edit
from support.desk import FORM, PASSWORD, reference_of, sound_the_bar
from support.forms import fields_in, words_of

TRADER = {"ship": "Example Trader", "ship.draught.forward": "3.6", "ship.draught.aft": "3.6", "direction": "outbound"}


def parts_of(client):
    """The board's rows to decide, those that are coming, and those that are set aside."""
    before, _, rest = client.get("/board").text.partition("<h2>Coming")
    coming, _, aside = rest.partition("<details>")
    return [
        " ".join(html.unescape(re.sub(r"(?s)<svg.*?</svg>|<[^>]*>", " ", e)).split()) for e in (before, coming, aside)
    ]


def test_a_row_has_the_figures_of_her_clearance(master, issue):
    reference = reference_of(issue())
    signed = master.get(f"/api/v1/clearances/{reference}").json()["record"]["assessment"]
    window = " to ".join(signed["holds"][each][11:16] for each in ("opens", "closes"))
    margin = int(signed["controlling"]["margin_m"] * 100) / 100
    row = f"Example Bulker {reference} approved Inbound , Main Channel 10.50 m 09:30 {window} {margin:.2f} m"
    assert re.search(rf"{row} The (Bar|Narrows) opens 0[89]:", parts_of(master)[1])
    assert "Example Bulker, inbound" in master.get("/").text


def test_a_flag_shows_everywhere_and_revoking_is_one_click(master, issue, port, visitor):
    reference, other = reference_of(issue()), reference_of(issue(TRADER))
    report = master.get(f"/archive/{reference}/report.html").content
    sound_the_bar(port)
    to_decide, coming, _ = parts_of(master)
    assert reference in to_decide and other not in to_decide and other in coming and reference not in coming
    verified = visitor().post("/verify", files={"report": report})
    for page in (master.get("/archive"), master.get(f"/archive/{reference}"), verified):
        assert "no longer holds" in page.text and "in force" not in page.text
    assert "no longer holds" in master.get(f"/archive/{reference}/report.html?view=true").text

    entry, action = master.get(f"/archive/{reference}"), f"/archive/{reference}/revocation"
    revocation = master.post(action, data=fields_in(entry, action))
    assert "would now be refused" in revocation.text and not re.search("(?i)approved|standing", revocation.text)
    assert [reference in each for each in parts_of(master)] == [False, False, True]
    framed = master.get(f"/archive/{reference}/report.html?view=true").text
    assert "She must not sail on it" in framed and "<iframe" in framed
    assert master.get(f"/archive/{reference}/report.html").content == report


def test_while_the_port_cannot_be_read_nothing_is_said_to_hold(master, issue, port):
    reference = reference_of(issue())
    edit(port / "policy.yaml", "0.3 m", "0.3")
    assert f"{reference} not checked" in parts_of(master)[0]
    assert master.get(f"/api/v1/clearances/{reference}").json()["holds_now"] is None


def test_time_alone_moves_the_board_on(master, issue, clock):
    reference = reference_of(issue())
    assert "opens" in parts_of(master)[1]
    clock.set("2027-01-15T11:00Z")
    assert "The Bar closes" in parts_of(master)[1]
    clock.set("2027-01-15T13:30Z")
    assert f"{reference} time has passed" in parts_of(master)[2]


@pytest.mark.parametrize("again", [{}, {"direction": "outbound"}, {"departure": "2027-01-15T13:00"}])
def test_no_twin_is_issued_unasked(master, issue, again):
    first = reference_of(issue())
    asked = issue(again)
    assert (asked.status_code, ukc.audit().records) == (409, 1) and f"Supersede {first}" in asked.text
    second = reference_of(master.submit(asked, "/clearances", twin=first, reason="Changed"))
    assert master.get(f"/api/v1/clearances/{first}").json()["followed_by"] == [second]


def test_a_twin_that_was_issued_since_the_page_was_shown_stops_it(master, issue):
    first = reference_of(issue())
    page = master.get("/assessment", params=FORM)
    issue(twin="beside")
    assert master.submit(page, "/clearances", twin=first, reason="Changed").status_code == 409


def test_twins_and_a_later_refusal_are_to_be_decided(master, issue):
    issue()
    refusal = reference_of(issue({"ship.draught.forward": "11.5", "ship.draught.aft": "11.5"}, twin="beside"))
    assert f"She has since been refused for about this time, in {refusal}" in parts_of(master)[0]
    assert f"{reference_of(issue(twin='beside'))} also lets her sail" in parts_of(master)[0]


def test_whoever_could_dispense_a_refusal_sees_that_she_has_a_clearance(master, issue):
    refusal = issue({"departure": "2027-01-15T11:40"})
    standing = reference_of(issue())
    assert re.search(f"{standing}, departing .*? lets her sail", words_of(master.get(refusal.url)))


def test_a_hand_over_waits_until_it_is_issued(database, officer, master, port):
    page = officer.get("/assessment", params=FORM)
    for _ in range(2):
        officer.submit(page, "/handovers", note="<b>Agent</b> is waiting")
    assert parts_of(master)[0].count("handed over by The officer at 04:00. “ <b>Agent</b> is waiting ”") == 1
    address = html.unescape(re.search(r'href="(/assessment[^"]*)"', master.get("/").text)[1])
    sound_the_bar(port)
    opened = master.get(address)
    assert "it was approved then" in opened.text and "Issue this refusal" in opened.text
    master.submit(opened, "/clearances")
    assert "handed over" not in master.get("/").text


def test_a_hand_over_that_may_have_been_corrected_says_so(officer, master, clock):
    for aft in ("10.5", "11.5"):
        officer.submit(officer.get("/assessment", params=FORM | {"ship.draught.aft": aft}), "/handovers")
        clock.go_on(60)
    pages = [master.get(html.unescape(e)) for e in re.findall(r'href="(/assessment[^"]*)"', master.get("/").text)]
    (approved,) = (each for each in pages if "verdict approved" in each.text)
    assert "A later hand-over of this ship is waiting. The officer assessed it as refused" in words_of(approved)


def test_a_hand_over_can_be_taken_off_the_board(officer):
    board = officer.submit(officer.get("/assessment", params=FORM), "/handovers")
    opened = officer.get(html.unescape(re.search(r'href="(/assessment[^"]*)"', board.text)[1]))
    assert "handed over" not in officer.submit(opened, f"/handovers/{opened.url.params['handover']}/closing").text


def test_the_weather_fills_the_form_and_lapses(database, officer, master, clock):
    form = officer.get("/weather")
    assert 'id="wind_speed-error"' in officer.submit(form, "/weather", wind_speed="SW 5").text
    board = officer.submit(form, "/weather", wind_speed="SW 20", wave_height="1,1", surge="0.3", hours="6")
    assert "Entered by The officer at 15 Jan 2027 04:00 GMT. It lapses at 15 Jan 2027 10:00 GMT." in words_of(board)
    filled = fields_in(master.get("/"), "/assessment")
    assert [filled[each] for each in ("weather.wind_speed", "weather.wave_height", "surge")] == ["20", "1.1", ""]
    assert "The wind speed is at most 20.0 kn" in master.get("/assessment", params=FORM).text
    clock.set("2027-01-15T10:01Z")
    assert (
        "It has lapsed" in master.get("/").text
        and fields_in(master.get("/"), "/assessment")["weather.wind_speed"] == ""
    )


def test_weather_that_changes_before_signing_stops_it(master):
    page = master.get("/assessment", params=FORM)
    master.submit(master.get("/weather"), "/weather", surge="-0.1")
    assert master.submit(page, "/clearances").status_code == 409


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [("/archive?ship=A%26B+%C3%86", "/archive?ship=A%26B+%C3%86"), ("/board", "/")],
)
def test_a_link_leads_to_its_page_after_logging_in(master, visitor, wanted, reached):
    stranger = visitor()
    again = stranger.submit(stranger.get(wanted), "/login", name="The harbour-master", password="wrong")
    page = stranger.submit(again, "/login", name="The harbour-master", password=PASSWORD)
    assert page.url.raw_path.decode() == reached


@pytest.mark.parametrize("elsewhere", ["//example.org", "https://example.org", "/\\example.org", "/\t/example.org"])
def test_logging_in_never_leads_to_another_site(master, visitor, elsewhere):
    stranger = visitor(follow_redirects=False)
    typed = {"name": "The harbour-master", "password": PASSWORD, "wanted": elsewhere}
    assert stranger.submit(stranger.get("/login"), "/login", **typed).headers["location"] == "/"


def test_what_the_first_release_issued_is_on_the_board_and_rechecked(home, port, request, run):
    shutil.copytree(ROOT / "tests" / "archive" / "format-1" / "home", home)
    run("keys", "rotate")
    master = request.getfixturevalue("master")
    found = master.get("/api/v1/rechecks").json()["clearances"]
    assert [(each["id"][9:], each["holds_now"]) for each in found if "5XMP" in each["id"]] == [("5XMP-BAH6", False)]
    assert "not every departure" in parts_of(master)[0] and len(found) == 2
    pages = [master.get(f"/archive/{number}{end}") for number in range(1, 7) for end in ("", "/report.html?view=true")]
    assert [(each.status_code, "/card/" in each.text) for each in pages] == [(200, False)] * 12
