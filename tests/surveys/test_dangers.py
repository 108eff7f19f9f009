"""What a survey shows on a leg that does not take it up is never forgotten."""

from pathlib import Path

import pytest

from support import edit
from support.grids import flat, geotiff
from support.register import imported
from support.s57 import feature
from support.surveyed_ports import ACCEPT, SEA, chart, depths_used, write_call, write_port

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
    propose("whole.tif", *DOWN, "--surveyed", surveyed, *SIGNED)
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
