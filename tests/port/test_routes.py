import zipfile

import pytest

import ukc
from support import SAMPLES, edit, problems, write
from support.saving import ENCODINGS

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
        ("<route ", '<!DOCTYPE r [<!ENTITY e "x">]><route ', "Fix:"),
    ],
)
def test_a_bad_route(run, old, new, words):
    result = run("route", "import", write("route.rtz", ROUTE.replace(old, new)))
    assert result.code == 2 and words in result.err


@pytest.mark.skipif(not SAMPLES.exists(), reason="the chart systems' own files are not here")
def test_routes_as_chart_systems_export_them(run):
    assert all(run("route", "import", path, "--json").json["legs"] for path in (SAMPLES / "rtz").iterdir())
