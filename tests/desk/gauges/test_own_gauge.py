"""The port's own gauge: its token, its posts and its store; and setting up any gauge."""

import json
import re

import pytest
import sqlalchemy as sa

from support import edit, write
from support.desk import routes_of
from support.forms import ChangeForm, words_of
from support.gauges import HOUR, READINGS, at, posted, surge, with_gauge
from support.register import imported
from ukc.archive.schema import gauge_readings


@pytest.fixture
def port(port):
    return with_gauge(port, "own")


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
