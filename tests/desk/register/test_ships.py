import html
import re

import pytest

from support.desk import CALL, FORM, flagged_on_the_board
from support.forms import ChangeForm, fields_in, words_of

CALLER = {"name": "Newcomer", "lpp": "100", "beam": "16", "block_coefficient": "0.7"}
TABLE = b"Name,IMO,LPP (m),Beam (m),Cb,Owner\nNewcomer,9074729,100,16,0.7,X\nExample Bulker,,,32.26,,Y\n"


def test_adding_correcting_and_removing_a_ship(master, desk):
    form = ChangeForm(master, "ship").preview(CALLER | {"beam": "", "imo": "9074728"})
    assert form.errors.keys() == {"beam", "imo"} and form.values["lpp"] == "100"
    assert form.preview(beam="16", imo="9074729").save()[0].startswith("The ship Newcomer is added")
    assert "Newcomer" in master.get("/ships?find=IMO 9074729").text
    assert ChangeForm(master, "ship").preview(CALLER).errors.keys() == {"name"}
    assert ChangeForm(master, "ship").preview(CALLER | {"name": "Other", "imo": "9074729"}).errors.keys() == {"imo"}
    renaming = ChangeForm(master, "ship", of="Newcomer").preview(name="Old Hand")
    assert renaming.save() == ["Newcomer: name Newcomer to Old Hand."]
    assert ChangeForm(master, "removal", what="ship", of="Old Hand").save() == ["The ship Old Hand is removed."]
    assert master.get("/ships/names").json() == ["Example Bulker", "Example Feeder", "Example Trader"]


def test_a_correction_flags_her_clearance_and_a_much_smaller_ship_is_queried(master, cleared):
    assert cleared in ChangeForm(master, "ship", of="Example Bulker").preview(air_draught="48").text
    assert "smaller ship" in ChangeForm(master, "ship", of="Example Bulker").preview(air_draught="38 ft").text


def test_a_new_caller_is_kept_after_she_is_assessed(master):
    particulars = {f"ship.{key}": text for key, text in CALLER.items()} | {"ship": "", "ship.air_draught": "30"}
    draughts = {"ship.draught.forward": "6", "ship.draught.aft": "6.2"}
    page = master.get("/assessment", params=FORM | particulars | draughts)
    link = master.get(html.unescape(re.search(r'href="(/port/change/ship\?.*?)"', page.text)[1])).url
    ChangeForm(master, "ship", **link.params).preview().save()
    draught = {"forward": "6 m", "aft": "6.2 m"}
    known = master.post("/api/v1/assessments", json=CALL | {"ship": {"known": "Newcomer", "draught": draught}}).json()
    assert known["verdict"] in page.text and "/port/change/ship" not in master.get("/assessment", params=FORM).text


def test_ships_from_a_spreadsheet(master, desk):
    form = ChangeForm(master, "ships").preview(file=("fleet.csv", TABLE))
    assert "The column 'Owner'" in form.text
    changes = form.save()
    assert changes[0] == "Example Bulker: beam 32.2 m to 32.26 m." and "Newcomer is added" in changes[1]
    assert len(desk.port.ships) == 4
    assert "Nothing would change" in ChangeForm(master, "ships").preview(file=("fleet.csv", TABLE)).text


@pytest.mark.parametrize(
    "old, new, message",
    [
        (b"100,16", b"100,", "Line 2"),
        (b"Example Bulker,", b"Newcomer,", "same ship as on line 2"),
        (b"Beam (m)", b"Beam", "has no unit"),
        (b"Owner", b"Summer draught", "may matter"),
    ],
)
def test_one_bad_row_stops_the_whole_spreadsheet(master, old, new, message):
    form = ChangeForm(master, "ships").preview(file=("fleet.csv", TABLE.replace(old, new)))
    assert message in " ".join(form.errors.values()) and "Sign and save" not in form.text


def test_a_new_draught_carries_her_air_draught_with_it(master, desk):
    ChangeForm(master, "ships").preview(file=("fleet.csv", b"Name,Draught (m)\nExample Bulker,8.5\n")).save()
    assert desk.port.ships["Example Bulker"]["air_draught"] == "40.0 m"


def test_a_large_fleet_is_typed_and_listed_by_pages(master):
    table = "Name,LPP (m),Beam (m),Cb\n" + "".join(f"Coaster {n:03},90,14,0.7\n" for n in range(120))
    assert "120 ships are added" in ChangeForm(master, "ships").preview(file=("a.csv", table.encode())).save()[0]
    assert "Coaster 119" not in master.get("/").text and len(master.get("/ships/names").json()) == 123
    assert "Coaster 119" in words_of(master.get("/ships?start=100"))
    assert 'class="verdict approved' in master.get("/assessment", params=FORM | {"ship": "example bulker"}).text


def test_a_ship_that_was_renamed_is_still_the_ship_of_her_clearance(master, cleared):
    renaming = ChangeForm(master, "ship", of="Example Bulker").preview(name="Second Life")
    assert cleared not in renaming.text
    renaming.save()
    assert cleared in ChangeForm(master, "ship", of="Second Life").preview(air_draught="48").text


def test_correcting_a_caller_who_was_kept_flags_her_clearance(master):
    typed = {"name": "Newcomer", "lpp": "100 m", "beam": "16 m", "displacement": "7000 t", "air_draught": "30 m"}
    call = CALL | {"ship": typed | {"draught": "6 m", "gm": "1.5 m", "kg": "6 m", "windage_area": "900 m2"}}
    issued = master.post("/api/v1/clearances", json=call, headers={"Idempotency-Key": "one"}).json()
    link = re.search(r'href="(/port/change/ship\?.*?)"', master.get(f"/archive/{issued['id']}").text)[1]
    keeping = ChangeForm(master, "ship", **master.get(html.unescape(link)).url.params).preview()
    assert issued["verdict"] == "approved" and issued["id"] not in keeping.text and keeping.values["gm"] == ""
    keeping.save()
    assert issued["id"] in ChangeForm(master, "ship", of="Newcomer").preview(air_draught="60").text


@pytest.mark.parametrize("name", ["Example Bulker", "Second Life"])
def test_superseding_her_clearance_uses_the_corrected_particulars(master, cleared, name):
    ChangeForm(master, "ship", of="Example Bulker").preview(name=name, air_draught="48").save()
    form = fields_in(master.get("/", params={"replacing": cleared}), "/assessment")
    assert (form["ship"], form["ship.air_draught"]) == (name, "")
    assert "would strike Narrows Bridge" in master.get("/assessment", params=form).text


def test_removing_a_ship_lifts_no_flag(master, cleared):
    ChangeForm(master, "ship", of="Example Bulker").preview(air_draught="48").save()
    ChangeForm(master, "removal", what="ship", of="Example Bulker").save()
    assert flagged_on_the_board(master) == [cleared]
    assert "not filled in" in master.get("/", params={"replacing": cleared}).text


def test_particulars_that_no_longer_fit_her_draught_flag_her_clearance(master):
    light = CALL | {"ship": {"known": "Example Trader", "draught": "4 m"}}
    issued = master.post("/api/v1/clearances", json=light, headers={"Idempotency-Key": "one"}).json()
    deeper = {"draught.forward": "13", "draught.aft": "13"}
    form = ChangeForm(master, "ship", of="Example Trader").preview(deeper)
    assert issued["verdict"] == "approved" and "no longer fit the draught" in form.text
    form.save()
    assert flagged_on_the_board(master) == [issued["id"]]
    assert "not filled in" in master.get("/", params={"replacing": issued["id"]}).text
