import pytest

from support.desk import CALL, FORM
from support.forms import ChangeForm, words_of

BAR = "The Bar"
TYPED_LEG = {"name": "Creek", "distance": "1", "depth": "9", "tide": "Town Quay", "channel.type": "unrestricted"}
GPX = b"""<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><rte><name>North</name>
<rtept lat="50" lon="-5"><name>A</name></rtept><rtept lat="50.05" lon="-5"><name>B</name></rtept>
<rtept lat="50.1" lon="-5"><name>C</name></rtept></rte></gpx>"""


def on_leg(number, fields):
    return {f"legs[{number}].{key}": text for key, text in fields.items()}


def test_a_typed_route(master, verdict):
    form = ChangeForm(master, "route").preview(on_leg(1, TYPED_LEG | {"channel.type": "canal"}), name="Creek way")
    assert form.errors.keys() == {"legs[1].channel.width"}
    form.press("add", on_leg(1, {"channel.width": "300", "speed": "5", "zone": "harbour"})).press("fill")
    assert form.values["legs[2].tide"] == "Town Quay"
    form.preview(on_leg(2, {"name": "Pool", "distance": "0.5", "depth": "30 ft", "channel.width": "250"}))
    assert form.press("earlier 2").values["legs[1].name"] == "Pool"
    assert form.preview().save()[0] == "The route Creek way is added."
    legs = master.post("/api/v1/assessments", json=CALL | {"route": "Creek way"}).json()["legs"]
    assert [each["name"] for each in legs] == ["Pool", "Creek"] and "9.144 m" in master.get("/port").text


def test_a_route_from_an_ecdis_still_needs_its_depths(master):
    form = ChangeForm(master, "route").press("read", file=("north.gpx", GPX))
    # Three minutes of latitude at 50 degrees north are 5,561 m on WGS 84.
    assert form.values["name"] == "North" and float(form.values["legs[2].distance"]) == pytest.approx(3.003, abs=0.002)
    assert {"legs[1].depth", "legs[2].depth"} <= form.preview().errors.keys()
    rest = {"depth": "15", "tide": "Exemplar Bar", "channel.type": "unrestricted", "zone": "sea"}
    assert "The route North is added." in form.preview(on_leg(1, rest) | on_leg(2, rest)).save()
    assert "file" in ChangeForm(master, "route").press("read", file=("notes.gpx", b"<gpx")).errors


def test_a_leg_that_routes_share_is_changed_on_all(master, verdict):
    form = ChangeForm(master, "route", of="Main Channel").preview(on_leg(3, {"overhead.clearance": "36"}))
    assert form.save() == ["The Narrows: overhead clearance 46 m to 36 m."]
    assert verdict() == verdict(route="Main Channel and a tide alongside") == "refused"


def test_taking_a_leg_out_must_be_confirmed_and_flags_her_clearance(master, cleared):
    form = ChangeForm(master, "route", of="Main Channel").press("remove 2").preview()
    assert form.changes == ["Main Channel: the leg The Bar is removed."]
    assert "confirm" in form.values and f"Would no longer hold: {cleared}" in form.text


def test_a_notice_follows_its_leg_to_a_new_name(master, verdict):
    ChangeForm(master, "notice").preview(name="Wreck", leg=BAR, depth="6").save()
    ChangeForm(master, "route", of="Main Channel").preview(on_leg(2, {"name": "Great Bar"})).save()
    assert verdict() == "refused"


@pytest.mark.parametrize(
    "says, sentence",
    [
        ({"depth": "7"}, "has a least depth of 7 m"),
        ({"closed": "yes"}, "is closed"),
        ({"speed_limit": "6"}, "has a speed limit of 6 kn"),
    ],
)
def test_a_notice_applies_between_its_start_and_its_end(master, cleared, verdict, says, sentence):
    period = {"from": "2027-01-15T06:00", "before": "2027-01-15T18:00"}
    form = ChangeForm(master, "notice").preview(period | says, name="4/2027", leg=BAR)
    assert f"Would no longer hold: {cleared}" in form.text
    assert form.save() == [
        f"The notice “4/2027” is posted: The Bar {sentence}, from 15 Jan 2027 06:00 GMT until 15 Jan 2027 18:00 GMT."
    ]
    assert f"The Bar {sentence}" in words_of(master.get("/port"))
    departures = ("2027-01-14T21:00Z", "2027-01-15T09:30Z", "2027-01-15T22:00Z")
    assert [verdict(departure=each) for each in departures] == ["approved", "refused", "approved"]
    taking_down = ChangeForm(master, "removal", what="notice", of="4/2027", within=BAR)
    assert "lifted before its end" in taking_down.text
    taking_down.save(confirm="more water and laxer rules")
    assert verdict() == "approved"


@pytest.mark.parametrize(
    "typed, field",
    [
        ({"depth": "25"}, "depth"),
        ({"closed": "yes", "from": "2027-01-16T00:00", "before": "2027-01-15T00:00"}, "before"),
        ({"closed": "yes", "from": "2026-01-14T00:00", "before": "2026-01-15T00:00"}, "before"),
        ({"closed": "yes", "from": "2027-03-28T01:30"}, "from"),
        ({"closed": "yes", "leg": ""}, "leg"),
    ],
)
def test_a_notice_that_would_do_nothing_is_a_slip(master, typed, field):
    assert ChangeForm(master, "notice").preview({"name": "1", "leg": BAR} | typed).errors.keys() == {field}


def test_a_port_in_feet_takes_bare_figures_as_feet(master):
    ChangeForm(master, "details").preview(units="feet").save()
    form = ChangeForm(master, "sounding", of=BAR).preview(depth="25")
    assert form.save()[0] == "The Bar: depth 26.903 ft to 25 ft 0 in."
    assert ChangeForm(master, "route", of="Main Channel").values["legs[1].depth"] == "14 m"


def test_another_datum_or_clock(master):
    assert "MLLW" in ChangeForm(master, "details").preview(chart_datum="MLLW").text
    assert "timezone" in ChangeForm(master, "details").preview(timezone="Europe/Londres").errors


def test_the_logo(master):
    logo = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>'
    assert "file" in ChangeForm(master, "logo").preview(file=("logo.png", b"not a picture")).errors
    assert ChangeForm(master, "logo").preview(file=("new.svg", logo)).save() == ["The logo is changed."]
    assert ChangeForm(master, "removal", what="logo").save() == ["The logo is removed."]


def test_rules_follow_a_leg_and_a_route_to_their_new_names(master, verdict):
    where = {"when1.quantity": "leg", "when1.comparison": "is", "when1.bound": BAR}
    where |= {"when2.quantity": "route", "when2.comparison": "is", "when2.bound": "Main Channel"}
    ChangeForm(master, "rule", within="policy.yaml").preview(where, quantity="draught", bound="12").save()
    renaming = ChangeForm(master, "route", of="Main Channel").preview(on_leg(2, {"name": "Sill"}), name="Fairway")
    renaming.save(confirm="laxer rules")
    assert "the leg is Sill and the route is Fairway" in master.get("/policy").text
    assert verdict(route="Fairway") == "refused"


def test_a_clearance_is_flagged_when_her_printed_conditions_would_allow_too_much(master, cleared):
    def flags(kind, leg, **typed):
        return ChangeForm(master, kind).preview(leg=leg, **typed).text

    # Her gate there lasts through low water. She would pass at its predicted level, but not at the printed one.
    assert cleared not in flags("sounding", "Outer Approach", depth="14.2")
    assert "could now keep her printed conditions" in flags("sounding", "Outer Approach", depth="13.5")
    assert cleared not in flags("notice", BAR, name="1", speed_limit="8")


def test_a_survey_cannot_be_in_the_future_and_an_older_one_is_pointed_out(master):
    form = ChangeForm(master, "sounding", of=BAR)
    assert "surveyed" in form.preview(depth="8", surveyed="2027-05-01").errors
    assert "older than the one that it replaces" in form.preview(surveyed="2020-05-01").text


def test_a_leg_with_no_usual_speed_asks_each_transit_for_one(master):
    form = ChangeForm(master, "route", of="Main Channel").preview(on_leg(2, {"speed": ""}))
    assert "no usual speed for The Bar" in form.text
    form.save()
    assert 'id="speeds.0.The Bar-error"' in master.get("/assessment", params=FORM).text


def test_a_new_route_over_the_same_water_has_its_later_depths(master, desk):
    ChangeForm(master, "sounding", of=BAR).preview(depth="7", takes_effect="2027-01-20T00:00").save()
    same = TYPED_LEG | {"name": BAR, "distance": "1.5", "depth": "8.2"}
    ChangeForm(master, "route").preview(on_leg(1, same), name="Short").save(confirm="more water and laxer rules")
    assert [each.depth for each in desk.port.routes["Short"][0].later_depths] == [7]


def test_a_dispensation_is_flagged_on_its_own_page(master):
    too_fast = CALL | {"speeds": {"Town Reach": "6.2 kn"}}
    at = "/archive/" + master.post("/api/v1/clearances", json=too_fast, headers={"Idempotency-Key": "one"}).json()["id"]
    granted = master.submit(master.get(at), f"{at}/dispensation", grounds="Steerage", conditions="Two tugs")
    assert granted.url.path != at and "No longer holds" not in granted.text
    ChangeForm(master, "notice").preview(name="Wreck", leg=BAR, depth="6").save()
    assert "No longer holds" in master.get(granted.url).text


def test_undoing_what_has_since_been_renamed_says_so(master):
    ChangeForm(master, "notice").preview(name="Wreck", leg=BAR, depth="6").save()
    ChangeForm(master, "notice", of="Wreck", within=BAR).preview(name="Hulk").save()
    assert "undone, renamed or removed" in ChangeForm(master, "undoing", of=2).text
