import io

import openpyxl
import pytest
import yaml

from support import ROOT, write
from support.saving import TABLES
from ukc.errors import BadValueError
from ukc.quantities.coordinates import LATITUDE, LONGITUDE, read_coordinate

# At the equator on WGS 84, a degree of longitude is 111,319.5 m and one of latitude 110,574.3 m.
DISTANCES = pytest.approx([11131.95, 11057.43], abs=0.02)
PLAIN = "Name,Latitude,Longitude,Turn radius (NM)\nPilot,0.0,0.05,\nBar,0.0,-0.05,0.25\nQuay,-0.1,-0.05,\n"
JRC = """// ROUTE SHEET exported by JRC ECDIS.
// <<NOTE>>A note on comments.
// Inward,<Normal>,
// WPT No.,LAT,,,LON,,,PORT[NM],STBD[NM],Arr. Rad[NM],Speed[kn],Sail(RL/GC),ROT[deg/min],Turn Rad[NM],Time Zone,,Name
000,00,00.000,N,000,03.000,E,***,***,***,***,***,***,***,00:00,E,Pilot
001,00,00.000,N,000,03.000,W,0.10,0.10,0.05,008.0,RL,030.56,0.25,00:00,E,Bar
002,00,06.000,S,000,03.000,W,0.10,0.10,0.05,008.0,RL,030.56,0.25,00:00,E,Quay
"""
LAYOUTS = {
    "decimal degrees": PLAIN,
    "JRC": JRC,
    "minutes": "WP,Lat,Long,Radius [m]\nPilot,00°00.0'N,000°03.0'E,\nBar,0 00 N,0 03 W,463\nQuay,00-06.0S,W000 03.0,\n",
    "longitude first": "lon,lat,name,turn_radius_cables\n0.05,0,Pilot\n-0.05,0,Bar,2.5\n-0.05,-0.1,Quay\n",
    "unit in the cell": PLAIN.replace(" (NM)", "").replace("0.25", "463 m"),
    "exponents": PLAIN.replace("0.05", "5.00E-02").replace("0.0,", "0.00E+00,"),
    "unit given twice": PLAIN.replace("(NM)\n", "(NM)\n,,,[NM]\n"),
    "row of totals": PLAIN + "Total,-0.1,-0.05,0.25\n",
    "row of units": PLAIN.replace(" (NM)\n", "\n,deg,deg,NM\n"),
    "hemisphere in the heading": "Name,Lat (S),Lon (°E),Radius (m)\nPilot,0,0.05\nBar,0,-0.05,463\nQuay,0.1,-0.05\n",
    "letters apart": "Name,Lat,Lon,N/S,E/W,Radius (m)\nPilot,0,0.05,N,E\nBar,0,0.05,N,W,463\nQuay,0.1,0.05,S,W\n",
    "headed parts": "Name,Radius (m),Lat deg,Lat min,N/S,Lon deg,Lon min,E/W\n"
    "Pilot,,0,0,N,0,3,E\nBar,463,0,0,N,0,3,W\nQuay,,0,6,S,0,3,W\n",
    "two rows of headings": "Name,Radius,Latitude,,,Longitude,,\n,m,deg,min,N/S,deg,min,E/W\n"
    "Pilot,,0,0,N,0,3,E\nBar,463,0,0,N,0,3,W\nQuay,,0,6,S,0,3,W\n",
    "unheaded parts last": "Name,Radius (m),Lat,,,Lon,,\nPilot,,0,0,N,0,3,E\nBar,463,0,0,N,0,3,W\nQuay,,0,6,S,0,3,W\n",
    "no units": "NAME,LAT,LON,LEG_TYPE,TURN_RADIUS,CHN_LIMIT,PLANNED_SPEED\n"
    "Pilot,0 00.0 N,0 03.0 E\nBar,0 00.0 N,0 03.0 W,RHUMBLINE,0.25,90,8\nQuay,0 06.0 S,0 03.0 W,RHUMBLINE,0.25,90,8\n",
}


@pytest.mark.parametrize("way", [way for way in TABLES if way != "unsorted"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_saved_in_every_way(run, layout, way):
    legs = run("route", "import", write("r.csv", TABLES[way](LAYOUTS[layout])), "--json").json["legs"]
    assert [leg["name"] for leg in legs] == ["Pilot to Bar", "Bar to Quay"]
    assert [leg["distance_m"] for leg in legs] == DISTANCES
    assert [leg["bend_radius_m"] for leg in legs] == pytest.approx([463, 463])


def test_a_jrc_sheet_with_no_title(run):
    (leg,) = run("route", "import", ROOT / "tests/faults/routes/route_sheet.csv", "--json").json["legs"]
    # A degree of latitude is 111,132.95 - 559.82 cos 2φ + 1.175 cos 4φ metres: 111,230.0 at 50.05 N.
    assert leg["name"] == "P1 to P2" and leg["distance_m"] == pytest.approx(11123.0, abs=0.1)


def test_the_name_comes_from_a_comment_and_the_rest_is_listed(run):
    found = run("route", "import", write("r.csv", JRC + "Total,12 NM\n"), "--json").json
    assert found["name"] == "Inward"
    for words in ("JRC ECDIS", "A note on", "Total, 12 NM", "Arr. Rad[NM]", "Time Zone", "Column 16"):
        assert words in " ".join(found["passed_over"])


@pytest.mark.parametrize("heading", ["Arr. Rad[NM]", "Arrival radius (NM)"])
def test_an_arrival_circle_is_not_a_turn(run, heading):
    legs = run("route", "import", write("r.csv", PLAIN.replace("Turn radius (NM)", heading)), "--json").json["legs"]
    assert [(leg["bend_radius_m"], leg["turns_without_radius"]) for leg in legs] == [(None, ["Bar"])] * 2


@pytest.mark.parametrize("rows", ["0,0\n45,90,GC,18.52\n", "0,0,GC,18.52\n45,90\n"])
def test_a_leg_is_described_on_the_row_at_either_end(run, rows):
    text = run("route", "import", write("r.csv", "Lat,Lon,Sailing,Max speed (km/h)\n" + rows)).out
    # On a sphere it is a quarter of a great circle, 5,400 NM; the rhumb line is over 100 NM longer.
    assert float(yaml.safe_load(text)["legs"][0]["distance"].split()[0]) == pytest.approx(5400, abs=15)
    assert "at most 10 kn" in text


@pytest.mark.parametrize(
    "title", ["Datum: WGS 84", "Geodetic datum,WGS-84", "Datum: 15.01.2027", "Depths below chart datum", "Tokyo Bay"]
)
def test_a_harmless_title(run, title):
    found = run("route", "import", write("r.csv", f"{title}\n{PLAIN}"), "--json").json
    assert [leg["distance_m"] for leg in found["legs"]] == DISTANCES and "Line 1" in found["passed_over"][0]


BAD = {
    "datum in a title": ("Positions on ED50\n" + PLAIN, "line 1: This says 'ED50'"),
    "unknown datum": ("Datum,Potsdam\n" + PLAIN, "'Datum, Potsdam'"),
    "datum below": (PLAIN + "// OSGB 36\n", "line 5: This says 'OSGB 36'"),
    "datum in a heading": (PLAIN.replace("Latitude", "Lat_NAD27"), "'NAD27'"),
    "datum in a column": ("Lat,Lon,Datum\n0.0,0.0,WGS84\n0.1,0.0,Tokyo\n", "line 3: This says 'Datum: Tokyo'"),
    "radians": (PLAIN.replace("Latitude", "Latitude (rad)"), "says 'rad'"),
    "radians in a title": ("All in radians\n" + PLAIN, "only in degrees"),
    "minutes in a heading": (PLAIN.replace("Latitude", "Lat (DD.MM)"), "speaks of minutes"),
    "minutes in a title": ("In degrees and minutes\n" + PLAIN, "speaks of minutes"),
    "no unit": (PLAIN.replace(" (NM)", ""), "line 3, radius: '0.25' has no unit"),
    "unknown unit": (PLAIN.replace("NM", "miles"), "ambiguous"),
    "two units": (PLAIN.replace("(NM)\n", "(NM)\n,,,m\n"), "not a unit of length"),
    "wrong unit": (PLAIN.replace("0.25", "463"), "cannot be a ship's radius"),
    "two latitudes": ("Lat,Lon,Latitude\n0,0,1\n0,1,2\n", "Both 'Lat' and 'Latitude'"),
    "no position": (PLAIN + "Berth\n", "line 5, latitude: This row has no latitude"),
    "no degrees": (JRC.replace("002,00,", "002,,"), "line 7: Part of this position is missing"),
    "one letter left out": ("Lat,Lon\n50.0N,5.0W\n50.1N,5.0\n", "line 3: This longitude is ambiguous"),
    "letters in a strange column": ("Lat,Lon,Side\n50.0,0.1,W\n50.1,0.1,E\n", "headed E/W"),
    "decimal commas": ("Lat,Lon,Note,More\n50,1,-5,2\n50,2,-5,3\n", "decimal commas"),
    "one below another": (JRC + JRC, "line 12: Waypoint 0 comes after waypoint 2"),
    "waypoints": ("Lat,Lon\n" + "0.0,0.0\n" * 502, "limit of 501"),
    "rows": ("Lat,Lon\n" + "0.0,0.0\n" * 100_000, "limit of 5,000"),
    "no headings": ("50.0,-5.0\n50.1,-5.0\n", "no headings of latitude and longitude"),
}


@pytest.mark.parametrize("fault", BAD)
def test_a_bad_sheet(run, fault):
    content, words = BAD[fault]
    result = run("route", "import", write("r.csv", content))
    assert result.code == 2 and words in result.err and "Fix:" in result.err


def test_routes_in_one_sheet_are_not_joined(run):
    file = write("r.csv", "Route,Lat,Lon\nEast,0,0\n,0,0.1\nNorth,0,0\nNorth,0.1,0\n")
    assert "#1 'East', #2 'North'" in run("route", "import", file).err
    legs = [run("route", "import", file, "--route", name, "--json").json["legs"] for name in ("East", "North")]
    assert [leg["distance_m"] for (leg,) in legs] == DISTANCES


def test_choosing_a_sheet_of_a_workbook(run):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for title, end in {"East": [0.00005, 0.1], "North": [0.1, 0]}.items():
        sheet = book.create_sheet(title)
        for row in (["Lat", "Lon"], [0, 0], end):
            sheet.append(row)
    book.save(saved)
    file = write("r.xlsx", saved.getvalue())
    assert "--sheet" in run("route", "import", file).err
    found = [run("route", "import", file, "--sheet", title, "--json").json for title in ("East", "North")]
    assert [each["legs"][0]["distance_m"] for each in found] == DISTANCES and "'North'" in found[0]["passed_over"][0]


@pytest.mark.parametrize(
    "text",
    [
        "-50.125",
        "−50,125°",
        "50.125 S",
        "S50.125",
        "50 07.5 S",
        "50°07′.5S",
        "50°07'30\"S",
        "50:07:30 south",
        "5007.5S",
    ],
)
def test_a_latitude_as_mariners_write_it(text):
    assert read_coordinate(text, LATITUDE) == pytest.approx(-50.125)


@pytest.mark.parametrize(
    "text",
    ["5 30.0", "-5 30.0", "-5.5 W", "5.5 N", "5.5 O", "5 60.0 W", "5.5 30 W", "5.30.0 W", "181", "0530.0W", "nan"],
)
def test_a_longitude_is_never_guessed(text):
    with pytest.raises(BadValueError):
        read_coordinate(text, LONGITUDE)


def test_a_title_that_gives_the_radii_another_unit(run):
    assert "Radii in cables" in run("route", "import", write("route.csv", f"Radii in cables\n{PLAIN}")).err
    assert run("route", "import", write("route.csv", f"Radii in nautical miles\n{PLAIN}")).code == 0
