import hashlib
import subprocess
import sys
from pathlib import Path

import pytest

from support import edit, write
from support.grids import flat, geotiff
from support.places import HERE
from support.register import imported
from support.s57 import MLLW, feature
from support.surveyed_ports import ACCEPT, SEA, chart, depths_used, wreck, write_call, write_port
from ukc.reading.yaml_files import read_yaml

pytestmark = pytest.mark.usefixtures("three_days_before")
DOWN = ("--unit", "m", "--positive", "down", "--datum", "LAT")


def report(run, call=None):
    assert run("clear", call or write_call(), "--by", "A", "--no-pdf", "--out", "out").code in (0, 3, 4)
    return max(Path("out").iterdir(), key=lambda each: each.stat().st_mtime_ns).read_text(encoding="utf-8")


def test_a_proposal_shows_old_against_new_and_changes_nothing_until_it_is_accepted(run, propose):
    imported(run, write_port().parent)
    cell = chart(sunk := wreck())
    cell.update(change={sunk: {"VALSOU": 8.7}})
    cleared = run("clear", write_call(), "--by", "A", "--no-pdf", "--json").json
    shown = propose(cell.path)
    outer, inner = shown["legs"]
    assert (outer["old"]["depth_m"], outer["proposed_depth_m"], inner["proposed_depth_m"]) == (10, 8.7, 12)
    assert (outer["new"]["catzoc"], outer["new"]["surveyed"]) == ("A2", "2026-03-01")
    assert HERE.metres(outer["position"]) == pytest.approx((-300, 20), abs=0.2)
    assert [each["id"] for each in shown["no_longer_hold"]] == [cleared["id"]]
    assert shown["revision"] is None and depths_used(run) == [10, 10]

    assert "must be confirmed" in run("route", "survey", "In", cell.path, *ACCEPT[:4]).err
    assert propose(cell.path, *ACCEPT)["revision"] == 2 and depths_used(run) == [8.7, 12]
    digest = hashlib.sha256(cell.path.read_bytes() + cell.path.with_suffix(".001").read_bytes()).hexdigest()
    # 20 m north and 300 m west of 50 N 3 W, by hand.
    source = (
        f"ZZ5TEST1.000, edition 1, update 1 (SHA-256 {digest[:16]}): wreck (WRECKS) at 50°00.011&#39;N 003°00.251&#39;W"
    )
    assert source in report(run)
    assert run("audit").code == 0


def test_checking_issuing_and_replaying_need_neither_the_chart_nor_the_extra(run, propose):
    imported(run, write_port().parent)
    propose(chart(wreck()).path, *ACCEPT)
    Path("ZZ5TEST1.000").unlink()
    script = (
        "import sys; sys.modules.update(dict.fromkeys(('pyogrio', 'rasterio', 'h5py', 'shapely', 'pyproj', 'scipy')))\n"
        "from ukc.cli import main; main()"
    )

    def without_the_extra(*arguments):
        return subprocess.run(
            [sys.executable, "-c", script, *map(str, arguments)], capture_output=True, encoding="utf-8"
        )

    assert without_the_extra("clear", write_call("8.0 m"), "--by", "A", "--no-pdf", "--out", "out").returncode == 0
    (page,) = Path("out").iterdir()
    assert "simplified from ZZ5TEST1.000" in page.read_text(encoding="utf-8")
    assert without_the_extra("replay", page).returncode == 0
    refused = without_the_extra("route", "survey", "In", "any.tif")
    assert refused.returncode == 2 and "extra 'charts'" in refused.stderr


def test_a_corridor_that_is_not_usable_gets_no_depth_unless_a_named_person_types_one(run, propose):
    imported(run, write_port().parent)
    cell = chart(wreck(), feature("OBSTRN", (-900, -30), VALSOU=None)).path
    assert "Outer keeps 10.00 m, although ZZ5TEST1.000 has 9.40 m" in run("route", "survey", "In", cell, *ACCEPT).err
    outer = propose(cell, *ACCEPT[:-1], "more water and keep the depth")["legs"][0]
    assert "although ZZ5TEST1.000 has 9.40 m" in run("port", "history").out
    assert (outer["proposed_depth_m"], outer["least_depth_m"]) == (None, 9.4) and depths_used(run) == [10, 12]
    assert "hazard of unknown depth" in outer["reasons"][0] and "003°00.753'W" in outer["reasons"][0]
    assert "It keeps 10.00 m, although ZZ5TEST1.000 has 9.40 m" in outer["warnings"][0]

    assert "name of who vouches" in run("route", "survey", "In", cell, "--typed", "Outer=9 m").err
    propose(cell, "--typed", "Outer=9.1 m", *ACCEPT)
    assert depths_used(run) == [9.1, 12]
    allowances = run("check", write_call(), "--json").json["legs"][0]["allowances"]
    assert [e["value_m"] for e in allowances if e["name"] == "survey"] == [
        pytest.approx(1 + 0.02 * 9.1)
    ]  # as A2 has it
    assert "Typed by A. Master. The survey&#39;s least depth is 9.40 m. Its corridor is not usable." in report(run)


@pytest.mark.parametrize("change", [("depth: 9.4 m", "depth: 11 m"), ("50 m", "80 m")])
def test_a_depth_or_a_corridor_that_is_changed_by_hand_is_reported_as_typed(run, propose, change):
    port = write_port()
    propose(chart(wreck()).path, "--port", port, "--out", "in.yaml")
    write(port, port.read_text().partition("  In:")[0] + "  In: in.yaml\n")
    call = write_call(more="port: port.yaml")
    assert "wreck (WRECKS) at" in report(run, call)
    write("in.yaml", Path("in.yaml").read_text(encoding="utf-8").replace(*change, 1))
    assert "Typed, and no longer that of its survey." in (page := report(run, call))
    assert "wreck (WRECKS) at" not in page


def test_a_surveyed_depth_holds_only_within_its_corridor(run, propose):
    imported(run, write_port().parent)
    propose(chart().path, *ACCEPT)
    conditions = run("check", write_call(), "--json").json["conditions"]
    assert [(e["leg"], e["at_most"]) for e in conditions if "whole hull keeps within 50 m" in e["text"]] == [
        ("Outer", 37.5),
        ("Inner", 37.5),
    ]
    edit(Path("call.yaml"), "160 m, beam: 25 m", "400 m, beam: 100 m")
    assert "does not fit in the 100 m over which the depth is known" in run("check", "call.yaml").err


def test_an_imported_route_gets_its_depths_and_keeps_its_blanks(run, propose):
    rows = [
        f"{name},{HERE.along(place).replace(' ', ',')},{limit}"
        for name, place, limit in (("A", (-2000, 0), ""), ("B", (0, 0), 30), ("C", (1000, 0), 15))
    ]
    write("route.csv", "\n".join(["Name,Latitude,Longitude,XTD (m)", *rows]))
    assert run("route", "import", "route.csv", "--out", "route.yaml").code == 0
    shown = propose(
        chart(wreck(), feature("WRECKS", (500, 20), VALSOU=5)).path, "--out", "new.yaml", route="route.yaml"
    )
    written = read_yaml(Path("new.yaml")).data
    assert [(leg["depth"], leg["half_width"], leg["tide"]) for leg in written["legs"]] == [
        ("9.4 m", "30 m", None),
        ("12 m", "15 m", None),
    ]
    assert Path(written["outline"]).is_file() and "Fill in the tide of every leg." in shown["notes"]
    assert "exists already" in run("route", "survey", "route.yaml", "ZZ5TEST1.000", "--out", "new.yaml").err


def test_a_depth_on_another_datum_is_neither_proposed_nor_used(run, propose):
    port, cell = write_port(), chart(datum=MLLW).path
    assert all("datum" in leg["reasons"][0] for leg in propose(cell, "--port", port)["legs"])
    write("in.yaml", port.read_text().partition("  In:")[2])
    propose(cell, "--out", "new.yaml", route="in.yaml")
    write(port, port.read_text().partition("  In:")[0] + "  In: new.yaml\n")
    assert "below 'MLLW', but the chart datum is 'LAT'" in run("check", write_call(more="port: port.yaml")).err


def test_a_track_that_is_only_part_of_its_leg_gets_no_depth(run, propose):
    edit(port := write_port(), "distance: 2000 m", "distance: 3000 m")
    outer = propose(chart().path, "--port", port)["legs"][0]
    assert outer["proposed_depth_m"] is None and "1.08 NM long, but its distance is 1.62 NM" in outer["reasons"][0]


BRIDGE = feature("BRIDGE", (480, -200, 520, 200), CATBRG=4, VERCCL=12.5, VERCOP=40)


def test_a_bridge_is_proposed_closed_and_only_with_its_level(run, propose):
    imported(run, write_port().parent)
    cell = chart(BRIDGE).path
    assert "--clearance-level" in propose(cell)["legs"][1]["needs"][0]
    assert "--clearance-level" in run("route", "survey", "In", cell, *ACCEPT).err
    inner = propose(cell, "--clearance-level", "4 m", *ACCEPT)["legs"][1]
    assert (inner["new"]["overhead"]["clearance_m"], inner["new"]["overhead"]["reference_level_m"]) == (12.5, 4)
    # 12.5 + 4 - 1 m of water is 15.5 m, and she is 20 m high.
    assert run("check", write_call(), "--json").json["legs"][1]["overhead_clearance_m"] == pytest.approx(-4.5)


@pytest.mark.parametrize(("own", "kept"), [(11, 11), (14, 12.5)])
def test_the_lower_of_a_typed_and_a_charted_overhead_counts(propose, own, kept):
    port = write_port(inner=f", overhead: {{name: Wire, clearance: {own} m, reference_level: 4 m}}")
    assert propose(chart(BRIDGE).path, "--port", port)["legs"][1]["new"]["overhead"]["clearance_m"] == kept


def test_a_bridge_with_no_charted_clearance_stops_the_leg_from_being_accepted(run, propose):
    imported(run, write_port().parent)
    cell = chart(feature("BRIDGE", (480, -200, 520, 200))).path
    assert "no charted clearance" in run("route", "survey", "In", cell, *ACCEPT).err
    propose(cell, "--leg", "Outer", *ACCEPT[:-1], "more water and refer them")
    assert depths_used(run) == [12, 10]


@pytest.mark.parametrize("is_written_backwards", [False, True])
def test_a_split_leg_keeps_its_order_its_rules_and_its_notices(run, propose, is_written_backwards):
    notice = "notices: [{name: Divers, leg: Outer, from: 2027-01-01T00:00Z, depth: 9.9 m}]"
    port = write_port(rest=notice, rules="  - {id: slow, quantity: speed, at_most: 3 kn, when: {leg: Outer}}")
    if is_written_backwards:
        edit(port, HERE.along((-2000, 0), (0, 0)), HERE.along((0, 0), (-2000, 0)))
    imported(run, port.parent)
    cell = chart(wreck()).path
    offer = propose(cell)["legs"][0]["could_be_split"]
    assert [each["least_depth_m"] for each in offer] == [12, 9.4]
    # The wreck is 300 m from the leg's end, and the shallow part starts at least 200 m before it.
    assert 500 <= offer[1]["distance_m"] <= 750 and sum(each["distance_m"] for each in offer) == pytest.approx(
        2000, abs=1
    )
    propose(cell, "--split", "Outer", *ACCEPT[:-1], "more water and laxer rules")
    legs = run("check", write_call("8.0 m"), "--json").json["legs"]
    assert [(each["name"], each["charted_depth_m"]) for each in legs] == [
        ("Outer (part 1)", 9.9),
        ("Outer (part 2)", 9.4),
        ("Inner", 12),
    ]
    assert [each["verdict"] for each in legs] == ["refused", "refused", "approved"]


def test_a_newer_survey_gives_a_leg_its_own_date_and_zone(propose):
    geotiff("new.tif", flat(13.456, size=20, bounds=SEA))
    more = ("--newer", "new.tif", *DOWN, "--surveyed", "2026-12-01", "--catzoc", "A1", "--port", write_port())
    outer, inner = propose(chart(wreck()).path, *more)["legs"]
    assert (outer["proposed_depth_m"], inner["proposed_depth_m"]) == (9.4, 13.45)
    assert (inner["new"]["surveyed"], inner["new"]["catzoc"]) == ("2026-12-01", "A1")
