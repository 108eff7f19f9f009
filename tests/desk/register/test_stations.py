import html
import re

from support.desk import CALL
from support.forms import ChangeForm
from ukc.errors import bad_input

STATION = "Exemplar Bar"


def shifted(port, metres):
    heading, *rows = (port / "tide.csv").read_text().splitlines()
    pairs = (each.split(",") for each in rows)
    return "new.csv", "\n".join([heading, *(f"{time},{float(height) + metres:.2f}" for time, height in pairs)]).encode()


def withdrawal(client, number):
    links = re.findall(r'href="(/port/change/removal[^"]*)">Withdraw', client.get("/tides").text)
    return ChangeForm(client, "removal", **client.get(html.unescape(links[number])).url.params)


def test_a_tide_is_uploaded_and_withdrawn(master, port, cleared, verdict):
    form = ChangeForm(master, "tide", of=STATION).preview(file=shifted(port, -1))
    assert (
        "Tide at Exemplar Bar: from 10 Jan 2027 00:00 GMT its heights fall by up to 1 m." in form.changes
        and cleared in form.text
    )
    form.save()
    assert verdict() == "refused"
    withdrawal(master, 1).save(confirm="more water")
    assert verdict() == "approved"
    last = withdrawal(master, 0)
    assert cleared in last.text
    last.save()
    assert verdict() == "referred" and master.get("/tides").status_code == master.get("/").status_code == 200
    ChangeForm(master, "tide", of=STATION).preview(file=shifted(port, 0)).save(confirm="more water")
    assert verdict() == "approved"


def test_a_much_higher_tide_must_be_confirmed(master, port):
    assert "counts up to 1 m higher" in ChangeForm(master, "tide", of=STATION).preview(file=shifted(port, 1)).text


def test_a_tide_from_a_later_date(master, port, verdict):
    ChangeForm(master, "tide", of=STATION).preview(file=shifted(port, -1), takes_effect="2027-01-15T18:00").save()
    assert (verdict(), verdict(departure="2027-01-15T22:00Z")) == ("approved", "refused")


def test_a_file_need_not_be_chosen_again_for_what_it_does_not_say(master, port):
    bare = (port / "tide.csv").read_bytes().replace(b"height (m LAT)", b"height (LAT)")
    form = ChangeForm(master, "tide").preview(new_station="Creek", file=("creek.csv", bare))
    assert form.errors.keys() == {"unit"}
    assert form.preview(unit="m").save()[0].startswith("The tide at Creek is added. It covers 10 Jan")


def test_a_current_is_uploaded_and_withdrawn(master, cleared):
    def leaves_the_narrows():
        return str(master.post("/api/v1/assessments", json=CALL).json()["legs"][2]["leaves"])

    before = leaves_the_narrows()
    table = b"time (UTC),current (kn)\n" + b"".join(b"2027-01-15 %02d:00,-2\n" % hour for hour in range(24))
    ChangeForm(master, "current", of="The Narrows").preview(file=("ebb.csv", table)).save()
    assert leaves_the_narrows() > before
    withdrawal(master, 2).save()
    assert leaves_the_narrows() == before


def test_a_secondary_port(master):
    given = {"station": "Creek", "follows": STATION, "high_water.time": "10", "high_water.height": "-0.1"}
    assert ChangeForm(master, "station").preview(given).save()[0].startswith("The tide at Creek is added.")
    assert ChangeForm(master, "removal", what="tide station", of="Creek").save() == ["The tide at Creek is removed."]
    assert "uses this station" in ChangeForm(master, "removal", what="tide station", of="Town Quay").text


def test_a_tide_that_can_no_longer_be_read_holds_up_no_other_change(master, desk, port, verdict, monkeypatch):
    def moved(local_times, path):
        raise bad_input("The clocks have changed.", "Upload it again.", path)

    ChangeForm(master, "tide", of=STATION).preview(file=shifted(port, -0.01)).save()
    monkeypatch.setattr("ukc.tides.accepted._check_same_zone_rules", moved)
    monkeypatch.setattr("ukc.port.stations._stored_curves", {})
    desk.office.register._port_of.cache_clear()
    assert "The clocks have changed" in master.get("/").text
    assert master.post("/api/v1/assessments", json=CALL).status_code == 503
    assert "The Bar: depth 8.2 m to 8.1 m." in ChangeForm(master, "sounding", of="The Bar").preview(depth="8.1").save()
    withdrawal(master, 1).save()
    assert verdict() == "approved"
