"""The coordinate system that a list of soundings names. ED50 lies about 140 m from WGS 84 here."""

import pyproj
import pytest

from support import write
from support.grids import flat, xyz
from support.surveys import DOWN, notes, verdict

REACH = f"{DOWN} --reach 15m"
ED50, ED50_GRID = 4230, 23030


def soundings(top, *systems, later=""):
    """The shoal is on the track. Each system gives two columns, east first."""
    moves = [pyproj.Transformer.from_crs(32630, each, always_xy=True) for each in systems]
    lines = []
    for line in xyz(flat(12, (0, 0, 7.25), bounds=(-500, -300, 500, 300))).splitlines():
        x, y, depth = map(float, line.split())
        lines.append(",".join(f"{each:.8f}" for move in moves for each in move.transform(x, y)) + f",{depth}")
    return write("bed.csv", "\n".join([top, *lines[:900], later, *lines[900:]]))


@pytest.mark.parametrize(
    ("top", "systems", "option"),
    [
        ("# Horizontal datum: ED50 (EPSG:4230)\nLongitude,Latitude,Depth", [ED50], ""),
        ("# CRS: ED50 / UTM zone 30N (EPSG:23030)", [ED50_GRID], ""),
        ("# EPSG:23030\nE,N,Lon,Lat,Depth", [ED50_GRID, ED50], ""),
        ("# European Datum 1950\nLongitude,Latitude,Depth", [ED50], "--crs EPSG:4230"),
        ("# ED50, UTM 30N", [ED50_GRID], "--crs EPSG:23030"),
        ("Easting,Northing,Longitude,Latitude,Depth", [ED50_GRID, ED50], "--crs EPSG:23030"),
        ("# Converted from ED50 to WGS84\nLongitude,Latitude,Depth", [4326], "--crs EPSG:4326"),
        ("# ETRS89\nLongitude,Latitude,Depth", [4326], ""),
        ("# Horizontal datum: WGS 84\nLongitude,Latitude,Depth", [4326], ""),
    ],
)
def test_the_shoal_is_found_on_the_system_that_is_named(survey, top, systems, option):
    assert verdict(survey(soundings(top, *systems), options=f"{REACH} {option}")) == (7.25,)


@pytest.mark.parametrize(
    ("top", "later", "system", "option"),
    [
        ("# CRS: EPSG:23030", "", ED50_GRID, "--crs EPSG:32630"),
        ("# Datum of the grid: EPSG:4230", "", ED50_GRID, "--crs EPSG:32630"),
        ("# ED-50, UTM 30N", "", ED50_GRID, "--crs EPSG:32630"),
        ("X,Y,Z", "# From here EPSG:23030", ED50_GRID, "--crs EPSG:32630"),
        ("# Converted from WGS84 to ED50\nLongitude,Latitude,Depth", "", ED50, ""),
        ("# Positions on Indian 1975\nLongitude,Latitude,Depth", "", ED50, ""),
        ("# GCJ-02\nLongitude,Latitude,Depth", "", ED50, ""),
        ("# ED50\nLongitude,Latitude,Depth", "", ED50, ""),
        ("# Horizontal datum: Harbour 1931\nLongitude,Latitude,Depth", "", ED50, ""),
        ("# EPSG:4326 or EPSG:4230\nLongitude,Latitude,Depth", "", ED50, ""),
        ("Longitude,Latitude,Depth", "", ED50, "--crs EPSG:23030"),
    ],
)
def test_a_system_that_may_not_be_the_files_is_refused(refusal, top, later, system, option):
    assert "--crs" in refusal(soundings(top, system, later=later), options=f"{REACH} {option}")


@pytest.mark.parametrize(("north", "is_named"), [(45, True), (65, False)])
def test_a_shoal_that_vouches_for_the_corridor_from_outside_is_named(survey, north, is_named):
    answer = survey(write("bed.xyz", xyz(flat(12, (5, north, 3)))), options=f"{REACH} --crs EPSG:32630")
    assert verdict(answer) == (12,) and ("within reach of it, bed.xyz has 3.00 m" in notes(answer)) == is_named
