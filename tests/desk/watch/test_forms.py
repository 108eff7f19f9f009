import html
import re

import httpx
import pytest

import ukc
from support import edit
from support.desk import CALL, FORM, reference_of, sound_the_bar
from support.forms import fields_in, words_of

IN_FEET = {"ship.draught.forward": "34", "ship.draught.aft": "34-06", "weather.wave_height": "2"}
HEAD = "ship,draught (m),route,direction,departure (local),wave height (m),wind (kn),agent\n"


def in_feet(port):
    edit(port / "port.yaml", "chart_datum: LAT", "chart_datum: LAT\nunits: feet")


def links_in(page):
    return [html.unescape(each) for each in re.findall(r'href="(/assessment[^"]*)"', page.text)]


def test_a_port_in_feet_takes_feet_and_gives_them_back(master, issue, port):
    in_feet(port)
    reference = reference_of(issue(IN_FEET))
    assert ukc.audit().entries[0].draught_m == pytest.approx(10.5156) and "34 ft 6 in" in master.get("/").text
    refilled = fields_in(master.get("/", params={"replacing": reference}), "/assessment")
    assert [refilled[each] for each in IN_FEET] == ["34 ft 0 in", "34 ft 6 in", "2 ft 0 in"]


def test_a_form_keeps_its_units_when_the_ports_change(master, port):
    typed = fields_in(master.get("/"), "/assessment") | FORM
    in_feet(port)
    assert "(10.30 m) forward" in master.get("/assessment", params=typed).text


@pytest.mark.parametrize(
    ("forward", "aft", "question"),
    [
        ("10.3", "5.10", "trimmed 5.20 m by the head"),
        ("1.03", "10.5", "by the stern"),
        ("4.1", "4.2", "far from the 10.50 m"),
    ],
)
def test_a_likely_slip_is_asked_about_until_those_very_figures_are_confirmed(master, forward, aft, question):
    typed = FORM | {"ship.draught.forward": forward, "ship.draught.aft": aft}
    asked = master.get("/assessment", params=typed)
    assert question in asked.text and "not signed yet" not in asked.text
    confirmed = fields_in(asked, "/assessment")
    assert "not signed yet" in master.get("/assessment", params=confirmed).text
    assert "Is this right" in master.get("/assessment", params=confirmed | {"ship.draught.aft": "4.3"}).text


def test_a_ship_in_ballast_is_not_asked_about_but_inches_after_a_point_are(master, port):
    assert (
        "Is this"
        not in master.get("/assessment", params=FORM | {"ship.draught.forward": "4.5", "ship.draught.aft": "7"}).text
    )
    in_feet(port)
    assert (
        "If it means 34 ft 10 in"
        in master.get("/assessment", params=FORM | IN_FEET | {"ship.draught.aft": "34.10"}).text
    )


@pytest.mark.parametrize(("choice", "zone"), [("first", "BST"), ("second", "GMT")])
def test_the_repeated_hour_is_chosen(master, choice, zone):
    asked = master.get("/assessment", params=FORM | {"departure": "2027-10-31T01:30"})
    assert asked.status_code == 422 and f'value="{choice}">The {choice}, {zone}<' in asked.text
    page = master.get("/assessment", params=fields_in(asked, "/assessment") | {"repeated_hour": choice})
    assert f"departing 31 Oct 2027 01:30 {zone}" in words_of(page)


def test_a_week_of_windows_is_what_python_finds_and_each_is_approved(officer, port):
    typed = {key: text for key, text in FORM.items() if key != "departure"}
    page = officer.get("/planning/week", params=typed | {"from": "2027-01-16", "ask": "when"})
    windows = ukc.find_windows(ukc.load_transit(CALL, port=port / "port.yaml"), "2027-01-16", "2027-01-22")
    assert re.findall(r"window from \w+ (\d+) Jan (\S+)", page.text) == [
        (str(e.opens.day), f"{e.opens:%H:%M}") for e in windows
    ]
    assert len(windows) > 1 and 'class="verdict approved"' in officer.get(links_in(page)[-1]).text
    # The highest reading of the forenoon in the example's tide file.
    when, height = max(
        (e.split(",") for e in (port / "tide.csv").read_text().splitlines() if e.startswith("2027-01-16 1")),
        key=lambda e: float(e[1]),
    )
    assert re.search(rf"Sat 16 Jan</td>.*?{when[11:13]}:\d\d \({height} m\)", page.text)


@pytest.mark.parametrize("is_in_feet", [False, True])
def test_the_deepest_draught_of_a_tide_is_approved_in_the_days_weather(officer, port, is_in_feet):
    def first_and_last():
        typed = {"ship": "Example Bulker", "route": "Main Channel", "direction": "inbound", "ask": "deep"}
        links = links_in(officer.get("/planning/week", params=typed | {"weather.wave_height": "0.8 m"}))
        return links[0], links[-1]

    if is_in_feet:
        in_feet(port)
    before = first_and_last()
    officer.submit(officer.get("/weather"), "/weather", surge="-0.4 m")
    after = first_and_last()
    assert after[0] != before[0] and after[1] == before[1]
    assert all('class="verdict approved"' in officer.get(each).text for each in after)


def test_a_ship_that_must_lighten_for_a_tide_is_assessed_as_taller(officer):
    typed = FORM | {"ship.draught.forward": "12", "ship.draught.aft": "12", "ship.air_draught": "36", "ask": "deep"}
    link = httpx.URL(links_in(officer.get("/planning/week", params=typed | {"ship.displacement": "58000"}))[0])
    draught, air_draught = (float(link.params[each]) for each in ("ship.draught.aft", "ship.air_draught"))
    assert draught < 12 and draught + air_draught == pytest.approx(48) and "verdict approved" in officer.get(link).text


def upload(client, *rows):
    file = {"file": ("day.csv", HEAD + "\n".join(rows))}
    return client.submit(client.get("/traffic"), "/traffic", file)


def test_traffic_is_looked_over_and_only_plain_approvals_are_chosen(master, issue):
    twin = reference_of(issue())
    page = upload(
        master,
        "Example Trader,6.4,Main Channel,outbound,2027-01-15 14:00,0.8,F4,A",
        "Example Bulker,10.2,Main Channel,inbound,2027-01-15 10:00,0.8,SW 15,B",
        "Example Feeder,10,Main Channel,inbound,2027-01-15 16:00,1.0,calm,C",
        "Nobody,8,Main Channel,inbound,2027-01-15 16:00,1.0,20,D",
    )
    form = fields_in(page, "/traffic/issuing")
    assert [form.get(f"row.{line}") for line in (2, 3, 4, 5)] == ["issue", "", "", None] and ukc.audit().records == 1
    assert "no known ship 'Nobody'" in words_of(page) and "passed over: 'agent'" in words_of(page)
    for _ in range(2):
        done = master.post("/traffic/issuing", data=form | {"row.3": twin})
    assert (done.text.count("Issued as"), ukc.audit().records) == (2, 3)
    assert master.get(f"/api/v1/clearances/{twin}").json()["status"] == "superseded"


def test_a_row_that_has_changed_since_it_was_shown_is_not_issued(master, port):
    page = upload(master, "Example Bulker,10.2,Main Channel,inbound,2027-01-15 10:00,0.8,15,B")
    sound_the_bar(port, "8.1 m")
    answer = master.post("/traffic/issuing", data=fields_in(page, "/traffic/issuing"))
    assert (answer.status_code, ukc.audit().records) == (409, 0) and "something has changed" in answer.text


def test_a_row_with_inches_after_a_point_is_not_chosen(master):
    page = upload(master, "Example Trader,22.10 ft,Main Channel,outbound,2027-01-15 14:00,0.8,15,A")
    assert "If it means 22 ft 10 in" in page.text and fields_in(page, "/traffic/issuing")["row.2"] == ""


def test_traffic_that_needs_an_option_keeps_its_file(officer):
    asked = upload(officer, "Example Trader,6.4,Main Channel,outbound,01/02/2027 00:00,0.8,15,A")
    assert "the field “Dates”" in asked.text
    assert "1 Feb 2027 00:00 GMT" in officer.submit(asked, "/traffic", dates="day-first").text


def test_reassessing_says_what_the_form_cannot_carry_over(master, issue):
    assert "cannot carry over" not in master.get("/", params={"replacing": reference_of(issue())}).text
    call = CALL | {
        "observed": {"at": "2027-01-15T08:00Z", "height": "4.2 m", "station": "Exemplar Bar"},
        "policy": "net-1.25m",
        "ship": CALL["ship"] | {"bilge_factor": 0.9},
    }
    master.post("/api/v1/clearances", json=call, headers={"Idempotency-Key": "a"})
    assert re.search(
        "cannot carry over the policy .*, the gauge reading above prediction, her bilge factor",
        master.get("/", params={"replacing": 2}).text,
    )
