import io
import zipfile
from pathlib import Path

import pytest
import yaml

import ukc
from support import ROOT, SAMPLES, edit, problems, write
from support.saving import ENCODINGS

FAULTS = ROOT / "tests" / "faults" / "routes"
ROUTE = """<?xml version="1.0"?>
<route xmlns="http://example.org/another/namespace" version="1.1">
  <routeInfo routeName="In: 'quoted'"/>
  <waypoints>
    <defaultWaypoint radius="0.5"><leg geometryType="Loxodrome" speedMax="12"/></defaultWaypoint>
    <waypoint id="1" name="Pilot"><position lat="0" lon="0"/></waypoint>
    <waypoint id="2" name="Bar #2"><position lat="0" lon="0.1"/><leg speedMax="9"/></waypoint>
    <waypoint id="3" name="Quay"><position lat="0.1" lon="0.1"/></waypoint>
  </waypoints>
</route>
"""


@pytest.mark.parametrize("way", ["mark", "utf-16", "windows", "old mac", "rtzp"])
def test_distances_on_the_ellipsoid(run, way):
    if way == "rtzp":
        with zipfile.ZipFile("route.rtz", "w") as container:
            container.writestr("inner.rtz", ROUTE)
    else:
        write("route.rtz", ENCODINGS[way](ROUTE))
    legs = run("route", "import", "route.rtz", "--json").json["legs"]
    # At the equator on WGS 84, a degree of longitude is 111,319.5 m and one of latitude 110,574.3 m.
    assert [leg["distance_m"] for leg in legs] == pytest.approx([11131.95, 11057.43], abs=0.02)


def test_an_imported_route_works_only_once_its_depths_are_filled_in(run, port):
    assert run("route", "import", write("route.rtz", ROUTE), "--out", port / "in.yaml").code == 0
    text = (port / "in.yaml").read_text()
    assert text.index("at most 9 kn") < text.index("Bar #2 to Quay") < text.index("at most 12 kn") and "926 m" in text
    edit(port / "port.yaml", "routes:\n", "routes:\n  Imported: in.yaml\n")
    assert "legs[1].depth" in [each.field for each in problems(ukc.assess, port / "transit.yaml")]
    for key, value in {"depth": "15 m", "channel": "unrestricted", "tide": "Exemplar Bar\n    zone: sea"}.items():
        text = text.replace(f"{key}: ", f"{key}: {value} ")
    write(port / "in.yaml", text)
    call = {"ship": "Example Trader", "route": "Imported", "direction": "inbound", "speed": "6 kn"}
    found = ukc.assess(ukc.load_transit(call, port=port / "port.yaml", departure="2027-01-15T09:00Z"))
    assert [leg.name for leg in found.legs] == ["Pilot to Bar #2", "Bar #2 to Quay"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('lat="0.1"', 'lat="91"', "line 8"),
        ("</waypoints>", "", "line 10"),
        ("Loxodrome", "Spiral", "neither a rhumb line nor a great circle"),
        ('<leg speedMax="9"/>', '<position lat="1" lon="1"/>', "line 7: This is a second <position>"),
        ("<routeInfo ", '<routeInfo datum="Potsdam" ', "only on WGS 84"),
        ("<route ", '<!DOCTYPE r [<!ENTITY e "x">]><route ', "Fix:"),
    ],
)
def test_a_bad_route(run, old, new, words):
    result = run("route", "import", write("route.rtz", ROUTE.replace(old, new)))
    assert result.code == 2 and words in result.err


@pytest.mark.skipif(not SAMPLES.exists(), reason="the chart systems' own files are not here")
def test_routes_as_chart_systems_export_them(run):
    assert all(run("route", "import", path, "--json").json["legs"] for path in (SAMPLES / "rtz").iterdir())


def rtz(*points, name="Sample"):
    """Each point is a latitude, a longitude, and a radius in nautical miles or ""."""
    waypoints = "".join(
        f'<waypoint name="P{number}" radius="{radius}"><position lat="{lat}" lon="{lon}"/></waypoint>\n'
        for number, (lat, lon, radius) in enumerate(points, 1)
    )
    return f'<route><routeInfo routeName="{name}"/><waypoints>\n{waypoints}</waypoints></route>'


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as container:
        for name, content in members.items():
            container.writestr(name, content)
    return file.getvalue()


def test_a_radius_reaches_the_legs_on_both_sides_of_its_waypoint(run):
    result = run("route", "import", FAULTS / "one-radius.rtz")
    # 0.3 NM is 555.6 m. The route turns at C too, by atan(0.001 / (0.03 cos 50)) = 3 degrees, with no radius.
    assert [leg.get("bend_radius") for leg in yaml.safe_load(result.out)["legs"]] == ["556 m", "556 m", None]
    assert result.out.count("turns at 'C' (by 3 deg), but gives no radius") == 3
    assert "Warning: The route turns at 'C'" in result.err
    found = run("route", "import", FAULTS / "one-radius.rtz", "--json").json
    assert [leg["turns_without_radius"] for leg in found["legs"]] == [[], ["C"], ["C"]] and found["warnings"]


@pytest.mark.parametrize("radii", [(0.5, 0.25), (0.25, 0.5), ("", 0.25), (0.25, 0)])
def test_a_repeated_waypoint_keeps_its_turn_and_the_tighter_radius(run, radii):
    route = rtz((0, 0, ""), (0, 0.1, radii[0]), (0, 0.1, radii[1]), (0.1, 0.1, ""))
    found = run("route", "import", write("r.rtz", route), "--json").json
    assert [(leg["name"], leg["bend_radius_m"]) for leg in found["legs"]] == [("P1 to P2", 463), ("P2 to P4", 463)]
    assert "'P3' on line 4 repeats the position of 'P2'" in found["passed_over"][0]


def test_a_repeated_waypoint_makes_no_turn_of_its_own(run):
    eastward = rtz((0, 0, 1), (0, 0, 1), (0, 0.1, 1), (0, 0.1, 1), (0, 0.2, 1), (0, 0.2, 1))
    for file in (write("r.rtz", eastward), FAULTS / "route_repeated_waypoint.rtz"):
        legs = yaml.safe_load(run("route", "import", file).out)["legs"]
        assert [leg["bend_radius"] for leg in legs] == ["straight", "straight"]
    assert (
        "all the waypoints are in one place"
        in run("route", "import", write("r.rtz", rtz(*[(1, 1, 1)] * 3))).err.lower()
    )


GPX = """<gpx version="1.1" creator="a plotter" xmlns:opencpn="http://example.org/o" xmlns:gpxx="http://example.org/g">
<wpt lat="5" lon="5"/>
<rte><name>East</name><extensions><opencpn:planned_speed>6</opencpn:planned_speed></extensions>
<rtept lat="0" lon="0"><name>Pilot</name><sym>diamond</sym></rtept><rtept lat="0" lon="0.1"/></rte>
<rte><name>North</name><rtept lat="0" lon="0"/><rtept lat="0.1" lon="0"/></rte>
</gpx>"""


def test_gpx(run):
    (leg,) = run("route", "import", FAULTS / "route.gpx", "--json").json["legs"]
    # A degree of latitude is 111,132.95 - 559.82 cos 2φ + 1.175 cos 4φ metres: 111,230.0 at 50.05 N.
    assert leg["name"] == "P1 to P2" and leg["distance_m"] == pytest.approx(11123.0, abs=0.1)


@pytest.mark.parametrize("version", ["1.0", "1.1"])
@pytest.mark.parametrize(("choice", "distance"), [("east", 11131.95), ("North", 11057.43), ("2", 11057.43)])
def test_choosing_among_the_routes_of_a_gpx_file(run, version, choice, distance):
    found = run("route", "import", write("r.gpx", GPX.replace("1.1", version)), "--route", choice, "--json").json
    assert found["legs"][0]["distance_m"] == pytest.approx(distance, abs=0.02)


def test_what_was_passed_over_is_listed_everywhere(run):
    command = ("route", "import", write("r.gpx", GPX), "--route", "East")
    sentences = run(*command, "--json").json["passed_over"]
    assert all(words in " ".join(sentences) for words in ("'North'", "<wpt>", "<planned_speed>", "<sym>"))
    printed, written = run(*command), run(*command, "--out", "r.yaml")
    for text in (printed.out, printed.err, written.out, Path("r.yaml").read_text()):
        assert all(sentence in text for sentence in sentences)


def test_the_bends_that_garmin_keeps_between_route_points_count(run):
    bend = '<extensions><gpxx:RoutePointExtension><gpxx:rpt lat="0" lon="0.1"/></gpxx:RoutePointExtension></extensions>'
    route = f'<gpx><rte><rtept lat="0" lon="0">{bend}</rtept><rtept lat="0.1" lon="0.1"/></rte></gpx>'
    legs = run("route", "import", write("r.gpx", route), "--json").json["legs"]
    assert [leg["distance_m"] for leg in legs] == pytest.approx([11131.95, 11057.43], abs=0.02)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (GPX, "2 routes: #1 'East', #2 'North'.\n  Fix: Choose one with --route"),
        ('<gpx><trk><trkseg><trkpt lat="0" lon="0"/></trkseg></trk></gpx>', "holds tracks, but no route"),
        ('<gpx><wpt lat="0" lon="0"/><wpt lat="1" lon="0"/></gpx>', "holds loose waypoints, but no route"),
        ('<gpx><rte><rtept lat="0" lon="0"/></rte></gpx>', "only one waypoint"),
        ('<gpx><rte><rtept lat="0" lon="0"/>\n<rtept lat="0"/></rte></gpx>', "line 2: This waypoint has no position"),
        ('<gpx><rte><desc>On ED50</desc><rtept lat="0" lon="0"/><rtept lat="1" lon="0"/></rte></gpx>', "'ED50'"),
        ("<gpx><rte>" + '<rtept lat="0" lon="0"/>' * 502 + "</rte></gpx>", "limit of 501"),
        ("<gpx>" + "<rte/>" * 1001 + "</gpx>", "limit of 1,000 routes"),
        ("<kml/>", "not RTZ or GPX"),
        ("", "no RTZ or GPX route"),
        (zipped({"chart.png": "x"}), "no RTZ or GPX route"),
        (zipped({"a.gpx": GPX})[:40] + zipped({"a.gpx": GPX})[52:], "cannot be unpacked"),
        (zipped({f"{n}.gpx": "<gpx>" + "<a/>" * 600_000 + "</gpx>" for n in range(2)}), "limit of 1,000,000"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "zip",
)
def test_a_file_that_gives_no_route(run, content, words):
    result = run("route", "import", write("r.gpx", content))
    assert result.code == 2 and words in result.err


def test_a_zip_of_two_routes_needs_a_choice(run):
    command = ("route", "import", FAULTS / "route_zip_of_two.rtz")
    for choice in ([], ["--route", "Sample"], ["--route", "West"]):
        result = run(*command, *choice)
        assert result.code == 2 and all(words in result.err for words in ("North.rtz", "South.rtz", "--route"))
    for choice in ("North", "north.rtz", "#1"):
        (leg,) = run(*command, "--route", choice, "--json").json["legs"]
        # A degree of longitude is 111,412.84 cos φ - 93.5 cos 3φ + 0.118 cos 5φ metres: 106,485.8 at 17 S.
        assert leg["distance_m"] == pytest.approx(21297.16, abs=0.1)
    assert "(South.rtz), line 4, lon: -189.9" in run(*command, "--route", "South").err


def test_a_zip_of_mixed_layouts(run):
    members = {"in/a.rtz": ROUTE, "b.gpx": GPX, "c.csv": "lat,lon\n0,0\n0,0.2\n", "cut.rtz": "<route", "read.txt": "Hi"}
    command = ("route", "import", write("r.zip", zipped(members)))
    assert "5 routes" in run(*command).err and "not whole XML" in run(*command, "--route", "cut").err
    for choice, distance in {"In: 'quoted'": 11131.95, "a": 11131.95, "North": 11057.43, "c.csv": 22263.9}.items():
        found = run(*command, "--route", choice, "--json").json
        assert found["legs"][0]["distance_m"] == pytest.approx(distance, abs=0.02)
        assert "'read.txt'" in " ".join(found["passed_over"])


@pytest.mark.parametrize("line_break", ["&#10;", "&#13;", "&#133;", "&#8232;"])
def test_a_name_cannot_add_keys_to_the_route_file(run, line_break):
    attack = f"x{line_break}depth: 99 m{line_break}#"
    route = rtz((0, 0, ""), (0, 0.1, ""), (0.1, 0.1, ""), name=attack).replace("P2", attack)
    members = {"a.rtz": route, "b\nlegs: [].png": ""}
    found = yaml.safe_load(run("route", "import", write("r.rtzp", zipped(members))).out)
    assert list(found) == ["legs"] and [leg["depth"] for leg in found["legs"]] == [None, None]
    assert found["legs"][0]["name"] == "P1 to x depth: 99 m #"
