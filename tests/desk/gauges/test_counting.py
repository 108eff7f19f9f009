"""How a gauge's readings count in assessments, rechecks and records."""

from pathlib import Path

import pytest

import ukc
from support import LEG, SHIP, edit, given, write
from support.desk import CALL, FORM, flagged_on_the_board, reference_of
from support.forms import words_of
from support.gauges import NEXT_TIDE, READINGS, at, levels, posted, steady, with_gauge
from support.register import call_file
from ukc.api.mail import attend_to_the_mail


@pytest.fixture
def port(port):
    return with_gauge(port, "own")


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
