import html
import re
import time
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

import ukc
from support import MIDNIGHT, edit, formula_source, transit
from support.desk import FORM
from ukc.desk.state import Desk
from ukc_example_port.predictions import write_predictions


@pytest.fixture
def master(visitor):
    return visitor("harbour-master")


def issued(client, **changes):
    return client.submit(client.get("/assessment", params=FORM | changes), "/clearances")


def test_errors_stand_beside_their_fields_and_nothing_typed_is_lost(master):
    typed = FORM | {"ship.draught.aft": "1,050", "speeds.0.The Bar": "fast", "departure": "2027-10-31T01:30"}
    page = master.get("/assessment", params=typed)
    errors = dict(re.findall(r'<p class="error" id="(.*?)-error">(.*?)</p>', page.text))
    assert (page.status_code, errors.keys()) == (422, {"ship.draught.aft", "speeds.0.The Bar", "departure"})
    assert all(f'value="{value}"' in page.text for value in typed.values())
    assert "Approved" in master.get("/assessment", params=FORM).text


def test_a_retry_issues_once_and_the_account_is_signed_in(master):
    page = master.get("/assessment", params=FORM)
    first, second = (master.submit(page, "/clearances") for _ in range(2))
    assert first.url == second.url and ukc.audit().records == 1
    assert ukc.verify(master.get(f"{first.url}/report.html").content).issued_by == "The harbour-master"


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("policy.yaml", "0.3 m", "0.31 m"),
        ("port.yaml", "8.2 m", "8.1 m"),
        ("tide.csv", "2027-01-15 10:00,5.0", "2027-01-15 10:00,4.9"),
        ("ships/example-bulker.yaml", "0.8", "0.81"),
    ],
)
def test_what_has_changed_meanwhile_is_shown_again(master, port, file, old, new):
    page = master.get("/assessment", params=FORM)
    edit(port / file, old, new)
    again = master.submit(page, "/clearances")
    assert (again.status_code, ukc.audit().records) == (409, 0) and "have changed" in again.text
    assert master.submit(again, "/clearances").url.path.startswith("/archive/")


def test_a_broken_port_stops_assessing_but_not_revoking(master, port):
    entry = issued(master)
    edit(port / "policy.yaml", "0.3 m", "0.3")
    assert master.get("/assessment", params=FORM).status_code == 503
    assert "Revocation" in master.submit(entry, f"{entry.url.path}/revocation", reason="Cancelled").text


def test_a_dispensation(master):
    entry = issued(master, departure="2027-01-15T11:40")
    action = f"{entry.url.path}/dispensation"
    unfinished = master.submit(entry, action, grounds="Fresh soundings")
    assert unfinished.status_code == 422 and "Fresh soundings" in unfinished.text
    assert (
        "Slow ahead"
        in master.submit(entry, action, grounds="Fresh soundings", conditions="Two tugs\r\nSlow ahead").text
    )
    assert "No dispensation can be given" in issued(master, departure="2027-01-16T04:00").text


def test_superseding_starts_from_what_was_given_and_no_more(master):
    entry = issued(master, surge="-0.1")
    form = master.get("/", params={"replacing": entry.url.path.rpartition("/")[2]}).text
    filled = dict(re.findall(r'name="([^"]*)" value="([^"]+)"', form))
    assert (filled["surge"], filled["departure"]) == (
        "-0.1",
        "2027-01-15T09:30",
    ) and "weather.swell_height" not in filled
    master.submit(master.get("/assessment", params=FORM | filled), "/clearances", reason="Later")
    assert "superseded" in master.get(entry.url).text


def test_a_midships_draught_is_signed_and_comes_back_to_the_form(master):
    entry = issued(master, **{"ship.draught.midships": "10,55"})
    form = master.get("/", params={"replacing": entry.url.path.rpartition("/")[2]}).text
    assert 'name="ship.draught.midships" value="10.55"' in form and ukc.audit().entries[0].draught_m == 10.55


@pytest.mark.parametrize("name", ["<script>alert(1)</script>", '=1+1" autofocus="'])
def test_a_ships_name_stays_text_everywhere(master, name):
    assessment = master.get("/assessment", params=FORM | {"ship.name": name})
    entry = master.submit(assessment, "/clearances")
    report = master.get(f"{entry.url}/report.html")
    pages = [assessment, entry, report, master.get("/archive", params={"ship": name})]
    pages += [master.post("/verify", files={"report": report.content}), master.submit(master.get("/audit"), "/audit")]
    pages += [master.get("/", params={"ship.name": name})]
    assert all(name not in page.text and name in html.unescape(page.text) for page in pages)
    assert re.fullmatch(r'attachment; filename="[\w.-]+"', report.headers["content-disposition"])


def test_uploading_a_tide_and_what_then_no_longer_holds(master, port):
    today = datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0)
    write_predictions(port, today - timedelta(days=1), 6)
    assert "Exemplar Bar runs out" in master.get("/").text
    light = {"ship.draught.forward": "8", "ship.draught.aft": "8"}
    page = master.get(
        "/assessment", params=FORM | light | {"departure": f"{today + timedelta(days=2):%Y-%m-%dT%H:%MZ}"}
    )
    departure = re.search(r'<optgroup.*?value="(.*?)"', page.text)[1]
    reference = issued(master, **light, departure=departure).url.path.rpartition("/")[2]
    assert reference in master.get("/").text and "No longer holds" not in master.get("/").text

    rows = (line.split(",") for line in (port / "tide.csv").read_text().splitlines()[145:])
    lower = "".join(f"{when},{float(height) - 0.3:.2f}\n" for when, height in rows)
    asked = master.submit(master.get("/tides"), "/tides", {"file": ("surge.csv", lower)}, station="Exemplar Bar")
    assert asked.status_code == 422 and 'id="unit-error"' in asked.text
    assert "the field “Time zone”" in asked.text and "--timezone" not in asked.text
    seen = master.submit(asked, "/tides", station="Exemplar Bar", unit="m", timezone="UTC", datum="chart")
    assert "by up to 0.30 m" in seen.text and "No longer holds" not in seen.text
    assert "No longer holds" in master.submit(seen, "/tides/acceptance").text
    assert "No longer holds" in master.get("/").text
    assert "accepted by The harbour-master" in ukc.load_transit(port / "transit.yaml").transit.tides["Town Quay"].source


def test_an_accepted_tide_joins_the_old_only_where_it_follows_on(master, port):
    def verdict(at):
        call = {"ship": {"known": "Example Trader", "draught": "4 m"}, "route": "Main Channel", "direction": "inbound"}
        plan = ukc.load_transit(call | {"weather": {"wave_height": "0 m"}}, port=port / "port.yaml", departure=at)
        return ukc.assess(plan).verdict

    def upload(start):
        write_predictions(port.parent, start, 2)
        file = {"file": ("new.csv", (port.parent / "tide.csv").read_bytes())}
        master.submit(master.submit(master.get("/tides"), "/tides", file, station="Exemplar Bar"), "/tides/acceptance")
        time.sleep(0.02)  # uploads are ordered by the clock, which is coarse on Windows

    edit(port / "port.yaml", "current: The Narrows", "current: 0 kn")
    end = MIDNIGHT + timedelta(days=17)
    upload(end + timedelta(minutes=20))
    upload(end + timedelta(days=3))
    hours = (-300, -0.5, 24, 60, 80)
    assert [verdict(end + timedelta(hours=each)) for each in hours] == [*["approved"] * 3, "referred", "approved"]


def test_with_no_port_file_a_single_leg_is_typed(desk, master):
    master.app.state.desk = Desk(desk.office, None)
    ship = {"name": "Example Trader", "lpp": "118", "beam": "17.1", "block_coefficient": "0.667"}
    ship |= {"draught.forward": "7.76", "draught.aft": "7.76"}
    leg = {"name": "Canal", "distance": "2", "depth": "10", "water_level": "0", "speed": "8"}
    leg |= {"channel.type": "canal", "channel.width": "123"}
    typed = {f"ship.{key}": value for key, value in ship.items()} | {
        f"legs[1].{key}": value for key, value in leg.items()
    }
    page = master.get("/assessment", params=typed | {"policy": "net-1.0m", "departure": "2027-01-15T06:30"})
    assert "0.79 m over the rule" in master.submit(page, "/clearances").text
    assert [master.get(path).status_code for path in ("/", "/tides", "/policy", "/formulas")] == [200] * 4


@pytest.mark.parametrize(("old", "new"), [("8.2 m", "7.2 m"), ("name: Outer Approach", "name: New Shoal")])
def test_a_changed_chart_flags_what_is_still_to_be_sailed(master, port, monkeypatch, old, new):
    monkeypatch.setattr("ukc.office.rechecks.time", SimpleNamespace(time=MIDNIGHT.timestamp))
    issued(master)
    assert "No longer holds" not in master.get("/").text
    edit(port / "port.yaml", old, new)
    assert "No longer holds" in master.get("/").text
    edit(port / "port.yaml", "14 m", "14")
    assert "port.yaml, line 28" in master.get("/").text and master.get("/assessment", params=FORM).status_code == 503


def test_a_direction_is_never_assumed(master):
    assert 'id="direction-error"' in master.get("/assessment", params=FORM | {"direction": ""}).text


def test_an_approval_that_would_not_be_given_today_is_flagged_on_every_page(master, install, monkeypatch):
    monkeypatch.setattr("ukc.office.rechecks.time", SimpleNamespace(time=MIDNIGHT.timestamp))
    install("mine", formula_source("Squat(bow=speed**2 / 100)"))
    cleared = ukc.clear(transit(policy={"formulas": ["mine"]}), "out", pdf=False)
    erratum = 'FAULT = Erratum(id="low", sentence="It gave <b>too little</b>.", corrects="mine", versions=["1.0"])'
    install("mine", formula_source("Squat(bow=speed**2 / 32)") + erratum, "2.0")
    verified = master.post("/verify", files={"report": cleared.files[0].read_bytes()})
    for page in (verified, master.get(f"/archive/{cleared.id}"), master.submit(master.get("/audit"), "/audit")):
        assert "would not be given today" in page.text and "It gave &lt;b&gt;too little" in page.text
    assert "No longer holds" in master.get("/").text
    entry = master.get(f"/api/v1/clearances/{cleared.id}").json()
    assert (entry["verdict"], entry["verdict_now"], entry["corrections"]) == ("approved", "refused", ["low"])
    assert "too little" in entry["not_given_today"]


def test_a_report_from_another_port_is_untrusted_and_not_called_false(master):
    theirs = ukc.clear(transit(), "out", pdf=False, home="another port").files[0]
    page = master.post("/verify", files={"report": theirs.read_bytes()}).text
    assert "Untrusted" in page and "Not genuine" not in page and "--trust" not in page


@pytest.mark.parametrize(
    ("source", "words"),
    [
        # With 2.24 m under her and 0.3 m required, 0.64 m of squat leaves 1.30 m, and 0.80 m leaves 1.14 m.
        (formula_source("Squat(bow=speed**2 / 80)"), "margin was 1.300 m, and is now 1.140 m"),
        (None, "selects the formula mine, which is not installed"),
    ],
)
def test_the_board_says_what_has_got_worse_since_a_dispensation(run, master, install, monkeypatch, source, words):
    monkeypatch.setattr("ukc.office.rechecks.time", SimpleNamespace(time=MIDNIGHT.timestamp))
    install("mine", formula_source("Squat(bow=speed**2 / 100)"))
    ukc.clear(transit(policy={"formulas": ["default", "mine"]}, leg={"catzoc": "U"}), "out", pdf=False)
    run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    install("mine", source, "2.0")
    assert words in master.get("/").text


def test_no_dispensation_is_offered_for_a_ship_that_would_now_touch(master, install):
    install("mine", formula_source("Squat(bow=speed**2 / 100)"))
    cleared = ukc.clear(transit(policy={"formulas": ["mine"]}, leg={"catzoc": "U"}), "out", pdf=False)
    assert "Sign the dispensation" in master.get(f"/archive/{cleared.id}").text
    install("mine", formula_source("Squat(bow=speed**2 / 20)"), "2.0")
    page = master.get(f"/archive/{cleared.id}").text
    assert "Sign the dispensation" not in page and "On Canal, she would touch bottom" in page


def test_the_desk_signs_no_dispensation_after_a_sounding_that_would_ground_her(master, port):
    cleared = ukc.clear(ukc.load_transit(port / "transit.yaml", departure="2027-01-15T11:40Z"), "out", pdf=False)
    page = master.get(f"/archive/{cleared.id}")
    assert "0.09 m short of Direction 4.3" in page.text
    edit(port / "port.yaml", "depth: 8.2 m", "depth: 5.83 m")
    answer = master.submit(page, f"/archive/{cleared.id}/dispensation", grounds="Sounded", conditions="Tugs")
    assert "she would touch bottom" in answer.text and ukc.audit().records == 1


def test_the_board_flags_a_gate_that_no_longer_holds(master, port, monkeypatch):
    monkeypatch.setattr("ukc.office.rechecks.time", SimpleNamespace(time=MIDNIGHT.timestamp))
    cleared = ukc.clear(port / "transit.yaml", "out", pdf=False)
    assert "not every time in her gate" not in master.get("/").text
    assert "The Bar: enter after" in master.get(f"/archive/{cleared.id}").text
    edit(port / "port.yaml", "depth: 8.4 m", "depth: 8.15 m")
    assert "on Town Reach not every time in her gate does" in master.get("/").text


def test_the_desk_signs_only_the_shortfall_that_it_showed(master, port):
    cleared = ukc.clear(ukc.load_transit(port / "transit.yaml", departure="2027-01-15T11:40Z"), "out", pdf=False)
    edit(port / "port.yaml", "depth: 8.2 m", "depth: 8.25 m")
    page = master.get(f"/archive/{cleared.id}")
    edit(port / "port.yaml", "depth: 8.25 m", "depth: 8.2 m")
    answer = master.submit(page, f"/archive/{cleared.id}/dispensation", grounds="Sounded", conditions="Tugs")
    assert "changed since this was shown" in answer.text and ukc.audit().records == 1


def test_an_upload_asks_which_of_its_stations_and_shows_what_was_passed_over(master):
    rows = "".join(f"{name},15 Jan,0{hour}:00,1.{hour}\n" for name in ("Bar", "Quay") for hour in range(9))
    file = {"file": ("both.csv", f"Kept by the Harbour Office\nStation,Date,Time (UTC),Height (m CD)\n{rows}")}
    asked = master.submit(master.get("/tides"), "/tides", file, station="Exemplar Bar")
    assert 'id="year-error"' in asked.text
    asked = master.submit(asked, "/tides", station="Exemplar Bar", year="2027")
    assert 'id="station_in_file-error"' in asked.text and "the field “Station in the file”" in asked.text
    seen = master.submit(asked, "/tides", station="Exemplar Bar", year="2027", station_in_file="Bar")
    assert "Kept by the Harbour Office" in seen.text
    assert "Kept by the Harbour Office" in master.submit(seen, "/tides/acceptance").text
