"""An imported route keeps its waypoints and its cross-track limits."""

import pytest

from support import write

RTZ = """<route><routeInfo routeName="In"/><waypoints>
<defaultWaypoint><leg portsideXTD="0.05" starboardXTD="0.02"/></defaultWaypoint>
<waypoint><position lat="60" lon="0"/></waypoint>
<waypoint><position lat="60" lon="0.5"/><leg geometryType="Orthodrome"/></waypoint>
<waypoint><position lat="60.1" lon="0.5"/><leg starboardXTD="{}"/></waypoint>
</waypoints></route>"""


def test_a_leg_takes_the_greater_of_its_limits_and_follows_its_great_circle(run):
    first, second = run("route", "import", write("in.rtz", RTZ.format(0.1)), "--json").json["legs"]
    assert (first["half_width_m"], second["half_width_m"]) == (93, 186)  # 92.6 m and 185.2 m, rounded up
    assert second["track"] == [{"latitude": 60, "longitude": 0.5}, {"latitude": 60.1, "longitude": 0.5}]
    # The vertex, from tan(latitude) = tan(60) / cos(0.25).
    assert max(each["latitude"] for each in first["track"]) == pytest.approx(60.000236, abs=3e-6)


def test_a_limit_that_cannot_be_read_is_listed_and_leaves_the_leg_without_one(run):
    found = run("route", "import", write("in.rtz", RTZ.format(200)), "--json").json
    assert found["legs"][1]["half_width_m"] is None and "limits on line 5 were not used" in found["passed_over"][-1]


@pytest.mark.parametrize(
    ("heading", "cells", "widths"),
    [
        ("PORT[NM],STBD[NM]", ["***,***", "0.05,0.02", "0.02,0.1"], [93, 186]),
        ("XTD (m)", ["40", "60", ""], [40, 60]),
        ("XTD", ["", "40", "60"], [None, None]),
        ("Port (UN/LOCODE)", ["GBFAL", "GBFAL", "GBFAL"], [None, None]),
    ],
)
def test_limits_in_a_sheet(run, heading, cells, widths):
    rows = "".join(f"50.{number},-5.0,{each}\n" for number, each in enumerate(cells))
    found = run("route", "import", write("in.csv", f"Lat,Lon,{heading}\n{rows}"), "--json").json
    assert [leg["half_width_m"] for leg in found["legs"]] == widths
    assert bool(found["passed_over"]) == (widths[0] is None)
