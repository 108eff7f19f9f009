"""What a survey shows on a leg that does not take it up is never forgotten."""

from pathlib import Path

import pytest

from support import edit, write
from support.grids import flat, geotiff
from support.places import HERE
from support.register import imported
from support.s57 import feature
from support.surveyed_ports import ACCEPT, SEA, chart, depths_used, wreck, write_call, write_port

pytestmark = pytest.mark.usefixtures("three_days_before")
SIGNED = ACCEPT[:4]
DOWN = ("--unit", "m", "--positive", "down", "--datum", "LAT")
SHOAL = "may not hold: patch.tif has 6.50 m"


def confirming(words):
    return (*SIGNED, "--confirm", words)


def patch(surveyed="2026-12-03"):
    """It covers a small part of Inner, so that corridor is not usable."""
    geotiff("patch.tif", flat(10, (100, 0, 6.5), bounds=(60, -100, 300, 100)))
    return ("patch.tif", *DOWN, "--surveyed", surveyed)


def notes(run):
    return " ".join(run("check", write_call(), "--json").json["notes"])


def exported(run):
    run("port", "export", "out")
    return Path("out/port.yaml")


@pytest.mark.parametrize(
    ("danger", "words"),
    [
        (feature("OBSTRN", (500, 0), VALSOU=None), "has an obstruction (OBSTRN) of unknown depth at 50°00.000'N"),
        (feature("PILPNT", (500, 0)), "has a pile (PILPNT) at 50°00.000'N"),
    ],
)
def test_a_hazard_on_a_leg_that_keeps_its_depth_is_confirmed_printed_and_drawn(run, propose, danger, words):
    imported(run, write_port().parent)
    cell = chart(danger).path
    refused = run("route", "survey", "In", cell, *ACCEPT)
    assert refused.code == 2 and "Inner keeps 10.00 m, although" in refused.err and words in refused.err

    propose(cell, *confirming("more water and keep the depth"))

    assert words in notes(run)
    assert run("clear", write_call(), "--by", "A", "--no-pdf").code == 0
    card, _, annexes = next(Path("reports").iterdir()).read_text(encoding="utf-8").partition("Annex A")
    assert "On Inner, the depth that is counted may not hold" in card and "Danger, depth not known" in annexes
    assert "Dangers that are not allowed for" in annexes
    assert run("audit", "--json").json["counts"]["reproduced"] == 1
    assert propose(cell)["changes"] == []


def test_the_quay_is_no_danger_at_a_berth(run, propose):
    edit(port := write_port(), "distance: 1000 m", "duration: 2 h")
    port.write_text(port.read_text().removesuffix(", speed: 4 kn}\n") + "}\n")
    imported(run, port.parent)
    assert propose(chart(feature("SLCONS", (400, 45, 600, 60))).path, *ACCEPT)["legs"][1]["reasons"]
    assert "may not hold" not in notes(run)


def test_ships_are_referred_under_a_bridge_that_the_leg_has_not_taken(run, propose):
    imported(run, write_port().parent)
    cell = chart(feature("BRIDGE", (480, -200, 520, 200))).path
    propose(cell, "--leg", "Outer", *confirming("more water and refer them"))

    referred = run("clear", write_call(), "--by", "A", "--no-pdf", "--json")
    assert referred.code == 4 and "ZZ5TEST1.000 has a bridge (BRIDGE)" in referred.out
    barred = run("dispense", 1, "--by", "A", "--reason", "Urgent", "--condition", "Tugs", "--no-pdf")
    assert barred.code == 2 and "she might strike it" in barred.err

    edit(
        port := exported(run),
        "dangers:",
        "overhead: {name: Span, clearance: 40 m, reference_level: 4 m}\n      dangers:",
    )
    assert run("port", "import", port, *SIGNED).code == 0
    assert run("check", write_call()).code == 0


@pytest.mark.parametrize("typed", ["10.4 m", "10 m", "6.6 m"])
def test_a_typed_depth_that_is_more_than_the_survey_found_must_be_confirmed(run, propose, typed):
    imported(run, write_port().parent)
    refused = run("route", "survey", "In", *patch(), "--typed", f"Inner={typed}", *SIGNED)
    assert refused.code == 2 and "although patch.tif has 6.50 m" in refused.err
    propose(*patch(), "--typed", f"Inner={typed}", *ACCEPT)
    assert SHOAL in notes(run)


def test_a_typed_depth_that_allows_for_the_shoal_needs_no_confirming(run, propose):
    imported(run, write_port().parent)
    propose(*patch(), "--typed", "Inner=6.5 m", *SIGNED)
    assert depths_used(run) == [10, 6.5] and SHOAL not in notes(run)


@pytest.mark.parametrize(("surveyed", "stands"), [("2026-12-01", True), ("2026-12-03", True), ("2026-12-04", False)])
def test_only_a_later_survey_answers_a_shoal(run, propose, surveyed, stands):
    later = f", later_depths: [{{from: 2027-01-14T00:00Z, depth: 10.3 m, surveyed: {surveyed}}}]"
    imported(run, write_port(inner=later).parent)
    propose(*patch(), *confirming("keep the depth"))
    assert depths_used(run) == [10, 10.3] and (SHOAL in notes(run)) == stands


@pytest.mark.parametrize(("surveyed", "stands"), [("2026-12-01", True), ("2026-12-10", False)])
def test_a_survey_of_the_whole_corridor_answers_a_shoal_only_if_it_is_later(run, propose, surveyed, stands):
    imported(run, write_port().parent)
    propose(*patch(), *confirming("keep the depth"))
    geotiff("whole.tif", flat(10, size=20, bounds=SEA))
    whole = ("whole.tif", *DOWN, "--surveyed", surveyed)
    assert bool(propose(*whole)["to_confirm"]) == stands
    assert ("no longer be noted" in " ".join(propose(*whole, *ACCEPT)["legs"][1]["warnings"])) != stands
    assert (SHOAL in notes(run)) == stands


def test_a_later_depth_that_would_override_a_new_survey_must_be_confirmed(run):
    imported(run, write_port(inner=", later_depths: [{from: 2027-01-14T00:00Z, depth: 10.1 m}]").parent)
    geotiff("whole.tif", flat(9.9, size=20, bounds=SEA))
    refused = run("route", "survey", "In", "whole.tif", *DOWN, *SIGNED)
    assert refused.code == 2 and "Inner is still to have 10.1 m" in refused.err


def test_a_notice_of_the_shoal_allows_for_it(run, propose):
    imported(run, write_port(rest="notices: [{name: Bank, leg: Inner, from: 2027-01-01T00:00Z, depth: 6.5 m}]").parent)
    propose(*patch(), *confirming("keep the depth"))
    assert depths_used(run) == [10, 6.5] and SHOAL not in notes(run)


def test_a_danger_flags_the_clearances_that_do_not_name_it(run, propose):
    imported(run, write_port().parent)
    before = run("clear", write_call(), "--by", "A", "--no-pdf", "--json").json["id"]
    (flagged,) = propose(*patch(), *confirming("keep the depth"))["no_longer_hold"]
    assert flagged["id"] == before and "does not say that patch.tif has 6.50 m" in flagged["reasons"][0]
    assert (
        run("clear", write_call(), "--by", "A", "--no-pdf", "--supersedes", before, "--reason", "New survey").code == 0
    )
    assert run("recheck").code == 0


def test_a_danger_is_not_dropped_from_a_file_unconfirmed(run, propose):
    imported(run, write_port().parent)
    propose(*patch(), *confirming("keep the depth"))
    refused = run("port", "import", "port.yaml", *confirming("undo theirs"))
    assert refused.code == 2 and "nobody will be told that patch.tif has 6.50 m" in refused.err


@pytest.mark.parametrize("level", [(), ("--clearance-level", "4 m")])
def test_ships_are_referred_where_a_leg_has_more_room_overhead_than_the_chart(run, propose, level):
    imported(run, write_port(inner=", overhead: {name: Span, clearance: 60 m, reference_level: 4 m}").parent)
    cell = chart(feature("BRIDGE", (480, -200, 520, 200), VERCLR=30)).path
    propose(cell, "--leg", "Outer", *level, *confirming("more water and refer them"))
    referred = run("check", write_call())
    assert referred.code == 4 and "with a clearance of 30.00 m" in referred.out

    edit(port := exported(run), "60 m", "31 m")
    assert "refer them" in run("port", "import", port, *SIGNED).err
    edit(port, "31 m", "30 m")
    assert run("port", "import", port, *SIGNED).code == 0 and run("check", write_call()).code == 0


def test_another_survey_of_the_same_name_does_not_answer_a_shoal(run, propose):
    imported(run, write_port().parent)
    propose(*patch(), *confirming("keep the depth"))
    geotiff("patch.tif", flat(10, size=20, bounds=SEA))
    propose("patch.tif", *DOWN, *SIGNED)
    assert SHOAL in notes(run)


def test_the_next_shoal_is_noted_when_the_worst_has_been_dredged(run, propose):
    imported(run, write_port().parent)
    geotiff("two.tif", flat(10, (105, 5, 6), (255, 5, 6.5), bounds=(60, -100, 300, 100)))
    geotiff("dredged.tif", flat(10, bounds=(80, -100, 130, 100)))
    propose("two.tif", *DOWN, *confirming("keep the depth"))
    propose("dredged.tif", *DOWN, "--surveyed", "2026-12-20", *SIGNED)
    assert "two.tif has 6.00 m" in notes(run)
    propose("two.tif", "--newer", "dredged.tif", *DOWN, *confirming("keep the depth and more water"))
    assert "two.tif has 6.50 m" in notes(run) and "6.00 m" not in notes(run)


def test_a_later_date_alone_does_not_end_a_shoal_unconfirmed(run, propose):
    imported(run, write_port(inner=", surveyed: 2026-10-02").parent)
    propose(*patch(), *confirming("keep the depth"))
    edit(port := exported(run), "2026-10-02", "2026-12-20")
    assert "nobody will be told that patch.tif has 6.50 m" in run("port", "import", port, *SIGNED).err
    assert run("port", "import", port, *ACCEPT).code == 0 and SHOAL not in notes(run)


@pytest.mark.parametrize(("north", "is_queried"), [(40, True), (70, False)])
def test_a_new_leg_over_a_known_danger_is_queried(run, propose, north, is_queried):
    imported(run, write_port().parent)
    propose(*patch(), *confirming("keep the depth"))
    corridor = f"track: '{HERE.along((0, north), (1000, north))}', half_width: 50 m, distance: 1000 m"
    leg = f"{{name: North, {corridor}, depth: 10 m, channel: unrestricted, water_level: 1 m, speed: 4 kn}}"
    edit(port := exported(run), "routes:\n", f"routes:\n  New: [{leg}]\n")
    assert ("On North, nobody will be told" in run("port", "import", port, *SIGNED).err) == is_queried


def test_a_shoal_goes_only_to_the_part_of_a_split_leg_that_it_lies_on(run, propose):
    imported(run, write_port().parent)
    geotiff("patch.tif", flat(10, (-305, 5, 6.5), bounds=(-400, -100, -200, 100)))
    propose("patch.tif", *DOWN, *confirming("keep the depth"))
    shown = propose(chart(wreck()).path, "--split", "Outer", *ACCEPT, "--confirm", "laxer rules")
    assert any("Outer (part 2) is given 9.40 m, although patch.tif" in each for each in shown["to_confirm"])
    legs = run("check", write_call(), "--json").json["legs"]
    assert [SHOAL in "".join(each["notes"]) for each in legs] == [False, True, False]


def test_a_refusal_that_does_not_name_a_danger_cannot_be_dispensed(run, propose):
    imported(run, write_port().parent)
    too_deep, decided = write_call("10.1 m"), ("--by", "A", "--reason", "Urgent", "--condition", "Tugs", "--no-pdf")
    assert run("clear", too_deep, "--by", "A", "--no-pdf").code == 3
    propose(*patch(), *confirming("keep the depth"))
    assert "does not say that patch.tif has 6.50 m" in run("dispense", 1, *decided).err

    assert SHOAL in run("clear", too_deep, "--by", "A", "--no-pdf").out
    assert run("dispense", 2, *decided).code == 0 and run("recheck").code == 0


def test_the_survey_that_gave_a_leg_its_depth_is_no_danger_to_the_dredging_after_it(run, propose):
    imported(run, write_port().parent)
    cell = chart().path
    propose(cell, *ACCEPT)
    dredging = "later_depths: [{from: 2027-01-14T00:00Z, depth: 12.8 m, surveyed: 2026-12-20}]"
    edit(port := exported(run), "name: Inner", f"name: Inner\n      {dredging}")
    assert run("port", "import", port, *ACCEPT).code == 0
    assert propose(cell)["changes"] == propose(cell, "--leg", "Outer")["changes"] == []


def test_a_new_survey_that_has_less_than_a_later_depth_must_be_confirmed(run, propose):
    imported(run, write_port(inner=", later_depths: [{from: 2027-01-14T00:00Z, depth: 10.4 m}]").parent)
    geotiff("whole.tif", flat(10.1, size=20, bounds=SEA))
    (warning,) = propose("whole.tif", *DOWN)["to_confirm"]
    assert warning.startswith("Inner is to have more depth later, although whole.tif has 10.10 m")


def test_planning_names_a_shoal_too(run, propose):
    imported(run, write_port().parent)
    propose(*patch(), *confirming("keep the depth"))
    call, period = write_call(), ("--from", "2027-01-15T00:00Z", "--to", "2027-01-16T00:00Z")
    heading = "Ship,LPP (m),Beam (m),Block coefficient,Draught (m),Route,Direction,Departure"
    traffic = write("traffic.csv", f"{heading}\nTrial,160,25,0.7,9,In,inbound,2027-01-15T09:30Z\n")
    for command in (("max-draught", call), ("max-speed", call), ("windows", call, *period), ("check", traffic)):
        result = run(*command, "--json")
        assert SHOAL in result.out + result.err, command


def test_a_bridge_is_not_crowded_out_by_other_dangers(run, propose):
    imported(run, write_port().parent)
    hazards = [feature("OBSTRN", (100 + 10 * each, 0), VALSOU=None) for each in range(3)]
    hazards += [feature("PILPNT", (200 + 10 * each, 0)) for each in range(3)]
    cells = [chart(*hazards, name=f"ZZ5MANY{each}").path for each in range(9)]
    cells.append(chart(feature("BRIDGE", (480, -200, 520, 200))).path)
    propose(*cells, "--leg", "Outer", *confirming("more water, keep the depth and refer them"))
    assert run("check", write_call()).code == 4
