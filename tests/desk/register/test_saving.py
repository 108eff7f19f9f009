"""What every change has in common: the preview, the reason, confirming, others' changes, and undoing."""

import html
import re

import pytest

import ukc
from support.desk import FORM, PASSWORD, flagged_on_the_board
from support.forms import ChangeForm, words_of
from support.register import history
from ukc.desk.editors import EDITORS

BAR = "The Bar"


def sounding(client, depth, leg=BAR, **more):
    return ChangeForm(client, "sounding", of=leg).preview(depth=depth, **more)


def test_a_sounding_is_previewed_saved_flagged_and_undone(database, master, cleared, verdict, run):
    form = sounding(master, "7,2", surveyed="2027-01-11")
    assert form.changes == [
        "The Bar: depth 8.2 m to 7.2 m.",
        "The Bar: survey date 2 Oct 2026 to 11 Jan 2027.",
    ]
    assert f"Would no longer hold: {cleared}" in form.text
    assert len(history(run)) == 1 and verdict() == "approved"
    form.save("Survey after the gale")
    assert f"No longer holds: {cleared}" in form.text and flagged_on_the_board(master) == [cleared]
    assert "No longer holds. She would now be refused" in words_of(master.get(f"/archive/{cleared}"))
    assert verdict() == verdict(route="Main Channel and a tide alongside") == "refused"
    assert "Survey after the gale" in master.get("/port/history").text

    undoing = ChangeForm(master, "undoing", of=2)
    assert "The Bar: depth 7.2 m to 8.2 m." in undoing.save("It was another bar", confirm="more water")
    assert verdict() == "approved" and "No longer holds" not in master.get("/").text
    assert [(each["by"], each["undoes"]) for each in history(run)[1:]] == [
        ("The harbour-master", None),
        ("The harbour-master", 2),
    ]
    assert ukc.audit().ok


def test_a_change_needs_a_reason(master, run):
    form = sounding(master, "8").press("save", reason=" ")
    assert "reason" in form.errors and form.values["depth"] == "8" and len(history(run)) == 1


@pytest.mark.parametrize("depth", ["", "deep", "8 kn", "8.2.1", "1e9", "nan"])
def test_what_is_not_valid_is_kept_in_the_form_and_not_saved(master, run, depth):
    form = sounding(master, depth, surveyed="2027-01-02").press("save", reason="Even so")
    assert form.page.status_code == 422 and form.errors.keys() == {"depth"} and len(history(run)) == 1
    assert (form.values["depth"], form.values["surveyed"], form.values["reason"]) == (depth, "2027-01-02", "Even so")


def test_nothing_is_saved_but_what_was_shown(master, run):
    form = sounding(master, "8").press("save", reason="A survey", depth="8.6")
    assert not form.is_saved and len(history(run)) == 1
    assert "The Bar: depth 8.2 m to 8.6 m." in form.save()


def test_a_clearance_issued_since_the_preview_is_shown_before_saving(master, request):
    form = sounding(master, "7")
    cleared = request.getfixturevalue("cleared")
    assert not form.press("save", reason="A survey").is_saved and f"Would no longer hold: {cleared}" in form.text


def test_the_button_pressed_twice_saves_once(master, run):
    form = sounding(master, "8")
    sent = form.values | {"step": "save", "reason": "A survey"}
    assert [master.post(form.action, data=sent).url.params["saved"] for _ in range(2)] == ["2", "2"]
    assert len(history(run)) == 2


def test_much_more_water_must_be_confirmed_in_words(master, run):
    form = sounding(master, "27")
    assert "Was 27 ft meant, and not 27 m?" in form.text
    for typed in ("", "yes"):
        assert "more water" in form.press("save", reason="Dredged", confirm=typed).errors["confirm"]
    assert len(history(run)) == 1
    assert "confirm" not in form.preview(depth="27 ft").values
    assert form.save()[0] == "The Bar: depth 8.2 m to 8.2296 m."


def test_a_confirmation_is_for_the_depth_that_was_shown(master):
    form = sounding(master, "9").press("save", reason="Dredged", confirm="more water", depth="90")
    assert not form.is_saved and form.values["confirm"] == ""


@pytest.fixture
def deputy(desk, visitor):
    desk.accounts.add("The deputy", "harbour-master", PASSWORD)
    client = visitor()
    client.log_in("The deputy")
    return client


def test_two_who_change_the_same_thing_see_each_others_change(database, master, deputy):
    mine, theirs = sounding(master, "8.1"), sounding(deputy, "7.7")
    theirs.save()
    mine.press("save", reason="A survey")
    assert mine.page.status_code == 409 and "by The deputy: The Bar: depth 8.2 m to 7.7 m." in mine.text
    assert mine.values["depth"] == "8.1" and mine.save() == ["The Bar: depth 7.7 m to 8.1 m."]


def test_a_route_form_that_was_open_does_not_bring_back_an_old_depth(master, deputy):
    mine = ChangeForm(master, "route", of="Main Channel")
    sounding(deputy, "7.9").save()
    mine.preview({"legs[4].speed": "4"})
    assert mine.page.status_code == 409 and mine.values["legs[2].depth"] == "7.9"
    assert mine.save() == ["Town Reach: usual speed 5 kn to 4 kn."]


def test_a_ships_form_that_was_open_keeps_the_others_correction(master, deputy):
    mine = ChangeForm(master, "ship", of="Example Bulker")
    ChangeForm(deputy, "ship", of="Example Bulker").preview(beam="32.26").save()
    assert mine.preview(loa="191").save() == ["Example Bulker: length overall 190 m to 191 m."]


def test_an_assessment_shown_before_a_sounding_is_not_issued_after_it(master):
    shown = master.get("/assessment", params=FORM)
    sounding(master, "7").save()
    assert master.submit(shown, "/clearances").status_code == 409 and ukc.audit().records == 0


def test_undoing_keeps_later_changes_unless_they_are_to_the_same_thing(master):
    for leg, depth in ((BAR, "8"), ("The Narrows", "8.8")):
        sounding(master, depth, leg, surveyed="2027-01-11").save()
    assert [each for each in ChangeForm(master, "undoing", of=2).changes if "depth" in each] == [
        "The Bar: depth 8 m to 8.2 m."
    ]
    sounding(master, "7.9", surveyed="2027-01-11").save()
    assert "a later revision changed the same thing" in ChangeForm(master, "undoing", of=2).text
    assert "cannot be undone" in ChangeForm(master, "undoing", of=1).text
    assert master.get("/port/change/undoing?of=9").status_code == 404


def test_a_sounding_from_a_later_date(master, cleared, verdict, run):
    form = sounding(master, "7", takes_effect="2027-01-15T18:00")
    assert form.changes == ["The Bar: depth 8.2 m to 7 m, from 15 Jan 2027 18:00 GMT."]
    assert "Would no longer hold" not in form.text
    form.save()
    assert (verdict(), verdict(departure="2027-01-15T22:00Z")) == ("approved", "refused")
    assert history(run)[1]["takes_effect"] == "2027-01-15T18:00:00+00:00"
    ChangeForm(master, "removal", what="later depths", of=BAR).save(confirm="more water")
    assert verdict(departure="2027-01-15T22:00Z") == "approved"
    assert "takes_effect" in sounding(master, "7", takes_effect="2027-01-01T00:00").errors


def test_users_text_stays_text(master):
    trap = "<script>'{{7*7}}\": [&x #"
    ChangeForm(master, "notice").preview(name=trap, leg=BAR, speed_limit="7").save(trap)
    ChangeForm(master, "ship", of="Example Bulker").preview(name=trap).save(trap)
    for path in ("/", "/port", "/port/history", "/ships"):
        page = master.get(path).text
        assert trap in html.unescape(page) and "<script>'" not in page


@pytest.mark.parametrize("role", [None, "officer", "auditor"])
def test_only_a_harbour_master_changes_the_port(master, visitor, run, role):
    sent = sounding(master, "8").values | {"step": "save", "reason": "Mine"}
    other = visitor(role, follow_redirects=False)
    sent |= other.hidden_fields(other.get("/verify"), "/logout") if role else {}
    for path in (f"/port/change/{kind}" for kind in EDITORS):
        assert {other.get(path).status_code, other.post(path, data=sent).status_code} == {403 if role else 303}
    assert len(history(run)) == 1
    for path in ("/port", "/ships", "/policy", "/tides", "/port/history"):
        assert "/port/change" not in other.get(path).text


# What a survey proposes is reached by sending its files, and is tested with those.
REACHED_BY_A_LINK = [each for each in EDITORS if each != "survey"]


def test_every_link_leads_to_a_page_and_no_untouched_form_changes_anything(master):
    ChangeForm(master, "notice").preview(name="1", leg=BAR, speed_limit="7").save()
    to_follow, seen = ["/port", "/ships", "/policy", "/tides"], set()
    while to_follow:
        seen.add(path := to_follow.pop())
        page = master.get(path)
        assert page.status_code in (200, 422), path
        links = {html.unescape(each) for each in re.findall('href="(/port/[^"]*)"', page.text)}
        to_follow += links - seen - {*to_follow}
        kind = page.url.path.removeprefix("/port/change/")
        is_filled_in = page.url.params or kind == "details"
        if (is_filled_in and kind in ("details", "route", "notice", "ship", "policy", "policy-text", "station")) or (
            kind in ("rule", "case") and "of" in page.url.params
        ):
            assert "Nothing would change" in ChangeForm(master, kind, **page.url.params).preview().text, path
    assert {re.split("[/?]", each)[3] for each in seen if "change" in each} == {*REACHED_BY_A_LINK}
    assert "/port/survey?of=Main+Channel" in seen


@pytest.mark.parametrize("kind", REACHED_BY_A_LINK)
def test_no_form_fails_on_nonsense(master, run, kind):
    target = {"within": "policy.yaml", "what": "logo", "of": "1" if kind == "undoing" else ""}
    form = ChangeForm(master, kind, **target)
    typed = [each for each in form.values if each not in ("csrf", *target)]
    for text in ("", "\x00", "-1", "x; [y: {", "9" * 400):
        for step in ("preview", "save", "read", "remove 9"):
            sent = form.values | dict.fromkeys(typed, text) | {"step": step}
            assert master.post(form.action, data=sent, files={"file": ("x", text.encode())}).status_code < 500
    assert len(history(run)) == 1
