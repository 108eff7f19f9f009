import threading
import time
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from support import EXAMPLE_PORT
from support.desk import CALL, FORM
from support.forms import ChangeForm, fields_in, words_of
from support.grids import flat, xyz
from support.places import HERE
from support.register import imported
from support.s57 import feature
from support.surveyed_ports import SEA, chart, wreck, write_call, write_port
from ukc.api import survey_jobs

PAGE = "/port/survey"


def send(client, page, *paths, **typed):
    files = [("files", (path.name, path.read_bytes())) for path in map(Path, paths)]
    return client.post(PAGE, data=fields_in(page, PAGE) | typed, files=files or None)


def when_read(client, page):
    for _ in range(600):
        if "Refresh" not in page.headers:
            return page
        time.sleep(0.1)
        page = client.get(page.url)
    raise AssertionError("The reading never ended.")


def proposal(client, route, *paths, **typed):
    page = when_read(client, send(client, client.get(PAGE, params={"of": route}), *paths, **typed))
    assert page.url.path == "/port/change/survey", words_of(page)
    return ChangeForm(client, "survey", **dict(parse_qsl(page.url.query.decode())))


def field_of(form, kind, leg_number):
    return [name for name in form.values if name.startswith(kind)][leg_number - 1]


@pytest.fixture
def charted(run, visitor):
    imported(run, write_port().parent)
    return visitor("harbour-master")


def test_the_example_survey_is_proposed_with_the_clearance_that_it_breaks(master, cleared):
    form = proposal(master, "Main Channel", EXAMPLE_PORT / "survey.tif", surveyed="2026-12-20")
    assert "The Bar: depth 8.2 m to 8 m." in form.changes and f"Would no longer hold: {cleared}" in form.text
    assert "least depth on a leg" in form.text and "could be split" in form.text
    form.save()
    assert "from survey.tif" in words_of(master.get("/port"))
    assessment = words_of(master.get("/assessment", params=FORM))
    assert "too shallow for her" in assessment and "Shoal, 8.00 m" in assessment
    assert master.post("/api/v1/assessments", json=CALL).json()["legs"][1]["charted_depth_m"] == 8


def test_a_cell_and_its_updates_are_sent_together_and_a_missing_one_is_named(charted):
    cell = chart(sunk := wreck())
    first, second = cell.update(change={sunk: {"VALSOU": 9}}), cell.update(change={sunk: {"VALSOU": 8}})
    page = when_read(charted, send(charted, charted.get(PAGE, params={"of": "In"}), cell.path, second))
    assert page.status_code == 422 and "ZZ5TEST1.000: The update ZZ5TEST1.001 is missing" in words_of(page)
    assert "Outer: depth 10 m to 8 m." in proposal(charted, "In", cell.path, first, second).changes


def test_what_a_file_does_not_state_is_asked_for_without_sending_it_again(charted):
    Path("bed.xyz").write_text(xyz(flat(9.5, size=20, bounds=SEA)))
    page = when_read(charted, send(charted, charted.get(PAGE, params={"of": "In"}), "bed.xyz"))
    assert all(f'id="{name}-error"' in page.text for name in ("crs", "unit", "positive", "reach"))
    assert "the option" not in page.text
    page = when_read(charted, send(charted, page, crs="EPSG:32630", unit="m", positive="down", reach="20", datum="LAT"))
    assert "Inner: depth 10 m to 9.5 m." in words_of(page)


def test_a_leg_can_be_split_or_typed_and_a_bridge_needs_its_level(charted):
    bridge, unknown = feature("BRIDGE", (480, -200, 520, 200), VERCLR=30), feature("OBSTRN", (800, 0), VALSOU=None)
    form = proposal(charted, "In", chart(wreck(), bridge, unknown).path)
    assert "passes under a bridge" in form.errors["clearance_level"] and "hazard of unknown depth" in form.text
    form.preview({field_of(form, "choice", 1): "Split it", field_of(form, "typed", 2): "9.8"}, clearance_level="4")
    changes = " ".join(form.save(confirm="more water"))
    assert "the leg Outer is split" in changes and "Inner: its depth is typed by" in changes
    assert "overhead clearance is set to 30 m" in changes


def test_a_later_sounding_is_typed_in_its_authors_name(charted):
    proposal(charted, "In", chart(wreck()).path).save(confirm="more water")
    changes = ChangeForm(charted, "sounding", of="Outer").preview(depth="9.2").save()
    assert any(each.startswith("Outer: its depth is typed by ") for each in changes)


def test_what_was_read_for_another_corridor_is_not_proposed(charted):
    form = proposal(charted, "In", chart(feature("UWTROC", (500, 70), VALSOU=3)).path)
    ChangeForm(charted, "route", of="In").preview({"legs[2].half_width": "90"}).save()
    form.preview()
    assert "Inner: Its corridor has changed since the surveys were read" in form.text
    assert not any(each.startswith("Inner") for each in form.changes)


def test_the_desk_answers_while_files_are_read_and_shows_how_far_it_is(charted, monkeypatch):
    halfway, may_end = threading.Event(), threading.Event()
    read = survey_jobs.read_for_route

    def slowly(*arguments, **options):
        arguments[5](1, 2)
        halfway.set()
        assert may_end.wait(60)
        return read(*arguments, **options)

    monkeypatch.setattr(survey_jobs, "read_for_route", slowly)
    page = send(charted, charted.get(PAGE, params={"of": "In"}), chart().path)
    assert halfway.wait(60) and charted.get("/").status_code == 200
    assert '<progress max="100" value="50"' in charted.get(page.url).text
    may_end.set()
    assert when_read(charted, page).url.path == "/port/change/survey"


def test_a_new_route_from_an_ecdis_passes_no_ship_until_it_is_surveyed(charted):
    rows = "\n".join(
        f"{name},{HERE.along(place).replace(' ', ',')},40" for name, place in (("A", (-900, 300)), ("B", (0, 300)))
    )
    form = ChangeForm(charted, "route").press("read", file=("New.csv", f"Name,Lat,Lon,XTD (m)\n{rows}".encode()))
    typed = {"legs[1].channel.type": "unrestricted", "legs[1].water_level": "1", "legs[1].speed": "4"}
    form.press("unsurveyed", typed).preview().save()
    ship = {"name": "Small", "lpp": "30 m", "beam": "8 m", "draught": "2 m", "block_coefficient": 0.6}
    call = {"ship": ship, "route": "New", "direction": "inbound", "departure": CALL["departure"]}
    assert charted.post("/api/v1/assessments", json=call).json()["summary"].endswith("no depth has been given yet.")
    assert "A to B (no depth yet)" in ChangeForm(charted, "sounding").text
    assert "none yet" in charted.get("/port").text
    assert "A to B: depth is set to 12 m." in proposal(charted, "New", chart().path).save()
    assert charted.post("/api/v1/assessments", json=call).json()["legs"][0]["charted_depth_m"] == 12


def test_files_that_are_no_longer_kept_are_asked_for_again(charted):
    for ticket in ("0" * 32, "../keys"):
        page = charted.get(PAGE, params={"of": "In", "job": ticket})
        assert page.status_code == 404 and "Send them again" in page.text


def test_neither_form_fails_on_nonsense(charted):
    form = proposal(charted, "In", chart(feature("BRIDGE", (480, -200, 520, 200), VERCLR=30)).path)
    first = fields_in(charted.get(PAGE, params={"of": "In"}), PAGE)
    for text in ("", "\x00", "-1", "x; [y: {", "9" * 400):
        for action, values in ((form.action, form.values), (PAGE, first)):
            typed = {name: text for name in values if name not in ("csrf", "of", "within", "job", "base")}
            answer = charted.post(action, data=values | typed | {"step": "save"}, files={"files": ("x", text.encode())})
            assert when_read(charted, answer).status_code == 422 and "saved" not in answer.url.params


@pytest.mark.parametrize(
    ("kind", "of", "typed", "within"),
    [("route", "In", {"legs[1].half_width": "30"}, "30 m"), ("sounding", "Outer", {"depth": "11.9"}, "50 m")],
)
def test_a_surveyed_leg_that_is_edited_still_holds_ships_to_its_corridor(charted, run, kind, of, typed, within):
    proposal(charted, "In", chart().path).save(confirm="more water")
    ChangeForm(charted, kind, of=of).preview(typed).save()
    conditions = run("check", write_call(), "--json").json["conditions"]
    assert any(each["leg"] == "Outer" and f"whole hull keeps within {within}" in each["text"] for each in conditions)


@pytest.mark.parametrize(("takes_effect", "depth_now"), [("", 11.8), ("2027-02-01T00:00", 11.9)])
def test_the_corridor_outlasts_a_later_depth_and_the_sounding_after_it(run, visitor, clock, takes_effect, depth_now):
    clock.set("2027-01-12T00:00Z")
    imported(run, write_port().parent)
    master = visitor("harbour-master")
    proposal(master, "In", chart().path).save(confirm="more water")
    ChangeForm(master, "sounding", of="Outer").preview(depth="11.9", takes_effect="2027-01-12T00:10").save()
    clock.set("2027-01-12T00:20Z")

    ChangeForm(master, "sounding", of="Outer").preview(depth="11.8", takes_effect=takes_effect).save()

    answer = run("check", write_call(), "--json").json
    assert answer["legs"][0]["charted_depth_m"] == depth_now
    assert any(each["leg"] == "Outer" and "hull keeps within 50 m" in each["text"] for each in answer["conditions"])
    assert "does not fit in the 100 m" in run("check", write_call(beam="100 m")).err
    assert words_of(master.get("/port")).count("from ZZ5TEST1.000") == 1


def test_a_sounding_does_not_quietly_override_what_a_survey_found(charted, run):
    cell = chart(wreck(), feature("OBSTRN", (-900, -30), VALSOU=None))
    proposal(charted, "In", cell.path).save(confirm="more water and keep the depth")
    assert "does not allow for this: ZZ5TEST1.000 has 9.40 m" in words_of(charted.get("/port"))
    assert "confirm" not in ChangeForm(charted, "sounding", of="Outer").preview(depth="9.4").values
    form = ChangeForm(charted, "sounding", of="Outer").preview(depth="9.5", surveyed="")
    assert "Outer is given 9.5 m, although ZZ5TEST1.000 has 9.40 m" in form.text
    form.save(confirm="more water")
    ChangeForm(charted, "route", of="In").preview({"legs[1].speed": "3"}).save()
    assert "ZZ5TEST1.000 has 9.40 m" in " ".join(run("check", write_call(), "--json").json["notes"])


def test_the_parts_of_a_split_leg_keep_her_speed_when_she_is_reassessed(charted, run):
    call = write_call(more="speeds: {Outer: 3.5 kn}")
    cleared = run("clear", call, "--by", "A", "--no-pdf", "--json").json["id"]
    form = proposal(charted, "In", chart(wreck()).path)
    form.preview({field_of(form, "choice", 1): "Split it"}).save(confirm="more water")
    refilled = fields_in(charted.get("/", params={"replacing": cleared}), "/assessment")
    assert [refilled[f"speeds.0.Outer (part {part})"] for part in (1, 2)] == ["3.5", "3.5"]
    assert "Give the speed on Outer (part 1) and Outer (part 2)" in run("check", call).err
