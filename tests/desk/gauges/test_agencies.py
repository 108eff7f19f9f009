"""A negative surge, replayed through a stand-in for each agency, with each fault that a gauge can have."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from fastapi.testclient import TestClient

from support import edit
from support.desk import FORM, flagged_on_the_board, reference_of
from support.forms import words_of
from support.gauges import Kartverket, at, predicted, surge
from support.register import call_file
from ukc.api.gauges import poll_gauges
from ukc.api.mail import attend_to_the_mail
from ukc.desk.app import create_app
from ukc.desk.state import Desk
from ukc.office.gauges import fetching
from ukc.office.issuing import Office

FAULT = at("04:00") + 1


@pytest.fixture
def poll(agency, run, port, clock):
    """Runs `ukc gauge` at that time, and gives how the gauge stands."""

    def poll(when):
        clock.set(f"2027-01-15T{when}:05Z")
        return run("gauge", "--port", port / "port.yaml", "--json").json["gauges"][0]

    return poll


def test_a_surge_flags_a_standing_clearance_and_its_pilot_is_told(poll, master, desk, mailbox, assess, run, port):
    assert poll("00:30")["state"] == "good"
    reference = reference_of(
        master.submit(master.get("/assessment", params=FORM), "/clearances", email="pilot@example.org")
    )
    attend_to_the_mail(desk.office, desk.rechecker)
    assert (poll("01:10")["state"], flagged_on_the_board(master)) == ("good", [])

    gauge = poll("04:00")
    assert (gauge["deficit_m"], gauge["age_s"]) == (pytest.approx(0.6, abs=0.001), 60)
    assert flagged_on_the_board(master) == [reference]
    assert "0.60 m below prediction" in words_of(master.get("/"))
    attend_to_the_mail(desk.office, desk.rechecker)
    assert mailbox.messages[-1]["Subject"].endswith("NO LONGER HOLDS")
    assert (
        "under the keel, by the gauge reading of 15 Jan 2027 04:00 GMT. She would now be refused"
        in mailbox.messages[-1].get_body().get_content()
    )
    assert assess()["verdict"] == "refused"
    assert run("check", call_file(), "--port", port / "port.yaml").code == 3
    shown = run("gauge", "--port", port / "port.yaml", "--no-poll")
    assert (shown.code, reference in shown.out) == (1, True)


def after_the_fault(agency, level):
    true = agency.level
    agency.level = lambda when: level(when, true(when)) if when > FAULT else true(when)


def says(name):
    return lambda agency: setattr(agency, "answer", (200, {}, getattr(agency, name)))


def has(**attributes):
    return lambda agency: vars(agency).update(attributes)


def another_datum(metres):
    def change(agency):
        true = agency.level
        agency.level, agency.datum = lambda when: true(when) + metres, "MSL"

    return change


def flagged_as_it_recovers(agency):
    after_the_fault(agency, lambda when, level: level + min((when - FAULT) / 7200, 0.6))
    agency.is_flagged = lambda when: when > FAULT


FAULTS = {
    "an error with status 200": (says("error"), "No data was found for that time."),
    "an empty reply": (says("empty"), "no "),
    "nothing at all": (has(answer=(200, {}, "")), "cut short"),
    "a page in place of data": (has(answer=(200, {}, "<html>Log in</html>")), "reply was not used"),
    "a server's error": (has(answer=(503, {}, "")), "status 503"),
    "a redirection": (has(answer=(302, {"Location": "/elsewhere"}, "")), "status 302"),
    "a partial reply": (has(cut=400), "cut short"),
    "missing values": (lambda agency: after_the_fault(agency, lambda *_: None), "No good reading has come"),
    "a slow server": (has(is_slow=True), "no whole reply within"),
    "a server that drips": (has(drips=True), "no whole reply within"),
    "a stuck gauge": (lambda a: after_the_fault(a, lambda *_: predicted(FAULT - 1) + surge(FAULT)), "stuck"),
    "a step": (lambda agency: after_the_fault(agency, lambda _, level: level + 0.6), "rose faster"),
    "a wrong datum": (another_datum(0.6), "not used"),
    "a slightly wrong datum": (another_datum(0.15), "not used"),
    "a clock that is ahead": (has(ahead=3600), "ahead"),
    "another station": (has(station="OTHER"), "for the station 'OTHER'"),
    "flagged readings": (flagged_as_it_recovers, "flags it"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_no_fault_gives_the_water_back(agency, poll, master, issue, assess, fault, monkeypatch):
    poll("00:30")
    reference = issue()["id"]
    deficit = poll("04:00")["deficit_m"]
    go_wrong, words = FAULTS[fault]
    go_wrong(agency)
    if "slow" in fault or "drips" in fault:
        monkeypatch.setattr(fetching, "PATIENCE_S", 0.3)
    reasons = []
    for when in ("04:10", "04:40", "06:00", "08:30"):
        gauge = poll(when)
        reasons.append(gauge["reason"] or "")
        assert gauge["deficit_m"] >= deficit
        assert assess()["verdict"] == "refused"
    assert gauge["state"] in ("stale", "set aside")
    assert any(words in each for each in reasons), reasons
    assert flagged_on_the_board(master) == [reference]
    assert reasons[-1] in words_of(master.get("/gauges"))


@pytest.mark.parametrize("metres", [0.2, 0.7, 40])
def test_a_spike_gives_nothing_and_the_gauge_goes_on(agency, poll, assess, metres):
    poll("04:00")
    after_the_fault(agency, lambda when, level: level + metres * (when == at("04:30")))
    assert poll("04:30")["deficit_m"] == pytest.approx(0.6, abs=0.001)
    assert assess()["verdict"] == "refused"
    assert (poll("05:00")["state"], assess()["verdict"]) == ("good", "refused")


def test_water_that_really_comes_back_is_counted(agency, poll, master, issue, assess):
    issue()
    poll("04:00")
    after_the_fault(agency, lambda when, level: level + min((when - FAULT) / 9000, 0.6))
    assert poll("07:00")["deficit_m"] == pytest.approx(0, abs=0.001)
    assert (assess()["verdict"], flagged_on_the_board(master)) == ("approved", [])


def test_a_gauge_on_a_lower_datum_refers_her_and_does_not_refuse(agency, poll, assess):
    poll("00:30")
    agency.level = lambda when: predicted(when) - 0.9
    assert poll("00:31")["doubted_deficit_m"] == pytest.approx(0.9, abs=0.001)
    assert assess()["verdict"] == "referred"


class TestPolling:
    def test_workers_share_one_poll_and_keep_to_the_agencys_step(self, agency, desk, home, port_file, clock):
        workers = [Desk(Office(home, pdf=False), port_file) for _ in range(4)]

        def all_poll():
            with ThreadPoolExecutor(4) as pool:
                return sum(pool.map(lambda each: poll_gauges(each.office, each.port), workers))

        assert (all_poll(), all_poll()) == (1, 0)
        clock.go_on(agency.step - 30)
        assert all_poll() == 0
        clock.go_on(31)
        assert (all_poll(), len(agency.requests)) == (1, 2)

    def minutes_of_polls(self, desk, clock, minutes):
        polled = []
        for minute in range(minutes):
            polled += [minute] * poll_gauges(desk.office, desk.port)
            clock.go_on(61)
        return polled

    def test_it_backs_off_while_the_agency_fails(self, agency, desk, clock):
        agency.answer = (500, {}, "")
        expected = [0, 10, 30, 60, 90] if isinstance(agency, Kartverket) else [0, 6, 18, 42, 72]
        assert self.minutes_of_polls(desk, clock, 100) == expected

    def test_it_waits_for_as_long_as_it_is_asked_to(self, agency, desk, clock, poll):
        agency.answer = (429, {"Retry-After": "3600"}, "")
        assert "429" in poll("00:30")["reason"]
        poll("00:40")
        assert (len(agency.requests), self.minutes_of_polls(desk, clock, 55)) == (1, [50])

    def test_the_desk_polls_by_itself_and_no_page_waits_for_it(self, agency, desk, master, assess):
        agency.is_slow = True
        with TestClient(create_app(desk)):
            while not agency.requests:
                time.sleep(0.02)
            assert [master.get(each).status_code for each in ("/", "/gauges")] == [200, 200]
            assert "has given no good reading" in " ".join(assess()["notes"])
            assert not agency.released.is_set()
        assert len(agency.requests) == 1

    def test_the_readings_are_kept_on_each_kind_of_database(self, database, poll):
        poll("02:00")
        assert poll("04:00")["deficit_m"] == pytest.approx(0.6, abs=0.001)

    def test_a_simulated_gauge_reads_nothing_in_a_real_port(self, agency, port, poll):
        edit(port / "port.yaml", agency.gauge, "simulated")
        assert "only in the demonstration" in poll("02:00")["reason"]
