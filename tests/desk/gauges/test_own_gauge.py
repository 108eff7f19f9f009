"""The port's own gauge, and how any gauge's readings are counted."""

import json
import re
from pathlib import Path

import pytest
import sqlalchemy as sa

import ukc
from support import LEG, SHIP, edit, given, write
from support.desk import CALL, FORM, flagged_on_the_board, reference_of, routes_of
from support.forms import ChangeForm, words_of
from support.gauges import at, posted, surge, with_gauge
from support.register import call_file, imported
from ukc.api.mail import attend_to_the_mail
from ukc.archive.schema import gauge_readings

READINGS = "/api/v1/gauge-readings"
HOUR = 3600
NEXT_TIDE = {"departure": "2027-01-15T22:20Z", "ship": {"known": "Example Bulker", "draught": "10.3 m"}}


@pytest.fixture
def port(port):
    return with_gauge(port, "own")


@pytest.fixture
def gauge(run, port, visitor):
    client = visitor()
    client.headers["Authorization"] = (
        "Bearer " + run("gauge", "token", "--port", port / "port.yaml", "--json").json["token"]
    )
    return client


@pytest.fixture
def read(gauge, clock):
    """Moves the clock on to that time, and posts the readings of the two hours before it."""

    def read(until, residual=surge, hours=2):
        clock.go_on(until + 5 - clock.now())
        response = gauge.post(READINGS, json=posted(until - hours * HOUR, until, residual))
        assert response.status_code == 200, response.text
        return response.json()

    return read


def steady(metres):
    return lambda _: metres


def levels(assessment):
    return [leg["water_level_m"] for leg in assessment["legs"]]


class TestItsToken:
    def test_it_opens_nothing_else(self, gauge, visitor):
        stranger = visitor(follow_redirects=False)
        gauge.follow_redirects = False
        for route in routes_of(gauge.app):
            method, path = re.sub(r"\{\w+\}", "1", route).split()
            if path != READINGS:
                assert gauge.request(method, path).status_code == stranger.request(method, path).status_code, route

    def test_no_other_token_posts_readings(self, gauge, master, visitor, run, port):
        body = posted(at("00:00"), at("00:30"))
        assert [each.post(READINGS, json=body).status_code for each in (master, visitor(), gauge)] == [401, 401, 200]
        run("gauge", "token", "--revoke", "--port", port / "port.yaml")
        assert gauge.post(READINGS, json=body).status_code == 401

    def test_one_made_at_the_desk_replaces_it(self, gauge, master):
        shown = master.submit(master.get("/gauges"), "/gauges/token", step="make")
        body, secret = posted(at("00:00"), at("00:30")), re.search(r"ukc_gauge_[\w-]+", shown.text)[0]
        assert gauge.post(READINGS, json=body).status_code == 401
        assert gauge.post(READINGS, json=body, headers={"Authorization": f"Bearer {secret}"}).status_code == 200


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"datum": "MSL"}, "above 'MSL', and not LAT"),
        ({"datum": None}, "datum"),
        ({"station": "Town Quay"}, "for the station 'Town Quay'"),
        ({"url": "anything"}, "url"),
        ({"readings": []}, "readings"),
        ({"readings": [{"at": "2027-01-15T00:20", "height_m": 3}]}, "zone"),
        ({"readings": [{"at": "2027-01-15T00:40Z", "height_m": 3}]}, "ahead"),
        ({"readings": [{"at": "2020-01-15T00:20Z", "height_m": 3}]}, "last 400 days"),
        ({"readings": [{"at": "2027-01-15T00:20Z", "height_m": "3 ft"}]}, "not a number"),
        ({"readings": [{"at": "2027-01-15T00:20Z", "height_m": float("nan")}]}, "not a number"),
    ],
)
def test_a_bad_post_is_refused_whole(gauge, master, changes, words):
    response = gauge.post(READINGS, content=json.dumps(posted(at("00:00"), at("00:30")) | changes))
    assert (response.status_code, words in response.text) == (422, True), response.text
    assert "has given no good reading" in words_of(master.get("/gauges"))


class TestWhatCounts:
    def test_a_deficit_counts_as_a_typed_surge_would_and_the_two_are_not_added(self, read, assess):
        typed = {metres: levels(assess(surge=f"{metres} m")) for metres in (-0.2, -0.5)}
        read(at("04:00"), steady(-0.2))
        assert levels(assess()) == pytest.approx(typed[-0.2], abs=0.001)
        assert levels(assess(surge="-0.1 m")) == pytest.approx(typed[-0.2], abs=0.001)
        assert levels(assess(surge="-0.5 m")) == pytest.approx(typed[-0.5], abs=0.001)
        assert levels(assess(surge="0.5 m")) == pytest.approx(typed[-0.2], abs=0.001)

    def test_water_above_prediction_counts_only_overhead(self, read, assess):
        before = assess()
        read(at("04:00"), steady(0.4))
        after = assess()
        assert levels(after) == levels(before)
        room = [each["legs"][2]["overhead_clearance_m"] for each in (before, after)]
        assert room[0] - room[1] == pytest.approx(0.4, abs=0.002)

    def test_a_secondary_port_with_a_greater_range_loses_more(self, port, read, assess):
        edit(port / "port.yaml", "{time: 30 min, height: 0 m}", "{time: 30 min, factor: 1.5}\n    surge: -0.1 m")
        before = levels(assess())[-1]
        read(at("04:00"), steady(-0.2))
        assert before - levels(assess())[-1] == pytest.approx(0.3, abs=0.002)

    def test_a_reading_reaches_12_hours_and_windows_agree(self, read, assess, master):
        def windows():
            period = {"from": "2027-01-15T04:00Z", "to": "2027-01-16T16:00Z"}
            return master.post("/api/v1/windows", json=CALL, params=period).json()["windows"]

        before = windows()
        read(at("04:00"))
        after = windows()
        assert (after[0]["opens"] > before[0]["opens"], after[-1]) == (True, before[-1])
        assert assess(**NEXT_TIDE)["verdict"] == "approved"
        assert "the gauge does not count" in " ".join(assess(**NEXT_TIDE)["notes"])

    def test_the_days_waves_and_the_gauge_are_rechecked_together(self, read, issue, master):
        call = {"departure": "2027-01-15T10:00Z", "weather": {"wave_height": "0.8 m", "wind_speed": "15 kn"}}
        reference = issue(**call)["id"]
        master.submit(master.get("/weather"), "/weather", wave_height="0.8", surge="0")
        read(at("04:00"), steady(-0.04))
        assert flagged_on_the_board(master) == []
        read(at("07:00"), steady(-0.4))
        assert flagged_on_the_board(master) == [reference]

    def test_the_ends_of_a_window_may_use_the_allowance_for_the_prediction_and_no_more(self, read, issue, master):
        reference = issue(ship={"known": "Example Bulker", "draught": "9.5 m"})["id"]
        read(at("02:00"), steady(-0.09))
        assert flagged_on_the_board(master) == []
        read(at("05:00"), steady(-0.2))
        assert flagged_on_the_board(master) == [reference]
        assert "not every departure that it allows" in words_of(master.get("/"))

    def test_a_pilot_who_heard_that_her_planned_time_held_hears_when_it_fails(self, read, master, desk, mailbox):
        master.submit(master.get("/assessment", params=FORM), "/clearances", email="pilot@example.org")
        for when, metres in (("02:00", -0.15), ("04:00", -0.9), ("04:06", -0.9), ("06:30", -0.15)):
            read(at(when), steady(metres), hours=0.6 * (when != "04:06"))
            attend_to_the_mail(desk.office, desk.rechecker)
        assert mailbox.statuses("pilot@example.org")[1:] == ["NO LONGER HOLDS"] * 2
        assert "She would now be refused" in mailbox.messages[-1].get_body().get_content()

    def test_a_leg_that_names_the_stations_file_has_its_gauge(self, read, run, port):
        leg = LEG | {"water_level": None, "depth": "7 m", "tide": str(port / "tide.csv")}
        call = write("own.json", {"ship": SHIP, "departure": "2027-01-15T09:30Z", "legs": [given(leg, {})]})
        before = levels(run("check", call, "--port", port / "port.yaml", "--json").json)
        read(at("04:00"))
        after = levels(run("check", call, "--port", port / "port.yaml", "--json").json)
        assert before[0] - after[0] == pytest.approx(0.6, abs=0.002)

    def test_advice_that_outlasts_a_deficit_says_so(self, read, assess):
        read(at("04:00"), steady(-2.5))
        assert "too far ahead for the gauge" in assess()["alternatives"]["sentences"][0]


class TestALostGauge:
    def test_its_deficit_stands_for_12_hours_and_then_refers_until_it_is_cleared(self, read, assess, master, clock):
        read(at("04:00"), steady(-0.9))
        clock.set("2027-01-15T08:00Z")
        assert assess()["verdict"] == "refused"
        clock.set("2027-01-15T17:00Z")
        master.log_in("The harbour-master")
        referred = assess(**NEXT_TIDE)
        assert referred["verdict"] == "referred"
        assert "as a doubted reading of the gauge shows" in referred["summary"]
        assert assess(**NEXT_TIDE | {"ship": {"known": "Example Bulker", "draught": "8.5 m"}})["verdict"] == "approved"
        page = master.get("/gauges")
        assert master.submit(page, "/gauges/doubt", reason="").status_code == 422
        master.submit(page, "/gauges/doubt", reason="The tide board is <as predicted>.")
        cleared = assess(**NEXT_TIDE)
        assert cleared["verdict"] == "approved"
        assert "The harbour-master cleared the doubt at 15 Jan 2027 17:00" in " ".join(cleared["notes"])

    def test_clearing_a_doubt_leaves_a_recent_deficit(self, read, assess, run, port, clock):
        read(at("04:00"), steady(-0.9))
        clear = ("gauge", "clear-doubt", "--by", "HM", "--reason", "Checked", "--port", port / "port.yaml")
        assert "no doubt to clear" in run(*clear).err
        clock.set("2027-01-15T06:00Z")
        assert (run(*clear).code, assess()["verdict"]) == (0, "refused")

    def test_a_stale_reading_replaces_nothing(self, read, gauge, assess, clock):
        read(at("04:00"))
        clock.set("2027-01-15T08:00Z")
        assert gauge.post(READINGS, json=posted(at("05:00"), at("07:00"), steady(0))).json()["state"] == "stale"
        assert assess()["verdict"] == "refused"
        assert (read(at("08:00"), steady(0))["state"], assess()["verdict"]) == ("good", "approved")

    def test_a_sudden_fall_refers_and_cannot_be_dispensed_until_the_gauge_is_back(self, read, issue, master, assess):
        def falls(when):
            return -0.9 * (at("03:48") <= when <= at("05:00"))

        standing = issue()["id"]
        assert len(read(at("04:00"), falls)["set_aside"]) == 3
        assert flagged_on_the_board(master) == [standing]
        referred = issue(tugs=1)
        assert referred["verdict"] == "referred"
        decision = {"reason": "She is urgent.", "conditions": ["Slowly."]}
        path = f"/api/v1/clearances/{referred['id']}/dispensation"
        barred = master.post(path, json=decision, headers={"Idempotency-Key": "d"})
        assert (barred.status_code, "the doubt is cleared" in barred.text) == (409, True)
        assert (read(at("05:00"), falls)["state"], assess()["verdict"]) == ("set aside", "referred")
        assert (read(at("05:30"), falls)["state"], assess()["verdict"]) == ("good", "approved")

    @pytest.mark.parametrize(("step", "verdict"), [("right", "refused"), ("clear", "approved")])
    def test_a_person_settles_a_fall_either_way(self, read, master, assess, step, verdict):
        def falls(when):
            return -0.9 * (when >= at("03:48"))

        read(at("04:00"), falls)
        master.submit(master.get("/gauges"), "/gauges/doubt", reason="I read the tide board.", step=step)
        assert assess()["verdict"] == verdict
        read(at("04:06"), falls)
        assert assess()["verdict"] == verdict
        read(at("04:12"), steady(-1.1), hours=0)
        assert assess()["verdict"] != "approved"

    def test_clearing_a_doubt_does_not_make_a_gauge_that_reads_high_good(self, read, master, assess):
        def high(when):
            return 0.3 if when > at("04:00") else -0.8

        read(at("04:30"), high)
        master.submit(master.get("/gauges"), "/gauges/doubt", reason="It is wrong.", step="clear")
        assert (read(at("06:00"), high)["state"], assess()["verdict"]) == ("set aside", "refused")
        master.submit(master.get("/gauges"), "/gauges/doubt", reason="It was right after all.", step="right")
        assert assess()["verdict"] == "approved"

    @pytest.mark.parametrize(("back", "verdict"), [("05:00", "refused"), ("19:00", "referred")])
    def test_after_a_gap_it_takes_half_an_hour_of_readings_to_replace_a_deficit(
        self, read, master, assess, back, verdict
    ):
        call = NEXT_TIDE if back == "19:00" else {}
        read(at("04:00"), steady(-0.75))
        read(at(back), steady(0), hours=0)
        master.log_in("The harbour-master")
        assert assess(**call)["verdict"] == verdict
        read(at(back) + 1800, steady(0), hours=0.4)
        assert assess(**call)["verdict"] == "approved"

    def test_a_doubt_that_has_grown_since_it_was_shown_is_not_cleared(self, read, master):
        read(at("04:00"), lambda when: -0.5 * (when >= at("03:48")))
        page = master.get("/gauges")
        read(at("04:06"), steady(-1.2), hours=0)
        assert "The doubt has changed" in master.submit(page, "/gauges/doubt", reason="Checked").text


class TestAFreshReading:
    @pytest.fixture(autouse=True)
    def required(self, port):
        edit(port / "policy.yaml", "rules:", "fresh_reading: 20 min\nrules:")

    def test_she_is_referred_without_one(self, read, assess, clock):
        assert "has given none" in assess()["summary"]
        read(at("04:00"), steady(0))
        clock.go_on(19 * 60)
        assert assess()["verdict"] == "approved"
        clock.go_on(2 * 60)
        assert "no older than 20 min, and the last good one for Exemplar Bar is 22 min old" in assess()["summary"]

    def test_a_reading_that_is_flagged_later_is_not_one(self, read, gauge, assess):
        read(at("03:00"), steady(0))
        read(at("04:00"), steady(0), hours=0.2)
        again = posted(at("03:48"), at("04:00"), steady(0))
        gauge.post(READINGS, json=again | {"readings": [each | {"flag": "bad"} for each in again["readings"]]})
        assert "is 1 h 1 min old" in assess()["summary"]

    def test_only_a_clearance_that_is_near_is_flagged_for_lack_of_one(self, read, issue, master, clock):
        read(at("04:00"), steady(0))
        near, _ = issue()["id"], issue(**NEXT_TIDE)
        assert flagged_on_the_board(master) == []
        clock.go_on(1800)
        assert flagged_on_the_board(master) == [near]

    def test_a_station_with_no_gauge_is_pointed_out(self, run, port):
        edit(port / "port.yaml", ", gauge: own", "")
        assert (
            "where there is no gauge" in run("policy", "check", port / "policy.yaml", "--port", port / "port.yaml").out
        )
        assert "has no gauge" in run("check", port / "transit.yaml").out


class TestTheRecord:
    def test_it_holds_the_reading_and_its_age_and_replays_without_the_gauge(self, read, run, port, clock, home):
        read(at("04:00"), steady(-0.05))
        clock.go_on(7 * 60)
        file = Path(run("clear", call_file(), "--port", port / "port.yaml", "--no-pdf", "--json").json["files"][0])
        record = run("archive", "show", "1", "--json").json["record"]
        (gauge,) = record["transit"]["tides"]["Exemplar Bar"]["gauges"]
        assert (gauge["latest"]["at"], gauge["age"]) == (at("04:00"), 480)
        assert gauge["latest"]["residual"] == pytest.approx(-0.05, abs=0.001)
        assert "0.05 m below prediction, at 15 Jan 2027 04:00 GMT, 8 min before this assessment" in file.read_text(
            "utf-8"
        )
        read(at("07:00"))
        assert ukc.audit().counts == {"reproduced": 1}

    def test_a_new_reading_stops_the_signing_only_if_it_changes_the_verdict(self, read, master):
        read(at("02:00"), steady(0))
        page = master.get("/assessment", params=FORM)
        read(at("02:06"), steady(-0.02), hours=0)
        reference_of(master.submit(page, "/clearances"))
        page = master.get("/assessment", params=FORM | {"departure": "2027-01-15T09:31"})
        read(at("05:00"))
        assert not master.submit(page, "/clearances").url.path.startswith("/archive/")

    def test_a_table_of_traffic_counts_the_gauge_and_is_not_issued_twice(self, read, run, port):
        table = write(
            "week.csv",
            "ship,route,direction,departure,draught\nExample Bulker,Main Channel,in,2027-01-15T09:30Z,10.4 m\n",
        )
        arguments = (table, "--port", port / "port.yaml", "--json")
        assert run("check", *arguments).code != 3
        read(at("04:00"), steady(-1.2))
        assert run("check", *arguments).code == 3
        run("clear", *arguments, "--no-pdf")
        read(at("04:06"), steady(-1.21), hours=0)
        run("clear", *arguments, "--no-pdf")
        assert ukc.audit().counts == {"reproduced": 1}


def test_margins_are_measured_from_the_good_readings(read, run, port):
    read(at("08:00"), lambda when: surge(when) - 2 * (when == at("06:00")), hours=8)
    result = run("margins", "tide-prediction", "--hours", "2", "--port", port / "port.yaml", "--json").json
    assert [each["shortfall_m"] for each in result["ahead"][:3]] == pytest.approx([0.2, 0.4, 0.6], abs=0.002)
    assert result["readings"] == 80


def test_the_store_has_a_bound(read, gauge, clock, desk):
    def stored():
        with desk.office.archive.database.reading() as connection:
            return connection.scalar(sa.select(sa.func.count()).select_from(gauge_readings))

    each_second = [{"at": f"2027-01-15T00:20:{second:02}Z", "height_m": 3 + second / 1000} for second in range(60)]
    gauge.post(READINGS, json={"datum": "LAT", "readings": each_second})
    gauge.post(READINGS, json={"datum": "LAT", "readings": each_second[30:]})
    assert stored() == 1
    read(at("00:30") + 399 * 24 * HOUR, hours=0)
    assert stored() == 2
    read(at("00:30") + 400 * 24 * HOUR, hours=0)
    assert stored() == 2


class TestSettingItUp:
    @pytest.fixture
    def port_file(self, run, port):
        imported(run, port)

    def test_a_gauge_is_a_signed_change_and_removing_one_must_be_confirmed(self, master):
        form = ChangeForm(master, "station", of="Town Quay")
        assert "gauge.station" in form.preview({"gauge.source": "noaa", "gauge.station": "//host/path"}).errors
        assert form.preview({"gauge.station": "8443970"}).save() == [
            "The tide at Town Quay gets a gauge: NOAA 8443970."
        ]
        form = ChangeForm(master, "station", of="Exemplar Bar").preview({"gauge.source": ""})
        assert (form.changes, "confirm" in form.values) == (["The gauge at Exemplar Bar is removed."], True)

    @pytest.mark.parametrize(
        ("old", "new"),
        [("Exemplar Bar", "Bar Gauge"), ("Port Exemplar", "Port Other"), ("tide: Town Quay", "water_level: 0 m")],
    )
    def test_so_must_any_change_that_drops_what_it_showed(self, master, run, port, old, new):
        write(port / "port.yaml", (port / "port.yaml").read_text().replace(old, new))
        result = run("port", "import", port / "port.yaml", "--by", "HM", "--reason", "A new name")
        assert (result.code, bool(re.search("no longer be counted|start afresh", result.out + result.err))) == (2, True)

    @pytest.mark.parametrize(
        ("gauge", "words"),
        [
            ("noa 1", "Did you mean 'noaa'?"),
            ("noaa", "needs its id"),
            ("{source: noaa, station: 1, url: here}", "url"),
            ("{source: own, datum: MSL}", "reads above MSL, but chart datum here is LAT"),
            ("{source: own, datum_offset: 1 m}", "name of the gauge's own datum"),
        ],
    )
    def test_bad_settings_are_pointed_out(self, run, port, gauge, words):
        edit(port / "port.yaml", "gauge: own", f"gauge: {gauge}")
        assert words in run("check", port / "transit.yaml").err

    def test_high_and_low_waters_alone_cannot_be_compared_with_a_gauge(self, run, port):
        run("tide", port / "tide.csv", "--from", "2027-01-12", "--to", "2027-01-20", "--csv", port / "turns.csv")
        edit(port / "port.yaml", "tide.csv", "turns.csv")
        assert "could not tell a surge" in run("check", port / "transit.yaml").err


SOURCE = """
from datetime import timedelta

@gauge_source(id="harbour-radar", every_minutes=2)
def radar(request):
    if request.station == "broken":
        return 1 / 0
    readings = [GaugeReading(request.start + timedelta(hours=23, minutes=54), 3.0)]
    return GaugeReply(station=request.station, datum=request.datum, readings=readings)
"""


@pytest.mark.parametrize(
    ("gauge", "words"),
    [
        ("harbour-radar 7", "reading was 3.00 m"),
        ("harbour-radar broken", "ZeroDivisionError"),
        ("radar 7", "harbour-radar"),
    ],
)
def test_a_third_party_adds_a_source(install, run, port, gauge, words):
    install("radar", SOURCE)
    edit(port / "port.yaml", "gauge: own", f"gauge: {gauge}")
    assert words in run("gauge", "--port", port / "port.yaml").out
