"""Sources that overlap."""

import numpy as np
from shapely import LineString

from support.grids import flat, geotiff, s102
from support.s57 import Cell, feature, soundings, water
from support.surveys import DOWN, is_at, verdict


def test_the_shallowest_source_counts_and_one_fills_the_gap_in_another(survey):
    """The options are the GeoTIFF's, and do not contradict the S-102."""
    west = s102("west.h5", flat(20, (-55, 5, 12), bounds=(-300, -200, 50, 200)))
    east = geotiff("east.tif", flat(20, (25, 5, 11), bounds=(0, -200, 300, 200)), up=True)
    answer = survey(west, east, options="--unit m --positive up --datum LAT")
    assert verdict(answer) == (11,)
    assert answer["file"].endswith("east.tif") and len(answer["sources"]) == 2


def test_a_newer_survey_replaces_the_depths_only_where_it_has_data(survey):
    old = Cell([*water(), soundings((-95, 5, 6), (55, 5, 9), (155, 5, 10))])
    new = geotiff("new.tif", flat(14, (55, 5, np.nan), bounds=(-300, -200, 100, 200)))
    answer = survey(old.path, options=f"--newer {new} {DOWN}")
    assert verdict(answer) == (9,)
    assert is_at(answer, 55, 5)


def charted():
    bridge = feature("BRIDGE", LineString([(90, -99), (90, 99)]), VERCLR=30)
    return Cell([*water(8), feature("WRECKS", (0, 0), VALSOU=11), feature("PILPNT", (50, 0)), bridge]).path


def test_a_newer_grid_leaves_a_charts_hazards_structures_and_bridges(survey):
    answer = survey(charted(), options=f"--newer {s102('new.h5', flat(14))}")
    assert verdict(answer) == (11, "land or a structure")
    assert [each["clearance_m"] for each in answer["overhead"]] == [30]


def test_a_newer_chart_replaces_them_too(survey):
    answer = survey(charted(), options=f"--newer {Cell(water(14), 'ZZ5NEWER', 'new').path}")
    assert (verdict(answer), answer["overhead"]) == ((14,), [])
