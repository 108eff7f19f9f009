"""A gauge that is lost or has jumped."""

import re

import pytest

from support.desk import flagged_on_the_board
from support.forms import words_of
from support.gauges import NEXT_TIDE, READINGS, at, posted, predicted, steady, with_gauge


@pytest.fixture
def port(port):
    return with_gauge(port, "own")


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

    def test_a_cleared_loss_does_not_cover_the_next_one(self, read, master, clock):
        def in_doubt():
            master.log_in("The harbour-master")
            return "The water may be" in words_of(master.get("/gauges"))

        read(at("02:00"), steady(-0.3))
        clock.set("2027-01-15T15:00Z")
        assert in_doubt()
        master.submit(master.get("/gauges"), "/gauges/doubt", reason="As predicted.")
        read(at("15:30"), steady(-0.7), hours=0)
        assert not in_doubt()
        clock.set("2027-01-16T05:00Z")
        assert in_doubt()

    def test_two_lone_readings_do_not_replace_a_deficit(self, read, assess, master):
        read(at("04:00"))
        for when in ("05:00", "05:30"):
            read(at(when), steady(0), hours=0)
        assert assess()["verdict"] == "refused"
        assert "under the keel, by the worst of its recent good readings" in words_of(master.get("/gauges"))

    def test_nobody_vouches_for_a_spike_that_she_has_not_seen(self, read, master, assess, run, port):
        read(at("04:00"), lambda when: -0.9 * (when >= at("03:36")))
        page = master.get("/gauges")
        reading = f"{predicted(at('04:00')) - 0.9:.2f} m at 15 Jan 2027 04:00 GMT. That is 0.90 m below prediction"
        assert f"The reading that was set aside was {reading}" in words_of(page)
        read(at("04:06"), steady(0.6), hours=0)
        assert "The gauge has changed" in master.submit(page, "/gauges/doubt", reason="0.9 m low", step="right").text
        vouched = ("--gauge-is-right", "--by", "HM", "--reason", "0.9 m low", "--port", port / "port.yaml")
        assert "take the water as 0.9" in run("gauge", "clear-doubt", *vouched).out
        assert assess()["verdict"] == "refused"

    def test_a_cleared_jump_is_asked_about_again_after_12_hours(self, read, master):
        def falls(when):
            return -0.9 * (when >= at("03:48"))

        read(at("04:00"), falls)
        master.submit(master.get("/gauges"), "/gauges/doubt", reason="It is wrong.", step="clear")
        assert not read(at("15:54"), falls, hours=12)["has_a_doubt"]
        assert read(at("16:06"), falls)["doubted_deficit_m"] == pytest.approx(0.9, abs=0.001)

    @pytest.mark.parametrize("resumes", ["04:06", "06:00"])
    def test_clearing_a_deep_fall_does_not_cover_a_lesser_one(self, read, master, assess, resumes):
        read(at("04:00"), lambda when: -2.0 * (when >= at("03:48")))
        master.submit(master.get("/gauges"), "/gauges/doubt", reason="It is wrong.", step="clear")
        assert assess()["verdict"] == "approved"
        status = read(at(resumes), steady(-0.9), hours=0)
        assert (status["doubted_deficit_m"], assess()["verdict"]) == (pytest.approx(0.9, abs=0.001), "referred")

    def test_clearing_a_stuck_gauge_holds_until_it_moves(self, read, master, assess):
        def stuck(when):
            flicker = 0.02 * (-1) ** (when // 360)
            return predicted(at("06:00")) + flicker - predicted(when) if when > at("06:00") else 0

        assert read(at("07:30"), stuck)["has_a_doubt"]
        master.submit(master.get("/gauges"), "/gauges/doubt", reason="It is stuck.", step="clear")
        assert (read(at("08:30"), stuck)["has_a_doubt"], assess()["verdict"]) == (False, "approved")
        read(at("08:48"), steady(-0.9), hours=0.2)
        assert assess()["verdict"] == "referred"

    def test_a_refusal_tells_the_deficit_that_it_rests_on_from_a_deeper_doubt(self, read, assess):
        read(at("05:00"), lambda when: -0.6 if when <= at("04:30") else -1.5)
        refusal = assess()
        assert refusal["verdict"] == "refused"
        assert re.search(
            r"taken as 0.6\d m below.*doubted.* 1.5\d m below.*no refusal rests", " ".join(refusal["notes"])
        )

    def test_high_water_that_was_seen_is_doubted_under_a_bridge(self, read, assess, clock, master):
        tall = NEXT_TIDE | {"ship": NEXT_TIDE["ship"] | {"air_draught": "44 m"}}
        assert assess(**tall)["verdict"] == "approved"
        read(at("04:00"), steady(2.0))
        clock.set("2027-01-15T19:00Z")
        master.log_in("The harbour-master")
        assert (assess(**tall)["verdict"], assess(**NEXT_TIDE)["verdict"]) == ("referred", "approved")
        assert "A transit that fails under bridges only for that is referred" in words_of(master.get("/gauges"))

    def test_a_doubt_that_has_grown_since_it_was_shown_is_not_cleared(self, read, master):
        read(at("04:00"), lambda when: -0.5 * (when >= at("03:48")))
        page = master.get("/gauges")
        read(at("04:06"), steady(-1.2), hours=0)
        assert "The gauge has changed" in master.submit(page, "/gauges/doubt", reason="Checked").text
