"""The outline that is kept for the map, and the offer to split a leg."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from support import write
from support.grids import flat, geotiff, xyz
from support.places import HERE
from support.s57 import feature, soundings
from support.surveyed_ports import SEA, chart, write_call, write_port
from ukc.model.outlines import DANGER, LAND, UNKNOWN, Frame, Outline
from ukc.port.surveying.splitting import parts_of
from ukc.quantities.positions import Position
from ukc.quantities.tracks import length_of, read_track
from ukc.surveys.outline_files import read_outline

DOWN = ("--unit", "m", "--positive", "down", "--datum", "LAT")
SPOTS = [
    (x, y, d)
    for x, y, d in np.random.default_rng(7).uniform((-2200, -700, -2), (1200, 700, 11), (60, 3)).round(1).tolist()
]


def outline_from(run, *arguments):
    result = run("route", "survey", "In", *arguments, "--port", write_port(), "--out", "in.yaml")
    assert result.code == 0, result.err
    return read_outline(Path("in.outline.json").read_bytes(), "")


def depth_at(outline, east, north):
    column, row = outline.frame.place_of(Position(*HERE.degrees(east, north)))
    return outline.depths[int(row), int(column)]


@pytest.mark.parametrize("kind", ["chart", "fine grid", "coarse grid", "soundings"])
def test_no_shoal_is_lost_from_an_outline(run, kind):
    if kind == "chart":
        arguments = [chart(soundings(*SPOTS)).path]
    elif kind == "soundings":
        lines = "".join("{:.2f} {:.2f} {}\n".format(*HERE.projected(32630, x, y), depth) for x, y, depth in SPOTS)
        write("bed.xyz", xyz(flat(12, size=40, bounds=SEA)).rstrip() + "\n" + lines)
        arguments = ["bed.xyz", *DOWN, "--crs", "EPSG:32630", "--reach", "40 m"]
    else:
        geotiff("bed.tif", flat(12, *SPOTS, size=2 if kind == "fine grid" else 20, bounds=SEA))
        arguments = ["bed.tif", *DOWN]
    outline = outline_from(run, *arguments)
    # A grid's metres are 0.04% from true ones, so its spot may be a metre away.
    nudges = [(0, 0)] if kind == "chart" else [(x, y) for x in (-1, 1) for y in (-1, 1)]
    for east, north, depth in SPOTS:
        assert min(depth_at(outline, east + x, north + y) for x, y in nudges) <= round(depth * 10)
    assert np.median(outline.depths[outline.depths != UNKNOWN]) == 120


def test_an_outline_has_land_dangers_and_what_is_not_known(run):
    features = feature("LNDARE", (-500, 300, 0, 600)), feature("WRECKS", (400, -300), VALSOU=None)
    outline = outline_from(run, chart(*features).path)
    assert [depth_at(outline, *each) for each in ((-499, 301), (400, -300), (0, -940))] == [LAND, DANGER, UNKNOWN]


def test_a_later_survey_replaces_only_what_it_wholly_covers():
    frame = Frame(0, 0, 1, 1, 7, 3)
    older = Outline(frame, np.array([[50, 50, 50, LAND, 50, 50, 50]] * 3, np.int16), ["old"])
    newer = Outline(frame, np.array([[UNKNOWN, 90, 90, 90, 90, 20, UNKNOWN]] * 3, np.int16), ["new"])
    assert newer.over(older, is_charted=False).depths[1].tolist() == [50, 50, 90, LAND, 90, 20, 50]
    assert newer.over(older, is_charted=True).depths[1].tolist() == [50, 50, 90, 90, 90, 20, 50]


@pytest.mark.parametrize("change", [{"rows": 10**9}, {"decimetres": "AAAA"}, {"format": 2}, {"west": "nan"}])
def test_a_damaged_outline_costs_only_the_coast(run, change):
    outline_from(run, chart().path)
    write("in.outline.json", json.dumps(json.loads(Path("in.outline.json").read_bytes()) | change))
    write("port.yaml", Path("port.yaml").read_text().partition("  In:")[0] + "  In: in.yaml\n")
    result = run("check", write_call(more="port: port.yaml"))
    assert result.code == 0 and "remove the route's key 'outline'" in result.err


@settings(max_examples=80, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([8.0, 8.3, 9.0, 11.0]), min_size=1, max_size=8), st.integers(4, 9))
def test_the_parts_of_a_leg_cover_it_and_none_is_deeper_than_its_water(levels, repeats):
    profile = np.repeat(levels, repeats).tolist()
    track = read_track(HERE.along((0, 0), (100 * len(profile), 0)))
    parts, run_m = parts_of(track, profile), 0.0
    for part, depth in parts:
        first, last = round(run_m / 100), round((run_m := run_m + length_of(part)) / 100)
        assert last - first >= 5 and depth == min(profile[first:last])
        # A ship's ends reach 200 m into the next part.
        assert depth - min(profile[max(first - 2, 0) : last + 2]) < 0.5
    assert not parts or (
        run_m == pytest.approx(100 * len(profile), abs=1) and max(d for _, d in parts) >= min(profile) + 0.5
    )
