"""What a file says in words or dates must never lose to an option."""

import shutil
from pathlib import Path

import pytest
import rasterio

from support import write
from support.grids import bag, flat, geotiff, xyz
from support.s57 import Cell, feature, water
from support.surveys import DOWN, notes

SOUNDINGS = f"{DOWN} --crs EPSG:32630 --reach 15m"


def soundings(top, more="", later=""):
    lines = [",".join(line.split()) + more for line in xyz(flat(12, (0, 0, 7.25))).splitlines()]
    return write("bed.csv", "\n".join([top, *lines[:900], later, *lines[900:]]))


@pytest.mark.parametrize(
    ("top", "more", "later"),
    [
        ("X,Y,Z(usft)", "", ""),
        ("X,Y,Depth (')", "", ""),
        ("Units: US Survey Feet\nX,Y,Z", "", ""),
        ("Depth unit,Feet\nX,Y,Z", "", ""),
        ("X,Y,Z\nm,m,ft", "", ""),
        ("Depths in decimetres\nX,Y,Z", "", ""),
        ("X,Y,Z,Unit", ",ft", ""),
        ("X,Y,Z", "", "# Depths in feet"),
        ("X,Y,Z", "", "# Vertical datum: MSL"),
        ("X,Y,Elevation", "", ""),
        ("Units: Ft Sheet 1\nX,Y,Z", "", ""),
        ("Soundings NOT reduced for tide\nX,Y,Z", "", ""),
        ("X,Y,Depth,Tide,Corrected Depth", ",3.1,4.2", ""),
        ("X,Y,Depth,Shoal,Deep", ",4.2,13", ""),
    ],
)
def test_soundings_whose_own_words_could_make_them_shallower_are_refused(refusal, top, more, later):
    assert refusal(soundings(top, more, later), options=SOUNDINGS).startswith("bed.csv")


@pytest.mark.parametrize(
    ("top", "more"),
    [
        ("Coordinates in feet, line spacing 50 ft\nDatum: WGS84\nX,Y,Z", ""),
        ("Units: feet\nX,Y,Depth (m)", ""),
        ("Depths below Chart Datum (LAT)\nChart datum is 2.85 m below Ordnance Datum Newlyn\nX,Y,Z", ""),
        ("Positions by GNSS, ellipsoid WGS84\nBridge clearances above MHWS\nLAT is 2.7 m below MSL\nX,Y,Z", ""),
        ("Job 2026 12 20\n40-Foot Channel, Ft. Point\nLat 49.3 Long -9.0\nE,N,D", ""),
        ("POINT_X,POINT_Y,Corrected Depth,Antenna Height,Boat", ',4.1,"Sea Owl, II"'),
        ("Ellipsoid: WGS84\nGeoid: OSGM15\nProjection: UTM 30N\nVertical datum: LAT\nX,Y,Z", ""),
        ("# Horizontal: WGS84 ellipsoid, UTM 30N (EPSG:32630)\n# Tide gauge zero is at LAT\nX,Y,Z", ""),
        ("Vessel: MV Fathom\nFt Pierce Inlet condition survey\nX,Y,Z", ""),
        ("Footprint X,Footprint Y,Footprint Z,Depth TPU", ",0.2"),
        ("X,Y,Depth,Raw depth,Depth uncertainty,Unit", ",15.1,0.2,metres"),
    ],
)
def test_words_about_other_things_do_not_stop_the_reading(survey, top, more):
    answer = survey(soundings(top, more), options=SOUNDINGS)
    assert (answer["least_depth_m"], answer["usable"]) == (7.25, True)


@pytest.mark.parametrize(
    ("top", "more"),
    [
        ("Vertical datum: Poolbeg\nX,Y,Z", ""),
        ("Heights: EGM2008\nX,Y,Z", ""),
        ("X,Y,Z,Datum", ",MSL"),
        ("# EPSG:32630+5715\nX,Y,Z", ""),
        ("Ellipsoidal heights, WGS84\nX,Y,Z", ""),
        ("Geoid heights\nX,Y,Z", ""),
        ("Ellipsoid: WGS84, and the depths are below it\nX,Y,Z", ""),
        ("EPSG:32630, EPSG:5701\nX,Y,Z", ""),
        ("Vertical datum: Harbour Datum (1.5 m above LAT)\nX,Y,Z", ""),
        ("Datum: LAT +2.0 m\nX,Y,Z", ""),
        ("Depths below dock sill. Sill is 2 m above LAT\nX,Y,Z", ""),
    ],
)
def test_soundings_on_a_datum_of_their_own_are_not_usable(survey, top, more):
    assert "datum" in survey(soundings(top, more), options=SOUNDINGS)["reasons"][0]


def test_a_datum_that_ukc_does_not_know_needs_the_users_word_that_it_is_the_charts(survey):
    bag("bed.bag", flat(12), datum="Quay Sill Zero")
    assert [survey("bed.bag", options=f"--datum {each}")["usable"] for each in ("LAT", "chart")] == [False, True]
    geotiff("bed.tif", flat(12))
    assert not survey("bed.tif", options="--unit m --positive down --datum unknown")["usable"]


def test_a_geotiffs_tags_and_description_count(survey, refusal):
    geotiff("feet.tif", flat(40), units="feet")
    geotiff("datum.tif", flat(12), VERTICAL_DATUM="NAVD88")
    geotiff("named.tif", flat(40))
    with rasterio.open("named.tif", "r+") as file:
        file.descriptions = ("Depth (ft)",)
    assert all("feet" in refusal(each, options=DOWN) for each in ("feet.tif", "named.tif"))
    assert "NAVD88" in survey("datum.tif", options=DOWN)["reasons"][0]


@pytest.mark.parametrize("fill", [100, 1000, 500])
def test_a_flat_pit_is_an_undeclared_fill_value(refusal, fill):
    geotiff("bed.tif", flat(12, (0, 0, fill), (10, 0, fill)))
    assert f"give {fill} with --nodata" in refusal("bed.tif", options=DOWN)


@pytest.mark.parametrize(("day", "usable"), [("2025-02-28", False), ("2025-03-02", True)])
def test_a_survey_that_wholly_replaces_a_chart_must_be_the_newer(survey, day, usable):
    geotiff("bed.tif", flat(15))
    answer = survey(Cell(water(11.7, surveyed="20250301")).path, options=f"--newer bed.tif {DOWN} --surveyed {day}")
    assert answer["usable"] == usable and "replaces 11.70 m in ZZ5TEST1.000" in notes(answer)
    assert len(answer["sources"]) == 2


def with_an_update():
    cell = Cell([*water(), sunk := feature("WRECKS", (0, 0), VALSOU=12)])
    return cell, cell.update(change={sunk: {"VALSOU": 9}})


def test_an_earlier_copy_of_a_cell_cannot_replace_a_later_one(survey):
    cell, _ = with_an_update()
    Path("old").mkdir()
    shutil.copy(cell.path, "old")
    assert "is older than" in survey(cell.path, options="--newer old")["reasons"][0]


@pytest.mark.parametrize(
    ("renamed", "name"), [(0, "ZZ5TEST1 (1).000"), (1, "zz5test1 (1).001"), (1, "ZZ5TEST1.001.txt")]
)
def test_an_update_is_not_lost_when_a_file_is_renamed(refusal, renamed, name):
    cell, update = with_an_update()
    (cell.path, update)[renamed].rename(name)
    assert "names do not match" in refusal(cell.path if renamed else name)


def test_a_late_remark_on_the_datum_counts_against_the_users_word_that_it_is_the_charts(survey):
    options = SOUNDINGS.replace("LAT", "chart")
    assert "MSL" in survey(soundings("X,Y,Z", later="# Vertical datum: MSL"), options=options)["reasons"][0]
