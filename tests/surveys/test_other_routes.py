"""A survey of one route, in a port that has others and a past."""

from pathlib import Path

import pytest

from support import edit, write
from support.grids import flat, geotiff
from support.places import HERE
from support.register import imported
from support.s57 import feature
from support.surveyed_ports import ACCEPT, SEA, chart, depths_used, wreck, write_call, write_port

pytestmark = pytest.mark.usefixtures("three_days_before")
EVERY_WORD = (*ACCEPT[:-1], "more water and laxer rules")


def with_a_short_route(run, half_width=", half_width: 30 m", **port):
    """Its one leg is Outer again, with another corridor."""
    file = write_port(**port)
    (outer,) = (line for line in file.read_text().splitlines() if "name: Outer" in line)
    edit(file, "routes:\n", f"routes:\n  Short:\n{outer.replace(', half_width: 50 m', half_width)}\n")
    imported(run, file.parent)
    edit(call := write_call(), "route: In", "route: Short")
    return call


def test_a_shared_leg_changes_on_every_route(run, propose):
    port = write_port()
    write(port, port.read_text() + "  Short:\n" + port.read_text().splitlines()[-1] + "\n")
    imported(run, port.parent)
    propose(chart(feature("UWTROC", (500, 0), VALSOU=7)).path, *ACCEPT)
    edit(call := write_call(), "route: In", "route: Short")
    assert depths_used(run, call) == [7]


@pytest.mark.parametrize(("north", "depth"), [(20, 7), (45, 10)])
def test_a_shoal_lowers_another_routes_leg_if_it_is_in_that_legs_own_corridor(run, propose, north, depth):
    call = with_a_short_route(run)
    cleared = run("clear", call, "--by", "A", "--no-pdf", "--json").json["id"]
    shown = propose(chart(feature("UWTROC", (-500, north), VALSOU=7)).path, *ACCEPT)
    assert depths_used(run, call) == [depth]
    assert [each["id"] for each in shown["no_longer_hold"]] == ([cleared] if depth == 7 else [])


def test_a_shoal_on_another_routes_leg_that_cannot_take_it_must_be_confirmed(run):
    with_a_short_route(run, half_width="")
    refused = run("route", "survey", "In", chart(wreck()).path, *ACCEPT)
    assert refused.code == 2 and "Outer, on Short keeps 10.00 m, although" in refused.err


def test_a_split_leaves_its_notices_and_rules_on_a_route_that_keeps_the_leg_whole(run, propose):
    notice = "notices: [{name: Divers, leg: Outer, from: 2027-01-01T00:00Z, depth: 9.2 m}]"
    call = with_a_short_route(
        run, rest=notice, rules="  - {id: slow, quantity: speed, at_most: 3 kn, when: {leg: Outer}}"
    )
    propose(chart(feature("WRECKS", (-300, 45), VALSOU=9.4)).path, "--split", "Outer", *EVERY_WORD)
    (leg,) = run("check", call, "--json").json["legs"]
    assert leg["charted_depth_m"] == 9.2 and [e["passed"] for e in leg["rules"] if e["id"] == "slow"] == [False]


def test_the_charts_alone_do_not_quietly_undo_a_newer_survey(run, propose):
    imported(run, write_port().parent)
    geotiff("patch.tif", flat(13, (100, 0, 11.8)))
    cell, newer = chart().path, ("--newer", "patch.tif", "--unit", "m", "--positive", "down", "--datum", "LAT")
    propose(cell, *newer, "--catzoc", "A2", *ACCEPT)
    refused = run("route", "survey", "In", cell, *ACCEPT[:4])
    assert refused.code == 2 and "from patch.tif, which is not among these files" in refused.err
    assert depths_used(run) == [12, 11.8]


def test_a_port_in_feet_is_shown_its_proposal_in_feet(run):
    edit(port := write_port(), "timezone", "units: feet\ntimezone")
    shown = run("route", "survey", "In", chart(wreck()).path, "--port", port).out
    assert "30 ft 10.0 in (9.40 m)" in shown  # 9.4 m is 30.84 ft


@pytest.mark.parametrize(("half_width", "holds"), [("30 m", False), ("50 m", True), ("70 m", True)])
def test_a_clearance_does_not_outlive_the_corridor_that_it_allows(run, propose, half_width, holds):
    imported(run, write_port().parent)
    cell = chart().path
    propose(cell, *ACCEPT)
    assert run("clear", write_call(), "--by", "A", "--no-pdf").code == 0
    run("port", "export", "out")
    write("out/port.yaml", Path("out/port.yaml").read_text(encoding="utf-8").replace("50 m", half_width))
    assert run("port", "import", "out/port.yaml", *ACCEPT).code == 0
    propose(cell, *ACCEPT)
    (clearance,) = run("recheck", "--json").json["clearances"]
    assert clearance["holds_now"] == holds and holds != ("narrowed or moved" in "".join(clearance["reasons"]))


def test_a_bridge_is_put_on_every_route_that_passes_under_it(run, propose):
    call = with_a_short_route(run)
    cell = chart(feature("BRIDGE", (-520, -200, -480, 200), VERCLR=12)).path
    propose(cell, "--clearance-level", "4 m", *ACCEPT)
    (leg,) = run("check", call, "--json").json["legs"]
    assert (leg["charted_depth_m"], leg["overhead_clearance_m"]) == (10, pytest.approx(12 + 4 - 1 - 20))


def test_a_new_patch_does_not_make_an_old_survey_younger_and_a_kept_depth_says_so(run, propose):
    imported(run, write_port().parent)
    geotiff("old.tif", flat(10, size=20, bounds=SEA))
    geotiff("patch.tif", flat(10, (100, 0, 9.5), bounds=(60, -100, 300, 100)))
    down = ("--unit", "m", "--positive", "down", "--datum", "LAT")
    propose("old.tif", *down, "--surveyed", "2020-05-01", *ACCEPT)
    legs = propose("old.tif", "--newer", "patch.tif", *down, "--surveyed", "2026-12-25")["legs"]
    assert [each["new"]["surveyed"] for each in legs] == ["2020-05-01"] * 2
    propose("patch.tif", *down, *ACCEPT[:-1], "keep the depth")
    propose("old.tif", *down, *ACCEPT)
    run("clear", write_call(), "--by", "A", "--no-pdf")
    assert "may not hold: patch.tif has 9.50 m" in next(Path("reports").iterdir()).read_text(encoding="utf-8")


def test_a_ship_must_fit_in_a_berths_corridor(run, propose):
    corridor = f"track: '{HERE.along((1000, 0))}', half_width: 60 m"
    berth = f"    - {{name: Quay, {corridor}, duration: 2 h, depth: 10 m, water_level: 1 m}}"
    imported(run, write_port(rest=berth).parent)
    propose(chart().path, *ACCEPT)
    assert "160 m, does not fit in the 120 m" in run("check", write_call()).err
