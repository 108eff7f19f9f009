"""S-102, BAG and GeoTIFF."""

import hashlib

import numpy as np
import pyproj
import pytest
import rasterio
import shapely

from support import write
from support.grids import bag, flat, geotiff, s102
from support.places import HERE, UTM, Origin
from support.s57 import MLLW
from support.surveys import CORRIDOR_AREA, DOWN, is_at, notes, verdict


def lopsided():
    """The corridor of NARROW reaches a metre into the 9 m cell, and stops a metre short of the others."""
    return flat(20, (105, 135, 9), (105, 145, 2), (105, 55, 3), (245, 105, 4), (-235, 105, 5), (105, -95, 1))


NARROW = {"track": [(-194, 96), (204, 96)], "half_width": 35}


@pytest.mark.parametrize(
    ("writer", "options"),
    [
        pytest.param(lambda grid: s102("a.h5", grid, "2.0"), "", id="S-102 2.0"),
        pytest.param(lambda grid: s102("a.h5", grid, "2.1"), "", id="S-102 2.1"),
        pytest.param(lambda grid: s102("a.h5", grid, "3.0"), "", id="S-102 3.0"),
        pytest.param(lambda grid: bag("a.bag", grid), "", id="BAG"),
        pytest.param(lambda grid: geotiff("a.tif", grid, AREA_OR_POINT="Point"), DOWN, id="GeoTIFF of points"),
    ],
)
def test_every_cell_that_is_touched_counts_and_no_other(survey, writer, options):
    path = writer(lopsided())
    answer = survey(path, options=options, **NARROW)
    assert verdict(answer) == (9,)
    assert is_at(answer, 105, 135, within=5.2)
    assert (answer["feature"], answer["datum"], answer["no_data_share"]) == ("grid cell", "LAT", 0)
    assert answer["sources"][0]["sha256"] == hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize("writer", [lambda grid: s102("a.h5", grid, "2.0"), lambda grid: bag("a.bag", grid)])
def test_a_million_is_no_data_and_a_zero_is_a_depth(survey, writer):
    grid = flat(20, (-55, 5, 0))
    grid.depths[:, 30:40] = np.nan
    answer = survey(writer(grid))
    assert verdict(answer) == (0, "no data")
    assert answer["no_data_share"] == pytest.approx(100 * 80 / CORRIDOR_AREA, abs=0.005)


def test_a_corridor_that_runs_off_a_grid_has_no_data_there(survey):
    answer = survey(s102("a.h5", flat(20, (-55, 5, -1.5), bounds=(-300, -200, 0, 200))))
    assert verdict(answer) == (-1.5, "no data")
    assert answer["no_data_share"] == pytest.approx(0.5, abs=0.005)


def test_a_variable_resolution_bag_is_read_at_its_finest(survey):
    coarse = flat(23.14, size=100)
    refined = {place: np.full((4, 4), 23.5) for place in np.ndindex(coarse.depths.shape)}
    refined[2, 3] = fine = np.full((20, 20), 23.5)
    fine[7, 2], fine[8, 2] = 21.55, 15  # from 35 to 40 m north of the track, and from 40 to 45 m
    answer = survey(bag("a.bag", coarse, refined=refined), half_width=38)
    assert verdict(answer) == (21.55,)
    assert is_at(answer, 12.5, 37.5, within=2.7)
    assert answer["surveyed"] == "2025-03-01"


def test_a_bag_on_an_unknown_datum_is_not_usable(survey):
    assert verdict(survey(bag("a.bag", flat(), datum="unknown"))) == (20, "datum")


def test_a_grid_on_another_datum_than_the_one_given_is_not_usable(survey):
    assert verdict(survey(s102("a.h5", flat(), datum=MLLW), options="--datum LAT")) == (20, "datum")


def test_an_option_that_contradicts_the_file_is_refused(refusal):
    assert "--positive" in refusal(s102("a.h5", flat()), options="--positive up")


def test_overviews_do_not_smooth_a_shoal_away_and_a_geotiff_needs_a_datum(survey):
    path = geotiff("a.tif", flat(20, (30.2, 10.2, 6), size=0.5), up=True, overviews=[2, 4, 8, 16])
    answer = survey(path, options="--unit m --positive up --surveyed 2026-05-04")
    assert verdict(answer) == (6, "datum")
    assert answer["surveyed"] == "2026-05-04"


def test_scale_and_offset_are_applied_and_the_fill_value_is_not_scaled(survey):
    grid = flat(20, (5, 5, 11.06), (55, 5, np.nan))
    path = geotiff("a.tif", grid, dtype="int16", scale=0.01, offset=15, nodata=-32768, unit="m")
    assert verdict(survey(path, options="--positive down --datum LAT")) == (11.06, "no data")


def test_a_geotiff_that_states_no_sign_or_unit_is_refused(refusal):
    error = refusal(geotiff("a.tif", flat()), options="--datum LAT")
    assert "--positive" in error and "--unit" in error


def test_an_undeclared_fill_value_is_refused_until_it_is_given(survey, refusal):
    path = geotiff("a.tif", flat(20, (5, 5, np.nan)), declared=False)
    assert "--nodata" in refusal(path, options=DOWN)
    assert verdict(survey(path, options=f"{DOWN} --nodata 9999")) == (20, "no data")


def test_infinity_can_be_given_as_the_fill_value(survey):
    path = geotiff("a.tif", flat(20, (5, 5, np.nan)), nodata=np.inf, declared=False)
    assert verdict(survey(path, options=f"{DOWN} --nodata inf")) == (20, "no data")


def test_a_file_beside_a_geotiff_cannot_override_it(survey, monkeypatch):
    path = geotiff("a.tif", flat(20, (5, 5, 6)))
    band = '<PAMRasterBand band="1"><NoDataValue>6</NoDataValue><Scale>2</Scale></PAMRasterBand>'
    write("a.tif.aux.xml", f"<PAMDataset><GeoTransform>0,1,0,0,0,-1</GeoTransform>{band}</PAMDataset>")
    monkeypatch.setenv("GDAL_PAM_ENABLED", "YES")
    assert verdict(survey(path, options=DOWN)) == (6,)


def test_the_band_can_be_chosen_and_feet_are_converted(survey):
    with rasterio.open(geotiff("one.tif", flat(60, (5, 5, 30)))) as one:
        profile, depths = one.profile | {"count": 2}, one.read(1)
    with rasterio.open("two.tif", "w", **profile) as two:
        two.write(np.stack([depths * 0 + 0.5, depths]))
    assert verdict(survey("two.tif", options="--band 2 --unit ft --positive down --datum LAT")) == (9.14,)


def test_a_grid_in_degrees_is_read_longitude_first_and_across_180_degrees(survey):
    """A cell is about 11 m square. The shoal is in the one whose centre is 101 m east and 6 m north."""
    origin = Origin(-17, 180)
    grid = flat(20, (0.00095, 0.00005, 9), size=0.0001, bounds=(-0.003, -0.002, 0.003, 0.002), origin=origin, crs=4326)
    answer = survey(geotiff("a.tif", grid), options=DOWN, origin=origin)
    assert verdict(answer) == (9,)
    assert is_at(answer, 101, 6, within=6.5, origin=origin)


def test_two_grids_in_degrees_meet_at_180_degrees(survey):
    east, west, cells = Origin(-17, 180), Origin(-17, -180), {"size": 0.0001, "crs": 4326}
    first = geotiff("a.tif", flat(9, bounds=(-0.003, -0.002, 0, 0.002), origin=east, **cells))
    second = geotiff("b.tif", flat(20, bounds=(0, -0.002, 0.003, 0.002), origin=west, **cells))
    assert verdict(survey(first, second, options=DOWN, track=[(-200, 0), (150, 0)], origin=east)) == (9,)


def test_a_shoal_is_found_in_a_grid_whose_longitudes_run_from_0_to_360(survey):
    grid = flat(9, size=0.0001, bounds=(359.996, -0.002, 360.004, 0.002), crs=4326)
    assert verdict(survey(s102("a.h5", flat()), geotiff("b.tif", grid), options=DOWN)) == (9,)


def test_off_wgs_84_the_notes_name_a_shoal_just_outside_the_corridor(survey):
    origin = Origin(42, -69)
    grid = flat(20, (0.2, 40.7, 6.5), size=0.5, origin=origin, crs=26919)
    answer = survey(geotiff("a.tif", grid), options=DOWN, origin=origin)
    assert verdict(answer) == (20,)
    assert "WGS 84" in notes(answer) and "6.5" in notes(answer)


def test_random_corridors_agree_with_a_search_of_every_cell(survey):
    random = np.random.default_rng(57)
    grid = flat(size=5, bounds=(-300, -300, 300, 300))
    grid.depths = random.uniform(5, 25, grid.depths.shape).round(2)
    grid.depths[random.random(grid.depths.shape) < 0.03] = np.nan
    path = s102("a.h5", grid)
    true_metres = pyproj.CRS(proj="aeqd", lat_0=HERE.latitude, lon_0=HERE.longitude, datum="WGS84")
    from_grid = pyproj.Transformer.from_crs(UTM, true_metres, always_xy=True).transform
    x, y = np.meshgrid(*grid.centres)
    cells = shapely.transform(shapely.box(x - 2.5, y - 2.5, x + 2.5, y + 2.5), from_grid, interleaved=False)
    known = ~np.isnan(grid.depths)
    for points in (2, 3, 5):
        track, half_width = random.uniform(-310, 310, (points, 2)), int(random.integers(2, 30))
        line = shapely.LineString([HERE.projected(true_metres, *point) for point in track])
        distances, corridor = shapely.distance(cells, line), line.buffer(half_width, quad_segs=64)
        shallowest, deepest = (grid.depths[known & (distances <= half_width + doubt)].min() for doubt in (0.1, -0.01))
        covered = shapely.area(shapely.intersection(cells[known & (distances <= half_width)], corridor)).sum()
        answer = survey(path, track=track, half_width=half_width)
        assert shallowest <= verdict(answer)[0] <= deepest
        assert answer["no_data_share"] == pytest.approx(1 - covered / corridor.area, abs=0.005)
